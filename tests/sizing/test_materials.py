"""Materials, the design temperature, flange classes, cost, and the other nozzles."""

import csv
import math
import re

import numpy as np
import pytest
from documents import FIELD_LIFE
from duties import KALINOVAC, PRODUCTION, case, cautions, codes, size
from test_calculation_sheet import follow

import sepcore

KSI, POUND, ZERO = 6.894757293e6, 0.45359237, 273.15
STEEL, STAINLESS = {"mechanical.material": "sa-516-70"}, {"mechanical.material": "316L"}
WARM, PINNED = {"conditions.temperature": "50 degC"}, {"vessel.diameter": "2 m"}
DEGREES = [38, 149, 204, 260, 316, 343, 371, 399, 427]
STRESSES = {
    "sa-516-70": [20.0, 20.0, 20.0, 20.0, 19.4, 18.8, 18.1, 14.8, 12.0],
    "sa-516-60": [17.1, 17.1, 17.1, 17.1, 16.4, 15.8, 15.3, 13.0, 10.8],
    "316l": [16.7, 16.7, 15.7, 14.8, 14.0, 13.7, 13.5, 13.2, 12.9],
}
CLASSES = [150, 300, 600, 900, 1500, 2500]
RATINGS = {
    38: [19.6, 51.1, 102.1, 153.2, 255.3, 425.5],
    50: [19.2, 50.1, 100.2, 150.4, 250.6, 417.7],
    100: [17.7, 46.6, 93.2, 139.8, 233.0, 388.3],
    150: [15.8, 45.1, 90.2, 135.2, 225.4, 375.6],
    200: [13.8, 43.8, 87.6, 131.4, 219.0, 365.0],
    250: [12.1, 41.9, 83.9, 125.8, 209.7, 349.5],
    300: [10.2, 39.8, 79.6, 119.5, 199.1, 331.8],
    325: [9.3, 38.7, 77.4, 116.1, 193.6, 322.6],
    350: [8.4, 37.6, 75.1, 112.7, 187.8, 313.0],
    375: [7.4, 36.4, 72.7, 109.1, 181.8, 303.1],
    400: [6.5, 34.7, 69.4, 104.2, 173.6, 289.3],
    425: [5.5, 28.8, 57.5, 86.3, 143.8, 239.7],
}
ACME = """
[standard]
id = "acme"
title = "Acme"
edition = "1"

[[material]]
id = "acme-steel"
temperature = ["100 degC", "200 degC"]
allowable_stress = ["200 MPa", "100 MPa"]
density = "4000 kg/m3"
lowest_temperature = "10 degC"
flange_table = "acme-flanges"

[[flange_table]]
id = "acme-flanges"
temperature = ["200 degC"]
largest_pipe = "1 m"
rating = { 16 = ["16 barg"], 40 = ["40 barg"] }
"""


def messages(result, code):
    return " ".join(warning.message for warning in result.warnings if warning.code == code)


@pytest.mark.parametrize("material", STRESSES)
def test_the_stress_at_between_under_and_past_the_rows(material):
    rows = STRESSES[material]
    columns = {"mechanical.design_temperature": np.array([*DEGREES, 385, 0, 428]) + ZERO}
    answers = sepcore.size_many(case(keys={"mechanical.material": material}), columns)
    expected = [*rows, (rows[6] + rows[7]) / 2, rows[0], np.nan]
    assert answers["mechanical.allowable_stress"] / KSI == pytest.approx(expected, nan_ok=True)
    assert answers["status"].tolist() == ["ok"] * 11 + ["error"]
    assert "428 degC: its table ends at 427 degC" in answers["message"][-1]


@pytest.mark.parametrize(
    ("keys", "ksi", "density"), [({}, 17.5, 7850), (STEEL, 20, 7850), (STAINLESS, 16.7, 8000)]
)
def test_the_wall_and_the_weight(keys, ksi, density):
    result = size(keys=WARM | PINNED | keys)
    pressure, strength, corrosion = 27.5e5, 0.85 * ksi * KSI, 0.0254 / 16
    shell = pressure * 2 / (2 * strength - 1.2 * pressure) + corrosion
    head = pressure * 2 / (2 * strength - 0.2 * pressure) + corrosion
    steel = (
        math.pi * ((1 + shell) ** 2 - 1) * result.vessel.length + 2 * 1.09 * (2 + head) ** 2 * head
    )
    assert result.vessel.weight == pytest.approx(density * steel)
    assert result.mechanical.design_temperature == pytest.approx(ZERO + 75)
    assert "mechanical.design_temperature" in result.defaults
    marks = {t.id: t.provenance for t in result.provenance.tables if t.kind == "material"}
    assert marks == ({result.mechanical.material: "secondary"} if keys else {})


