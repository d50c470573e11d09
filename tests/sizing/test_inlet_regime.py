"""The flow regime in the inlet pipe, against the fluids library and Beer's first example."""

import math
from collections import Counter

import fluids
import numpy as np
import pytest
from documents import FIELD_LIFE
from duties import BEER_1, REFERENCE_CASES, case, cautions, codes, size

import sepcore

VISCOUS = {"liquid.viscosity": "1 cP"}
SLUGGING = VISCOUS | {"gas.flow": "100 m3/h", "liquid.flow": "100 m3/h"}


def by_fluids(gas_flow, gas_density, liquid_flow, liquid_density, viscosities, bore):
    gas, liquid = gas_flow * gas_density, liquid_flow * liquid_density
    return fluids.Taitel_Dukler_regime(
        gas + liquid, gas / (gas + liquid), liquid_density, gas_density, *viscosities, bore, 0
    )


def test_it_agrees_with_fluids_away_from_the_boundaries():
    generator, count, bore = np.random.default_rng(4), 1500, 0.2

    def between(low, high):
        return np.exp(generator.uniform(np.log(low), np.log(high), count))

    area = math.pi * bore**2 / 4
    columns = {
        "gas.flow": area * between(0.05, 40),
        "gas.density": between(1, 100),
        "liquid.flow": area * between(0.003, 12),
        "liquid.density": between(500, 1000),
        "liquid.viscosity": between(2e-4, 2e-2),
    }
    pins = {"vessel.inlet_diameter": f"{bore} m", "vessel.diameter": "3 m"}
    answers = sepcore.size_many(case(keys=pins | {"design.flow_margin": 1}), columns)
    compared = Counter()
    for row, (*duty, viscosity) in enumerate(zip(*columns.values(), strict=True)):
        regime, *_ = by_fluids(*duty, (viscosity, 1.25e-5), bore)
        # fluids draws the boundaries as splines, so the two differ close to one.
        if not answers["performance.inlet_map.nearby_regime"][row]:
            assert answers["performance.inlet_regime"][row] == regime, row
            compared[regime] += 1
    assert len(compared) == 5
    assert min(compared.values()) >= 5
    assert compared.total() > count / 2


def test_two_liquids_count_as_one_and_the_flows_have_their_margin():
    result = size(type="horizontal-weir")
    density, viscosity = (20 * 750 + 3 * 1000) / 23, (20 * 0.8e-3 + 3 * 0.7e-3) / 23
    bore, margin = result.vessel.nozzles.inlet.bore, 1.15 / 3600
    regime, x, t, f, k = by_fluids(
        1000 * margin, 25, 23 * margin, density, (viscosity, 1.25e-5), bore
    )
    found = result.performance.inlet_map
    assert result.performance.inlet_regime == regime
    assert (found.froude, found.wave) == pytest.approx((f, k))
    # fluids takes the friction factor from Colebrook's equation.
    assert (found.martinelli, found.turbulence) == pytest.approx((x, t), rel=0.04)


@pytest.mark.parametrize(("velocity", "near"), [(22.1, False), (13.8, False), (8.7, True)])
def test_beers_first_example(velocity, near):
    """He reads annular flow at the first two velocities, and stratified wavy at the third.

    He gives no viscosity for the liquid, so that of a light hydrocarbon is taken.
    """
    bore = math.sqrt(4 * 0.321 / (math.pi * velocity))
    keys = {"liquid.viscosity": "0.3 cP", "vessel.inlet_diameter": f"{bore} m"}
    result = sepcore.size(sepcore.load_case(BEER_1, keys))
    assert result.performance.inlet_regime == "annular"
    notes = [w.message for w in result.warnings if w.code == "regime_boundary"]
    assert ["within 25 % of the boundary with stratified wavy" in n for n in notes] == [True] * near
    if near:
        assert result.performance.inlet_map.froude == pytest.approx(1.21, abs=0.01)


@pytest.mark.parametrize(
    ("keys", "lacking"),
    [
        ({}, ("liquid.viscosity",)),
        ({"gas.viscosity": None}, ("gas.viscosity", "liquid.viscosity")),
        (VISCOUS | {"gas.flow": "0 m3/h"}, ("gas.flow",)),
        (VISCOUS | {"liquid.flow": "0 m3/h"}, ("liquid.flow",)),
    ],
)
def test_it_says_what_is_missing(keys, lacking):
    performance = size(keys=keys).performance
    assert (performance.inlet_regime, performance.inlet_map) == (None, None)
    assert performance.missing["inlet_regime"] == lacking


def test_slugs_with_no_room_are_a_caution():
    result = size(keys=SLUGGING)
    assert result.performance.inlet_regime == "intermittent"
    assert "design.slug_volume" in cautions(result)["slug_flow"]
    for volume in ("2 m3", "0 m3"):
        assert "slug_flow" not in codes(size(keys=SLUGGING | {"design.slug_volume": volume}))


@pytest.mark.parametrize(("default", "warned"), [("0 m3", True), ("1 m3", False)])
def test_a_methods_default_counts_only_if_it_gives_room(write, default, warned):
    text = (
        '[standard]\nid="a"\ntitle="A"\nedition="1"\n'
        f'[[method]]\nname="a"\nextends="beer"\ndesign.slug_volume="{default}"'
    )
    result = size("a", keys=SLUGGING, registry=sepcore.load_registry(write("a.toml", text)))
    assert ("slug_flow" in codes(result)) == warned


def test_no_published_example_gets_the_caution():
    cases = map(sepcore.load_case, REFERENCE_CASES)
    results = [sepcore.size(case) for case in cases if case.reference.published]
    assert sum(result.performance.inlet_regime is not None for result in results) >= 7
    assert [result.name for result in results if "slug_flow" in codes(result)] == []


def test_each_row_of_a_batch_has_its_own():
    columns = {"gas.flow": np.array([100, 0, 100]) / 3600, "liquid.flow": np.array([1, 1, 0]) / 36}
    answers = sepcore.size_many(case(keys=VISCOUS), columns)
    assert answers["performance.inlet_regime"].tolist() == ["intermittent", "", ""]
    assert np.isnan(answers["performance.inlet_map.froude"]).tolist() == [False, True, True]
    assert ["slugs" in " ".join(row) for row in answers["cautions"]] == [True, False, False]


def test_each_operating_case_has_its_own(write):
    more = '\n[[operating_case]]\nname = "flooded"\ngas.flow = "150000 Sm3/d"\n'
    result = sepcore.size(sepcore.load_case(write("c.toml", FIELD_LIFE.read_text() + more)))
    regimes = {name: c.performance.inlet_regime for name, c in result.operating_cases.items()}
    assert (regimes["base"], regimes["flooded"]) == ("annular", "intermittent")
    assert cautions(result)["slug_flow"].startswith(" In flooded: ")


def test_a_rule_may_depend_on_it(write):
    text = (
        '[standard]\nid="a"\ntitle="A"\nedition="1"\n[[rule]]\nid="wide"\nkey="vessel.diameter"\n'
        'min="2.6 m"\nwhen={"performance.inlet_regime"="intermittent"}'
    )
    registry, rules = sepcore.load_registry(write("a.toml", text)), {"method.rules": "a"}
    assert size(keys=SLUGGING).vessel.diameter < 2.6
    assert size(keys=SLUGGING | rules, registry=registry).vessel.diameter >= 2.6
    assert "wide" not in size(keys=VISCOUS | rules, registry=registry).checks
    with pytest.raises(sepcore.InputError, match=r"liquid.viscosity.*rule wide"):
        size(keys=rules, registry=registry)
