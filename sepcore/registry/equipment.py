"""The entries for vessel types, internals and services. Behaviour comes from their fields."""

from collections.abc import Callable
from itertools import pairwise
from typing import TYPE_CHECKING, Annotated

from attrs import field, frozen, validators

from sepcore.arrays import Array, Number
from sepcore.inputs import schema
from sepcore.inputs.schema import choice, number, quantity
from sepcore.registry.conditions import ORIENTATIONS
from sepcore.registry.described import Described
from sepcore.registry.slots import Registered, function_of

if TYPE_CHECKING:
    from sepcore.sizing.duty.duty import Duty
    from sepcore.sizing.model.layout import Layout, Shell

NO_DEVICE = "none"
"""The choice for a vessel with no mist eliminator, or with no inlet device."""
DEFAULT_INLET_DEVICE, DEFAULT_MIST_ELIMINATOR = "half-pipe", "mesh"
_PARTS = {"vertical": ("baffle",), "horizontal": ("boot", "weir", "bucket")}


def _phases(raw: object) -> int:
    if raw not in (2, 3):
        raise ValueError(f"{raw!r} is no number of phases. Give 2 or 3, with no quotes.")
    return 2 if raw == 2 else 3


def _names(raw: object) -> tuple[str, ...]:
    return tuple(map(schema.entry_name, schema.identifiers(raw)))


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class NamedEntry(Described):
    """An entry that a case chooses by its id."""

    id: Annotated[str, schema.entry_name]


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class VesselType(NamedEntry):
    """A kind of cylinder. `part` is what keeps two liquids apart, besides gravity.

    With no `gas`, its two phases are liquids, and fill it.
    """

    orientation: Annotated[str, choice(*ORIENTATIONS)]
    phases: Annotated[int, _phases]
    part: Annotated[str | None, choice(*_PARTS["vertical"], *_PARTS["horizontal"])] = None
    gas: Annotated[bool, schema.flag] = True
    order: Annotated[float, number(0, 1000)] = 1000

    @property
    def horizontal(self) -> bool:
        """Whether the cylinder lies on its side."""
        return self.orientation == "horizontal"

    @property
    def three_phase(self) -> bool:
        """Whether it separates two liquids."""
        return self.phases == 3 or not self.gas

    @property
    def stacks(self) -> tuple[str, ...]:
        """The stacks of levels that it has: the "liquid", the "interface", or both."""
        return ("liquid",) * self.gas + ("interface",) * self.three_phase

    def __attrs_post_init__(self) -> None:
        if not self.gas and (self.phases != 2 or self.part or not self.horizontal):
            raise ValueError("has no gas, so it must be horizontal, with 2 phases and no `part`.")
        if self.part and not (self.three_phase and self.part in _PARTS[self.orientation]):
            raise ValueError(
                f"a {self.orientation} vessel for {self.phases} phases has no {self.part}."
                " Remove `part`, or correct `orientation` and `phases`."
            )


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class InletDevice(NamedEntry):
    """`momentum` is the device's own limit on rho v^2, and `efficiency` the share it removes.

    `maldistribution` is the highest velocity in a liquid layer behind it, over the mean one.
    """

    momentum: Annotated[float | None, schema.device_momentum()] = None
    efficiency: Annotated[float | None, number(0, 1)] = None
    maldistribution: Annotated[float | None, number(1, 10)] = None


def _list_of(read: schema.Reader, example: str) -> Callable[[object], tuple[float, ...]]:
    def numbers(raw: object) -> tuple[float, ...]:
        if not isinstance(raw, list) or not raw:
            raise ValueError(f"{raw!r} is no list of values. Write it like {example}.")
        return tuple(map(read, raw))

    return numbers


_DROPS = _list_of(schema.measured("droplet"), '["2 um", "5 um", "10 um"]')
_SHARES = _list_of(number(0, 1), "[0.3, 0.9, 0.995]")


@frozen(kw_only=True)
class EfficiencyCurve:
    """A measured curve: the share that is `removed` of the drops of each diameter, in m."""

    droplet: Annotated[tuple[float, ...], _DROPS]
    removed: Annotated[tuple[float, ...], _SHARES]

    def __attrs_post_init__(self) -> None:
        if len(self.droplet) != len(self.removed):
            raise ValueError(
                f"has {len(self.droplet)} values in `droplet` and {len(self.removed)} in"
                " `removed`. Give one share for each drop size."
            )
        if any(larger <= smaller for smaller, larger in pairwise(self.droplet)):
            raise ValueError("has its drops out of order. List each size once, smallest first.")


