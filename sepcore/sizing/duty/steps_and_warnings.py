"""The part of a duty by which a plugin records its steps, warns and refuses."""

from typing import TYPE_CHECKING

import numpy as np

from sepcore.arrays import Array, Mask, Number, exceeds
from sepcore.errors import InputError

if TYPE_CHECKING:
    from sepcore.sizing.duty.context import Context


class StepsAndWarnings:
    """These methods are `Duty`'s."""

    _context: "Context"

    def step(self, symbol: str, name: str, value: Number, unit: str, source: str = "") -> Array:
        """Puts a value on the calculation sheet, with the formula that computed it.

        Parameters
        ----------
        symbol, name : str
            Its symbol in formulas, such as "Vh", and what it is in words.
        value : float or Array
            The value, in `unit`.
        unit : str
            Its SI unit, such as "m3". Empty for none.
        source : str, optional
            The work to cite. By default, the plugin's own.

        Returns
        -------
        Array
            The same value. Use it from here on, so that later formulas show its symbol.
        """
        return self._context.step(symbol, name, value, unit, source)

    def warn(self, code: str, message: str, *, where: Mask | bool = True, **values: Number) -> None:
        """Adds a note to the result's warnings, on a range or an assumption.

        Parameters
        ----------
        code : str
            The kind of warning, such as "out_of_range".
        message : str
            The text. It may have fields for `str.format`, such as "{height:.2f}".
        where : bool or array of bool, optional
            The cases that get it. By default, all.
        **values : float or Array
            The numbers for those fields, case by case.
        """
        self._context.warn(code, message, where=where, **values)

    def caution(
        self, code: str, message: str, *, where: Mask | bool = True, **values: Number
    ) -> None:
        """Adds a caution: a warning that the vessel may not do its job.

        `code`, `message`, `where` and `values` are as for `warn`.
        """
        self._context.caution(code, message, where=where, **values)

    def refuse(self, key: str, message: str) -> InputError:
        """Returns an `InputError` to raise where the case key `key` makes it impossible to go on.

        `message` follows the key's name, and should say how to fix it.
        """
        return self._context.refuse(key, message)

    def refuse_where(self, wrong: Mask, key: str, message: str) -> None:
        """Refuses the cases that are `wrong`, with `key` and `message` as for `refuse`.

        In a batch, the other rows go on.
        """
        self._context.inputs.refuse_where(wrong, key, message.replace("{", "{{").replace("}", "}}"))

    def hold(self, value: Array, lowest: float, highest: float, what: str) -> Array:
        """Limits a value to a range, and adds the note "out_of_range" where it was outside.

        Parameters
        ----------
        value : Array
            In any unit.
        lowest, highest : float
            The ends of the range, in the same unit.
        what : str
            The start of the note. It goes on with "; the value at its end is used."

        Returns
        -------
        Array
            `value`, or the nearer end of the range.
        """
        outside = exceeds(lowest, value) | exceeds(value, highest)
        self.warn("out_of_range", f"{what}; the value at its end is used.", where=outside)
        return np.where(value < lowest, lowest, np.where(value > highest, highest, value))

    def interpolate(self, x: Array, rows: Array, values: Array, what: str) -> Array:
        """Interpolates linearly in a table. Past its ends it gives the end value, with a note.

        Parameters
        ----------
        x : Array
            What to look up, in the unit of `rows`.
        rows, values : Array
            The table's two columns. `rows` must rise.
        what : str
            The start of the note, as for `hold`.

        Returns
        -------
        Array
            The value at `x`, in the unit of `values`.
        """
        rows, values = np.asarray(rows, dtype=float), np.asarray(values, dtype=float)
        held = self.hold(x, rows[0], rows[-1], what)
        if len(rows) == 1:
            return np.full_like(np.asarray(held), values[0])
        row = np.clip(np.searchsorted(rows, np.asarray(held)) - 1, 0, len(rows) - 2)
        slope = (held - rows[row]) / (rows[row + 1] - rows[row])
        line: Array = values[row] + (values[row + 1] - values[row]) * slope
        return line
