"""Gives a simulator's components the names that the flash knows, or makes cuts of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs import schema
from sepcore.registry.registry import CoreRegistry
from sepcore.registry.standards import Table
from sepcore.sizing.basis.composition import plain_name


class NamedComposition(NamedTuple):
    """`amounts` by component, with the `unknown` ones under the file's names.

    `cuts` are entries of `feed.cut`. `read_from` has the file's names for each of sepcore's, and
    `left_out` the amounts that the user mapped to nothing.
    """

    amounts: dict[str, float]
    cuts: list[dict[str, Any]]
    unknown: list[str]
    read_from: Mapping[str, list[str]]
    left_out: dict[str, float]


class ComponentNames:
    """sepcore's names, and the user's: `maps` are NAME=COMPONENT, and `cuts` NAME=MASS,GRAVITY.

    `in_file` are the components that the file has. Raises `InputError` with each wrong option.
    """

    def __init__(
        self,
        registry: CoreRegistry,
        in_file: Iterable[str],
        maps: Sequence[str] = (),
        cuts: Sequence[str] = (),
    ) -> None:
        known, aliases = (
            Table(registry.find("table", registry.built_in_id("table", id)).registered)
            for id in ("feed-components", "gas-component-names")
        )
        self.known = list(known)
        self._names = {plain_name(a): aliases.text(a) for a in aliases if aliases.text(a) in known}
        self._names |= {plain_name(name): name for name in known}
        self._in_file = {name.casefold(): name for name in in_file}
        self._mapped: dict[str, str] = {}
        self._cuts: dict[str, dict[str, Any]] = {}
        problems = []
        for option, given, add in (("--map", maps, self._map), ("--cut", cuts, self._cut)):
            for text in given:
                try:
                    add(*self._parts(text))
                except ValueError as error:
                    problems.append(Problem(option, text, str(error)))
        if problems:
            raise InputError(*problems)

    def _parts(self, text: str) -> tuple[str, str]:
        name, _, meaning = (part.strip() for part in text.rpartition("="))
        if not name:
            raise ValueError('has no "=". Write --map "OCT=nC8", or --cut "C20+=400 g/mol, 0.91".')
        if name.casefold() not in self._in_file:
            raise ValueError(unknown("component of the file", name, self._in_file.values()))
        if name.casefold() in (*self._mapped, *self._cuts):
            raise ValueError("names a component that another option has. Keep one.")
        return name.casefold(), meaning

    def _map(self, name: str, component: str) -> None:
        if component and plain_name(component) not in self._names:
            raise ValueError(f"unknown component {component!r}. Known: {', '.join(self.known)}.")
        self._mapped[name] = self._names.get(plain_name(component), "")

    def _cut(self, name: str, properties: str) -> None:
        if properties.count(",") != 1:
            raise ValueError('needs a molar mass and a specific gravity, like "400 g/mol, 0.91".')
        mass, gravity = properties.split(",")
        self._cuts[name] = {
            "molar_mass": f"{1000 * schema.molar_mass(highest=10)(mass.strip()):.8g} g/mol",
            "specific_gravity": schema.number(0.05, 20)(gravity.strip()),
        }

    def apply(self, composition: Mapping[str, float]) -> NamedComposition:
        """A composition by the file's names, in sepcore's. Those that share a name are added."""
        amounts, read_from = defaultdict[str, float](float), defaultdict(list)
        cuts, strangers, left_out = [], [], {}
        for name, amount in composition.items():
            if properties := self._cuts.get(name.casefold()):
                cuts.append({"name": name, "amount": amount, **properties})
                continue
            component = self._mapped.get(name.casefold(), self._names.get(plain_name(name)))
            if component == "":
                left_out[name] = amount
                continue
            if component is None:
                strangers.append(name)
            elif component != name:
                read_from[component].append(name)
            amounts[component or name] = round(amounts[component or name] + amount, 12)
        return NamedComposition(dict(amounts), cuts, strangers, read_from, left_out)

    def fix(self, strangers: Sequence[str]) -> str:
        """What to tell the user about unknown components."""
        return (
            f"sepcore does not know {', '.join(map(repr, strangers))}. Import again with --map"
            f' "{strangers[0]}=COMPONENT" for one of {", ".join(self.known)}. Or give a heavy'
            " fraction as a cut, with its own molar mass and specific gravity:"
            f' --cut "{strangers[0]}=200 g/mol, 0.85". For a substance that is like none of'
            " these, type the phases instead of the feed."
        )
