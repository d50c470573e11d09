"""The decanter: two liquids, and no gas anywhere."""

import csv
import json
import math
import re
import zipfile

import numpy as np
import pytest
from click.testing import CliRunner
from documents import sets
from duties import EMPTY, ROOT, cautions, settings_of
from plain import decanter as plain

import sepcore
from sepcore.cli import main

EXAMPLE = ROOT / "examples" / "decanter.toml"
DEFAULTS = {"design.coalescence_time": None, "design.level_step": None}
VISCOUS = {
    "liquid.flow": "1.26 kg/s",
    "liquid.density": "897 kg/m3",
    "liquid.viscosity": "10 cP",
    "design.light_droplet": "150 um",
    "heavy_liquid.flow": "5.04 kg/s",
    "heavy_liquid.density": "1000 kg/m3",
    "heavy_liquid.viscosity": "0.7 cP",
}
BUILT = {
    "vessel.diameter": "1.4 m",
    "vessel.length": "6 m",
    "vessel.interface_low_low_level": "0.2 m",
    "vessel.interface_low_level": "0.45 m",
    "vessel.interface_level": "50 %",
    "vessel.interface_high_level": "0.9 m",
    "vessel.interface_high_high_level": "1.1 m",
    **{f"vessel.{name}_diameter": "NPS 10" for name in ("inlet", "liquid_outlet")},
    "vessel.heavy_liquid_outlet_diameter": "NPS 10",
}
HALF = math.pi / 8 * 1.4**2


def case(keys=None, registry=None):
    return sepcore.load_case(EXAMPLE, keys, registry=registry)


def size(keys=None):
    return sepcore.size(case(keys))


def run(command, *options, keys=None):
    return CliRunner().invoke(main, [command, str(EXAMPLE), *sets(keys or {}), *map(str, options)])


@pytest.mark.parametrize(
    ("keys", "diameter", "length"),
    [
        ({}, 1.15, 5.3),
        ({}, 1.2, 5.1),
        ({}, 1.3, 4.7),
        (VISCOUS, 0.95, 4.5),
        (VISCOUS, 1.0, 4.3),
        (VISCOUS, 1.1, 4.0),
    ],
)
def test_the_shortest_shells_of_a_separate_calculation(keys, diameter, length):
    result = size(DEFAULTS | keys | {"vessel.diameter": f"{diameter} m"})
    assert result.feasible
    assert result.vessel.length == pytest.approx(length)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(45))
def test_no_other_interface_gives_a_shorter_shell(seed):
    generator = np.random.default_rng(seed)
    flows = np.exp(generator.uniform(np.log(2e-4), np.log(0.06), 2))
    light = flows[0], generator.uniform(650, 930), generator.uniform(0.5e-3, 15e-3)
    heavy = flows[1], generator.uniform(990, 1150), generator.uniform(0.4e-3, 2e-3)
    time = [None, 20, 90][seed % 3]
    keys = DEFAULTS | {"design.coalescence_time": time and f"{time} s"}
    for table, liquid in (("liquid", light), ("heavy_liquid", heavy)):
        names = ("flow", "density", "viscosity")
        for name, value, unit in zip(names, liquid, ("m3/s", "kg/m3", "Pa.s"), strict=True):
            keys[f"{table}.{name}"] = f"{value} {unit}"
    result = size(keys)
    assert result.feasible
    expected = plain.shortest(result.vessel.diameter, light, heavy, coalescence=time)
    assert result.vessel.length == pytest.approx(expected)
    narrower = plain.shortest(result.vessel.diameter - 0.05, light, heavy, coalescence=time)
    assert narrower is None or narrower >= expected - 0.11
    assert sepcore.rate(case(keys | settings_of(result))).feasible


