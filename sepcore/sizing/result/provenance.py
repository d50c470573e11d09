"""What a calculation rested on: the inputs that it used, its defaults, plugins and tables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sepcore.arrays import Mask
from sepcore.inputs.case import FLUID_TABLES, Case, given_values
from sepcore.registry.keys import DeclaredInput
from sepcore.registry.method import Method
from sepcore.registry.registry import BUILT_IN_PREFIX, TITLES
from sepcore.results import model
from sepcore.sizing.basis.declared import matters, neglected, shown_values
from sepcore.sizing.duty.context import Context
from sepcore.sizing.duty.pins import plant_or_remove
from sepcore.sizing.result.unread import fix_for_unread, why_no_k_source

_ALWAYS_USED = {"method.name", "method.rules", "method.estimates"}


class UsageSummary:
    """Made once the vessel is sized, and before its performance is estimated.

    Raises `InputError` if the method did not read a slug, or a declared key that it must refuse.
    """

    def __init__(self, case: Case, method: Method, contexts: Sequence[Context]) -> None:
        self._method, self._contexts = method, contexts
        self._given = given_values(case)
        for other in case.operating_case:
            self._given |= given_values(other, FLUID_TABLES)
        self._sized_by, sizer = self._used(), method.sizer.registered.id
        self._if_set = set[str]().union(*(context.usage.if_set for context in contexts))
        for context in contexts:
            slug = context.design_values.in_force("slug_volume")
            if slug is not None and context.has_gas and "design.slug_volume" not in self._sized_by:
                message = f"gets no room from the sizer {sizer}. {plant_or_remove(context)}"
                context.inputs.refuse_where(slug > 0, "design.slug_volume", message)
            for declared, where in self._neglected(context, self._sized_by):
                if declared.if_unused == "refuse" and not self._is_its_method(declared):
                    fix = fix_for_unread(context, declared)
                    message = f"is not modelled by the method {method.name}. {fix}"
                    if declared.key.name not in context.inputs.given:
                        message = (
                            f"is set by the method {method.name}, whose sizer {sizer} does not"
                            f" model it. Let the method extend {declared.method or 'another'}, or"
                            " remove the key there."
                        )
                    context.inputs.refuse_where(where, declared.key.name, message)

    def _neglected(self, context: Context, used: set[str]) -> Iterator[tuple[DeclaredInput, Mask]]:
        """Each declared key that was not `used`, although the case or a company's method sets it.

        A company's default counts only for a key that belongs to some method, or must be refused.
        Other keys may be there for its rules alone.
        """
        yield from neglected(context.inputs, used)
        for key, declared in context.inputs.keys.inputs.items():
            is_for_a_sizer = declared.method or declared.if_unused == "refuse"
            if (
                is_for_a_sizer
                and key not in used
                and context.required(key)
                and not context.typed(key)
            ):
                name = key.removeprefix("design.")
                value = self._method.choices.get(key) or context.design_values.in_force(name)
                if value is not None:
                    yield declared, matters(declared, value)

    def _is_its_method(self, declared: DeclaredInput) -> bool:
        """Whether the key's own sizer runs, if only under another. It then has no bearing here."""
        called = (pair for context in self._contexts for pair in context.usage.plugins.items())
        sizers = [self._method.sizer, *(each for (kind, _), each in called if kind == "sizer")]
        if declared.built_in and declared.method:
            ids = (each.registered.id for each in sizers if each.built_in)
            return any(declared.method == id.removeprefix(BUILT_IN_PREFIX) for id in ids)
        return declared.method in (self._method.name, *(each.registered.id for each in sizers))

    def declared(self, context: Context, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values of the declared result keys. None for an input that had no part in this."""
        return shown_values(context.inputs, {**values, **context.company_values()}, self._used())

    def _used(self) -> set[str]:
        return _ALWAYS_USED.union(*(context.usage.keys for context in self._contexts))

    def sized_by(self, key: str) -> bool:
        """Whether the vessel's size or checks read a case key."""
        return key in self._sized_by

    def would_size_by(self, key: str) -> bool:
        """`sized_by`, if the user or a company's method were to set that key."""
        return key in self._sized_by or key in self._if_set

    def unused(self, context: Context) -> tuple[str, ...]:
        """The keys that had no bearing. Fluid properties are only listed; the rest also warn."""
        used, warned = self._used(), set()
        for declared, where in (n for c in self._contexts for n in self._neglected(c, used)):
            if declared.if_unused == "caution" and not self._is_its_method(declared):
                message = f"{declared.key.name} is not met: this method does not read it."
                fix = fix_for_unread(context, declared)
                context.caution("unused_input", f"{message} {fix}", where=where)
                warned.add(declared.key.name)
        for key in (key for key in self._given if key not in warned):
            if key.startswith("method.") and key in used - self._sized_by:
                message = f"{key} is not used by this sizer. It bears only on the performance."
                context.warn("unused_input", message)
            elif key == "method.k_factor" and key not in used and (why := why_no_k_source(context)):
                context.warn("unused_input", f"{key} is not used: {why}.")
            elif key == "design.flow_margin" and key not in used:
                message = f"{key} is not used: each phase has a margin of its own."
                context.warn("unused_input", message)
            elif key not in used and (own := self._of_another_method(key)):
                swapped = f"sizer {self._method.sizer.registered.id}"
                who = swapped if "method.sizer" in self._given else f"method {self._method.name}"
                message = f"{key} is not used: the {who} keeps to its own rule."
                context.warn("unused_input", f"{message} {fix_for_unread(context, own)}")
            elif key not in used and key.partition(".")[0] not in FLUID_TABLES:
                message = f"{key} is not used: it has no bearing on this vessel by this method."
                context.warn("unused_input", message)
        return tuple(
            key
            for key in self._given
            if key not in (self._sized_by if key.startswith("method.") else used)
        )

    def _of_another_method(self, key: str) -> DeclaredInput | None:
        declared = self._method.registry.keys.inputs.get(key)
        return (
            declared if declared and declared.method and not self._is_its_method(declared) else None
        )

    def note_taken_names(self, context: Context) -> None:
        """Leaves a note for each name in use that is a company's, although sepcore has it too."""
        registry, used = self._method.registry, self.provenance()
        names = [(p.slot, p.id) for p in used.plugins] + [(t.kind, t.id) for t in used.tables]
        for kind, id in dict.fromkeys(names):
            if kind in TITLES and kind != "key" and (ours := registry.built_in_id(kind, id)) != id:
                message = (
                    f"The {TITLES[kind]} {id} is that of {registry.find(kind, id).release[0]}."
                    f" sepcore has one of that name too: select it as {ours}."
                )
                context.warn("company_name", message)
        for key in sorted(registry.keys.taken & (self._used() | self._given.keys())):
            message = (
                f"{key} is your company's key. sepcore has a key of that name too, which stays at"
                " its default."
            )
            context.warn("company_name", message)

    def defaults(self, values: Mapping[str, Any]) -> tuple[str, ...]:
        """The case keys that took a default."""
        keys = self._method.registry.keys
        idle = keys.inputs.keys() - self._used()
        values = {**values, **self._contexts[0].company_values()}
        in_force = {
            k
            for k, v in values.items()
            if v is not None and (k.startswith("design.") or k in keys.chosen) and k not in idle
        }
        assumed = in_force.union(*(context.usage.defaults for context in self._contexts))
        return tuple(sorted(assumed - self._given.keys()))

    def provenance(self) -> model.Provenance:
        """The method's plugins, and every plugin, table and standard that was read."""
        provided = {(kind, p.registered.id): p for kind, p in self._method.slots.items()}
        cited = {("method", layer.item.id): layer.item for layer in self._method.layers}
        for context in self._contexts:
            provided |= context.usage.plugins
            cited |= context.usage.tables
        items = [cited[key] for key in sorted(cited)]
        standards = {item.standard.heading.id: item.standard for item in items}
        return model.Provenance(
            tuple(model.PluginUsed(kind, id, *p.release) for (kind, id), p in provided.items()),
            tuple(standards[id].used() for id in sorted(standards)),
            tuple(
                model.TableUsed(
                    i.id, i.kind, i.standard.heading.id, i.source, i.provenance, i.own_choice
                )
                for i in items
            ),
        )
