"""The reports of `size` and `rate`."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from markupsafe import Markup

from sepcore.inputs.case import Case
from sepcore.reports import forecast
from sepcore.reports.charts.forecast import forecast_chart
from sepcore.reports.charts.rating import efficiency_chart, envelope_chart
from sepcore.reports.charts.regime import inlet_flows, regime_chart
from sepcore.reports.charts.size import feasible_range, size_chart
from sepcore.reports.drawing.sheet import drawing
from sepcore.reports.entries import ReportEntry, entries
from sepcore.reports.figures import words
from sepcore.reports.html import tables
from sepcore.reports.html.inputs import inputs
from sepcore.reports.html.page import picture, render
from sepcore.reports.size_text import flows
from sepcore.results.model import Result
from sepcore.studies.operating_envelope import OperatingEnvelope
from sepcore.studies.size_curve import Candidate
from sepcore.units.display import System, show

PERFORMANCE_PARTS = {
    "performance": "Separation and losses",
    "performance.mist_eliminator": "Mist eliminator",
    "performance.residence_times": "Residence times",
}
SIZED_KEYS = ("vessel.diameter", "vessel.length", "vessel.weight", "separation.k_factor")
RATED_KEYS = (
    "vessel.diameter",
    "vessel.length",
    "capacity.flow_factor",
    "capacity.bottleneck",
)


class Chart(NamedTuple):
    title: str
    picture: Markup | None
    caption: str


def key_figures(result: Result, keys: Sequence[str], units: System) -> Iterator[ReportEntry]:
    for key in keys:
        varies = result.operating_cases and not key.startswith("vessel.")
        which = "tightest" if key in ("capacity.flow_factor", "capacity.bottleneck") else "base"
        for entry in entries(result, [key], units):
            yield entry._replace(remark=f"in the {which} case") if varies else entry


def _utilization(result: Result) -> Chart | None:
    if not result.operating_cases:
        return None
    title, chart = "Utilization in each operating case", forecast_chart(result)
    return Chart(title, picture(chart, title) if chart else None, forecast.summary(result))


def _regime(result: Result) -> list[Chart]:
    """Empty where no case has a regime. The performance section then names what is missing."""
    title, flows = "Flow regime in the inlet pipe", inlet_flows(result)
    if (chart := regime_chart(flows)) is None:
        return []
    caption = (
        "An estimate by Taitel and Dukler's model (unconfirmed), for a straight horizontal pipe"
        " with the inlet's bore, at the flows with their margin. The real boundaries are not sharp."
    )
    if absent := [name for name, flow in flows.items() if not flow.inlet_map]:
        caption += f" Not shown, for lack of a viscosity or of a phase: {', '.join(absent)}."
    return [Chart(title, picture(chart, title), caption)]


def _report(case: Case, result: Result, units: System, key: Sequence[str], **own: Any) -> str:
    fluids = {} if result.operating_cases else {"fluids": "Fluids, before the margin"}
    return render(
        "vessel.html",
        result=result,
        subject=result,
        units=units,
        duty=flows(result, units),
        key_figures=list(key_figures(result, key, units)),
        drawing=picture(drawing(result, units), f"Drawing of {result.name}"),
        inputs=inputs(case, [result], units),
        basis=tables.parts(result, fluids | {"method": "Method"}, units),
        capacity=tables.parts(result, {"capacity": ""}, units),
        utilization=_utilization(result),
        performance=tables.parts(result, PERFORMANCE_PARTS, units),
        **own,
    )


def size_html(case: Case, result: Result, curve: Sequence[Candidate], units: System) -> str:
    """The report on a sized vessel."""
    title = "Length and weight against diameter"
    chart = picture(size_chart(curve, result, units), title)
    charts = [Chart(title, chart, feasible_range(curve, units)), *_regime(result)]
    return _report(case, result, units, SIZED_KEYS, kind="Separator sizing", charts=charts)


def _envelope(envelope: OperatingEnvelope, checks: Sequence[str], units: System) -> Chart:
    title = "Operating envelope"
    caption = (
        f"Flows before the margin, at {show(envelope.pressure, 'pressure', units)}. Any two liquids"
        " keep their proportion. A line is where its check reaches a utilization of 1; a check"
        " with no line does not cross it in this range."
    )
    if len(envelope.cases) < len(envelope.points):
        title += f" in {', '.join(envelope.cases)}"
        caption += " The limits do not hold for a case with other fluids: see its own envelope."
    if not envelope.passing:
        caption += " No flows in this range pass."
    if envelope.always_failing:
        caption += f" Failing throughout: {', '.join(map(words, envelope.always_failing))}."
    return Chart(title, picture(envelope_chart(envelope, checks, units), title), caption)


def _efficiency(result: Result, units: System) -> Chart:
    title, chart = "Efficiency against drop size", efficiency_chart(result.performance, units)
    if chart is None:
        return Chart(title, None, "Not estimated: the performance section names what is missing.")
    where = "the base case's flows" if result.operating_cases else "the flows"
    caption = f"Liquid drops in the gas. An estimate, at {where} with their margin."
    return Chart(title, picture(chart, title), caption)


def rate_html(
    case: Case, result: Result, envelopes: Sequence[OperatingEnvelope], units: System
) -> str:
    """The report on an existing vessel."""
    checks = list(dict.fromkeys(id for envelope in envelopes for id in envelope.limits))
    charts = [*(_envelope(each, checks, units) for each in envelopes), _efficiency(result, units)]
    charts += _regime(result)
    return _report(case, result, units, RATED_KEYS, kind="Separator rating", charts=charts)
