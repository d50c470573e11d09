"""Shells of pipe. The pipes' dimensions come from the fluids library."""

import csv
import math

import numpy as np
import pytest
from duties import PAIRS, case, cautions, codes, keys_of, size
from fluids.piping import nearest_pipe
from python_calamine import CalamineWorkbook
from test_calculation_sheet import follow

import sepcore
from sepcore.serve.pins import pins_of
from sepcore.studies.as_printed import as_printed

KSI, INCH = 6.894757293e6, 0.0254
SIZES = range(6, 26, 2)
SCHEDULES = ("10", "20", "30", "40", "60", "80", "100", "120", "140", "160", "STD", "XS", "XXS")
POT = {"vessel.shell": "pipe", "gas.flow": "60 m3/h", "liquid.flow": "0.3 m3/h"}
BUILT = POT | {"vessel.length": "2.4 m"}
ACME = '[standard]\nid = "acme"\ntitle = "Acme"\nedition = "1"\n'


def pot(type, keys=None):
    return POT | ({"heavy_liquid.flow": "0.1 m3/h"} if "-" in type else {}) | (keys or {})


def pipes(nps):
    """Each schedule's (wall, bore), from the thinnest up."""
    found = []
    for schedule in SCHEDULES:
        try:
            size, bore, _, wall = nearest_pipe(NPS=nps, schedule=schedule)
        except ValueError:
            continue
        found += [(wall, bore)] * (size == nps)
    return sorted(found)


def lightest(nps, barg, ksi=17.5, efficiency=0.85, corrosion=INCH / 16):
    """The first pipe whose thinnest and corroded wall has a high enough rating."""
    for wall, bore in pipes(nps):
        left, outside = 0.875 * wall - corrosion, bore + 2 * wall
        if (
            wall >= 0.006
            and 2 * ksi * KSI * efficiency * left / (outside - 0.8 * left) >= barg * 1e5
        ):
            return wall, bore
    return None


def close(expected):
    """The library has the sizes in mm, rounded."""
    return pytest.approx(expected, abs=5e-4)


@pytest.mark.thorough
@pytest.mark.parametrize("flow", ["1 m3/h", "60 m3/h"])
@pytest.mark.parametrize(("method", "type"), [*PAIRS, ("flare-drum", "vertical")])
def test_the_search_takes_the_best_of_the_ten_pipes(method, type, flow):
    keys = pot(type, {"gas.flow": flow})
    keys |= {"vessel.mist_eliminator": "none"} if method == "flare-drum" else {}
    result = size(method, type, keys)
    vessel = result.vessel
    nps = int(vessel.shell_pipe.split()[1])
    assert (vessel.shell_thickness, vessel.diameter) == close(lightest(nps, 27.5))
    assert (vessel.shell, vessel.head, nps in SIZES) == ("pipe", "elliptical", True)
    each = [size(method, type, keys | {"vessel.diameter": f"NPS {n}"}) for n in SIZES]
    clean = [r.vessel for r in each if all(check.passed for check in r.checks.values())]
    assert result.feasible or not clean
    assert result.feasible == ("no_pipe" not in codes(result))
    for other in clean:
        assert other.diameter >= vessel.diameter or other.weight >= vessel.weight
    if result.feasible:
        follow(result)


@pytest.mark.parametrize(
    ("keys", "values"),
    [
        ({}, {}),
        ({"mechanical.corrosion_allowance": "6 mm"}, {"corrosion": 0.006}),
        ({"mechanical.joint_efficiency": 1}, {"efficiency": 1}),
        ({"mechanical.material": "sa-516-70"}, {"ksi": 17.1}),  # SA-106 B, and not the plate's 20
        ({"mechanical.material": "duplex-2205"}, {"ksi": 23.9}),
    ],
)
def test_the_lightest_schedule_that_holds(keys, values):
    barg = np.arange(3.0, 300, 7)
    cold = {"conditions.pressure": "2 barg", "mechanical.design_temperature": "204 degC"}
    for nps in (6, 12, 24):
        base = case(keys=POT | cold | keys | {"vessel.diameter": f"NPS {nps}"})
        answers = sepcore.size_many(base, {"mechanical.design_pressure": barg * 1e5 + 101_325})
        expected = [lightest(nps, pressure, **values) for pressure in barg]
        walls = [(pipe or pipes(nps)[-1])[0] for pipe in expected]
        assert answers["vessel.shell_thickness"] == pytest.approx(walls, abs=2e-5)
        fails = answers["checks.shell_wall.utilization"] > 1
        assert fails.tolist() == [pipe is None for pipe in expected]


