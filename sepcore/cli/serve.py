"""The command that opens the page in the browser."""

import threading
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click

from sepcore.cli.debug import show_tracebacks
from sepcore.cli.options import PATH, load_setup, loading_options
from sepcore.cli.output import say
from sepcore.units.display import System

DEFAULT_PORT = 8521


def _open_browser(address: str) -> None:
    import webbrowser

    if not webbrowser.open(address):
        say("warning: no browser was found. Open the address above in yours.")


@click.command()
@click.argument("path", metavar="[CASE]", type=PATH, required=False)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=DEFAULT_PORT,
    show_default=True,
    help="With 0, any free port.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option(
    "--units", type=click.Choice(["si", "field"], case_sensitive=False), help="Units to start in."
)
@loading_options
def serve(
    path: Path | None,
    port: int,
    no_browser: bool,
    units: System | None,
    standards: Sequence[Path],
    plugins: Sequence[Path],
    config: Path | None,
    debug: bool,
) -> None:
    """Size a vessel in the browser, on this computer."""
    from sepcore.serve.server import serve_page
    from sepcore.serve.setup import read_setup

    def on_ready(address: str) -> None:
        click.echo(address)
        say("Leave this running while you use the page. Press Ctrl-C to stop.")
        if not no_browser:  # in a thread, since some browsers return only when they are closed
            threading.Thread(target=_open_browser, args=[address], daemon=True).start()

    found, registry = load_setup(config, standards, plugins, debug)
    setup = read_setup(path, registry, found, units or found.units, show_tracebacks)
    with suppress(KeyboardInterrupt):
        serve_page(setup, port, on_ready)
    say("Stopped.")
