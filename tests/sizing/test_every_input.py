"""Every input either changes the calculation or is reported as unused."""

import pytest
from duties import PAIRS, size

from sepcore.inputs.case_keys import BUILT_IN_KEYS as KEYS

GRAVITY = {"gas.density": None, "conditions.temperature": "50 degC"}
BY_GRAVITY = GRAVITY | {"gas.specific_gravity": 0.7}
WATER = {"heavy_liquid.flow": "3 m3/h", "heavy_liquid.density": "1000 kg/m3"}
# Two values for each key, and what else the case needs for them.
VALUES = {
    "conditions.pressure": ("20 barg", "30 barg"),
    "conditions.temperature": ("20 degC", "50 degC"),
    "gas.flow": ("900 m3/h", "1100 m3/h"),
    "gas.density": ("20 kg/m3", "30 kg/m3"),
    "gas.molar_mass": ("20 g/mol", "25 g/mol", GRAVITY),
    "gas.specific_gravity": (0.6, 0.8, GRAVITY),
    "gas.composition": ({"C1": 1}, {"C1": 0.9, "CO2": 0.1}, GRAVITY),
    "gas.z": (0.9, 0.95, BY_GRAVITY),
    "gas.viscosity": ("0.01 cP", "0.02 cP"),
    "liquid.flow": ("10 m3/h", "30 m3/h"),
    "liquid.density": ("700 kg/m3", "800 kg/m3"),
    "liquid.specific_gravity": (0.7, 0.8, {"liquid.density": None}),
    "liquid.api_gravity": (40, 50, {"liquid.density": None}),
    "liquid.viscosity": ("1 cP", "2 cP"),
    "liquid.surface_tension": ("10 mN/m", "30 mN/m"),
    "liquid.molar_mass": ("90 g/mol", "120 g/mol", {"liquid.flow": "150 kmol/h"}),
    "heavy_liquid.molar_mass": (
        "18 g/mol",
        "20 g/mol",
        WATER | {"heavy_liquid.flow": "150 kmol/h"},
    ),
    "heavy_liquid.flow": ("1 m3/h", "2 m3/h", WATER),
    "heavy_liquid.density": ("990 kg/m3", "1100 kg/m3", WATER),
    "heavy_liquid.specific_gravity": (1, 1.1, WATER | {"heavy_liquid.density": None}),
    "heavy_liquid.api_gravity": (5, 10, WATER | {"heavy_liquid.density": None}),
    "heavy_liquid.viscosity": ("1 cP", "2 cP", WATER),
    "heavy_liquid.surface_tension": ("50 mN/m", "70 mN/m", WATER),
    "vessel.mist_eliminator": ("mesh", "none"),
    "vessel.mist_eliminator_grade": ("standard", "co-knit"),
    "vessel.inlet_device": ("none", "vane"),
    "vessel.diameter": ("2 m", "3 m"),
    "vessel.pipe_schedule": ("40", "80"),
    "vessel.downcomer_area": ("0.1 m2", "0.2 m2"),
    "vessel.mist_eliminator_area": ("1 m2", "1.5 m2"),
    **{f"vessel.{name}": ("4 m", "6 m") for name in ("length", "separation_length")},
    "vessel.effective_length": ("4 m", "5 m", {"vessel.length": "9 m"}),
    **{
        f"vessel.{name}": ("0.9 m", "1.1 m")
        for name in [
            "vapor_height",
            "normal_level",
            "high_level",
            "weir_height",
            "heavy_weir_height",
            "light_length",
            "boot_diameter",
            "boot_high_level",
        ]
    },
    **{
        f"vessel.{name}": ("0.3 m", "0.4 m")
        for name in [
            "low_level",
            "interface_level",
            "boot_normal_level",
            "inlet_diameter",
            "gas_outlet_diameter",
            "liquid_outlet_diameter",
            "heavy_liquid_outlet_diameter",
        ]
    },
    "vessel.cyclone_count": (40, 60),
    "vessel.perforated_baffles": (1, 2),
    "vessel.shell": ("plate", "pipe", {"vessel.diameter": "23 in"}),
    "design.slug_volume": ("1 m3", "2 m3"),
    "design.diameter_step": ("70 mm", "130 mm"),
    "design.length_step": ("70 mm", "130 mm"),
    "design.flow_margin": (1.1, 1.2),
    "design.gas_margin": (1.1, 1.2),
    "design.liquid_margin": (1.1, 1.2),
    "design.k_factor": ("0.05 m/s", "0.06 m/s"),
    "design.velocity_fraction": (0.6, 0.7),
    **{f"design.{name}_time": ("4 min", "6 min") for name in ("holdup", "heavy_holdup", "surge")},
    **{f"design.{name}_droplet": ("80 um", "120 um") for name in ("gas", "heavy", "light", "feed")},
    "design.inlet_efficiency": (0.5, 0.6),
    "design.min_slenderness": (1, 19, {"design.max_slenderness": 20}),
    "design.max_slenderness": (7, 8),
    "design.service": ("glycol", "evaporator"),
    "design.liquid_destination": ("tank", "column"),
    "design.settling_liquid": ("light", "mixture", WATER),
    "design.max_nozzle_velocity": ("3 m/s", "5 m/s"),
    "design.inlet_momentum": ("1000 Pa", "3000 Pa"),
    "design.gas_outlet_momentum": ("1000 Pa", "3000 Pa"),
    "design.liquid_outlet_velocity": ("0.5 m/s", "2 m/s"),
    "mechanical.design_pressure": ("40 barg", "50 barg"),
    "mechanical.allowable_stress": ("100 MPa", "150 MPa"),
    "mechanical.joint_efficiency": (0.7, 1),
    "mechanical.corrosion_allowance": ("0 mm", "3 mm"),
    "mechanical.head": ("dished", "hemispherical"),
    "mechanical.material": ("sa-516-70", "316l", {"conditions.temperature": "50 degC"}),
    "mechanical.design_temperature": ("250 degC", "350 degC"),
    "mechanical.min_design_temperature": ("-40 degC", "0 degC"),
    "mechanical.external_pressure": ("0 bar", "full vacuum"),
    "mechanical.cost_index": (600, 800),
    "method.k_factor": ("gpsa-table", "watkins"),
    "method.drag": ("stokes", "perry"),
    "method.level_table": ("beer", "svrcek-monnery"),
    "method.inlet_rules": ("by-device", "svrcek-monnery"),
}


