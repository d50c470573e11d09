"""Oil in water, water in oil and bubbles. Expected values are worked out here from the geometry."""

import csv
import math
from itertools import pairwise
from statistics import NormalDist

import numpy as np
import openpyxl
import pytest
from duties import PRODUCTION, ROOT, THREE_PHASE, case, cautions, codes, size
from pytest import approx

import sepcore
from sepcore_correlations.log_normal import passing, z_for

EXAMPLE = ROOT / "examples" / "produced-water.toml"
G = 9.80665
DROPS = {"outlets.light_median": "150 um", "outlets.heavy_median": "400 um"}
WET = {"liquid.flow": "100 m3/h", "heavy_liquid.flow": "60 m3/h", "liquid.viscosity": "4 cP"}
AS_BUILT = {
    "conditions.pressure": "20 barg",
    "gas.flow": "2000 m3/h",
    "gas.density": "17 kg/m3",
    "liquid.flow": "210 m3/h",
    "liquid.density": "840 kg/m3",
    "liquid.viscosity": "4 cP",
    "heavy_liquid.flow": "90 m3/h",
    "heavy_liquid.density": "1030 kg/m3",
    "heavy_liquid.viscosity": "0.55 cP",
    "vessel.diameter": "3 m",
    "vessel.length": "12 m",
    "vessel.separation_length": "10.5 m",
    "vessel.weir_height": "1.25 m",
    "vessel.interface_level": "0.75 m",
    "vessel.normal_level": "1.7 m",
    "design.flow_margin": 1.0,
    "method.name": "plant",
}


def as_built(keys=None, registry=None):
    return case("horizontal-weir", AS_BUILT | (keys or {}), registry)


def section(height, diameter=3.0):
    angle = math.acos(1 - 2 * height / diameter)
    return diameter**2 / 4 * (angle - math.sin(angle) * math.cos(angle))


def stokes(velocity, viscosity, difference=190):
    return math.sqrt(18 * viscosity * velocity / (G * difference))


OIL_VELOCITY, WATER_VELOCITY = 210 / 3600 / (section(1.7) - section(0.75)), 0.025 / section(0.75)


def summed(cut, median, spread, horizontal=True):
    """The share that passes, by the midpoint rule over ln(size)."""
    top = math.log(cut / median) / spread
    z = top - 14 * (np.arange(40_000) + 0.5) / 40_000
    missed = 1 - np.exp(2 * spread * (z - top)) if horizontal else 1
    return float(np.sum(missed * np.exp(-z * z / 2)) / math.sqrt(2 * math.pi) * 14 / 40_000)


def outlet(passes, entering):
    return passes * entering / (1 - entering + passes * entering)


@pytest.mark.parametrize("horizontal", [True, False])
@pytest.mark.parametrize("spread", [0.1, 0.4, 0.8, 2.0])
def test_the_closed_form_is_the_integral_and_can_be_inverted(spread, horizontal):
    z = np.array([-6.0, -3.0, -1.0, 0.0, 1.0, 3.0])
    shares = passing(z, np.array(spread), horizontal)
    expected = [summed(math.exp(spread * each), 1.0, spread, horizontal) for each in z]
    assert shares == approx(expected, rel=1e-5)
    assert z_for(shares, np.array(spread), horizontal) == approx(z, abs=1e-8)


@pytest.mark.parametrize(
    ("keys", "factor"),
    [
        ({}, 1.25),
        ({"vessel.inlet_device": "none", "vessel.perforated_baffles": 1}, 1.55),
        ({"vessel.inlet_device": "vane", "vessel.perforated_baffles": 3}, 1.0375),
        ({"design.flow_margin": 1.3}, 1.25),
    ],
)
def test_the_range_follows_from_the_cut_size_before_the_margin(keys, factor):
    result = sepcore.size(as_built(DROPS | keys))
    for found, velocity, viscosity, median, entering in (
        (result.performance.light_in_heavy, WATER_VELOCITY * 0.75, 0.55e-3, 150e-6, 0.02),
        (result.performance.heavy_in_light, OIL_VELOCITY * 0.95, 4e-3, 400e-6, 0.2),
    ):
        cut = stokes(factor * velocity / 9, viscosity)
        shares = sorted(outlet(summed(cut, median, spread), entering) for spread in (0.4, 0.8))
        assert [found.cut_size, found.best, found.worst] == approx([cut, *shares], rel=1e-5)
    oil = result.performance.light_in_heavy
    assert oil.worst_concentration == approx(840 * oil.worst)
    assert "outlet_estimate" in cautions(result)


