"""One vessel's drawing: its views, key and notes, and for a file of its own a title block."""

from collections.abc import Iterator

from sepcore.reports.canvas import GREY, INK, PAGE_WIDTH, RED, Canvas, rectangle
from sepcore.reports.content.answer import flows, headline
from sepcore.reports.content.notices import is_deviation
from sepcore.reports.drawing import compartments, horizontal, vertical
from sepcore.reports.drawing.key import key
from sepcore.reports.drawing.section import cross_section
from sepcore.reports.drawing.view import has_trips
from sepcore.results.model import Result
from sepcore.results.vessel import Vessel
from sepcore.units.display import System

_PADDING = 8.0


def lies(vessel: Vessel) -> bool:
    return vessel.orientation == "horizontal"


def _notes(vessel: Vessel) -> Iterator[str]:
    yield f"{vessel.head.capitalize()} heads. ID is inside diameter, and T/T tangent to tangent."
    datum = "floor of the shell" if lies(vessel) else "bottom tangent line"
    yield f"Heights are above the {datum}."
    if has_trips(vessel) and not vessel.nozzles.gas_outlet:
        yield "LLIL and HHIL are the trips; LIL, NIL and HIL the low, normal and high interface."
    elif has_trips(vessel):
        yield "LLLL and HHLL are the trips; LLL, NLL and HLL the low, normal and high level."
        if vessel.nozzles.heavy_liquid_outlet:
            yield "LLIL to HHIL are the same for the interface."
    if vessel.boot:
        yield "The boot's levels are the interface's, above its own tangent line."
    if vessel.weir and not compartments.placed(vessel):
        yield "The weir is not drawn: the sizer does not place it."
    yield "What has no dimension is only indicative."


def drawing(result: Result, units: System, connections: bool = False) -> Canvas:
    """The views with their key and notes, between 0 and the page's width where they fit.

    With `connections`, it also has the marks of the nozzles that carry no process flow.
    """
    page, vessel = Canvas(), result.vessel
    if lies(vessel):
        page.append(horizontal.elevation(result, units, connections), 0)
        page.append(cross_section(result, units), 18)
        scale = horizontal.scale_for(vessel)
    else:
        page.append(vertical.elevation(result, units, connections), 0)
        scale = vertical.scale_for(vessel)
    page.append(key([result], units, scale), 16)
    notes = " ".join(_notes(vessel))
    notes += " A mark in a circle is in the nozzle schedule." * connections
    page.paragraph(
        PAGE_WIDTH / 2, page.bottom + 6, notes, 0.7 * PAGE_WIDTH, "middle", size=10, color=GREY
    )
    return page


def _title_block(page: Canvas, result: Result, units: System) -> None:
    """Frames the page, with the block at its foot."""
    left, right = min(page.left - 12, 0), max(page.right + 12, PAGE_WIDTH)
    frame_top, top, width = page.top - 16, page.bottom + 12, right - left
    x, room = left + _PADDING, width - 2 * _PADDING
    y = page.paragraph(x, top + _PADDING, result.name, room, size=15, bold=True)
    color = INK if result.feasible else RED
    y = page.paragraph(x, y + 2, headline(result, units), room, color=color)
    for note in filter(is_deviation, result.warnings):
        y = page.paragraph(x, y + 2, note.message, room)
    y += _PADDING
    cells = (
        ("Project", result.project, 0.32),
        ("Tag", result.tag, 0.2),
        ("Revision", result.revision, 0.12),
        ("Made with", f"sepcore {result.version}", 0.17),
        ("Status", "Not for fabrication", 0.19),
    )
    x, edges, bottom = left, [], y + 36
    for title, text, share in cells:
        page.text(x + _PADDING, y + 10, title, size=9, color=GREY)
        end = page.paragraph(x + _PADDING, y + 17, text or "", share * width - 2 * _PADDING)
        edges.append(x)
        x, bottom = x + share * width, max(bottom, end + 5)
    rules = [[(left, at), (right, at)] for at in (top, y)]
    page.line(*rules, *([(edge, y), (edge, bottom)] for edge in edges[1:]), width=0.7)
    page.area(rectangle(left, frame_top, right, bottom), fill="none", edge=INK, width=1.2)


def vessel_svg(result: Result, units: System) -> str:
    """The drawing as a file of its own."""
    page = drawing(result, units)
    if result.feed:
        duty = f"Computed by the feed model {result.feed.model}. {flows(result, units)}"
        page.paragraph(PAGE_WIDTH / 2, page.top - 40, duty, 0.9 * PAGE_WIDTH, "middle", color=GREY)
    _title_block(page, result, units)
    return page.svg(result.name, margin=12)
