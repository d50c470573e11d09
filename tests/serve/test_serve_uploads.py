"""Projects and simulators' exports in the page, without a browser."""

import base64
import html
import io
import json
import re
import zipfile
from pathlib import Path

import pytest
from duties import KALINOVAC, ROOT
from page_requests import Page
from projects import EXAMPLE, TYPED, WELL, project_file, vessel
from tables import workbook

import sepcore
from sepcore.serve.access import MAX_REQUEST, MAX_UPLOAD, MAX_UPLOAD_REQUEST

SUMMARY = ROOT / "examples" / "import" / "stream-summary.csv"
FIRST_STAGE = EXAMPLE.with_name("first-stage.toml")
STREAM = [["", "Unit", "S"], ["Vapour Fraction", "", 1], ["Temperature", "C", 20]]
OF_THE_COMMAND = re.compile(r"(?<![\w-])--[a-z]|`|sepcore (batch|import|project|size)")


@pytest.fixture(scope="module")
def page():
    return Page()


def upload(page, address, *files, **others):
    """Each of `files` is a path, or a name with its content."""
    named = (
        file if isinstance(file, tuple) else (Path(file).name, Path(file).read_bytes())
        for file in files
    )
    encoded = {name: base64.b64encode(content).decode() for name, content in named}
    return page.post(address, json={"files": encoded, "units": "si"} | others)


def overview(page, view, *files, **others):
    markup = upload(page, f"/{view}", *files, **others).json["found"]["html"]
    assert not OF_THE_COMMAND.search(markup)
    return html.unescape(markup)


def picked(page, view, pick, *files):
    """The case file that the page saves for one vessel, and what it says of that."""
    found = upload(page, f"/{view}/case", *files, pick=pick).json["found"]
    assert not OF_THE_COMMAND.search(" ".join(found["remarks"]))
    state = found["typed"] | {"tab": "size", "compared": "methods", "units": "si"}
    (path := Path("picked.toml")).write_bytes(page.post("/download/case", json=state).data)
    return path, " ".join(found["remarks"])


def as_workbook(book):
    book.save(content := io.BytesIO())
    return "export.xlsx", content.getvalue()


@pytest.mark.thorough
def test_each_vessel_of_a_project_opens_as_the_project_sized_it(page):
    listed = overview(page, "project", FIRST_STAGE, EXAMPLE)
    assert "Flow diagram" in listed
    for tag, result in sepcore.size_project(EXAMPLE).results.items():
        assert f"Open {tag}" in listed
        path, _ = picked(page, "project", tag, EXAMPLE, FIRST_STAGE)
        alone = sepcore.size(path)
        assert (alone.vessel, alone.tag, alone.name) == (result.vessel, tag, result.name)
        assert list(alone.operating_cases) == list(result.operating_cases)


def test_a_projects_downloads_are_the_commands(page, cli):
    path = project_file(vessel("A", 20, feed=WELL), vessel("B", 5, inlets=["A.liquid"]))
    report = upload(page, "/project/download/html", path, units="field")
    assert report.text == cli("project", path, "--format", "html", "--units", "field").stdout
    book = zipfile.ZipFile(io.BytesIO(upload(page, "/project/download/xlsx", path).data))
    assert b"A.liquid" in book.read("xl/sharedStrings.xml")
    case, remarks = picked(page, "project", "B", path)
    assert sepcore.size(case).vessel == sepcore.size_project(path).results["B"].vessel
    assert "from A.liquid" in remarks


@pytest.mark.parametrize("named", ["own.toml", "./own.toml", "{folder}/own.toml", "../x/own.toml"])
def test_a_case_file_is_never_read_from_the_disk(page, write, tmp_path, named):
    write("own.toml", KALINOVAC.read_text("utf-8").replace("Kalinovac", "On the disk"))
    path = project_file({"tag": "A", "case": named.format(folder=tmp_path)})
    assert "own.toml: was not opened with the project" in overview(page, "project", path)
    for address in ("/project/case", "/project/download/html"):
        (mistake,) = upload(page, address, path, pick="A").json["mistakes"]
        assert "was not opened" in mistake["message"]
    listed = overview(page, "project", path, ("Own.toml", KALINOVAC.read_bytes()))
    assert ("Kalinovac" in listed, "On the disk" in listed) == (True, False)


def test_an_exports_name_is_never_opened(page):
    assert upload(page, "/export", (str(SUMMARY), b"")).json == {"otherKind": True}


def test_two_case_files_of_one_name_are_not_taken_for_each_other(page):
    def listed(other):
        path = project_file({"tag": "A", "case": "a/v.toml"}, {"tag": "B", "case": other})
        return overview(page, "project", path, ("v.toml", KALINOVAC.read_bytes()))

    assert "cannot tell folders apart" in listed("b/v.toml")
    assert "All 2 vessels pass" in listed(".\\a\\v.toml")


