"""The server's addresses."""

import warnings
from collections.abc import Callable
from functools import partial
from importlib.resources import files
from pathlib import Path, PurePath
from typing import Any
from urllib.parse import quote

from attrs import asdict
from flask import Flask, Response, abort, jsonify, request
from werkzeug.exceptions import HTTPException, InternalServerError

from sepcore.errors import InputError, InputWarning
from sepcore.inputs.files import MAX_BYTES, read_bytes
from sepcore.serve import (
    access,
    answers,
    downloads,
    export_view,
    form,
    project_view,
    revamp_tab,
    vessel_tab,
)
from sepcore.serve.offers import offers
from sepcore.serve.opening import NotACase, opened
from sepcore.serve.page_state import COMPARISONS
from sepcore.serve.paste import read_paste
from sepcore.serve.pins import pin_keys
from sepcore.serve.received import sent_paste, sent_state, sent_text, sent_uploads
from sepcore.serve.rendering import render
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import TypedCase
from sepcore.serve.uploads import OtherKindError
from sepcore.serve.worker import Abandoned, Worker
from sepcore.sizing.basis.flash_feed import PHASES
from sepcore.version import __version__

_TYPES = {".css": "text/css", ".js": "text/javascript"}
"""Stated here, since the types that Windows has on record are often wrong."""
_FAULT = (
    "This is a fault in sepcore, and not in your case. The terminal shows the details. Please"
    " report them, with the case."
)


def _assets() -> dict[str, bytes]:
    """The style sheets and scripts by name. They are read once, so no request names a file."""
    report_style = files("sepcore.reports.html") / "templates" / "report.css"
    found = (report_style, *(files("sepcore.serve") / "static").iterdir())
    return {file.name: file.read_bytes() for file in found if PurePath(file.name).suffix in _TYPES}


def _page(setup: Setup) -> str:
    sections = form.sections(setup.registry.case_keys())
    return render(
        "page.html",
        version=__version__,
        sections=sections,
        last_fluid_section=[s for s in sections if any(f.can_vary for f in s.fields)][-1],
        other_field=form.OTHER_FIELD,
        comparisons=COMPARISONS,
        growth=revamp_tab.GROWTH,
        retrofits=revamp_tab.retrofits(setup.registry),
        measured=vessel_tab.MEASURED,
        downloads=downloads.ENDINGS,
        examples=setup.examples,
        given={
            "start": asdict(setup.start),
            "examples": {name: asdict(typed) for name, typed in setup.examples.items()},
            "served": setup.own_file and setup.own_file.name,
            "offers": offers(setup.start, setup.config, setup.registry)._asdict(),
            "grids": form.grids(setup.registry),
            "units": setup.units,
            "pinKeys": list(pin_keys(setup.registry)),
            "phaseTables": PHASES,
            "maxRequest": access.MAX_REQUEST,
            "tunableTypes": vessel_tab.tunable_types(setup.registry),
            "maxUpload": access.MAX_UPLOAD,
        },
    )


def _opened(data: bytes, name: Path, setup: Setup) -> dict[str, Any]:
    """The fields of a case file. For any other file, the refusal, with its kind as `notACase`."""
    try:
        return _with_remarks(lambda: asdict(opened(data, name, setup.registry)))
    except NotACase as error:
        return answers.refusal(error, TypedCase({}), setup) | {"notACase": error.kind}


def _served(setup: Setup) -> dict[str, Any]:
    """`_opened` for the command line's case file as it is now, with its `name`, if there is one."""
    if not setup.own_file:
        return {"name": None}
    try:
        found = _opened(read_bytes(setup.own_file, MAX_BYTES), setup.own_file, setup)
    except InputError as error:
        found = answers.refusal(error, TypedCase({}), setup)
    return found | {"name": setup.own_file.name}


def _with_remarks(read: Callable[[], object]) -> dict[str, Any]:
    """What `read` gives, and the warnings that the command would print for it."""
    with warnings.catch_warnings(record=True) as remarks:
        warnings.simplefilter("always", InputWarning)
        found = read()
    return {"found": found, "remarks": [str(remark.message) for remark in remarks]}


def _overview(work: Callable[[], object]) -> dict[str, Any]:
    try:
        return _with_remarks(work)
    except OtherKindError:
        return {"otherKind": True}