def test_a_rating_by_hand():
    result = sepcore.rate(case(BUILT))
    light, heavy = 66 / 3600, 44 / 3600
    expected = {
        "light_retention": HALF * 6 / light,
        "heavy_holdup": HALF * 6 / heavy,
        "light_velocity": light / HALF,
        "heavy_settling": light / HALF * 0.7 / plain.FASTEST,
        "dispersion_band": 2 * 20 * light / (1.4 * 6),  # either may be dispersed: the larger flow
        "inlet_velocity": (light + heavy) / (math.pi / 4 * 0.2545**2),
    }
    assert {id: result.checks[id].value for id in expected} == pytest.approx(expected, rel=1e-3)
    assert result.checks["heavy_settling"].limit == pytest.approx(6 - 0.7)
    assert result.checks["dispersion_band"].limit == pytest.approx(0.14)
    assert result.checks["inlet_velocity"].limit == 1
    assert not result.cautions
    assert result.capacity.bottleneck == "heavy_settling"
    assert result.capacity.flow_factor == pytest.approx(5.3 / expected["heavy_settling"], rel=1e-4)


@pytest.mark.parametrize(("light", "dispersed"), [(6, 6), (45, 45), (35, 40), (400, 40)])
def test_the_band_is_of_the_dispersed_flow_or_of_the_larger(light, dispersed):
    band = size(BUILT | {"liquid.flow": f"{light} m3/h"}).checks["dispersion_band"]
    assert band.value == pytest.approx(2 * 20 * 1.1 * dispersed / 3600 / (1.4 * 6))


def test_a_high_trip_too_near_the_top_fails():
    result = size(BUILT | {"vessel.interface_high_high_level": "1.25 m"})
    assert not result.feasible
    assert result.checks["interface_volume"].utilization == pytest.approx(1.25 / 1.2)


def test_json_keeps_the_keys_of_the_gas_as_null():
    data = json.loads(run("rate", "--format", "json", keys=BUILT).stdout)

    def of_gas(part, prefix):
        for name, value in part.items():
            if re.search("gas|vapor|mist|carry_over|k_factor", name):
                yield prefix + name, value
            elif isinstance(value, dict):
                yield from of_gas(value, f"{prefix}{name}.")

    parts = ("fluids", "design", "separation", "vessel", "performance", "capacity", "checks")
    found = dict(of_gas({part: data[part] for part in parts}, ""))
    assert {"fluids.gas_flow", "vessel.nozzles.gas_outlet", "separation.k_factor"} <= found.keys()
    assert set(found.values()) == {None}
    assert [each["place"] for each in data["connections"] if "level" in each["service"]] == [
        "interface"
    ] * 2


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *(("size", ending) for ending in ("txt", "svg", "xlsx", "html")),
        *(
            pytest.param(c, "html", marks=pytest.mark.thorough)
            for c in ("rate", "compare", "revamp")
        ),
    ],
)
def test_no_document_speaks_of_gas(tmp_path, command, ending):
    output, keys = tmp_path / f"out.{ending}", {} if command in ("size", "compare") else BUILT
    options = ["--full"] if ending == "txt" else ["-o", output]
    done = run(command, "--units", "field", *options, keys=keys)
    assert done.exit_code == 0, done.output
    if ending == "xlsx":
        text = zipfile.ZipFile(output).read("xl/sharedStrings.xml").decode()
    else:
        text = done.stdout if ending == "txt" else output.read_text()
    text = re.sub(r"<style.*?</style>|<[^>]+>", " ", text, flags=re.S)
    assert "decanter" in text
    text = text.replace("gas-properties", "").replace("Properties of gases", "")  # it has water's
    assert not re.findall(r"(?i).{0,30}\b(?:gas|vapor|mist|carry-over)\b.{0,30}", text)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("gas.flow", "5 Am3/h"),
        ("vessel.mist_eliminator", "mesh"),
        ("vessel.vapor_height", "0.3 m"),
        ("vessel.gas_outlet_diameter", "NPS 2"),
        ("vessel.normal_level", "0.5 m"),
        ("outlets.max_carry_over", "13 L/MMSm3"),
        ("design.gas_bubble", "200 um"),
        ("design.slug_volume", "1 m3"),
    ],
)
def test_what_needs_a_gas_is_refused(key, value):
    with pytest.raises(sepcore.InputError, match=rf"{key}: .*decanter"):
        size({key: value})


def test_two_liquids_in_a_type_for_gas_are_told_of_the_decanter():
    with pytest.raises(sepcore.InputError, match=r'vessel\.type to "decanter"') as error:
        size({"vessel.type": "horizontal-3p"})
    assert len(error.value.problems) == 1


