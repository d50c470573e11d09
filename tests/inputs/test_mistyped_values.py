"""A value of the wrong type, under any key and by any way in, gets a message that names the key."""

import contextlib
import copy
import csv
import datetime
import io
import math
from pathlib import Path

import pytest
import tomli
from duties import KALINOVAC, ROOT
from page_requests import Page

import sepcore
from sepcore.inputs.case import FLUID_TABLES
from sepcore.inputs.case_keys import BUILT_IN_KEYS as KEYS
from sepcore.inputs.schema import Numeric
from sepcore.inputs.toml_text import inline

COMPANY = ROOT / "examples" / "exampleco" / "exampleco.toml"
NEVER_RIGHT = [math.nan, datetime.date(2026, 1, 1), [[1]], {"a": [1]}]
WRONG = [*NEVER_RIGHT, -1, 0, 10**400, math.inf, True, "", "x", "{0}", "9" * 5000, [], ["x"], {}]
FLUID_KEYS = [key for key in KEYS if key.partition(".")[0] in FLUID_TABLES]

each_kind_of_case = pytest.mark.parametrize(
    "path",
    [
        ROOT / "examples" / "existing-scrubber.toml",
        ROOT / "examples" / "well-test.toml",
        ROOT / "examples" / "composition.toml",
        pytest.param(ROOT / "examples" / "steam-flash-drum.toml", marks=pytest.mark.thorough),
    ],
    ids=["typed phases", "black-oil", "peng-robinson", "pure"],
)


def nested(key, value):
    table, name = key.split(".")
    return {table: {name: value}}


def refused_keys(path, overrides):
    with pytest.raises(sepcore.InputError) as refusal:
        sepcore.load_case(path, overrides)
    return [problem.key for problem in refusal.value.problems]


def test_each_reader_gives_a_value_or_a_message():
    for key in KEYS.by_name.values():
        for value in NEVER_RIGHT:
            with pytest.raises(ValueError, match=r"\. [A-Z]"):  # the fix is the second sentence
                key.reader(value)
        for value in WRONG:
            with contextlib.suppress(ValueError):
                key.reader(value)


@each_kind_of_case
def test_one_mistyped_key_in_each_kind_of_case(path):
    """The checks across keys still run, on a case that lacks the mistyped value."""
    for key in KEYS if "scrubber" in path.name else FLUID_KEYS:
        assert key in refused_keys(path, {key: math.nan})
    for key in FLUID_KEYS:
        other = [{"name": "other", **nested(key, math.nan)}]
        assert f"operating_case[1].{key}" in refused_keys(path, {"operating_case": other})


@each_kind_of_case
def test_a_value_in_place_of_a_table(path):
    for table in (*FLUID_TABLES, "vessel", "design", "method", "operating_case", "reference"):
        assert table in refused_keys(path, {table: 5})


@pytest.mark.parametrize("value", NEVER_RIGHT, ids=repr)
def test_every_key_at_once_by_each_command_and_the_page(cli, write, value):
    path = write("case.toml", "\n".join(f"{key} = {inline(value)}" for key in KEYS))
    table = write("table.csv", "gas.z\n0.9\n")
    for command in (
        ["size", path],
        ["rate", path],
        ["compare", path],
        ["batch", table, "--base", path],
        ["sweep", path, "--vary", "gas.z=0.8..0.9:2"],
    ):
        said = cli(*command, status=2).stderr
        assert [key for key in KEYS if f"case.toml: {key}: " not in said] == []
    numeric = {key for key in KEYS if isinstance(KEYS.cell_reader(key), Numeric)}
    settings = [f"--set={key}={inline(value)}" for key in KEYS]
    said = cli("size", KALINOVAC, *settings, status=2).stderr
    assert [key for key in numeric if f"--set: {key}: " not in said] == []
    assert numeric <= Page().mistakes(path).keys()


def test_a_column_of_mistyped_values(cli, write):
    cells = ["nan", "2026-01-01", "[[1]]", "1e999", "true", "x"]
    numeric = [key for key in KEYS if isinstance(KEYS.cell_reader(key), Numeric)]
    rows = [numeric, *([cell] * len(numeric) for cell in cells)]
    table = write("table.csv", "\n".join(map(",".join, rows)))
    done = cli("batch", table, "--base", KALINOVAC, status=1)
    assert [row["status"] for row in csv.DictReader(io.StringIO(done.stdout))] == ["error"] * 6
    answer = sepcore.size_many(KALINOVAC, {"gas.flow": [*NEVER_RIGHT, object(), 0.1]})
    assert answer["status"].tolist() == ["error"] * 5 + ["ok"]


def test_a_column_of_pad_areas():
    """The rows share their gas and their shell, so only some of their figures differ."""
    path, areas = ROOT / "examples" / "existing-scrubber.toml", [0.3, 0.5]
    answer = sepcore.size_many(path, {"vessel.mist_eliminator_area": areas})
    assert answer["vessel.mist_eliminator_area"].tolist() == areas
    assert "error" not in answer["status"]
    first, second = answer["checks.gas_velocity.utilization"]
    assert first / second == pytest.approx(0.5 / 0.3)


@pytest.mark.parametrize("bore", ["200 m", "1e9 m"])
def test_a_nozzle_in_the_wrong_unit_on_a_datasheet(cli, bore):
    path = ROOT / "examples" / "existing-scrubber.toml"
    setting = f"--set=vessel.gas_outlet_diameter={bore}"
    assert "Check the units" in cli("size", path, setting, "-o", "v.xlsx", status=2).stderr
    assert not Path("v.xlsx").exists()


def places(value, at=()):
    """The path of every table, list and value inside a file's tables."""
    parts = value.items() if isinstance(value, dict) else ()
    for name, part in enumerate(value) if isinstance(value, list) else parts:
        yield (*at, name)
        yield from places(part, (*at, name))


def spoilt(tables, values):
    """The file's text again and again, with one of the values in one of its places."""
    for *parents, last in places(tables):
        for value in values:
            changed = inner = copy.deepcopy(tables)
            for parent in parents:
                inner = inner[parent]
            inner[last] = value
            yield "\n".join(f"{name} = {inline(part)}" for name, part in changed.items())


@pytest.mark.parametrize(
    "values", [[[[1]], "9" * 5000], pytest.param(WRONG, marks=pytest.mark.thorough)]
)
def test_each_value_of_a_config(cli, write, values):
    config = {
        "format": 1,
        "units": "si",
        "standards": [str(COMPANY)],
        "disable": ["gpsa"],
        "method": {"name": "beer", "rules": []},
        "design": {"flow_margin": 1.2},
        "columns": {"Gas": "gas.flow"},
    }
    for text in spoilt(config, values):
        write("sepcore.toml", text)
        done = cli("size", KALINOVAC, "--format", "json", status=None)
        assert done.exit_code == 0 or done.stderr.startswith("error: "), text


@pytest.mark.thorough
@pytest.mark.parametrize("value", [-1, "x", [[1]], {"a": math.nan}], ids=repr)
def test_each_value_of_a_standard(write, value):
    for text in spoilt(tomli.loads(COMPANY.read_text("utf-8")), [value]):
        try:
            sepcore.load_registry(write("company.toml", text))
        except sepcore.InputError as error:
            assert "company.toml" in str(error), text
