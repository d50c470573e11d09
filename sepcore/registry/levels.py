"""The two stacks of levels, the liquid's and the interface's, with those that a company adds."""

from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple

from attrs import frozen

from sepcore.inputs import schema
from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.registry.described import Described
from sepcore.results.keys import RESULT_KEYS
from sepcore.results.levels import TAGS, in_interface_stack

STACKS = {"liquid": LIQUID_LEVELS, "interface": INTERFACE_LEVELS}
"""The built-in levels of each stack, from the bottom up."""
_PARTS = {"liquid": "vessel.levels", "interface": "vessel.interface_levels"}
_LONGEST_LABEL = 12


def _label(raw: object) -> str:
    if not 0 < len(label := " ".join(schema.label(raw).split())) <= _LONGEST_LABEL:
        raise ValueError(
            f'{raw!r} is no name on a P&ID. Give 1 to {_LONGEST_LABEL} signs, like "PSL".'
        )
    return label


def _time(raw: object) -> object:
    schema.quantity("time", zero=True)(raw)
    return raw


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class AddedLevel(Described):
    """A `[[level]]`. `time` is as it was typed, since it becomes the default of a case key."""

    id: Annotated[str, schema.identifier]
    label: Annotated[str, _label]
    above: Annotated[str, schema.identifier]
    time: Annotated[object, _time]

    @property
    def name(self) -> str:
        return self.id

    @property
    def full_title(self) -> str:
        return self.title or f"{self.id.replace('_', ' ').capitalize()} level"


class StackedLevel(NamedTuple):
    """A level of the liquid or of the interface. `Duty.level_stack` gives them.

    Attributes
    ----------
    tag, title : str
        Its name on a P&ID, such as "LLL", and in words.
    symbol : str
        For `Duty.step`.
    result_key : str
        Such as "vessel.levels.low".
    time : str
        Of a company's level, the name in [design] of the time of the band under it. It is empty
        for a built-in level, whose time is the sizer's choice.
    """

    tag: str
    title: str
    symbol: str
    result_key: str
    time: str = ""


def stacked(stack: str, added: Sequence[AddedLevel]) -> dict[str, StackedLevel]:
    """One of `STACKS` from the bottom up, with those of the `added` levels that stand in it.

    Of several that stand above the same level, a later one is higher.
    """

    def over(name: str) -> Iterator[tuple[str, StackedLevel]]:
        for level in (level for level in added if level.above == name):
            key, time = f"{_PARTS[stack]}.{level.id}", f"{level.id}_time"
            yield level.id, StackedLevel(level.label, level.full_title, f"H_{level.id}", key, time)
            yield from over(level.id)

    levels = {}
    for name in STACKS[stack]:
        key = f"{_PARTS[stack]}.{in_interface_stack(name)}"
        levels[name] = StackedLevel(TAGS[name], RESULT_KEYS[key].label, TAGS[name], key)
        levels.update(over(name))
    return levels
