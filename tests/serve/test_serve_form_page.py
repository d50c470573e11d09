"""The form in Chromium: pasting, grids, and that no work is misread or lost."""

import html
import re

import pytest
from duties import EMPTY, KALINOVAC, PRODUCTION, REFERENCE_CASES, ROOT
from page_in_chromium import button, field, serving, shell, shows
from playwright.sync_api import expect

import sepcore

pytestmark = pytest.mark.thorough

EXAMPLES = ROOT / "examples"
COMPOSITION, SCRUBBER = EXAMPLES / "composition.toml", EXAMPLES / "scrubber.toml"
SHIPPED = [*sorted(EXAMPLES.glob("*.toml")), *REFERENCE_CASES]
COPY = """([text, markup]) => navigator.clipboard.write([new ClipboardItem({
  "text/plain": new Blob([text], { type: "text/plain" }),
  "text/html": new Blob([markup], { type: "text/html" }),
})])"""


def paste_from_excel(control, *rows):
    """Excel quotes a cell with a line break or a quote, ends each row with CRLF, and adds HTML."""

    def quoted(cell):
        return '"' + cell.replace('"', '""') + '"' if re.search('["\n]', cell) else cell

    text = "".join("\t".join(map(quoted, row)) + "\r\n" for row in rows)
    cells = ("".join(f"<td>{html.escape(cell)}</td>" for cell in row) for row in rows)
    control.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    control.click()
    control.page.evaluate(COPY, [text, f"<table><tr>{'</tr><tr>'.join(cells)}</tr></table>"])
    control.press("Control+V")


def take(page):
    page.locator("#paste-now").click()
    expect(page.locator("#paste-dialog")).to_be_hidden()


def open_file(page, path):
    with page.expect_response("**/open?*"):
        page.locator("#file").set_input_files(path)
    expect(field(page, "name")).to_have_value(sepcore.load_case(path).name)


def downloaded(page, folder):
    with page.expect_download() as download:
        button(page, "Case").click()
    download.value.save_as(saved := folder / download.value.suggested_filename)
    return saved


def warns_on_closing(page):
    return not page.evaluate("dispatchEvent(new Event('beforeunload', { cancelable: true }))")


@pytest.mark.parametrize("server_answers", [True, False])
def test_every_shipped_case_is_downloaded_as_it_was_opened(page, tmp_path, server_answers):
    if not server_answers:
        page.route("**/download/case", lambda route: route.fulfill(json={"mistakes": []}))
    for path in SHIPPED:
        open_file(page, path)
        expect(page.locator("#result:not(.out-of-date) #headline")).to_be_visible()
        expect(page.locator("#ruled-out")).to_be_hidden()
        assert sepcore.load_case(downloaded(page, tmp_path)) == sepcore.load_case(path), path


def test_a_forecast_from_excel_is_confirmed_and_gives_the_commands_vessel(page, write, tmp_path):
    button(page, "Add a case").click()
    paste_from_excel(
        field(page, "operating_case[1].name"),
        ["Year", "Inlet pressure\n(barg)", "gas.flow [MMscfd]", "Oil flow [bbl/d]", "Qx", "Note"],
        ["2027", "20", "25", "18,000", "3,000", 'The "peak",\nwith well 7'],
        ["2028", "12", "20", "9,000", "11,000", ""],
    )
    expect(page.get_by_label("Read Inlet pressure (barg) as")).to_have_value("conditions.pressure")
    expect(page.locator("#paste-mistakes")).to_contain_text("Choose the decimal mark")
    page.get_by_label("Decimal mark").select_option(".")
    expect(page.locator("#paste-columns")).to_contain_text("18000 bbl/d")
    expect(page.locator("#paste-now")).to_be_disabled()
    page.get_by_label("Read Qx as").select_option(label="Heavy liquid flow")
    expect(page.locator("#paste-columns")).to_contain_text("3000 m3/h")
    page.get_by_label("Unit of Qx").press("Control+A")
    page.keyboard.type("bbl/d")
    expect(page.locator("#paste-columns")).to_contain_text("11000 bbl/d")
    take(page)
    expect(page.locator("#message")).to_contain_text("Not used: Note.")

    typed = PRODUCTION.read_text("utf-8") + "".join(
        f'\n[[operating_case]]\nname = "{year}"\nconditions.pressure = "{pressure} barg"\n'
        f'gas.flow = "{gas} MMscfd"\nliquid.flow = "{oil} bbl/d"\n'
        f'heavy_liquid.flow = "{water} bbl/d"\n'
        for year, pressure, gas, oil, water in [
            (2027, 20, 25, 18000, 3000),
            (2028, 12, 20, 9000, 11000),
        ]
    )
    expected = write("typed.toml", typed)
    assert shell(shows(page, path=expected)) != shell(sepcore.size(PRODUCTION))
    assert sepcore.load_case(downloaded(page, tmp_path)) == sepcore.load_case(expected)


