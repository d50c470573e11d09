"""What a plugin registers: one class for each of the five slots, and rules."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from attrs import field, frozen, validators

from sepcore.arrays import Array, Mask, Number
from sepcore.inputs.case import VESSEL_TYPES
from sepcore.inputs.schema import identifier

if TYPE_CHECKING:
    from sepcore.sizing.duty.duty import Duty
    from sepcore.sizing.layout.model import Layout, Shell

PROVENANCES = ("primary", "secondary", "unconfirmed")
SEVERITIES = ("required", "advisory")


@frozen
class Registered:
    """What everything that a plugin registers has in common."""

    id: str = field(converter=identifier)
    summary: str = field(default="", kw_only=True)
    source: str = field(default="", kw_only=True)
    provenance: str = field(
        default="unconfirmed", kw_only=True, validator=validators.in_(PROVENANCES)
    )
    table: str | None = field(default=None, kw_only=True)
    """A standards table that gives the summary, source and provenance instead."""
    arrays: bool = field(default=False, kw_only=True)
    """True where the functions take NumPy arrays. Otherwise they get floats, a case at a time."""


@frozen
class KSource(Registered):
    """`function(duty)` gives the Souders-Brown K in m/s."""

    function: Callable[["Duty"], Number] = field(validator=validators.is_callable())
    for_mesh: bool | None = field(default=None, kw_only=True)
    """True: K is a mesh pad's, so it is halved with no pad and gives way to `device` with vanes.
    False: K is used as it is. None: the same, with a warning where there is no pad."""
    empirical: bool = field(default=True, kw_only=True)
    """Whether `design.service` derates it."""


@frozen
class DragModel(Registered):
    """`function(duty, x)` gives the drag coefficient C of a drop for which C Re^2 = x."""

    function: Callable[["Duty", Array], Number] = field(validator=validators.is_callable())


@frozen
class LevelTable(Registered):
    """`function(duty, diameter)` gives the low liquid level in m."""

    function: Callable[["Duty", Array], Number] = field(validator=validators.is_callable())


class Clearances(NamedTuple):
    """Heights in a vertical vessel, in m, upward from the highest liquid level."""

    below: Number
    inlet: Number
    """The inlet's own height. Zero where the other two run to its centre line."""
    above: Number
    """To the mist eliminator, or to the top tangent line where there is none."""


@frozen
class InletRules(Registered):
    """`momentum(duty)` gives the inlet's limit on rho v^2 in Pa.

    What is left as None stays as the method has it.
    """

    momentum: Callable[["Duty"], Number] = field(validator=validators.is_callable())
    clearances: Callable[["Duty", Array], Clearances] | None = field(default=None, kw_only=True)
    gas_outlet_momentum: float | None = field(default=None, kw_only=True)
    liquid_outlet_velocity: float | None = field(default=None, kw_only=True)


@frozen
class Sizer(Registered):
    """`types` maps each vessel type to `function(duty, shell)`, which gives a `Layout`."""

    types: Mapping[str, Callable[["Duty", "Shell"], "Layout"]] = field(
        validator=validators.deep_mapping(validators.in_(VESSEL_TYPES), validators.is_callable())
    )
    diameters: Callable[["Duty"], Array] = field(validator=validators.is_callable())
    """Gives the inside diameters to try, in m; see `diameter_steps`."""
    lightest: bool = field(default=True, kw_only=True)
    """Whether a horizontal vessel is the lightest feasible one. Otherwise it is the narrowest."""
    monotonic: bool = field(default=False, kw_only=True)
    """True promises that, at one low level, a wider shell never fails a check by more, and that
    the weight has one valley over the diameter. The search may then skip diameters."""


Values: TypeAlias = Mapping[str, Number | str | None]
"""A vessel's figures by result key: numbers in SI, words, and None for what it does not have."""
Limit: TypeAlias = float | Callable[[Values], Number] | None


@frozen
class Rule(Registered):
    """Holds the result key `key` between `min` and `max`, in SI.

    A limit may be a function, and `when` is one; both get the result's values by key.
    """

    key: str
    min: Limit = field(default=None, kw_only=True)
    max: Limit = field(default=None, kw_only=True)
    when: Callable[[Values], Mask | bool] | None = field(default=None, kw_only=True)
    severity: str = field(default="required", kw_only=True, validator=validators.in_(SEVERITIES))
    message: str = field(default="", kw_only=True)