def test_a_vertical_vessel_catches_no_drop_under_its_cut_size():
    result = size("plant", "vertical-3p", DROPS | {"outlets.droplet_spread": 0.5})
    cut = stokes(1.25 * 3 / 3600 / (math.pi / 4 * result.vessel.diameter**2), 0.7e-3, 250)
    expected = outlet(NormalDist().cdf(math.log(cut / 150e-6) / 0.5), 0.02)
    found = result.performance.light_in_heavy
    assert [found.cut_size, found.best, found.worst] == approx([cut, expected, expected])


def test_with_no_test_there_are_only_cut_sizes():
    performance = sepcore.size(as_built()).performance
    assert (performance.light_in_heavy.worst, performance.heavy_in_light.best) == (None, None)
    assert performance.missing["light_in_heavy"] == ("outlets.test_light_in_heavy",)
    assert performance.bubble_cut_size == approx(stokes(OIL_VELOCITY * 0.95 / 9, 4e-3, 823))


@pytest.mark.sampled
@pytest.mark.parametrize(("method", "type"), THREE_PHASE)
def test_every_three_phase_vessel_has_a_range(method, type):
    performance = size(method, type, DROPS).performance
    assert 0 < performance.light_in_heavy.best <= performance.light_in_heavy.worst < 0.02
    assert 0 < performance.heavy_in_light.best <= performance.heavy_in_light.worst < 3 / 23


def test_a_tuned_case_gives_its_measurement_back_and_follows_the_flow():
    tuned = sepcore.tune(as_built(), light_in_heavy="450 mg/L", heavy_in_light="4 %")
    performance = sepcore.size(tuned).performance
    assert performance.light_in_heavy.best_concentration == approx(0.45, rel=1e-4)
    assert performance.heavy_in_light.worst == approx(0.04, rel=1e-4)
    tests = {f"outlets.{key}": text for key, text in tuned.typed["outlets"].items()}
    late = sepcore.size(
        as_built(tests | {"liquid.flow": "45 m3/h", "heavy_liquid.flow": "255 m3/h"})
    )
    oil, water = late.performance.light_in_heavy, late.performance.heavy_in_light
    # From a separate calculation of the same vessel.
    assert [oil.best_concentration, oil.worst_concentration] == approx([1.573, 3.495], rel=1e-3)
    assert [water.best, water.worst] == approx([0.00098, 0.00772], rel=5e-3)
    assert "outlet_estimate" in cautions(late)


def test_the_command_keeps_the_comments(cli, write):
    path = write("case.toml", EXAMPLE.read_text())
    cli("tune", path, "--heavy-in-light", "2 %", "-o", "tuned.toml")
    with open("tuned.toml") as file:
        assert set(path.read_text().splitlines()) < set(file.read().splitlines())
    assert sepcore.size("tuned.toml").performance.heavy_in_light.worst == approx(0.02, rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "share", "key"),
    [
        ({"vessel.normal_level": None}, "1 %", "vessel.normal_level"),
        ({"vessel.length": None, "vessel.separation_length": None}, "1 %", "vessel.length"),
        ({}, "2 %", "light_in_heavy"),
        ({}, "450", "light_in_heavy"),
        ({"liquid.flow": "0 m3/h"}, "1 %", "liquid.flow"),
    ],
)
def test_tune_refuses(keys, share, key):
    with pytest.raises(sepcore.InputError) as refused:
        sepcore.tune(as_built(keys), light_in_heavy=share)
    assert refused.value.problems[0].key == key


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"outlets.max_light_in_heavy": "500 mg/L"}, "sepcore tune"),
        ({"outlets.test_light_in_heavy": "500 mg/L"}, "sepcore tune --light-in-heavy"),
        (DROPS | {"outlets.max_light_in_heavy": "2 %"}, "can never fail"),
        ({"outlets.light_median": "200 mm"}, "Did you mean um"),
        ({"outlets.max_carry_over": "10 L/MMSm3"}, "cannot be judged"),
        ({"vessel.plate_pack_length": "1 m", "vessel.coalescer": "none"}, "Remove one"),
    ],
)
def test_what_cannot_be_judged_is_refused(keys, words):
    with pytest.raises(sepcore.InputError, match=words):
        sepcore.size(as_built(keys))


