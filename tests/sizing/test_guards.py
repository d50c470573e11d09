"""Duties that tempt a method into an unsafe vessel. Their inputs are in tests/vessels."""

import math

import fluids
import pytest
from duties import KALINOVAC, PRODUCTION, case, cautions, codes, crest, load, shell_of, size

import sepcore


def sized(name, method=None, keys=None):
    return sepcore.size(load(name, keys), method)


def test_water_does_not_shrink_a_scrubber():
    wet = sized("water-shrinks-scrubber")
    dry = {"heavy_liquid.flow": None, "heavy_liquid.density": None}
    assert wet.vessel.diameter == sized("water-shrinks-scrubber", keys=dry).vessel.diameter == 2.73
    mixed = sized("water-shrinks-scrubber", keys={"design.settling_liquid": "mixture"})
    assert mixed.vessel.diameter == 2.435


def test_where_only_water_flows_the_drops_are_water():
    result = sized("water-shrinks-scrubber", keys={"liquid.flow": "0 m3/h"})
    assert result.separation.drop_density == 1000


def test_a_flare_drum_removes_its_drop_by_default():
    defaults = {"vessel.mist_eliminator": None, "design.gas_droplet": None}
    typed, usual = sized("flare-drop-ignored"), sized("flare-drop-ignored", keys=defaults)
    assert usual.vessel == typed.vessel
    vessel = typed.vessel
    speed = 16 / fluids.A_partial_circle(vessel.diameter, vessel.vapor_height)
    x = 4 * 9.80665 * 0.5 * 300e-6**3 * 496.1 / (3 * 1.6e-5**2)
    drag = 0.344 + 3.079e-8 * x + 64.91 / x**0.5 + 3514.81 / x**1.5 - 7201.95 / x**2
    falls = math.sqrt(4 * 9.80665 * 300e-6 * 496.1 / (3 * 0.5 * drag))
    assert speed * vessel.vapor_height / vessel.length <= falls
    assert typed.checks["gas_cut_size"].value == typed.performance.gas_cut_size <= 300e-6


def test_a_typed_drop_needs_a_viscosity_or_a_mist_eliminator():
    keys = {"design.gas_droplet": "200 um", "gas.viscosity": None}
    assert "mist_eliminator_governs" in codes(size(keys=keys))
    with pytest.raises(sepcore.InputError, match=r"gas\.viscosity: is missing"):
        size(keys=keys | {"vessel.mist_eliminator": "none"})


def test_a_pad_that_cannot_fit_fails_and_limits_the_gas():
    result = sepcore.rate(load("pad-cannot-fit"))
    assert not result.feasible
    assert result.checks["mist_eliminator_fit"].limit == pytest.approx(2.9, abs=0.02)
    assert result.capacity.gas_limit == "mist_eliminator_fit"
    assert result.capacity.gas_standard_flow * 86400 == pytest.approx(4.1e6, rel=0.02)


@pytest.mark.parametrize(
    ("method", "meaning"), [("beer", "as a drop's settling"), ("gpsa", "as a limit on the gas")]
)
def test_a_typed_k_says_what_it_is_taken_for(method, meaning):
    result = sized("horizontal-k-meaning", method)
    assert result.separation.gas_load == pytest.approx(2 / (math.pi / 2) * math.sqrt(15 / 805))
    assert f"taken {meaning}" in cautions(result)["k_meaning"]
    slow = sized("horizontal-k-meaning", method, {"gas.flow": "1 m3/s"})
    assert "k_meaning" in codes(slow) - cautions(slow).keys()


@pytest.mark.parametrize("method", ["beer", "svrcek-monnery"])
def test_gas_in_a_nozzle_is_no_faster_than_70_m_s(method):
    nozzles = sized("supersonic-nozzle", method).vessel.nozzles
    assert 55 < nozzles.inlet.velocity <= 70
    assert 55 < nozzles.gas_outlet.velocity <= 70


def test_a_raised_velocity_limit_stops_at_half_the_root_of_p_over_rho():
    result = sized("supersonic-nozzle", keys={"design.max_nozzle_velocity": "400 m/s"})
    limit = 0.5 * math.sqrt(8.31446 * 318.15 / 0.030)
    assert result.checks["inlet_velocity"].limit == pytest.approx(limit)
    assert "pressure_loss" in cautions(result)


