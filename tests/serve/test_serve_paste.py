"""How pasted cells are read, without a browser."""

import pytest
from duties import KALINOVAC, PRODUCTION, ROOT
from page_requests import Page

from sepcore.inputs.config import read_config

WELL_TEST = ROOT / "examples" / "well-test.toml"
COMPOSITION = ROOT / "examples" / "composition.toml"
COLUMNS = {
    "feed.composition": ["component", "amount"],
    "feed.cut": ["name", "amount", "molar_mass", "specific_gravity", "kij"],
    "feed.upstream": ["pressure", "temperature"],
    "deviation": ["check", "reason"],
}


@pytest.fixture(scope="module")
def page():
    return Page()


def paste(page, text, path=PRODUCTION, grid="operating_case", **chosen):
    """As from the button, unless `chosen` has `inOrder` and `fills`."""
    sent = {"text": text, "grid": grid, "inOrder": COLUMNS.get(grid, []), "fills": False} | chosen
    return page.send("/paste", path, **sent).json


def into_cell(page, text, *keys, **chosen):
    return paste(page, text, inOrder=keys, fills=None, **chosen)


def uses(answer):
    return [(column["key"], column["unit"]) for column in answer["columns"]]


@pytest.mark.parametrize(
    "text",
    [
        "year\tconditions.pressure [barg]\tgas.flow [Sm3/d]\n2027\t25,5\t420000\n2028\t20\t\n",
        "\tUnit\tearly\tlate\nPressure\tbarg\t35\t18\nOil flow\tm3/h\t26\t7\nWho\t\ta\tb\n",
        "case\tgas.composition.C1\tgas.composition.C2\nlean\t85\t15\n",
        "Forecast\n\nCase\tGas rate\tOil rate\n\t10^3 Sm3/d\tm3/h\na\t400\t9\nTotal\t400\t9\n",
        "Year;Month;Gas rate (Sm3/d);Oil rate (m3/h)\n2030;1;410.000;7,5\n2030;2;0;0\n",
        "Forecast\nyear,gas.flow [Sm3/d],liquid.flow [m3/h]\n2027,420000,3.4\n2028,480000,3.8\n",
    ],
    ids=["rows", "columns", "composition", "title-units-total", "dates", "commas"],
)
def test_cases_are_read_as_the_command_reads_them(page, cli_json, write, text):
    found = paste(page, text, KALINOVAC)["found"]
    saved = write("saved.toml", page.send("/download/case", KALINOVAC, cases=found).data)
    expected = cli_json("size", KALINOVAC, "--cases", write("cases.csv", text), status=None)
    assert cli_json("size", saved, status=None)["operating_cases"] == expected["operating_cases"]


@pytest.mark.parametrize(
    ("headings", "guessed"),
    [
        ("Pressure [barg]\tgas.flow [MMscfd]\tOil flow [bbl/d]\tWater flow [bbl/d]", []),
        (
            "Pressure [barg]\tGas flow [MMscfd]\tLiquid flow [bbl/d]\tHeavy liquid flow [bbl/d]",
            [],
        ),
        ("Inlet pressure (barg)\tGas, MMscfd\tOil (bbl/d)\tProduced water (bbl/d)", [1, 4]),
    ],
    ids=["keys-and-names", "the-grids-labels", "guesses"],
)
def test_no_column_of_a_forecast_is_dropped(page, headings, guessed):
    answer = paste(page, f"Year\t{headings}\n2027\t20\t25\t12000\t3000\n")
    assert answer["found"] == [
        {
            "name": "2027",
            "conditions.pressure": "20 barg",
            "gas.flow": "25 MMscfd",
            "liquid.flow": "12000 bbl/d",
            "heavy_liquid.flow": "3000 bbl/d",
        }
    ]
    assert [at for at, column in enumerate(answer["columns"]) if column["doubt"]] == guessed


