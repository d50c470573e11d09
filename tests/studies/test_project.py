"""A project's vessels: their keys, their connections and their operating cases."""

import pytest
from projects import (
    CUT,
    EXAMPLE,
    TYPED,
    WELL,
    WELL_TEST,
    WET_WELL,
    codes,
    project_file,
    sized,
    stream,
    vessel,
)
from pytest import approx

import sepcore
from sepcore.inputs.toml_text import case_file

WEIR = "horizontal-weir"
FIRST_STAGE = [{"pressure": "40 bara", "temperature": "60 degC"}]


@pytest.fixture
def alone(write):
    """Sizes a separator's keys as a case file."""
    return lambda keys: sepcore.size(write("alone.toml", case_file(keys)))


def assert_same_phases(result, expected, rel=1e-6):
    for phase in ("gas", "liquid"):
        for name in ("mass_flow", "density", "viscosity"):
            key = f"feed.{phase}.{name}"
            assert result[key] == approx(expected[key], rel=rel), key


def test_own_keys_win_over_the_file_and_the_file_over_the_defaults(write):
    design = {"holdup_time": "4 min", "surge_time": "2 min"}
    in_file = vessel("old", 20, **TYPED, design=design, revision="A")
    write("cases/drum.toml", case_file(in_file))
    own = {"design": {"holdup_time": "6 min"}, "liquid": {"specific_gravity": 0.7}}
    result = sized(
        {"tag": "V-1", "case": "cases/drum.toml", **own},
        revision="B",
        defaults={"design": {"holdup_time": "1 min", "surge_time": "1 min", "flow_margin": 1.3}},
    ).results["V-1"]
    design = result.design
    assert (design.holdup_time, design.surge_time, design.flow_margin) == (360, 120, 1.3)
    assert result.fluids.liquid_density == approx(700, rel=2e-3)
    assert (result.tag, result.revision, result.name) == ("V-1", "B", "drum")


def test_a_free_vessel_is_sized_and_a_pinned_one_is_rated(alone):
    pinned = {"type": "vertical", "diameter": "0.5 m", "length": "2 m"}
    free = vessel("new", 20, **TYPED)
    result = sized(free, vessel("old", 20, **TYPED, vessel=pinned))
    new, old = result.results.values()
    assert (new.vessel, new.capacity) == (alone(free).vessel, None)
    assert old.capacity.flow_factor < 1
    assert (new.feasible, old.feasible, result.feasible) == (True, False, False)
    assert result.totals.weight == approx(new.vessel.weight + old.vessel.weight)
    assert (result.totals.cost, result.totals.balance) == (None, {})


def test_a_second_stage_is_the_case_with_that_stage_upstream(alone):
    result = sized(vessel("A", 40, feed=WELL), vessel("B", 8, 50, "A.liquid"))
    expected = alone(vessel("B", 8, 50, feed=WELL | {"upstream": FIRST_STAGE}))
    assert_same_phases(result.results["B"], expected)
    assert abs(result.totals.balance["base"].imbalance) < 1e-8


@pytest.mark.thorough
def test_a_fitted_bubble_point_holds_downstream(alone):
    fitted = WELL | {"bubble_point": "230 bara", "bubble_point_temperature": "80 degC"}
    result = sized(vessel("A", 40, feed=fitted), vessel("B", 8, 50, "A.liquid"))
    with_fit, without = (
        alone(vessel("B", 8, 50, feed=feed | {"upstream": FIRST_STAGE})) for feed in (fitted, WELL)
    )
    assert_same_phases(result.results["B"], with_fit)
    assert with_fit.feed.gas.mass_flow != approx(without.feed.gas.mass_flow, rel=0.01)


@pytest.mark.thorough
def test_two_wells_keep_their_own_cuts_of_one_name(alone):
    heavy = CUT | {"molar_mass": "320 g/mol", "specific_gravity": 0.89}
    result = sized(
        vessel("A", 40, feed=WELL),
        vessel("B", 40, 60, ["A.gas", "A.liquid"], feed=WELL | {"cut": [heavy]}),
    )
    cuts = [CUT | {"amount": 14}, heavy | {"name": "other", "amount": 14}]
    both = WELL | {"flow": "2000 kmol/h", "cut": cuts}
    assert_same_phases(result.results["B"], alone(vessel("B", 40, feed=both)))


