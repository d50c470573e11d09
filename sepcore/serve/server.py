"""Listens on this computer only, until Ctrl-C."""

import errno
import logging
import os
import socket
from collections.abc import Callable

import waitress  # type: ignore[import-untyped]

from sepcore.errors import InputError, Problem
from sepcore.serve.access import ADDRESS, MAX_UPLOAD_REQUEST
from sepcore.serve.app import create_app
from sepcore.serve.setup import Setup

_IN_MEMORY = 1 << 30
"""In bytes. Waitress puts a request or an answer that is larger than this in a temporary file."""
_THREADS = 8
"""They only wait for the worker. There are more than the six connections that a browser opens."""


def _listening_socket(port: int) -> socket.socket:
    try:
        return socket.create_server((ADDRESS, port))
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            fault = "is in use, perhaps by another `sepcore serve`"
        else:
            fault = f"cannot be used ({os.strerror(error.errno or 0)})"
        message = f"port {port} {fault}. Name another, or use --port 0 for any free one."
        raise InputError(Problem("", "--port", message)) from None


def serve_page(setup: Setup, port: int, on_ready: Callable[[str], None]) -> None:
    """Serves the page, and returns after Ctrl-C.

    Parameters
    ----------
    setup : Setup
        What the page may use.
    port : int
        With 0, the system picks a free one.
    on_ready : callable
        It is called with the page's address, once that can be opened.

    Raises
    ------
    InputError
        If the port is in use, or is not allowed.
    """
    with _listening_socket(port) as listening:
        port = listening.getsockname()[1]
        server = waitress.create_server(
            create_app(setup, port),
            sockets=[listening],
            ident="sepcore",
            max_request_body_size=MAX_UPLOAD_REQUEST + 1,  # it refuses this size and more
            threads=_THREADS,
            channel_request_lookahead=1,  # only then does it notice that a connection was closed
            inbuf_overflow=_IN_MEMORY,
            outbuf_overflow=_IN_MEMORY,
        )
        # It warns of every request that has to wait, as some do whenever the page loads.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        on_ready(f"http://{ADDRESS}:{port}/")
        server.run()
