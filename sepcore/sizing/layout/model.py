"""What a sizer is given, and what it returns."""

from collections.abc import Mapping, Sequence

import numpy as np
from attrs import Factory, evolve, field, frozen, validators

from sepcore.arrays import Array, Mask, Number, exceeds, joint_shape
from sepcore.physics.geometry import ratio
from sepcore.registry.slots import SEVERITIES

SMALLEST_DIAMETER, LARGEST_DIAMETER = 0.3, 10.0


@frozen
class Shell:
    """The shell to lay out, in m and m2. `length` is None where the sizer is to find it."""

    _holds_columns = True

    diameter: Array
    area: Array
    length: Array | None
    trial: bool = False
    """True where only the length and the checks are wanted, so a sizer may leave out extras."""

    @property
    def shape(self) -> tuple[int, ...]:
        return joint_shape(self.diameter.shape, () if self.length is None else self.length.shape)


@frozen
class Check:
    """`value` may be at most `limit`; or, with `at_least`, no less. Both are in the SI `unit`."""

    id: str
    value: Number
    limit: Number
    unit: str
    description: str = ""
    at_least: Mask | bool = field(default=False, kw_only=True)
    severity: str = field(default="required", kw_only=True, validator=validators.in_(SEVERITIES))
    source: str = field(default="", kw_only=True)
    """Defaults to the sizer's."""
    advice: str = field(default="", kw_only=True)
    """What to try where it fails."""

    @property
    def required(self) -> bool:
        """Whether a vessel that fails it is infeasible, even with its diameter pinned."""
        return self.severity == "required"

    @property
    def utilization(self) -> Array:
        """Above 1 fails. Infinite where there is no room at all."""
        return ratio(*self._demand_and_room())

    def _demand_and_room(self) -> tuple[Number, Number]:
        if isinstance(self.at_least, bool):
            return (self.limit, self.value) if self.at_least else (self.value, self.limit)
        return (
            np.where(self.at_least, self.limit, self.value),
            np.where(self.at_least, self.value, self.limit),
        )


def worst(*checks: Check) -> Check:
    """For each case, the one of several like checks with the highest utilization.

    Of those that tie, it is the first.
    """
    chosen, *others = checks
    for other in others:
        worse = exceeds(other.utilization, chosen.utilization)
        value, limit = (
            np.where(worse, getattr(other, n), getattr(chosen, n)) for n in ("value", "limit")
        )
        chosen = evolve(chosen, value=value, limit=limit)
    return chosen


@frozen(kw_only=True)
class Layout:
    """A vessel of one diameter, in m. The core adds nozzles, weight and the checks on them."""

    length: Number
    vapor_height: Number
    levels: Mapping[str, Number]
    """Those of "low", "normal", "high" and "interface" that the method has."""
    checks: Sequence[Check]
    governing: Mapping[str, Mask | bool] = Factory(dict)
    """What set the length: for each case, the first id whose mask is true."""
    figures: Mapping[str, Number] = Factory(dict)
    """Further result keys, such as "vessel.weir.height". NaN stands for a standard size of none."""
    unrounded_length: Number | None = None
    """The length before it was rounded up, where it was."""
    round_last: bool = False
    """Whether the method judges slenderness before it rounds the length."""

    def add(self, *checks: Check, figures: Mapping[str, Number] | None = None) -> "Layout":
        """This layout with more checks and figures.

        A check replaces one of the same id; if their descriptions match too, the worse stands.
        """
        merged = {check.id: check for check in self.checks}
        for check in checks:
            alike = check.id in merged and merged[check.id].description == check.description
            merged[check.id] = worst(merged[check.id], check) if alike else check
        return evolve(
            self, checks=tuple(merged.values()), figures={**self.figures, **(figures or {})}
        )


def diameter_steps(step: float, first: Sequence[float] | Array = ()) -> Array:
    """The diameters in `first`, then the multiples of `step`, from 0.3 m to 10 m."""
    multiples = np.round(step * np.arange(1, LARGEST_DIAMETER / step + 1), 10)
    diameters = np.concatenate([first, multiples[multiples > max(first, default=0) + step / 100]])
    return diameters[(diameters >= SMALLEST_DIAMETER) & (diameters <= LARGEST_DIAMETER)]
