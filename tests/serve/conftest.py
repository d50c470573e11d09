"""The server, Chromium and a page in it, for the tests that use the page as a user does."""

import pytest
from duties import PRODUCTION, ROOT
from page_in_chromium import CHROMIUM, FLAGS, IS_ROOT, serving, shows
from playwright.sync_api import expect, sync_playwright

COMPANY = ROOT / "examples" / "exampleco" / "exampleco.toml"
PATIENCE = 60_000  # ms


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    folder = tmp_path_factory.mktemp("serve")
    with serving(folder, PRODUCTION, "--port", 0, "--standards", COMPANY) as (_, address):
        yield address


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("needs chromium on the PATH")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=CHROMIUM, args=FLAGS, chromium_sandbox=not IS_ROOT
        )
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE)
        yield context
        browser.close()


@pytest.fixture
def page(browser, address):
    """A new tab. The test fails if it logs anything, or asks another server for anything."""
    page, faults = browser.new_page(), []
    page.on("console", lambda message: faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on("request", lambda request: address in request.url or faults.append(request.url))
    page.goto(address)
    shows(page)
    yield page
    page.close()
    assert faults == []
