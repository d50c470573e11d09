"""A case with changes to its vessel, with larger flows, or with no vessel yet."""

from attrs import evolve

from sepcore.inputs.case import FLUID_TABLES, Case, OperatingCaseTables, given_values
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.inputs.variation import varied, with_values
from sepcore.registry.registry import CoreRegistry
from sepcore.registry.retrofits import Changes
from sepcore.sizing.model.built_vessel import result_keys_of_pins
from sepcore.units.display import System
from sepcore.units.parse import Quantity

_OTHER_DIMENSIONS = (
    *("vapor_height", "effective_length", "settling_length", "plate_pack_length"),
    *("inlet_height", "mist_eliminator_height"),
)
"""The pins that a `BuiltVessel` need not have."""


def edited(case: Case, changes: Changes, registry: CoreRegistry) -> Case:
    """The case as it would be read with those changes in its file."""
    keys = registry.keys.case.by_name
    values = {key: None if raw is None else keys[key].reader(raw) for key, raw in changes.items()}
    typed = {**case.typed.get("vessel", {})}
    typed |= {key.removeprefix("vessel."): raw for key, raw in changes.items()}
    typed = {name: raw for name, raw in typed.items() if raw is not None}
    return evolve(with_values(case, values), typed={**case.typed, "vessel": typed})


def typed_units(case: Case) -> System:
    """The units that the shell is typed in. Changes are written in the same."""
    size = "length" if isinstance(case.vessel.diameter, NominalPipe) else "diameter"
    typed = str(case.typed.get("vessel", {}).get(size, "")).strip().lower()
    is_field = typed.endswith(("in", "inch", "inches", "ft", "feet", "foot", '"', "'"))
    return "field" if is_field else "si"


def grown(case: Case, growth: float) -> Case:
    """The case with every flow of every operating case times `growth`."""

    def flows(tables: Case | OperatingCaseTables) -> dict[str, Quantity]:
        return {
            key: value._replace(value=growth * value.value)
            for key, value in given_values(tables, FLUID_TABLES).items()
            if isinstance(value, Quantity) and value.kind.endswith("flow")
        }

    others = []
    for other in case.operating_case:
        larger = other
        for key, flow in flows(other).items():
            table, name = key.split(".")
            larger = evolve(larger, **{table: evolve(getattr(larger, table), **{name: flow})})
        others.append(larger)
    return varied(evolve(case, operating_case=tuple(others)), flows(case))


def without_dimensions(case: Case, registry: CoreRegistry) -> Case:
    """The duty, with the vessel's type and its kinds of internals, for a new vessel.

    A new vessel may waive a rule, but no check.
    """
    rules = {id.lower() for id in registry.ids("rule")}
    case = evolve(case, deviation=tuple(each for each in case.deviation if each.check in rules))
    pins = (f"vessel.{pin}" for pin in (*result_keys_of_pins(registry.keys), *_OTHER_DIMENSIONS))
    given = given_values(case, ["vessel"]).keys() - registry.keys.taken
    return edited(case, {key: None for key in pins if key in given}, registry)
