"""How a plugin or a standard declares an input or a result of its own."""

from collections.abc import Sequence
from typing import Annotated, Any

from attrs import field, frozen, validators

from sepcore.inputs import schema
from sepcore.inputs.case_tables import Id, Text
from sepcore.registry.described import Described

IF_UNUSED = ("note", "caution", "refuse")


@frozen
class InputKey:
    """A new case key. It works wherever a built-in one does, and results show its value.

    A plugin reads a number with `Duty.value`, and a choice with `Duty.choice`. `[[key]]` in a
    standard declares the same; see docs/standards.md.

    Parameters
    ----------
    name : str
        A table of the case file and a name, such as "design.wash_volume". A key of "conditions",
        "gas", "liquid" or "heavy_liquid" is a number, and may differ between operating cases.
    kind : str, optional
        A kind of quantity, such as "volume" or "time"; or "number", which has no unit.
    description : str
        One or two sentences of help, for `sepcore keys`, `sepcore new case` and forms.
    default, min, max : float or str, optional
        A float is in SI. Text has its unit, as in a case file. `min` is zero unless you give it.
    choices : sequence of str, optional
        Makes it a choice among these words, instead of a number.
    title : str, optional
        Its label in reports. By default, its name in words.
    if_unused : str, optional
        What happens if a case gives it and the method does not read it: a "caution" (the default),
        only a "note", or the method must "refuse" the case. A default choice, and a default of
        zero, get only the note.
    method : str, optional
        The method that reads it. That caution or refusal names it.

    Examples
    --------
    >>> InputKey("design.wash_volume", "volume", description="Wash water.", default="0 m3").kind
    'volume'
    """

    name: str = field(converter=schema.identifier)
    kind: str = field(default="number", converter=schema.identifier)
    description: str = field(kw_only=True, validator=validators.instance_of(str))
    default: float | str | None = field(default=None, kw_only=True)
    min: float | str | None = field(default=None, kw_only=True)
    max: float | str | None = field(default=None, kw_only=True)
    choices: Sequence[str] = field(default=(), kw_only=True)
    title: str = field(default="", kw_only=True, validator=validators.instance_of(str))
    if_unused: str = field(default="caution", kw_only=True, validator=validators.in_(IF_UNUSED))
    method: str | None = field(default=None, kw_only=True)


@frozen
class ResultKey:
    """A new figure that a sizer may give. Reports show it, and rules can limit it.

    `[[result]]` in a standard declares the same; see docs/standards.md.

    Parameters
    ----------
    name : str
        "vessel.NAME" or "separation.NAME", for a figure in `Layout.figures`. Or
        "vessel.levels.NAME", for a level in `Layout.levels`. A level is drawn, the layout helpers
        take its NAME, and a case can pin it as "vessel.NAME_level".
    kind : str, optional
        As for `InputKey`. A level needs none.
    title : str, optional
        Its label in reports. By default, its name in words.

    Examples
    --------
    >>> ResultKey("vessel.levels.wash", title="Wash water level").name
    'vessel.levels.wash'
    """

    name: str = field(converter=schema.identifier)
    kind: str = field(default="number", converter=schema.identifier)
    title: str = field(default="", kw_only=True, validator=validators.instance_of(str))


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class ResultEntry(Described):
    """A `[[result]]`, with the fields of `ResultKey`."""

    name: Annotated[str, schema.identifier]
    kind: Annotated[str, schema.identifier] = "number"

    @property
    def id(self) -> str:
        return self.name


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class KeyEntry(ResultEntry):
    """A `[[key]]`, with the fields of `InputKey`."""

    description: Text
    default: Annotated[Any, lambda raw: raw] = None
    min: Annotated[Any, lambda raw: raw] = None
    max: Annotated[Any, lambda raw: raw] = None
    choices: Annotated[tuple[str, ...], schema.identifiers] = ()
    if_unused: Annotated[str, schema.choice(*IF_UNUSED)] = "caution"
    method: Id = None
