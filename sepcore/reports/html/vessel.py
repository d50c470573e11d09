"""The reports of `size` and `rate`."""

from collections.abc import Iterator, Sequence
from typing import Any

from attrs import evolve

from sepcore.inputs.case import Case
from sepcore.reports.canvas import Canvas
from sepcore.reports.charts.forecast import forecast_chart
from sepcore.reports.charts.rating import efficiency_chart, envelope_chart
from sepcore.reports.charts.regime import inlet_flows, regime_chart
from sepcore.reports.charts.size import feasible_range, size_chart
from sepcore.reports.content import answer, basis, cases, feed, notices, vessel
from sepcore.reports.content.blocks import Section
from sepcore.reports.content.calculation import sheets
from sepcore.reports.content.checks import check_rows, checks
from sepcore.reports.content.governing import what_sets_the_size
from sepcore.reports.content.inputs import inputs
from sepcore.reports.content.keys import SLUG_FLOW
from sepcore.reports.content.worst import worst_case
from sepcore.reports.drawing.sheet import drawing
from sepcore.reports.html.page import Picture, picture, render
from sepcore.results.case_names import listed
from sepcore.results.model import Result
from sepcore.results.titles import title_in
from sepcore.studies.operating_envelope import OperatingEnvelope
from sepcore.studies.size_curve import Candidate
from sepcore.units.display import System, show

_CASE_COLUMNS = 5
"""So many operating cases are printed side by side. More get a row each."""
_CASE_ROWS = 16
"""With more operating cases than this, only those that decide something are printed."""


def first_page(result: Result, units: System) -> dict[str, Any]:
    """What a report and the page in the browser open with, by its name in their templates."""
    warnings = notices.shown(result, units)
    through_cases = cases.summary(result) if result.operating_cases else ""
    return {
        "result": result,
        "headline": answer.headline(result, units),
        "checks": check_rows(result, units),
        "why": " ".join(filter(None, (what_sets_the_size(result), through_cases))),
        "duty": answer.duty(result, units),
        "cautions": notices.cautions(warnings),
        "notes": notices.notes(warnings),
        "phases": feed.phases(result, units),
        "compositions": feed.compositions(result),
        "key_figures": answer.key_figures(result, units),
        "drawing": picture(drawing(result, units), f"Drawing of {result.name}"),
    }


def utilizations(result: Result, every: bool = True) -> Section:
    """The utilization in each operating case, as a chart and a table."""
    section = cases.utilizations(result, every)
    if chart := forecast_chart(result):
        return evolve(section, blocks=[Picture("", picture(chart, section.title)), *section.blocks])
    return section


def _folded(section: Section, title: str = "") -> Section:
    return evolve(section, folded=True, title=title or section.title)


def _chart(title: str, canvas: Canvas, caption: str) -> Section:
    return Section("chart", title, [Picture("", picture(canvas, title), caption)])


def _regime(result: Result) -> list[Section]:
    """Printed where the liquid can arrive in slugs, but not for a forecast, which has no room."""
    title, flows = "Flow regime in the inlet pipe", inlet_flows(result)
    if (chart := regime_chart(flows)) is None:
        return []
    caption = (
        "An estimate by Taitel and Dukler's model (unconfirmed), for a straight horizontal pipe"
        " with the inlet's bore, at the flows with their margin. The real boundaries are not sharp."
    )
    if absent := [name for name, flow in flows.items() if not flow.inlet_map]:
        caption += f" Not shown, for lack of a viscosity or of a phase: {', '.join(absent)}."
    slugs = any(flow.inlet_regime == SLUG_FLOW for flow in flows.values())
    return [
        evolve(
            _chart(title, chart, caption),
            id="regime",
            folded=not slugs or len(flows) > _CASE_COLUMNS,
        )
    ]


