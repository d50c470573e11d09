"""Checks what an entry says of other entries, once they are all loaded."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from sepcore.errors import Problem, unknown
from sepcore.inputs.case import SLOTS
from sepcore.inputs.case_tables import HEIGHTS
from sepcore.inputs.schema import Choice, entry_name
from sepcore.registry.chosen import pad
from sepcore.registry.entries import ANY_DEVICE
from sepcore.registry.presets import Preset
from sepcore.registry.standards import Item

if TYPE_CHECKING:
    from sepcore.registry.registry import CoreRegistry

SELECTED = (*SLOTS, "pipe_table")
MATERIAL = "mechanical.material"


def _is_whole(registry: "CoreRegistry") -> bool:
    """If not, an id may be missing with its plugin. Only a run that asks for it then fails."""
    return not any(plugin.failure or plugin.disabled for plugin in registry.plugins)


def choice_problems_of(registry: "CoreRegistry", item: Item) -> Iterator[Problem]:
    """Each vessel type, device, grade or service that the entry names, but that is not loaded."""
    entry, file, place = item.entry, str(item.standard.path), f"{item.kind} '{item.id}'"
    parts = (entry, *getattr(entry, "variant", ()), *getattr(entry, "clearance", ()))
    named = [
        (condition.key, option, "when")
        for part in parts
        for condition in getattr(part, "when", ())
        for option in condition.options
    ]
    if item.kind == "inlet_rules":
        named += [("vessel.inlet_device", d, "momentum") for d in entry.momentum if d != ANY_DEVICE]
    if item.kind == "retrofit":
        yield from _retrofit_problems(registry, item)
        sets = ((key, raw) for form in entry.set for key, raw in form.items())
        named += [(k, entry_name(raw), "set") for k, raw in sets if k in registry.choices]
    if item.kind == "method" and "service" in entry.design:
        named.append(("design.service", entry.design["service"], "design"))
    for part in parts if item.kind == "method" else ():
        if material := part.mechanical.get("material"):
            named.append((MATERIAL, material, "mechanical"))
    for key, name, field in named if _is_whole(registry) else ():
        if key in registry.choices:
            yield from registry.choice_problems(key, name, file, f"{place}, {field}")
    if item.kind == "material" and entry.flange_table:
        registry.find("flange_table", entry.flange_table, file, f"{place}, flange_table")
    for id in entry.replaces if item.kind == "connection" else ():
        if id == item.id:
            yield Problem(file, f"{place}, replaces", "names the entry itself. Remove that id.")
        registry.find("connection", id, file, f"{place}, replaces")
    if item.kind == "mist_eliminator" and entry.stages and _is_whole(registry):
        pad(registry, item.id)  # refuses a stage that is unknown, or the entry itself
    if item.kind == "mist_eliminator" and entry.like:
        grades = registry.find("mist_eliminator", entry.like, file, place).registered.entry.grades
        for grade in (grade for grade in entry.grades if grade not in grades):
            yield Problem(
                file, f"{place}, grades", unknown(f"grade of {entry.like}", grade, grades)
            )


def _retrofit_problems(registry: "CoreRegistry", item: Item) -> Iterator[Problem]:
    """A retrofit that changes nothing, and a search on a key that it does not suit."""
    entry, file, place = item.entry, str(item.standard.path), f"retrofit '{item.id}'"
    if not entry.is_whole and registry.built_in_id("retrofit", item.id) == item.id:
        ours = [id for id, each in registry.provided["retrofit"].items() if each.built_in]
        fix = unknown("built-in retrofit", item.id, ours)
        yield Problem(file, place, f"has no `set`. Add one, or correct the id: {fix}")
    if entry.keys:
        names = registry.keys.case.names_in("vessel")
        suited = {
            "levels": [f"vessel.{name}" for name in HEIGHTS if name.endswith("weir_height")],
            "larger-nozzle": [
                f"vessel.{name}"
                for name in names
                if name.endswith(("inlet_diameter", "outlet_diameter"))
            ],
        }.get(entry.search) or [
            name
            for name, key in registry.keys.case.by_name.items()
            if key.table == "vessel"
            and (name in registry.choices or isinstance(key.reader, Choice))
        ]
        for key in (key for key in entry.keys if key not in suited):
            message = unknown(f"key for the search {entry.search}", key, suited)
            yield Problem(file, f"{place}, keys", message)


def check_preset(registry: "CoreRegistry", item: Item) -> None:
    """Raises `InputError` for a method that lacks a slot, or names what is not loaded."""
    preset: Preset = item.entry
    if not (_is_whole(registry) or registry.has_ancestors(item.id)):
        return
    lineage, chosen = registry.lineage(item.id), registry.keys.chosen
    if missing := [s for s in SLOTS if not any(getattr(i.entry, s) for i in lineage)]:
        raise item.refuse(f"names no {', '.join(missing)}. Name each slot, or add `extends`.")
    for variant in preset.variant:
        if "material" in variant.mechanical and any(c.key == MATERIAL for c in variant.when):
            raise item.refuse("a variant that sets the material cannot test it. Change its `when`.")
        worded = [kind for kind in (*SELECTED, "levels", "mechanical") if getattr(variant, kind)]
        if worded and any(condition.key not in chosen for condition in variant.when):
            raise item.refuse(f"{worded[0]} can vary only with: {', '.join(chosen)}.")
        if worded := [key for key in variant.design if f"design.{key}" in chosen]:
            raise item.refuse(f"a variant cannot set {worded[0]}. Set it in the method's `design`.")
    if not _is_whole(registry):
        return
    file = str(item.standard.path)
    for settings in (preset, *preset.variant):
        for kind in SELECTED:
            if name := getattr(settings, kind):
                registry.find(kind, name, file, f"method '{item.id}', {kind}")
        for name in settings.levels:
            registry.find("level", name, file, f"method '{item.id}', levels")
    for name in preset.rules:
        registry.rules(name, file, f"method '{item.id}', rules")
    for name in preset.estimates:
        registry.find("estimate", name, file, f"method '{item.id}', estimates")
