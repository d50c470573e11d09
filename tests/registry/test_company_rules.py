"""The rules that companies really have. Each expected value is worked by hand."""

import numpy as np
import pytest
from duties import PAIRS, WATER, case, cautions, codes, shell_of, size

import sepcore

HEAD = '[standard]\nid = "acme"\ntitle = "Acme practice"\nedition = 2026\n'
RULED = {"method.rules": "acme"}
WITH_BOTH_BANDS = [
    (method, type)
    for method, type in PAIRS
    if method == "svrcek-monnery"
    or (method == "beer" and type not in ("horizontal-3p", "horizontal-bucket"))
]
INCH = 0.0254


def rule(key, limit):
    return f'[[rule]]\nid = "acme-rule"\nkey = "{key}"\n{limit}\n'


@pytest.fixture
def acme(write):
    return lambda text: sepcore.load_registry([write("acme.toml", HEAD + text)])


def said(result, code):
    return next(warning.message for warning in result.warnings if warning.code == code)


def is_multiple(value, step):
    return value / step == pytest.approx(round(value / step), abs=1e-6)


INLET = rule("vessel.nozzles.inlet.bore", 'max = { of = "vessel.diameter", times = 0.1 }')


def test_a_limit_that_follows_the_diameter_widens_the_shell_and_says_what_it_cost(acme):
    free, ruled = size(), size(keys=RULED, registry=acme(INLET))
    bore = free.vessel.nozzles.inlet.bore
    assert ruled.feasible
    assert ruled.vessel.diameter == pytest.approx(np.ceil(10 * bore / 0.005) * 0.005)
    assert ruled.checks["acme-rule"].limit == pytest.approx(ruled.vessel.diameter / 10)
    extra = 100 * (ruled.vessel.weight / free.vessel.weight - 1)
    assert extra > 10
    assert f"instead of {free.vessel.diameter:.3f} m" in said(ruled, "rule_cost")
    assert f"add {extra:.0f} % to the weight" in said(ruled, "rule_cost")


def test_a_batch_says_the_same_cost(acme):
    registry, flows = acme(INLET), [0.1, 0.3]
    answers = sepcore.size_many(case(keys=RULED), {"gas.flow": flows}, registry=registry)
    for flow, warnings in zip(flows, answers["warnings"], strict=True):
        alone = size(keys=RULED | {"gas.flow": f"{flow} m3/s"}, registry=registry)
        assert said(alone, "rule_cost") in warnings


def test_a_cheap_rule_has_no_note(acme):
    least = size().vessel.diameter + 0.01
    result = size(keys=RULED, registry=acme(rule("vessel.diameter", f'min = "{least} m"')))
    assert result.governing.diameter == "acme-rule"
    assert "rule_cost" not in codes(result)


@pytest.mark.parametrize(
    ("key", "limit", "expected"),
    [
        ("vessel.length", '{ of = "vessel.diameter", times = 2, plus = "-20 cm" }', 2 * 2 - 0.2),
        ("mechanical.design_pressure", '{ of = "fluids.pressure", plus = "2 barg" }', 2801325),
        ("mechanical.design_pressure", '{ of = "fluids.pressure", plus = "2 bar" }', 2801325),
    ],
)
def test_plus_is_a_difference(acme, key, limit, expected):
    keys = RULED | {"vessel.diameter": "2 m"}
    result = size(keys=keys, registry=acme(rule(key, f"min = {limit}")))
    assert result.checks["acme-rule"].limit == pytest.approx(expected)
    assert result.checks["acme-rule"].passed


def test_a_limit_under_zero_leaves_no_room(acme):
    limit = 'max = { of = "vessel.diameter", plus = "-20 m" }'
    assert not size(keys=RULED, registry=acme(rule("vessel.length", limit))).feasible


def test_a_limit_that_follows_a_missing_figure_is_a_caution(acme):
    limit = 'max = { of = "vessel.boot.diameter" }'
    result = size(keys=RULED, registry=acme(rule("vessel.diameter", limit)))
    assert "no vessel.boot.diameter" in result.cautions[0].message


