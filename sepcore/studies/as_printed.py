"""A vessel's dimensions as they are printed, so that the printed vessel passes its rating.

A sized vessel meets some checks exactly, so plain rounding can make it fail. Here the ways to round
it are rated, as a user would type them. The first that passes with the fewest digits is printed.
"""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import attrs
import numpy as np
from attrs import evolve

from sepcore.arrays import Mask, column
from sepcore.errors import InputError
from sepcore.inputs.case import Case
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.inputs.variation import with_values
from sepcore.registry.keys import Keys
from sepcore.registry.method import Method
from sepcore.registry.registry import CoreRegistry
from sepcore.results.comparison import Comparison
from sepcore.results.keys import key_in
from sepcore.results.model import OperatingCase, Result
from sepcore.sizing.job.job import Job
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.model.built_vessel import GAS_SPACE, NOZZLES, BuiltVessel, result_keys_of_pins
from sepcore.studies.roundings import Dimensions, Rounding
from sepcore.units.display import Printed, System, rounded

_Judged = TypeVar("_Judged", Result, OperatingCase)
_MOST_DIGITS = 4
"""Beyond the usual ones."""
_NO_DIMENSIONS = ("head", "design_pressure", "cyclone_count")
_COUNTED_LENGTHS = ("effective_length", "effective_gas_length", "settling_length")


def built_vessel(case: Case, method: Method, result: Result) -> BuiltVessel:
    """The vessel of a result that `size` or `rate` gave for the case."""
    keys, vessel = method.registry.keys, result.vessel
    layout = Job(case, method).design(column(vessel.diameter), column(vessel.length)).layout
    result_keys = (*result_keys_of_pins(keys).values(), "vessel.standpipe_height")
    return BuiltVessel.of({key: result[key] for key in result_keys}, keys, layout.levels_by_case)


def printed_pins(
    case: Case,
    method: Method,
    result: Result,
    units: System,
    with_levels_by_case: bool = True,
    for_rating: bool = False,
) -> Rounding:
    """Each dimension of the result's vessel as it is printed, by the name of its pin.

    A level on the floor is left out, since no pin can be zero. So is a top level that follows from
    the flows, where there are several cases, or unless `with_levels_by_case`; and a nozzle that the
    case names by its nominal size. `for_rating` adds the pins of `GAS_SPACE`. It also tries to
    round a vessel that fails so that nothing more fails.
    """
    keys = method.registry.keys
    vessel, result_keys = built_vessel(case, method, result), result_keys_of_pins(keys)
    pins = vessel.pins | dict(vessel.levels)
    if for_rating and result.vessel.orientation == "vertical":
        pins |= {pin: result[key] for pin, key in GAS_SPACE.items()}
        result_keys |= GAS_SPACE
    if vessel.levels_by_case and (case.operating_case or not with_levels_by_case):
        pins.pop("high_level", None)
    for pin in vessel.nozzles:
        if isinstance(case.get(f"vessel.{pin}"), NominalPipe):
            del pins[pin]
    values = {
        pin: float(value) for pin, value in pins.items() if pin not in _NO_DIMENSIONS and value
    }
    if "mist_eliminator_height" in values and not _rate(case, method, result, [values])[0].all():
        # A typed deck must keep the inlet rules' clearance, and a sizer's own may be less.
        del values["mist_eliminator_height"]
    measures = {pin: str(key_in(result, result_keys[pin]).measure) for pin in values}
    lies, interface = result.vessel.orientation == "horizontal", keys.pins_of("interface")
    dimensions = Dimensions(values, measures, lies, units, interface)
    plain = {pin: rounded(value, measures[pin], units, "nearest") for pin, value in values.items()}
    bore = {}
    if result.vessel.shell_pipe:  # typed back, it must still tell this pipe from the next
        bore["diameter"] = rounded(values["diameter"], measures["diameter"], units, "nearest", 1)
    with_new_caution = None
    for more_digits in range(_MOST_DIGITS + 1) if result.feasible or for_rating else ():
        ways = [way | bore for way in dimensions.roundings(more_digits)]
        passes, cleanly = _rate(case, method, result, ways)
        if "light_length" in values and "heavy_weir_height" not in values:
            # One length places the weir, so a user may leave out the other.
            fewer = [{pin: way[pin] for pin in way if pin != "light_length"} for way in ways]
            passes, cleanly = np.array([passes, cleanly]) & _rate(case, method, result, fewer)
        if cleanly.any():
            return ways[int(cleanly.argmax())]
        if passes.any() and not with_new_caution:
            with_new_caution = ways[int(passes.argmax())]
    return with_new_caution or plain | bore


def named_nozzles(result: Result) -> dict[str, str]:
    """The size and the schedule of each nozzle that has them, as they are typed, by its pin."""
    nozzles = {
        pin: getattr(result.vessel.nozzles, pin.removesuffix("_diameter")) for pin in NOZZLES
    }
    return {
        pin: f"NPS {nozzle.nps:g} sch {nozzle.schedule}"
        for pin, nozzle in nozzles.items()
        if nozzle and nozzle.nps and nozzle.schedule
    }


