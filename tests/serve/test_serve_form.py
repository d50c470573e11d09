"""The form's side of the server: what is typed, what is offered, and the words of its messages."""

import re

import pytest
import tomli
from duties import EMPTY, PAIRS, PRODUCTION, ROOT, case, size
from page_requests import REGISTRY, Page

import sepcore
from sepcore.serve.labels import EXAMPLES
from sepcore.serve.pins import pins_of

COMPOSITION = ROOT / "examples" / "composition.toml"
WELL_TEST = ROOT / "examples" / "well-test.toml"
EXISTING = ROOT / "examples" / "existing-scrubber.toml"
KEYS = {key.name: key for key in REGISTRY.case_keys()}
OF_THE_COMMAND = re.compile(r'--[a-z]|quotes[,.] like|\[[a-z_.]+\]|\[\[|"|TOML|\.toml|`size`')


@pytest.fixture(scope="module")
def page():
    return Page()


def offers(page, path=PRODUCTION, **values):
    return page.send("/offers", path, {k.replace("__", "."): v for k, v in values.items()}).json


def test_lists_and_compositions_are_opened_as_rows(page):
    values = page.open(COMPOSITION.read_bytes())["found"]["values"]
    assert values["feed.composition"][2] == {"component": "C1", "amount": "37"}
    assert values["feed.cut"][0]["molar_mass"] == "115 g/mol"


@pytest.mark.parametrize(
    ("key", "rows", "cell", "words"),
    [
        ("feed.composition", [{"component": "C1", "amount": "9O"}], "[1].amount", "plain number"),
        ("feed.composition", [{"component": "C1"}], "[1].amount", "is missing"),
        ("feed.composition", [{"amount": "5"}], "[1].component", "is missing"),
        ("feed.composition", [{"component": "C1", "amount": "5"}] * 2, "[2].component", "twice"),
        ("feed.upstream", [{"pressure": "9", "temperature": "9 K"}], "[1].pressure", "no unit"),
        ("deviation", [{"check": "gas_velocity"}], "[1].reason", "Say why"),
    ],
)
def test_a_slip_in_a_grid_is_shown_at_its_cell_and_can_be_saved(page, key, rows, cell, words):
    found = page.mistakes(COMPOSITION, {key: rows})[key]
    assert found["cell"] == key + cell
    assert words in found["message"]
    saved = page.send("/download/case", COMPOSITION, {key: rows}).data
    assert page.open(saved)["found"]["values"][key] == rows


def test_a_blank_row_is_no_entry_but_keeps_its_number(page):
    waived = {"check": "gas_velocity", "reason": "Agreed"}
    answer = page.send("/answer", EXISTING, {"deviation": [{}, waived]}, tab="rate").json
    assert "1 deviation" in answer["html"]
    found = page.mistakes(values={"deviation": [{}, {"check": "gas_dropout"}]})
    assert found["deviation"]["cell"] == "deviation[2].reason"


@pytest.mark.parametrize("values", [{"gas.z": "[1"}, {"gas": "5"}, {"gas.composition": "{ C1 9"}])
def test_any_text_can_be_saved(page, values):
    assert page.mistakes(values=values).keys() >= values.keys()
    saved = page.send("/download/case", values=values).text
    assert tomli.loads(saved)["gas"]["flow"]
    assert f"= {values.popitem()[1]}" in saved.replace('"', "")


@pytest.mark.parametrize(
    ("added", "field"),
    [
        ('[[operating_case]]\nname = "a"\nliquid.flow = ""', "operating_case[1].liquid.flow"),
        ('[mechanical]\ncorrosion_allowance = " "', "mechanical.corrosion_allowance"),
        ("[Design]\nFlow_Margn = 1.2", "design.Flow_Margn"),
    ],
)
def test_what_the_command_refuses_opens_with_a_mistake_at_its_field(page, cli, write, added, field):
    path = write("v.toml", f"{PRODUCTION.read_text('utf-8')}\n{added}\n")
    assert field in cli("size", path, status=2).stderr
    assert list(page.mistakes(path)) == [field]
    saved = write("saved.toml", page.send("/download/case", path).data)
    assert field in cli("size", saved, status=2).stderr


@pytest.mark.parametrize("text", ["35 API", "35°API", "35 deg api"])
def test_a_gravity_may_say_api(page, text):
    assert sepcore.load_case(WELL_TEST, {"feed.api_gravity": text}).feed.api_gravity == 35
    answer = page.send("/answer", values={"liquid.api_gravity": text}).json
    assert answer["html"] == page.send("/answer", values={"liquid.api_gravity": "35"}).json["html"]


@pytest.mark.parametrize("text", ["5", "x", "5 furlongs", "[5]"])
@pytest.mark.parametrize("path", [PRODUCTION, EMPTY], ids=["whole", "empty"])
def test_no_message_speaks_of_files_or_options(page, path, text):
    found = page.send("/answer", path, dict.fromkeys(KEYS, text) if path != EMPTY else {}).json
    said = [f"{mistake['where']}: {mistake['message']}" for mistake in found["mistakes"]]
    assert len(said) > 3
    assert [line for line in said if OF_THE_COMMAND.search(line)] == []


