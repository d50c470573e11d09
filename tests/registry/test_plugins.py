"""Plugins in Python: loading, the boundary, the conformance checks and the starting points."""

import subprocess
import sys

import pytest
from duties import KALINOVAC, ROOT, case, shell_of, size

import sepcore
from sepcore import testing
from sepcore.plugin import DragModel, InletRules, KSource, LevelTable, Sizer

BUILT_IN = sepcore.load_registry()
CHECKS = {
    "k_factor": testing.check_k_source,
    "drag": testing.check_drag_model,
    "level_table": testing.check_level_table,
    "inlet_rules": testing.check_inlet_rules,
    "sizer": testing.check_sizer,
}


def plugin(hook, *things):
    return (
        "import math\nimport numpy as np\nfrom sepcore.plugin import *\n@hookimpl\ndef"
        f" sepcore_{hook}():\n    return [{', '.join(things)}]\n"
    )


SCALAR = """
import math
from sepcore.plugin import *

def drum(duty, shell):
    volume = duty.liquid_flow * duty.design("holdup_time")
    level = duty.low_level(shell.diameter) + volume / shell.area
    level = duty.step("NLL", "Normal level", level, "m")
    length = level + 2 if shell.length is None else shell.length
    checks = [
        Check("gas_velocity", duty.gas_flow / shell.area, duty.design_velocity, "m/s"),
        Check("liquid_volume", level + 2, length, "m"),
    ]
    vapor = max(length - level, 0)
    return Layout(length=length, vapor_height=vapor, levels={"normal": level}, checks=checks)

@hookimpl
def sepcore_sizers():
    return [Sizer("drum", {"vertical": drum}, lambda duty: diameter_steps(0.25))]

@hookimpl
def sepcore_k_sources():
    return [KSource("mine", lambda duty: 0.05 if duty.pressure > 20e5 else math.sqrt(0.01))]

@hookimpl
def sepcore_drag_models():
    return [DragModel("mine", lambda duty, x: max(576 / x, 0.5))]

@hookimpl
def sepcore_level_tables():
    return [LevelTable("mine", lambda duty, diameter: 0.2 if diameter < 1 else 0.5)]

@hookimpl
def sepcore_inlet_rules():
    def clearances(duty, diameter):
        return Clearances(0.5, duty.nozzle("inlet").bore, max(diameter, 1))
    return [InletRules("mine", lambda duty: 3000, clearances=clearances)]

@hookimpl
def sepcore_rules():
    return [
        Rule("stubby", "vessel.length", max=lambda values: 2 * values["vessel.diameter"],
             when=lambda v: v["vessel.type"] == "vertical" and v["vessel.weight"] > 10),
    ]
"""


@pytest.fixture
def scalar(write):
    return sepcore.load_registry(plugins=[write("scalar.py", SCALAR)])


def test_plain_scalar_functions_fill_every_slot(scalar):
    keys = {f"method.{slot}": "mine" for slot in ("k_factor", "level_table", "inlet_rules")}
    result = size(keys=keys | {"method.rules": "stubby"}, registry=scalar)
    assert (result.separation.k_factor, result.vessel.levels.low) == (0.05, 0.5)
    assert result.checks["inlet_momentum"].limit == 3000
    assert result.vessel.slenderness == pytest.approx(2, abs=0.02)
    assert (
        size(
            "arnold-stewart", keys={"method.drag": "mine"}, registry=scalar
        ).separation.drag_coefficient
        == 0.5
    )
    assert any(
        p.distribution == "scalar.py" and p.version.startswith("sha256:")
        for p in result.provenance.plugins
    )


def test_a_new_sizer_gets_search_rating_and_comparison(scalar):
    result = size(keys={"method.sizer": "drum"}, registry=scalar)
    assert (result.vessel.diameter, result.governing.diameter) == (1.25, "slenderness")
    rated = sepcore.rate(case(keys={"method.sizer": "drum"} | shell_of(result)), registry=scalar)
    assert rated.capacity.gas_flow == pytest.approx(
        1000 / 3600 / rated.checks["gas_velocity"].utilization
    )
    assert "drum" in sepcore.compare(case(), slot="sizer", registry=scalar).cross_check


@pytest.mark.parametrize(
    ("slot", "id"), [(slot, id) for slot in CHECKS for id in BUILT_IN.ids(slot)]
)
@pytest.mark.thorough
def test_the_built_ins_conform(slot, id):
    assert CHECKS[slot](id) is None


@pytest.mark.parametrize("slot", CHECKS)
def test_scalar_plugins_conform(scalar, slot):
    assert CHECKS[slot]("drum" if slot == "sizer" else "mine", scalar) is None


