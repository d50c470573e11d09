"""The registry: everything that plugins and standards provide, by kind and id."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from os import PathLike
from os.path import realpath
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from attrs import evolve, frozen

from sepcore.errors import CausedProblem, InputError, Problem, unknown
from sepcore.inputs.case import SLOTS
from sepcore.registry import tabular
from sepcore.registry.conditions import measure_of
from sepcore.registry.consistency import check_preset, choice_problems_of
from sepcore.registry.discovery import Plugin, discover
from sepcore.registry.equipment import NO_DEVICE
from sepcore.registry.former_tables import former_tables
from sepcore.registry.limits import MAX_EXTENDS, Allowance, LimitError, past_limit
from sepcore.registry.slots import Registered, Rule
from sepcore.registry.standards import Item, Standard, read_standard, toml_files

TITLES = {
    "k_factor": "K source",
    "drag": "drag model",
    "level_table": "level table",
    "inlet_rules": "inlet rules",
    "sizer": "sizer",
    "rule": "rule",
    "pipe_table": "pipe table",
    "table": "table",
    "method": "method",
    "vessel_type": "vessel type",
    "inlet_device": "inlet device",
    "mist_eliminator": "mist eliminator",
    "service": "service",
    "standard": "standard",
}
_KIND_OF_CHOICE = {
    "vessel.type": "vessel_type",
    "vessel.mist_eliminator": "mist_eliminator",
    "vessel.inlet_device": "inlet_device",
    "design.service": "service",
}
_AS_DATA = ("table", "pipe_table", "method", *_KIND_OF_CHOICE.values())
Kind = TypeVar("Kind", covariant=True)
_KIND_OF_ENTRY = {"k_table": "k_factor"}

_Paths: TypeAlias = Iterable[str | PathLike[str]] | str | PathLike[str]
_Arguments: TypeAlias = tuple[tuple[Path, ...], tuple[Path, ...], tuple[str, ...]]
"""What `load_registry` was called with."""


@frozen(eq=False, repr=False)
class Provided(Generic[Kind]):
    """A registered thing, with the plugin and the standard's entry that it came from, if any."""

    registered: Kind
    plugin: Plugin | None
    item: Item | None
    owner: str

    @property
    def release(self) -> tuple[str, str]:
        """The distribution and its version; for a loose standard, its file and edition."""
        if self.plugin:
            return self.plugin.distribution, self.plugin.version
        standard = self.item.standard if self.item else self.registered
        assert isinstance(standard, Standard)
        return standard.path.name, standard.heading.edition