def test_a_thick_vessel_weighs_its_outside_less_its_inside():
    keys = {"conditions.pressure": "200 barg", "mechanical.head": "hemispherical"}
    vessel = size(keys=PINNED | keys).vessel

    def volume(side, end):
        return math.pi * (1 + side) ** 2 * vessel.length + 4 / 3 * math.pi * (1 + end) ** 3

    steel = volume(vessel.shell_thickness, vessel.head_thickness) - volume(0, 0)
    assert vessel.weight == pytest.approx(7850 * steel, rel=1e-3)


def test_a_typed_stress_wins_even_past_the_table():
    keys = {"mechanical.allowable_stress": "60 MPa", "mechanical.design_temperature": "500 degC"}
    result = size(keys=STAINLESS | keys)
    assert (result.mechanical.allowable_stress, result.mechanical.density) == (60e6, 8000)
    assert "instead of the stress of 316l" in messages(result, "typed_stress")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (STEEL, "mechanical.design_temperature.*is missing.*conditions.temperature"),
        (STEEL | {"conditions.temperature": "410 degC"}, "mechanical.material.*435 degC"),
        (WARM | {"mechanical.design_temperature": "40 degC"}, "below conditions.temperature"),
        (
            {"mechanical.material": "duplex-2205", "conditions.temperature": "300 degC"},
            "ends at 316 degC. Set mechanical.material to 316l, sa-516-60 or sa-516-70",
        ),
        ({"mechanical.material": "316"}, "mechanical.material.*316l"),
        ({"mechanical.cost_index": 1.4}, "mechanical.cost_index.*50 to 5000"),
    ],
)
def test_what_is_refused(keys, words):
    with pytest.raises(sepcore.InputError, match=words):
        size(keys=keys)


def test_every_operating_case_has_the_wall_of_the_hottest(write):
    more = (
        '\n[[operating_case]]\nname = "steam-out"\nconditions.temperature = "235 degC"\n'
        'gas.flow = "100000 Sm3/d"\n'
        '\n[[operating_case]]\nname = "blowdown"\nconditions.temperature = "-35 degC"\n'
    )
    path = write("hot.toml", FIELD_LIFE.read_text() + more)
    result = sepcore.size(sepcore.load_case(path, STAINLESS))
    assert result.mechanical.design_temperature == pytest.approx(ZERO + 260)
    assert result.mechanical.allowable_stress == pytest.approx(14.8 * KSI)
    walls = [each.vessel.shell_thickness for each in result.operating_cases.values()]
    assert walls == pytest.approx([result.vessel.shell_thickness] * 5)
    carbon = sepcore.size(sepcore.load_case(path))
    assert carbon.vessel.flange_class == 600  # 44 barg; class 300 takes 41.5 barg at 260 degC
    assert cautions(carbon)["cold_wall"].startswith(" In blowdown: ")
    with pytest.raises(sepcore.InputError, match=r"below conditions\.temperature"):
        sepcore.load_case(path, {"mechanical.design_temperature": "200 degC"})


@pytest.mark.parametrize(
    ("keys", "degrees", "expected"),
    [
        (STEEL, -30, {"cold_wall"}),
        ({}, -30, {"cold_wall"}),
        (STEEL, -29, set()),
        (STAINLESS, -100, set()),
        ({}, 318, set()),
        ({}, 320, {"hot_wall"}),
        (STEEL, 380, set()),
    ],
)
def test_a_wall_that_is_too_cold_or_too_hot(keys, degrees, expected):
    result = size(keys=PINNED | keys | {"conditions.temperature": f"{degrees} degC"})
    assert cautions(result).keys() & {"cold_wall", "hot_wall"} == expected


