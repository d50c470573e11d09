"""A company's method: its material, and its variants where a case does not say which applies."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from duties import case, cautions, codes, size

import sepcore

START = """
[standard]
id = "co"
title = "Co"
edition = "1"

[[key]]
name = "gas.h2s"
description = "In ppm."

[[method]]
name = "co"
extends = "plant"
"""
STEEL = """
mechanical = { material = "sa-516-70", corrosion_allowance = "6 mm", joint_efficiency = 1 }
[[method.variant]]
when = { "mechanical.sour_service" = true }
mechanical.material = "316l"
[[method.variant]]
when = { "mechanical.material" = "316l" }
mechanical.corrosion_allowance = "0 mm"
"""
TIMES = """
[[method.variant]]
when = { "design.service" = "compressor-suction" }
design = { holdup_time = "5 min", surge_time = "2 min" }
[[method.variant]]
when = { "design.service" = "amine", "vessel.type" = "horizontal" }
design = { holdup_time = "10 min", heavy_holdup_time = "10 min" }
"""
WARM = {"conditions.temperature": "40 degC"}
CODE = "variant_not_chosen"


@pytest.fixture
def sized(write):
    def run(text, keys=None, type="vertical"):
        registry = sepcore.load_registry(write("co.toml", START + text))
        return size("co", type, WARM | (keys or {}), registry)

    return run


@pytest.mark.parametrize(
    ("keys", "material", "allowance"),
    [
        ({"mechanical.sour_service": False}, "sa-516-70", 0.006),
        ({"mechanical.sour_service": True}, "316l", 0),
        ({"mechanical.material": "316l"}, "316l", 0),
        ({"mechanical.sour_service": True, "mechanical.material": "sa-516-70"}, "sa-516-70", 0.006),
        (
            {"mechanical.sour_service": True, "mechanical.corrosion_allowance": "1 mm"},
            "316l",
            0.001,
        ),
    ],
)
def test_the_methods_wall_is_that_of_a_case_that_types_it(sized, keys, material, allowance):
    result = sized(STEEL, keys)
    typed = {
        "mechanical.material": material,
        "mechanical.corrosion_allowance": f"{allowance} m",
        "mechanical.joint_efficiency": 1,
    }
    plain = size("plant", keys=WARM | keys | typed)
    assert (result.mechanical, result.vessel) == (plain.mechanical, plain.vessel)
    assert result.warnings == plain.warnings
    assert ("mechanical.material" in result.defaults) == ("mechanical.material" not in keys)


def test_the_methods_material_is_judged_when_hot_and_cold(sized):
    stainless = 'mechanical.material = "316l"'
    assert "hot_wall" not in codes(sized(stainless, {"conditions.temperature": "350 degC"}))
    assert "cold_wall" not in codes(sized(stainless, {"conditions.temperature": "-60 degC"}))
    cold = sized('mechanical.material = "sa-516-70"', {"conditions.temperature": "-60 degC"})
    assert "sa-516-70 can be brittle" in cautions(cold)["cold_wall"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('mechanical.material = "316"', "method 'co', mechanical: unknown choice '316'.*316l"),
        ('mechanical.head = "dished"', "unknown default for a method 'head'"),
        ("mechanical.corrosion_allowance = 3", "corrosion_allowance: .*unit"),
        (
            '[[method.variant]]\nwhen."fluids.z".above = 0.9\nmechanical.material = "316l"',
            "mechanical can vary only with",
        ),
        (
            '[[method.variant]]\nwhen."mechanical.material" = "316l"\nmechanical.material = "316l"',
            "cannot test it",
        ),
    ],
)
def test_a_mistake_in_the_methods_wall(sized, text, message):
    with pytest.raises(sepcore.InputError, match=rf"co\.toml: .*{message}"):
        sized(text)


def test_a_new_case_leaves_the_methods_values_to_the_method(cli, cli_json, write):
    write("co.toml", START + 'mechanical = { material = "316l" }\n' + TIMES)
    write("sepcore.toml", 'standards = "co.toml"\nmethod.name = "co"')
    cli("new", "case", "v.toml")
    text = Path("v.toml").read_text()
    assert tomllib.loads(text)["mechanical"] == {"corrosion_allowance": "3 mm"}
    assert '# service = "compressor-suction"' in text
    assert cli_json("size", "v.toml")["mechanical"]["material"] == "316l"


def test_a_case_with_no_service_is_told_what_it_lacks(sized):
    assert cautions(sized(TIMES))[CODE] == (
        " The case gives no design.service, so the method co uses its usual design.holdup_time."
        ' It has other values for compressor-suction. Give design.service ("general" if none'
        " fits), or the values themselves."
    )
    assert "for compressor-suction or amine." in cautions(sized(TIMES, type="horizontal"))[CODE]


def variant(when, sets):
    return f"[[method.variant]]\nwhen = {{ {when} }}\n{sets}\n"


SOUR = variant('"fluids.gas_h2s".above = 50', 'design.holdup_time = "9 min"')
GLYCOL = '"design.service" = "glycol"'


@pytest.mark.parametrize(
    ("text", "keys", "missing"),
    [
        (SOUR, {}, "gas.h2s"),
        (
            SOUR.replace('gas_h2s".above = 50', "temperature\".below = '9 degC'"),
            {"conditions.temperature": None},
            "conditions.temperature",
        ),
        (STEEL, {}, "mechanical.sour_service"),
        (variant(GLYCOL, 'k_factor = "gpsa-mesh"'), {}, "design.service"),
        (variant(GLYCOL, 'design.slug_volume = "2 m3"'), {}, "design.service"),
        (variant(GLYCOL, 'design.retention_time = "20 min"'), {}, "design.service"),
        (variant(GLYCOL, 'design.k_factor = "0.05 m/s"'), {}, "design.service"),
        (variant(GLYCOL, "design.gas_margin = 1.3"), {}, "design.service"),
    ],
)
def test_so_is_one_that_lacks_any_key_that_picks_a_variant(sized, text, keys, missing):
    assert f"The case gives no {missing}," in cautions(sized(text, keys))[CODE]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (TIMES, {"design.service": "glycol"}),
        (TIMES, {"design.holdup_time": "4 min"}),
        ('design.service = "wet-steam"\n' + TIMES, {}),
        (TIMES + variant('"vessel.type" = "vertical"', 'design.holdup_time = "1 min"'), {}),
        (SOUR, {"gas.h2s": 0}),
        (variant(GLYCOL, 'design.heavy_holdup_time = "9 min"'), {}),
        (variant(GLYCOL, 'design.interface_time = "9 min"'), {}),
        (variant(GLYCOL, 'k_factor = "york"'), {}),
        (variant(GLYCOL, 'k_factor = "gpsa-mesh"'), {"method.k_factor": "york"}),
        (variant('"vessel.weir_kind" = "flooded"', 'design.holdup_time = "9 min"'), {}),
        (
            variant('"fluids.heavy_liquid_flow".above = "1 m3/h"', 'design.holdup_time = "9 min"'),
            {},
        ),
    ],
)
def test_no_caution_where_the_variant_would_change_nothing(sized, text, keys):
    assert CODE not in codes(sized(text, keys))


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (SOUR, {"gas.h2s": 3}),
        (TIMES, {"design.service": "general"}),
        (variant(GLYCOL, 'drag = "stokes"'), {"design.service": "general"}),
    ],
)
def test_a_key_that_picks_no_variant_is_not_called_unused(sized, text, keys):
    result, plain = sized(text, keys), size("plant", keys=WARM)
    assert (result.unused, result.warnings, result.vessel) == ((), plain.warnings, plain.vessel)


def test_a_built_in_method_keeps_its_longest_times_and_needs_no_caution():
    result = size("svrcek-monnery")
    assert CODE not in codes(result)
    assert (result.design.holdup_time, result.design.surge_time) == (600, 300)


def test_a_batch_has_the_caution_only_in_the_rows_that_the_variant_could_change(write):
    text = variant(f'{GLYCOL}, "fluids.pressure".above = "30 barg"', 'design.holdup_time = "9 min"')
    registry = sepcore.load_registry(write("co.toml", START + text))
    columns = {"conditions.pressure": np.array([20e5, 40e5])}
    many = sepcore.size_many(case(registry=registry), columns, "co", registry=registry)
    assert ["no design.service" in str(row) for row in many["cautions"]] == [False, True]