@frozen(eq=False, repr=False)
class Registry:
    """The plugins and standards that are loaded. Get one from `load_registry`.

    It cannot be changed. It can be pickled, to pass it to another process. That process loads the
    same files again, and raises `InputError` if one of them has changed.
    """

    _provided: Mapping[str, Mapping[str, Provided[Any]]]
    _plugins: tuple[Plugin, ...]
    _arguments: _Arguments = ((), (), ())

    def __reduce__(self) -> tuple[Any, ...]:
        return _load_again, (self._arguments, self._versions())

    def __copy__(self) -> "Registry":
        return self

    def __deepcopy__(self, memo: object) -> "Registry":
        return self

    def _versions(self) -> set[tuple[str, str]]:
        """Each standard with its hash, and each working plugin with its version."""
        standards = self._provided["standard"].items()
        return {(f"standard '{id}'", provided.registered.sha256) for id, provided in standards} | {
            (f"plugin '{p.name}'", p.version) for p in self._plugins if p.provides
        }

    def ids(self, kind: str) -> tuple[str, ...]:
        """The ids of everything of one kind that is loaded.

        Parameters
        ----------
        kind : str
            A slot: "k_factor", "drag", "level_table", "inlet_rules" or "sizer". Or "method",
            "rule", "pipe_table", "table", "standard", "vessel_type", "inlet_device",
            "mist_eliminator" or "service".

        Returns
        -------
        tuple of str
            In alphabetical order. Methods and vessel types are in the order that `compare` uses.

        Raises
        ------
        KeyError
            If `kind` is none of these.
        """
        return tuple(self._provided[kind])

    def _find(self, kind: str, name: str, file: str = "", key: str = "") -> Provided[Any]:
        if name in self._provided[kind]:
            return self._provided[kind][name]
        raise self._missing(unknown(TITLES[kind], name, self._provided[kind]), file, key)

    def _missing(self, message: str, file: str, key: str) -> InputError:
        for plugin in self._plugins:
            if plugin.failure or plugin.disabled:
                state = "is disabled" if plugin.disabled else "failed to load"
                message += f" It may belong to the plugin '{plugin.name}', which {state}."
        if errors := [plugin.error for plugin in self._plugins if plugin.failure]:
            return InputError(CausedProblem(file, key, message, cause=errors[0]))
        return InputError(Problem(file, key, message))

    @cached_property
    def _choices(self) -> Mapping[str, tuple[str, ...]]:
        """What each case key that names an entry may be."""
        choices = {key: self.ids(kind) for key, kind in _KIND_OF_CHOICE.items()}
        choices["vessel.mist_eliminator"] = (NO_DEVICE, *choices["vessel.mist_eliminator"])
        pads = (p.registered for p in self._provided["mist_eliminator"].values())
        grades = (grade for pad in pads if isinstance(pad, Item) for grade in pad.entry.grades)
        return choices | {"vessel.mist_eliminator_grade": tuple(dict.fromkeys(grades))}

    def _choice_problems(self, key: str, name: str, file: str, place: str) -> Sequence[Problem]:
        if name in self._choices[key]:
            return ()
        return self._missing(unknown("choice", name, self._choices[key]), file, place).problems

    def _lineage(self, name: str) -> list[Item]:
        """A method's presets, from its furthest ancestor to itself."""
        lineage = [self._provided["method"][name].registered]
        while parent := lineage[0].entry.extends:
            child = lineage[0]
            if parent in (names := [item.id for item in lineage]):
                cycle = " -> ".join((*reversed(names), parent))
                raise child.refuse(f"`extends` goes round in a cycle ({cycle}). Break it.")
            if len(lineage) > MAX_EXTENDS:
                message = (
                    f"starts a chain of `extends` that is past the limit of {MAX_EXTENDS} methods."
                    " Extend one that is nearer to the end of the chain."
                )
                raise past_limit(lineage[-1].standard.path, message, f"method '{name}'")
            place = f"method '{child.id}', extends"
            lineage.insert(
                0, self._find("method", parent, str(child.standard.path), place).registered
            )
        return lineage

    @cached_property
    def _rule_groups(self) -> Mapping[str, Sequence[Provided[Rule]]]:
        groups: dict[str, list[Provided[Rule]]] = defaultdict(list)
        for rule in self._provided["rule"].values():
            names = {rule.registered.id}
            if rule.item:
                names.add(rule.item.standard.heading.id)
            if rule.plugin:
                names.add(rule.plugin.name.lower())
            for group in names:
                groups[group].append(rule)
        return groups

    def _rules(self, name: str, file: str, key: str) -> Sequence[Provided[Rule]]:
        """The rule of that id, or all the rules of the standard or the plugin of that name."""
        groups = self._rule_groups
        if name not in groups and name not in self._provided["standard"]:
            raise self._missing(unknown("rule or standard", name, sorted(groups)), file, key)
        return groups.get(name, ())


def load_registry(
    standards: _Paths = (), plugins: _Paths = (), disable: Iterable[str] | str = ()
) -> Registry:
    """Loads the installed plugins, and further standards and plugin files.

    A plugin that fails to load raises nothing here. A run that names one of its ids fails.

    Parameters
    ----------
    standards : str or path, or an iterable of them, optional
        Standards files, or folders of them; see docs/standards.md.
    plugins : str or path, or an iterable of them, optional
        Python files with hooks. Their code is run.
    disable : str or iterable of str, optional
        The names of plugins or distributions to leave out.

    Returns
    -------
    Registry
        Pass it to `size`, `rate`, `compare`, `size_many` or `load_case`.

    Raises
    ------
    InputError
        If a file cannot be read, a standard or a rule is not valid, an id is registered twice, a
        name in `disable` is unknown, or the standards pass a limit of docs/commands.md.

    Examples
    --------
    >>> "gpsa" in load_registry().ids("sizer")
    True
    >>> "gpsa" in load_registry(disable="gpsa").ids("sizer")
    False
    """
    standard_paths, plugin_paths = _paths(standards), _paths(plugins)
    disabled = tuple(name.lower() for name in ([disable] if isinstance(disable, str) else disable))
    found = discover(plugin_paths, disabled)
    builder = _Builder()
    for plugin in found:
        builder.add_standards(plugin.provides.get("standards", ()), plugin)
    builder.add_standards(standard_paths, None)
    builder.add_entries()
    for plugin in found:
        builder.add_code(plugin)
    arguments = (
        tuple(path.absolute() for path in standard_paths),
        tuple(path.absolute() for path in plugin_paths),
        disabled,
    )
    registry = Registry(builder.sorted(), tuple(found), arguments)
    if not builder.problems:
        for provided in registry._provided["method"].values():
            with builder.collecting():
                check_preset(registry, provided.registered)
        for item in builder.items():
            with builder.collecting():
                builder.problems.extend(choice_problems_of(registry, item))
    if builder.problems:
        raise InputError(*builder.problems)
    return registry


