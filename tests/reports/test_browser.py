"""Opens the reports and drawings in Chromium, and measures where their text really is."""

import html
import json
import re
import shutil
import subprocess
from itertools import cycle

import pytest
from documents import EXAMPLES, FIELD_LIFE, SCRUBBER, sets
from duties import INLET_DEVICES, KALINOVAC, PAIRS, PRODUCTION, size
from page_in_chromium import CHROMIUM, FLAGS, IS_ROOT

from sepcore.reports.drawing.sheet import vessel_svg

pytestmark = [
    pytest.mark.thorough,
    pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH"),
]

OPTIONS = [
    "--headless",
    *FLAGS,
    "--enable-logging=stderr",
    "--window-size=740,1000",
    *(["--no-sandbox"] if IS_ROOT else []),
]
PROBE = """<script>
for (const details of document.querySelectorAll("details")) details.open = true;
const faults = [];
let labels = 0;
for (const svg of document.querySelectorAll("svg")) {
  const page = svg.getBoundingClientRect(), title = svg.querySelector("title")?.textContent;
  const texts = [...svg.querySelectorAll("text")]
    .map(t => [t.textContent, t.getBoundingClientRect()]);
  labels += texts.length;
  texts.forEach(([text, a], index) => {
    if (a.left < page.left || a.right > page.right || a.top < page.top || a.bottom > page.bottom)
      faults.push(`${title}: ${text} leaves the page`);
    for (const [other, b] of texts.slice(0, index))
      if (Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
          Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5)
        faults.push(`${title}: ${text} overlaps ${other}`);
  });
}
for (const box of document.querySelectorAll("body:has(main), td, th"))
  if (box.scrollWidth > box.clientWidth + 1) faults.push(`${box.textContent.slice(0, 40)} spills`);
document.body.innerHTML = "<pre></pre>";
document.body.firstChild.textContent = JSON.stringify({faults, labels});
</script>"""
LONG = "A name that goes on, 分离器 " * 8 + "W" * 120
SHELLS = [None, (0.3, 1.0), (5, 25), (3, 1), (0.6, 25)]


@pytest.fixture
def faults(tmp_path):
    def faults(page):
        """Console messages, and labels that overlap or leave their picture."""
        path = tmp_path / "probed.html"
        path.write_text(page + PROBE, "utf-8")
        profile = f"--user-data-dir={tmp_path / 'profile'}"
        command = [CHROMIUM, *OPTIONS, profile, "--dump-dom", path.as_uri()]
        run = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=180)
        found = re.search("<pre>(.*)</pre>", run.stdout)
        assert found, run.stderr
        measured = json.loads(html.unescape(found[1]))
        assert measured["labels"]
        return measured["faults"] + re.findall(".*:CONSOLE.*", run.stderr)

    return faults


def test_the_probe_sees_faults(faults):
    svg = '<svg width="99"><text y="20">one</text><text y="25">two</text><text x="90" y="70">far'
    found = "\n".join(faults(f"{svg}</text></svg><script>missing()</script>"))
    for fault in ("two overlaps one", "far leaves the page", "missing is not defined"):
        assert fault in found


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["size", PRODUCTION, *sets(dict.fromkeys(("name", "project", "tag"), LONG))], 0),
        (["size", FIELD_LIFE, "--units", "field"], 0),
        (["size", PRODUCTION, "--set", "vessel.type=horizontal-boot"], 1),
        (["rate", SCRUBBER], 0),
        (["rate", FIELD_LIFE, *sets({"vessel.diameter": "2.6 m", "vessel.length": "9 m"})], 1),
        (["compare", KALINOVAC], 0),
        (["compare", KALINOVAC, "--slot", "k_factor", "--units", "field"], 0),
        (["compare", PRODUCTION, "--types", "all"], 0),
    ],
    ids=["size", "cases", "failing", "rate", "rate-cases", "compare", "slot", "types"],
)
def test_a_report_opens_cleanly(cli, faults, arguments, status):
    assert faults(cli(*arguments, "--format", "html", status=status).stdout) == []


def test_no_label_overlaps_from_a_scrubber_to_a_drum(faults):
    drawings, styles = [], zip(cycle(INLET_DEVICES), cycle(("si", "field")))
    for method, type in PAIRS:
        for shell, (device, units) in zip(SHELLS, styles, strict=False):
            keys = {"name": f"{method} {type} {shell}", "vessel.inlet_device": device}
            if shell:
                keys |= {"vessel.diameter": f"{shell[0]} m", "vessel.length": f"{shell[1]} m"}
            drawings.append(vessel_svg(size(method, type, keys), units))
    named = dict.fromkeys(("name", "project", "tag", "revision"), LONG)
    drawings.append(vessel_svg(size(keys=named), "si"))
    assert faults('<meta charset="utf-8">' + "".join(drawings)) == []


def printed_pages(tmp_path, page, paper):
    """The text of each page that Chromium prints."""
    path, pdf = tmp_path / "printed.html", tmp_path / "printed.pdf"
    path.write_text(page.replace("@page {", f"@page {{ size: {paper};", 1), "utf-8")
    options = f"--user-data-dir={tmp_path / 'profile'}", f"--print-to-pdf={pdf}"
    command = [CHROMIUM, *OPTIONS, *options, "--no-pdf-header-footer", path.as_uri()]
    subprocess.run(command, capture_output=True, timeout=180, check=True)
    text = subprocess.run(["pdftotext", "-layout", pdf, "-"], capture_output=True, check=True)
    return text.stdout.decode().split("\f")[:-1]


needs_pdftotext = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
FIRST_STAGE = EXAMPLES / "offshore-first-stage.toml"


@needs_pdftotext
@pytest.mark.parametrize(("units", "paper"), [("si", "A4"), ("field", "letter")])
def test_a_ten_year_rating_prints_in_eight_pages(cli, write, tmp_path, units, paper):
    years = (f"{2030 + n},{60 - 2 * n},{330 - 25 * n},{60 + 30 * n}\n" for n in range(10))
    header = "year,conditions.pressure [barg],liquid.flow [m3/h],heavy_liquid.flow [m3/h]\n"
    case = write("case.toml", FIRST_STAGE.read_text().partition("[[operating_case]]")[0])
    shell = sets({"vessel.diameter": "3 m", "vessel.length": "11 m"})
    options = "--cases", write("years.csv", header + "".join(years)), "--units", units
    report = cli("rate", case, *shell, *options, "--format=html", status=1).stdout
    pages = printed_pages(tmp_path, report, paper)
    assert len(pages) <= 8
    assert "first fails in" in " ".join(pages[0].split())
    assert all(len(page.split()) > 100 for page in pages)
    assert "Formulas work in SI" not in "".join(pages)


@needs_pdftotext
def test_explain_prints_the_sheets_of_the_governing_cases_only(cli, cli_json, tmp_path):
    governing = cli_json("size", FIELD_LIFE)["governing"]
    report = cli("size", FIELD_LIFE, "--explain", "--format=html").stdout
    text = "".join(printed_pages(tmp_path, report, "A4"))
    printed = set(re.findall("Calculation sheet: that vessel in (.*)", text))
    assert printed == {governing["diameter_case"], governing["length_case"]}