# The published methods refuse these: see tests/plugins/test_plant.py.
FOR_PLANT = {
    "vessel.settling_length": ("4 m", "5 m", {"vessel.length": "9 m"}),
    "vessel.weir_kind": ("flooded", "spill-over"),
    "vessel.boot_length": ("1.5 m", "2 m"),
    "vessel.high_high_level": ("1.2 m", "1.4 m"),
    **{
        f"vessel.{name}_level": ("0.3 m", "0.4 m")
        for name in [
            "low_low",
            "interface_low_low",
            "interface_low",
            "interface_high",
            "interface_high_high",
        ]
    },
    **{f"design.{name}_time": ("4 min", "6 min") for name in ("trip", "interface", "retention")},
    **{
        f"design.{name}": ("0.2 m", "0.3 m") for name in ("level_gap", "foam_height", "sand_height")
    },
    **{f"design.max_{name}": ("0.01 m/s", "0.02 m/s") for name in ("gas_load", "axial_velocity")},
}


def test_every_key_is_tried():
    choose_the_calculation = {
        "vessel.type",
        "method.name",
        "method.sizer",
        "method.rules",
        "method.pipe_table",
    }
    only_stated = {"mechanical.sour_service"}  # on the datasheet
    of_the_feed = {key for key in KEYS if key.startswith("feed.")}  # a model refuses an unread one
    heights = {"vessel.inlet_height", "vessel.mist_eliminator_height"}  # test_typed_heights.py
    outlets = {key for key in KEYS if key.startswith("outlets.")}  # test_outlets.py
    outlets |= {"vessel.plate_pack_length", "vessel.plate_pack_layers", "method.estimates"}
    assert set(KEYS) - heights - outlets <= {
        *VALUES,
        *FOR_PLANT,
        *of_the_feed,
        *choose_the_calculation,
        *only_stated,
    }


def calculation(result):
    """Everything that was computed, less the lines that only echo an input."""
    steps = [(step.symbol, step.value) for step in result.steps if step.formula]
    return (
        steps,
        result.vessel.levels,
        result.vessel.interface_levels,
        result.checks,
        result.performance,
        result.warnings,
    )


@pytest.mark.parametrize(("method", "type"), PAIRS)
@pytest.mark.thorough
def test_it_changes_the_calculation_or_is_reported(method, type):
    silent, tried = [], VALUES | (FOR_PLANT if method == "plant" else {})
    for key in tried:
        *values, more = tried[key] if len(tried[key]) == 3 else (*tried[key], {})
        keys = {"vessel.diameter": "2.2 m"} | more
        if (key, type) == ("vessel.interface_level", "horizontal-boot"):
            continue  # refused: the interface is in the boot
        first, second = (size(method, type, keys | {key: value}) for value in values)
        reported = key in first.unused or any(key in each.message for each in first.cautions)
        if calculation(first) == calculation(second) and not reported:
            silent.append(key)
    assert silent == []