def _rate(
    case: Case, method: Method, result: Result, ways: Sequence[Mapping[str, float]]
) -> tuple[Mask, Mask]:
    """Which ways pass the required checks that the result passes; and the advisory ones too."""
    columns = {f"vessel.{pin}": np.array([way[pin] for way in ways]) for pin in ways[0]}
    passes, cleanly = np.ones((2, len(ways)), dtype=bool)
    try:
        job = Job(with_values(case, columns), method)
        verdicts = job.assess(job.pinned_diameter, trial=True).verdicts
    except InputError:  # the sizer takes no pin for one of its own dimensions
        return ~passes, ~cleanly
    for id, verdict in verdicts.items():
        if id in result.checks and not result.checks[id].passed:
            continue
        if verdict.required:
            passes &= ~verdict.failed
        else:
            cleanly &= ~verdict.failed
    return passes, passes & cleanly


def as_printed(case: Case, result: Result, registry: CoreRegistry, units: System) -> Result:
    """The result for a document in those units. Its dimensions have their printed digits."""
    method = method_for(case, result.method.name, registry)
    result_keys = result_keys_of_pins(registry.keys)
    if result.vessel.standpipe_height is not None:
        result_keys["weir_height"] = "vessel.standpipe_height"
    printed = {result_keys[pin]: p for pin, p in printed_pins(case, method, result, units).items()}
    for name in ("low_low", "low", "normal", "high", "high_high"):  # a level may have three keys
        keys = [f"vessel.interface_levels.{name}", f"vessel.boot.levels.{name}"]
        keys += ["vessel.levels.interface"] * (name == "normal")
        found = next((printed[key] for key in keys if key in printed), None)
        printed |= dict.fromkeys(keys, found) if found else {}
    for key in (f"vessel.{name}" for name in _COUNTED_LENGTHS):
        if length := result[key]:
            whole = (
                k for k in ("vessel.length", "vessel.weir.separation_length") if result[k] == length
            )
            printed[key] = printed.get(next(whole, "")) or rounded(length, "length", units, "up")
    printed = {
        key: _with_true_value(size, result[key]) for key, size in printed.items() if result[key]
    }
    declared = {
        key: evolve(entry, value=printed.get(key, entry.value))
        for key, entry in result.declared.items()
    }
    shown = evolve(result, vessel=_with(result.vessel, "vessel", printed), declared=declared)
    growth = _growth_of_bands(result, shown, registry.keys)
    cases = {
        name: _with_bands(each, growth) for name, each in (result.operating_cases or {}).items()
    }
    return evolve(_with_bands(shown, growth), operating_cases=cases or None)


def _with_true_value(size: Printed, true: float) -> Printed:
    """Where the text is just the true value rounded, a spreadsheet's cell keeps all the digits."""
    last_digit = float(size) / float(size.text) / 10 ** len(size.text.partition(".")[2])
    is_rounded = abs(size - true) < last_digit / 2
    return Printed(true, size.text, size.unit) if is_rounded else size


def _growth_of_bands(placed: Result, printed: Result, keys: Keys) -> dict[str, float]:
    """In m, how much higher the band under each level is in print."""
    growth = {}
    for stack in keys.stacks.values():
        under = 0.0
        for name, level in stack.items():
            if (height := placed[level.result_key]) is not None:
                moved = printed[level.result_key] - height
                growth[name], under = moved - under, moved
    return growth


def _with_bands(part: _Judged, growth: Mapping[str, float]) -> _Judged:
    """A result or one of its cases, in which each band's height has that `growth`."""
    bands, declared = part.performance.bands, dict(part.declared)
    for name, more in growth.items():
        if own := declared.get(key := f"performance.bands.{name}.height"):
            declared[key] = evolve(own, value=own.value and float(own.value) + more)
        elif band := getattr(bands, name):
            bands = evolve(bands, **{name: evolve(band, height=band.height + more)})
    return evolve(part, performance=evolve(part.performance, bands=bands), declared=declared)


def _with(part: Any, key: str, printed: Mapping[str, Printed]) -> Any:
    """A part of a result, whose result key is `key`, with the printed values put in."""
    if not attrs.has(type(part)):
        return part if part is None else printed.get(key, part)
    fields = attrs.asdict(part, recurse=False)
    return evolve(part, **{name: _with(v, f"{key}.{name}", printed) for name, v in fields.items()})


def comparison_as_printed(
    case: Case, comparison: Comparison, registry: CoreRegistry, units: System
) -> Comparison:
    """The comparison, with each of its vessels `as_printed`."""
    results = []
    for result in comparison.results:
        swaps = {"vessel.type": result.vessel.type}
        if comparison.slot:
            swaps[f"method.{comparison.slot}"] = getattr(result.method, comparison.slot)
        results.append(as_printed(with_values(case, swaps), result, registry, units))
    return evolve(comparison, results=tuple(results))
