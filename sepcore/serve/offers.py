"""What the form offers, given the choices so far. It needs no result, so mistakes do not matter."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from sepcore.errors import InputError
from sepcore.inputs.case_tables import LIQUID_LEVELS
from sepcore.inputs.config import Config
from sepcore.registry import chosen
from sepcore.registry.equipment import DEFAULT_MIST_ELIMINATOR, VesselType
from sepcore.registry.method import DEFAULT_METHOD, sizer_of
from sepcore.registry.registry import CoreRegistry
from sepcore.serve.typed_case import TypedCase, text_of
from sepcore.sizing.basis.flash_feed import PHASES
from sepcore.sizing.basis.no_gas import DESIGN_VALUES_OF_GAS, KEYS_THAT_NEED_GAS

_ALWAYS_NEEDED = (
    "name",
    "vessel.type",
    "method.name",
    "conditions.pressure",
    "conditions.temperature",
    "feed.model",
    "gas.flow",
    "liquid.flow",
)
"""Without these nothing can be sized, or the user could not find the way to a feed."""
_GRADE = "vessel.mist_eliminator_grade"
_ONLY_FOR: list[tuple[Callable[[VesselType], bool], tuple[str, ...]]] = [
    (lambda type: not type.horizontal, ("vessel.inlet_height", "vessel.mist_eliminator_height")),
    (lambda type: type.horizontal, ("vessel.effective_length", "vessel.settling_length")),
    (lambda type: type.horizontal and type.three_phase and type.gas, ("vessel.weir_",)),
    (
        lambda type: type.gas,
        (
            *("gas.", "vessel.mist_eliminator", "design.cyclone_", *KEYS_THAT_NEED_GAS),
            *(f"vessel.{name}_level" for name in LIQUID_LEVELS),
            *(f"design.{name}" for name in DESIGN_VALUES_OF_GAS - {"max_nozzle_velocity"}),
        ),
    ),
    (lambda type: type.three_phase, ("vessel.interface_", "vessel.heavy_liquid_outlet_")),
    (lambda type: type.part in ("weir", "bucket"), ("vessel.separation_", "vessel.light_length")),
    (lambda type: type.part == "bucket", ("vessel.heavy_weir_height",)),
    (lambda type: type.part == "boot", ("vessel.boot_",)),
    (
        lambda type: type.horizontal and type.three_phase,
        ("vessel.plate_", "vessel.coalescer", "vessel.perforated_baffles", "design.plate_gap"),
    ),
    (
        lambda type: type.three_phase,
        tuple(f"outlets.{s}" for s in ("max_light", "max_heavy", "test_", "light_", "heavy_")),
    ),
]
"""What a vessel type must be, for the built-in keys that start in these ways."""


class Offers(NamedTuple):
    """What to show of the form, by case key.

    Attributes
    ----------
    needed : list of str
        The fields to show even while they are empty.
    ruled_out : list of str
        The fields that the choices refuse or ignore. They show only if something is typed there.
    choices : dict
        For a list that another choice narrows, what is left of it.
    """

    needed: list[str]
    ruled_out: list[str]
    choices: dict[str, tuple[str, ...]]


def _feed_keys(model: str, registry: CoreRegistry) -> tuple[list[str], list[str]]:
    """The keys that a feed model reads, and those that it refuses.

    The help of a built-in key starts with its models. A company's model may read any key.
    """
    readers = {
        name: key.description.partition(":")[0].split(" and ")
        for name, key in registry.keys.case.by_name.items()
        if key.table == "feed" and key.owner == "sepcore" and name != "feed.model"
    }
    read = [name for name, models in readers.items() if model in models]
    refused = [name for name in readers if name not in read] if read or not model else []
    return read, refused + [f"{phase}.flow" for phase in PHASES if model]


def _not_for_type(type: VesselType, registry: CoreRegistry) -> Iterator[str]:
    starts = tuple(start for suits, some in _ONLY_FOR if not suits(type) for start in some)
    for key in registry.keys.case:
        declared = registry.keys.inputs.get(key)
        if key.startswith(starts) and (not declared or declared.built_in):
            yield key


def _not_for_method(method: str, type: str, registry: CoreRegistry) -> Iterator[str]:
    """The declared keys that only another method can model."""
    if sizer := sizer_of(registry, method, type):
        own = {sizer.id, *(item.id for item in registry.lineage(method))}
        for key, declared in registry.keys.inputs.items():
            if declared.if_unused == "refuse" and declared.method not in (None, *own):
                yield key


def offers(typed: TypedCase, config: Config, registry: CoreRegistry) -> Offers:
    """The offers for a case. A choice that is not known rules nothing out."""

    def choice(key: str) -> str:
        table, _, name = key.partition(".")
        return text_of(typed.values, key) or str(config.tables.get(table, {}).get(name, ""))

    read, ruled_out = _feed_keys(choice("feed.model"), registry)
    choices: dict[str, tuple[str, ...]] = {}
    with suppress(InputError):
        pad = chosen.pad(registry, choice("vessel.mist_eliminator") or DEFAULT_MIST_ELIMINATOR)
        choices[_GRADE] = pad.grades if pad else ()
    if type := chosen.vessel_types(registry).get(choice("vessel.type")):
        ruled_out += _not_for_type(type, registry)
        if not choice("method.sizer"):
            methods = (name for name in registry.ids("method") if sizer_of(registry, name, type.id))
            choices["method.name"] = tuple(methods)
            ruled_out += _not_for_method(choice("method.name") or DEFAULT_METHOD, type.id, registry)
    ruled_out += [key for key in (_GRADE,) if choices.get(key) == ()]
    needed = [key for key in (*_ALWAYS_NEEDED, *read) if key not in ruled_out]
    return Offers(needed, ruled_out, choices)
