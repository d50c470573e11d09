"""A project's report: the equipment list, the flow diagram, the vessels and the streams."""

from typing import Any

from sepcore.reports.content import project
from sepcore.reports.content.blocks import Bullets, Section
from sepcore.reports.content.project import ProjectDocument, as_table
from sepcore.reports.drawing import lineup
from sepcore.reports.html.page import Picture, picture, render
from sepcore.reports.project.flow_diagram import flow_diagrams
from sepcore.units.display import unit_of

_SIZES = (
    *("Tag", "Service", "Type", "Inside diameter", "Pipe", "Length T/T"),
    *("Weight", "Cost", "Method", "Status"),
)
_CONDITIONS = (
    *("Tag", "Operating pressure", "Operating temp."),
    *("Design pressure", "Design temp.", "Material"),
)
_INTERNALS = ("Tag", "Internals", *project.NOZZLE_COLUMNS.values())
_OPEN_CASES = 3
"""With more operating cases, the streams of all but the base are folded."""


def _streams(document: ProjectDocument) -> list[Section]:
    tables = []
    for name, streams in document.streams.items():
        rows = project.stream_rows(streams, document.units)
        tables.append(as_table(name * document.has_cases, rows, list(rows[0])[1:]))
    shown = len(tables) if len(tables) <= _OPEN_CASES else 1
    balance = Bullets("", list(project.mass_balance(document)))
    return [
        Section("streams", "Streams", [*tables[:shown], balance], project.ON_STREAMS),
        Section("streams", "Streams of the other cases", tables[shown:], folded=True),
    ]


def first_page(document: ProjectDocument) -> dict[str, Any]:
    """What a report and the page in the browser open with, by its name in their templates."""
    return {
        "passes": document.sized.feasible,
        "headline": project.headline(document),
        "problems": project.problems(document),
        "sizes": as_table("", [*project.equipment(document), project.totals(document)], _SIZES),
        "cautions": project.cautions(document),
    }


def details(document: ProjectDocument) -> list[Section]:
    """The flow diagram, and then the vessels, their conditions and the streams."""
    sized, rows = document.sized, project.equipment(document)
    diagrams = [Picture("", picture(each, "Flow diagram")) for each in flow_diagrams(document)]
    on_diagram = (
        f"Mass flows in {unit_of('mass flow', document.units)}"
        f"{', in the base case' * document.has_cases}. Valves, pumps, coolers and compressors are"
        " not shown."
    )
    vessels = [
        Picture("", picture(row, "Vessels at one scale"))
        for row in lineup.named_rows(list(sized.results.items()), document.units)
    ]
    design = [as_table("", rows, columns) for columns in (_CONDITIONS, _INTERNALS)]
    return [
        Section("diagram", "Flow diagram", diagrams, on_diagram),
        Section("lineup", "The vessels, at one scale", vessels),
        Section("design", "Conditions and internals", design, project.basis(document)),
        *_streams(document),
        project.notes(document),
    ]


def project_html(document: ProjectDocument) -> str:
    """The whole file."""
    sized = document.sized
    return render(
        "project.html",
        kind="Separator equipment list",
        subject={
            "name": document.name,
            "project": sized.project,
            "tag": None,
            "revision": sized.revision,
            "version": sized.version,
        },
        sections=details(document),
        **first_page(document),
    )
