"""A company's own levels, from `[[level]]`."""

import json
import math
from itertools import pairwise

import pytest
from click.testing import CliRunner
from documents import sets
from duties import ROOT, case, cautions, shell_of, size
from plain import plant

import sepcore
from sepcore.cli import main

HEADING = '[standard]\nid = "acme"\ntitle = "Acme"\nedition = "1"\n'
LEVEL = '[[level]]\nid = "{}"\nlabel = "{}"\nabove = "{}"\ntime = "{}"\n'
METHOD = '[[method]]\nname = "{}"\nextends = "{}"\nlevels = {}\n'
LIQUID = ["low_low", "low", "pump_start", "second_pump", "normal", "high", "high_high", "shutdown"]
INTERFACE = ["low_low", "low", "normal", "dump", "high", "high_high", "overflow"]
TIMES = {"pump_start": 120, "second_pump": 45, "shutdown": 30, "dump": 90, "overflow": 20}
STANDARD = "".join(
    [
        HEADING,
        LEVEL.format("second_pump", "<b>{x}", "pump_start", "45 s"),
        LEVEL.format("pump_start", "PSL", "low", "2 min"),
        LEVEL.format("shutdown", "ESD", "high_high", "30 s"),
        LEVEL.format("dump", "IDL", "interface", "90 s"),
        LEVEL.format("overflow", "IOL", "interface_high_high", "20 s"),
        METHOD.format("acme", "plant", ["pump_start"]),
        METHOD.format("all", "acme", list(TIMES)[1:]),
        METHOD.format("acme-beer", "beer", ["pump_start"]),
        METHOD.format("acme-flare", "flare-drum", ["pump_start"]),
    ]
)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("levels") / "acme.toml"
    path.write_text(STANDARD)
    return path


@pytest.fixture(scope="module")
def acme(file):
    return sepcore.load_registry(file)


def test_a_level_is_stacked_with_its_band(acme):
    keys = {"vessel.diameter": "1 m", "design.flow_margin": 1, "design.level_step": "0.001 mm"}
    result = size("acme", keys=keys, registry=acme)
    minute = 20 / 60 / (math.pi / 4)  # the rise in m of 20 m3/h, in a shell of 1 m
    heights = [result[f"vessel.levels.{name}"] for name in ("low", "pump_start", "normal", "high")]
    assert heights == pytest.approx([0.3 + n * minute for n in (1, 3, 5, 7)], abs=1e-5)
    band = result.to_dict()["performance"]["bands"]["pump_start"]
    assert band == pytest.approx({"height": 2 * minute, "volume": 2 / 3, "time": 120}, rel=1e-4)
    assert result.performance.bands.normal.time == pytest.approx(120, rel=1e-4)
    assert result.level_tags == {"vessel.levels.pump_start": "PSL"}


@pytest.mark.parametrize(
    ("type", "keys"),
    [
        *((type, {}) for type in plant.TYPES),
        ("horizontal-weir", {"vessel.weir_kind": "spill-over"}),
    ],
)
def test_every_type_has_them_in_order_and_passes_when_typed_back(acme, type, keys):
    result = size("all", type, keys, acme)
    assert result.feasible
    stacks = {"levels": LIQUID} | ({"interface_levels": INTERFACE} if "-" in type else {})
    pins = shell_of(result)
    for part, names in stacks.items():
        heights = [result[f"vessel.{part}.{name}"] for name in names]
        assert all(b - a > 0.0999 for a, b in pairwise(heights))
        for name, height in zip(names, heights, strict=True):
            if name in TIMES:
                assert result[f"performance.bands.{name}.time"] > 0.9999 * TIMES[name]
            elif part == "interface_levels":
                name = f"interface_{name}".removesuffix("_normal")
            pins[f"vessel.{name}_level"] = f"{height!r} m"
    vessel = result.vessel
    roof = vessel.diameter if vessel.orientation == "horizontal" else vessel.length
    assert roof - vessel.vapor_height >= result["vessel.levels.shutdown"] - 1e-9
    if weir := vessel.weir.height if vessel.weir else vessel.standpipe_height:
        assert weir >= result["vessel.interface_levels.overflow"] + 0.1499
        pins["vessel.weir_height"] = f"{weir!r} m"
    rated = sepcore.rate(case(type, keys | pins, acme), "all", registry=acme)
    assert rated.feasible
    assert rated.checks["band_pump_start"].description == "Time from LLL to PSL"


def test_a_vessel_that_lacks_the_level_must_still_hold_its_time(acme):
    levels = {"low": "0.5 m", "normal": "1.5 m"}
    keys = {f"vessel.{name}_level": height for name, height in levels.items()}
    keys |= {"vessel.diameter": "1 m", "vessel.length": "5 m", "design.flow_margin": 1}
    result = size("acme", keys=keys, registry=acme)
    check = result.checks["band_normal"]
    assert (check.value, check.limit) == pytest.approx((math.pi / 4 / 20 * 3600, 240))
    assert not result.feasible