def _paths(given: _Paths) -> list[Path]:
    return [Path(path) for path in ([given] if isinstance(given, str | PathLike) else given)]


def _load_again(arguments: _Arguments, versions: set[tuple[str, str]]) -> Registry:
    registry = load_registry(*arguments)
    if changed := sorted({name for name, _ in versions ^ registry._versions()}):
        message = "is not as it was when the registry was pickled. Call load_registry again."
        raise InputError(*(Problem("", name, message) for name in changed))
    return registry


class _Builder:
    def __init__(self) -> None:
        self.provided: dict[str, dict[str, Provided[Any]]] = {kind: {} for kind in TITLES}
        self.problems: list[Problem] = []
        self._entries: list[tuple[Item, Plugin | None]] = []
        self._read: set[str] = set()
        self._allowance = Allowance()

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except LimitError:
            raise
        except InputError as error:
            self.problems += error.problems

    def _add(self, kind: str, name: str, provided: Provided[Any]) -> None:
        first = self.provided[kind].setdefault(name, provided)
        if first is not provided:
            message = f"duplicate id: {first.owner} has it too. Rename one of them."
            self.problems.append(Problem(provided.owner, f"{TITLES[kind]} '{name}'", message))

    def add_standards(self, paths: Sequence[Path], plugin: Plugin | None) -> None:
        for path in paths:
            with self.collecting():
                for file in toml_files(path):
                    with self.collecting():
                        self._add_standard(file, plugin)

    def _add_standard(self, file: Path, plugin: Plugin | None) -> None:
        if (real := realpath(file)) in self._read:  # Path.resolve raises for a loop of links
            return
        self._read.add(real)
        standard, items = read_standard(file, self._allowance)
        self._add("standard", standard.heading.id, Provided(standard, plugin, None, str(file)))
        self._entries += [(item, plugin) for item in items]

    def items(self) -> list[Item]:
        return [item for item, _ in self._entries]

    def add_entries(self) -> None:
        self._entries += former_tables(self._entries)
        by_kind: dict[str, dict[str, Item]] = defaultdict(dict)
        for item, _ in self._entries:
            by_kind[item.kind][item.id] = item
        for item, plugin in self._entries:
            with self.collecting():
                as_data = item.kind in _AS_DATA
                thing = item if as_data else tabular.registered(item, by_kind[item.kind])
                provided = Provided(thing, plugin, item, str(item.standard.path))
                self._add(_KIND_OF_ENTRY.get(item.kind, item.kind), item.id, provided)

    def add_code(self, plugin: Plugin) -> None:
        for kind in (*SLOTS, "rule", "mist_eliminator"):
            for thing in plugin.provides.get(kind, ()):
                _check_code(thing, plugin, self.problems)
                table = self.provided["table"].get(thing.table or "")
                item = table.item if table else None
                if item:
                    about = {"source": item.source, "provenance": item.provenance}
                    thing = evolve(thing, summary=thing.summary or item.entry.title, **about)
                self._add(kind, thing.id, Provided(thing, plugin, item, str(plugin)))

    def sorted(self) -> dict[str, dict[str, Provided[Any]]]:
        """An order that does not depend on the order of loading."""
        ordered = {kind: dict(sorted(things.items())) for kind, things in self.provided.items()}
        for kind in ("method", "vessel_type"):
            pairs = sorted(ordered[kind].items(), key=lambda pair: pair[1].registered.entry.order)
            ordered[kind] = dict(pairs)
        return ordered


def _check_code(thing: Registered, plugin: Plugin, problems: list[Problem]) -> None:
    if isinstance(thing, Rule):
        try:
            if measure_of(thing.key) is None or (thing.min is None and thing.max is None):
                raise ValueError("needs a numeric result key, and min, max or both.")
        except ValueError as error:
            problems.append(Problem(str(plugin), f"rule '{thing.id}'", str(error)))
