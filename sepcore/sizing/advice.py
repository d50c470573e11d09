"""Remarks on a chosen vessel that no check covers."""

from sepcore.arrays import exceeds
from sepcore.sizing.assessment import Assessment
from sepcore.sizing.duty import Duty


def leave_advice(duty: Duty, assessment: Assessment) -> None:
    """Warns where an engineer would look twice."""
    large = duty.table("layout")["large_diameter"]
    message = (
        f"The vessel is over {large:g} m wide, and hard to build and ship."
        " Parallel trains, or a larger design drop, would shrink it."
    )
    duty.warn("large_vessel", message, where=exceeds(assessment.values["vessel.diameter"], large))

    service = duty._method.choices["design.service"]
    if service in ("flare", "fouling"):
        duty._choose("design.service")
    if service == "flare" and duty.has_mist_eliminator:
        duty.warn("type_advice", 'A flare drum has no mist eliminator. Set it to "none".')
    if service == "fouling" and duty.mist_eliminator == "mesh":
        duty.warn("type_advice", 'Mesh blocks in fouling service. Use "vane" or "none".')
