"""A company's whole practice in TOML, as a package that `sepcore new plugin` began.

The expected values are worked by hand, in the comments.
"""

import math
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from PIL import Image

CASE = """
tag = "V-7"
conditions = { pressure = "25 barg", temperature = "40 degC" }
gas = { flow = "1800 m3/h", density = "25 kg/m3", viscosity = "0.012 cP" }
liquid.flow = "15 m3/h"
liquid.density = "650 kg/m3"
liquid.viscosity = "0.5 cP"
liquid.surface_tension = "15 mN/m"
vessel.type = "vertical"
design.service = "acme-pump-feed"
"""
WAIVER = '[[deviation]]\ncheck = "acme-manway"\nreason = "Nobody enters."\n'
STANDARDS = Path("acme/sepcore_acme_plugin/standards")
LEVELS = ("low_low", "low", "pump_start", "normal", "high", "high_high")
# At 1.5 m the section is 1.7671 m2, and 1.2 x 15 m3/h is 0.3 m3/min: 169.8 mm for each minute. Over
# the trip at 0.3 m come 1, 2, 5, 3 and 1 min, each rounded up to a mm.
HEIGHTS = (0.3, 0.470, 0.810, 1.659, 2.169, 2.339)


@pytest.fixture
def package(cli, write):
    cli("new", "plugin", "acme")
    shutil.copy(Path(__file__).with_name("whole_practice.toml"), STANDARDS / "acme.toml")
    Image.new("RGB", (120, 40), "red").save(STANDARDS / "logo.png")
    write("sepcore.toml", 'method.name = "acme"')
    write("v.toml", CASE)


@pytest.fixture
def installed(package, write, monkeypatch, tmp_path):
    about = "site/sepcore_acme-0.1.0.dist-info"
    write(f"{about}/METADATA", "Metadata-Version: 2.1\nName: sepcore-acme\nVersion: 0.1.0\n")
    write(f"{about}/entry_points.txt", "[sepcore]\nacme = sepcore_acme_plugin\n")
    monkeypatch.syspath_prepend(tmp_path / "site")
    monkeypatch.syspath_prepend(tmp_path / "acme")
    yield
    sys.modules.pop("sepcore_acme_plugin", None)


def heights(result):
    own = {"pump_start": result["declared"]["vessel.levels.pump_start"]["value"]}
    return [(result["vessel"]["levels"] | own)[name] for name in LEVELS]


def cautions(result):
    return [warning["code"] for warning in result["warnings"] if warning["rank"] == "caution"]


def test_the_sized_vessel(installed, cli_json):
    result = cli_json("size", "v.toml")
    vessel, checks = result["vessel"], result["checks"]
    assert (vessel["diameter"], result["governing"]["diameter"]) == (1.5, "acme-manway")
    # K is 0.09 m/s at 25 barg, and sqrt(625 / 25) is 5. The ring leaves 1.4 m for 1.1 x 0.5 m3/s.
    assert checks["gas_velocity"]["limit"] == pytest.approx(0.45)
    assert checks["gas_velocity"]["value"] == pytest.approx(0.55 / (math.pi / 4 * 1.4**2))
    assert heights(result) == pytest.approx(HEIGHTS)
    # The inlet has 0.555 m3/s of 30.63 kg/m3. The inherited 2100 Pa needs 292 mm, so NPS 12.
    assert (checks["inlet_momentum"]["limit"], vessel["nozzles"]["inlet"]["nps"]) == (2100, 12)
    # Inherited: 0.3 D under the inlet, and its 12.75 in. Acme's: 0.7 D. Then the pad, and 0.15 D.
    gas_space = 0.45 + 0.32385 + 1.05 + 0.15 + 0.225
    assert checks["vapor_height"]["limit"] == pytest.approx(gas_space, abs=1e-4)
    assert vessel["length"] == pytest.approx(4.6)  # 2.339 + 2.199 m, rounded up
    # The design pressure is 27.5 barg: P D / (2 S E - 1.2 P), and the corrosion allowance.
    wall = 2.75 * 1.5 / (2 * 120 * 0.85 - 1.2 * 2.75) + 0.002
    assert vessel["shell_thickness"] == pytest.approx(wall)
    assert (result["mechanical"]["material"], vessel["flange_class"]) == ("acme-steel", 300)
    assert cautions(result) == result["unused"] == []
    assert not any(str(Path.cwd()) in step["source"] for step in result["steps"])


def test_a_new_case_has_the_method_and_asks_for_its_service(installed, cli, cli_json):
    cli("new", "case", "new.toml", "--units", "field")
    result = cli_json("size", "new.toml")
    assert (result["method"]["name"], result["mechanical"]["material"]) == ("acme", "acme-steel")
    assert (result["design"]["holdup_time"], cautions(result)) == (180, ["variant_not_chosen"])
    assert cautions(cli_json("size", "new.toml", "--set", "design.service=general")) == []


