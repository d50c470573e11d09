"""Gases other than natural gas: their properties are right, or say that they are not."""

import pytest
from CoolProp.CoolProp import PropsSI
from duties import cautions, codes, load

import sepcore


def sized(name, method=None, keys=None):
    return sepcore.size(load(name, keys), method)


def test_a_molar_mass_alone_is_a_caution_where_it_matters():
    assert "Natural gas is assumed" in cautions(sized("nitrogen-by-molar-mass"))["natural_gas"]
    low = {"conditions.pressure": "2 barg", "gas.flow": "5 t/h"}
    assert sized("nitrogen-by-molar-mass", keys=low).cautions == ()
    assert "gas_viscosity" in cautions(sized("nitrogen-by-molar-mass", "arnold-stewart", low))
    gravity = sized(
        "nitrogen-by-molar-mass", keys={"gas.molar_mass": None, "gas.specific_gravity": 0.97}
    )
    assert "natural_gas" in codes(gravity) - cautions(gravity).keys()


def test_nitrogen_by_composition():
    result = sized("nitrogen-viscosity")
    assert result.fluids.gas_viscosity == pytest.approx(1.86e-5, rel=0.05)
    assert result.separation.minimum_diameter == pytest.approx(1.887, rel=0.02)


@pytest.mark.parametrize("pressure", [2, 30, 150])
@pytest.mark.parametrize(
    ("composition", "fluid"),
    [
        ({"N2": 1}, "Nitrogen"),
        ({"O2": 1}, "Oxygen"),
        ({"argon": 1}, "Argon"),
        ({"N2": 78.1, "O2": 21, "Ar": 0.9}, "Air"),
        ({"CO2": 1}, "CO2"),
        ({"H2": 1}, "Hydrogen"),
        ({"He": 1}, "Helium"),
    ],
)
def test_another_gas_is_right_or_says_that_it_is_not(composition, fluid, pressure):
    keys = {
        "gas.composition": composition,
        "conditions.pressure": f"{pressure} bara",
        "conditions.temperature": "360 K",
    }
    result = sized("nitrogen-viscosity", keys=keys)
    density, viscosity = (PropsSI(name, "T", 360, "P", pressure * 1e5, fluid) for name in "DV")
    said = cautions(result)
    assert "gas_z" in said or result.fluids.gas_density == pytest.approx(density, rel=0.08)
    if not said.keys() & {"gas_viscosity", "gas_z"}:
        assert result.fluids.gas_viscosity == pytest.approx(viscosity, rel=0.07)
    assert not said or fluid in ("CO2", "Hydrogen", "Helium")


def test_oxygen_is_a_component_and_none_is_offered_for_another():
    found = sized("oxygen-component").fluids
    assert found.gas_molar_mass == pytest.approx(2.10e-3, abs=5e-6)
    assert found.gas_density == pytest.approx(2.97, rel=0.01)
    for name in ("SO2", "methanol"):
        with pytest.raises(sepcore.InputError, match="unknown component") as error:
            load("oxygen-component", {"gas.composition": {name: 1}})
        assert "Did you mean" not in str(error.value)
