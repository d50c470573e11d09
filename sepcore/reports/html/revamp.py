"""The report of `revamp`."""

from typing import Any

from sepcore.inputs.case import Case
from sepcore.reports.charts.forecast import revamp_chart
from sepcore.reports.content import basis, notices
from sepcore.reports.content import revamp as content
from sepcore.reports.content.blocks import Bullets, Section
from sepcore.reports.content.checks import checks
from sepcore.reports.content.inputs import inputs
from sepcore.reports.drawing.sheet import drawing
from sepcore.reports.html.page import Picture, picture, render
from sepcore.results.revamp import Revamp
from sepcore.units.display import System

_ON_FACTOR = (
    "The flow factor is that by which every flow, as it is typed, can rise in every case before the"
    " bottleneck fails. An effort is a score that ranks the plans, and not a price."
)
_ON_CHART = "The highest utilization of a required check in each case. Above 1, the vessel fails."


def first_page(case: Case, revamp: Revamp, units: System) -> dict[str, Any]:
    """What a report and the page in the browser open with, by its name in their templates."""
    return {
        "passes": revamp.plan.feasible,
        "headline": content.headline(revamp, units),
        "changes": content.what_to_change(revamp, case, units),
        "new_vessel": content.new_vessel(revamp, units),
        "duty": content.flows(revamp, units),
        "tables": [content.plan_table(revamp), content.still_failing(revamp, units)],
        "on_factor": _ON_FACTOR,
        "cautions": notices.cautions(content.warnings(revamp, units)),
    }


def details(case: Case, revamp: Revamp, units: System) -> list[Section]:
    """The chart through the cases, the other options, and the vessel before and after."""
    chart, after = revamp_chart(revamp), revamp.after
    name = "After the plan" if revamp.plan.feasible else "After the steps that get furthest"
    vessels = [("before", content.AS_BUILT, revamp.before)]
    vessels += [("after", name, after)] if revamp.plan.steps else []
    alone = [*content.forms_alone(revamp, case, units), *content.no_gains(revamp)]
    checked = checks(after, units)
    return [
        Section(
            "cases",
            "Through the cases",
            [Picture("", picture(chart, "Utilization in each case"), _ON_CHART)] if chart else [],
        ),
        Section("alone", "The other options", [content.options_table(revamp), Bullets("", alone)]),
        *(
            Section(id, title, [Picture("", picture(drawing(result, units), title))])
            for id, title, result in vessels
        ),
        Section("checks", f"{vessels[-1][1]}: {checked.title.lower()}", checked.blocks),
        content.frozen_parts(revamp, units),
    ]


def revamp_html(case: Case, revamp: Revamp, units: System) -> str:
    """The plan and its details, with the inputs and the sources."""
    sections = [
        *details(case, revamp, units),
        Section("given", "Inputs", inputs(case, [revamp.before], units), folded=True),
        *basis.sources([revamp.before, revamp.after]),
    ]
    top = first_page(case, revamp, units)
    return render(
        "revamp.html", kind="Separator revamp", subject=revamp.after, sections=sections, **top
    )
