"""What a notebook shows for a result or a comparison: its table and its drawing, in SI."""

from sepcore.reports import compare_text, figures
from sepcore.reports.drawing.sheet import drawing
from sepcore.reports.html import tables
from sepcore.reports.html.comparison import answer, lineup_rows, side_by_side
from sepcore.reports.html.page import picture, render
from sepcore.reports.subjects import names
from sepcore.results.comparison import Comparison
from sepcore.results.model import Result


def result_html(result: Result) -> str:
    rows = [
        (row.id, row.value, row.limit, row.unit, row.utilization, row.outcome)
        for row in tables.checks(result, "si")
    ]
    header = ("Check", "Value", "Limit", "Unit", "Utilization", "")
    return render(
        "notebook.html",
        name=result.name,
        answer=figures.headline(result, "si"),
        warnings=figures.by_rank(result.warnings),
        shown=[
            *tables.phases(result, "si")[:1],
            *tables.parts(result, {"vessel": "Vessel", "capacity": "Capacity"}, "si"),
            tables.HtmlTable("Checks", header, rows, "lrrlrl"),
        ],
        pictures=[picture(drawing(result, "si"), f"Drawing of {result.name}")],
    )


def comparison_html(comparison: Comparison) -> str:
    return render(
        "notebook.html",
        name=comparison.name,
        answer=answer(comparison, "si"),
        warnings=compare_text.warnings(comparison.results, names(comparison)),
        shown=[*tables.phases(comparison.results[0], "si")[:1], *side_by_side(comparison, "si")],
        pictures=lineup_rows(comparison, "si"),
    )
