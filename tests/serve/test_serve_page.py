"""Runs `sepcore serve`, and uses its page in Chromium."""

import re
import signal
import socket
import subprocess
import sys

import pytest
from duties import EMPTY, KALINOVAC, PRODUCTION, ROOT
from page_in_chromium import button, field, serving, shell, shows
from playwright.sync_api import expect

pytestmark = pytest.mark.thorough

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  input.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def test_more_flow_makes_the_vessel_grow(page):
    before = shows(page)
    field(page, "liquid.flow").fill("120 m3/h")
    after = shows(page, {"liquid.flow": "120 m3/h"})
    assert after.vessel.diameter > before.vessel.diameter
    expect(page.locator(".drawing")).to_contain_text(f"{after.vessel.diameter:.3f} m ID")
    expect(page.locator(".was").first).to_have_text(f"was {before.vessel.diameter:.3f} m")
    bar = page.locator(".bars tr", has_text="Settling of drops in the gas").locator(".bar")
    share = bar.locator("div").bounding_box()["width"] / bar.bounding_box()["width"]
    assert share == pytest.approx(0.8 * after.checks["gas_dropout"].utilization, abs=0.01)
    expect(page.locator("#working")).to_have_css("opacity", "0")
    button(page, "Undo").click()
    shows(page)


def test_a_mistake_is_made_and_mended_across_a_reload(page):
    pressure, last_good = field(page, "conditions.pressure"), shell(shows(page))
    pressure.fill("30 bar")
    for _ in range(2):
        expect(pressure).to_have_accessible_description(re.compile("'bar' has no basis"))
        expect(pressure).to_have_attribute("aria-invalid", "true")
        expect(page.locator("#mistakes")).to_contain_text("Out of date")
        expect(page.locator(".out-of-date #headline")).to_contain_text(last_good)
        page.reload()
    pressure.fill("30 barg")
    shows(page, {"conditions.pressure": "30 barg"})
    expect(page.locator("#mistakes")).to_be_empty()
    expect(pressure).to_have_attribute("aria-invalid", "false")


def test_a_companys_key_method_and_internals_appear(page):
    trailer = page.get_by_label("Trailer length")
    expect(trailer).to_be_hidden()
    page.get_by_label("Inlet device", exact=True).select_option("exampleco-spinner")
    expect(page.locator(".drawing")).to_contain_text("exampleco-spinner")
    page.get_by_label("Inlet device", exact=True).select_option("vane")
    field(page, "method.name").select_option("exampleco")
    expect(trailer).to_be_visible()
    expect(trailer).to_have_attribute("placeholder", re.compile(r"12(\.0+)? m"))
    expect(trailer).to_have_accessible_description(re.compile("that the road to the site allows"))


def test_units_tabs_and_rating(page):
    sized = shows(page)
    page.get_by_label("Field", exact=True).check()
    expect(page.locator("#headline")).to_contain_text(f"{sized.vessel.diameter / 0.0254:.1f} in")
    expect(page.locator('[data-key="conditions.temperature"]').first).to_contain_text("= 140 degF")
    page.get_by_role("tab", name="Compare").click()
    expect(page.locator("#part-side-by-side")).to_contain_text("svrcek-monnery")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#mistakes")).to_contain_text("a rating needs it")
    button(page, "Rate the sized vessel").click()
    expect(page.locator("#part-capacity")).to_be_visible()
    expect(page.locator("#headline")).to_contain_text("passes every required check")
    field(page, "liquid.flow").fill("90 m3/h")
    expect(page.locator("#headline")).to_contain_text("FAILS")
    page.get_by_label("SI", exact=True).check()
    page.locator("#unpin").click()
    shows(page, {"liquid.flow": "90 m3/h"})


def test_starting_from_an_example_and_from_a_file(page, write):
    button(page, "Start from…").click()
    page.get_by_role("button", name="Kalinovac").click()
    shows(page, path=KALINOVAC)
    name = "<img src=x onerror=alert(1)>"
    text = PRODUCTION.read_text("utf-8").replace("Production separator", name)
    page.locator("#file").set_input_files(write("v.toml", f'{text}\ncolour = "{name}"'))
    expect(page.locator("#others .mistake")).to_contain_text("unknown key 'colour'")
    page.get_by_label("vessel.colour").fill("")
    shows(page)
    expect(page.locator(".drawing title")).to_have_text(f"Drawing of {name}")
    expect(page.locator("img")).to_have_count(0)


