"""Who may ask the server, and what the browser may load.

Any web site that the user has open can send requests to this computer. Such a request has that
site's name as its Origin, or as its Host, and is refused.
"""

from flask import Flask, Response, abort, request

ADDRESS = "127.0.0.1"
MAX_REQUEST = 2_000_000
"""In bytes. A case with 500 operating cases takes about a fifth of this."""
MAX_UPLOAD = 20_000_000
"""In bytes, for the files of a project or an export. The importer limits what they unpack to."""
MAX_UPLOAD_REQUEST = MAX_UPLOAD * 4 // 3 + MAX_REQUEST
"""A request has those files in base64."""

_HEADERS = {
    # A utilization bar has its length in a style attribute. A style cannot load anything.
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline';"
        " connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none';"
        " frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
_HTTP_PORT = 80
"""A browser leaves this port out of Host and Origin."""


def restrict(app: Flask, port: int) -> None:
    """Makes `app` answer only its own page on `port`, and only requests of a limited size."""
    ending = "" if port == _HTTP_PORT else f":{port}"
    hosts = (ADDRESS + ending, "localhost" + ending)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST

    @app.before_request
    def refuse_other_sites() -> None:
        host = request.headers.get("Host", "").lower()
        if host not in hosts or request.headers.get("Origin") not in (None, f"http://{host}"):
            abort(403, f"sepcore answers only its own page. Open http://{hosts[0]}/.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