def test_the_weight_is_that_of_the_pipe_and_two_caps():
    vessel = size(keys=BUILT | {"vessel.diameter": "NPS 16 sch 80"}).vessel
    outside, wall = 16 * INCH, 0.844 * INCH
    pipe = math.pi / 4 * (outside**2 - (outside - 2 * wall) ** 2) * 2.4
    assert vessel.weight == pytest.approx(7850 * (pipe + 2 * 1.09 * (outside - wall) ** 2 * wall))
    assert (vessel.outside_diameter, vessel.head_thickness) == pytest.approx((outside, wall))


@pytest.mark.parametrize(("method", "type"), [("plant", "vertical"), ("gpsa", "horizontal")])
def test_each_row_of_a_batch_has_its_own_pipes(method, type):
    barg, flows = [2, 20, 60, 110, 160, 400], [300, 5, 40, 20, 10, 5]
    columns = {
        "conditions.pressure": np.array(barg) * 1e5 + 101_325,
        "gas.flow": np.array(flows) / 3600,
    }
    answers = sepcore.size_many(case(type, POT), columns, method)
    for row, (pressure, flow) in enumerate(zip(barg, flows, strict=True)):
        keys = {"conditions.pressure": f"{pressure} barg", "gas.flow": f"{flow} m3/h"}
        alone = size(method, type, POT | keys)
        for key in ("vessel.shell_pipe", "vessel.weight", "governing.diameter", "feasible"):
            assert answers[key][row] == pytest.approx(alone[key]), (key, row)
    assert len(set(answers["vessel.shell_pipe"])) > 3


def test_a_table_may_mix_plate_named_pipes_and_bores(cli, write):
    base = write(
        "pot.toml", "\n".join(f'{key} = "{value}"' for key, value in keys_of(keys=BUILT).items())
    )
    rows = "vessel.shell,vessel.diameter\nplate,0.4 m\npipe,DN 400 XS\npipe,364 mm\npipe,0.4 m\n"
    output = cli("batch", write("pots.csv", rows), "--base", base, status=1)
    found = list(csv.DictReader(output.stdout.splitlines()))
    assert [row["vessel.shell_pipe"] for row in found] == ["", "NPS 16 sch XS", "NPS 16 sch 80", ""]
    assert "bore of no pipe" in found[-1]["message"]


def test_every_bore_to_a_tenth_of_a_millimetre_finds_its_pipe_or_gets_a_caution():
    walls, bores = np.array([pipe for nps in SIZES for pipe in pipes(nps)]).T
    base = case(keys=BUILT | {"conditions.pressure": "1 barg"})
    answers = sepcore.size_many(base, {"vessel.diameter": bores.round(4)})
    doubted = np.array(["more than one size" in " ".join(row) for row in answers["cautions"]])
    assert answers["vessel.shell_thickness"][~doubted] == pytest.approx(walls[~doubted], abs=2e-5)
    assert 0 < doubted.mean() < 0.15


@pytest.mark.parametrize(
    ("keys", "check"),
    [
        ({"gas.flow": "1000 m3/h"}, "gas_velocity"),
        ({"conditions.pressure": "400 barg"}, "shell_wall"),
    ],
)
def test_a_duty_that_no_pipe_can_do(keys, check):
    result = size(keys=POT | keys)
    assert not (result.feasible or result.checks[check].passed)
    assert "NPS 6 to 24 passes every check. For a wider" in cautions(result)["no_pipe"]
    assert size(keys=POT | keys | {"vessel.shell": "plate"}).feasible


@pytest.mark.parametrize(
    ("diameter", "pipe", "code"),
    [
        ("NPS 16", "NPS 16 sch 20", "schedule_assumed"),
        ("dn 400, std", "NPS 16 sch STD", None),
        ("NPS 30 XS", "NPS 30 sch XS", None),
        ("NPS 16 sch 10", "NPS 16 sch 10", "shell_wall"),
        ("364 mm", "NPS 16 sch 80", None),
        ("19.25 in", "NPS 20 sch 20", "pipe_assumed"),  # NPS 22 sch 100 has that bore too
        ("NPS 22 sch 100", "NPS 22 sch 100", None),
    ],
)
def test_a_pinned_pipe(diameter, pipe, code):
    keys = BUILT | {"vessel.diameter": diameter, "conditions.pressure": "22 barg"}
    keys |= {"mechanical.corrosion_allowance": "2 mm"}
    result = sepcore.rate(case(keys=keys))
    _, nps, _, schedule = pipe.split()
    assert result.vessel.shell_pipe == pipe
    assert result.vessel.diameter == close(nearest_pipe(NPS=int(nps), schedule=schedule)[1])
    assert codes(result) & {"schedule_assumed", "shell_wall", "pipe_assumed"} == {code} - {None}
    assert result.feasible == (code != "shell_wall")


