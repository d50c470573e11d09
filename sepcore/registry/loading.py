"""Builds a registry from the installed plugins, and from further standards and plugin files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from os.path import isdir, realpath
from pathlib import Path
from typing import Any, TypeAlias

from attrs import evolve

from sepcore.errors import InputError, Problem
from sepcore.inputs.case import SLOTS
from sepcore.registry import tabular
from sepcore.registry.company_names import Name, giving_way, taken_names
from sepcore.registry.consistency import check_preset, choice_problems_of
from sepcore.registry.declaring import Declared, gather
from sepcore.registry.discovery import Plugin, discover
from sepcore.registry.estimate import Estimate
from sepcore.registry.extending import Inheritance, with_parents
from sepcore.registry.former_tables import former_tables
from sepcore.registry.keys import BUILT_IN, Keys
from sepcore.registry.limits import Allowance, LimitError
from sepcore.registry.registry import (
    KIND_OF_CHOICE,
    TITLES,
    Arguments,
    CoreRegistry,
    Provided,
    Registry,
)
from sepcore.registry.slots import Registered, Rule
from sepcore.registry.standards import Item, ParsedStandard, Standard, parse_standard, toml_files
from sepcore.results.keys import result_key

_AS_DATA = (
    "table",
    "pipe_table",
    "flange_table",
    "connection",
    "datasheet",
    "retrofit",
    "method",
    "key",
    "result",
    "level",
    *KIND_OF_CHOICE.values(),
)
_KIND_OF_ENTRY = {"k_table": "k_factor"}

_IN_CODE = (*SLOTS, "rule", "estimate", "mist_eliminator", "feed_model", "file_reader")
_Paths: TypeAlias = Iterable[str | PathLike[str]] | str | PathLike[str]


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
        If a file cannot be read or is in the wrong argument, a standard or a rule is not valid, an
        id is registered twice, a name in `disable` is unknown, or the standards pass a limit of
        docs/standards.md.

    Examples
    --------
    >>> "gpsa" in load_registry().ids("sizer")
    True
    >>> "gpsa" in load_registry(disable="gpsa").ids("sizer")
    False
    """
    return load_core_registry(standards, plugins, disable)


def load_core_registry(
    standards: _Paths = (), plugins: _Paths = (), disable: Iterable[str] | str = ()
) -> CoreRegistry:
    """`load_registry`, for the core's own use."""
    standard_paths, plugin_paths = _paths(standards), _paths(plugins)
    if swapped := list(_in_the_wrong_list(standard_paths, plugin_paths)):
        raise InputError(*swapped)
    disabled = tuple(name.lower() for name in ([disable] if isinstance(disable, str) else disable))
    found = discover(plugin_paths, disabled)
    builder = _Builder()
    for plugin in found:
        builder.add_standards(plugin.provides.get("standards", ()), plugin)
    builder.add_standards(standard_paths, None)
    builder.declare_keys(found)
    builder.let_companies_come_first(found)
    builder.add_entries()
    for plugin in found:
        builder.add_code(plugin)
    arguments = (
        tuple(path.absolute() for path in standard_paths),
        tuple(path.absolute() for path in plugin_paths),
        disabled,
    )
    registry = CoreRegistry(builder.sorted(), tuple(found), builder.keys, arguments)
    if not builder.problems:
        for provided in registry.provided["method"].values():
            with builder.collecting():
                check_preset(registry, provided.registered)
        for item in builder.items():
            with builder.collecting():
                builder.problems.extend(choice_problems_of(registry, item))
    if builder.problems:
        raise InputError(*builder.own_problems())
    return registry


def _paths(given: _Paths) -> list[Path]:
    return [Path(path) for path in ([given] if isinstance(given, str | PathLike) else given)]


def _in_the_wrong_list(standards: Sequence[Path], plugins: Sequence[Path]) -> Iterator[Problem]:
    for paths, ending, message in (
        (
            standards,
            ".py",
            "is Python, not a standard. Load it with --plugin (in Python, plugins=).",
        ),
        (
            plugins,
            ".toml",
            "is TOML, not a plugin. Load it with --standards (in Python, standards=).",
        ),
    ):
        wrong = (path for path in paths if path.suffix.lower() == ending and not isdir(path))
        yield from (Problem(str(path), "", message) for path in wrong)


def load_again(arguments: Arguments, versions: set[tuple[str, str]]) -> CoreRegistry:
    """A registry that was pickled, if the files and the plugins still have those `versions`."""
    registry = load_core_registry(*arguments)
    if changed := sorted({name for name, _ in versions ^ registry.versions()}):
        message = "is not as it was when the registry was pickled. Call load_registry again."
        raise InputError(*(Problem("", name, message) for name in changed))
    return registry


