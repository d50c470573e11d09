"""Reads a project file: its separators, their case files, and how they are connected."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import attrs
from attrs import Factory, evolve, frozen

from sepcore.errors import InputError, Problem, nearest, one_of, unknown
from sepcore.inputs import schema, structuring
from sepcore.inputs.case import TABLES, CaseFile
from sepcore.inputs.case_keys import CaseKeys
from sepcore.inputs.case_tables import Label
from sepcore.inputs.declared_values import tidy_declared
from sepcore.inputs.draft import TypedTables
from sepcore.inputs.feed_table import FeedInput
from sepcore.inputs.files import read_toml, refuse
from sepcore.inputs.project_tables import has_feed, stacked, without_feed
from sepcore.units.parse import parse_number, split_number

MAX_SEPARATORS = 200
OUTLETS = ("gas", "liquid", "heavy_liquid")
SHARES_WITHIN = 1e-9
"""Shares that add up to 1 within this take the whole of an outlet."""

TomlSource: TypeAlias = Callable[[Path], dict[str, Any]]
"""Gives the tables of a file, or raises `InputError`."""

_LONGEST_TAG = 100


@frozen
class Inlet:
    """The `share` of an `outlet` of the separator `source`, which feeds another."""

    source: str
    outlet: str
    share: float = 1.0

    @property
    def name(self) -> str:
        """The outlet as it is typed, such as "V-101.liquid"."""
        return f"{self.source}.{self.outlet}"


@frozen(eq=False, repr=False)
class ProjectSeparator:
    """One separator. `typed` has its own keys over those of its file and the defaults.

    One that `has_only_inlets` has no feed of its own, and so gets none from [defaults] or --set.
    """

    tag: str
    typed: TypedTables
    inlets: tuple[Inlet, ...]
    water_carried: float | None
    case_file: Path | None
    has_only_inlets: bool

    def problem(self, key: str, message: str) -> Problem:
        """A problem that names the project file and this separator."""
        return Problem(self.typed.file, key, message)


@frozen(eq=False, repr=False)
class Project:
    """A project file, whose tags and connections are valid. Its cases are not checked yet."""

    path: Path
    name: str | None
    revision: str | None
    separators: Mapping[str, ProjectSeparator]


def _separator_tables(raw: object) -> list[dict[str, Any]]:
    if not isinstance(raw, list):
        raise ValueError("is not a list. Head each entry with double brackets, [[separator]].")
    if len(raw) > MAX_SEPARATORS:
        raise ValueError(
            f"has {len(raw)} entries, over the limit of {MAX_SEPARATORS}. Split the project."
        )
    return [schema.table(entry) for entry in raw]


@frozen(eq=False, repr=False)
class _ProjectFile:
    format: Annotated[int, schema.format_version] = 1
    project: Label = None
    revision: Label = None
    defaults: Annotated[Mapping[str, Any], schema.table] = Factory(dict)
    separator: Annotated[Sequence[dict[str, Any]], _separator_tables] = ()


def _share(raw: object) -> float:
    number, unit = split_number(str(raw))
    share = parse_number(number) / 100 if number and unit == "%" else parse_number(raw, 0.5)
    if not 0 < share <= 1:
        raise ValueError(f"{raw!r} is out of range. Give over 0 and up to 1, like 0.5.")
    return share


@frozen
class _TypedInlet:
    outlet: Annotated[str, schema.text]
    share: Annotated[float, _share] = 1.0


def _inlets(raw: object) -> tuple[Inlet, ...]:
    inlets = []
    for entry in raw if isinstance(raw, list) else [raw]:
        table = entry if isinstance(entry, dict) else {"outlet": entry}
        typed, faults = structuring.structure(
            structuring.tidy_keys(table, _TypedInlet), _TypedInlet
        )
        if typed is None:
            raise ValueError(" ".join(f"{structuring.dotted(f.path)}: {f.message}" for f in faults))
        source, _, outlet = (part.strip() for part in typed.outlet.rpartition("."))
        if not source:
            raise ValueError(
                f"{typed.outlet!r} names no outlet. Write a tag, a dot and {one_of(OUTLETS)},"
                ' like "V-101.liquid".'
            )
        if (name := schema.entry_name(outlet or ".").replace("-", "_")) not in OUTLETS:
            raise ValueError(f"{typed.outlet!r}: {unknown('outlet', outlet, OUTLETS)}")
        inlets.append(Inlet(source, name, typed.share))
    return tuple(inlets)


def _tag(raw: object) -> str:
    if not 0 < len(tag := schema.label(raw)) <= _LONGEST_TAG:
        raise ValueError(f'must have 1 to {_LONGEST_TAG} characters. Give one like "V-101".')
    return tag


_READERS: Mapping[str, schema.Reader] = {
    "tag": _tag,
    "case": schema.path,
    "from": _inlets,
    "water_carried": schema.reader_of(FeedInput, "water_cut"),
}
"""The keys of a separator that the project reads. All others are case keys."""


def same_tag(tag: str) -> str:
    """What is equal for two tags that differ only in their letter case or their form of letters."""
    return unicodedata.normalize("NFKC", tag).strip().casefold()


def read_project(path: Path, keys: CaseKeys, read: TomlSource = read_toml) -> Project:
    """The project in a file. Raises `InputError` with every problem of its files and its tags.

    Every file comes from `read`: the project file, and each case file that it names.
    """
    raw = structuring.tidy_keys(read(path), _ProjectFile)
    if "separator" not in raw and raw.keys() & set(TABLES):
        message = "is a case file, and no project. Use `sepcore size`, or list it in a project:"
        raise refuse(path, f'{message} [[separator]] with tag = "V-101" and case = "{path.name}".')
    file, faults = structuring.structure(raw, _ProjectFile)
    if file is None:
        raise InputError(
            *(Problem(str(path), structuring.dotted(f.path), f.message) for f in faults)
        )
    if not file.separator:
        raise refuse(path, 'has no separator. Add [[separator]], with tag = "V-101" and its keys.')

    problems = [
        Problem(f"{path}, [defaults]", key, "belongs to one separator. Move it to a [[separator]].")
        for key in file.defaults
        if key.strip().lower() in _READERS
    ]
    separators: list[ProjectSeparator] = []
    for number, table in enumerate(file.separator, 1):
        separator, found = _separator(path, file, number, table, keys, read)
        separators.append(separator)
        problems += found
    problems += _repeated_tags(path, separators)
    tags = {same_tag(each.tag): each.tag for each in separators if each.tag}
    separators = [_with_tags_as_given(each, tags) for each in separators]
    if problems := [*problems, *_connection_problems(path, separators)]:
        raise InputError(*problems)
    return Project(path, file.project, file.revision, {each.tag: each for each in separators})


def _own_keys(table: Mapping[str, Any]) -> tuple[dict[str, Any], dict[str, Any], dict[str, str]]:
    """A separator's keys that the project reads, its case keys, and a message for each fault."""
    own: dict[str, Any] = {}
    case_keys, faults = {}, {"tag": 'is missing. Add one, like "V-101".'}
    known = dict.fromkeys((*_READERS, *attrs.fields_dict(CaseFile)))
    for key, value in table.items():
        if (name := key.strip().lower()) not in known:
            faults[key] = unknown("key", key, known, meant=nearest(key, _READERS, 0.75))
        elif name not in _READERS:
            case_keys[key] = value
        elif name in own:
            faults[key] = "is given twice. Keep one."
        else:
            try:
                own[name] = _READERS[name](value)
                faults.pop(name, None)
            except ValueError as error:
                faults[name] = str(error)
    return own, case_keys, faults