def test_a_named_pipe_needs_no_other_key():
    result = size(keys=POT | {"vessel.shell": None, "vessel.diameter": "NPS 16 sch 80"})
    assert (result.vessel.shell, result.vessel.shell_pipe) == ("pipe", "NPS 16 sch 80")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"vessel.diameter": "16 in"}, 'vessel.diameter: is the bore of no pipe.*"NPS 16"'),
        ({"vessel.diameter": "NPS 17"}, "vessel.diameter.*has no NPS 17"),
        ({"vessel.diameter": "NPS 22 sch 40"}, "vessel.diameter.*no schedule '40'"),
        ({"vessel.diameter": "NPS 16", "vessel.shell": "plate"}, "names a pipe, but vessel.shell"),
        ({"vessel.shell": "tube"}, "vessel.shell.*pipe"),
    ],
)
def test_what_is_refused(keys, words):
    with pytest.raises(sepcore.InputError, match=words):
        size(keys=POT | keys)


@pytest.mark.sampled
@pytest.mark.parametrize("units", ["si", "field"])
@pytest.mark.parametrize("barg", [5, 60, 130])
@pytest.mark.parametrize(
    ("method", "type"), [("plant", "vertical"), ("gpsa", "horizontal"), ("beer", "vertical-3p")]
)
def test_the_printed_vessel_passes_as_the_same_pipe(method, type, barg, units):
    keys = pot(type, {"conditions.pressure": f"{barg} barg"})
    duty, registry = case(type, keys), sepcore.load_registry()
    result = sepcore.size(duty, method)
    bore = as_printed(duty, result, registry, units).vessel.diameter
    pins = pins_of(duty, result, registry, units)
    for diameter in (pins["vessel.diameter"], f"{bore.text} {bore.unit}"):
        rated = sepcore.rate(case(type, keys | pins | {"vessel.diameter": diameter}), method)
        assert (rated.feasible, rated.vessel.shell_pipe) == (True, result.vessel.shell_pipe)


def several_cases(write, keys=None):
    text = "\n".join(f'{key} = "{value}"' for key, value in keys_of(keys=POT).items())
    text += '\n[[operating_case]]\nname = "packed"\nconditions.pressure = "80 barg"\n'
    return sepcore.load_case(write("pot.toml", text), keys)


def test_the_highest_pressure_of_the_operating_cases_sets_the_schedule(write):
    result = sepcore.size(several_cases(write))
    nps = int(result.vessel.shell_pipe.split()[1])
    assert (result.vessel.shell_thickness, result.vessel.diameter) == close(lightest(nps, 88))
    pipes = {each.vessel.shell_pipe for each in result.operating_cases.values()}
    assert (result.feasible, pipes) == (True, {result.vessel.shell_pipe})


@pytest.mark.thorough
def test_a_revamp_keeps_the_pipe(write):
    shell = {"vessel.diameter": "NPS 16", "vessel.length": "2.4 m"}
    found = sepcore.revamp(several_cases(write, shell), "plant", growth=1.5)
    assert found.frozen["vessel.diameter"] == found.after.vessel.shell_pipe == "NPS 16 sch 80"
    assert found.after.vessel.diameter == close(lightest(16, 88)[1])


@pytest.mark.thorough
def test_the_common_shell_of_a_comparison_is_a_pipe():
    comparison = sepcore.compare(case(keys=POT))
    bores = [lightest(nps, 27.5)[1] for nps in SIZES]
    for shell in (comparison.common_shell, *(result.vessel for result in comparison.results)):
        assert min(abs(shell.diameter - bore) for bore in bores) < 5e-4


def test_a_rule_steers_the_choice_and_a_list_of_shells_gives_way(write):
    text = (
        '[[rule]]\nid = "wide"\nkey = "vessel.outside_diameter"\nmin = "21 in"\n'
        '[[method]]\nname = "acme"\nextends = "beer"\ndiameters = ["0.8 m", "1 m"]\n'
        'rules = ["wide"]'
    )
    result = size("acme", keys=POT, registry=sepcore.load_registry(write("acme.toml", ACME + text)))
    assert (result.vessel.shell_pipe.split()[1], result.governing.diameter) == ("22", "wide")
    assert "none of the diameters of the method acme" in cautions(result)["pipe_not_listed"]
    stepped = size(keys=POT | {"design.diameter_step": "0.1 m"})
    assert "design.diameter_step" in stepped.unused


