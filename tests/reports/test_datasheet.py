"""The datasheet, read back by another library."""

import pytest
from documents import AWKWARD, BARE_SIZER, FIELD_LIFE, SCRUBBER, sets
from duties import KALINOVAC, PRODUCTION, VESSEL_TYPES
from openpyxl import load_workbook


@pytest.fixture
def book(cli):
    def book(*arguments, status=0):
        cli(*arguments, "-o", "sheet.xlsx", status=status)
        return load_workbook("sheet.xlsx")

    return book


def after(sheet, label):
    """The filled cells to the right of a label."""
    row = next(row for row in sheet.values if label in row)
    return [cell for cell in row[row.index(label) + 1 :] if cell is not None]


@pytest.mark.parametrize(("units", "unit", "metres"), [("si", "m", 1), ("field", "in", 0.0254)])
def test_numbers_are_unrounded_with_their_unit_beside_them(book, cli_json, units, unit, metres):
    sheet = book("size", PRODUCTION, "--units", units)["Datasheet"]
    vessel = cli_json("size", PRODUCTION)["vessel"]
    for label, value in (
        ("Inside diameter", vessel["diameter"]),
        ("Normal level", vessel["levels"]["normal"]),
        ("Weir height", vessel["weir"]["height"]),
    ):
        assert after(sheet, label)[:2] == [pytest.approx(value / metres, rel=1e-12), unit]
    inlet = vessel["nozzles"]["inlet"]
    assert after(sheet, "N1 inlet")[:2] == [inlet["nps"], inlet["schedule"]]
    assert after(sheet, "Holdup time *")[:2] == [5, "min"]
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_each_operating_case_has_a_column(book, write):
    more = "".join(
        f'\n[[operating_case]]\nname = "year {n}"\nliquid.flow = "{n} m3/h"\n' for n in (7, 8, 9)
    )
    sheet = book("size", write("six.toml", FIELD_LIFE.read_text() + more))["Datasheet"]
    flows = [cell for row in sheet.values if row[0] == "Liquid flow" for cell in row[1::2] if cell]
    assert flows == pytest.approx([60, 15, 20, 7, 8, 9])


def test_checks_and_steps_are_the_results(book, cli_json):
    arguments = ("rate", SCRUBBER, "--set", "gas.flow=700000 Sm3/d")
    sheets, result = book(*arguments, status=1), cli_json(*arguments, status=1)
    assert sheets.sheetnames == ["Datasheet", "Checks", "Steps"]
    _, *checks = sheets["Checks"].values
    expected = {id: check["utilization"] for id, check in result["checks"].items()}
    assert {row[1]: row[7] for row in checks} == pytest.approx(expected)
    assert "FAIL" in after(sheets["Checks"], "gas_velocity")
    values = [row[7] for row in sheets["Steps"].values if isinstance(row[1], int)]
    assert values == pytest.approx([step["value"] for step in result["steps"]])


@pytest.mark.parametrize("type", VESSEL_TYPES)
def test_a_sizer_that_gives_the_least_gets_a_datasheet(book, write, type):
    keys = sets({"method.sizer": "bare", "vessel.type": type, "vessel.diameter": "2 m"})
    sheets = book("size", PRODUCTION, *keys, "--plugin", write("bare.py", BARE_SIZER))
    assert after(sheets["Datasheet"], "Length, tangent to tangent")[:2] == [6, "m"]


@pytest.mark.parametrize(("name", "shown"), AWKWARD.items())
def test_a_name_stays_text(book, name, shown):
    sheets = book("size", KALINOVAC, *sets(dict.fromkeys(("name", "project", "tag"), name)))
    cells = [cell for sheet in sheets for row in sheet.iter_rows() for cell in row]
    assert [cell.data_type for cell in cells if cell.value == shown] == ["s"] * 3
    assert "f" not in {cell.data_type for cell in cells}
