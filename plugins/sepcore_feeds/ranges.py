"""Finds the states in which a correlation is used outside its range."""

from attrs import frozen

from sepcore.plugin import Array, exceeds
from sepcore_feeds.inputs import Mask, Tables


@frozen(eq=False)
class OutOfRange:
    """One input of one correlation that is outside its range in at least one state.

    Attributes
    ----------
    correlation : str
        The id of the correlation's table.
    quantity : str
        `pressure` (Pa), `temperature` (K), `salinity` (mass fraction), `api_gravity`, or
        `scf_per_stb`, which is the gas in solution in that unit.
    values : Array
        The quantity in every state.
    lowest, highest : float
        The range, in the unit of `values`.
    where : Mask
        The states in which the correlation is used and the value is outside the range.
    stage : int or None
        The index of the upstream stage, or None for the vessel itself.
    """

    correlation: str
    quantity: str
    values: Array
    lowest: float
    highest: float
    where: Mask
    stage: int | None = None


def outside_range(
    table: Tables, correlation: str, used: Mask | bool, /, **quantities: Array
) -> list[OutOfRange]:
    """Compares a correlation's inputs with the `<quantity>_range` entries of its table.

    Parameters
    ----------
    table : callable
        Gives a table by its id.
    correlation : str
        The id of the correlation's table.
    used : Mask or bool
        The states in which the correlation is used.
    **quantities : Array
        The inputs, named and measured as in `OutOfRange`.

    Returns
    -------
    list of OutOfRange
        An entry for each quantity that leaves its range. A NaN is not counted.
    """
    limits, found = table(correlation), []
    for name, values in quantities.items():
        lowest, highest = limits.column(f"{name}_range").tolist()
        where = used & (exceeds(lowest, values) | exceeds(values, highest))
        if where.any():
            found.append(OutOfRange(correlation, name, values, lowest, highest, where))
    return found