@pytest.mark.parametrize(
    ("limit", "fix"),
    [
        ("{ times = 2 }", "no `of`"),
        ('{ of = "vessel.diamter" }', "Did you mean 'vessel.diameter'"),
        ('{ of = "vessel.weight" }', "same kind"),
        ('{ of = "vessel.length" }', "by itself"),
        ('{ of = "vessel.type" }', "is text"),
        ('{ of = "vessel.diameter", time = 2 }', "Did you mean 'times'"),
        ('{ of = "vessel.diameter", plus = 2 }', "unit"),
    ],
)
def test_a_bad_limit_is_refused(acme, limit, fix):
    with pytest.raises(sepcore.InputError, match=r"acme\.toml: rule 'acme-rule'") as refusal:
        acme(rule("vessel.length", f"max = {limit}"))
    assert fix in str(refusal.value)


def test_a_transport_limit_on_the_outside_diameter(acme):
    registry = acme(rule("vessel.outside_diameter", 'max = "1.3 m"'))
    keys = {"design.max_slenderness": 12}
    assert size("beer", "horizontal", keys).vessel.diameter > 1.3
    vessel = size("beer", "horizontal", keys | RULED, registry).vessel
    assert vessel.outside_diameter == pytest.approx(vessel.diameter + 2 * vessel.shell_thickness)
    assert vessel.outside_diameter <= 1.3


K_TABLE = """
[[k_table]]
id = "acme-k"
for_mesh = true
pressure = ["0 barg", "100 barg"]
k_factor = ["0.1 m/s", "0.07 m/s"]
derating = [
    { key = "fluids.surface_tension", at = ["2 mN/m", "10 mN/m"], times = [0.67, 1] },
    { key = "fluids.liquid_flow", at = { unit = "m3/h", values = [10, 30] }, times = [1, 0.8] },
]
"""


def test_k_is_derated_by_fluid_figures(acme):
    keys = {"method.k_factor": "acme-k", "liquid.flow": "20 m3/h"}
    result = size(keys=keys | {"liquid.surface_tension": "6 mN/m"}, registry=acme(K_TABLE))
    assert result.separation.k_factor == pytest.approx(0.0925 * 0.835 * 0.9)
    with pytest.raises(sepcore.InputError, match=r"liquid\.surface_tension: is missing"):
        size(keys=keys | {"liquid.surface_tension": None}, registry=acme(K_TABLE))


@pytest.mark.parametrize(
    ("old", "new", "fix"),
    [
        ("[0.67, 1]", "[1]", "differ in length"),
        ('"2 mN/m"', '"20 mN/m"', "not sorted"),
        ('"2 mN/m"', '"2 m"', "surface tension"),
        ("fluids.surface_tension", "vessel.diameter", "fluids.pressure"),
    ],
)
def test_a_bad_derating_is_refused(acme, old, new, fix):
    with pytest.raises(sepcore.InputError, match=fix):
        acme(K_TABLE.replace(old, new))


SHELLS = '[[method]]\nname = "acme"\nextends = "beer"\ndiameters = ["0.8 m", "1.3 m", "2.1 m"]\n'


def test_a_method_picks_only_its_standard_shells(acme):
    registry, flows = acme(SHELLS), np.array([0.02, 0.2, 0.8, 5.0])
    columns = {"gas.flow": flows, "liquid.flow": [1e-4] * 4}
    needed = sepcore.size_many(case(), columns, "beer")["vessel.diameter"]
    assert np.searchsorted([0.8, 1.3, 2.1], needed).tolist() == [0, 1, 2, 3]
    answers = sepcore.size_many(case(), columns, "acme", registry=registry)
    assert answers["vessel.diameter"].tolist() == [0.8, 1.3, 2.1, 2.1]
    assert answers["feasible"].tolist() == [True, True, True, False]


def test_standard_shells_show_as_a_cause_and_win_over_a_step(acme):
    registry = acme(SHELLS)
    difference = sepcore.compare(case(), ["beer", "acme"], registry=registry).differences["acme"]
    assert [cause.cause for cause in difference.causes] == ["method.diameters"]
    result = size("acme", keys={"design.diameter_step": "0.5 m"}, registry=registry)
    assert "design.diameter_step" in result.unused


