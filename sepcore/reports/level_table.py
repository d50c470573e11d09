"""A vessel's levels as one table, from the top down, with the band under each level."""

from collections.abc import Iterator

from attrs import evolve

from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.reports import figures
from sepcore.results.keys import key_in, keys_under
from sepcore.results.levels import TAGS, in_interface_stack
from sepcore.results.model import Result
from sepcore.units.display import System, unit_of

_BAND = ("height", "volume", "time")


def level_keys(result: Result) -> dict[str, str]:
    """The result key of each level that the vessel has, with its built-in name or else nothing."""
    built_in = {f"vessel.levels.{name}": name for name in LIQUID_LEVELS}
    keys = [k for k in keys_under("vessel.levels", result) if k != "vessel.levels.interface"]
    given = [key for key in dict.fromkeys([*reversed(built_in), *keys]) if result[key] is not None]
    liquid = sorted(given, key=lambda key: -result[key])
    found = {key: built_in.get(key, "") for key in liquid}
    for name in reversed(INTERFACE_LEVELS):
        if result[key := f"vessel.interface_levels.{in_interface_stack(name)}"] is not None:
            found[key] = name
    return found


def band_case(result: Result) -> str | None:
    """The operating case whose bands are shown: the first that has the vessel's own high level."""
    cases = result.operating_cases or {}

    def distance(name: str) -> float:
        return round(
            abs((cases[name].vessel.levels.high or 0) - (result.vessel.levels.high or 0)), 6
        )

    return min(cases, key=distance, default=None)


def with_those_bands(result: Result) -> Result:
    """The result, with the performance of its `band_case`."""
    if result.operating_cases and (case := band_case(result)):
        return evolve(result, performance=result.operating_cases[case].performance)
    return result


def title(result: Result) -> str:
    """Says which flows the times are for, and where the interface is measured from."""
    base = f", in {name}" if (name := band_case(result)) else ""
    boot = "; the interface is in the boot" if result.vessel.boot else ""
    return f"Levels, each with the band under it (flows with their margin{base}{boot})"


def rows(result: Result, units: System) -> Iterator[list[str]]:
    """The header, and then a row for each level. There is nothing for a vessel with no levels."""
    if not (keys := level_keys(result)):
        return
    result = with_those_bands(result)
    names = {"Height": "height", "Band": "height", "Volume": "volume", "Time": "time"}
    yield ["", "P&ID", *(f"{name} {unit_of(measure, units)}" for name, measure in names.items())]
    for key, name in keys.items():
        band = [f"performance.bands.{name}.{part}" for part in _BAND] if name else []
        cells = [figures.figure(result, each, units) for each in (key, *band)]
        numbers = [cell.number if cell else "-" for cell in cells]
        yield [key_in(result, key).label, TAGS.get(name, ""), *numbers, *["-"] * (4 - len(cells))]