def test_a_waived_rule_leaves_the_diameter_to_the_gas(installed, cli_json, write):
    write("v.toml", CASE + WAIVER)
    result = cli_json("size", "v.toml")
    # 0.55 m3/s at 0.45 m/s needs 1.2475 m, and the ring 0.1 m more.
    assert result["vessel"]["diameter"] == pytest.approx(1.35)
    assert result["checks"]["acme-manway"]["waived"] == "Nobody enters."


def test_the_vendors_pad(installed, cli_json):
    result = cli_json("size", "v.toml", "--set", "vessel.mist_eliminator=acme-pad")
    assert result["checks"]["gas_velocity"]["limit"] == pytest.approx(0.12 * 5)
    face = 0.55 / (math.pi / 4 * 1.4**2)
    loss = result["performance"]["mist_eliminator"]["pressure_drop"]
    assert loss == pytest.approx(40 * 25 * face**2 / 2)
    pair = cli_json("size", "v.toml", "--set", "vessel.mist_eliminator=acme-pair")
    assert pair["vessel"]["mist_eliminator_stages"] == "acme-pad + cyclones"
    assert pair["checks"]["drainage"]["passed"]


def test_a_rating_and_a_revamp_judge_the_pump_start(installed, cli_json):
    built = {f"{name}_level": height for name, height in zip(LEVELS, HEIGHTS, strict=True)}
    built |= {"diameter": 1.5, "length": 4.8, "pump_start_level": 0.7}
    options = [part for key, m in built.items() for part in ("--set", f"vessel.{key}={m} m")]
    checks = cli_json("rate", "v.toml", *options, status=1)["checks"]
    assert [id for id, check in checks.items() if not check["passed"]] == ["band_pump_start"]
    # 230 mm, where 2 min need 339.5 mm.
    assert checks["band_pump_start"]["utilization"] == pytest.approx(339.53 / 230, rel=1e-4)
    plan = cli_json("revamp", "v.toml", *options)["plan"]
    assert plan["feasible"]
    assert [step["id"] for step in plan["steps"]] == ["levels"]


def test_operating_cases_share_the_levels_of_the_wettest(installed, cli_json, write):
    wet = '[[operating_case]]\nname = "wet"\nliquid.flow = "15 m3/h"\ngas.flow = "1200 m3/h"'
    write("v.toml", CASE.replace("15 m3/h", "6 m3/h") + wet)
    assert heights(cli_json("size", "v.toml")) == pytest.approx(HEIGHTS)


def test_a_project_and_a_comparison_have_the_same_vessel(installed, cli_json, write):
    write("plant.toml", '[[separator]]\ntag = "V-7"\ncase = "v.toml"')
    assert heights(cli_json("project", "plant.toml")["results"]["V-7"]) == pytest.approx(HEIGHTS)
    compared = cli_json("compare", "v.toml", "--methods", "plant,acme")
    assert heights(compared["results"][1]) == pytest.approx(HEIGHTS)
    assert {cause["cause"] for cause in compared["differences"]["acme"]["causes"]} == {
        *(f"method.{name}" for name in ("k_factor", "inlet_rules", "rules", "levels")),
        *(
            f"design.{name}"
            for name in ("gas_margin", "liquid_margin", "holdup_time", "surge_time")
        ),
        *(f"mechanical.{name}" for name in ("material", "corrosion_allowance")),
    }


@pytest.mark.thorough
def test_the_documents_in_field_units(installed, cli, write):
    write("v.toml", CASE + WAIVER)
    for name in ("v.xlsx", "v.html"):
        cli("size", "v.toml", "--units", "field", "-o", name)
    rows = openpyxl.load_workbook("v.xlsx").worksheets[0].iter_rows(values_only=True)
    sheet = " ".join(str(cell) for row in rows for cell in row if cell is not None)
    for text in ("DS-V-7", "EN 13445", "Steam out", "through a manway", "pressure vessel steel"):
        assert text in sheet
    for text in ("PSL", "acme-manway", "Nobody enters.", "53.15 in"):  # 1.35 m
        assert text in sheet
        assert text in Path("v.html").read_text("utf-8")
    with zipfile.ZipFile("v.xlsx") as book:
        pictures = [name for name in book.namelist() if name.startswith("xl/media/")]
        assert (120, 40) in [Image.open(book.open(name)).size for name in pictures]


@pytest.mark.thorough
def test_the_wheel_has_the_standard_and_a_logo_that_git_ignores(package, write):
    write("acme/.gitignore", "*.png\n")
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel"], cwd="acme", check=True
    )
    [wheel] = Path("acme/dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as files:
        files.extractall("site")
    shutil.rmtree("acme")
    program = "import sys; sys.path.append('site'); from sepcore.__main__ import run; run()"
    subprocess.run([sys.executable, "-c", program, "size", "v.toml", "-o", "v.xlsx"], check=True)
    assert Path("v.xlsx").exists()
