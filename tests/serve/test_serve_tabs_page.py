"""The tabs, a project and a simulator's export, in Chromium."""

import re
import time

import pytest
from duties import KALINOVAC, ROOT
from page_in_chromium import button, field, serving, shell, shows
from playwright.sync_api import expect
from projects import EXAMPLE

import sepcore
from sepcore.serve.access import MAX_UPLOAD
from sepcore.serve.page_state import COMPARISONS

pytestmark = pytest.mark.thorough

EXAMPLES = ROOT / "examples"
SUMMARY = EXAMPLES / "import" / "stream-summary.csv"
OF_THE_COMMAND = re.compile(r"(?<![\w-])--[a-z]|`")
ENDLESS_DRAG = """
import pathlib, time
from sepcore.plugin import DragModel, hookimpl

def drag(duty, x):
    pathlib.Path("began").touch()
    time.sleep(0.2)
    return 576 / x + 0.4

@hookimpl
def sepcore_drag_models():
    return [DragModel(f"slow-{number}", drag, arrays=True) for number in range(2000)]
"""
"""A plugin with which a comparison of drag models takes far longer than a test waits."""


def start_from(page, example):
    page.locator("#start").click()
    page.locator(f'[data-example="{example}"]').click()


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()


def headline(page):
    """That of the result for the case as it is now, once there is one."""
    return page.locator('#result[aria-busy="false"]:not(.out-of-date) #headline')


def key_figure(page, label):
    return page.locator(".key > div", has=page.get_by_text(label, exact=True))


def too_wide(page):
    wider = "all => all.filter(box => box.scrollWidth > box.clientWidth).map(box => box.id)"
    return page.locator("html, #panel, #overview").evaluate_all(wider)


def downloaded(page, name, folder):
    with page.expect_download() as download:
        button(page, name).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def has_an_answer(page):
    expect(page.locator('#result[aria-busy="false"]')).to_be_attached()
    assert page.locator("#mistakes").inner_text() == ""
    expect(page.locator("#result figure svg").first).to_be_visible()
    assert not OF_THE_COMMAND.search(page.locator("#result").text_content())
    assert too_wide(page) == []


@pytest.mark.parametrize("example", sorted(path.name for path in EXAMPLES.glob("*.toml")))
def test_each_example_in_each_tab_and_choice(page, example):
    start_from(page, example)
    open_tab(page, "Size")
    has_an_answer(page)
    open_tab(page, "Compare")
    for compared in COMPARISONS:
        page.locator("#compared").select_option(compared)
        has_an_answer(page)
    open_tab(page, "Rate")
    if page.locator("#pin").is_visible():
        page.locator("#pin").click()
        expect(page.locator("#pin")).to_be_hidden()
    has_an_answer(page)
    open_tab(page, "Revamp")
    has_an_answer(page)
    open_tab(page, "Compare")
    page.locator("#compared").select_option("methods")
    page.get_by_label("Keep the pinned dimensions").check()
    has_an_answer(page)


def test_a_plan_is_applied_and_undone(page, tmp_path):
    start_from(page, "rising-water-cut.toml")
    outlet = field(page, "vessel.heavy_liquid_outlet_diameter")
    open_tab(page, "Revamp")
    expect(headline(page)).to_contain_text("FAILS as built from 2035")
    expect(page.locator("#part-cases svg")).to_be_visible()
    expect(page.locator("#part-alone")).to_contain_text("Each retrofit alone")
    expect(button(page, "Datasheet")).to_be_disabled()
    assert "Larger heavy liquid outlet" in downloaded(page, "Report", tmp_path).read_text("utf-8")

    button(page, "Apply the plan").click()
    expect(page.locator("#message")).to_contain_text("from NPS 10 to NPS 12")
    expect(headline(page)).to_contain_text("passes every required check")
    expect(outlet).to_have_value("NPS 12")
    assert sepcore.rate(downloaded(page, "Case", tmp_path)).feasible

    button(page, "Undo").click()
    expect(outlet).to_have_value("NPS 10")
    expect(headline(page)).to_contain_text("It passes after 2 retrofits")
    as_built = sepcore.load_case(EXAMPLES / "rising-water-cut.toml")
    assert sepcore.load_case(downloaded(page, "Case", tmp_path)) == as_built


def test_a_plan_follows_the_choices_and_is_not_applied_to_another_case(page):
    start_from(page, "existing-scrubber.toml")
    open_tab(page, "Revamp")
    page.get_by_label("All flows times").fill("1.3")
    expect(headline(page)).to_contain_text("It passes after 1 retrofit")
    field(page, "gas.flow").fill("5 m")
    expect(page.locator("#mistakes")).to_contain_text("Out of date")
    expect(button(page, "Apply the plan")).to_be_disabled()
    button(page, "Undo").click()
    expect(button(page, "Apply the plan")).to_be_enabled()
    button(page, "Retrofits…").click()
    page.get_by_label("New mist eliminator").uncheck()
    expect(headline(page)).to_contain_text("No plan is found")
    expect(button(page, "Apply the plan")).to_have_count(0)


def test_a_compared_vessel_is_picked_though_another_is_pinned(page):
    button(page, "Rate this vessel").click()
    expect(page.locator("#part-capacity")).to_be_visible()
    open_tab(page, "Compare")
    button(page, "Use plant").click()
    shows(page, {"method.name": "plant"})
    expect(page.locator("#unpin")).to_be_hidden()
    button(page, "Undo").click()
    expect(field(page, "vessel.diameter")).to_have_value(re.compile(r"\d m"))
    expect(page.locator("#result")).to_contain_text("Weight against beer")