@pytest.mark.parametrize("type", ["horizontal-weir", "horizontal-3p"])
def test_a_limit_sizes_the_vessel_that_its_design_drop_would(type):
    keys = WET | {"outlets.heavy_median": "400 um", "outlets.droplet_spread": 0.6}
    share = outlet(summed(200e-6, 400e-6, 0.6), 0.2)
    limited = size("plant", type, keys | {"outlets.max_heavy_in_light": f"{100 * share} %"})
    by_drop = size("plant", type, WET | {"design.heavy_droplet": f"{200 / 1.25**0.5} um"})
    assert (limited.vessel.diameter, limited.vessel.length) == (
        by_drop.vessel.diameter,
        by_drop.vessel.length,
    )
    assert 0.9 < limited.checks["heavy_in_light"].utilization <= 1
    assert limited.performance.heavy_in_light.worst < limited.checks["heavy_in_light"].value


@pytest.mark.parametrize(
    ("type", "keys", "id"),
    [
        ("horizontal-boot", {"outlets.max_light_in_heavy": "6000 ppmv"}, "light_in_heavy"),
        ("vertical-3p", {"outlets.max_light_in_heavy": "300 mg/L"}, "light_in_heavy"),
        ("horizontal", {"design.gas_bubble": "40 um", "liquid.viscosity": "4 cP"}, "gas_bubble"),
        ("vertical", {"design.gas_bubble": "150 um", "liquid.viscosity": "4 cP"}, "gas_bubble"),
        (
            "horizontal-weir",
            WET | {"vessel.coalescer": "plate-pack", "outlets.max_heavy_in_light": "0.2 %"},
            "heavy_in_light",
        ),
    ],
)
def test_a_limit_steers_every_type(type, keys, id):
    result = size("plant", type, DROPS | keys)
    assert result.feasible
    assert 0.8 < result.checks[id].utilization <= 1


def test_a_published_method_checks_a_limit_and_names_plant():
    result = size("beer", "horizontal-weir", DROPS | {"outlets.max_light_in_heavy": "1 %"})
    assert result.checks["light_in_heavy"].severity == "required"
    assert any("the method plant" in w.message for w in result.warnings if w.code == "outlet_limit")


def test_a_forecast_is_sized_for_its_worst_year_and_a_batch_agrees():
    with open(EXAMPLE) as file:
        vessel = file.read().split("[vessel]")[1].split("\n\n")[0].splitlines()[3:]
    free = {f"vessel.{line.split()[0]}": None for line in vessel}
    result = sepcore.size(
        sepcore.load_case(EXAMPLE, free | {"outlets.max_light_in_heavy": "500 mg/L"})
    )
    loads = [each.checks["light_in_heavy"].utilization for each in result.operating_cases.values()]
    assert result.feasible
    assert 0.9 < max(loads) == loads[-1] <= 1

    base, limits = case("horizontal-weir", WET | DROPS), ["300 mg/L", "600 mg/L"]
    rows = sepcore.size_many(base, {"outlets.max_light_in_heavy": limits}, "plant")
    alone = size(
        "plant", "horizontal-weir", WET | DROPS | {"outlets.max_light_in_heavy": limits[1]}
    )
    for key in ("vessel.length", "performance.light_in_heavy.worst", "checks.light_in_heavy.value"):
        assert rows[key][1] == approx(alone[key])