@pytest.mark.parametrize(
    ("heading", "use", "read"),
    [
        ("Qx", {"key": "liquid.flow"}, {"liquid.flow": "25 m3/h"}),
        ("vessel.diameter [m]", {"key": ""}, {}),
        ("Pressure [bar]", {"key": "conditions.pressure", "unit": "bara"}, "25 bara"),
        ("Gas rate [m3/d]", {"key": "gas.flow", "unit": "Sm3/d"}, "25 Sm3/d"),
        ("Oil rate, thousands [bbl/d]", {"key": "liquid.flow", "unit": "m3/h"}, "25 m3/h"),
        ("Oil rate [Sm3]", {"key": "liquid.flow", "unit": "m3/d"}, "25 m3/d"),
    ],
)
def test_a_column_that_is_unclear_waits_for_the_user(page, heading, use, read):
    text = f"case\tTemperature [degC]\t{heading}\na\t50\t25\n"
    answer = paste(page, text)
    assert answer["found"] == []
    assert [bool(column["mistake"]) for column in answer["columns"]] == [False, False, True]
    assert "--" not in answer["columns"][2]["mistake"]
    expected = read if isinstance(read, dict) else {use["key"]: read}
    (found,) = paste(page, text, uses=[None, None, use])["found"]
    assert found == {"name": "a", "conditions.temperature": "50 degC", **expected}


@pytest.mark.parametrize(
    ("cell", "mark", "flow"),
    [("600,000", ".", "600000"), ("600,000", ",", "600"), ("600.000", ",", "600000")],
)
def test_the_user_settles_a_decimal_mark_that_is_open(page, cell, mark, flow):
    text = f"case\tgas.flow [Sm3/d]\na\t{cell}\n"
    answer = paste(page, text)
    assert (answer["decimal"], answer["found"]) == (None, [])
    assert paste(page, text, decimal=mark)["found"][0]["gas.flow"] == f"{flow} Sm3/d"


def test_a_table_with_headings_in_a_name_cell_is_read_by_them(page):
    text = "Year\tPressure\tTemperature\n2027\t25\t60\n2028\t20\t55\n"
    answer = into_cell(page, text, "name", "conditions.pressure", "conditions.temperature")
    assert not answer["fills"]
    assert [case["conditions.pressure"] for case in answer["found"]] == ["25 barg", "20 barg"]
    assert "base case" in answer["columns"][1]["doubt"]


@pytest.mark.parametrize("text", ["40\r\n\r\n90\r\n", "40\t\t90\r\n"], ids=["column", "row"])
def test_one_line_of_rates_is_one_quantity_and_keeps_its_gaps(page, text):
    answer = into_cell(page, text, "liquid.flow", "liquid.api_gravity", "liquid.viscosity")
    assert answer["fills"]
    assert [case["liquid.flow"] for case in answer["found"]] == ["40 m3/h", "", "90 m3/h"]


def test_values_alone_lie_as_the_grid_does_until_the_user_turns_them(page):
    keys = ("conditions.pressure", "conditions.temperature")
    first = {"conditions.pressure": "9 barg", "conditions.temperature": "50 degC"}
    assert into_cell(page, "9\t12\n50\t60", *keys)["found"][0] == first
    assert into_cell(page, "9\t50\n12\t60", *keys, inColumns=False)["found"][0] == first
    assert into_cell(page, "9 barg\n50 degC", *keys)["found"] == [first]


def test_rates_go_to_a_well_test(page):
    text = "Year\tOil rate (Sm3/d)\tGas rate (Sm3/d)\n2030\t900\t99000\n2031\t0\t0"
    answer = paste(page, text, WELL_TEST)
    (found,) = answer["found"]
    assert (found["feed.oil_flow"], found["feed.gas_flow"]) == ("900 Sm3/d", "99000 Sm3/d")
    assert "left out" in answer["remarks"][0]
    assert "gas.flow" not in dict(answer["choices"])


@pytest.mark.parametrize("labels", ["Total\t", "\tTotal"])
def test_a_total_is_no_case(page, labels):
    answer = paste(page, f"Year\tWell\tOil rate [m3/h]\n2030\tA\t5\n2031\tA\t6\n{labels}\t11\n")
    assert [case["liquid.flow"] for case in answer["found"]] == ["5 m3/h", "6 m3/h"]
    assert "'Total' in row 4 is left out" in answer["remarks"][0]