def test_choosing_a_feed_clears_the_typed_phases_and_undo_brings_them_back(page):
    button(page, "Add a case").click()
    field(page, "operating_case[1].liquid.viscosity").fill("1.9 cP")
    field(page, "feed.model").select_option("black-oil")
    expect(page.locator("#message")).to_contain_text("Liquid API gravity")
    expect(field(page, "operating_case[1].liquid.viscosity")).to_have_count(0)
    button(page, "Undo").click()
    expect(field(page, "liquid.api_gravity")).to_have_value("38")
    expect(field(page, "feed.model")).to_have_value("")
    expect(field(page, "operating_case[1].liquid.viscosity")).to_have_value("1.9 cP")

    button(page, "Clear the operating cases").click()
    field(page, "feed.model").select_option("black-oil")
    heavy_oil = {
        "feed.oil_flow": "2000 STB/d",
        "feed.api_gravity": "18",
        "feed.gas_oil_ratio": "300 scf/STB",
        "feed.gas_gravity": "0.8",
        "feed.water_cut": "30 %",
    }
    for key, text in heavy_oil.items():
        field(page, key).fill(text)
    rest = {
        "feed.model": "black-oil",
        "conditions": {"pressure": "20 barg", "temperature": "60 degC"},
        "vessel": {"type": "horizontal-weir", "inlet_device": "vane"},
    }
    shows(page, rest | heavy_oil, EMPTY)
    page.get_by_role("tab", name="Compare").click()
    expect(page.locator("#result:not(.out-of-date)")).to_contain_text("svrcek-monnery")


def test_a_slow_answer_is_never_shown_over_a_newer_case(page):
    held = []
    page.route("**/answer", lambda route: held.append(route), times=1)
    page.evaluate(
        """() => {
          window.seen = [];
          const note = () => seen.push(document.getElementById("headline").textContent);
          new MutationObserver(note).observe(document.getElementById("result"), {childList: true});
        }"""
    )
    with page.expect_request("**/answer"):
        field(page, "liquid.flow").fill("200 m3/h")
    field(page, "liquid.flow").fill("100 m3/h")
    held[0].continue_()
    newer = shows(page, {"liquid.flow": "100 m3/h"})
    assert [shell(newer) in headline for headline in page.evaluate("seen")] == [True]


def test_by_keyboard_at_a_tablets_width(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    button(page, "Add a case").press("Enter")
    page.keyboard.type("low\n9 barg")
    expect(field(page, "operating_case[1].conditions.pressure")).to_have_value("9 barg")
    button(page, "Remove operating case 1").press("Enter")
    field(page, "conditions.pressure").press("Enter")
    page.keyboard.type("90 degC")
    shows(page, {"conditions.temperature": "90 degC"})
    expect(field(page, "gas.z")).to_be_hidden()
    page.get_by_role("group", name="Gas").get_by_role("button", name="more").press("Enter")
    expect(field(page, "gas.z")).to_be_visible()
    unlabelled = "all => all.filter(c => !c.labels.length && !c.ariaLabel).map(c => c.id)"
    assert page.locator("input, select, textarea").evaluate_all(unlabelled) == []
    too_wide = "all => all.filter(box => box.scrollWidth > box.clientWidth).map(box => box.id)"
    assert page.locator("html, #form, #panel").evaluate_all(too_wide) == []


def test_ctrl_c_ends_it_cleanly_and_the_page_says_so(browser, tmp_path):
    page = browser.new_page()
    with serving(tmp_path, "--port", 0) as (process, address):
        page.goto(address)
        shows(page)
        process.send_signal(signal.SIGINT)
        output, messages = process.communicate(timeout=60)
    assert (process.returncode, output) == (0, "")
    assert messages.endswith("Press Ctrl-C to stop.\nStopped.\n")
    field(page, "liquid.flow").fill("70 m3/h")
    expect(page.locator("#stopped")).to_be_visible()
    expect(page.locator("#result.out-of-date #headline")).to_be_visible()
    with serving(tmp_path, "--port", address.split(":")[2].rstrip("/")):
        shows(page, {"liquid.flow": "70 m3/h"})
        expect(page.locator("#stopped")).to_be_hidden()
    page.close()


def test_a_port_in_use_is_named(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        message = cli("serve", "--no-browser", "--port", port, status=2).stderr
    assert f"error: --port: port {port} is in use" in message


def test_a_file_that_is_no_case_is_refused_at_the_start(cli, write):
    assert "cannot be read" in cli("serve", "missing.toml", status=2).stderr
    assert "is not valid TOML" in cli("serve", write("v.toml", "z = .85"), status=2).stderr


def test_other_commands_do_not_import_flask():
    command = [sys.executable, "-X", "importtime", "-m", "sepcore", "size", KALINOVAC]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "sepcore.cli.serve" in imported
    assert not re.search(r"flask|werkzeug|waitress|sepcore\.serve", imported)


def test_a_feed_gives_the_fluids(browser, tmp_path):
    well = ROOT / "examples" / "well-test.toml"
    with serving(tmp_path, well, "--port", 0) as (_, address):
        page = browser.new_page()
        page.goto(address)
        shows(page, path=well)
        expect(page.locator("#result")).to_contain_text("computed by the feed model black-oil")
        expect(field(page, "gas.flow")).to_be_hidden()
        first = {"pressure": "40 barg", "temperature": "70 degC"}
        for column, text in first.items():
            field(page, f"feed.upstream[1].{column}").fill(text)
        field(page, "conditions.pressure").fill("2 barg")
        shows(page, {"feed.upstream": [first], "conditions.pressure": "2 barg"}, well)
        field(page, "feed.water_cut").fill("120 %")
        expect(page.locator('.field[data-key="feed.water_cut"]')).to_contain_text("out of range")
        page.close()
