"""The map of flow regimes in the HTML report."""

import re

import pytest
from documents import AWKWARD, FIELD_LIFE, SCRUBBER, labels
from duties import KALINOVAC, size

from sepcore.reports.charts import plot
from sepcore.reports.charts.regime import regime_chart

TITLE = "Flow regime in the inlet pipe"


def chart_of(page):
    (svg,) = [s for s in re.findall("<svg.*?</svg>", page, re.DOTALL) if f"<title>{TITLE}" in s]
    return svg


def test_every_operating_case_is_on_it_or_named_as_absent(cli, write):
    more = (
        '\n[[operating_case]]\nname = "<b>V&1</b>"\ngas.flow = "150000 Sm3/d"\n'
        '\n[[operating_case]]\nname = "no gas"\ngas.flow = "0 Sm3/d"\n'
    )
    page = cli("size", write("c.toml", FIELD_LIFE.read_text() + more), "--format", "html").stdout
    shown = labels(chart_of(page))
    named = [label.partition(": ")[0] for label in shown if ": " in label]
    assert named == ["base", "late life", "turndown", AWKWARD["<b>V&1</b>"]]
    assert {"base: annular", "Bubbly"} <= set(shown)
    assert "Not shown, for lack of a viscosity or of a phase: no gas." in page


def test_a_rating_has_it_and_a_case_with_no_viscosity_says_why_not(cli):
    shown = labels(chart_of(cli("rate", SCRUBBER, "--format", "html").stdout))
    assert {"Inlet: stratified wavy", "Stratified smooth"} <= set(shown)
    assert "Bubbly" not in shown
    page = cli("size", KALINOVAC, "--format", "html").stdout
    assert TITLE not in page
    assert "inlet regime needs liquid.viscosity" in page


@pytest.mark.parametrize("count", [1, 30])
def test_each_case_has_a_mark(count):
    flow = size(keys={"liquid.viscosity": "1 cP", "vessel.inlet_diameter": "0.1 m"}).performance
    assert flow.inlet_regime == "annular"
    svg = regime_chart({f"year {n}": flow for n in range(count)}).svg(TITLE)
    assert sum(svg.count(f'fill="{color}"') for color in plot.COLORS) == count + 1  # the legend's
    assert labels(svg)[-1] == ("year 0: annular" if count == 1 else "annular: 30 of the cases")