@pytest.mark.parametrize(("diameter", "noted"), [("0.599 m", True), ("0.6 m", False)])
def test_a_narrow_shell_of_plate_gets_a_note(diameter, noted):
    result = size(keys=POT | {"vessel.shell": None, "vessel.diameter": diameter})
    assert ("narrow_plate" in codes(result)) == noted
    assert (result.vessel.shell, result.vessel.shell_pipe) == ("plate", None)


def test_a_company_that_has_the_key_keeps_it(write):
    key = '[[key]]\nname = "vessel.shell"\ndescription = "Its kind."\nchoices = ["pipe", "forged"]'
    registry = sepcore.load_registry(write("acme.toml", ACME + key))
    result, plate = size(keys=POT, registry=registry), size(keys=POT | {"vessel.shell": None})
    assert (result["vessel.shell"], result.vessel.shell_pipe) == ("pipe", None)
    assert result.vessel.weight == plate.vessel.weight
    assert codes(result) & {"company_name", "narrow_plate"} == {"company_name"}


@pytest.mark.parametrize(("nps", "opening"), [(8, 2), (12, 8)])
def test_the_opening_for_inspection_is_smaller_than_the_pipe(nps, opening):
    result = size(keys=POT | {"vessel.diameter": f"NPS {nps}"})
    assert [each.nps for each in result.connections if each.mark.startswith("H")] == [opening]


@pytest.mark.parametrize(
    ("own", "ksi"),
    [("cost_factor = 2", 17.1), ('temperature = ["99 degC"]\nallowable_stress = ["12 ksi"]', 12)],
)
def test_a_material_with_its_own_stress_inherits_no_grade_of_pipe(write, own, ksi):
    text = f'{ACME}[[material]]\nid = "acme-steel"\nextends = "sa-516-70"\n{own}'
    keys = POT | {"mechanical.material": "acme-steel", "conditions.temperature": "40 degC"}
    result = size(keys=keys, registry=sepcore.load_registry(write("acme.toml", text)))
    assert result.mechanical.allowable_stress == pytest.approx(ksi * KSI)


def test_a_company_that_has_a_result_of_that_name_keeps_it(write):
    result = '[[result]]\nname = "vessel.shell"\nkind = "length"'
    registry = sepcore.load_registry(write("acme.toml", ACME + result))
    assert size(registry=registry)["vessel.shell"] is None


@pytest.mark.thorough
def test_a_project_lists_the_pipe(cli, write, tmp_path):
    text = "\n".join(f'{key} = "{value}"' for key, value in keys_of(keys=BUILT).items())
    write("pot.toml", text)
    entry = '[[separator]]\ntag = "V-{}"\ncase = "pot.toml"\nvessel.{}\n'
    vessels = entry.format(1, 'diameter = "NPS 18 sch 80"') + entry.format(2, 'shell = "plate"')
    cli("project", write("all.toml", vessels), "-o", tmp_path / "list.xlsx")
    rows = CalamineWorkbook.from_path(tmp_path / "list.xlsx").get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows if "NPS 18 sch 80" in row] == ["V-1"]


@pytest.mark.thorough
def test_the_documents_name_the_pipe_and_its_grade(cli, write, tmp_path):
    keys = keys_of(keys=POT) | {"conditions.temperature": "40 degC", "vessel.diameter": "NPS 18"}
    keys |= {"mechanical.material": "sa-516-70"}
    path = write("pot.toml", "\n".join(f'{key} = "{value}"' for key, value in keys.items()))
    cli("size", path, "-o", tmp_path / "pot.html")
    cli("size", path, "-o", tmp_path / "pot.xlsx")
    sheet = str(CalamineWorkbook.from_path(tmp_path / "pot.xlsx").get_sheet_by_index(0).to_python())
    for text in (cli("size", path, "--full").stdout, (tmp_path / "pot.html").read_text(), sheet):
        assert "NPS 18 sch STD" in text
        assert "SA-106 B" in text
    for command in (("size",), ("compare",), ("sweep", "--vary", "liquid.flow=1..2 m3/h:2")):
        assert "NPS 18 sch STD" in cli(*command, path).stdout
