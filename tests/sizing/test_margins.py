"""Margins for the gas and for the liquids. A margin must act as that much more flow would."""

import numpy as np
import pytest
from duties import EMPTY, PAIRS, case, codes, keys_of, size

import sepcore

OWN = {"design.gas_margin": 1.1, "design.liquid_margin": 1.2}
COMPANY = """
[standard]
id = "acme"
title = "Acme"
edition = "1"

[[method]]
name = "acme"
extends = "plant"
design = { gas_margin = 1.05, liquid_margin = 1.2 }

[[method.variant]]
when = { "design.service" = "amine" }
design = { flow_margin = 1.5 }

[[method.variant]]
when = { "fluids.pressure" = { min = "100 barg" } }
design = { gas_margin = 1.4 }
"""


@pytest.fixture(scope="module")
def acme(tmp_path_factory):
    path = tmp_path_factory.mktemp("margins") / "acme.toml"
    path.write_text(COMPANY)
    return sepcore.load_registry(path)


def margins(result):
    flows = {step.symbol: step.value for step in result.steps}
    return flows["Qg"] / result.fluids.gas_flow, flows["QL"] / result.fluids.liquid_flow


@pytest.mark.sampled
@pytest.mark.parametrize(("method", "type"), PAIRS)
def test_the_margins_give_the_vessel_of_the_larger_flows(method, type):
    fraction = {"design.velocity_fraction": 0.9}
    larger = {"gas.flow": "1100 m3/h", "liquid.flow": "24 m3/h", "design.flow_margin": 1}
    larger |= {"heavy_liquid.flow": "3.6 m3/h"} if "-" in type else {}
    ours, plain = size(method, type, OWN | fraction), size(method, type, larger | fraction)
    for key in ("vessel.diameter", "vessel.length", "vessel.nozzles.inlet.velocity"):
        assert ours[key] == pytest.approx(plain[key], rel=1e-9)


def test_a_phase_with_no_margin_of_its_own_keeps_the_flow_margin():
    result = size("beer", keys={"design.liquid_margin": 1.3})
    assert margins(result) == pytest.approx((1.15, 1.3))
    assert result.design.gas_margin is None


def test_the_velocity_fraction_of_beer_follows_the_gas():
    assert size("beer", keys=OWN).design.velocity_fraction == pytest.approx(1 / 1.1)


def test_a_flow_margin_that_both_replace_is_said_to_be_unused():
    result = size("plant", keys=OWN | {"design.flow_margin": 2})
    assert margins(result) == pytest.approx((1.1, 1.2))
    assert "design.flow_margin" in result.unused
    assert "unused_input" in codes(result)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, (1.05, 1.2)),
        ({"design.flow_margin": 1.3}, (1.3, 1.3)),
        ({"design.flow_margin": 1.3, "design.gas_margin": 1}, (1, 1.3)),
        ({"design.service": "amine"}, (1.5, 1.5)),
        ({"conditions.pressure": "120 barg"}, (1.4, 1.2)),
    ],
)
def test_the_margin_that_is_set_last_wins(acme, keys, expected):
    assert margins(size("acme", keys=keys, registry=acme)) == pytest.approx(expected)


def test_each_row_of_a_batch_has_its_own_margin(acme):
    pressures = np.array([26e5, 121e5])
    many = sepcore.size_many(
        case(registry=acme), {"conditions.pressure": pressures}, "acme", registry=acme
    )
    assert list(many["design.gas_margin"]) == [1.05, 1.4]


def test_estimates_of_the_outlets_are_before_the_margin_of_the_liquids():
    shell = {"vessel.diameter": "2 m", "vessel.length": "8 m", "vessel.interface_level": "0.5 m"}
    shell |= {"vessel.normal_level": "1 m"}
    cuts = [
        size("plant", "horizontal-3p", shell | keys).performance.light_in_heavy.cut_size
        for keys in (
            {"design.flow_margin": 1},
            {"design.gas_margin": 2, "design.liquid_margin": 1.5},
        )
    ]
    assert cuts[0] == pytest.approx(cuts[1])


def test_a_comparison_names_the_margins(acme):
    duty = case(keys={"liquid.flow": "60 m3/h"}, registry=acme)
    comparison = sepcore.compare(duty, ["plant", "acme"], registry=acme)
    assert "design.liquid_margin" in str(comparison.to_dict()["differences"])


def test_a_flow_margin_in_the_case_replaces_the_margins_of_the_config(tmp_path):
    (config := tmp_path / "sepcore.toml").write_text(
        "[design]\ngas_margin = 1.05\nliquid_margin = 1.3"
    )

    def with_config(keys):
        return margins(sepcore.size(sepcore.load_case(EMPTY, keys_of(keys=keys), config=config)))

    assert with_config({}) == pytest.approx((1.05, 1.3))
    assert with_config({"design.flow_margin": 1.5}) == pytest.approx((1.5, 1.5))
    assert with_config({"design.flow_margin": 1.5, "design.gas_margin": 1}) == pytest.approx(
        (1, 1.5)
    )


def test_it_is_a_caution_to_lower_the_margins_of_a_company(acme):
    for margin, rank in ((1.1, "caution"), (1.2, "note")):
        result = size("acme", keys={"design.flow_margin": margin}, registry=acme)
        assert [w.rank for w in result.warnings if w.code == "margin_replaced"] == [rank]
    assert "margin_replaced" not in codes(size("acme", registry=acme))