@pytest.mark.parametrize(("method", "type"), PAIRS)
def test_any_method_gives_a_shell_in_whole_steps(method, type):
    steps = {"design.diameter_step": "100 mm", "design.length_step": "10 in"}
    result = size(method, type, steps)
    assert result.feasible
    assert is_multiple(result.vessel.diameter, 0.1)
    assert is_multiple(result.vessel.length, 10 * INCH)
    assert not set(steps) & set(result.unused)
    assert sepcore.rate(case(type, shell_of(result)), method).feasible


def test_each_row_has_its_own_steps():
    steps = [0.1, 0.25, 0.1, 0.4]
    columns = {"design.diameter_step": steps, "design.length_step": steps[::-1]}
    answers = sepcore.size_many(case(), columns)
    for row, (across, along) in enumerate(zip(*columns.values(), strict=True)):
        keys = {"design.diameter_step": f"{across} m", "design.length_step": f"{along} m"}
        alone = size(keys=keys).vessel
        assert is_multiple(alone.diameter, across)
        assert answers["vessel.diameter"][row] == alone.diameter
        assert answers["vessel.length"][row] == alone.length


RAW_SIZER = """
from sepcore.plugin import Layout, Sizer, hookimpl

def lay_out(duty, shell):
    length = 3.14 if shell.length is None else shell.length
    return Layout(length=length, vapor_height=length - 1.0, levels={"normal": 1.0}, checks=())

@hookimpl
def sepcore_sizers():
    return [Sizer("raw", {"vertical": lay_out}, lambda duty: [2.0])]
"""


def test_a_sizer_that_rounds_nothing_gets_whole_steps_too(write):
    registry = sepcore.load_registry(plugins=[write("raw.py", RAW_SIZER)])
    keys = {"method.sizer": "raw", "design.length_step": "0.5 m"}
    vessel = size(keys=keys, registry=registry).vessel
    assert (vessel.length, vessel.vapor_height) == (3.5, 2.5)


@pytest.mark.parametrize("step", ["0 mm", "0.1 mm", "6 m"])
def test_a_step_that_fits_no_shell_is_refused(step):
    with pytest.raises(sepcore.InputError, match="Give 1 mm to 5 m"):
        case(keys={"design.diameter_step": step})


@pytest.mark.parametrize(
    ("band", "time"), [("normal_to_high", "surge_time"), ("low_to_normal", "holdup_time")]
)
@pytest.mark.parametrize(("method", "type"), WITH_BOTH_BANDS)
def test_a_rule_on_a_time_between_levels_raises_that_time(acme, method, type, band, time):
    registry = acme(rule(f"performance.residence_times.{band}", 'min = "4 min"'))
    times = {"design.surge_time": "10 s", "design.holdup_time": "1 min"}
    times |= {"design.heavy_holdup_time": "3 min"} if "-" in type else {}
    ruled = size(method, type, RULED | times, registry)
    typed = size(method, type, times | {f"design.{time}": "4 min"})
    assert ruled.feasible
    assert ruled[f"performance.residence_times.{band}"] >= 240 * (1 - 1e-9)
    assert ruled.vessel.weight == pytest.approx(typed.vessel.weight, rel=0.01)
    assert f"raises design.{time} to 4 min" in said(ruled, "time_raised")


def test_beers_bucket_meets_a_time_between_levels_with_twice_the_surge(acme):
    registry = acme(rule("performance.residence_times.normal_to_high", 'min = "4 min"'))
    short, doubled = (
        size("beer", "horizontal-bucket", RULED | {"design.surge_time": time}, registry)
        for time in ("4 min", "8 min")
    )
    assert "rule_cost" in cautions(short)
    assert doubled.feasible
    assert "rule_cost" not in codes(doubled)


def test_k_is_derated_by_the_liquid_that_the_gas_meets(acme):
    keys = WATER | {"method.k_factor": "acme-k", "liquid.flow": "7 m3/h"}
    keys |= {"liquid.surface_tension": "6 mN/m", "heavy_liquid.surface_tension": "65 mN/m"}
    result = size(keys=keys, registry=acme(K_TABLE))
    assert result.separation.k_factor == pytest.approx(0.0925 * 0.835)


