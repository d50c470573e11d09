"""The server's answers, without a browser."""

import io
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote

import pytest
import tomli
from attrs import asdict, evolve
from duties import EMPTY, KALINOVAC, PRODUCTION, REFERENCE_CASES, ROOT
from page_requests import REGISTRY, Page

import sepcore
from sepcore.inputs.config import read_config
from sepcore.serve import form
from sepcore.serve.mistakes import mistakes
from sepcore.serve.page_state import COMPARISONS
from sepcore.serve.typed_case import TypedCase, as_toml, from_tables

EXAMPLES = sorted((ROOT / "examples").glob("*.toml"))
SHIPPED = [*EXAMPLES, *REFERENCE_CASES]
WELL_TEST = ROOT / "examples" / "well-test.toml"
FIELD_LIFE = ROOT / "examples" / "field-life.toml"


@pytest.fixture(scope="module")
def page():
    return Page()


def test_a_mistyped_property_beside_a_feed_is_a_mistake_in_its_field(page):
    found = page.mistakes(ROOT / "examples" / "well-test.toml", {"liquid.viscosity": "2"})
    assert list(found) == ["liquid.viscosity"]


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
@pytest.mark.sampled
def test_a_case_is_downloaded_as_it_was_opened(page, write, path):
    saved = write("saved.toml", page.send("/download/case", path).data)
    assert sepcore.load_case(saved) == sepcore.load_case(path)
    opened, kept = (tomli.loads(file.read_text("utf-8")) for file in (path, saved))
    assert kept.get("reference") == opened.get("reference")
    assert "html" in page.send("/answer", path).json


@pytest.mark.parametrize("value", [True, False, "true", "[x]", "'x'", [1, "a"], {"a": False}])
def test_a_key_with_no_field_keeps_its_kind_of_value(value):
    tables = {"format": 1, "name": "x", "reference": {"source": value}}
    assert tomli.loads(as_toml(from_tables(tables, Path("x"), REGISTRY), REGISTRY)) == tables


VIEWS = [("size", "methods"), ("rate", "methods"), *(("compare", one) for one in COMPARISONS)]


@pytest.mark.parametrize(("tab", "compared"), VIEWS)
@pytest.mark.parametrize(
    "path",
    [pytest.param(p, marks=() if p == WELL_TEST else pytest.mark.thorough) for p in EXAMPLES],
    ids=lambda path: path.stem,
)
@pytest.mark.parametrize(
    ("address", "units"),
    [("/answer", "field"), pytest.param("/download/report", "si", marks=pytest.mark.thorough)],
)
@pytest.mark.sampled
def test_each_example_in_each_tab_and_choice(page, path, tab, compared, address, units):
    values = page.send("/pins", path).json["pins"] if tab == "rate" else {}
    sent = page.send(address, path, values, tab=tab, compared=compared, units=units)
    assert sent.status_code == 200
    assert "<svg" in (sent.json.get("html", "") if sent.is_json else sent.text), sent.json


@pytest.mark.parametrize(
    ("kind", "tab", "path", "format"),
    [
        ("report", "size", PRODUCTION, "html"),
        ("drawing", "size", FIELD_LIFE, "svg"),
        ("report", "rate", ROOT / "examples" / "existing-scrubber.toml", "html"),
        ("drawing", "compare", PRODUCTION, "svg"),
    ],
)
@pytest.mark.sampled
def test_a_download_is_the_commands_file(page, cli, write, kind, tab, path, format):
    case = page.send("/download/case", path)
    saved = write(unquote(case.headers["Content-Disposition"].split("''")[1]), case.data)
    file = page.send(f"/download/{kind}", path, tab=tab, units="field")
    assert file.headers["Content-Disposition"].endswith(f"-{tab}.{format}")
    printed = cli(tab, saved, "--format", format, "--units", "field").stdout
    assert file.text == printed.replace(saved.name, "typed in the page")


def test_the_datasheet_is_for_one_vessel(page):
    book = zipfile.ZipFile(io.BytesIO(page.send("/download/datasheet").data))
    assert b"Production separator" in book.read("xl/sharedStrings.xml")
    refused = page.send("/download/datasheet", tab="compare").json["mistakes"]
    assert "for one vessel" in refused[0]["message"]


@pytest.mark.parametrize(
    ("compared", "shown"),
    [("methods", "Cross-check"), ("types", "beer horizontal-boot"), ("drag", "mccabe-smith")],
)
def test_what_is_compared(page, compared, shown):
    assert shown in page.send("/answer", tab="compare", compared=compared).json["html"]


def pairs():
    for method in REGISTRY.ids("method"):
        for type in REGISTRY.ids("vessel_type"):
            try:
                keys = {"vessel.type": type, "liquid.flow": "20 m3/h", "method.name": method}
                keys["heavy_liquid.flow"] = "2 m3/h"
                yield keys, sepcore.size(sepcore.load_case(PRODUCTION, keys))
            except sepcore.InputError:
                continue