def test_a_comparison_of_types_finds_it_for_two_liquids_alone():
    found = json.loads(
        run("compare", "--types", "all", "--format", "json", keys={"vessel.type": ""}).stdout
    )
    assert [result["vessel"]["type"] for result in found["results"]] == ["decanter"]


def test_a_method_without_it_names_plant():
    with pytest.raises(sepcore.InputError, match="Use the method plant"):
        sepcore.size(case(DEFAULTS), "beer")


def test_a_time_that_does_not_apply_is_a_caution():
    assert "retention_time" in cautions(size({"design.holdup_time": "5 min"}))["no_liquid_level"]
    with_gas = {"vessel.type": "horizontal-3p", "gas.flow": "9 Am3/h", "gas.density": "5 kg/m3"}
    assert "coalescence_time" in cautions(size(with_gas))["not_judged"]


def test_a_plate_pack_shrinks_it():
    fine = DEFAULTS | {"design.heavy_droplet": "150 um"}
    packed = size(fine | {"vessel.coalescer": "plate-pack"})
    assert packed.feasible
    assert packed.vessel.weight < 0.5 * size(fine).vessel.weight
    assert sepcore.rate(case(fine | settings_of(packed))).feasible


def test_a_limit_on_an_outlet_is_met_after_tuning():
    tuned = sepcore.tune(case(BUILT), light_in_heavy="400 mg/L")
    found = sepcore.size(tuned).performance.light_in_heavy
    assert found.worst_concentration == pytest.approx(0.4, rel=1e-3)
    keys = {
        "outlets.test_light_in_heavy": "400 mg/L",
        "outlets.test_light_cut_size": f"{found.cut_size} m",
        "outlets.test_water_cut": "40 %",
        "outlets.max_light_in_heavy": "200 mg/L",
    }
    limited = size(keys)
    assert limited.feasible
    assert 0.9 < limited.checks["light_in_heavy"].utilization <= 1


def test_one_vessel_serves_every_operating_case(tmp_path):
    path = tmp_path / "cases.toml"
    other = (
        '[[operating_case]]\nname = "wet"\nliquid.flow = "9 m3/h"\nheavy_liquid.flow = "90 m3/h"'
    )
    path.write_text(f"{EXAMPLE.read_text()}\n{other}\n")
    result = sepcore.size(path)
    assert result.feasible
    for light, heavy in ((60, 40), (9, 90)):
        flows = {"liquid.flow": f"{light} m3/h", "heavy_liquid.flow": f"{heavy} m3/h"}
        assert sepcore.rate(case(flows | settings_of(result))).feasible
    assert sepcore.rate(sepcore.load_case(path, settings_of(result))).capacity.flow_factor >= 0.9999


def test_a_batch_gives_the_vessels_of_single_cases():
    flows = np.array([0.001, 0.01, 0.05])
    many = sepcore.size_many(case(), {"heavy_liquid.flow": flows})
    each = [size({"heavy_liquid.flow": f"{flow} m3/s"}).vessel for flow in flows]
    assert list(many["vessel.length"]) == pytest.approx([vessel.length for vessel in each])
    assert list(many["vessel.diameter"]) == pytest.approx([vessel.diameter for vessel in each])


FEED = {
    "conditions.temperature": "40 degC",
    "feed.model": "peng-robinson",
    "feed.composition": {"C3": 5, "nC4": 45, "H2O": 50},
    "feed.flow": "40000 kg/h",
    "vessel.type": "decanter",
    "method.name": "plant",
}


def test_a_feed_must_stay_liquid():
    result = sepcore.size(sepcore.load_case(EMPTY, FEED | {"conditions.pressure": "12 barg"}))
    assert (result.feasible, result.cautions, result.feed.gas) == (True, (), None)
    mass = result.feed.liquid.mass_flow + result.feed.heavy_liquid.mass_flow
    assert mass == pytest.approx(40000 / 3600)
    with pytest.raises(
        sepcore.InputError, match=r"conditions\.pressure: is too low to keep the feed"
    ):
        sepcore.size(sepcore.load_case(EMPTY, FEED | {"conditions.pressure": "4.4 bara"}))


