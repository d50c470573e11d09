"""A result's values with their remarks, as every kind of report lists them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from attrs import evolve

from sepcore.inputs.variation import BASE
from sepcore.reports import figures
from sepcore.reports.amounts import Amount, amount
from sepcore.reports.feed_table import origin_of_fluid
from sepcore.reports.forecast import detailed_cases
from sepcore.results.keys import key_in, result_key
from sepcore.results.model import CheckResult, Result
from sepcore.units.display import System

Value: TypeAlias = Amount | str | None

PARTS = {
    "vessel.baffle": "Baffle",
    "vessel.weir": "Compartments",
    "vessel.boot": "Boot",
    "vessel.boot.levels": "Interface levels in the boot",
    "vessel.standard_size": "API 12J size that covers it",
}
CASE_KEYS = {
    "fluids.gas_viscosity": "gas.viscosity",
    "fluids.liquid_viscosity": "liquid.viscosity",
    "fluids.surface_tension": "liquid.surface_tension",
    "vessel.head": "mechanical.head",
}
"""The case key behind a result key of another name, for those that may have a default."""
DISCLAIMER = (
    "A process sizing. Wall thickness, weight and performance are estimates, and this is not a"
    " mechanical design."
)

_BY_CASE = (
    "feed",
    "fluids",
    "design",
    "separation",
    "checks",
    "performance",
    "capacity",
    "feasible",
)


class ReportEntry(NamedTuple):
    label: str
    value: Amount | str
    remark: str


def value_of(result: Result, key: str, units: System) -> Value:
    """None where the key does not apply."""
    measure, value = key_in(result, key).measure, result[key]
    if value is None:
        return None
    if measure is None:
        return figures.words(value) if key.startswith("capacity.") else str(value)
    if vague := figures.in_words(result, key, units):
        return " ".join(vague).rstrip()
    return amount(value, measure, units)


def case_key(result: Result, key: str) -> str:
    """The case key behind a result key, among those that took a default or were not used."""
    if key not in result.declared:
        return CASE_KEYS.get(key, key)
    return next((k for k in (*result.defaults, *result.unused) if result_key(k) == key), key)


def remark(result: Result, key: str) -> str:
    """What set a dimension, or whether an input is a default or had no bearing."""
    if key in ("vessel.diameter", "vessel.length"):
        name = key.partition(".")[2]
        id, case = (getattr(result.governing, field) for field in (name, f"{name}_case"))
        where = f" in {case}" if case else ""
        return id if id == "pinned" else f"set by {id}{where}"
    if result.feed and key.startswith("fluids.") and key not in result.declared:
        return origin_of_fluid(result.feed, key)
    key = case_key(result, key)
    return "not used" if key in result.unused else "default" if key in result.defaults else ""


def entries(result: Result, keys: Iterable[str], units: System) -> Iterator[ReportEntry]:
    """Those of the keys that apply."""
    for key in keys:
        if (value := value_of(result, key, units)) is not None:
            yield ReportEntry(key_in(result, key).label, value, remark(result, key))


def by_case(result: Result, every: bool = False) -> dict[str, Result]:
    """The result as it stands in each operating case; with none, in the base case.

    Of many cases it gives only those that decide something, unless `every` one is asked for.
    """
    cases = (result.operating_cases or {}) if every else detailed_cases(result)
    return {
        name: evolve(
            result,
            steps=case.steps,
            declared=case.declared,
            **{part: getattr(case, part) for part in _BY_CASE},
        )
        for name, case in cases.items()
    } or {BASE: result}


def check_amounts(
    result: Result, check: CheckResult, units: System
) -> tuple[Amount | None, Amount | None]:
    """A check's value and limit. One in a unit that has no measure keeps that unit."""
    measure = figures.check_measure(result, check)

    def shown(value: float | None) -> Amount | None:
        if value is None:
            return None
        found = amount(value, measure, units)
        return found if measure else found._replace(unit=check.unit)

    return shown(check.value), shown(check.limit)
