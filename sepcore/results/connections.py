"""The nozzles of a vessel that carry no process flow."""

from attrs import frozen


@frozen
class Connection:
    """A nozzle, or a pair of them, that sepcore lists by default. See docs/mechanical.md.

    Attributes
    ----------
    service : str
        "manway", "handhole", "vent", "drain", "level" or "relief".
    place : str or None
        The compartment that a drain empties, or the surface that a pair of level nozzles follows.
    count : int
        How many there are.
    nps : float or None
        The nominal size. None for the relief nozzle, which sepcore does not size.
    flange_class : float or None
        The estimated class, such as 300. None where there is no estimate.
    """

    service: str
    place: str | None
    count: int
    nps: float | None
    flange_class: float | None