@pytest.mark.parametrize("method", ["beer", "svrcek-monnery", "gpsa"])
@pytest.mark.parametrize("step", [{"design.length_step": "1 ft"}, {"design.diameter_step": "7 in"}])
def test_a_step_does_not_fight_a_narrow_range_of_slenderness(method, step):
    keys = {"design.min_slenderness": 4, "design.max_slenderness": 4}
    free, stepped = size(method, "horizontal", keys), size(method, "horizontal", keys | step)
    assert stepped.feasible
    assert stepped.vessel.slenderness <= 4 + 1e-9
    assert stepped.vessel.diameter <= free.vessel.diameter + 7 * INCH


@pytest.mark.parametrize(
    "limit",
    [
        'min = "4 min"\nwhen = { "vessel.diameter" = { above = "0.5 m" } }',
        'min = { of = "design.holdup_time", times = 0.8 }',
        'min = { of = "performance.residence_times.low_to_normal", times = 0.8 }',
    ],
)
def test_a_time_is_raised_by_a_rule_that_reads_other_results(acme, limit):
    registry = acme(rule("performance.residence_times.normal_to_high", limit))
    assert (
        size(keys=RULED, registry=registry).vessel
        == size(keys={"design.surge_time": "4 min"}).vessel
    )


def test_a_low_level_follows_the_outlet(acme):
    limit = 'min = { of = "vessel.nozzles.liquid_outlet.bore", times = 3, plus = "200 mm" }'
    vessel = size(keys=RULED, registry=acme(rule("vessel.levels.low", limit))).vessel
    assert vessel.levels.low == pytest.approx(3 * vessel.nozzles.liquid_outlet.bore + 0.2)


SCALAR_SIZER = """
from sepcore.plugin import *

def lay_out(duty, shell):
    return stand_vertical(
        duty,
        shell,
        fixed={"low": duty.low_level(shell.diameter)},
        rises=[rise(duty, "normal", holdup_volume(duty), shell.area)],
        gas_space=lambda _: GasSpace(1.0),
    )

@hookimpl
def sepcore_sizers():
    return [Sizer("scalar", {"vertical": lay_out}, lambda duty: [1.5, 2.0])]
"""


def test_a_scalar_sizer_meets_rules_and_steps_in_a_batch(write):
    standard = write("acme.toml", HEAD + rule("vessel.length", 'min = "5.1 m"'))
    registry = sepcore.load_registry(standard, write("scalar.py", SCALAR_SIZER))
    base = case(keys=RULED | {"method.sizer": "scalar"}, registry=registry)
    answers = sepcore.size_many(base, {"design.length_step": [0.5, 2.0]}, registry=registry)
    assert answers["vessel.length"].tolist() == [5.5, 6.0]


def test_the_common_shell_is_a_standard_one(acme):
    comparison = sepcore.compare(case(), ["beer", "acme"], registry=acme(SHELLS))
    assert comparison.common_shell.diameter in (0.8, 1.3, 2.1)


def test_a_method_with_its_own_step_drops_the_list_that_it_inherits(acme):
    child = '[[method]]\nname = "child"\nextends = "acme"\ndesign = { diameter_step = "0.5 m" }\n'
    assert is_multiple(size("child", registry=acme(SHELLS + child)).vessel.diameter, 0.5)


def test_shells_in_the_wrong_unit_are_refused(acme):
    with pytest.raises(sepcore.InputError, match="over 10 m"):
        acme(SHELLS.replace("2.1 m", "2100 m"))


@pytest.mark.parametrize("type", ["vertical-3p", "horizontal-weir"])
@pytest.mark.parametrize(
    ("key", "least"),
    [
        ("performance.residence_times.gas", '"0.001 s"'),
        ("performance.bands.high.volume", '"0.001 m3"'),
        ("performance.heavy_cut_size", '"1 um"'),
        ("performance.light_cut_size", '"1 um"'),
        ("performance.submergence_needed", '"1 mm"'),
        ("performance.gas_cut_size", '"1 um"'),
        ("performance.pressure_drop", '"1 Pa"'),
        ("performance.mist_eliminator.load_factor", '"0.0001 m/s"'),
        ("vessel.mist_eliminator_area", '"0.001 m2"'),
    ],
)
def test_a_rule_on_one_estimate_judges_the_figure_that_the_result_shows(acme, type, key, least):
    result = size("beer", type, RULED, acme(rule(key, f"min = {least}")))
    assert result.checks["acme-rule"].value == pytest.approx(result[key])