@pytest.mark.parametrize(
    ("key", "value", "limit"),
    [
        ("inlet_momentum", "500 Pa", 500),
        ("gas_outlet_momentum", "900 Pa", 900),
        ("liquid_outlet_velocity", "0.2 m/s", 0.2),
    ],
)
def test_a_nozzle_limit_in_the_case(key, value, limit):
    check = size(keys={f"design.{key}": value}).checks[key]
    assert limit / 2 < check.value <= check.limit == limit


def test_the_schedule_takes_the_pressure():
    nozzles = sized("schedule-40-at-150-bar").vessel.nozzles
    # By hand, NPS 16 needs 31.7 mm: schedule 120 has 31.0, and 140 has 36.5.
    assert (nozzles.inlet.nps, nozzles.inlet.schedule) == (16, "140")
    assert nozzles.inlet.bore == pytest.approx(fluids.nearest_pipe(NPS=16, schedule="140")[1], 1e-3)
    pinned = sized("schedule-40-at-150-bar", keys={"vessel.pipe_schedule": "40"})
    assert "needs a wall of 31.7 mm" in cautions(pinned)["thin_nozzle"]


def test_where_no_schedule_is_thick_enough_the_wall_leaves_the_bore():
    result = sized("schedule-40-at-150-bar", keys={"gas.flow": "30 MMSm3/d"})
    inlet = result.vessel.nozzles.inlet
    outside = inlet.nps * 0.0254
    wall = 16.5 * outside / (2 * (120.66 + 0.4 * 16.5)) / 0.875 + 0.0254 / 16
    assert (inlet.schedule, inlet.bore) == (None, pytest.approx(outside - 2 * wall, rel=1e-4))
    assert "no_schedule" in codes(result) - cautions(result).keys()


def test_the_schedule_suits_the_operating_case_with_the_highest_pressure():
    high = {"name": "packed", "conditions": {"pressure": "150 barg"}, "gas": {"flow": "1 m3/h"}}
    inlet = size(keys={"operating_case": [high]}).vessel.nozzles.inlet
    assert inlet.schedule in ("120", "140", "160")


def test_the_heavy_weir_is_lowered_by_the_net_crest():
    result = sized("bucket-floods")
    weir, diameter, given = result.vessel.weir, result.vessel.diameter, result.fluids
    lightness = given.liquid_density / given.heavy_liquid_density
    heavy = crest(1.15 * given.heavy_liquid_flow, weir.heavy_height, diameter)
    net = heavy - lightness * crest(1.15 * given.liquid_flow, weir.height, diameter)
    assert net == pytest.approx(0.039, abs=0.003)
    assert weir.height - weir.heavy_height == pytest.approx(0.5 * (1 - lightness) + net)
    assert weir.heavy_height + heavy <= weir.height - 0.01


def test_a_pinned_heavy_weir_that_floods_the_bucket_fails():
    pins = {"vessel.diameter": "4 m", "vessel.weir_height": "3.2 m"}
    result = sized("bucket-floods", keys=pins | {"vessel.heavy_weir_height": "3.17 m"})
    assert result.checks["bucket_lip"].utilization == pytest.approx(
        crest(1.15 * result.fluids.heavy_liquid_flow, 3.17, 4) / 0.03
    )
    assert not result.feasible


def test_a_boot_is_the_narrowest_that_is_no_longer_than_three_diameters():
    boot = sized("boot-as-long-as-drum").vessel.boot
    volume = 1.15 * 800 / 990 * (30 + 2) / 60

    def length(diameter):
        return 0.15 + volume / (math.pi * diameter**2 / 4) + 0.3

    assert boot.length == pytest.approx(length(boot.diameter))
    assert boot.length <= 3 * boot.diameter
    assert length(boot.diameter - 0.005) > 3 * (boot.diameter - 0.005)


def test_a_boot_is_advised_only_for_little_water():
    assert "thin_layer" not in codes(sized("boot-advice-mostly-water"))
    little = {"heavy_liquid.flow": "0.05 m3/h"}
    assert "thin_layer" in codes(sized("boot-advice-mostly-water", keys=little))


def test_a_typed_water_time_is_met_and_the_oil_stays_under_the_weir():
    result = sized("water-time-missed", "svrcek-monnery")
    vessel = result.vessel
    water = fluids.A_partial_circle(vessel.diameter, vessel.levels.interface)
    assert water * vessel.weir.separation_length >= 600 * result.fluids.heavy_liquid_flow
    assert vessel.levels.high <= vessel.weir.height - 0.05 + 1e-9
    assert result.feasible


