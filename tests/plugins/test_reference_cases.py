"""The published examples, on the copies that ship with their plugins."""

import pytest
from duties import REFERENCE_CASES

import sepcore

PINS = ("diameter", "length", "vapor_height", "low_level", "boot_diameter")


def test_all_ship_and_say_whether_they_are_published(cli):
    published = [sepcore.load_case(path).reference.published for path in REFERENCE_CASES]
    assert (published.count(True), published.count(False)) == (14, 8)
    said = " ".join(cli("verify").output.split())
    assert said.count("recomputed, not published") == 8


@pytest.mark.parametrize("path", REFERENCE_CASES, ids=lambda path: path.stem)
def test_meets_every_expected_figure(path):
    case = sepcore.load_case(path)
    result = sepcore.size(case)
    assert result.feasible
    assert case.reference.expect
    for row in case.reference.expect:
        assert result[row.key] == pytest.approx(row.value, rel=row.tolerance), row.key


@pytest.mark.parametrize(
    "path", [p for p in REFERENCE_CASES if "beer" in p.stem], ids=lambda p: p.stem
)
def test_beers_cases_pass_their_own_checks_with_the_pins_removed(path):
    pinned = sepcore.load_case(path).vessel
    removed = {f"vessel.{pin}": None for pin in PINS if getattr(pinned, pin)}
    result = sepcore.size(sepcore.load_case(path, removed))
    assert result.governing.diameter != "pinned"
    assert [id for id, check in result.checks.items() if not check.passed] == []