def test_the_flange_class_at_and_just_over_each_rating():
    rows = [(125, 16.7, 150), (125, 16.8, 300), (0, 19.6, 150), (0, 19.7, 300), (426, 5, np.nan)]
    for degrees, ratings in RATINGS.items():
        for rating, own, above in zip(ratings, CLASSES, [*CLASSES[1:], np.nan], strict=True):
            rows += [(degrees, rating, own), (degrees, rating + 0.01, above)]
    degrees, barg, expected = np.array(rows).T
    columns = {
        "mechanical.design_temperature": degrees + ZERO,
        "mechanical.design_pressure": barg * 1e5 + 101_325,
    }
    answers = sepcore.size_many(case(keys=STEEL | {"conditions.pressure": "4 barg"}), columns)
    assert answers["vessel.flange_class"] == pytest.approx(expected, nan_ok=True)
    told = ["No flange class" in " ".join(row) for row in answers["warnings"]]
    assert told == np.isnan(expected).tolist()


@pytest.mark.parametrize(
    ("material", "degrees", "class_300"),
    [
        ("316l", -100, 41.4),
        ("316l", 100, 34.8),
        ("316l", 425, 23.9),
        ("sa-516-60", 100, 46.6),
    ],
)
def test_each_material_has_its_own_flanges(material, degrees, class_300):
    keys = {"mechanical.material": material, "mechanical.design_temperature": f"{degrees} degC"}
    pressures = (class_300 + np.array([0, 0.01])) * 1e5 + 101_325
    base = case(keys=keys | {"conditions.pressure": "4 barg"})
    answers = sepcore.size_many(base, {"mechanical.design_pressure": pressures})
    assert answers["vessel.flange_class"].tolist() == [300, 600]


@pytest.mark.parametrize("id", ["carbon-steel", "316l"])
def test_from_class_300_up_a_rating_is_in_proportion_to_the_class(id):
    """That is how the standard works them out, so this finds a mistyped figure."""
    rating = sepcore.load_registry().find("flange_table", id).registered.entry.rating
    barg = {name: (np.array(column) - 101_325) / 1e5 for name, column in rating.items()}
    for name in (300, 600, 900, 1500):
        assert barg[name] == pytest.approx(barg[2500] * name / 2500, abs=0.11)


def test_the_stress_of_duplex_agrees_with_the_metric_table():
    columns = {"mechanical.design_temperature": np.array([40, 100, 150, 200, 250, 300]) + ZERO}
    answers = sepcore.size_many(case(keys={"mechanical.material": "duplex-2205"}), columns)
    stresses = answers["mechanical.allowable_stress"] / 1e6
    assert stresses == pytest.approx([177, 177, 171, 165, 161, 160], abs=0.6)
    assert ["for long service" in " ".join(row) for row in answers["cautions"]] == [0] * 5 + [1]


@pytest.mark.parametrize(
    ("degrees", "design", "advice"),
    [
        (-40, 50, "to 316l, duplex-2205 or sa-516-60."),
        (-40, 280, "to 316l or sa-516-60."),
        (-48, 50, "to 316l or duplex-2205."),
        (-60, 50, "to 316l."),
        (-200, 50, "No material that is loaded suits"),
        (20, 400, "to 316l, sa-516-60 or sa-516-70."),
        (20, 500, "No material that is loaded suits"),
    ],
)
def test_the_advice_names_the_materials_that_suit(degrees, design, advice):
    keys = {
        "conditions.temperature": f"{degrees} degC",
        "mechanical.design_temperature": f"{design} degC",
    }
    said = cautions(size(keys=PINNED | keys))
    assert advice in said["cold_wall" if degrees < 0 else "hot_wall"]
    for id in re.findall(r"316l|duplex-2205|sa-516-.0", advice):
        followed = size(keys=PINNED | keys | {"mechanical.material": id})
        assert not codes(followed) & {"cold_wall", "hot_wall"}
        assert ("no_flange_class" in codes(followed)) == (id == "duplex-2205")


def test_the_advice_covers_the_coldest_operating_case_and_each_row_of_a_batch(write):
    more = "".join(
        f'\n[[operating_case]]\nname = "{name}"\nconditions.temperature = "{degrees} degC"\n'
        for name, degrees in (("winter", -35), ("blowdown", -60))
    )
    result = sepcore.size(sepcore.load_case(write("cold.toml", FIELD_LIFE.read_text() + more)))
    assert re.findall("Set mechanical.material to (.*)", cautions(result)["cold_wall"]) == ["316l."]
    answers = sepcore.size_many(case(), {"conditions.temperature": np.array([-48, -60, 0]) + ZERO})
    named = [re.findall("material to (.*)", "\n".join(row)) for row in answers["cautions"]]
    assert named == [["316l or duplex-2205."], ["316l."], []]