def test_a_column_of_rates_goes_across_the_cases(page):
    button(page, "Add a case").click()
    paste_from_excel(field(page, "operating_case[1].liquid.flow"), ["40"], ["55"], ["90"])
    take(page)
    expect(field(page, "operating_case[3].liquid.flow")).to_have_value("90 m3/h")
    expect(field(page, "operating_case[1].name")).to_have_value("case 1")
    expect(field(page, "operating_case[1].liquid.api_gravity")).to_have_value("")
    field(page, "operating_case[2].gas.flow").fill("5 m")
    expect(page.locator("#grid .mistake")).to_contain_text("case 2: 'm' is a unit of length")

    button(page, "Remove operating case 1").dblclick()
    expect(page.locator("#grid thead input")).to_have_count(2)


def test_several_cells_never_become_one_number(page):
    field(page, "liquid.flow").fill("")
    paste_from_excel(field(page, "liquid.flow"), ["100"], ["200"])
    expect(page.locator("#paste-dialog")).to_be_visible()
    page.keyboard.press("Escape")
    paste_from_excel(field(page, "liquid.flow"), ["100", "m3/h"])
    shows(page, {"liquid.flow": "100 m3/h"})
    paste_from_excel(field(page, "design.holdup_time"), ["5"], ["10"])
    expect(page.locator("#message")).to_contain_text("takes one value")


def test_a_composition_and_its_cuts_are_pasted_typed_and_varied(page, tmp_path):
    open_file(page, COMPOSITION)
    amounts = {"C1": 40, "C2": 10, "C3": 14}
    rows = [[name, str(amount)] for name, amount in amounts.items()]
    paste_from_excel(field(page, "feed.composition[1].component"), ["Component", "mol %"], *rows)
    take(page)
    shows(page, {"feed.composition": amounts}, COMPOSITION)

    field(page, "feed.composition[3].amount").fill("1O")
    expect(field(page, "feed.composition[3].amount")).to_have_attribute("aria-invalid", "true")
    assert 'C3 = "1O"' in downloaded(page, tmp_path).read_text("utf-8")
    field(page, "feed.composition[3].amount").fill("10")
    field(page, "feed.composition[3].component").press("Enter")
    page.keyboard.type("nC4")
    page.keyboard.press("Tab")
    page.keyboard.type("17")
    button(page, "Remove row 2 of Cuts").click()
    cuts = sepcore.load_case(COMPOSITION).typed["feed"]["cut"][::2]
    changed = {"feed.composition": amounts | {"C3": 10, "nC4": 17}, "feed.cut": cuts}
    shows(page, changed, COMPOSITION)

    button(page, "Add a case").click()
    field(page, "operating_case[1].feed.composition").click()
    paste_from_excel(field(page, "operating_case[1].feed.composition[1].component"), ["C1", "77"])
    take(page)
    (other,) = sepcore.load_case(downloaded(page, tmp_path)).operating_case
    assert other.feed.composition == {"C1": 77}