def test_a_pinned_pack_counts_only_where_its_flow_is_laminar():
    pack = {"vessel.plate_pack_length": "1 m", "design.max_axial_velocity": "0.06 m/s"}
    result = sepcore.size(as_built(pack))
    in_pack = stokes(1.6 * OIL_VELOCITY * 0.02 / math.cos(math.pi / 4), 4e-3)
    assert result.performance.heavy_cut_size == approx(in_pack)
    assert result.performance.heavy_in_light.cut_size == approx(in_pack)
    reynolds = 1030 * WATER_VELOCITY * 0.04 / 0.55e-3
    assert result.performance.plate_pack.heavy_reynolds == approx(reynolds)
    assert result.performance.light_cut_size == approx(stokes(WATER_VELOCITY * 0.75 / 9, 0.55e-3))
    assert result.checks["plate_pack_flow"].severity == "advisory"
    assert "plate_pack_flow" in cautions(result)

    in_oil = pack | {"vessel.plate_pack_layers": "light"}
    assert "plate_pack_flow" not in codes(sepcore.size(as_built(in_oil)))
    for drop, passed in ((1.01 * in_pack, True), (0.99 * in_pack, False)):
        result = sepcore.size(as_built(in_oil | {"design.heavy_droplet": f"{drop} m"}))
        assert result.checks["heavy_settling"].passed is passed


def test_a_sized_pack_is_one_pack_for_all_cases_and_a_long_one_is_a_caution(write):
    text = '[[operating_case]]\nname = "low"\nliquid.flow = "60 m3/h"\n'
    keys = {"vessel.coalescer": "plate-pack", "liquid.viscosity": "60 cP"}
    keys = AS_BUILT | keys
    keys |= {"vessel.type": "horizontal-weir", "design.heavy_droplet": "400 um"}
    result = sepcore.rate(sepcore.load_case(write("case.toml", text), keys))
    settles = G * 190 * 400e-6**2 / (18 * 0.06)
    needed = 1.6 * OIL_VELOCITY * 0.02 / (settles * math.cos(math.pi / 4))
    lengths = [each.vessel.plate_pack_length for each in result.operating_cases.values()]
    assert lengths == approx([needed] * 2, abs=1e-3)
    assert result.vessel.plate_pack_layers == "light"
    assert {"plate_pack", "assumed_parts"} <= set(cautions(result))


OWN_MODELS = """
from sepcore.plugin import Estimate, ResultKey, Rule, hookimpl

def oil(duty, values):
    stays = values["performance.residence_times.heavy_liquid"]
    return {"performance.light_in_heavy.worst": 0.6 / stays}

@hookimpl
def sepcore_estimates():
    return [
        Estimate("oil", "performance.light_in_heavy.worst", oil),
        Estimate("mist", "performance.carry_over", lambda d, v: {"performance.carry_over": 0.002}),
        Estimate("plan", "performance.plan", lambda d, v: {
            "performance.plan": v["vessel.diameter"] * v["vessel.length"]}),
        Estimate("bad", "performance.plan", lambda d, v: {"performance.plan": -1.0}),
    ]

@hookimpl
def sepcore_keys():
    return [ResultKey("performance.plan", "area", title="Plot area")]

@hookimpl
def sepcore_rules():
    return [Rule("plot", "performance.plan", max=1000.0)]
"""


def test_a_companys_models_reach_the_checks_and_the_documents(write, cli):
    plugin = write("models.py", OWN_MODELS)
    registry = sepcore.load_registry(plugins=plugin)
    keys = {"method.estimates": ["oil", "mist", "plan"], "method.rules": ["plot"]}
    keys |= {"outlets.max_light_in_heavy": "0.1 %", "design.flow_margin": 1.0}
    result = size("plant", "horizontal-weir", WET | keys | {"vessel.diameter": "2.6 m"}, registry)
    assert result.governing.length == "light_in_heavy"
    assert 600 <= result.performance.residence_times.heavy_liquid < 610
    assert result.checks["plot"].value == approx(2.6 * result.vessel.length)
    assert result.performance.carry_over_fraction == approx(0.002 * 3600 / (100 * 750 + 60_000))
    assert "light_in_heavy" not in result.performance.missing

    options = ("--plugin", plugin, "--set", "method.estimates=oil,plan")
    for more in ((), ("--format", "html")):
        assert "Plot area" in cli("size", EXAMPLE, *options, *more).output
    with pytest.raises(sepcore.InputError, match="bad"):
        size("plant", "vertical", {"method.estimates": ["bad"]}, registry)


