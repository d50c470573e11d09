"""A result's values as labelled text, for every kind of report."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from sepcore.results.keys import RESULT_KEYS, key_in, keys_under
from sepcore.results.model import CAUTION, CheckResult, Notice, Result
from sepcore.results.vessel import Nozzle
from sepcore.units.display import BY_SI_UNIT, System, convert, figures, number_in, show, unit_of

NOZZLES = ("inlet", "gas_outlet", "liquid_outlet", "heavy_liquid_outlet")

_CARRY_OVER = tuple(f"performance.carry_over{end}" for end in ("", "_fraction", "_ratio"))
_LEAST_CARRY_OVER = 1e-9
"""1 L/MMSm3, in m3/Sm3."""
_COARSE_DROP = 0.005
_DROP_SIZES = 0.003
"""In m: a check on a length under this is on a drop, and is shown in um."""


class Figure(NamedTuple):
    key: str
    label: str
    number: str
    unit: str


def words(id: str) -> str:
    """An id as words."""
    return id.replace("_", " ")


def in_words(result: Result, key: str, units: System) -> tuple[str, str] | None:
    """The text and unit that stand for an estimate whose digits would mean nothing.

    Carry-over ignores drops that the gas tears off the mist eliminator, which are the larger part
    of a very small figure. A drop over 5 mm breaks up.
    """
    value, ratio = result[key], result.performance.carry_over_ratio
    if key == "performance.feed_droplet" and value > _COARSE_DROP:
        return "coarse", ""
    if key not in _CARRY_OVER or ratio is None or ratio >= _LEAST_CARRY_OVER:
        return None
    measure = RESULT_KEYS[key].measure or ""
    if key == "performance.carry_over_ratio":
        bound = _LEAST_CARRY_OVER
    elif ratio:
        bound = value * _LEAST_CARRY_OVER / ratio
    else:
        return "negligible", ""
    shown = convert(bound, measure, units) if measure else min(bound, 1.0)
    return f"under {figures(shown, 2)}", unit_of(measure, units)


def figure(result: Result, key: str, units: System) -> Figure | None:
    """The value of a result key; None where it does not apply."""
    measure, label = key_in(result, key)
    if (value := result[key]) is None:
        return None
    if measure is None:
        return Figure(key, label, str(value), "")
    if vague := in_words(result, key, units):
        return Figure(key, label, *vague)
    return Figure(key, label, number_in(value, measure, units), unit_of(measure, units))


def figures_under(result: Result, prefix: str, units: System) -> Iterator[Figure]:
    """The values directly under a part of the result, such as "vessel.levels"."""
    for key in keys_under(prefix, result):
        if found := figure(result, key, units):
            yield found


def nozzles(result: Result) -> Iterator[tuple[str, Nozzle]]:
    """The vessel's nozzles, each with its name in words."""
    for name in NOZZLES:
        if nozzle := getattr(result.vessel.nozzles, name):
            yield words(name), nozzle


def nozzle_size(nozzle: Nozzle, units: System) -> str:
    """The nominal size, or the bore where there is none."""
    return show(nozzle.bore, "small length", units) if nozzle.nps is None else f"{nozzle.nps:g}"


def check_measure(result: Result, check: CheckResult) -> str:
    """The measure that a check's value and limit are shown in."""
    if check.key and (check.key in RESULT_KEYS or check.key in result.declared):
        return key_in(result, check.key).measure or ""
    if check.unit == "m" and 0 < (check.limit or 0) < _DROP_SIZES:
        return "droplet"
    return "momentum" if check.unit == "Pa" else BY_SI_UNIT.get(check.unit, "")


def utilization(value: float, decimals: int = 3) -> str:
    """A utilization. A failing one never reads as 1."""
    if value > 999:
        return "no room" if value >= 1e6 else ">999"
    return f"{max(value, 1 + 10**-decimals) if value > 1 + 1e-9 else value:.{decimals}f}"


def outcome(check: CheckResult) -> str:
    """A check's outcome in a word."""
    return "pass" if check.passed else "FAIL" if check.severity == "required" else "warn"


def marked(check: CheckResult) -> str:
    """A check's utilization, with its outcome where it does not pass."""
    return utilization(check.utilization) + ("" if check.passed else f" {outcome(check)}")


def headline(result: Result, units: System) -> str:
    """The answer in one sentence, which counts the cautions."""
    vessel = result.vessel
    size = f"{show(vessel.diameter, 'height', units)} x {show(vessel.length, 'length', units)}"
    failing = {id: check for id, check in result.checks.items() if not check.passed}
    failed = [id for id, check in failing.items() if check.severity == "required"] or failing
    if result.feasible:
        verdict = "passes every required check"
    elif result.governing.diameter == "pinned":
        verdict = f"FAILS {', '.join(failed)}"
    else:
        verdict = f"is only the nearest miss, and FAILS {', '.join(failed)}"
    if result.cautions:
        verdict += f", with {counted(len(result.cautions), CAUTION)}"
    return f"{result.method.name}: a {vessel.type} vessel of {size} {verdict}."


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as "2 cautions"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def by_rank(warnings: Iterable[Notice]) -> dict[str, list[str]]:
    """The messages under their headings, the cautions first. A rank with none is left out."""
    ranked: dict[str, list[str]] = {"Cautions": [], "Notes": []}
    for warning in warnings:
        ranked["Cautions" if warning.rank == CAUTION else "Notes"].append(warning.message)
    return {title: messages for title, messages in ranked.items() if messages}
