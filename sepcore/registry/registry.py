"""The registry: everything that plugins and standards provide, by kind and id."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeAlias, TypeVar

from attrs import frozen

from sepcore.errors import CausedProblem, InputError, Problem, unknown
from sepcore.registry.discovery import Plugin
from sepcore.registry.equipment import NO_DEVICE
from sepcore.registry.key_list import KeyInfo, key_list
from sepcore.registry.keys import Keys
from sepcore.registry.limits import MAX_EXTENDS, past_limit
from sepcore.registry.slots import Rule
from sepcore.registry.standards import Item, Standard

TITLES = {
    "k_factor": "K source",
    "drag": "drag model",
    "level_table": "level table",
    "inlet_rules": "inlet rules",
    "sizer": "sizer",
    "rule": "rule",
    "estimate": "estimate",
    "pipe_table": "pipe table",
    "table": "table",
    "method": "method",
    "vessel_type": "vessel type",
    "inlet_device": "inlet device",
    "mist_eliminator": "mist eliminator",
    "service": "service",
    "material": "material",
    "flange_table": "flange table",
    "connection": "connection",
    "datasheet": "datasheet",
    "retrofit": "retrofit",
    "feed_model": "feed model",
    "file_reader": "file reader",
    "key": "key",
    "result": "result",
    "level": "level",
    "standard": "standard",
}
KIND_OF_CHOICE = {
    "vessel.type": "vessel_type",
    "vessel.mist_eliminator": "mist_eliminator",
    "vessel.inlet_device": "inlet_device",
    "design.service": "service",
    "feed.model": "feed_model",
    "mechanical.material": "material",
}
BUILT_IN_PREFIX = "sepcore:"
"""Before an id, it names the built-in entry, even where a company has taken that id."""
Kind = TypeVar("Kind", covariant=True)

Arguments: TypeAlias = tuple[tuple[Path, ...], tuple[Path, ...], tuple[str, ...]]
"""What `load_registry` was called with."""


@frozen(eq=False, repr=False)
class Provided(Generic[Kind]):
    """A registered thing, with the plugin and the standard's entry that it came from, if any."""

    registered: Kind
    plugin: Plugin | None
    item: Item | None
    owner: str

    @property
    def built_in(self) -> bool:
        """Whether it comes with sepcore, so that a user cannot edit it."""
        return self.plugin is not None and self.plugin.built_in

    @property
    def release(self) -> tuple[str, str]:
        """The distribution and its version; for a loose standard, its file and edition."""
        if self.plugin:
            return self.plugin.distribution, self.plugin.version
        standard = self.item.standard if self.item else self.registered
        assert isinstance(standard, Standard)
        return standard.path.name, standard.heading.edition


class Registry(ABC):
    """The plugins and standards that are loaded. Get one from `load_registry`.

    It cannot be changed. It can be pickled, to pass it to another process. That process loads the
    same files again, and raises `InputError` if one of them has changed.
    """

    @abstractmethod
    def ids(self, kind: str) -> tuple[str, ...]:
        """The ids of everything of one kind that is loaded.

        Parameters
        ----------
        kind : str
            A slot: "k_factor", "drag", "level_table", "inlet_rules" or "sizer". Or "method",
            "rule", "estimate", "pipe_table", "table", "standard", "vessel_type", "inlet_device",
            "mist_eliminator", "service", "material", "flange_table", "connection" or
            "retrofit".

        Returns
        -------
        tuple of str
            In alphabetical order. Methods and vessel types are in the order that `compare` uses,
            and connections as their standards list them.

        Raises
        ------
        KeyError
            If `kind` is none of these.
        """

    @abstractmethod
    def case_keys(self) -> tuple[KeyInfo, ...]:
        """Every key that a case may have, the declared ones included. Forms are made from this.

        Returns
        -------
        tuple of KeyInfo
            Table by table, each with its description, its kind and its choices.

        Examples
        --------
        >>> import sepcore
        >>> keys = {key.name: key for key in sepcore.load_registry().case_keys()}
        >>> keys["mechanical.head"].choices
        ('elliptical', 'hemispherical', 'dished')
        """