def test_a_message_has_labels_and_the_unit_of_the_base(page):
    (found,) = page.mistakes(cases=[{"name": "late", "gas.flow": "90000"}]).values()
    assert found["where"] == "late, Gas flow"
    assert found["message"] == "'90000' has no unit. Add one, like 90000 Sm3/d."
    assert "“Gas molar mass”" in page.mistakes(EMPTY)["gas.density"]["message"]
    heavy = [{"component": "C1", "amount": "60"}, {"component": "C7+", "amount": "4"}]
    advice = page.mistakes(COMPOSITION, {"feed.composition": heavy})["feed.composition"]
    assert advice["message"].endswith("give it a row under “Cuts”.")


def test_each_example_is_a_value_that_its_key_takes():
    for key, example in EXAMPLES.items():
        assert REGISTRY.keys.case.by_name[key].reader(example)


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("forecast.csv", (ROOT / "examples" / "forecast.csv").read_bytes(), "is a table"),
        ("book.xlsx", b"PK\x03\x04\x14\x00\x00\x00\x08", "is a workbook"),
        ("ours.toml", b'[standard]\nid = "ours"', "is a standards file"),
        ("sepcore.toml", b'units = "field"', "is a config file"),
        ("plant.toml", b'[[separator]]\ntag = "V-1"', "is a project"),
        ("photo.png", b"\x89PNG\r\n\x1a\n\x00\x00", "is not a case file"),
    ],
    ids=lambda part: part if isinstance(part, str) and "." in part else "",
)
def test_a_file_that_is_no_case_is_called_what_it_is(page, name, content, words):
    assert words in page.open(content, name)["mistakes"][0]["message"]


def test_a_choice_narrows_the_lists_and_fields_under_it(page):
    grade = "vessel.mist_eliminator_grade"
    assert offers(page, vessel__mist_eliminator="vane")["choices"][grade] == ["simple", "pocketed"]
    assert grade in offers(page, vessel__mist_eliminator="none")["ruled_out"]
    assert "flare-drum" not in offers(page)["choices"]["method.name"]
    assert {"feed.oil_flow", "feed.cut"} <= set(offers(page)["ruled_out"])
    of_a_well = offers(page, WELL_TEST)
    assert {"gas.flow", "feed.cut"} <= set(of_a_well["ruled_out"])
    assert "feed.upstream" in of_a_well["needed"]
    assert offers(page, method__name="no-such", vessel__mist_eliminator="no-such")["needed"]


@pytest.mark.thorough
@pytest.mark.parametrize("method", ["beer", "plant"])
@pytest.mark.parametrize("kind", REGISTRY.ids("vessel_type"))
def test_no_field_is_hidden_that_would_bear_on_the_vessel(page, method, kind):
    chosen = {"vessel.type": kind, "method.name": method, "heavy_liquid.flow": "3 m3/h"}
    offered = page.send("/offers", values=chosen).json
    typed = page.open(PRODUCTION.read_bytes())["found"]["values"]
    chosen |= {key: None for key in offered["ruled_out"] if key in typed}
    answer = page.send("/answer", values={key: text or "" for key, text in chosen.items()}).json
    if method not in offered["choices"]["method.name"]:
        assert "mistakes" in answer
        return
    bearing = []
    for key in {*offered["ruled_out"], *answer["hints"]["absent"]}:
        value = (KEYS[key].choices or [KEYS[key].example or "1"])[-1]
        try:
            result = sepcore.size(sepcore.load_case(PRODUCTION, chosen | {key: value}))
        except sepcore.InputError:
            continue
        is_named = any(key in warning.message for warning in result.warnings)  # as not used
        bearing += [key] * (key not in result.unused and not is_named)
    assert bearing == []


@pytest.mark.parametrize(("method", "type"), PAIRS)
@pytest.mark.sampled
def test_a_type_never_rules_out_its_own_pins(page, method, type):
    pins = pins_of(case(type), size(method, type), REGISTRY, "si")
    assert pins.keys().isdisjoint(offers(page, vessel__type=type, method__name=method)["ruled_out"])


def test_the_pins_of_a_weir_are_ruled_out_by_a_vertical_type(page):
    pins = pins_of(case("horizontal-weir"), size("plant", "horizontal-weir"), REGISTRY, "si")
    ruled_out = pins.keys() & offers(page, vessel__type="vertical")["ruled_out"]
    assert {"vessel.separation_length", "vessel.heavy_liquid_outlet_diameter"} <= ruled_out


def test_the_grey_flow_margin_shows_each_phases_own(page):
    typed = {"design.flow_margin": "", "design.gas_margin": "1.05", "design.liquid_margin": "1.2"}
    hints = page.send("/answer", PRODUCTION, typed).json["hints"]
    assert hints["in_force"]["design.flow_margin"] == "gas 1.05, liquid 1.2"


def test_a_missing_composition_is_asked_for_as_a_grid(page):
    found = page.mistakes(COMPOSITION, {"feed.composition": "", "feed.cut": ""})
    assert "Fill in its grid" in found["feed.composition"]["message"]