def test_tuning_is_refused_where_a_companys_model_reads_no_test(write):
    registry = sepcore.load_registry(plugins=write("models.py", OWN_MODELS))
    own = sepcore.load_case(EXAMPLE, {"method.estimates": ["oil"]}, registry=registry)
    with pytest.raises(sepcore.InputError, match="the estimate oil does not read a test"):
        sepcore.tune(own, light_in_heavy="400 mg/L", registry=registry)


def test_a_limit_on_the_carry_over_lengthens_a_plant_vessel():
    keys = {"vessel.mist_eliminator": "none", "vessel.diameter": "1.5 m", "gas.molar_mass": 20}
    keys |= {"liquid.viscosity": "1 cP", "liquid.surface_tension": "20 mN/m"}
    keys |= {"conditions.temperature": "20 degC", "liquid.flow": "5 m3/h"}
    free = size("plant", "horizontal", keys)
    limit = {"outlets.max_carry_over": f"{0.5 * free.performance.carry_over_ratio} m3/Sm3"}
    result = size("plant", "horizontal", keys | limit)
    assert result.vessel.length > free.vessel.length
    assert 0.9 < result.checks["carry_over"].utilization <= 1


def test_the_settings_of_the_drops_count_and_are_reported_where_they_cannot():
    settings = {"outlets.light_dispersed": "5 %", "outlets.heavy_dispersed": "10 %"}
    performance = sepcore.size(
        as_built(DROPS | settings | {"outlets.droplet_spread": 0.7})
    ).performance
    for found, median, entering in (
        (performance.light_in_heavy, 150e-6, 0.05),
        (performance.heavy_in_light, 400e-6, 0.1),
    ):
        assert found.worst == approx(outlet(summed(found.cut_size, median, 0.7), entering), 1e-5)
    assert set(DROPS | settings) <= set(size("plant", "vertical", DROPS | settings).unused)


def test_the_capacity_is_the_flow_at_which_the_carry_over_reaches_its_limit():
    keys = {"gas.molar_mass": 20, "conditions.temperature": "20 degC"}
    keys |= {"liquid.surface_tension": "20 mN/m", "vessel.mist_eliminator": "none"}
    keys |= {"vessel.inlet_diameter": "0.6 m"}
    carried = sepcore.size(as_built(keys)).performance.carry_over_ratio
    limited = keys | {"outlets.max_carry_over": f"{carried} m3/Sm3"}
    capacity = sepcore.rate(as_built(limited)).capacity
    assert (capacity.gas_flow, capacity.gas_limit) == (approx(2000 / 3600, rel=1e-3), "carry_over")


@pytest.mark.thorough
def test_the_documents_state_the_limits_and_the_test(cli):
    more = ("outlets.max_carry_over=0.1 gal/MMscf", "vessel.plate_pack_length=1 m")
    more += ("vessel.plate_pack_layers=light", "vessel.perforated_baffles=2")
    command = ("rate", EXAMPLE, *(part for setting in more for part in ("--set", setting)))
    report = cli(*command, "--format", "html").output
    assert all(text in report for text in ("88.33 um", "30.43 %", "outlets.light_dispersed"))
    cli(*command, "-o", "sheet.xlsx")
    rows = openpyxl.load_workbook("sheet.xlsx").active.iter_rows(values_only=True)
    cells = [cell for row in rows for cell in row if cell is not None]
    after = dict(pairwise(cells))
    assert after["Light in heavy liquid, at most"] == approx(1500)
    assert after["Carry-over limit"] == approx(13.4, abs=0.1)
    assert (after["Coalescer *"], after["Perforated baffles"]) == ("plate-pack", "2")
    assert after["Plate pack stands"] == "in the light liquid only"


def test_a_sweep_shows_the_outlets_that_it_can_estimate(cli):
    vary = ("--vary", "outlets.light_median=100 um..200 um:2", "--format", "csv")
    fine, coarse = csv.DictReader(cli("sweep", PRODUCTION, *vary).stdout.splitlines())
    worst = "performance.light_in_heavy.worst [fraction]"
    assert float(fine[worst]) > float(coarse[worst]) > 0
    assert worst.replace("light_in_heavy", "heavy_in_light") not in fine