def test_a_companys_material_keeps_an_id_that_sepcore_has_too(write):
    text = ACME.replace("acme-steel", "duplex-2205").replace("acme-flanges", "316l")
    registry = sepcore.load_registry(write("acme.toml", text))
    keys = {"conditions.temperature": "-48 degC", "mechanical.material": "duplex-2205"}
    theirs = size(keys=keys, registry=registry)
    assert (theirs.mechanical.density, theirs.vessel.flange_class) == (4000, 40)
    assert "to 316l or sepcore:duplex-2205." in cautions(theirs)["cold_wall"]
    ours = size(keys=keys | {"mechanical.material": "sepcore:duplex-2205"}, registry=registry)
    assert (ours.mechanical.density, ours.vessel.flange_class) == (7800, None)


def test_no_flange_table_and_an_unknown_temperature_get_no_class(write):
    text = ACME.replace('flange_table = "acme-flanges"', "")
    registry = sepcore.load_registry(write("acme.toml", text))
    bare = size(keys=WARM | {"mechanical.material": "acme-steel"}, registry=registry)
    unknown = size()
    assert "acme-steel has no flange table" in messages(bare, "no_flange_class")
    assert unknown.mechanical.design_temperature is None
    for result in (bare, unknown):
        assert {result.vessel.flange_class, *(c.flange_class for c in result.connections)} == {None}


@pytest.mark.parametrize(("flow", "nps", "expected"), [(6000, 24, 300), (7500, 26, None)])
def test_no_class_past_nps_24(flow, nps, expected):
    result = size(keys=WARM | {"gas.flow": f"{flow} m3/h", "design.inlet_momentum": "1900 Pa"})
    nozzles = result.vessel.nozzles
    assert (nozzles.inlet.nps, nozzles.gas_outlet.flange_class) == (nps, 300)
    assert nozzles.inlet.flange_class == result.vessel.flange_class == expected
    assert ("for the inlet" in messages(result, "no_flange_class")) == (expected is None)


@pytest.mark.parametrize(("type", "dollars"), [("horizontal", 49_767), ("vertical", 77_814)])
@pytest.mark.parametrize(("material", "factor"), [({}, 1), (STEEL, 1), (STAINLESS, 2.1)])
def test_the_cost_of_ten_tonnes(type, dollars, material, factor):
    def of_length(length):
        keys = {"vessel.length": f"{length!r} m", "mechanical.cost_index": 2 * 567}
        return size(type=type, keys=WARM | PINNED | material | keys)

    short, long = (of_length(length).vessel.weight for length in (4.0, 5.0))
    result = of_length(4 + (10_000 - short) / (long - short))
    assert result.vessel.weight == pytest.approx(10_000)
    assert result.vessel.cost == pytest.approx(2 * factor * dollars, rel=1e-5)
    assert "no quotation" in messages(result, "cost_estimate")
    follow(result)


@pytest.mark.parametrize(
    ("type", "least", "most"), [("horizontal", 1000, 920_000), ("vertical", 4200, 1_000_000)]
)
def test_a_cost_outside_its_range_gets_a_note(type, least, most):
    keys = {"vessel.diameter": "1 m", "mechanical.cost_index": 800}
    answers = sepcore.size_many(case(type, keys), {"vessel.length": np.geomspace(0.1, 3e3, 400)})
    pounds = answers["vessel.weight"] / POUND
    noted = ["cost is extrapolated" in " ".join(row) for row in answers["warnings"]]
    assert noted == ((pounds < least) | (pounds > most)).tolist()
    assert (noted[0], noted[200], noted[-1]) == (True, False, True)