def test_a_time_that_the_procedure_does_not_size_for_is_a_caution_with_both_figures():
    said = cautions(sized("oil-time-missed"))["short_residence"]
    assert "normal level gives 0.5 min, less than the holdup_time of 3 min" in said


@pytest.mark.parametrize("method", ["arnold-stewart", "gpsa"])
def test_a_surge_time_is_never_dropped_in_silence(method):
    said = cautions(size(method, keys={"design.surge_time": "4 min"}))["short_residence"]
    assert "0 min, less than the surge_time of 4 min" in said


def test_a_normal_level_can_be_controlled():
    assert sized("level-of-19-mm", "arnold-stewart").vessel.levels.normal == pytest.approx(0.3)
    pinned = sized("level-of-19-mm", "arnold-stewart", {"vessel.normal_level": "0.1 m"})
    assert pinned.feasible
    assert "normal_level" in cautions(pinned)


def test_a_small_pot_is_not_widened_unless_its_slenderness_is_typed():
    pot = sized("small-pot-inflated")
    assert (pot.vessel.diameter, pot.cautions) == (0.3, ())
    assert sized("small-pot-inflated", keys=shell_of(pot)).cautions == ()
    assert sized("small-pot-inflated", keys={"design.max_slenderness": 3}).vessel.slenderness <= 3


def test_the_heads_do_not_pick_the_diameter():
    elliptical = sized("weight-cliff", keys={"mechanical.head": "elliptical"})
    assert sized("weight-cliff").vessel.diameter == elliptical.vessel.diameter
    under, over = (
        sized("weight-cliff", keys={"vessel.diameter": diameter}).vessel
        for diameter in ("4.5 m", "4.505 m")
    )
    assert under.head != over.head
    assert over.weight == pytest.approx(under.weight, rel=0.15)


@pytest.mark.parametrize("method", ["beer", "svrcek-monnery"])
def test_the_nearest_miss_has_the_shape_of_a_vessel(method):
    keys = {"vessel.type": "horizontal-boot", "heavy_liquid.flow": "300 m3/h"}
    result = sepcore.size(sepcore.load_case(PRODUCTION, keys), method)
    assert not result.feasible
    assert result.checks["slenderness"].passed


def test_type_advice_holds_in_every_operating_case():
    comparison = sepcore.compare(load("advice-from-base-case"), ["beer"], types="all")
    suited = {advice.type for advice in comparison.type_advice if advice.suits}
    assert suited == {"horizontal-weir", "horizontal-3p"}


def test_type_advice_never_favours_a_type_that_fails():
    keys = {"liquid.flow": "400 m3/h", "heavy_liquid.flow": "55 m3/h"}
    comparison = sepcore.compare(sepcore.load_case(PRODUCTION, keys), ["beer"], types="all")
    passing = {result.vessel.type for result in comparison.results if result.feasible}
    suited = {advice.type for advice in comparison.type_advice if advice.suits}
    assert "horizontal-boot" not in passing
    assert suited == {"horizontal-weir", "horizontal-3p"}


def test_no_warning_calls_a_liquid_load_high_that_the_result_shows_low():
    result = sized("advice-from-base-case")
    pads = [each.performance.mist_eliminator for each in result.operating_cases.values()]
    assert all(pad.liquid_load < pad.liquid_load_limit for pad in pads)
    assert not any("liquid load" in warning.message for warning in result.warnings)


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"design.liquid_destination": "fired-heater"}, "no_destination"),
        (
            {"vessel.mist_eliminator_grade": "co-knit", "liquid.flow": "1 m3/h"},
            "mist_eliminator_grade",
        ),
        (
            {"heavy_liquid.flow": "3 m3/h", "heavy_liquid.density": "1000 kg/m3"}
            | {"design.heavy_droplet": "500 um"},
            "liquids_not_parted",
        ),
        ({"conditions.temperature": "400 degC"}, "hot_wall"),
        ({"design.service": "compressor-suction", "vessel.mist_eliminator": "none"}, "type_advice"),
        ({"method.k_factor": "gpsa-mesh", "conditions.pressure": "0.1 bara"}, "vacuum_k"),
        ({"gas.flow": "60000 m3/h"}, "large_vessel"),
        ({"vessel.diameter": "1 m", "design.k_factor": "0.2 m/s"}, "slenderness"),
    ],
)
def test_an_input_whose_neglect_is_unsafe_is_a_caution(keys, code):
    result = size(keys=keys)
    assert code in cautions(result)
    assert not keys.keys() & set(result.unused)