@frozen(eq=False, repr=False)
class CoreRegistry(Registry):
    """A registry as the core uses it. Programs and plugins see only `Registry`."""

    provided: Mapping[str, Mapping[str, Provided[Any]]]
    plugins: tuple[Plugin, ...]
    keys: Keys
    _arguments: Arguments = ((), (), ())

    def __reduce__(self) -> tuple[Any, ...]:
        from sepcore.registry.loading import load_again  # that module builds on this one

        return load_again, (self._arguments, self.versions())

    def __copy__(self) -> "CoreRegistry":
        return self

    def __deepcopy__(self, memo: object) -> "CoreRegistry":
        return self

    def versions(self) -> set[tuple[str, str]]:
        """Each standard with its hash, and each working plugin with its version."""
        standards = self.provided["standard"].items()
        return {(f"standard '{id}'", provided.registered.sha256) for id, provided in standards} | {
            (f"plugin '{p.name}'", p.version) for p in self.plugins if p.provides
        }

    def ids(self, kind: str) -> tuple[str, ...]:
        return tuple(self.provided[kind])

    def case_keys(self) -> tuple[KeyInfo, ...]:
        return tuple(key_list(self))

    def built_in_id(self, kind: str, name: str) -> str:
        """The id of the built-in entry `name`: "sepcore:NAME" if a company has taken NAME."""
        return BUILT_IN_PREFIX + name if BUILT_IN_PREFIX + name in self.provided[kind] else name

    def plain_id(self, kind: str, name: str) -> str:
        """`name`, less a "sepcore:" that is not needed because no company has taken the id."""
        plain = self.provided[kind].get(name.removeprefix(BUILT_IN_PREFIX))
        return name.removeprefix(BUILT_IN_PREFIX) if plain and plain.built_in else name

    def find(self, kind: str, name: str, file: str = "", key: str = "") -> Provided[Any]:
        """What has that id. `file` and `key` say who asks, for the error if nothing has."""
        if (id := self.plain_id(kind, name)) in self.provided[kind]:
            return self.provided[kind][id]
        raise self.missing(unknown(TITLES[kind], name, self.provided[kind]), file, key)

    @property
    def missing_plugins(self) -> str:
        """What to add to the message on something that is not loaded."""
        return "".join(
            f" It may belong to the plugin '{plugin.name}', which"
            f" {'is disabled' if plugin.disabled else 'failed to load'}."
            for plugin in self.plugins
            if plugin.failure or plugin.disabled
        )

    def missing(self, message: str, file: str, key: str) -> InputError:
        message += self.missing_plugins
        if errors := [plugin.error for plugin in self.plugins if plugin.failure]:
            return InputError(CausedProblem(file, key, message, cause=errors[0]))
        return InputError(Problem(file, key, message))

    @cached_property
    def choices(self) -> Mapping[str, tuple[str, ...]]:
        """What each case key that names an entry may be."""
        choices = {key: self.ids(kind) for key, kind in KIND_OF_CHOICE.items()}
        choices["vessel.mist_eliminator"] = (NO_DEVICE, *choices["vessel.mist_eliminator"])
        pads = (p.registered for p in self.provided["mist_eliminator"].values())
        grades = (grade for pad in pads if isinstance(pad, Item) for grade in pad.entry.grades)
        choices["vessel.mist_eliminator_grade"] = tuple(dict.fromkeys(grades))
        return {key: ids for key, ids in choices.items() if key not in self.keys.taken}

    def choice_problems(self, key: str, name: str, file: str, place: str) -> Sequence[Problem]:
        if name in self.choices[key] or self._is_built_in_choice(key, name):
            return ()
        message = unknown("choice", name, self.choices[key])
        if not self.missing_plugins:
            message += " For a company's own, load the standard or the plugin that has it."
        return self.missing(message, file, place).problems

    def _is_built_in_choice(self, key: str, name: str) -> bool:
        kind = KIND_OF_CHOICE.get(key)
        return kind is not None and self.plain_id(kind, name) in self.provided[kind]

    def lineage(self, name: str) -> list[Item]:
        """A method's presets, from its furthest ancestor to itself."""
        lineage = [self.find("method", name).registered]
        while parent := lineage[0].entry.extends:
            child = lineage[0]
            if self.plain_id("method", parent) in (names := [item.id for item in lineage]):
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
                0, self.find("method", parent, str(child.standard.path), place).registered
            )
        return lineage

    def has_ancestors(self, name: str) -> bool:
        """Whether a method has a lineage. It has none if it extends one whose plugin is missing."""
        try:
            return bool(self.lineage(name))
        except InputError:
            return False

    @cached_property
    def _rule_groups(self) -> Mapping[str, Sequence[Provided[Rule]]]:
        groups: dict[str, list[Provided[Rule]]] = defaultdict(list)
        for rule in self.provided["rule"].values():
            names = {rule.registered.id}
            if rule.item:
                names.add(rule.item.standard.heading.id)
            if rule.plugin:
                names.add(rule.plugin.name.lower())
            for group in names:
                groups[group].append(rule)
        return groups

    def rules(self, name: str, file: str, key: str) -> Sequence[Provided[Rule]]:
        """The rule of that id, or all the rules of the standard or the plugin of that name."""
        groups = self._rule_groups
        if name not in groups and name not in self.provided["standard"]:
            raise self.missing(unknown("rule or standard", name, sorted(groups)), file, key)
        return groups.get(name, ())