@pytest.mark.parametrize(
    ("check", "thing", "said"),
    [
        (testing.check_k_source, KSource("k", lambda duty: 90), "in m/s"),
        (
            testing.check_k_source,
            KSource("k", lambda duty: 0.1 * duty.pressure / duty.pressure.max(), arrays=True),
            "differs",
        ),
        (
            testing.check_k_source,
            KSource("k", lambda duty: 0.1 / duty.liquid_flow),
            "ZeroDivisionError",
        ),
        (testing.check_drag_model, DragModel("d", lambda duty, x: x), "does not fall faster"),
        (testing.check_level_table, LevelTable("l", lambda duty, diameter: 300), "in m"),
        (testing.check_inlet_rules, InletRules("i", lambda duty: 2.1), "in Pa"),
    ],
)
def test_a_faulty_plugin_does_not(check, thing, said):
    with pytest.raises(AssertionError, match=said):
        check(thing)


@pytest.mark.parametrize("arrays", [True, False])
@pytest.mark.parametrize(
    "answer", ["math.nan", "-0.1", "0", "None", "'0.1'", "np.ones(3)", "np.ones((2, 2))", "1 / 0"]
)
def test_a_bad_answer_is_stopped_at_the_boundary_by_name(cli, write, answer, arrays):
    path = write(
        "mine.py", plugin("k_sources", f"KSource('bad-k', lambda duty: {answer}, arrays={arrays})")
    )
    [line] = cli(
        "size", KALINOVAC, "--plugin", path, "--set", "method.k_factor=bad-k", status=2
    ).stderr.splitlines()
    assert "mine.py" in line
    assert "K source 'bad-k'" in line


@pytest.mark.parametrize(
    "layout",
    [
        "None",
        "Layout(length=math.nan, vapor_height=1, levels={}, checks=[])",
        "Layout(length=3, vapor_height=1, levels={'hihg': 1}, checks=[])",
        "Layout(length=3, vapor_height=1, levels={}, checks=[Check('c', math.nan, 1, '')])",
        "Layout(length=3, vapor_height=1, levels={}, checks=[],"
        " figures={'vessel.boot.diameter': 1})",
    ],
)
def test_so_is_a_bad_layout(cli, write, layout):
    sizer = f"Sizer('bad', {{'vertical': lambda duty, shell: {layout}}}, lambda duty: [1, 2])"
    arguments = ("--plugin", write("mine.py", plugin("sizers", sizer)), "--set", "method.sizer=bad")
    assert "sizer 'bad'" in cli("size", KALINOVAC, *arguments, status=2).stderr


@pytest.mark.parametrize(
    "text",
    [
        "import nothing_here",
        "def (",
        "raise SystemExit(3)",
        plugin("k_sourcez", "1"),
        plugin("k_sources", "1"),
        "",
    ],
)
def test_a_broken_plugin_is_named_and_stops_only_a_run_that_asks_for_it(cli, write, text):
    broken = ("--plugin", write("broken.py", text))
    working = ("--plugin", write("scalar.py", SCALAR), "--set", "method.k_factor=mine")
    assert "plugin 'broken'" in cli("size", KALINOVAC, *broken, *working).stderr
    errors = cli("size", KALINOVAC, *broken, "--set", "method.k_factor=lost", status=2).stderr
    assert "It may belong to the plugin 'broken', which failed to load" in errors


@pytest.mark.parametrize("path", ["gone.toml", "gone", "empty"])
def test_so_is_a_plugin_whose_standards_are_missing(cli, write, path):
    write("empty/logo.png", "")
    hooks = "from pathlib import Path\n" + plugin("standards", f"Path({path!r})")
    broken = ("--plugin", write("broken.py", hooks))
    warning = cli("size", KALINOVAC, *broken).stderr
    assert "plugin 'broken'" in warning
    assert f"names {path}, where there is no TOML file" in warning
    errors = cli("size", KALINOVAC, *broken, "--method", "lost", status=2).stderr
    assert "It may belong to the plugin 'broken', which failed to load" in errors


def test_a_method_that_extends_one_of_a_broken_plugin_fails_alone(cli, cli_json, write):
    heading = 'standard = { id = "site", title = "Site", edition = "1" }\n'
    site = write("site.toml", heading + 'method = [{ name = "site", extends = "lost" }]')
    loaded = (KALINOVAC, "--plugin", write("broken.py", "def ("), "--standards", site)
    cli("size", *loaded)
    assert "plugin 'broken', which" in cli("size", *loaded, "--method", "site", status=2).stderr
    assert [entry["method"] for entry in cli_json("compare", *loaded)["skipped"]] == ["site"]