@pytest.mark.thorough
def test_a_pinned_vessel_is_the_sized_one_and_passes(page):
    sized = [(keys, result) for keys, result in pairs() if result.feasible]
    assert len(sized) > 25
    for at, (keys, result) in enumerate(sized):
        pins = page.send("/pins", values=keys, units=("si", "field")[at % 2]).json["pins"]
        pinned = sepcore.size(sepcore.load_case(PRODUCTION, keys | pins))
        assert pinned.feasible, keys
        assert not pins.keys() & set(pinned.unused), keys
        # The pins have the printed digits, which lie within 2 mm of the sized figures.
        sizes, typed = (
            {"diameter": v.diameter, "length": v.length, **asdict(v.levels)}
            for v in (result.vessel, pinned.vessel)
        )
        assert typed == pytest.approx(sizes, abs=0.002), keys
        assert pinned.vessel.head == result.vessel.head, keys
        inlet = result.vessel.nozzles.inlet
        assert pins["vessel.inlet_diameter"] == f"NPS {inlet.nps:g} sch {inlet.schedule}", keys
        assert pinned.vessel.nozzles.inlet.bore == inlet.bore, keys


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
@pytest.mark.sampled
def test_each_example_keeps_its_verdict_with_its_pins(page, path):
    pins = page.send("/pins", path).json["pins"]
    answer = page.send("/answer", path, pins).json
    shows_a_failure = path.stem in ("produced-water", "rising-water-cut")
    assert ("FAILS" if shows_a_failure else "passes every required check") in answer["html"]
    assert not pins.keys() & set(answer["hints"]["unused"])


def test_all_ten_levels_are_pinned(page):
    pins = page.send("/pins", FIELD_LIFE, {"method.name": "plant"}).json["pins"]
    assert sum(key.endswith("_level") for key in pins) == 10
    assert sepcore.rate(sepcore.load_case(FIELD_LIFE, pins), "plant").feasible


def test_hints_follow_the_result(page):
    hints = page.send("/answer", KALINOVAC, {"vessel.boot_diameter": "1 m"}).json["hints"]
    result = sepcore.size(KALINOVAC)
    assert hints["in_force"]["vessel.diameter"] == f"{result.vessel.diameter:.3f} m"
    assert hints["in_force"]["design.holdup_time"] == f"{result.design.holdup_time / 60:g} min"
    assert "liquid.api_gravity" not in hints["in_force"]  # the result's is that of the mixture
    assert {"design.holdup_time", "liquid.surface_tension"} <= set(hints["needed"])
    assert "design.heavy_droplet" not in hints["needed"]
    assert hints["unused"] == ["vessel.boot_diameter"]


def test_the_config_applies_as_for_the_command(write):
    config = write("sepcore.toml", '[design]\nflow_margin = 1.7\n[method]\nname = "gpsa"')
    answer = Page(read_config(config)).send("/answer", KALINOVAC).json
    result = sepcore.size(sepcore.load_case(KALINOVAC, config=config))
    assert f"gpsa: a vertical vessel of {result.vessel.diameter:.3f} m" in answer["html"]
    assert answer["hints"]["in_force"]["design.flow_margin"] == "1.7"


def test_mistakes_in_operating_cases_find_their_cells(page):
    cases = [{"name": "a"}, {"name": "it's", "heavy_liquid.density": "500 kg/m3"}]
    (field,) = page.mistakes(cases=cases)
    assert re.fullmatch(r"operating_case\[2\]\.\w*liquid\.\w+", field)
    assert list(page.mistakes(cases=[{"gas.flow": "5 m"}])) == [
        "operating_case[1].name",
        "operating_case[1].gas.flow",
    ]


def test_an_empty_case_names_the_fields_that_it_needs(page):
    found = page.mistakes(EMPTY)
    assert {"conditions.pressure", "gas.flow", "vessel.type"} <= found.keys()
    assert "gas.specific_gravity" in found["gas.density"]["related"]
    assert "liquid.api_gravity" in found["liquid.density"]["related"]


def test_a_new_table_with_lists_needs_no_code():
    keys = REGISTRY.case_keys()
    added = evolve(keys[0], name="train.stage", kinds=("table",))
    section = form.sections([*keys, added])[-1]
    assert (section.title, [field.key for field in section.fields]) == ("Train", ["train.stage"])
    tables = {"name": "x", "train": {"stage": [{"name": "C7+", "p": 1.5}, {"q": {"C1": 2}}]}}
    typed = from_tables(tables, Path("x.toml"), REGISTRY)
    assert tomli.loads(as_toml(typed, REGISTRY)) == {"format": 1} | tables
    error = sepcore.errors.Problem("", "train.stage[2].q", "is wrong.")
    assert mistakes([error], TypedCase({}), ["train.stage"])[0].field == "train.stage"


def test_any_name_stays_text(page):
    name = '[x] <img src=x> "a" \\ \x7f {{ 1 }} ../分离器'
    assert tomli.loads(page.send("/download/case", values={"name": name}).text)["name"] == name
    html = page.send("/answer", values={"name": name}, cases=[{"name": name}]).json["html"]
    assert "&lt;img" in html
    assert "<img" not in html


def test_opening_a_file(page):
    opened = page.open('NAME = "Séparateur"\r\n[Gas]\r\nFlow = "5 m3/h"'.encode("cp1252"))
    assert opened["found"]["values"] == {"name": "Séparateur", "gas.flow": "5 m3/h"}
    assert "Windows-1252" in opened["remarks"][0]
    for content, words in [
        (b"z = .85", "Put a zero before the decimal point"),
        (b"[operating_case]", "double brackets"),
        (b'"gas.flow" = "5 m3/h"', "is no key of a case"),
    ]:
        assert words in page.open(content)["mistakes"][0]["message"]