def test_in_a_project_it_has_no_gas_outlet(tmp_path):
    text = """
project = "Wash"
defaults.method.name = "plant"
[[separator]]
tag = "D-1"
vessel.type = "decanter"
conditions = { pressure = "12 barg", temperature = "40 degC" }
feed = { model = "peng-robinson", composition = { C3 = 5, nC4 = 45, H2O = 50 }, flow = "9 kg/s" }
[[separator]]
tag = "V-2"
from = ["D-1.liquid"]
vessel.type = "vertical"
conditions = { pressure = "4.4 bara", temperature = "40 degC" }
"""
    (path := tmp_path / "project.toml").write_text(text)
    streams = {stream.name: stream.mass_flow for stream in sepcore.size_project(path).streams}
    assert "D-1.gas" not in streams
    assert streams["D-1.liquid"] + streams["D-1.heavy_liquid"] == pytest.approx(9)
    assert streams["V-2.gas"] + streams["V-2.liquid"] == pytest.approx(streams["D-1.liquid"])
    for ending in ("html", "xlsx"):
        done = CliRunner().invoke(main, ["project", str(path), "-o", str(tmp_path / f"p.{ending}")])
        assert done.exit_code == 0, done.output
    path.write_text(text.replace("D-1.liquid", "D-1.gas"))
    with pytest.raises(sepcore.InputError, match="D-1 has no gas"):
        sepcore.size_project(path)


def test_a_revamp_moves_the_interface_and_offers_nothing_for_gas():
    keys = BUILT | {"liquid.flow": "70 m3/h", "heavy_liquid.flow": "20 m3/h"}
    revamp = sepcore.revamp(
        case(keys | {"design.coalescence_time": None, "design.retention_time": "4 min"})
    )
    assert (revamp.as_built.feasible, revamp.plan.feasible) == (False, True)
    assert [step.id for step in revamp.plan.steps] == ["levels"]
    assert not {"mist-eliminator", "gas-outlet"} & {option.id for option in revamp.options}


def test_the_type_of_a_company_with_that_name_wins(tmp_path):
    (path := tmp_path / "own.toml").write_text(
        '[standard]\nid = "own"\ntitle = "Own"\nedition = "1"\n'
        '[[vessel_type]]\nid = "decanter"\norientation = "horizontal"\nphases = 3\n'
    )
    registry = sepcore.load_registry(path)
    ours = sepcore.size(case({"vessel.type": "sepcore:decanter"}, registry), registry=registry)
    assert ours.vessel.length == size().vessel.length
    with_gas = case({"gas.flow": "9 Am3/h", "gas.density": "5 kg/m3"}, registry)
    with pytest.raises(sepcore.InputError, match="plant has no vessel of this type"):
        sepcore.size(with_gas, registry=registry)


def test_the_limits_of_a_company_hold_or_are_named(tmp_path):
    (path := tmp_path / "own.toml").write_text(
        '[standard]\nid = "own"\ntitle = "Own"\nedition = "1"\n'
        '[[inlet_rules]]\nid = "slow"\nmomentum = "300 Pa"\n'
        '[[method]]\nname = "own"\nextends = "plant"\ninlet_rules = "slow"\n'
        'design = { slug_volume = "2 m3", gas_bubble = "200 um" }\n'
    )
    registry = sepcore.load_registry(path)
    result = sepcore.size(case(registry=registry), "own", registry=registry)
    assert result.vessel.nozzles.inlet.momentum <= result.checks["inlet_momentum"].limit == 300
    (note,) = (each.message for each in result.warnings if each.code == "no_liquid_level")
    assert note.endswith("design.slug_volume, design.gas_bubble.")


def test_a_batch_has_the_levels_of_the_interface_and_no_columns_for_gas(tmp_path):
    (table := tmp_path / "flows.csv").write_text("heavy_liquid.flow [m3/h]\n20\n")
    done = CliRunner().invoke(main, ["batch", str(table), "--base", str(EXAMPLE)])
    (row,) = csv.DictReader(done.stdout.splitlines())
    assert float(row["vessel.interface_levels.low_low [m]"]) == 0.2
    assert [name for name, cell in row.items() if not cell] == ["message"]
