"""`flare-drum`, against recomputed figures and `fluids`."""

import math

import fluids
import pytest
from duties import ROOT, case

import sepcore

AS_BUILT = ROOT / "plugins" / "sepcore_flare" / "cases" / "flare-drum-horizontal.toml"
EXAMPLE = ROOT / "examples" / "flare-drum.toml"
FREE = {"vessel.diameter": None, "vessel.length": None}


def drum(keys):
    return sepcore.size(sepcore.load_case(AS_BUILT, keys))


@pytest.mark.parametrize(
    ("diameter", "length", "slop", "high", "needed"),
    [
        (2.44, 5.79, 0.298, 1.397, 5.53),
        (2.29, 6.25, 0.290, 1.367, 6.01),
        (1.98, 7.62, 0.267, 1.279, 7.27),
    ],
)
def test_three_drums(diameter, length, slop, high, needed):
    result = drum({"vessel.diameter": f"{diameter} m", "vessel.length": f"{length} m"})
    assert result.feasible
    assert (result.vessel.levels.low, result.vessel.levels.high) == pytest.approx(
        (slop, high), abs=1e-3
    )
    assert result.checks["gas_dropout"].value == pytest.approx(needed, abs=0.01)


def test_a_sized_drum_is_as_short_as_it_can_be():
    vessel = drum(FREE).vessel
    assert 2 <= vessel.slenderness <= 4
    assert (vessel.mist_eliminator, vessel.levels.normal) == ("none", None)
    shell = {"vessel.diameter": f"{vessel.diameter} m", "vessel.length": f"{vessel.length} m"}
    assert drum(shell).feasible
    shorter = drum(shell | {"vessel.length": f"{vessel.length - 0.1} m"})
    assert not all(check.passed for check in shorter.checks.values())


def test_a_vertical_drum_holds_the_release_on_its_slops():
    vessel = drum(FREE | {"vessel.type": "vertical"}).vessel
    area = math.pi * 3.6**2 / 4
    assert vessel.diameter == 3.6
    assert vessel.levels.low == pytest.approx(1.89 / area)
    assert vessel.levels.high == pytest.approx((1.89 + 1800 * 3.9 / 496.6) / area)


@pytest.mark.parametrize("type", ["vertical", "horizontal"])
def test_a_new_drum_has_a_least_slop_level(type):
    keys = FREE | {"vessel.type": type, "design.slop_volume": None}
    assert drum(keys).vessel.levels.low == 0.15


@pytest.mark.parametrize(
    ("keys", "id"),
    [
        ({"vessel.low_level": "0.1 m"}, "slop_volume"),
        ({"vessel.high_level": "1 m"}, "liquid_volume"),
        ({"design.slug_volume": "20 m3"}, "liquid_volume"),
        ({"design.surge_time": "30 min"}, "liquid_volume"),
    ],
)
def test_what_does_not_fit_fails(keys, id):
    assert not drum(keys).checks[id].passed


def test_each_release_has_its_own_level():
    result = sepcore.size(sepcore.load_case(EXAMPLE))
    vessel, cases = result.vessel, result.operating_cases
    assert result.feasible
    for each in cases.values():
        low, high = (
            fluids.A_partial_circle(vessel.diameter, h)
            for h in (each.vessel.levels.low, each.vessel.levels.high)
        )
        assert (high - low) * vessel.length == pytest.approx(1800 * each.fluids.liquid_flow)
        gas = fluids.A_partial_circle(vessel.diameter, each.vessel.vapor_height)
        falls = each.vessel.vapor_height / each.separation.terminal_velocity
        assert each.fluids.gas_flow / gas * falls <= vessel.length
    assert vessel.levels.high == pytest.approx(cases["overfilling"].vessel.levels.high)
    at_once = sepcore.size(sepcore.load_case(EXAMPLE, {"liquid.flow": "8 kg/s"}))
    assert vessel.weight < at_once.vessel.weight


def test_it_is_compared_only_in_flare_service_or_by_name():
    def compared(keys=None, methods=None):
        found = sepcore.compare(case("horizontal", keys), methods)
        return "flare-drum" in [result.method.name for result in found.results]

    assert not compared()
    assert compared({"design.service": "flare"})
    assert compared(methods=["beer", "flare-drum"])


def test_a_mist_eliminator_is_refused():
    with pytest.raises(sepcore.InputError, match=r'vessel\.mist_eliminator.*Set it to "none"'):
        drum({"vessel.mist_eliminator": "mesh"})