@pytest.mark.thorough
def test_shares_split_an_outlet_and_the_rest_leaves():
    result = sized(
        vessel("A", 40, feed=WELL),
        vessel("B", 8, 50, [{"outlet": "A.liquid", "share": 0.5}]),
        vessel("C", 8, 50, [{"outlet": "a.Liquid", "share": "20 %"}]),
    )
    whole = result.results["A"].feed.liquid.mass_flow
    parts = {s.destination: s.mass_flow / whole for s in result.streams if s.name == "A.liquid"}
    assert parts == approx({"B": 0.5, "C": 0.2, None: 0.3})
    got = result.results["C"].feed
    assert got.gas.mass_flow + got.liquid.mass_flow == approx(0.2 * whole)


@pytest.mark.thorough
def test_a_vessel_that_returns_half_its_liquid_to_itself_has_twice_the_liquid(alone):
    result = sized(vessel("A", 40, 60, [{"outlet": "A.liquid", "share": 0.5}], feed=WELL))
    once, found = alone(vessel("A", 40, feed=WELL)).feed, result.results["A"].feed
    assert found.liquid.mass_flow == approx(2 * once.liquid.mass_flow, rel=1e-5)
    assert found.gas.mass_flow == approx(once.gas.mass_flow, rel=1e-5)


@pytest.mark.thorough
def test_a_loop_with_no_way_out_is_refused_by_its_tags():
    with pytest.raises(sepcore.InputError, match="loop of A and B does not settle"):
        sized(vessel("A", 40, 60, "B.liquid", feed=WELL), vessel("B", 8, 50, "A.liquid"))


@pytest.mark.thorough
@pytest.mark.parametrize("feed", [WET_WELL, WELL_TEST], ids=["composition", "well test"])
class TestWater:
    def train(self, feed, **keys):
        first = vessel("A", 40, type=WEIR, feed=feed | {"salinity": "5 %"}, **keys)
        return sized(first, vessel("B", 8, 60, "A.liquid", WEIR))

    def test_the_oil_takes_its_share_by_volume(self, feed):
        result = self.train(feed, water_carried="4 %")
        first, second = (each.feed for each in result.results.values())
        carried = first.liquid.flow * 4 / 96
        assert stream(result, "A.liquid").water_flow == approx(carried)
        assert stream(result, "A.heavy_liquid").flow == approx(first.heavy_liquid.flow - carried)
        assert second.heavy_liquid.flow == approx(carried, rel=0.02)  # a little evaporates
        assert second.heavy_liquid.density == approx(first.heavy_liquid.density, rel=0.005)
        assert abs(result.totals.balance["base"].imbalance) < 1e-4
        assert "no_water" not in codes(result.results["B"])

    def test_never_more_than_the_vessel_has(self, feed):
        result = self.train(feed, water_carried="60 %")
        water = result.results["A"].feed.heavy_liquid.flow
        assert stream(result, "A.liquid").water_flow == approx(water)
        assert stream(result, "A.heavy_liquid").mass_flow == 0

    def test_a_three_phase_vessel_that_gets_none_has_one_caution(self, feed):
        found = codes(self.train(feed).results["B"])
        assert (found.count("no_water"), found.count("absent_phase")) == (1, 0)

    def test_all_of_it_leaves_a_two_phase_vessel_with_the_oil(self, feed):
        result = sized(vessel("A", 40, feed=feed), vessel("B", 8, 60, "A.liquid", WEIR))
        first, second = (each.feed.heavy_liquid for each in result.results.values())
        assert second.mass_flow == approx(first.mass_flow, rel=0.01)


@pytest.mark.thorough
def test_wash_water_needs_no_composition():
    wash = {"water_flow": "5 m3/h"}
    result = sized(vessel("A", 40, feed=WELL), vessel("B", 8, 60, "A.liquid", WEIR, feed=wash))
    assert 3600 * stream(result, "B.feed").mass_flow == approx(5 * 999, rel=1e-3)
    assert 3600 * result.results["B"].feed.heavy_liquid.mass_flow == approx(5 * 999, rel=0.03)


@pytest.mark.thorough
@pytest.mark.parametrize("gas", [{"gas_oil_ratio": "750 scf/STB"}, {"gas_flow": "15 MMscfd"}])
def test_black_oil_follows_a_share_of_one_liquid(alone, gas):
    well = {key: value for key, value in WELL_TEST.items() if key != "gas_oil_ratio"} | gas
    result = sized(
        vessel("A", 40, feed=well), vessel("B", 8, 50, [{"outlet": "A.liquid", "share": 0.25}])
    )
    quarter = WELL_TEST | {"oil_flow": "5000 STB/d", "upstream": FIRST_STAGE}
    assert_same_phases(result.results["B"], alone(vessel("B", 8, 50, feed=quarter)))


