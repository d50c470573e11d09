"""Gas and liquid properties."""

import math

import pytest
from duties import COMPOSITION, THESIS, codes, size, step

import sepcore

R = 8.314462618


def test_the_thesis_gas_by_sutton():
    result = size(keys=THESIS | {"gas.molar_mass": "22.566 g/mol"})
    assert result.fluids.z == pytest.approx(0.866, abs=0.001)


@pytest.mark.parametrize("scale", [1, 100])
def test_the_thesis_gas_by_composition(scale):
    result = size(keys=THESIS | {"gas.composition": {k: v * scale for k, v in COMPOSITION.items()}})
    assert result.fluids.gas_molar_mass == pytest.approx(0.022566, rel=1e-4)
    assert (step(result, "Tc"), step(result, "Pc")) == pytest.approx((222.53, 4.907e6), rel=1e-4)
    assert step(result, "eps") == pytest.approx(120 * (0.12094**0.9 - 0.12094**1.6) / 1.8)
    assert result.fluids.z == pytest.approx(0.881, rel=0.01)  # a reference equation of state


def test_viscosity_by_lee_gonzalez_and_eakin():
    fluids = size(
        keys={
            "conditions.temperature": "200 degF",
            "gas.molar_mass": "20 g/mol",
            "gas.viscosity": None,
        }
    ).fluids
    t = 659.67
    k, x = (9.4 + 0.4) * t**1.5 / (209 + 380 + t), 3.5 + 986 / t + 0.2
    assert fluids.gas_viscosity == pytest.approx(1e-7 * k * math.exp(x * 0.025 ** (2.4 - 0.2 * x)))


@pytest.mark.parametrize("flow", ["360 kmol/h", "7200 kg/h", f"{100 * R * 273.15 / 101325} Nm3/s"])
def test_every_kind_of_gas_flow(flow):
    gas = {"gas.molar_mass": "20 g/mol", "gas.z": 0.9, "gas.flow": flow}
    fluids = size(keys=THESIS | gas).fluids
    assert fluids.gas_flow == pytest.approx(100 * 0.9 * R * 309.15 / 49e5)
    assert fluids.gas_standard_flow == pytest.approx(100 * R * 288.15 / 101325)


def test_z_follows_from_density_and_molar_mass():
    fluids = size(keys=THESIS | {"gas.density": "50 kg/m3", "gas.molar_mass": "22 g/mol"}).fluids
    assert fluids.z == pytest.approx(49e5 * 0.022 / (50 * R * 309.15))


def test_liquid_by_mass_and_by_api_gravity():
    fluids = size(
        keys={"liquid.density": None, "liquid.api_gravity": 10, "liquid.flow": "3.6 t/h"}
    ).fluids
    assert (fluids.liquid_density, fluids.liquid_flow) == pytest.approx((999.016, 1 / 999.016))


def test_a_bare_daily_gas_flow_is_actual_and_warns():
    result = size(keys={"gas.flow": "24000 m3/d"})
    assert result.fluids.gas_flow == pytest.approx(24000 / 86400)
    assert any("Sm3/d" in w.message and "Am3/d" in w.message for w in result.warnings)
    assert "gas_flow_basis" not in codes(size(keys={"gas.flow": "24000 Am3/d"}))


def test_a_correlation_warns_outside_its_range():
    result = size(keys=THESIS | {"gas.specific_gravity": 0.5, "gas.viscosity": "0.01 cP"})
    assert any("Sutton" in warning.message for warning in result.warnings)


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"gas.molar_mass": "22 g/mol", "gas.specific_gravity": 0.6}, "gas.specific_gravity"),
        ({"gas.molar_mass": "22 g/mol", "gas.z": 0.9, "gas.density": "25 kg/m3"}, "gas.density"),
        ({"gas.composition": {"C1": 0.5}}, "gas.composition"),
        ({"gas.composition": {"methan": 1}}, "gas.composition"),
        ({"gas.composition": {"C3": 1}}, "gas.z"),
        ({"gas.density": "25 kg/m3", "gas.flow": "1 MMscfd"}, "gas.z"),
        ({"gas.density": "25 kg/m3", "liquid.api_gravity": 20}, "liquid.api_gravity"),
        ({}, "gas.density"),
    ],
)
def test_what_contradicts_or_is_missing_is_refused_by_name(keys, key):
    with pytest.raises(sepcore.InputError) as error:
        size(keys=THESIS | keys)
    assert [problem.key for problem in error.value.problems] == [key]
