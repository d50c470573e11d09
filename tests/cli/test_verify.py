"""`sepcore verify`."""

from duties import BEER_1

SHIPS = """
from pathlib import Path
from sepcore.plugin import hookimpl

@hookimpl
def sepcore_reference_cases():
    return [Path(__file__).parent / "ours"]
"""


def test_every_shipped_figure_is_met_whatever_the_config_says(cli_json, write):
    write("sepcore.toml", '[design]\nflow_margin = 2\n[method]\ndrag = "stokes"')
    verified = cli_json("verify")
    assert verified["passed"]
    assert len(verified["cases"]) == 22
    assert not any(
        "no reason" in f["reason"] for case in verified["cases"] for f in case["figures"]
    )


def test_a_companys_cases_run_too_and_a_miss_exits_1(cli, write):
    text = BEER_1.read_text("utf-8")
    write("ours/wrong.toml", text.replace("value = 1.135", "value = 1.2"))
    write("ours/broken.toml", text.replace("25 barg", "25 bar"))
    write("ours/typo.toml", text.replace("vessel.length", "vessel.lenght"))
    report = cli("verify", "--plugin", write("ships.py", SHIPS), status=1).stdout
    assert "3 cases MISS" in report
    assert ["vessel.diameter", "1.135", "1.2", "1.135", "MISS"] in [
        line.split()[:5] for line in report.splitlines()
    ]
    assert "has no basis" in " ".join(report.split())


def test_a_plugin_that_fails_to_load_is_a_miss(cli, write):
    assert (
        "It failed to load"
        in cli("verify", "--plugin", write("bad.py", "import lost"), status=1).stdout
    )


def test_the_page_for_a_quality_file(cli, tmp_path):
    cli("verify", "-o", "verify.html")
    page = (tmp_path / "verify.html").read_text("utf-8")
    assert page.count("<caption>") == 22
    assert "The print drops the 0.34 term." in page
