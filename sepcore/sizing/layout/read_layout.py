"""Validates what a sizer returned, and turns it into values by result key."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from sepcore.arrays import Array
from sepcore.errors import unknown
from sepcore.inputs.case_tables import INTERFACE_LEVELS
from sepcore.registry.keys import Keys
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Registered
from sepcore.results.levels import in_interface_stack, level_key
from sepcore.sizing.duty.context import Context
from sepcore.sizing.layout.inventory import OWN_TIMES
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.layout import Check, Layout, Shell

_PART_FIGURES = {
    "boot": ("diameter", "length"),
    "weir": ("height", "separation_length", "light_length"),
    "baffle": ("height", "downcomer_area"),
}
_MAY_BE_NAN = (
    "vessel.standard_size",
    "vessel.sand_top",
    "vessel.foam_top",
    "vessel.plate_pack_length",
    "performance.bands",
    "performance.plate_pack",
    "performance.residence_times",
)
_FLAGS = ("round_last", "flooded_weir", "own_times", "levels_by_case")


def checked_layout(
    sizer: Provided[Registered],
    layout: object,
    shell: Shell,
    shape: tuple[int, ...],
    keys: Keys,
    kind: str = "sizer",
) -> Layout:
    """The layout, with every figure a sound column. `sizer` gave it, and is of that `kind`."""
    if not isinstance(layout, Layout):
        raise plugin_calls.plugin_error(
            kind, sizer, f"returned {type(layout).__name__}. Return a Layout."
        )

    def sound(what: str, value: object, zero: bool = True) -> Array:
        return plugin_calls.checked(kind, sizer, what, value, shape, zero)

    def known(names: Mapping[str, Any], allowed: Mapping[str, Any], what: str) -> None:
        for name in names.keys() - allowed.keys():
            fix = "Or declare it as a ResultKey, or as a [[result]]."
            raise plugin_calls.plugin_error(kind, sizer, f"{unknown(what, name, allowed)} {fix}")

    known(layout.levels, keys.levels, "level")
    known(layout.figures, keys.results, "result key")
    for part, needed in _PART_FIGURES.items():
        given = any(key.startswith(f"vessel.{part}.") for key in layout.figures)
        if given and (lacking := [n for n in needed if f"vessel.{part}.{n}" not in layout.figures]):
            raise plugin_calls.plugin_error(
                kind, sizer, f"gave a {part} with no {lacking[0]}. Add it."
            )
    for key, value in layout.figures.items():
        sound(key, np.nan_to_num(value) if key.startswith(_MAY_BE_NAN) else value)
    for check in layout.checks:
        if not isinstance(check, Check):
            raise plugin_calls.plugin_error(
                kind, sizer, f"returned {check!r} as a check. Return a Check."
            )
        demand, room = map(np.asarray, check._demand_and_room())
        if not (
            plugin_calls.is_sound(demand, shape, 0.0)
            and plugin_calls.is_sound(room, shape, -np.inf)
        ):
            sound(f"the check {check.id}", np.where(demand == np.inf, 1, demand))
            sound(f"the check {check.id}", np.where(np.isnan(room), room, 1))
    length = sound("the length", layout.length, zero=False)
    if shell.length is not None and np.any(np.asarray(length) != np.asarray(shell.length)):
        raise plugin_calls.plugin_error(
            kind, sizer, "changed a pinned length. Use shell.length if it is set."
        )
    # A scalar sizer's flags come as columns.
    flags: dict[str, Any] = {name: bool(np.any(getattr(layout, name))) for name in _FLAGS}
    return evolve(
        layout,
        **flags,
        length=length,
        vapor_height=sound("the vapor height", layout.vapor_height),
        levels={name: sound(f"the {name} level", height) for name, height in layout.levels.items()},
    )


def _level_values(layout: Layout, keys: Keys) -> dict[str, Any]:
    """The levels by result key. The interface's stand under `interface_levels` in any vessel."""
    in_boot, values = "vessel.boot.diameter" in layout.figures, {}
    for name, height in layout.levels.items():
        if name in INTERFACE_LEVELS:
            values[f"vessel.interface_levels.{in_interface_stack(name)}"] = height
        if name in INTERFACE_LEVELS and in_boot:
            values[f"vessel.boot.levels.{in_interface_stack(name)}"] = height
        else:
            values[keys.own_level_pins.get(f"{name}_level") or level_key(name)] = height
    for key, height in layout.figures.items():
        if key.startswith("vessel.boot.levels."):
            values[key.replace("boot.levels", "interface_levels")] = height
    return values


def vessel_values(context: Context, shell: Shell, layout: Layout) -> dict[str, Any]:
    """The layout by result key. Unless it says otherwise, all the length before a weir counts."""
    values = {
        **layout.figures,
        "vessel.diameter": shell.diameter,
        "vessel.length": layout.length,
        "vessel.vapor_height": layout.vapor_height if context.has_gas else None,
        **_level_values(layout, context.method.registry.keys),
        OWN_TIMES: layout.own_times,
    }
    if context.part in ("weir", "bucket"):
        values["vessel.weir_kind"] = "flooded" if layout.flooded_weir else "spill-over"
    if "performance.plate_pack.reynolds_limit" in values:
        values["vessel.plate_pack_layers"] = _pack_layers(values)
    if context.horizontal and context.three_phase:
        values["vessel.perforated_baffles"] = context.peek_pin("perforated_baffles")
    if context.horizontal:
        before_weir = values.get("vessel.weir.separation_length", layout.length)
        effective = values.setdefault("vessel.effective_length", before_weir)
        values.setdefault("vessel.effective_gas_length", effective if context.has_gas else None)
    return values


def _pack_layers(values: Mapping[str, Any]) -> NDArray[np.str_]:
    """The liquids that a plate pack has figures for, as vessel.plate_pack_layers names them."""
    light, heavy = (
        ~np.isnan(values.get(f"performance.plate_pack.{layer}_area", np.full(1, np.nan)))
        for layer in ("light", "heavy")
    )
    return np.select([light & heavy, light, heavy], ["both", "light", "heavy"], "")