def _separator(
    path: Path,
    file: _ProjectFile,
    number: int,
    table: Mapping[str, Any],
    keys: CaseKeys,
    read: TomlSource,
) -> tuple[ProjectSeparator, list[Problem]]:
    """A separator less what could not be read, and the problems with that."""

    def tidy(tables: Mapping[str, Any]) -> dict[str, Any]:
        return tidy_declared(structuring.tidy_keys(tables, CaseFile), keys)

    own, case_keys, faults = _own_keys(table)
    tag, inlets = own.get("tag", ""), own.get("from", ())
    place = f"{path}, separator {tag or number}"
    problems = [Problem(place, key, message) for key, message in faults.items()]

    layers = {}
    case_file = path.parent / own["case"].replace("\\", "/") if "case" in own else None
    if case_file:
        try:
            layers[str(case_file)] = tidy(read(case_file))
        except InputError as error:
            problems += [Problem(place, "case", str(problem)) for problem in error.problems]
    labels = {"project": file.project, "revision": file.revision, "tag": tag}
    layers[place] = {key: text for key, text in labels.items() if text} | tidy(case_keys)

    only_inlets = bool(inlets) and not any(map(has_feed, layers.values()))
    defaults = {"name": case_file.stem if case_file else tag} | tidy(file.defaults)
    layers = {f"{path}, [defaults]": without_feed(defaults) if only_inlets else defaults, **layers}
    typed, water = stacked(layers, place), own.get("water_carried")
    return ProjectSeparator(tag, typed, inlets, water, case_file, only_inlets), problems


def _repeated_tags(path: Path, separators: Sequence[ProjectSeparator]) -> Iterator[Problem]:
    first: dict[str, int] = {}
    for number, each in enumerate(separators, 1):
        if each.tag and (earlier := first.setdefault(same_tag(each.tag), number)) != number:
            message = f"{each.tag!r} is a duplicate of the tag of separator {earlier}. Rename one."
            yield Problem(f"{path}, separator {number}", "tag", message)


def _with_tags_as_given(separator: ProjectSeparator, tags: Mapping[str, str]) -> ProjectSeparator:
    """The separator, whose inlets spell each tag as its own separator does."""
    inlets = (evolve(i, source=tags.get(same_tag(i.source), i.source)) for i in separator.inlets)
    return evolve(separator, inlets=tuple(inlets))


def _connection_problems(path: Path, separators: Sequence[ProjectSeparator]) -> Iterator[Problem]:
    tags = dict.fromkeys(each.tag for each in separators if each.tag)
    takers: dict[str, list[tuple[str, float]]] = defaultdict(list)
    for each in separators:
        for inlet in each.inlets:
            if inlet.source in tags:
                takers[inlet.name].append((each.tag, inlet.share))
            else:
                yield each.problem("from", f"{inlet.name!r}: {unknown('tag', inlet.source, tags)}")
    for name, shares in takers.items():
        if (total := sum(share for _, share in shares)) > 1 + SHARES_WITHIN:
            listed = one_of([f"{share:g} to {tag}" for tag, share in shares], "and")
            message = (
                f"the shares of {name} add up to {total:.10g}, which is more than 1: {listed}."
                f' Give each its share, like {{ outlet = "{name}", share = 0.5 }}.'
            )
            yield Problem(str(path), "from", message)