def _basis(case: Case, result: Result, units: System) -> list[Section]:
    """The inputs, and the fluids of each operating case."""
    base, *changes = inputs(case, [result], units)
    typed = evolve(base, rows=[row for row in base.rows if row[-1] != "default"])
    rest = [row for row in base.rows if row[-1] == "default" and row[2] != "-"]
    defaults = evolve(base, title="Defaults in force", rows=rest, style="defaults")
    count = len(result.operating_cases or ())
    fluids = basis.fluids(result, units)
    columns = cases.operating_cases(result, units)
    sections = [
        Section("basis", "Basis", [typed, defaults]),
        Section("changes", "What each operating case changes, as typed", changes, folded=True),
    ]
    if 0 < count <= _CASE_COLUMNS:
        return [*sections, columns]
    if not count:
        return [*sections, fluids]
    rows = cases.duties(result, units, every=count <= _CASE_ROWS)
    return [*sections, fluids, rows, _folded(columns, "Every figure of the operating cases")]


def _report(
    kind: str, case: Case, result: Result, charts: list[Section], units: System, explain: bool
) -> str:
    top, few = first_page(result, units), len(result.operating_cases or ()) <= _CASE_ROWS
    routine = notices.routine_notes(notices.shown(result, units))
    sections = [
        *_basis(case, result, units),
        vessel.dimensions(result, units),
        checks(result, units),
        cases.checks_by_case(result),
        top["notes"],
        utilizations(result, every=few),
        *([] if few else [_folded(cases.utilizations(result), "Utilization in every case")]),
        vessel.capacity(result, units),
        vessel.performance(result, units),
        *charts,
        evolve(routine, folded=not explain),
        *(
            Section(
                "sheet",
                sheet.title,
                [evolve(sheet, title="")],
                folded=not (explain and sheet.governs),
            )
            for sheet in sheets(result, units)
        ),
        *basis.sources([result]),
    ]
    return render("vessel.html", kind=kind, subject=result, sections=sections, **top)


def size_html(
    case: Case, result: Result, curve: Sequence[Candidate], units: System, explain: bool = False
) -> str:
    """The report on a sized vessel. With `explain`, its calculation sheet is printed too."""
    title = "Length and weight against diameter"
    chart = _chart(title, size_chart(curve, result, units), feasible_range(curve, result, units))
    return _report("Separator sizing", case, result, [chart, *_regime(result)], units, explain)


def _envelopes(
    result: Result, envelopes: Sequence[OperatingEnvelope], units: System
) -> Iterator[Section]:
    """That of the tightest case is printed, and the others are folded."""
    titles = {id: title_in(result, id) for envelope in envelopes for id in envelope.limits}
    tightest = cases.tightest_case(result)
    ranked = sorted(envelopes, key=lambda envelope: tightest not in envelope.cases)
    for envelope in ranked:
        title = "Operating envelope"
        caption = (
            f"Flows before the margin, at {show(envelope.pressure, 'pressure', units)}."
            f"{' Any two liquids keep their proportion.' * envelope.has_gas} A line is where its"
            " check reaches a utilization of 1; a check with no line does not cross it in this"
            " range."
        )
        if len(envelope.cases) < len(envelope.points):
            title += f" in {listed(list(envelope.cases))}"
            caption += " The limits do not hold for a case with other fluids."
        if not envelope.passing:
            caption += " No flows in this range pass."
        if failing := [title_in(result, id) for id in envelope.always_failing]:
            caption += f" Failing throughout: {'; '.join(failing)}."
        section = _chart(title, envelope_chart(envelope, titles, units, result.deviations), caption)
        yield section if envelope is ranked[0] else _folded(section)


def _efficiency(result: Result, units: System) -> list[Section]:
    """Empty where it is not estimated. The performance section then names what is missing."""
    each = cases.by_case(result, every=True)
    name = worst_case(each, "performance.carry_over_fraction")
    if (chart := efficiency_chart(each[name].performance, units)) is None:
        return []
    where = f", in {name}" if result.operating_cases else ""
    caption = f"Liquid drops in the gas{where}. An estimate, at the flows with their margin."
    section = _chart("Efficiency against drop size", chart, caption)
    return [evolve(section, folded=len(each) > _CASE_COLUMNS)]


def rate_html(
    case: Case,
    result: Result,
    envelopes: Sequence[OperatingEnvelope],
    units: System,
    explain: bool = False,
) -> str:
    """The report on an existing vessel. With `explain`, its calculation sheet is printed too."""
    charts = [*_envelopes(result, envelopes, units), *_efficiency(result, units), *_regime(result)]
    return _report("Separator rating", case, result, charts, units, explain)