def test_wells_of_one_date_are_pointed_out(page):
    text = "Date\tWell\tOil rate [m3/h]\n2030-01-01\tA\t5\n2030-01-01\tB\t6\n"
    assert "in row 2 and again in row 3" in paste(page, text)["remarks"][0]


def test_a_teams_own_headings_apply(write):
    config = read_config(write("sepcore.toml", '[columns]\nFIC101 = "gas.flow [MMscfd]"'))
    found = paste(Page(config), "case\tFIC101\na\t9")["found"]
    assert found == [{"name": "a", "gas.flow": "9 MMscfd"}]


@pytest.mark.parametrize(
    "text",
    [
        "C1\t90.5\r\nC2\t9.5\r\n",
        "Component\tmol %\nC1\t90,5\nC2\t9,5\nTotal\t100\n",
        "C1\tC2\n90.5%\t9.5%\n",
        "C1,90.5\nC2,9.5",
        "\tLean gas\nC1\t90.5\nC2\t9.5\n",
    ],
)
def test_a_composition(page, text):
    assert paste(page, text, COMPOSITION, "feed.composition")["found"] == [
        {"component": "C1", "amount": "90.5"},
        {"component": "C2", "amount": "9.5"},
    ]


@pytest.mark.parametrize("heading", ["wt %", "Mass fraction", "Amount [wt%]", "% w/w", "Gew.-%"])
def test_a_composition_by_mass_is_not_taken_as_moles(page, heading):
    answer = paste(page, f"Component\t{heading}\nC1\t90\nC2\t10", COMPOSITION, "feed.composition")
    assert answer["found"] == []
    assert "by mass" in answer["columns"][1]["mistake"]


def test_a_point_in_another_column_does_not_settle_a_likely_thousand(page):
    text = "Name\tGas flow\tPressure\n\tSm3/d\tbarg\nlate\t650.000\t18.5"
    answer = paste(page, text)
    assert (answer["decimal"], answer["found"]) == (None, [])


def test_cuts_stages_and_deviations(page):
    cut = {"name": "C7+", "amount": "14", "molar_mass": "190", "specific_gravity": "0.82"}
    for text in ("Cut\tMW\tSG\tmol%\nC7+\t190\t0.82\t14", "C7+\t14\t190\t0.82"):
        assert paste(page, text, COMPOSITION, "feed.cut")["found"] == [cut]
    stage = {"pressure": "40 barg", "temperature": "70 degC"}
    for text in ("T (degC)\tP (barg)\n70\t40", "40 barg\t70 degC"):
        assert paste(page, text, WELL_TEST, "feed.upstream")["found"] == [stage]
    text = 'gas_velocity\t"Agreed on site,\nwith ""Ops"""\r\nslenderness\tNo room\r\n'
    assert paste(page, text, grid="deviation")["found"] == [
        {"check": "gas_velocity", "reason": 'Agreed on site, with "Ops"'},
        {"check": "slenderness", "reason": "No room"},
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (" ", "no cells"),
        ("gas.flow [Sm3/d]", "no values"),
        ("case\tgas.flow [Sm3/d]\na\tmuch\nb\t5", "'much' is not a number"),
        ("case\tgas.flow [Sm3/d]\na\t5\nb\t#DIV/0!", "row 3, gas.flow [Sm3/d]: '#DIV/0!'"),
        ('case\tgas.flow [Sm3/d]\n"a\t5\nb\t6', "a quote is never closed"),
        ("gas.flow [Sm3/d]" + "\n5" * 501, "than the limit of 500"),
        ("5\n" * 5000, "over 1000 rows"),
    ],
    ids=["empty", "no-values", "bad-cell", "error-cell", "open-quote", "too-many", "far-too-many"],
)
def test_a_bad_paste_is_refused(page, text, words):
    answer = paste(page, text)
    assert not answer.get("found")
    assert words in (answer.get("faults") or [answer["mistakes"][0]["message"]])[0]
