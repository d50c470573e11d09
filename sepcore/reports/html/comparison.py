"""The report of `compare`."""

from markupsafe import Markup

from sepcore.inputs.case import Case
from sepcore.reports import compare_text, explanation, figures
from sepcore.reports.charts.differences import difference_charts
from sepcore.reports.drawing import lineup
from sepcore.reports.drawing.sheet import drawing
from sepcore.reports.html import tables
from sepcore.reports.html.inputs import inputs
from sepcore.reports.html.page import picture, render
from sepcore.reports.size_text import flows
from sepcore.reports.subjects import heading, names
from sepcore.results.comparison import Comparison
from sepcore.results.keys import keys_under
from sepcore.units.display import System, show

_CHOICES = ("vessel.mist_eliminator", "vessel.mist_eliminator_grade", "vessel.inlet_device")


def side_by_side(comparison: Comparison, units: System) -> list[tables.HtmlTable]:
    """A column for each vessel or, where types are compared, a row."""
    if comparison.type_advice:
        header, *rows = compare_text.by_type(comparison, units)
        return [tables.HtmlTable("", header, rows, compare_text.by_type_sides(comparison))]
    rows = list(compare_text.side_by_side(comparison.results, units))
    return tables.in_blocks("", names(comparison), rows)


def lineup_rows(comparison: Comparison, units: System) -> list[Markup]:
    return [picture(row, "Vessels at one scale") for row in lineup.rows(comparison, units)]


def answer(comparison: Comparison, units: System) -> str:
    """How many pass, and which of them is lightest."""
    passing = [
        (result.vessel.weight, name, result)
        for result, name in zip(comparison.results, names(comparison), strict=True)
        if result.feasible
    ]
    if not passing:
        return "No vessel passes every check: each is a nearest miss, or pinned."
    weight, name, lightest = min(passing, key=lambda each: each[0])
    vessel, count = lightest.vessel, len(lightest.cautions)
    cautions = f", with {figures.counted(count, 'caution')}" if count else ""
    size = f"{show(vessel.diameter, 'height', units)} x {show(vessel.length, 'length', units)}"
    return (
        f"Vessels that pass their own checks: {len(passing)} of {len(comparison.results)}."
        f" The lightest is by {name}: {size}, {show(weight, 'mass', units)}{cautions}."
    )


def compare_html(case: Case, comparison: Comparison, units: System) -> str:
    """The vessels side by side, and then each with its checks and calculation."""
    results, labels = comparison.results, names(comparison)
    keys = (
        *keys_under("method")[1:],
        *_CHOICES,
        *keys_under("design", results[0]),
        *keys_under("mechanical", results[0]),
    )
    in_force = list(tables.across(results, keys, units, mark=True))
    several = len(comparison.cross_check) > 1
    return render(
        "comparison.html",
        kind=f"Separator comparison: {heading(comparison)}",
        subject=results[0],
        comparison=comparison,
        units=units,
        answer=answer(comparison, units),
        duty=flows(results[0], units) + compare_text.dispersed(results),
        common_shell=explanation.common_shell(comparison, units) if several else "",
        vessels=[
            (name, result, picture(drawing(result, units), f"Drawing of {name}"))
            for name, result in zip(labels, results, strict=True)
        ],
        lineup=lineup_rows(comparison, units),
        side_by_side=side_by_side(comparison, units),
        suits=list(compare_text.type_advice(comparison)),
        explanations=list(explanation.explanations(comparison, units)),
        waterfalls=[
            picture(chart, f"Why {name} differs")
            for name, chart in difference_charts(comparison, units)
        ],
        not_run=list(compare_text.not_run(comparison)),
        warnings=compare_text.warnings(results, labels),
        inputs=inputs(case, results, units),
        in_force=tables.in_blocks("", labels, in_force),
    )
