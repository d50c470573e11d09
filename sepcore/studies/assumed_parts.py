"""The caution on what a rating had to assume, because the case does not describe it."""

from collections.abc import Iterator

from sepcore.errors import one_of
from sepcore.results.model import CAUTION, Notice
from sepcore.sizing.duty.context import Context
from sepcore.sizing.model.built_vessel import BuiltVessel
from sepcore.studies.rated_vessel import not_given

_PARTS = {
    "inlet_diameter": "the inlet",
    "gas_outlet_diameter": "the gas outlet",
    "liquid_outlet_diameter": "the liquid outlet",
    "heavy_liquid_outlet_diameter": "the heavy liquid outlet",
    "mist_eliminator_area": "the mist eliminator's area",
    "cyclone_count": "the number of cyclones",
    "mist_eliminator_height": "the height of the cyclones' deck",
    "weir_height": "the weir's height",
    "heavy_weir_height": "the heavy weir's height",
    "separation_length": "the weir's place",
    "boot_diameter": "the boot's diameter",
    "boot_length": "the boot's length",
    "plate_pack_length": "the plate pack's length",
    "downcomer_area": "the downcomer",
    "interface_level": "the interface",
    "boot_normal_level": "the interface",
}
"""The pins whose real values may be worse than those that sepcore chooses, in words."""


def assumed_parts(vessel: BuiltVessel, context: Context) -> Iterator[Notice]:
    """One caution that lists them all, or none. An inlet that follows the level gets a note."""
    free = not_given(vessel, context)
    if not context.horizontal and "mist_eliminator_area" in free:
        free.remove("mist_eliminator_area")  # the pad fills the shell, whose diameter is given
    if "cyclone_count" in vessel.internals and not context.typed("vessel.mist_eliminator_height"):
        free.append("mist_eliminator_height")
    if pins := [pin for pin in _PARTS if pin in free]:
        parts = one_of(dict.fromkeys(_PARTS[pin] for pin in pins), "and")
        keys = ", ".join(f"vessel.{pin}" for pin in pins)
        message = (
            f"These parts are not given, so they are chosen to suit the flow and are not judged:"
            f" {parts}. The real vessel may take less. Give {keys}."
        )
        yield Notice("assumed_parts", message, CAUTION)
    key = "vessel.inlet_height"
    if not (context.horizontal or context.typed(key)):
        message = f"The inlet is taken to be clear of the highest level. To check that, give {key}."
        yield Notice("assumed_inlet_height", message)