_NO_CURVE = EfficiencyCurve(droplet=(), removed=())
_OF_ONE_DEVICE = ("like", "k_factor", "grades", "loss_coefficient", "turndown")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class MistEliminatorEntry(NamedEntry):
    """One device, or the `stages` of a series in the order that the gas meets them.

    `like` names the correlations for whatever the entry gives no data of its own for.
    `loss_coefficient` is the pressure drop over rhoG v^2 / 2, with v at the face.
    """

    like: Annotated[str | None, choice("mesh", "vane")] = None
    k_factor: Annotated[float | None, quantity("velocity")] = None
    grades: Annotated[tuple[str, ...], _names] = ()
    efficiency: EfficiencyCurve = _NO_CURVE
    loss_coefficient: Annotated[float | None, number(0.01, 100_000)] = None
    turndown: Annotated[float | None, number(1, 1000)] = None
    stages: Annotated[tuple[str, ...], _names] = ()

    def __attrs_post_init__(self) -> None:
        if self.id == NO_DEVICE:
            raise ValueError("has the id that means no mist eliminator. Rename it.")
        if self.stages:
            own = [name for name in _OF_ONE_DEVICE if getattr(self, name)]
            if own := own + ["efficiency"] * bool(self.efficiency.droplet):
                raise ValueError(
                    f"has `stages`, so it can have no `{own[0]}`. Move that to a stage's entry."
                )
            if len(self.stages) < 2:
                raise ValueError("has only one stage. List two or more, in the gas's order.")
        elif not self.like and (self.k_factor is None or self.grades):
            raise ValueError("has no `like`, so it needs a k_factor, and can have no grades.")


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class Service(NamedEntry):
    """What a service changes. docs/standards.md describes the fields."""

    k_factor: Annotated[float | None, quantity("velocity")] = None
    derating: Annotated[float | None, number(0.01, 1)] = None
    gas_droplet: Annotated[float | None, schema.measured("droplet")] = None
    mist_eliminator: Annotated[str | None, choice("needed", "avoided")] = None
    fouling: Annotated[bool, schema.flag] = False


def _k_factor(given: float | Callable[["Duty"], Number]) -> float | Callable[["Duty"], Number]:
    if callable(given):
        return given
    try:
        k = float(given)
    except ValueError:
        k = 0.0
    if not 0 < k < 100:
        raise ValueError(f"'k_factor' is {given!r}. Give a number in m/s, like 0.15.")
    return k


@frozen
class MistEliminator(Registered):
    """A mist eliminator with its own correlations. A case selects it in `vessel.mist_eliminator`.

    What it has no function for is not estimated. One that follows sepcore's correlations for mesh
    or vanes needs no Python: see docs/standards.md.

    Parameters
    ----------
    id : str
        The name that selects it.
    k_factor : float or callable
        The K that it allows in m/s, or `k_factor(duty)` that gives it. It is used as it is,
        whatever the method's K source.
    efficiency : callable, optional
        `efficiency(duty, droplet, velocity)` gives the share, from 0 to 1, that it catches of the
        drops of the diameter `droplet` in m. `velocity` is the gas's at its face, in m/s.
    pressure_drop : callable, optional
        `pressure_drop(duty, velocity)` gives its pressure drop in Pa.
    vapor_height : callable, optional
        `vapor_height(duty, shell)` gives the least height that it needs over the top level of a
        vertical vessel, in m. sepcore lengthens any sizer's shell to leave that.
    height : callable, optional
        `height(duty, shell)` gives the height from its underside to the top tangent line, in m.
        That is a part of `vapor_height`. A device with a `vapor_height` needs this, for a case to
        give `vessel.mist_eliminator_height`. Its `fit` then reads that pin.
    fit : callable, optional
        `fit(duty, shell, layout)` returns the sizer's `Layout` with the device's own checks and
        figures added. It may refuse a vessel that the device does not suit.
    summary, source, provenance, table, arrays : optional
        As for `KSource`.

    Examples
    --------
    >>> def loss(duty, velocity):  # 12 velocity heads
    ...     return 12 * duty.gas_density * velocity**2 / 2
    >>> MistEliminator("Acme Pack", 0.2, pressure_drop=loss, arrays=True).id
    'acme-pack'
    """

    id: str = field(
        converter=schema.entry_name, validator=validators.not_(validators.in_([NO_DEVICE]))
    )
    k_factor: float | Callable[["Duty"], Number] = field(converter=_k_factor)
    efficiency: Callable[["Duty", Array, Array], Number] | None = field(
        default=None, kw_only=True, validator=function_of("duty, droplet, velocity", optional=True)
    )
    pressure_drop: Callable[["Duty", Array], Number] | None = field(
        default=None, kw_only=True, validator=function_of("duty, velocity", optional=True)
    )
    vapor_height: Callable[["Duty", "Shell"], Number] | None = field(
        default=None, kw_only=True, validator=function_of("duty, shell", optional=True)
    )
    height: Callable[["Duty", "Shell"], Number] | None = field(
        default=None, kw_only=True, validator=function_of("duty, shell", optional=True)
    )
    fit: Callable[["Duty", "Shell", "Layout"], "Layout"] | None = field(
        default=None, kw_only=True, validator=function_of("duty, shell, layout", optional=True)
    )
