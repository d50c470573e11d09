"""The `[[method]]` entries of a standards file."""

from collections.abc import Mapping
from typing import Annotated, Any

from attrs import Factory, frozen

from sepcore.errors import unknown
from sepcore.inputs import schema, structuring
from sepcore.inputs.case_tables import Id, Text
from sepcore.inputs.schema import number
from sepcore.registry.conditions import When, when_reader
from sepcore.registry.described import Described
from sepcore.registry.entries import column_of
from sepcore.registry.keys import Keys


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Derived:
    """A default that follows another design value: `times` x `of` ^ `power`."""

    of: Annotated[str, schema.identifier]
    times: Annotated[float, number(1e-6, 1e6)] = 1.0
    power: Annotated[float, number(-1, 1)] = 1.0


MECHANICAL_DEFAULTS = ("material", "corrosion_allowance", "joint_efficiency")
"""The keys of [mechanical] to which a method may give a default."""
_WIDEST = 10.0
"""In m: the widest shell that any search tries."""
_DERIVABLE = {
    "velocity_fraction": "flow_margin",
    "surge_time": "holdup_time",
    "heavy_holdup_time": "holdup_time",
    "light_droplet": "heavy_droplet",
}


def _derived(key: str, raw: dict[str, Any]) -> Derived:
    derived, faults = structuring.structure(raw, Derived)
    if derived is None:
        raise ValueError(" ".join(f"{structuring.dotted(f.path)}: {f.message}" for f in faults))
    leader = "flow_margin" if derived.of == "gas_margin" else derived.of
    if leader != _DERIVABLE.get(key):
        pairs = ", ".join(f"{follower} of {of}" for follower, of in _DERIVABLE.items())
        raise ValueError(f"cannot follow {derived.of!r}. These can: {pairs}.")
    return derived


def _defaults(raw: object, keys: Keys) -> dict[str, Any]:
    defaults = {}
    for key, value in schema.table(raw).items():
        if f"design.{key}" not in keys.case:
            raise ValueError(keys.case.unknown_in("design", key))
        read = keys.case.by_name[f"design.{key}"].reader
        try:
            defaults[key] = _derived(key, value) if isinstance(value, dict) else read(value)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None
    return defaults


def _mechanical(raw: object, keys: Keys) -> dict[str, Any]:
    defaults = {}
    for key, value in schema.table(raw).items():
        if key not in MECHANICAL_DEFAULTS:
            raise ValueError(unknown("default for a method", key, MECHANICAL_DEFAULTS))
        if f"mechanical.{key}" in keys.taken:
            raise ValueError(f"{key}: is your company's key. Give its default in its [[key]].")
        try:
            defaults[key] = keys.case.by_name[f"mechanical.{key}"].reader(value)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None
    return defaults


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Settings(Described):
    k_factor: Id = None
    drag: Id = None
    level_table: Id = None
    inlet_rules: Id = None
    sizer: Id = None
    pipe_table: Id = None
    levels: Annotated[tuple[str, ...], schema.identifiers] = ()
    design: Annotated[Mapping[str, Any], schema.InContext(_defaults)] = Factory(dict)
    mechanical: Annotated[Mapping[str, Any], schema.InContext(_mechanical)] = Factory(dict)


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Variant(Settings):
    """Settings that hold only `when`. `warning` is shown where one of its values is used."""

    when: Annotated[When, when_reader(before_the_vessel=())]
    warning: Text = ""

    def __attrs_post_init__(self) -> None:
        if "diameter_step" in self.design and any(c.bounds for c in self.when):
            raise ValueError("its diameter_step cannot depend on the fluids. Change its `when`.")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Preset(Settings):
    """A method: a plugin for each slot, the design defaults, and the rules.

    With `services`, a comparison includes it only for a case in one of them, or by its name.
    """

    name: Annotated[str, schema.identifier]
    extends: Id = None
    order: Annotated[float, number(0, 1000)] = 1000
    rules: Annotated[tuple[str, ...], schema.identifiers] = ()
    estimates: Annotated[tuple[str, ...], schema.identifiers] = ()
    diameters: Annotated[tuple[float, ...] | None, column_of("length", ascending=True)] = None
    services: Annotated[tuple[str, ...] | None, schema.identifiers] = None
    variant: tuple[Variant, ...] = ()

    def __attrs_post_init__(self) -> None:
        if self.diameters and self.diameters[-1] > _WIDEST:
            raise ValueError(f"has diameters over {_WIDEST:g} m. Check their unit.")

    @property
    def id(self) -> str:
        return self.name