class _Builder:
    def __init__(self) -> None:
        self.provided: dict[str, dict[str, Provided[Any]]] = {kind: {} for kind in TITLES}
        self.problems: list[Problem] = []
        self._entries: list[tuple[Item, Plugin | None]] = []
        self.keys = BUILT_IN
        self._parsed: list[tuple[ParsedStandard, Plugin | None]] = []
        self._standards: list[tuple[Standard, Plugin | None]] = []
        self._taken: frozenset[Name] = frozenset()
        self._faulty_keys: set[str] = set()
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

    def own_problems(self) -> list[Problem]:
        """The problems, less those that only follow from a fault in a key's declaration."""
        echoes = []
        for name in self._faulty_keys:
            echoes += [
                f"{what} {result_key(name)!r}." for what in ("result key", "condition here:")
            ]
            if name.startswith("design."):
                echoes.append(self.keys.case.unknown_in("design", name.removeprefix("design.")))
        own = [p for p in self.problems if not any(echo in p.message for echo in echoes)]
        return own or self.problems

    def _add(self, kind: str, name: str, provided: Provided[Any]) -> None:
        first = self.provided[kind].setdefault(name, provided)
        if first is not provided and kind not in ("key", "result", "level"):  # `gather` names those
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
        self._parsed.append((parse_standard(file, self._allowance), plugin))

    def declare_keys(self, plugins: Sequence[Plugin]) -> None:
        """Gathers every declared key, and then validates the standards, which may use them."""
        declarations = [
            Declared(entry, str(file.path), bool(plugin and plugin.built_in))
            for file, plugin in self._parsed
            for entry in file.declarations()
        ]
        declarations += [
            Declared(key, str(p), p.built_in) for p in plugins for key in p.provides.get("key", ())
        ]
        self.keys, problems = gather(declarations)
        self.problems += problems
        names = {declared.key.name for declared in declarations}
        names.update(name for file, _ in self._parsed for name in file.declared_names())
        self._faulty_keys = names - {*self.keys.case, *self.keys.results}
        files = [(file, bool(plugin and plugin.built_in)) for file, plugin in self._parsed]
        inheritance = Inheritance(files)
        for (file, built_in), (_, plugin) in zip(files, self._parsed, strict=True):
            with self.collecting():
                standard, items = inheritance.completed(file).validated(self.keys, built_in)
                self._standards.append((standard, plugin))
                self._entries += [(item, plugin) for item in items]

    def let_companies_come_first(self, plugins: Sequence[Plugin]) -> None:
        """Renames the built-in standards and entries whose ids a company has."""
        names: dict[bool, list[Name]] = {True: [], False: []}
        for standard, _ in self._standards:
            names[standard.built_in].append(("standard", standard.heading.id))
        for item, _ in self._entries:
            names[item.standard.built_in].append(_name_of(item))
        for plugin in plugins:
            for kind in _IN_CODE:
                names[plugin.built_in] += [(kind, x.id) for x in plugin.provides.get(kind, ())]
            names[plugin.built_in] += [("key", key.name) for key in plugin.provides.get("key", ())]
        self._taken = taken = taken_names(names[True], names[False])
        if not taken:
            return
        renamed = {
            s: evolve(s, heading=giving_way("standard", s.heading, taken)) if s.built_in else s
            for s, _ in self._standards
        }
        self._standards = [(renamed[standard], plugin) for standard, plugin in self._standards]
        for at, (item, owner) in enumerate(self._entries):
            if item.standard.built_in:
                entry = giving_way(_name_of(item)[0], item.entry, taken)
                item = evolve(item, entry=entry, standard=renamed[item.standard])
                self._entries[at] = item, owner

    def items(self) -> list[Item]:
        return [item for item, _ in self._entries]

    def add_entries(self) -> None:
        for standard, plugin in self._standards:
            file = Provided(standard, plugin, None, str(standard.path))
            self._add("standard", standard.heading.id, file)
        plugins = (plugin for _, plugin in self._entries)
        self._entries = list(zip(with_parents(self.items()), plugins, strict=True))
        self._entries += former_tables(self._entries)
        by_kind: dict[str, dict[str, Item]] = defaultdict(dict)
        for item, _ in self._entries:
            by_kind[item.kind][item.id] = item
        for item, plugin in self._entries:
            with self.collecting():
                as_data = item.kind in _AS_DATA
                thing = item if as_data else tabular.registered(item, by_kind[item.kind], self.keys)
                provided = Provided(thing, plugin, item, str(item.standard.path))
                self._add(*_name_of(item), provided)

    def add_code(self, plugin: Plugin) -> None:
        for kind in _IN_CODE:
            for thing in plugin.provides.get(kind, ()):
                _check_code(thing, plugin, self.keys, self.problems)
                if plugin.built_in and self._taken:
                    thing = giving_way(kind, thing, self._taken)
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
        for kind in ("connection", "datasheet", "retrofit"):
            pairs = sorted(self.provided[kind].items(), key=lambda pair: _by_standard(pair[1]))
            ordered[kind] = dict(pairs)
        return ordered


def _by_standard(provided: Provided[Item]) -> tuple[bool, str]:
    """Sorts sepcore's entries first, and leaves those of one standard in their written order."""
    return not provided.built_in, provided.registered.standard.heading.id


def _name_of(item: Item) -> Name:
    return _KIND_OF_ENTRY.get(item.kind, item.kind), item.id


def _check_code(thing: Registered, plugin: Plugin, keys: Keys, problems: list[Problem]) -> None:
    for key in thing.gives if isinstance(thing, Estimate) else ():
        place = f"estimate '{thing.id}'"
        if key not in keys.results:
            message = f"{keys.unknown_result(key)} Or declare it as a ResultKey."
            problems.append(Problem(str(plugin), place, message))
        elif not key.startswith("performance.") or keys.results[key].measure is None:
            message = f"gives {key}. It may give only numbers whose keys start with performance."
            problems.append(Problem(str(plugin), place, message))
    if isinstance(thing, Rule):
        try:
            if keys.measure_of(thing.key) is None or (thing.min is None and thing.max is None):
                raise ValueError("needs a numeric result key, and min, max or both.")
        except ValueError as error:
            problems.append(Problem(str(plugin), f"rule '{thing.id}'", str(error)))
