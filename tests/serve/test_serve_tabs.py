"""What the tabs show and offer, without a browser."""

import html
import json
import re

import pytest
from duties import KALINOVAC, PRODUCTION, ROOT
from page_requests import Page

import sepcore

EXISTING = ROOT / "examples" / "existing-scrubber.toml"
PRODUCED_WATER = ROOT / "examples" / "produced-water.toml"
RISING = ROOT / "examples" / "rising-water-cut.toml"


@pytest.fixture(scope="module")
def page():
    return Page()


def shown(page, *arguments, **choices):
    answer = page.send("/answer", *arguments, **choices).json
    assert "html" in answer, answer
    return answer["html"]


def text_of(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def key_figures(markup):
    """By its label, each figure with its remark."""
    found = re.findall(r"<div><small>(.*?)</small><b>(.*?)</b><small>(.*?)</small>", markup)
    return {label: (figure, remark) for label, figure, remark in found}


def offered(markup):
    """The change behind each button."""
    found = re.findall(r"""data-change=(["'])(.*?)\1""", markup)
    return [json.loads(html.unescape(change)) for _, change in found]


def test_the_pad_of_a_pinned_vessel_does_not_grow(page):
    values = page.send("/pins").json["pins"] | {"gas.flow": "720000 Sm3/d"}
    text = text_of(shown(page, values=values, tab="rate"))
    assert re.search(r"FAIL Mist eliminator face area: [^;]*; utilization 1\.200", text)


def test_a_vessel_that_fails_at_any_flow_shows_no_spare_capacity(page):
    values = page.send("/pins").json["pins"] | {"method.name": "plant"}
    figure, remark = key_figures(shown(page, values=values, tab="rate"))[
        "All flows together, times"
    ]
    assert figure == "FAILS"
    assert "weir or standpipe under the liquid" in remark


def test_the_key_figures_have_the_times_the_outlets_and_their_cases(page):
    figures = key_figures(shown(page, PRODUCED_WATER, tab="rate"))
    cases = sepcore.rate(PRODUCED_WATER).operating_cases
    least_oil, least_water = cases["base"].performance, cases["2032"].performance
    assert figures["All flows together, times"][1] == "in the tightest case, 2032"
    assert figures["Liquid residence time"] == (
        f"{least_oil.residence_times.liquid / 60:.4g} min",
        "in base",
    )
    assert figures["Heavy liquid residence time"] == (
        f"{least_water.residence_times.heavy_liquid / 60:.4g} min",
        "in 2032",
    )
    worst = f"to {1000 * least_water.light_in_heavy.worst_concentration:.0f} mg/L"
    assert figures["Light in heavy liquid, estimated"][0].endswith(worst)
    assert figures["Heavy in light liquid, estimated"] == ("unknown", "needs a plant test")


def test_advice_calls_a_field_by_its_label(page):
    text = text_of(shown(page, PRODUCTION, {"liquid.surface_tension": ""}, tab="size"))
    assert "To shrink it, try a larger “" in text
    assert not re.search(r"\b(design|liquid|vessel|outlets)\.[a-z]", text)


def test_the_forms_method_is_the_baseline_of_one_table(page):
    markup = shown(page, KALINOVAC, {"method.name": "gpsa"}, tab="compare")
    assert markup.count('<table class="across') == markup.count('<table class="matrix') == 1
    beer, gpsa = (sepcore.size(KALINOVAC, name).vessel.weight for name in ("beer", "gpsa"))
    assert f"Weight against gpsa baseline {100 * (beer / gpsa - 1):+.1f} %" in text_of(markup)
    assert "Why they differ from gpsa" in markup


@pytest.mark.parametrize("compared", ["methods", "types", "all", "k_factor", "sizer", "drag"])
@pytest.mark.sampled
def test_each_vessel_that_is_picked_is_the_one_that_was_compared(page, compared):
    markup = shown(page, EXISTING, tab="compare", compared=compared)
    shells = re.findall(r">([0-9.]+ m) × ([0-9.]+ m)<", markup)
    assert len(shells) > 1
    for shell, change in zip(shells, offered(markup), strict=True):
        picked = shown(page, EXISTING, change["values"], tab=change["tab"])
        assert f"vessel of {' x '.join(shell)}" in picked


def test_compare_says_what_it_does_with_pins(page):
    anew, kept = (shown(page, EXISTING, tab="compare", keepsPins=keep) for keep in (False, True))
    shells = [set(re.findall(r">([0-9.]+ m × [0-9.]+ m)<", markup)) for markup in (anew, kept)]
    assert (len(shells[0]) > 1, len(shells[1])) == (True, 1)
    assert ("are left out here" in anew, "are kept" in kept) == (True, True)
    assert all("" not in change["values"].values() for change in offered(kept))
    only_wide = shown(page, KALINOVAC, {"vessel.diameter": "1 m"}, tab="compare")
    assert set(re.findall(r">([0-9.]+ m) × ", only_wide)) == {"1.000 m"}


@pytest.mark.parametrize(
    ("compared", "line"),
    [("types", "horizontal-bucket: “Vessel type”"), ("methods", "horizontal-weir by gpsa: ")],
)
def test_what_was_not_run_names_the_type(page, compared, line):
    markup = shown(page, PRODUCTION, {"method.name": "plant"}, tab="compare", compared=compared)
    assert line in markup.partition("Not run")[2]


@pytest.mark.parametrize(
    ("path", "growth"), [(EXISTING, "1,3"), pytest.param(RISING, "", marks=pytest.mark.thorough)]
)
def test_the_applied_plan_is_the_commands_case(page, cli, write, path, growth):
    (change,) = offered(shown(page, path, tab="revamp", growth=growth))
    saved = write("applied.toml", page.send("/download/case", path, change["values"]).data)
    cli("revamp", path, "--growth", growth.replace(",", ".") or 1, "-o", "revamped.toml")
    assert sepcore.load_case(saved) == sepcore.load_case("revamped.toml")
    assert sepcore.rate(saved).capacity.flow_factor >= (1.3 if growth else 1)


def test_no_plan_is_offered_unless_it_is_needed_and_passes(page):
    assert not offered(shown(page, EXISTING, tab="revamp"))
    failing = shown(page, EXISTING, tab="revamp", growth="1.3", without=["mist-eliminator"])
    assert not offered(failing)
    assert "Not tried: New mist eliminator." in failing


@pytest.mark.parametrize("growth", ["30 %", "0.5", "30", "more"])
def test_a_wrong_growth_names_its_field(page, growth):
    (mistake,) = page.mistakes(EXISTING, tab="revamp", growth=growth).values()
    assert (mistake["where"], "1.3" in mistake["message"]) == ("All flows times", True)


def test_the_revamp_has_its_report_and_no_drawing(page):
    report = page.send("/download/report", EXISTING, tab="revamp", growth="1.3")
    assert report.headers["Content-Disposition"].endswith("-revamp.html")
    assert "1. New mist eliminator" in report.text
    refused = page.send("/download/drawing", EXISTING, tab="revamp").json["mistakes"]
    assert "for one vessel" in refused[0]["message"]


def tuned(page, path, values=None, **measured):
    measured = {"light_in_heavy": "", "heavy_in_light": ""} | measured
    return page.send("/tune", path, values, tab="rate", **measured).json


def test_tuning_gives_the_commands_keys_and_clears_a_median(page, cli_json):
    median = {"outlets.heavy_median": "300 um"}
    values = tuned(page, PRODUCED_WATER, median, heavy_in_light="3 %")["found"]["values"]
    printed = cli_json("tune", PRODUCED_WATER, "--heavy-in-light", "3 %")["outlets"]
    assert values == {f"outlets.{k}": v for k, v in printed.items()} | dict.fromkeys(median, "")


@pytest.mark.parametrize(
    ("path", "measured", "words"),
    [
        (PRODUCED_WATER, "", "Give Oil in the water outlet or Water in the oil outlet"),
        (PRODUCED_WATER, "4 m", "Oil in the water outlet: "),
        (PRODUCTION, "400 mg/L", "A test is of the vessel as it ran"),
    ],
)
def test_a_tuning_that_cannot_be_says_why(page, path, measured, words):
    mistake = tuned(page, path, light_in_heavy=measured)["mistakes"][0]
    assert words in f"{mistake['where']}: {mistake['message']}"


def test_choices_of_another_form_are_refused(page):
    for wrong in ({"growth": 1.3}, {"without": "levels"}, {"without": [1]}, {"keepsPins": "yes"}):
        assert page.send("/answer", **wrong).status_code == 400, wrong