def _saved(file: downloads.Download) -> Response:
    disposition = {"Content-Disposition": f"attachment; filename*=UTF-8''{quote(file.name)}"}
    return Response(file.content, headers=disposition, mimetype="application/octet-stream")


def create_app(setup: Setup, port: int) -> Flask:
    """The application for a server on `port`.

    A mistake in a case is an ordinary answer, which has `mistakes`. Any status but 200 is for a
    request that the page would not send, or for a fault, and has a line of text.
    """
    app = Flask(__name__, static_folder=None, template_folder=None)
    access.restrict(app, port)
    page, assets = _page(setup), _assets()
    worker = Worker()

    def in_turn(
        work: Callable[[], Response | dict[str, Any]], typed: TypedCase, is_slow: bool = False
    ) -> Response:
        """Has the worker do `work`. The page abandons a request by closing its connection."""

        def answer_or_refusal() -> Response | dict[str, Any]:
            try:
                return work()
            except InputError as error:
                return answers.refusal(error, typed, setup)

        is_closed = request.environ.get("waitress.client_disconnected", lambda: False)
        try:
            done = worker.do(answer_or_refusal, is_slow=is_slow, is_abandoned=is_closed)
        except Abandoned:
            abort(408, "The page no longer waits for this answer.")
        return done if isinstance(done, Response) else jsonify(done)

    @app.get("/")
    def whole_page() -> str:
        return page

    @app.get("/static/<name>")
    def asset(name: str) -> Response:
        if name not in assets:
            abort(404)
        return Response(assets[name], mimetype=_TYPES[PurePath(name).suffix])

    @app.get("/alive")
    def alive() -> dict[str, str]:
        return {"version": __version__}

    @app.post("/answer")
    def answer() -> Response:
        state = sent_state()
        return in_turn(lambda: answers.answer(state, setup), state.typed, state.is_slow)

    @app.post("/pins")
    def pins() -> Response:
        state = sent_state()
        return in_turn(lambda: {"pins": vessel_tab.pins(state, setup)}, state.typed)

    @app.post("/tune")
    def tune() -> Response:
        state, measured = sent_state(), {name: sent_text(name) for name in vessel_tab.MEASURED}
        tuning = partial(vessel_tab.tuning, state, measured, setup)
        return in_turn(lambda: _with_remarks(tuning), state.typed)

    @app.post("/paste")
    def paste() -> Response:
        typed, cells = sent_state().typed, sent_paste()
        return in_turn(lambda: read_paste(cells, typed, setup), typed)

    @app.post("/offers")
    def form_offers() -> dict[str, Any]:
        return offers(sent_state().typed, setup.config, setup.registry)._asdict()

    @app.post("/served")
    def served_file() -> Response:
        return in_turn(lambda: _served(setup), TypedCase({}))

    @app.post("/open")
    def open_case() -> Response:
        data, name = request.get_data(), Path(request.args["name"])
        return in_turn(lambda: _opened(data, name, setup), TypedCase({}))

    @app.post(f"/download/<any({', '.join(downloads.ENDINGS)}):kind>")
    def download(kind: str) -> Response:
        state = sent_state()
        is_slow = kind != "case"
        return in_turn(lambda: _saved(downloads.download(kind, state, setup)), state.typed, is_slow)

    @app.post("/<any(project, export):view>")
    def overview(view: str) -> Response:
        shown = project_view.overview if view == "project" else export_view.overview
        work = partial(shown, sent_uploads(), setup)
        return in_turn(lambda: _overview(work), TypedCase({}), is_slow=True)

    @app.post("/<any(project, export):view>/case")
    def case_in_overview(view: str) -> Response:
        picked = project_view.case if view == "project" else export_view.case
        work = partial(picked, sent_uploads(), sent_text("pick"), setup)
        return in_turn(lambda: _with_remarks(work), TypedCase({}), is_slow=True)

    @app.post(f"/project/download/<any({', '.join(project_view.DOWNLOADS)}):ending>")
    def download_project(ending: str) -> Response:
        work = partial(project_view.download, sent_uploads(), ending, setup)
        return in_turn(lambda: _saved(work()), TypedCase({}), is_slow=True)

    @app.errorhandler(HTTPException)
    def as_text(error: HTTPException) -> Response:
        text = _FAULT if isinstance(error, InternalServerError) else error.description
        return Response(text, error.code, mimetype="text/plain")

    return app