RAW_SIZER = """
from sepcore.plugin import *

def drum(duty, shell):
    level = duty.liquid_flow * duty.design("holdup_time") / shell.area
    length = level + 2 if shell.length is None else shell.length
    checks = [Check("liquid_volume", level + 2, length, "m")]
    vapor = max(length - level, 0)
    return Layout(length=length, vapor_height=vapor, levels={"normal": level}, checks=checks)

def tank(duty, shell):
    length = 3 * shell.diameter if shell.length is None else shell.length
    half = shell.diameter / 2
    return Layout(length=length, vapor_height=half, levels={"normal": half}, checks=[])

@hookimpl
def sepcore_sizers():
    return [Sizer("raw", {"vertical": drum, "horizontal": tank}, lambda _: diameter_steps(0.05))]
"""


def test_the_guards_hold_for_a_plugin_that_knows_nothing_of_them(write):
    registry = sepcore.load_registry(plugins=[write("raw.py", RAW_SIZER)])

    def raw(type, keys):
        return size("gpsa", type, {"method.sizer": "raw"} | keys, registry)

    trickle = {"liquid.flow": "0.01 m3/h"}
    pot = raw("vertical", trickle)
    assert (pot.feasible, pot.vessel.levels.normal) == (True, pytest.approx(0.3))
    assert raw("vertical", trickle | shell_of(pot)).feasible
    assert not raw("vertical", trickle | shell_of(pot) | {"vessel.length": "2.2 m"}).feasible
    bare = {"vessel.mist_eliminator": "none", "design.gas_droplet": "40 um"}
    assert raw("horizontal", bare).governing.diameter == "gas_cut_size"
    slow_pad = {"design.k_factor": "0.02 m/s"}
    assert raw("horizontal", slow_pad).governing.diameter == "mist_eliminator_fit"
    with pytest.raises(sepcore.InputError, match=r"high_level: cannot be kept.*sizer beer in"):
        raw("horizontal", {"vessel.high_level": "1 m"})


@pytest.mark.parametrize("path", [KALINOVAC, PRODUCTION], ids=lambda path: path.stem)
def test_a_routine_duty_has_no_caution(path):
    result = sepcore.size(sepcore.load_case(path))
    assert (result.feasible, result.cautions) == (True, ())


def test_a_batch_has_the_cautions_of_each_case_whatever_is_read_first():
    base = load("oil-time-missed")
    alone = [caution.message for caution in sepcore.size(base).cautions]
    answers = sepcore.size_many(base, {"design.flow_margin": [1.15, 1.3]})
    assert list(answers["cautions"][0]) == alone == list(answers["warnings"][0][: len(alone)])


def test_a_caution_that_many_operating_cases_share_is_given_once():
    others = [{"name": f"y{n}", "liquid": {"flow": f"{20 + n} m3/h"}} for n in range(12)]
    keys = {"design.surge_time": "4 min", "operating_case": others}
    result = sepcore.size(case("horizontal-bucket", keys))
    messages = [c.message for c in result.cautions if "surge_time" in c.message]
    assert len(messages) == 1
    assert "more." in messages[0]


def test_a_bucket_that_is_sealed_only_by_its_crest_is_a_caution():
    pins = {"vessel.diameter": "4 m", "vessel.weir_height": "1.6 m"}
    # With no water flowing, weirs 0.08 m apart hold over 0.08 / (1 - 946 / 1005) = 1.36 m of oil.
    result = sized("bucket-floods", keys=pins | {"vessel.heavy_weir_height": "1.52 m"})
    assert result.checks["bucket_seal"].passed
    assert "bucket_turndown" in cautions(result)
    assert "bucket_turndown" not in cautions(sized("bucket-floods"))


def test_the_compartment_behind_a_bucket_shows_its_time():
    result = sized("weight-cliff")
    weir = result.vessel.weir
    volume = fluids.A_partial_circle(result.vessel.diameter, weir.heavy_height) * weir.heavy_length
    time = result.performance.residence_times.heavy_compartment
    assert time == pytest.approx(volume / (1.15 * 200 / 3600))
    assert "behind the heavy weir" in cautions(result)["short_residence"]