def test_the_cost_shows_only_with_an_index(cli, write):
    assert size().vessel.cost is None
    priced = ("compare", KALINOVAC, "--methods", "beer", "--set", "mechanical.cost_index=800")
    assert "USD" not in cli(*priced[:-2]).stdout
    assert "Cost, USD" in cli(*priced).stdout
    assert "USD" in cli(*priced, "--types", "vertical,horizontal").stdout
    table = write(
        "t.csv",
        "mechanical.material,mechanical.design_temperature [degC],mechanical.cost_index\n"
        "316L,204,800\n,90,\n",
    )
    output = cli("batch", table, "--base", PRODUCTION, "--keys", "mechanical.allowable_stress")
    first, second = csv.DictReader(output.stdout.splitlines())
    assert (float(first["vessel.cost"]) > 0, second["vessel.cost"]) == (True, "")
    stresses = [float(row["mechanical.allowable_stress [Pa]"]) for row in (first, second)]
    assert stresses == pytest.approx([15.7 * KSI, 17.5 * KSI])


def test_a_companys_material(write):
    registry = sepcore.load_registry(write("acme.toml", ACME))
    keys = {
        "mechanical.material": "acme-steel",
        "conditions.temperature": "5 degC",
        "mechanical.design_temperature": "125 degC",
        "mechanical.cost_index": 800,
    }
    result = size(keys=keys, registry=registry)
    assert result.mechanical.allowable_stress == pytest.approx(175e6)
    assert (result.mechanical.density, result.vessel.flange_class) == (4000, 40)
    assert (result.vessel.cost, codes(result) >= {"no_cost", "cold_wall"}) == (None, True)
    choices = {key.name: key.choices for key in registry.case_keys()}
    assert choices["mechanical.material"] == (
        "316l",
        "acme-steel",
        "duplex-2205",
        "sa-516-60",
        "sa-516-70",
    )


def test_a_rule_may_depend_on_the_material_and_limit_the_class(write):
    rule = (
        '[[rule]]\nid="light"\nkey="vessel.flange_class"\nmax=150\n'
        'when={"mechanical.material"="SA-516-70"}'
    )
    registry = sepcore.load_registry(write("acme.toml", ACME + rule))
    keys = WARM | {"method.rules": "light"}
    assert size(keys=keys | STEEL, registry=registry).checks["light"].utilization == 2
    assert "light" not in size(keys=keys | STAINLESS, registry=registry).checks


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"200 MPa", ', "", "material 'acme-steel'.*differ in length"),
        ('"100 degC"', '"300 degC"', "temperature.*not sorted"),
        ('density = "4000 kg/m3"', "", "density.*is missing"),
        ('table = "acme-flanges"', 'table = "acme-flange"', "flange_table.*acme-flanges"),
        ("density =", 'highest_temperature = "0 degC"\ndensity =', "lowest_temperature is above"),
        ("16 = ", "PN16 = ", "whole number"),
        ('"40 barg"', '"4 barg"', "class 40 under class 16"),
        ('"40 barg"', '"40 barg", "30 barg"', "class 40 has 2"),
    ],
)
def test_a_faulty_entry_is_refused(write, old, new, words):
    with pytest.raises(sepcore.InputError, match=f"acme.toml.*{words}"):
        sepcore.load_registry(write("acme.toml", ACME.replace(old, new)))


OWN_MATERIAL = """
[standard]
id = "own"
title = "Own"
edition = "1"

[[method]]
name = "own"
extends = "plant"
mechanical = { material = "316l", corrosion_allowance = "0 mm" }
"""


def test_the_allowance_of_a_method_is_for_its_own_material(tmp_path):
    (path := tmp_path / "own.toml").write_text(OWN_MATERIAL)
    registry, warm = sepcore.load_registry(path), {"conditions.temperature": "40 degC"}
    own = size("own", keys=warm, registry=registry)
    assert "corrosion_allowance" not in codes(own)
    assert "mechanical.corrosion_allowance" in own.datasheet.company_defaults
    other = warm | {"mechanical.material": "sa-516-70"}
    assert "0 mm" in cautions(size("own", keys=other, registry=registry))["corrosion_allowance"]
    other |= {"mechanical.corrosion_allowance": "3 mm"}
    assert "corrosion_allowance" not in codes(size("own", keys=other, registry=registry))


@pytest.mark.parametrize(("degrees", "noted"), [(-60, True), (-9, False)])
def test_a_default_design_temperature_under_that_of_the_air_is_noted(degrees, noted):
    result = size(keys={"conditions.temperature": f"{degrees} degC"})
    assert ("design_temperature" in codes(result)) == noted
