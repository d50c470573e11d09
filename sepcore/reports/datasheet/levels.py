"""The datasheet's level table: each level under its P&ID name, with the band under it."""

from collections.abc import Iterator
from typing import NamedTuple

from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.reports.datasheet.cells import BAND, HEADER, MUTED, CellGrid
from sepcore.reports.datasheet.lines import PAIRS
from sepcore.reports.drawing.sheet import lies
from sepcore.reports.entries import value_of
from sepcore.reports.level_table import band_case, with_those_bands
from sepcore.results.keys import key_in
from sepcore.results.levels import TAGS, in_interface_stack
from sepcore.results.model import Result
from sepcore.units.display import System, show

_BAND_COLUMNS = {"height": "Band height", "volume": "Band volume", "time": "Band time"}


class _Level(NamedTuple):
    """`name` is its name in a layout. A level that a plugin declares has none, and no band."""

    key: str
    name: str | None


def _stacks(result: Result) -> Iterator[tuple[str, list[_Level]]]:
    """The liquid's levels and the interface's, each under a heading that says where from."""
    vessel = result.vessel
    datum = "the shell's floor" if lies(vessel) else "the bottom tangent line"
    liquid = [_Level(f"vessel.levels.{name}", name) for name in reversed(LIQUID_LEVELS)]
    liquid += [_Level(key, None) for key in result.declared if key.startswith("vessel.levels.")]
    place = ""
    if vessel.weir and vessel.weir_kind != "flooded":
        place = " in the bucket" if vessel.weir.bucket_floor else " behind the weir"
    yield f"Liquid{place}, above {datum}", liquid
    interface = [
        _Level(f"vessel.interface_levels.{in_interface_stack(name)}", name)
        for name in reversed(INTERFACE_LEVELS)
    ]
    if vessel.boot:
        yield "Interface in the boot, above the boot's bottom tangent line", interface
    else:
        yield f"Interface, above {datum}", interface


def _title(result: Result, level: _Level) -> str:
    label = key_in(result, level.key).label
    return f"{TAGS[level.name]} {label.lower()}" if level.name else label


def _moving_interface(result: Result, units: System) -> str:
    """Before a bucket, the weirs and the flows set the interface. Empty for any other vessel."""
    cases = (result.operating_cases or {}).values()
    heights = sorted(filter(None, (case.vessel.interface_levels.normal for case in cases)))
    shown = [show(height, "height", units) for height in heights]
    if len(set(shown)) < 2:
        return ""
    return f" The interface moves from {shown[0]} to {shown[-1]}; its band is the base case's."


def level_table(grid: CellGrid, result: Result, units: System) -> None:
    """Writes the levels that the vessel has, from the top down. With none, it writes nothing."""
    stacks = {
        heading: sorted(found, key=lambda level: -result[level.key])
        for heading, levels in _stacks(result)
        if (found := [level for level in levels if result[level.key] is not None])
    }
    if not stacks:
        return
    result = with_those_bands(result)
    grid.block()
    grid.across("Levels", BAND)
    grid.text(0, "Level", HEADER)
    for column, title in zip(PAIRS, ("Height", *_BAND_COLUMNS.values()), strict=True):
        grid.text(column, title, HEADER | {"align": "center"}, 2)
    grid.row += 1
    for heading, levels in stacks.items():
        grid.across(heading, MUTED | {"italic": True})
        for level in levels:
            grid.text(0, _title(result, level))
            grid.value(PAIRS[0], value_of(result, level.key, units))
            for column, part in zip(PAIRS[1:], _BAND_COLUMNS, strict=True):
                key = f"performance.bands.{level.name}.{part}"
                grid.value(column, value_of(result, key, units) if level.name else None)
            grid.row += 1
    flows = f"the flows of {case}" if (case := band_case(result)) else "the flows"
    grid.across(
        "A band reaches from its level down to the next one with a P&ID name, or to the bottom."
        f" Times are at {flows} with their margin.{_moving_interface(result, units)}",
        MUTED,
    )
