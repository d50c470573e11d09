"""What a result says about the form: which fields matter, and the value in force in each."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from sepcore.inputs.case import Case, given_values
from sepcore.registry.registry import CoreRegistry
from sepcore.reports.content.figures import figure
from sepcore.reports.content.inputs import inputs
from sepcore.reports.content.keys import CASE_KEYS
from sepcore.results.keys import RESULT_KEYS, result_key
from sepcore.results.model import Result
from sepcore.serve.pins import pin_keys
from sepcore.units.display import System

_RESULT_KEYS = {
    **{case_key: key for key, case_key in CASE_KEYS.items()},
    "gas.z": "fluids.z",
    "mechanical.head": "vessel.head",
}
"""The case keys whose result key does not follow from their name."""
_ADDS = (
    *("vessel.plate_pack", "vessel.low_level", "vessel.interface_level", "vessel.weir_height"),
    *("vessel.inlet_height", "vessel.mist_eliminator_height"),
)
"""These pins can bear on a vessel that has no such figure without them."""
_FOLDED = ("mechanical.", "vessel.shell")
"""These defaults bear on the wall and the weight, and seldom on the size, so they stay folded."""


class Hints(NamedTuple):
    """Each is by case key.

    Attributes
    ----------
    needed : list of str
        The empty fields to show: those that took a default, and those that an estimate lacks.
    in_force : dict
        For an empty field, the default, the computed value or the sized dimension.
    understood : dict
        For a typed field, its value in the units shown.
    unused : list of str
        The typed fields that had no effect.
    absent : list of str
        The pins for parts that the vessel does not have, which the form does not offer.
    suggested : dict
        For a grid's column, such as "deviation.check", the words that it may have, with titles.
    """

    needed: list[str]
    in_force: dict[str, str]
    understood: dict[str, str]
    unused: list[str]
    absent: list[str]
    suggested: dict[str, dict[str, str]]


def _computed(
    case: Case, result: Result, registry: CoreRegistry, units: System
) -> Iterator[tuple[str, str]]:
    named = _RESULT_KEYS | pin_keys(registry)
    # A two-phase vessel's result has the mixture of both liquids, which is no value of [liquid].
    mixed = case.two_liquids and result.fluids.heavy_liquid_flow is None
    for key in registry.keys.case:
        shown = named.get(key, result_key(key))
        is_known = shown in RESULT_KEYS or shown in result.declared
        if not is_known or (mixed and key.startswith("liquid.")):
            continue
        if found := figure(result, shown, units):
            yield key, found.with_unit


def _in_force(case: Case, result: Result, registry: CoreRegistry, units: System) -> dict[str, str]:
    values = dict(_computed(case, result, registry, units))
    for key, typed, understood, _ in inputs(case, [result], units)[0].rows:
        if key in case.origins:  # from sepcore.toml
            values[key] = typed
        elif not typed and understood != "-":
            values[key] = understood
    own = {"gas": result.design.gas_margin, "liquid": result.design.liquid_margin}
    if any(own.values()) and "design.flow_margin" not in case.origins:
        # One typed number would replace both, so one grey number would mislead.
        margins = {name: margin or result.design.flow_margin for name, margin in own.items()}
        values["design.flow_margin"] = ", ".join(f"{name} {m:g}" for name, m in margins.items())
    return values


def hints(case: Case, results: Sequence[Result], registry: CoreRegistry, units: System) -> Hints:
    """The hints from one result, or from the results of a comparison."""
    each = [_in_force(case, result, registry, units) for result in results]
    in_force = {}
    for key in {key for values in each for key in values}:
        texts = {values.get(key) for values in each}
        in_force[key] = (texts.pop() or "") if len(texts) == 1 else "not the same in all"
    needed = set(case.origins)
    for result in results:
        needed.update(key for key in result.defaults if not key.startswith(_FOLDED))
        needed.update(key for keys in result.performance.missing.values() for key in keys)
    given = given_values(case)
    rows = inputs(case, results, units)[0].rows
    return Hints(
        sorted(needed),
        in_force,
        {key: understood for key, _, understood, _ in rows if key in given},
        [key for key in given if all(key in result.unused for result in results)],
        [key for key in pin_keys(registry) if key not in in_force and not key.startswith(_ADDS)],
        {"deviation.check": {id: c.title for r in results for id, c in r.checks.items()}},
    )
