"""A comparison names the setting of a company's method that makes its vessel differ."""

import pytest
from duties import KALINOVAC, case, size

import sepcore

STANDARD = """
standard = { id = "co", title = "Co", edition = "1" }
level = [{ id = "pump_start", label = "PSL", above = "low", time = "4 min" }]
[[method]]
name = "co"
extends = "plant"
"""
SIZER = """
from sepcore.plugin import *

def lay_out(duty, shell):
    layout = duty.layout_of("plant", shell)
    return layout.add(Check("headroom", layout.length, 3.6, "m"))

@hookimpl
def sepcore_sizers():
    return [Sizer("low", {"vertical": lay_out}, lambda d: d.diameters_of("plant"), arrays=True)]
"""
WARM = {"conditions.temperature": "40 degC"}
SETTINGS = {
    "design.trip_time": 'design.trip_time = "4 min"',
    "design.retention_time": 'design.retention_time = "15 min"',
    "design.slug_volume": 'design.slug_volume = "3 m3"',
    "design.foam_height": 'design.foam_height = "0.5 m"',
    "design.head_volume": 'design.head_volume = "counted"',
    "design.gas_margin": "design.gas_margin = 2.5",
    "design.liquid_margin": "design.liquid_margin = 1.6",
    "mechanical.material": 'mechanical.material = "316l"',
    "mechanical.corrosion_allowance": 'mechanical.corrosion_allowance = "8 mm"',
    "method.levels": 'levels = ["pump_start"]',
    "method.sizer": 'sizer = "low"',
}


@pytest.fixture
def load(write):
    return lambda text: sepcore.load_registry(
        write("co.toml", STANDARD + text), write("co.py", SIZER)
    )


def effects(registry, methods, type):
    compared = sepcore.compare(case(type, WARM, registry), methods, registry=registry)
    causes = compared.differences[methods[1]].causes
    return [(c.cause, c.before, c.after, c.weight) for c in causes if abs(c.weight) > 1e-6]


@pytest.mark.parametrize("key", SETTINGS)
def test_each_setting_is_named_with_what_it_adds_to_plant(load, key):
    type = "horizontal" if key == "design.head_volume" else "vertical"
    registry = load(SETTINGS[key] + '\ndesign.length_step = "0.1 m"')
    own, plant = (size(name, type, WARM, registry).vessel.weight for name in ("co", "plant"))
    assert abs(own - plant) > 1
    [(cause, *_, weight)] = effects(registry, ["plant", "co"], type)
    assert (cause, weight) == (key, pytest.approx(own - plant))
    [(cause, *_, weight)] = effects(registry, ["co", "plant"], type)
    assert (cause, weight) == (key, pytest.approx(plant - own))


@pytest.mark.parametrize(
    ("key", "before", "after"),
    [
        ("design.trip_time", 60, 240),
        ("design.retention_time", None, 900),
        ("method.levels", None, "PSL"),
        ("method.sizer", "plant", "low"),
    ],
)
def test_against_another_method_it_is_told_apart_from_plants_procedure(load, key, before, after):
    registry = load(SETTINGS[key])
    own, plant = (size(name, "vertical", WARM, registry).vessel.weight for name in ("co", "plant"))
    *shared, last = effects(registry, ["beer", "co"], "vertical")
    assert shared == effects(registry, ["beer", "plant"], "vertical")
    assert last == (key, before, after, pytest.approx(own - plant))


def test_a_sizer_on_plant_gets_no_caution_on_plants_keys_that_this_type_lacks(load):
    registry = load('sizer = "low"\ndesign.interface_time = "2 min"')
    assert not size("co", "vertical", WARM, registry).cautions


def test_the_words_do_not_call_plants_procedure_the_companys_own(cli, write):
    standard = write("co.toml", STANDARD + 'design.trip_time = "9 min"')
    options = ("--standards", standard, "--methods", "beer,co", "--full")
    text = " ".join(cli("compare", KALINOVAC, *options).stdout.split())
    assert "trip time 9 min, not 1 min" in text
    assert "the procedure plant, not beer" in text
    assert "own procedure" not in text
