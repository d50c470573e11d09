"""The pins that fix a sized vessel, so that it can be rated as an existing one."""

from sepcore.inputs.case import Case
from sepcore.registry.registry import CoreRegistry
from sepcore.results.model import Result
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.model.built_vessel import GAS_SPACE, result_keys_of_pins
from sepcore.studies.as_printed import named_nozzles, printed_pins
from sepcore.studies.revamp.edits import edited
from sepcore.units.display import System


def pin_keys(registry: CoreRegistry) -> dict[str, str]:
    """The case key of each dimension that fixes a vessel, with the result key of its value."""
    pins = result_keys_of_pins(registry.keys) | GAS_SPACE
    keys = {f"vessel.{pin}": key for pin, key in pins.items()}
    keys["vessel.plate_pack_layers"] = "vessel.plate_pack_layers"
    ours = registry.keys.case.by_name.keys() - registry.keys.taken
    return {key: result_key for key, result_key in keys.items() if key in ours}


def pins_of(case: Case, result: Result, registry: CoreRegistry, units: System) -> dict[str, str]:
    """The text for each pin of the vessel in `result`, as it is printed, by case key."""
    method, keys = method_for(case, result.method.name, registry), pin_keys(registry)
    named = {f"vessel.{pin}": text for pin, text in named_nozzles(result).items()}
    pins = {key: text for key, text in named.items() if key in keys and case.get(key) is None}
    case = edited(case, pins, registry)  # the heights must be rounded to suit these very bores
    printed = printed_pins(case, method, result, units, with_levels_by_case=False, for_rating=True)
    pins |= {f"vessel.{pin}": f"{size.text} {size.unit}" for pin, size in printed.items()}
    if pipe := result.vessel.shell_pipe:
        pins["vessel.diameter"] = pipe
    if layers := result.vessel.plate_pack_layers:
        pins["vessel.plate_pack_layers"] = layers
    if count := result.vessel.cyclone_count:
        pins["vessel.cyclone_count"] = f"{count:.0f}"
    return {key: text for key, text in pins.items() if key in keys}