def test_a_deviation_is_a_row_of_a_grid(page):
    open_file(page, EXAMPLES / "existing-scrubber.toml")
    field(page, "gas.flow").fill("700000 Sm3/d")
    expect(page.locator("#headline")).to_contain_text("FAILS")
    page.get_by_role("group", name="Case", exact=True).get_by_role("button", name="more").click()
    check = field(page, "deviation[1].check")
    assert "gas_velocity" in check.evaluate("input => [...input.list.options].map(o => o.value)")
    check.fill("gas_velocity")
    expect(page.locator("#mistakes")).to_contain_text("Deviations: row 1, reason: is missing")
    field(page, "deviation[1].reason").fill("For the summer only")
    expect(page.locator("#headline")).to_contain_text("1 deviation")


@pytest.mark.parametrize("width", [1366, 820])
def test_a_failures_message_is_in_view(page, write, width):
    page.set_viewport_size({"width": width, "height": 768})

    def scroll_down():
        page.locator("#panel footer").scroll_into_view_if_needed()
        assert page.locator("#panel").evaluate("panel => panel.scrollTop") > 100

    scroll_down()
    page.locator("#file").set_input_files(write("broken.toml", "z = .85"))
    words = "broken.toml was not opened. The page still shows “Production separator”."
    expect(page.get_by_text(words)).to_be_in_viewport(ratio=1)
    field(page, "gas.flow").fill("")
    expect(page.locator("#mistakes li")).to_be_in_viewport(ratio=1)
    expect(field(page, "gas.flow")).to_have_attribute("placeholder", "")
    scroll_down()
    button(page, "Report").click()
    expect(page.get_by_text("The report was not made.")).to_be_in_viewport(ratio=1)


def test_undo_and_redo_outlast_a_reload_and_closing_warns_of_edits(page, tmp_path):
    assert not warns_on_closing(page)
    field(page, "liquid.flow").fill("100 m3/h")
    assert warns_on_closing(page)
    open_file(page, KALINOVAC)
    page.reload()
    button(page, "Undo").click()
    shows(page, {"liquid.flow": "100 m3/h"})
    button(page, "Undo").click()
    shows(page)
    assert not warns_on_closing(page)
    page.reload()
    button(page, "Redo").click()
    shows(page, {"liquid.flow": "100 m3/h"})
    assert warns_on_closing(page)
    downloaded(page, tmp_path)
    assert not warns_on_closing(page)
    field(page, "liquid.flow").fill("90 m3/h")
    expect(button(page, "Redo")).to_be_disabled()


def test_the_served_file_is_as_it_is_now_and_work_is_saved_with_no_server(browser, write, tmp_path):
    def with_flow(flow):
        text = SCRUBBER.read_text("utf-8").replace('"500000 Sm3/d"', f'"{flow} Sm3/d"')
        return write("v101.toml", text)

    page = browser.new_page()
    with serving(tmp_path, with_flow(500000), "--port", 0) as (_, address):
        page.goto(address)
        shows(page, path=SCRUBBER)
        with_flow(700000)
        page.reload()
        expect(field(page, "gas.flow")).to_have_value("700000 Sm3/d")
        expect(page.locator("#message")).to_contain_text("v101.toml has changed")
        with_flow(800000)
        button(page, "Start from…").click()
        button(page, "v101.toml").click()
        expect(field(page, "gas.flow")).to_have_value("800000 Sm3/d")

    field(page, "liquid.flow").fill('7 "m3')
    assert 'liquid.flow = "7 \\"m3"' in (saved := downloaded(page, tmp_path)).read_text("utf-8")
    assert sepcore.load_case(saved, {"liquid.flow": "5 m3/h"}).tag == "V-101"
    with serving(tmp_path, KALINOVAC, "--port", address.split(":")[2].rstrip("/")):
        expect(page.locator("#served")).to_contain_text("The command now serves kalinovac.toml")
        expect(field(page, "liquid.flow")).to_have_value('7 "m3')
        button(page, "Open kalinovac.toml").click()
        shows(page, path=KALINOVAC)
    page.close()


