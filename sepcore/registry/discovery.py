"""Finds plugins and asks each for what it registers. One that fails stops no other."""

import hashlib
import importlib.metadata
import inspect
import os
import sys
import types
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pluggy
from attrs import Factory, frozen

from sepcore.errors import InputError, Problem, unknown
from sepcore.inputs.files import read_text
from sepcore.registry import faults, hookspecs
from sepcore.registry.declarations import InputKey, ResultKey
from sepcore.registry.equipment import MistEliminator
from sepcore.registry.estimate import Estimate
from sepcore.registry.feed_model import FeedModel
from sepcore.registry.file_reader import FileReader
from sepcore.registry.limits import files_under
from sepcore.registry.slots import DragModel, InletRules, KSource, LevelTable, Rule, Sizer

HOOKS: dict[str, tuple[str, type | tuple[type, ...]]] = {
    "k_factor": ("sepcore_k_sources", KSource),
    "drag": ("sepcore_drag_models", DragModel),
    "level_table": ("sepcore_level_tables", LevelTable),
    "inlet_rules": ("sepcore_inlet_rules", InletRules),
    "sizer": ("sepcore_sizers", Sizer),
    "rule": ("sepcore_rules", Rule),
    "estimate": ("sepcore_estimates", Estimate),
    "mist_eliminator": ("sepcore_mist_eliminators", MistEliminator),
    "feed_model": ("sepcore_feed_models", FeedModel),
    "file_reader": ("sepcore_file_readers", FileReader),
    "key": ("sepcore_keys", (InputKey, ResultKey)),
    "standards": ("sepcore_standards", Path),
    "reference_cases": ("sepcore_reference_cases", Path),
}
_ONLY_IN_TOML = ("inlet_device", "service", "vessel_type", "method", "material", "table")
"""Entries of a standard that have no hook."""


@frozen(eq=False, repr=False)
class Plugin:
    """A plugin, and what it registered. A file's `version` is the hash of its text."""

    name: str
    distribution: str
    version: str
    provides: Mapping[str, Sequence[Any]] = Factory(dict)
    failure: str = ""
    disabled: bool = False
    error: BaseException | None = None
    """The exception that `failure` describes."""
    idle_hooks: Sequence[str] = ()
    """A message for each function that has a hook's name, but registers nothing."""

    @property
    def built_in(self) -> bool:
        """Whether it comes with sepcore."""
        return self.distribution == "sepcore"

    def __str__(self) -> str:
        return f"plugin '{self.name}' of {self.distribution} {self.version}"


def discover(files: Sequence[Path], disable: Sequence[str]) -> list[Plugin]:
    """The installed plugins by name, then those in `files`."""
    found = sorted(_installed(), key=lambda entry: entry[:2])
    found += [_from_file(Path(path)) for path in dict.fromkeys(map(os.path.realpath, files))]
    known = {name.lower() for entry in found for name in entry[:2]}
    if strangers := [name for name in disable if name not in known]:
        messages = (unknown("plugin", name, sorted(known)) for name in strangers)
        raise InputError(*(Problem("sepcore.toml", "disable", message) for message in messages))
    plugins = []
    for name, distribution, version, load in found:
        if name.lower() in disable or distribution.lower() in disable:
            plugins.append(Plugin(name, distribution, version, disabled=True))
            continue
        try:
            provides, idle = _ask(load())
            plugins.append(Plugin(name, distribution, version, provides, idle_hooks=idle))
        except (Exception, SystemExit) as error:
            failure = faults.describe(error)
            plugins.append(Plugin(name, distribution, version, failure=failure, error=error))
    return plugins


def _installed() -> Iterator[tuple[str, str, str, Callable[[], object]]]:
    about: dict[object, tuple[str, str]] = {}
    for point in importlib.metadata.entry_points(group=hookspecs.PROJECT):
        if _is_leftover(point.dist):
            continue
        if point.dist not in about:
            about[point.dist] = (point.dist.name, point.dist.version) if point.dist else ("", "")
        yield point.name, *about[point.dist], point.load


def _is_leftover(distribution: object) -> bool:
    """Whether this is the copy that pip sets aside, as `~name`, and leaves if it is interrupted.

    Only the folder's name shows it, and importlib has no public way to ask for that.
    """
    return str(getattr(getattr(distribution, "_path", None), "name", "")).startswith("~")


def _from_file(path: Path) -> tuple[str, str, str, Callable[[], object]]:
    text = read_text(path)
    digest = hashlib.sha256(text.encode()).hexdigest()[:12]
    return path.stem, path.name, f"sha256:{digest}", partial(_run, text, path, digest)


def _run(text: str, path: Path, digest: str) -> types.ModuleType:
    """Runs the text that was hashed, under a module name that shadows no other."""
    module = types.ModuleType(f"_sepcore_plugin_{digest}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    exec(compile(text, str(path), "exec"), module.__dict__)
    return module


def _ask(module: object) -> tuple[dict[str, list[Any]], list[str]]:
    """What the module registers by kind, and its `Plugin.idle_hooks`."""
    manager = pluggy.PluginManager(hookspecs.PROJECT)
    manager.register(module)
    _check_hooks(manager)
    manager.add_hookspecs(hookspecs)
    provides, idle = {}, []
    for kind, (hook, expected) in HOOKS.items():
        caller = getattr(manager.hook, hook)
        answers = caller()
        if caller.get_hookimpls() and not answers:
            idle.append(f"{hook} returns nothing. Return a list, even if it is empty.")
        elif not answers and inspect.isroutine(getattr(module, hook, None)):
            idle.append(f"{hook} is never called. Mark it with @hookimpl.")
        provides[kind] = [item for answer in answers for item in _listed(hook, answer, expected)]
    for path in provides["standards"]:
        if not os.path.exists(path) or (os.path.isdir(path) and not files_under(path)):
            raise FileNotFoundError(
                f"its hook sepcore_standards names {path}, where there is no TOML file. Correct the"
                " path, or build the package again with its standards in it."
            )
    if not any(provides.values()):
        raise ValueError("it registers nothing. Mark each hook with @hookimpl, and return a list")
    return provides, idle


def _check_hooks(manager: pluggy.PluginManager) -> None:
    """Refuses a hook with a wrong name or with arguments, in plainer words than pluggy's."""
    known = [hook for hook, _ in HOOKS.values()]
    for name, caller in vars(manager.hook).items():
        for function in caller.get_hookimpls():
            if name in known and function.argnames:
                arguments = ", ".join(function.argnames)
                raise TypeError(f"the hook {name} takes no arguments. Remove: {arguments}.")
            if name in known or function.optionalhook:
                continue
            if (entry := name.removeprefix("sepcore_").removesuffix("s")) in _ONLY_IN_TOML:
                raise ValueError(f"unknown hook {name!r}. Write [[{entry}]] in a standard.")
            raise ValueError(unknown("hook", name, known))


def _listed(hook: str, answer: object, expected: type | tuple[type, ...]) -> list[Any]:
    """What a hook returned, if it is any number of the `expected` class."""
    classes = expected if isinstance(expected, tuple) else (expected,)
    wanted = f"{hook} must return a list of {' or '.join(one.__name__ for one in classes)}"
    if isinstance(answer, expected):
        raise TypeError(f"{wanted}, and returned one alone. Put it in square brackets.")
    if isinstance(answer, str) or not isinstance(answer, Iterable):
        raise TypeError(f"{wanted}, and returned {type(answer).__name__}.")
    items = list(answer)
    for item in items:
        if not isinstance(item, expected):
            raise TypeError(f"{wanted}, and its list has {type(item).__name__}.")
    return items