def test_a_band_that_is_not_judged_is_a_caution(acme):
    keys = {f"vessel.{name}_level": f"{h} m" for h, name in enumerate(LIQUID[:-1], start=1)}
    keys |= {"vessel.diameter": "1 m", "vessel.length": "9 m"}
    assert "HHLL to ESD" in cautions(size("all", keys=keys, registry=acme))["not_judged"]


def test_a_case_can_change_the_time(acme):
    result = size("acme", keys={"design.pump_start_time": "5 min"}, registry=acme)
    assert 300 <= result["performance.bands.pump_start.time"] < 302


def test_a_pin_out_of_order_is_refused(acme):
    keys = {"vessel.pump_start_level": "2 m", "vessel.high_high_level": "1.5 m"}
    with pytest.raises(
        sepcore.InputError, match=r"pump_start_level: is more than vessel\.high_high"
    ):
        size("acme", keys=keys, registry=acme)


@pytest.mark.parametrize("method", ["acme-beer", "acme-flare"])
@pytest.mark.parametrize("keys", [{}, {"vessel.low_level": "0.4 m"}])
def test_a_sizer_that_leaves_it_out_is_refused(acme, method, keys):
    with pytest.raises(sepcore.InputError, match=r"level 'pump_start'.*does not place it.*plant"):
        size(method, keys=keys, registry=acme)


def test_another_method_is_as_it_was(acme):
    assert size("plant", registry=acme).vessel == size("plant").vessel


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        (LEVEL.format("a", "A", "lo", "1 min"), "above: unknown level 'lo'"),
        (LEVEL.format("a", "A", "a", "1 min"), "leads to no built-in level"),
        (LEVEL.format("a", "A", "b", "1 s") + LEVEL.format("b", "B", "a", "1 s"), "leads to no"),
        (LEVEL.format("low", "A", "low_low", "1 min"), "id of a built-in level"),
        (LEVEL.format("trip", "A", "low", "1 min"), "gives design.trip_time"),
        (LEVEL.format("pump-start", "A", "low", "1 min"), "letters, digits and _"),
        (LEVEL.format("a", "NLL", "low", "1 min"), "name of a built-in level"),
        (LEVEL.format("a", "", "low", "1 min"), "no name on a P&ID"),
        (LEVEL.format("a", "A", "low", "2 m"), "time"),
        (LEVEL.format("a", "A", "low", "1 min") * 2, "duplicate"),
        (METHOD.format("m", "plant", ["pump"]), "unknown level 'pump'"),
    ],
)
def test_a_mistake_names_the_file_and_the_fix(tmp_path, entries, message):
    (path := tmp_path / "bad.toml").write_text(HEADING + entries)
    with pytest.raises(sepcore.InputError, match=message) as error:
        sepcore.load_registry(path)
    assert "bad.toml" in str(error.value)


@pytest.mark.parametrize("units", ["si", "field"])
def test_the_documents_show_it_with_operating_cases(file, tmp_path, units):
    example = str(ROOT / "examples" / "offshore-first-stage.toml")
    command = ["size", example, "--standards", str(file), "--method", "all", "--units", units]
    text = CliRunner().invoke(main, command).output
    rows = [line for line in text.splitlines() if " level " in line or " interface " in line]
    tags = [
        tag for row in rows for tag in ("NLL", "<b>{x}", "PSL", "LLL ", "IDL") if f" {tag}" in row
    ]
    assert tags == ["NLL", "<b>{x}", "PSL", "LLL ", "IDL"]
    for ending in ("svg", "html"):
        output = tmp_path / f"vessel.{ending}"
        assert CliRunner().invoke(main, [*command, "-o", str(output)]).exit_code == 0
        assert all(tag in output.read_text() for tag in ("PSL", "IDL", "&lt;b&gt;{x}"))
        assert "<b>{x}" not in output.read_text()


@pytest.mark.thorough
def test_a_revamp_keeps_the_level_in_its_place(file):
    example = str(ROOT / "examples" / "rising-water-cut.toml")
    keys = {"vessel.pump_start_level": "1.55 m", "design.pump_start_time": "10 s"}
    options = ["--standards", str(file), "--method", "acme", *sets(keys), "--format", "json"]
    plan = json.loads(CliRunner().invoke(main, ["revamp", example, *options]).stdout)["plan"]
    changes = {key: value for step in plan["steps"] for key, value in step["changes"].items()}
    assert "vessel.pump_start_level" in changes
    registry = sepcore.load_registry(file)
    after = sepcore.load_case(example, keys | changes, registry=registry)
    rated = sepcore.rate(after, "acme", registry=registry)
    assert rated.feasible == plan["feasible"]
    low, own, normal = (rated[f"vessel.levels.{name}"] for name in ("low", "pump_start", "normal"))
    assert min(own - low, normal - own) > 0.0999