def test_the_form_offers_only_what_the_choices_allow(page):
    page.get_by_role("group", name="Vessel").get_by_role("button", name="more").click()
    expect(field(page, "vessel.light_length")).to_be_visible()
    expect(field(page, "vessel.boot_diameter")).to_be_hidden()
    grade = field(page, "vessel.mist_eliminator_grade")
    grade.select_option("co-knit")
    field(page, "vessel.mist_eliminator").select_option("vane")
    expect(grade.locator("option:enabled")).to_have_text(
        ["(leave out)", "co-knit", "simple", "pocketed"]
    )
    field(page, "vessel.mist_eliminator").select_option("none")
    expect(page.locator("#ruled-out")).to_contain_text("Mist eliminator grade")
    button(page, "Clear them").click()
    expect(grade).to_be_hidden()
    shows(page, {"vessel.mist_eliminator": "none"})


def test_a_first_vessel_by_keyboard_with_the_whole_help_in_view(page):
    page.set_viewport_size({"width": 820, "height": 768})
    page.locator("#file").set_input_files(EMPTY)
    expect(field(page, "gas.flow")).to_have_value("")
    field(page, "name").press("Enter")
    page.keyboard.type("vertical\n\n25 barg")
    expect(field(page, "conditions.pressure")).to_have_value("25 barg")
    page.get_by_role("group", name="Mechanical").get_by_role("button", name="more").click()
    field(page, "mechanical.external_pressure").focus()
    expect(page.locator("#tip")).to_be_in_viewport(ratio=1)
    assert page.locator("#tip").evaluate("tip => tip.scrollHeight <= tip.clientHeight")


def test_a_separator_becomes_a_decanter(page):
    field(page, "vessel.type").select_option("decanter")
    expect(page.locator("#ruled-out")).to_contain_text("Gas flow, Gas specific gravity")
    button(page, "Clear them").click()
    expect(page.get_by_role("group", name="Gas")).to_be_hidden()
    expect(field(page, "method.name").locator("option:enabled:not([value=''])")).to_have_text(
        ["plant"]
    )
    field(page, "method.name").select_option("plant")
    no_gas = {"gas.flow": None, "gas.specific_gravity": None}
    shows(page, no_gas | {"vessel.type": "decanter", "method.name": "plant"})
    expect(field(page, "vessel.mist_eliminator")).to_be_hidden()


def test_a_companys_level_has_its_fields_with_its_method(browser, write, tmp_path):
    standard = write(
        "ours.toml",
        '[standard]\nid = "ours"\ntitle = "Ours"\nedition = "1"\n'
        '[[method]]\nname = "ours"\nextends = "plant"\nlevels = ["pump_start"]\n'
        '[[level]]\nid = "pump_start"\nlabel = "PSL"\nabove = "low"\ntime = "2 min"\n',
    )
    page = browser.new_page()
    with serving(tmp_path, SCRUBBER, "--standards", standard, "--port", 0) as (_, address):
        page.goto(address)
        shows(page, path=SCRUBBER)
        time, pin = field(page, "design.pump_start_time"), field(page, "vessel.pump_start_level")
        page.get_by_role("group", name="Vessel").get_by_role("button", name="more").click()
        expect(time).to_be_hidden()
        expect(pin).to_be_hidden()
        field(page, "method.name").select_option("ours")
        expect(time).to_have_attribute("placeholder", "2 min")
        expect(time).to_be_visible()
        pin.fill("0.8 m")
        expect(page.locator("#result .drawing")).to_contain_text("PSL 0.800 m")
    page.close()