def test_files_that_are_no_single_project(page):
    path = project_file(vessel("A", 20, **TYPED))
    assert "does not name them: kalinovac.toml" in overview(page, "project", path, KALINOVAC)
    assert upload(page, "/project", KALINOVAC, SUMMARY).json == {"otherKind": True}
    for files, words in [
        ((path, EXAMPLE), "Open one at a time"),
        ((("plant.toml", b"[[separator]\n"), KALINOVAC), "is not valid TOML"),
    ]:
        assert words in upload(page, "/project", *files).json["mistakes"][0]["message"]


def test_a_vessel_with_a_mistake_opens_unless_its_feed_is_unknown(page):
    wrong = vessel("A", 20, feed=WELL | {"flow": "5 m"})
    path = project_file(wrong, vessel("B", 5, inlets=["A.liquid"]), vessel("C", 20, **TYPED))
    assert "A and B are NOT SIZED" in overview(page, "project", path)
    assert 'flow = "5 m"' in picked(page, "project", "A", path)[0].read_text("utf-8")
    (mistake,) = upload(page, "/project/case", path, pick="B").json["mistakes"]
    assert "Correct A first" in mistake["message"]


def test_a_name_in_a_file_stays_text(page):
    name = "<img src=x>\"'&"
    project = project_file(vessel(name, 20, **TYPED), project=name)
    rows = [["", "Unit", name], *STREAM[1:], ["Pressure", "kPa", 900]]
    export = as_workbook(workbook(**{"<b>": rows, "B": [["x"]]}))
    for view, file, pick in (("project", project, name), ("export", export, f"stream {name}")):
        markup = upload(page, f"/{view}", file).json["found"]["html"]
        assert "<img" not in markup
        assert "<b>" not in markup
        assert json.loads(html.unescape(re.search(r'data-pick="(.*?)"', markup)[1])) == pick


@pytest.mark.parametrize("pick", ["drum V-101", "drum V-102", "stream SALES", "stream WELLS"])
def test_a_picked_drum_or_stream_is_the_commands_case(page, cli, pick):
    assert f"Open {pick}" in overview(page, "export", SUMMARY)
    path, remarks = picked(page, "export", pick, SUMMARY)
    what, name = pick.split()
    written = cli("import", SUMMARY, f"--{what}", name).stdout
    assert page.open(path.read_bytes())["found"] == page.open(written.encode())["found"]
    assert "taken as absolute" in remarks
    assert "The vessel type is sepcore's choice" in remarks


def test_a_number_with_two_meanings_asks_for_the_decimal_mark(page):
    rows = (";".join(map(str, row)) for row in (*STREAM, ["Pressure", "kPa", "1,500"]))
    file = "export.csv", "\n".join(rows).encode()
    assert "“Decimal mark”" in overview(page, "export", file)
    assert ">15</td>" in overview(page, "export", file, decimal=".")
    assert ">0.015</td>" in overview(page, "export", file, decimal=",")


def test_a_hidden_sheet_is_read_once_it_is_chosen(page):
    book = workbook(Cover=[["Report"]], Streams=[*STREAM, ["Pressure", "kPa", 900]])
    book["Streams"].sheet_state = "hidden"
    unread = overview(page, "export", as_workbook(book))
    assert "only if “Sheets” names it" in unread
    assert 'name="sheets" value="Streams"' in unread
    assert "Open stream S" in overview(page, "export", as_workbook(book), sheets=["Streams"])


def test_a_file_that_is_no_export_is_left_to_the_page_or_is_named(page):
    for file in (ROOT / "examples" / "forecast.csv", ROOT / "docs" / "browser.png"):
        assert upload(page, "/export", file).json == {"otherKind": True}
    (mistake,) = upload(page, "/export", ("plant.hsc", bytes(600))).json["mistakes"]
    assert "It is the simulator's own case" in mistake["message"]


def test_an_upload_may_be_larger_than_another_request(page):
    padded = SUMMARY.read_bytes() + (b"\n" + b" " * 10_000) * (MAX_REQUEST // 10_000)
    assert "Open drum V-101" in overview(page, "export", ("large.csv", padded))


@pytest.mark.thorough
def test_the_limits_hold_packed_and_unpacked(page):
    half = bytes(MAX_UPLOAD // 2 + 1)
    assert upload(page, "/project", ("a", half), ("b", half)).status_code == 413
    too_long = {"data": bytes(MAX_UPLOAD_REQUEST + 1), "content_type": "application/json"}
    assert page.post("/export", **too_long).status_code == 413
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.xml", b" " * 100_000_001)
    (mistake,) = upload(page, "/export", ("a.dwxmz", packed.getvalue())).json["mistakes"]
    assert "unpacks to more than the limit of 100 MB" in mistake["message"]


def test_uploads_of_another_form_are_refused(page):
    for wrong in (
        {"files": []},
        {"files": {"a": "é"}},
        {"files": {"a": 5}},
        {"decimal": ";"},
        {"sheets": "A"},
    ):
        sent = page.post("/export", json={"files": {}, "units": "si"} | wrong)
        assert sent.status_code == 400, wrong
    assert "has no drum X" in upload(page, "/export/case", SUMMARY, pick="drum X").text
    assert "unknown tag" in upload(page, "/project/case", EXAMPLE, FIRST_STAGE, pick="X").text
