"""The `[[retrofit]]` entries: the changes to an existing vessel that `revamp` may choose from."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, TypeAlias

from attrs import evolve, frozen

from sepcore.errors import unknown
from sepcore.inputs import schema
from sepcore.inputs.case_keys import tidy_key
from sepcore.registry.conditions import When, when_reader
from sepcore.registry.equipment import NamedEntry
from sepcore.registry.keys import Keys

Changes: TypeAlias = Mapping[str, Any]
"""Values by case key, written as in a case file. None removes a key."""

SEARCHES = ("levels", "mist-eliminators", "choices", "larger-nozzle")
_OF_THE_SHELL = ("vessel.type", "vessel.diameter", "vessel.length", "vessel.shell")


def _vessel_key(raw: object, keys: Keys) -> str:
    key = tidy_key(schema.text(raw))
    if key in keys.case and not key.startswith("vessel."):
        raise ValueError(
            f"{key} is no part of the vessel, and a retrofit never relaxes a time, a drop size or a"
            " limit. Name only keys of [vessel]."
        )
    if key in _OF_THE_SHELL and key not in keys.taken:
        raise ValueError(f"{key} would make it another vessel. Remove that key.")
    if key not in keys.case:
        names = [f"vessel.{name}" for name in keys.case.names_in("vessel")]
        raise ValueError(unknown("key", key, names))
    return key


def _dotted(table: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted dotted key as a table in a table."""
    for name, value in table.items():
        if isinstance(value, dict) and "." not in name:
            yield from ((f"{name}.{inner}", part) for inner, part in value.items())
        else:
            yield name, value


def _form(raw: object, keys: Keys) -> Changes:
    form = {_vessel_key(key, keys): value for key, value in _dotted(schema.table(raw))}
    for key, value in form.items():
        try:
            keys.case.by_name[key].reader(value)
        except ValueError as error:
            raise ValueError(f"{key}: {error}") from None
    return form


def _forms(raw: object, keys: Keys) -> tuple[Changes, ...]:
    forms = tuple(_form(each, keys) for each in (raw if isinstance(raw, list) else [raw]))
    if not (forms and all(forms)):
        raise ValueError('is empty. Give a key and its value, like "vessel.inlet_device" = "vane".')
    return forms


def _keys(raw: object, keys: Keys) -> tuple[str, ...]:
    return tuple(_vessel_key(key, keys) for key in (raw if isinstance(raw, list) else [raw]))


@frozen(kw_only=True, eq=False, repr=False, slots=False)
class RetrofitEntry(NamedEntry):
    """A change, in the forms that `set` lists or that `search` finds. See docs/standards.md.

    With neither, it only gives the built-in retrofit of its id another `effort`, `title` or `when`.
    """

    effort: Annotated[float, schema.number(0.001, 1e9)]
    set: Annotated[tuple[Changes, ...], schema.InContext(_forms)] = ()
    search: Annotated[str | None, schema.choice(*SEARCHES)] = None
    keys: Annotated[tuple[str, ...], schema.InContext(_keys)] = ()
    when: Annotated[When, when_reader()] = ()

    def __attrs_post_init__(self) -> None:
        if self.set and self.search:
            raise ValueError("has both `set` and `search`. Keep one.")
        if self.search in ("choices", "larger-nozzle"):
            if len(self.keys) != 1:
                raise ValueError(f"its search {self.search} needs one case key in `keys`. Give it.")
        elif self.keys and self.search != "levels":
            raise ValueError("has `keys`, but no `search` that reads them. Remove them.")

    @property
    def is_whole(self) -> bool:
        """Whether it says what to change."""
        return bool(self.set or self.search)

    def over(self, built_in: "RetrofitEntry") -> "RetrofitEntry":
        """The built-in entry, with what this one states."""
        title, when = self.title or built_in.title, self.when or built_in.when
        return evolve(built_in, id=self.id, effort=self.effort, title=title, when=when)
