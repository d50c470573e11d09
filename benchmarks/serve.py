"""Measures the time from an edit in the page to the new drawing, in Chromium. Prints Markdown."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile

from playwright.sync_api import Page, sync_playwright

TARGET = 200
"""In ms, for one vessel with one duty."""
EDITS = 20
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
RUNS = [  # the example, the method, the tab, and whether the target applies
    ("kalinovac.toml", "beer", "size", True),
    ("production.toml", "beer", "size", True),
    ("production.toml", "plant", "size", True),
    ("existing-scrubber.toml", "beer", "rate", True),
    ("field-life.toml", "beer", "size", False),
    ("kalinovac.toml", "beer", "compare", False),
]
# The clock stops after the first frame that has the new drawing.
TIME_ONE_EDIT = """(factor) => new Promise((resolve) => {
  const input = document.getElementById("gas.flow");
  const [number, unit] = input.value.split(" ");
  const start = performance.now();
  new MutationObserver((_, observer) => {
    observer.disconnect();
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
  }).observe(document.getElementById("result"), { childList: true });
  input.value = `${Math.round(number * factor)} ${unit}`;
  input.dispatchEvent(new Event("input", { bubbles: true }));
})"""


def edit_times(page: Page, example: str, method: str, tab: str) -> list[float]:
    """The time in ms of each of `EDITS` changes to an example's gas flow."""
    page.click("#start")
    page.click(f'[data-example="{example}"]')
    page.select_option('[id="method.name"]', method)
    page.click(f"#tab-{tab}")
    page.wait_for_selector("#result:not(.out-of-date) svg")
    return [page.evaluate(TIME_ONE_EDIT, 1.01) for _ in range(EDITS)]


def print_table(address: str, chromium: str) -> None:
    """Measures each of `RUNS` on the page at `address`."""
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    print("| From an edit to the new drawing | Median | Slowest | Target |\n|---|---|---|---|")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=not is_root
        )
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.goto(address)
        for example, method, tab, has_target in RUNS:
            times = edit_times(page, example, method, tab)
            median = statistics.median(times)
            verdict = f"{TARGET} ms: {'met' if median < TARGET else 'MISSED'}"
            work = f"{tab.capitalize()} `{example}`" + ("" if tab == "compare" else f" by {method}")
            cells = (work, f"{median:.0f} ms", f"{max(times):.0f} ms", verdict * has_target)
            print(f"| {' | '.join(cells)} |", flush=True)
        browser.close()


def main() -> None:
    """Starts the server in an empty folder, so that no sepcore.toml applies."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        raise SystemExit("This benchmark needs chromium on the PATH.")
    command = [sys.executable, "-m", "sepcore", "serve", "--port", "0", "--no-browser"]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server,
    ):
        try:
            print_table(server.stdout.readline().strip(), chromium)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