def test_a_sizer_is_checked_in_the_method_that_is_named(write):
    def lay_out(duty, shell):
        duty.design("length_step")  # Beer's method has none
        return duty.layout_of("plant", shell)

    sizer = Sizer("co", {"vertical": lay_out}, lambda duty: duty.diameters_of("plant"), arrays=True)
    with pytest.raises(AssertionError, match=r"_step: is missing"):
        testing.check_sizer(sizer)
    testing.check_sizer(sizer, method="plant")
    text = """
standard = { id = "co", title = "Co", edition = "1" }
rule = [{ id = "short", key = "vessel.length", max = "1 m" }]
method = [{ name = "mine", extends = "plant", rules = ["short"], diameters = ["0.3 m"] }]
"""
    testing.check_sizer(sizer, sepcore.load_registry(write("co.toml", text)), method="mine")
    with pytest.raises(AssertionError, match="unknown method 'mine'"):
        testing.check_sizer(sizer, method="mine")


def test_a_duplicate_id_names_both_owners(cli, write):
    errors = cli(
        "plugins",
        "--plugin",
        write("mine.py", plugin("k_sources", "KSource('york', print)")),
        status=2,
    ).stderr
    assert "'mine'" in errors
    assert "'correlations'" in errors


def test_the_config_disables_a_plugin(cli, cli_json, write):
    write("sepcore.toml", 'disable = ["beer"]')
    assert [entry["method"] for entry in cli_json("compare", KALINOVAC)["skipped"]] == ["beer"]
    assert "'beer', which is disabled" in cli("size", KALINOVAC, status=2).stderr


@pytest.fixture
def installed_example(write, monkeypatch, tmp_path):
    write(
        "site/sepcore_exampleco-1.0.0.dist-info/METADATA",
        "Metadata-Version: 2.1\nName: sepcore-exampleco\nVersion: 1.0.0\n",
    )
    write(
        "site/sepcore_exampleco-1.0.0.dist-info/entry_points.txt",
        "[sepcore]\nexampleco = sepcore_exampleco\n",
    )
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.syspath_prepend(ROOT / "examples" / "exampleco")


def test_the_example_package(installed_example, cli_json):
    testing.check_sizer("exampleco-scrubber", sepcore.load_registry())
    ours = cli_json("compare", KALINOVAC)["results"][-1]
    assert ours["method"]["sizer"] == "exampleco-scrubber"
    assert {
        "slot": "sizer",
        "id": "exampleco-scrubber",
        "distribution": "sepcore-exampleco",
        "version": "1.0.0",
    } in ours["provenance"]["plugins"]


def test_a_new_case_and_standard_run_as_they_are(cli, cli_json):
    cli("new", "case", "cases/v 101.toml")
    cli("new", "standard", "Beer.toml")
    compared = cli_json("compare", "cases/v 101.toml", "--standards", "Beer.toml")
    assert [result["feasible"] for result in compared["results"]] == [True] * 7
    assert compared["results"][-1]["method"]["k_factor"] == "beer-own-k"


@pytest.mark.parametrize(("path", "k"), [("my-co.py", 0.09), ("my-co", 0.08)])
@pytest.mark.thorough
def test_a_new_plugin_runs_and_passes_its_test(cli, cli_json, path, k):
    command = cli("new", "plugin", path).output.partition("Try: sepcore size CASE")[2].split()
    result = cli_json("size", KALINOVAC, *command, "--set", "conditions.pressure=25 barg")
    assert result["separation"]["k_factor"] == pytest.approx(k)
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "."], capture_output=True, text=True, check=False
    )
    assert "1 passed" in run.stdout


def test_new_overwrites_nothing(cli, write, tmp_path):
    kept = write("test_mine.py", "kept")
    assert "test_mine.py: exists" in cli("new", "plugin", "mine.py", status=2).stderr
    cli("new", "case", kept, status=2)
    assert kept.read_text() == "kept"
    assert not (tmp_path / "mine.py").exists()


def test_a_scalar_sizer_may_round_its_length(write):
    text = """
import math
from sepcore.plugin import *

def drum(duty, shell):
    needed = 1 + duty.liquid_flow * 600 / shell.area
    return Layout(
        length=math.ceil(needed), vapor_height=1, levels={}, checks=[], unrounded_length=needed
    )

@hookimpl
def sepcore_sizers():
    return [Sizer("drum", {"vertical": drum}, lambda _: diameter_steps(0.5))]
"""
    registry = sepcore.load_registry(plugins=[write("drum.py", text)])
    keys = {"method.sizer": "drum", "design.flow_margin": 1, "design.max_slenderness": 4}
    vessel = size(keys=keys, registry=registry).vessel
    # 3.33 m3 takes 4.24 m at a diameter of 1 m, which is too slender; and 1.89 m at 1.5 m.
    assert (vessel.diameter, vessel.length) == (1.5, 3)