def test_tuning_to_a_measurement(page):
    expect(page.locator("#tune")).to_be_hidden()
    button(page, "Rate this vessel").click()
    estimate = key_figure(page, "Light in heavy liquid, estimated")
    button(page, "Tune to a measurement…").click()
    page.get_by_label("Oil in the water outlet").fill("400 m")
    page.keyboard.press("Enter")
    expect(page.locator("#tune-mistakes")).to_contain_text("Oil in the water outlet")
    page.get_by_label("Oil in the water outlet").fill("400 mg/L")
    page.keyboard.press("Enter")
    expect(estimate.locator("b")).to_have_text("400 mg/L")
    button(page, "Undo").click()
    expect(estimate).to_contain_text("needs a plant test")


@pytest.mark.parametrize("example", ["kalinovac.toml", "production.toml", "produced-water.toml"])
def test_the_drawing_can_be_read_and_enlarged(page, example):
    def label_size(svg):
        return svg.evaluate("svg => 11 * svg.getScreenCTM().a")

    start_from(page, example)
    expect(headline(page)).to_be_visible()
    assert label_size(page.locator(".drawing svg")) > 10
    page.set_viewport_size({"width": 820, "height": 1000})
    assert too_wide(page) == []
    button(page, "Enlarge").click()
    assert label_size(page.locator("#enlarged svg")) > 18
    page.keyboard.press("Escape")
    expect(page.locator("#enlarged")).to_be_hidden()


def test_a_slow_tab_says_so_holds_up_no_edit_and_stops_when_it_is_left(browser, write, tmp_path):
    plugin = write("endless.py", ENDLESS_DRAG)
    with serving(tmp_path, "--port", 0, "--plugin", plugin) as (_, address):
        slow, other = browser.new_page(), browser.new_page()
        for page in (slow, other):
            page.goto(address)
            shows(page)
        open_tab(slow, "Compare")
        slow.locator("#compared").select_option("drag")
        field(slow, "liquid.flow").press_sequentially(" " * 20)  # more than a browser's connections
        expect(slow.locator("#working")).to_have_css("opacity", "1")
        deadline = time.monotonic() + 60
        while not (tmp_path / "began").exists():
            assert time.monotonic() < deadline
            time.sleep(0.1)
        field(other, "liquid.flow").fill("120 m3/h")
        shows(other, {"liquid.flow": "120 m3/h"})
        expect(slow.locator("#working")).to_have_css("opacity", "1")

        open_tab(slow, "Size")
        shows(slow)
        open_tab(slow, "Compare")
        slow.locator("#compared").select_option("methods")  # it would wait for any slow work
        expect(headline(slow)).to_contain_text("Vessels that pass")
        slow.close()
        other.close()


def test_a_drum_of_a_simulators_export(page, cli, tmp_path):
    page.locator("#file").set_input_files(SUMMARY)
    expect(page.locator("#overview")).to_contain_text("Aspen Plus stream summary")
    for name in ("V-102", "V-101"):
        button(page, f"Open drum {name}").click()
        cli("import", SUMMARY, "--drum", name, "-o", tmp_path / "drum.toml")
        shows(page, path=tmp_path / "drum.toml")
        expect(page.locator("#message")).to_contain_text("taken as absolute")
        button(page, "Back to stream-summary.csv").click()
    page.locator("#overview").get_by_label("Decimal mark").select_option("Comma")
    expect(page.locator("#overview .fails")).to_contain_text("does not have the decimal mark")


def test_a_project_and_its_vessels(page, tmp_path):
    sized, overview = sepcore.size_project(EXAMPLE), page.locator("#overview")
    page.locator("#file").set_input_files(EXAMPLE)
    expect(overview).to_contain_text("first-stage.toml: was not opened with the project")
    with page.expect_file_chooser() as chooser:
        button(page, "Add files…").click()
    chooser.value.set_files(EXAMPLE.with_name("first-stage.toml"))
    expect(overview).to_contain_text("All 6 vessels pass")
    expect(overview.get_by_role("img", name="Flow diagram")).to_be_visible()
    assert downloaded(page, "Download the equipment list", tmp_path).name == "equipment-list.xlsx"

    button(page, "Open V-102").click()
    expect(headline(page)).to_contain_text(shell(sized.results["V-102"]))
    expect(field(page, "tag")).to_have_value("V-102")
    page.reload()
    page.get_by_label("Field", exact=True).check()
    button(page, "Back to three-stages.toml").click()
    expect(overview).to_contain_text("Inside diameter, in")
    page.set_viewport_size({"width": 820, "height": 1000})
    assert too_wide(page) == []
    button(page, "Back to the case").click()
    expect(field(page, "tag")).to_be_visible()


def test_files_that_cannot_be_opened_leave_the_case(page, write):
    for files, words in [
        (write("large.dwxml", bytes(MAX_UPLOAD + 1)), "over the limit of 20 MB"),
        (write("plant.hsc", bytes(600)), "the simulator's own case"),
        (EXAMPLES / "forecast.csv", "is a table"),
        ([KALINOVAC, EXAMPLES / "scrubber.toml"], "one case at a time"),
    ]:
        page.locator("#file").set_input_files(files)
        expect(page.locator("#message")).to_contain_text(words)
        expect(page.locator("#message")).to_be_in_viewport()
    shows(page)
