"""A vessel that is typed back as it was printed passes its rating, in either units."""

import math
import random
import re

import pytest
from duties import PAIRS, PRODUCTION, case, codes, settings_of, size

import sepcore
from sepcore.api import installed_registry
from sepcore.serve.pins import pins_of
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.model.built_vessel import NOZZLES
from sepcore.studies.as_printed import printed_pins
from sepcore.units.display import rounded
from sepcore.units.parse import parse_quantity


def random_duty(type, seed):
    draw = random.Random(f"{type} {seed}")

    def between(low, high):
        return math.exp(draw.uniform(math.log(low), math.log(high)))

    pressure = between(2, 90)
    keys = {"conditions.pressure": f"{pressure} bara", "gas.density": f"{pressure} kg/m3"}
    keys |= {"gas.flow": f"{between(100, 8000)} m3/h", "liquid.flow": f"{between(1, 100)} m3/h"}
    if "-" in type:
        keys["heavy_liquid.flow"] = f"{between(0.5, 8)} m3/h"
    if seed % 2:
        keys["operating_case"] = [{"name": "other", "liquid": {"flow": f"{between(1, 100)} m3/h"}}]
    return keys


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("method", "type"), [*PAIRS, ("flare-drum", "horizontal")])
@pytest.mark.sampled
def test_the_printed_vessel_passes_and_is_the_sized_one(method, type, seed):
    keys = random_duty(type, seed)
    sized = size(method, type, keys)
    assert sized.feasible
    exact = settings_of(sized)
    exact["vessel.inlet_height"] = f"{sized.vessel.inlet_height} m"
    for units in ("si", "field"):
        pins = pins_of(case(type, keys), sized, installed_registry(), units)
        rated = size(method, type, keys | pins)
        assert [id for id, check in rated.checks.items() if not check.passed] == [
            id for id, check in sized.checks.items() if not check.passed
        ]
        for key, text in pins.items():
            if text.startswith("NPS"):
                text = f"{rated[NOZZLES[key.removeprefix('vessel.')]]} m"
            typed, true = (parse_quantity(value).value for value in (text, exact[key]))
            assert typed == pytest.approx(true, abs=0.004, rel=0.001), key


LABELS = {
    "Inside diameter": "diameter",
    "Length, tangent to tangent": "length",
    "Weir height": "weir_height",
    "Separation section": "separation_length",
    "Light compartment": "light_length",
    "Effective length, liquid": "effective_length",
    "Mist eliminator face area": "mist_eliminator_area",
}
TAGS = {"LLLL": "low_low", "LLL": "low", "NLL": "normal", "HLL": "high", "HHLL": "high_high"}
TAGS |= {tag[:-2] + "IL": f"interface_{name}".removesuffix("_normal") for tag, name in TAGS.items()}


@pytest.mark.parametrize("method", ["plant", "beer", "svrcek-monnery"])
@pytest.mark.parametrize(("units", "height"), [("si", "m"), ("field", "in")])
def test_typed_back_from_the_terminal(cli, method, units, height):
    text = cli("size", PRODUCTION, "--method", method, "--units", units, "--full").stdout
    pins = {
        f"vessel.{pin}": " ".join(re.search(rf"{label} +([\d.]+) +(\w+)", text).groups())
        for label, pin in LABELS.items()
    }
    for tag, number in re.findall(rf"  ({'|'.join(TAGS)}) +([\d.]+) ", text):
        pins[f"vessel.{TAGS[tag]}_level"] = f"{number} {height}"
    assert len(pins) == len(LABELS) + (10 if method == "plant" else 4)
    assert sepcore.size(sepcore.load_case(PRODUCTION, pins), method).feasible


@pytest.mark.parametrize("device", ["mesh", "cyclones"])
def test_the_pinned_inlet_does_not_rise_with_the_levels(device):
    keys = {"vessel.mist_eliminator": device, "liquid.surface_tension": "20 mN/m"}
    sized = size("plant", "vertical", keys)
    keys |= pins_of(case("vertical", keys), sized, installed_registry(), "si")
    assert ("vessel.mist_eliminator_height" in keys) == (device == "cyclones")
    assert size("plant", "vertical", keys).feasible
    keys["vessel.length"] = f"{sized.vessel.length + 1} m"
    keys["vessel.high_high_level"] = f"{sized.vessel.levels.high_high + 0.3} m"
    rated = sepcore.rate(case("vertical", keys), "plant")
    assert not rated.checks["inlet_height"].passed
    assert rated.vessel.nozzles.inlet.nps == sized.vessel.nozzles.inlet.nps
    assert "assumed_inlet_height" not in codes(rated)
    del keys["vessel.inlet_height"]
    assert "assumed_inlet_height" in codes(sepcore.rate(case("vertical", keys), "plant"))


def test_a_deck_that_would_fail_as_typed_is_left_free():
    keys = random_duty("vertical-baffle", 4) | {"vessel.mist_eliminator": "cyclones"}
    duty = case("vertical-baffle", keys | {"liquid.surface_tension": "20 mN/m"})
    pins = pins_of(duty, sepcore.size(duty, "beer"), installed_registry(), "si")
    keys |= pins | {"liquid.surface_tension": "20 mN/m"}
    rated = sepcore.rate(case("vertical-baffle", keys), "beer")
    assert rated.feasible
    assert "assumed_parts" in codes(rated)


def test_the_page_pins_the_pad_too():
    sized = sepcore.size(PRODUCTION)
    pins = pins_of(sepcore.load_case(PRODUCTION), sized, installed_registry(), "si")
    rated = sepcore.rate(sepcore.load_case(PRODUCTION, pins | {"gas.flow": "720000 Sm3/d"}))
    assert rated.checks["mist_eliminator_face"].utilization == pytest.approx(1.2, abs=1e-3)


@pytest.mark.parametrize(
    ("value", "measure", "units", "direction", "more", "text"),
    [
        (2.4384, "length", "si", "up", 0, "2.439"),
        (2.4384, "length", "si", "up", 2, "2.4384"),
        (2.4384, "length", "field", "up", 0, "8"),
        (0.1, "height", "field", "up", 0, "3.938"),
        (3.05, "height", "field", "down", 1, "120.07"),
        (30.48, "height", "field", "nearest", 0, "1200"),
    ],
)
def test_rounding_for_print(value, measure, units, direction, more, text):
    assert rounded(value, measure, units, direction, more).text == text


@pytest.mark.sampled
@pytest.mark.parametrize("flow", range(40, 110, 7))
def test_one_length_places_a_spill_over_weir_in_field_units(flow):
    keys = {"vessel.weir_kind": "spill-over", "liquid.flow": f"{flow}.5 m3/h"}
    duty, registry = case("horizontal-weir", keys), installed_registry()
    method = method_for(duty, "plant", registry)
    printed = printed_pins(duty, method, sepcore.size(duty, "plant"), "field")
    del printed["light_length"]
    pins = {f"vessel.{pin}": f"{each.text} {each.unit}" for pin, each in printed.items()}
    assert size("plant", "horizontal-weir", keys | pins).feasible
