"""What a plugin registers: one class for each of the five slots, and rules."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from attrs import field, frozen, validators

from sepcore.arrays import Array, Mask, Number
from sepcore.inputs.schema import identifier
from sepcore.physics.reynolds import solve_reynolds

if TYPE_CHECKING:
    from sepcore.sizing.duty.duty import Duty
    from sepcore.sizing.model.layout import Layout, Shell

PROVENANCES = ("primary", "secondary", "unconfirmed")
SEVERITIES = ("required", "advisory")


def function_of(arguments: str, *, optional: bool = False) -> Callable[[Any, Any, Any], None]:
    """Validates a field that holds a function of those `arguments`."""

    def validate(owner: Any, attribute: Any, value: object) -> None:
        if not callable(value) and not (optional and value is None):
            raise TypeError(
                f"'{attribute.name}' of the {type(owner).__name__} {owner.id!r} must be callable,"
                f" and is of the type {type(value).__name__}. Give a function, like"
                f" `lambda {arguments}: ...`."
            )

    return validate


def _types(owner: Any, attribute: Any, value: object) -> None:
    if not isinstance(value, Mapping) or not all(isinstance(name, str) for name in value):
        raise TypeError(
            f"'types' of the Sizer {owner.id!r} must map each vessel type to a function. Write it"
            ' like {"vertical": lay_out}.'
        )
    for function in value.values():
        function_of("duty, shell")(owner, attribute, function)


@frozen
class Registered:
    """What everything that a plugin registers has in common. `KSource` describes the fields."""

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
    """A source of the Souders-Brown K, which sets the terminal velocity of the drops in the gas.

        ut = K sqrt((rhoL - rhoG) / rhoG)

    It is not called if the case gives `design.k_factor`, or if the mist eliminator has its own K.
    Nor is one `for_mesh` with vanes, or an `empirical` one in a service that has its own K.

    Parameters
    ----------
    id : str
        The name that selects it. It is put in lower case.
    function : callable
        `function(duty)` gives K in m/s, finite and above zero.
    summary, source : str, optional
        One line on what it is, and the work and clause to cite.
    provenance : str, optional
        "primary" (read in the author's own work), "secondary" (at second hand) or "unconfirmed".
    table : str, optional
        The id of a `[[table]]` that gives the source and provenance instead, and a missing summary.
        An unknown id is ignored, and `sepcore plugins` says so.
    arrays : bool, optional
        True if the functions take NumPy arrays. Otherwise they get floats, one case at a time.
    for_mesh : bool, optional
        True: K is for a mesh pad. It is halved with no mist eliminator, and the source "device"
        replaces it with vanes. False: K is used as it is. None: the same, with a caution where
        there is no mist eliminator.
    empirical : bool, optional
        Whether `design.service` derates or replaces it. If false, the face of a mist eliminator is
        sized with the K of the source "device".

    Raises
    ------
    ValueError or TypeError
        If `id` is empty, `provenance` is unknown, or a function is not callable. The other classes
        that a hook returns do the same.

    Examples
    --------
    >>> from sepcore.testing import check_k_source
    >>> def k(duty):
    ...     return 0.1 if duty.pressure < 50e5 else 0.08
    >>> check_k_source(KSource("two-steps", k, for_mesh=True))
    """

    function: Callable[["Duty"], Number] = field(validator=function_of("duty"))
    for_mesh: bool | None = field(default=None, kw_only=True)
    empirical: bool = field(default=True, kw_only=True)


@frozen
class DragModel(Registered):
    """A drag law for a drop in the gas.

    It takes X, which is known before the drop's velocity is. For a drop of diameter d:

        X = C Re^2 = 4 g rhoG d^3 (rhoL - rhoG) / (3 muG^2)

    Parameters
    ----------
    id : str
        The name that selects it.
    function : callable
        `function(duty, x)` gives the drag coefficient C at X = `x`. Neither has a unit.
    summary, source, provenance, table, arrays
        As for `KSource`.

    Examples
    --------
    Stokes' law, C = 24 / Re, gives X = 24 Re, so C = 576 / X.

    >>> from sepcore.testing import check_drag_model
    >>> check_drag_model(DragModel("my-stokes", lambda duty, x: 576 / x, arrays=True))
    """

    function: Callable[["Duty", Array], Number] = field(validator=function_of("duty, x"))

    @staticmethod
    def from_reynolds(
        id: str,
        function: Callable[[Array], Number],
        *,
        summary: str = "",
        source: str = "",
        provenance: str = "unconfirmed",
        table: str | None = None,
        arrays: bool = False,
    ) -> "DragModel":
        """A drag model from a law C(Re). sepcore solves C Re^2 = X for the lowest Re.

        Parameters
        ----------
        id : str
            The name that selects it.
        function : callable
            `function(re)` gives C, finite and above zero, at any Reynolds number above zero.
        summary, source, provenance, table, arrays
            As for `KSource`.

        Returns
        -------
        DragModel
            Where no Re gives a drop's X, as in a jump of C, the run stops and names the model.

        Examples
        --------
        >>> from sepcore.testing import check_drag_model
        >>> check_drag_model(DragModel.from_reynolds("two-term", lambda re: 24 / re + 0.4))
        """
        if not callable(function):
            raise TypeError(f"'function' must be callable (got {function!r}).")

        def drag(duty: "Duty", x: Array) -> Array:
            name = "Reynolds number, solved from C Re^2 = X"
            return x / duty.step("Re", name, solve_reynolds(function, arrays, x), "") ** 2

        return DragModel(
            id,
            drag,
            summary=summary,
            source=source,
            provenance=provenance,
            table=table,
            arrays=True,
        )


@frozen
class LevelTable(Registered):
    """A source of the low liquid level.

    Parameters
    ----------
    id : str
        The name that selects it.
    function : callable
        `function(duty, diameter)` gives the level in m, zero or more, for an inside diameter in m.
    summary, source, provenance, table, arrays
        As for `KSource`.

    Examples
    --------
    >>> from sepcore.testing import check_level_table
    >>> check_level_table(LevelTable("tenth", lambda duty, diameter: max(0.15, diameter / 10)))
    """

    function: Callable[["Duty", Array], Number] = field(validator=function_of("duty, diameter"))


class Clearances(NamedTuple):
    """Heights in a vertical vessel, upward from the highest liquid level. `InletRules` gives them.

    Parameters
    ----------
    below : float or Array
        From that level to the inlet, in m.
    inlet : float or Array
        The inlet's own height, in m. Zero where the other two run to its centre line.
    above : float or Array
        From the inlet to the mist eliminator or, with none, to the top tangent line, in m.
    """

    below: Number
    inlet: Number
    above: Number


@frozen
class InletRules(Registered):
    """The limits that size the nozzles, and the clearances around the inlet.

    What is left as None stays as the method has it. A limit in the case's [design] comes first.

    Parameters
    ----------
    id : str
        The name that selects it.
    momentum : callable or None
        `momentum(duty)` gives the largest rho v^2 in the inlet, in Pa.
    summary, source, provenance, table, arrays
        As for `KSource`.
    clearances : callable, optional
        `clearances(duty, diameter)` gives `Clearances`, for an inside diameter in m.
    gas_outlet_momentum : float, optional
        The largest rho v^2 in the gas outlet, in Pa.
    liquid_outlet_velocity : float, optional
        The largest velocity in a liquid outlet, in m/s.

    Examples
    --------
    >>> from sepcore.testing import check_inlet_rules
    >>> def clearances(duty, diameter):
    ...     return Clearances(0.3 * diameter, duty.nozzle("inlet").outside_diameter, 0.9)
    >>> check_inlet_rules(InletRules("gentle", lambda duty: 1500.0, clearances=clearances))
    """

    momentum: Callable[["Duty"], Number] | None = field(
        validator=function_of("duty", optional=True)
    )
    clearances: Callable[["Duty", Array], Clearances] | None = field(
        default=None, kw_only=True, validator=function_of("duty, diameter", optional=True)
    )
    gas_outlet_momentum: float | None = field(default=None, kw_only=True)
    liquid_outlet_velocity: float | None = field(default=None, kw_only=True)


@frozen
class Sizer(Registered):
    """A procedure that lays out a vessel of a given diameter. sepcore searches for the diameter.

    Its functions return the shortest vessel that meets their criteria. If `shell.length` is set,
    they keep it and check it. Where a vessel does not fit, they fail a check and raise nothing.
    They are called many times, so they must keep no state.

    Parameters
    ----------
    id : str
        The name that selects it.
    types : mapping of str to callable
        For each vessel type, such as "vertical", a `function(duty, shell)` that gives a `Layout`.
        A type is a built-in one, or a `[[vessel_type]]`. No case can select any other.
    diameters : callable
        `diameters(duty)` gives the inside diameters to try, in m; see `diameter_steps`. It is
        called for all cases together, and gets arrays, whatever `arrays` is.
    summary, source, provenance, table, arrays
        As for `KSource`.
    lightest : bool, optional
        Whether a horizontal vessel is the lightest feasible one. Otherwise it is the narrowest,
        as a vertical one always is.
    monotonic : bool, optional
        True promises that, at one low level, a wider shell never fails a check by more, and that
        the weight has one minimum over the diameter. The search may then skip diameters.

    Examples
    --------
    A vertical vessel. The holdup, at least 0.3 m high, lies on the low level, and the surge lies on
    the holdup. Over them come the inlet's clearances, and 0.4 m for a mist eliminator. Its
    support ring takes 0.1 m from the diameter.

    >>> from sepcore.plugin import diameter_steps, gas_space, rise, stand_vertical
    >>> from sepcore.plugin import holdup_volume, surge_volume
    >>> from sepcore.testing import check_sizer
    >>> def lay_out(duty, shell):
    ...     return stand_vertical(
    ...         duty,
    ...         shell,
    ...         fixed={"low": duty.low_level(shell.diameter)},
    ...         rises=[
    ...             rise(duty, "normal", holdup_volume(duty), shell.area, minimum=0.3),
    ...             rise(duty, "high", surge_volume(duty), shell.area),
    ...         ],
    ...         gas_space=lambda levels: gas_space(duty, shell, pad=0.4),
    ...         ring=0.1,
    ...         length_step=0.1,
    ...     )
    >>> sizer = Sizer("drum", {"vertical": lay_out}, lambda duty: diameter_steps(0.1), arrays=True)
    >>> check_sizer(sizer)
    """

    types: Mapping[str, Callable[["Duty", "Shell"], "Layout"]] = field(validator=_types)
    diameters: Callable[["Duty"], Array] = field(validator=function_of("duty"))
    lightest: bool = field(default=True, kw_only=True)
    monotonic: bool = field(default=False, kw_only=True)


Values: TypeAlias = Mapping[str, Number | str | None]
"""A vessel's figures by result key: numbers in SI, words, and None for what it does not have."""
Limit: TypeAlias = float | Callable[[Values], Number] | None


@frozen
class Rule(Registered):
    """A limit on a result key. It shows in `Result.checks` under its id.

    If the vessel has no value for the key, a warning says that the rule was not judged.

    Its functions can read a declared input under its result key, so "liquid.sand" is
    "fluids.liquid_sand". One that the case omits, and that has no default, is None. If a limit then
    returns None, the rule is not judged either, and the warning names the case key.

    Parameters
    ----------
    id : str
        The name that selects it.
    key : str
        A numeric result key; see docs/results.md.
    summary, source, provenance, table, arrays
        As for `KSource`.
    min, max : float or callable, optional
        The limits, in SI and above zero. Give one or both. A function gets the vessel's values
        by result key, and gives the limit.
    when : callable, optional
        Gets the same values, and gives true where the rule applies. By default it always does.
    severity : str, optional
        A "required" rule must pass for the vessel to be feasible. An "advisory" one only warns.
    message : str, optional
        What to show where it fails.

    Examples
    --------
    >>> rule = Rule(
    ...     "road-transport",
    ...     "vessel.diameter",
    ...     max=4.2,
    ...     when=lambda values: values["vessel.length"] > 12,
    ...     message="Use two vessels.",
    ... )
    >>> rule.when({"vessel.length": 15.0})
    True
    """

    key: str
    min: Limit = field(default=None, kw_only=True)
    max: Limit = field(default=None, kw_only=True)
    when: Callable[[Values], Mask | bool] | None = field(
        default=None, kw_only=True, validator=function_of("values", optional=True)
    )
    severity: str = field(default="required", kw_only=True, validator=validators.in_(SEVERITIES))
    message: str = field(default="", kw_only=True)