@pytest.mark.thorough
def test_operating_cases_run_downstream_by_name(alone):
    late = {"name": "Late", "feed": {"flow": "400 kmol/h"}}
    lower = {"name": "late ", "conditions": {"pressure": "5 bara"}}
    result = sized(
        vessel("A", 40, feed=WELL, operating_case=[late]),
        vessel("B", 8, 50, "A.liquid", operating_case=[lower, lower | {"name": "own"}]),
        vessel("C", 2, 50, "B.liquid"),
        vessel("apart", 20, **TYPED),
        vessel("flare", 20, **TYPED, operating_case=[lower | {"name": "relief"}]),
    )
    assert list(result.results["A"].operating_cases) == ["base", "Late"]
    assert list(result.results["C"].operating_cases) == ["base", "Late", "own"]
    assert result.results["apart"].operating_cases is None
    assert {s.source for s in result.streams if s.operating_case == "relief"} == {"flare"}
    assert list(result.totals.balance) == ["base", "Late", "own"]
    stages = [*FIRST_STAGE, {"pressure": "5 bara", "temperature": "50 degC"}]
    for name, flow in (("Late", "400 kmol/h"), ("own", "1000 kmol/h")):
        expected = alone(vessel("C", 2, 50, feed=WELL | {"flow": flow, "upstream": stages})).feed
        found = result.results["C"].operating_cases[name].feed
        assert found.gas.mass_flow == approx(expected.gas.mass_flow, rel=1e-6)
        assert abs(result.totals.balance[name].imbalance) < 1e-8


@pytest.mark.thorough
def test_a_feed_in_the_defaults_or_an_override_is_no_second_well():
    path = project_file(vessel("A", 40), vessel("B", 8, 50, "A.liquid"), defaults={"feed": WELL})
    full, half = (sepcore.size_project(path, o) for o in ({}, {"feed.flow": "500 kmol/h"}))
    assert [each.name for each in half.streams if each.source is None] == ["A.feed"]
    assert stream(half, "B.gas").mass_flow == approx(stream(full, "B.gas").mass_flow / 2)


@pytest.mark.thorough
def test_a_bad_vessel_hides_only_those_whose_feed_it_spoils():
    result = sized(
        vessel("A", 40, feed=WELL, design={"holdup_time": "5"}),
        vessel("B", 8, 50, "A.liquid"),
        vessel("C", "low", 50, "B.liquid"),
        vessel("D", 1.5, 50, "C.liquid"),
    )
    assert (list(result.results), result.feasible, result.totals.balance) == (["B"], False, {})
    assert "separator A: design.holdup_time" in result.errors["A"][0]
    assert "separator C: conditions.pressure" in result.errors["C"][0]
    assert "Correct C first" in result.errors["D"][0]


@pytest.mark.thorough
def test_a_vessel_that_gets_no_flow_says_so():
    result = sized(
        vessel("A", 40, feed=WELL), vessel("B", 30, 120, "A.gas"), vessel("C", 5, 30, "B.liquid")
    )
    assert "nothing flows from B.liquid" in result.errors["C"][0]


@pytest.mark.thorough
def test_a_vessel_that_gets_only_water_is_cautioned_about_its_gas():
    result = sized(vessel("A", 40, type=WEIR, feed=WET_WELL), vessel("B", 2, 60, "A.heavy_liquid"))
    assert "gas_in_water" in codes(result.results["B"])


@pytest.mark.thorough
def test_every_vessel_of_the_example_balances_in_every_case():
    result = sepcore.size_project(EXAMPLE)
    for case in ("base", "late life"):
        streams = [each for each in result.streams if each.operating_case == case]
        for tag, found in result.results.items():
            feed = found.operating_cases[case].feed
            inside = feed.gas.mass_flow + feed.liquid.mass_flow + feed.heavy_liquid.mass_flow
            for end in ("source", "destination"):
                flow = sum(each.mass_flow for each in streams if getattr(each, end) == tag)
                assert flow == approx(inside, rel=1e-5), (case, tag, end)


@pytest.mark.thorough
@pytest.mark.parametrize(("factor", "is_cautioned"), [(0.9, True), (1.1, False)])
def test_an_estimate_of_the_water_in_the_oil_is_compared_with_water_carried(factor, is_cautioned):
    case = EXAMPLE.parent.parent / "produced-water.toml"
    keys = {"outlets": {"test_heavy_in_light": "4 %", "test_heavy_cut_size": "400 um"}}
    first = {"tag": "A", "case": str(case), **keys}
    estimate = sized(first).results["A"].performance.heavy_in_light.worst
    result = sized(first | {"water_carried": f"{100 * factor * estimate} %"}).results["A"]
    assert ("water_carried" in codes(result)) == is_cautioned
