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
    """The shell that a sizer is to lay out. sepcore makes it; `Sizer` has a worked example.

    Parameters
    ----------
    diameter : Array
        The inside diameter, in m.
    area : Array
        The area of the cross-section, in m2.
    length : Array or None
        From tangent to tangent, in m. None where the sizer is to find it.
    trial : bool, optional
        True where only the length and the checks are wanted, so a sizer may leave out the rest.
    """

    _holds_columns = True

    diameter: Array
    area: Array
    length: Array | None
    trial: bool = False

    @property
    def shape(self) -> tuple[int, ...]:
        """The array shape that the diameter and the length broadcast to."""
        return joint_shape(self.diameter.shape, () if self.length is None else self.length.shape)


@frozen
class Check:
    """A value with its limit. It shows in `Result.checks` under its id.

    Parameters
    ----------
    id : str
        Its name. docs/results.md lists the built-in ones.
    value, limit : float or Array
        Both in `unit`. The value may be at most the limit.
    unit : str
        An SI unit, such as "m/s". Empty for none.
    description : str, optional
        What the value is, in words.
    at_least : bool or array of bool, optional
        True where the value must be at least the limit instead.
    severity : str, optional
        "required", or "advisory" to warn only. Any other raises ValueError.
    source : str, optional
        The work to cite. By default, the sizer's.
    advice : str, optional
        What to try where it fails.

    Examples
    --------
    >>> float(Check("gas_velocity", 0.3, 0.4, "m/s").utilization.round(2))
    0.75
    >>> float(Check("vapor_height", 0.5, 0.6, "m", at_least=True).utilization.round(2))
    1.2
    """

    id: str
    value: Number
    limit: Number
    unit: str
    description: str = ""
    at_least: Mask | bool = field(default=False, kw_only=True)
    severity: str = field(default="required", kw_only=True, validator=validators.in_(SEVERITIES))
    source: str = field(default="", kw_only=True)
    advice: str = field(default="", kw_only=True)

    @property
    def required(self) -> bool:
        """Whether a vessel that fails it is infeasible, even with its diameter pinned."""
        return self.severity == "required"

    @property
    def utilization(self) -> Array:
        """value / limit or, with `at_least`, limit / value, by `ratio`. Above 1 fails."""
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
    """A vessel of one diameter, as a sizer returns it. sepcore adds the nozzles and the weight.

    Parameters
    ----------
    length : float or Array
        From tangent to tangent, in m. It must equal `shell.length` if that is set.
    vapor_height : float or Array
        The height of the gas space over the top level, in m. With no gas, it is zero.
    levels : mapping of str to float or Array
        The levels that the method has, in m. The liquid's are "low_low", "low", "normal", "high"
        and "high_high". The interface's are "interface_low_low", "interface_low", "interface",
        "interface_high" and "interface_high_high"; in a boot, they are from its own bottom. A
        `ResultKey` can declare more.
    checks : sequence of Check
        The method's own. sepcore adds those of docs/guards.md.
    governing : mapping of str to bool or array of bool, optional
        What set the length: for each case, the first id that is true.
    figures : mapping of str to float or Array, optional
        Further values by result key, such as "vessel.weir.height", in SI. NaN stands for no value,
        and is allowed for the standard size, the sand, the foam and the plate pack. It is also
        allowed for "performance.bands" and "performance.residence_times": see `own_times`.
    unrounded_length : float or Array, optional
        The length in m before it was rounded up, if it was.
    round_last : bool, optional
        Whether the method checks the slenderness before it rounds the length.
    flooded_weir : bool, optional
        True if the liquid stands over the weir. Otherwise it spills over, into a compartment.
    own_times : bool, optional
        True if the checks cover the holdup, the surge and the heavy liquid's holdup. sepcore then
        does not judge those times. The `figures` give the liquids' residence times and each band's
        volume and time, and sepcore estimates none of them.
    levels_by_case : bool, optional
        True if the levels are no settings, but follow from each operating case's own flows, as in a
        flare drum. Each case then gets the same shell, and sepcore pins no level.
    level_titles : mapping of str to str, optional
        Other titles for liquid levels that are no alarms or trips, such as {"low": "Top of slops"}.
        Reports show these instead of the names on a P&ID.

    Examples
    --------
    >>> layout = Layout(length=3.0, vapor_height=2.0, levels={"normal": 1.0}, checks=[])
    >>> [check.id for check in layout.add(Check("gas_velocity", 0.3, 0.4, "m/s")).checks]
    ['gas_velocity']
    """

    length: Number
    vapor_height: Number
    levels: Mapping[str, Number]
    checks: Sequence[Check]
    governing: Mapping[str, Mask | bool] = Factory(dict)
    figures: Mapping[str, Number] = Factory(dict)
    unrounded_length: Number | None = None
    round_last: bool = False
    flooded_weir: bool = False
    own_times: bool = False
    levels_by_case: bool = False
    level_titles: Mapping[str, str] = Factory(dict)

    def add(self, *checks: Check, figures: Mapping[str, Number] | None = None) -> "Layout":
        """Adds checks and figures to a copy of this layout.

        Parameters
        ----------
        *checks : Check
            Each replaces one of the same id. If their descriptions match too, the worse is kept.
        figures : mapping of str to float or Array, optional
            Values by result key, in SI. Each replaces one of the same key.

        Returns
        -------
        Layout
            The copy.
        """
        merged = {check.id: check for check in self.checks}
        for check in checks:
            alike = check.id in merged and merged[check.id].description == check.description
            merged[check.id] = worst(merged[check.id], check) if alike else check
        return evolve(
            self, checks=tuple(merged.values()), figures={**self.figures, **(figures or {})}
        )


def diameter_steps(step: float, first: Sequence[float] | Array = ()) -> Array:
    """The inside diameters for a sizer to try.

    Parameters
    ----------
    step : float
        The step, in m.
    first : sequence of float, optional
        Diameters to start with, such as pipe sizes, in m.

    Returns
    -------
    Array
        `first`, and then the larger multiples of `step`, in m. Those under 0.3 m or over 10 m are
        left out.

    Examples
    --------
    >>> diameter_steps(2.5, first=[0.2, 0.5, 3.0]).tolist()
    [0.5, 3.0, 5.0, 7.5, 10.0]
    """
    multiples = np.round(step * np.arange(1, LARGEST_DIAMETER / step + 1), 10)
    diameters = np.concatenate([first, multiples[multiples > max(first, default=0) + step / 100]])
    return diameters[(diameters >= SMALLEST_DIAMETER) & (diameters <= LARGEST_DIAMETER)]
