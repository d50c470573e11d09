"""Sizes one case by several methods, and as several types."""

from collections.abc import Sequence

from attrs import evolve

from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.inputs.variation import with_values
from sepcore.registry.chosen import vessel_type, vessel_types
from sepcore.registry.method import resolve
from sepcore.registry.registry import CoreRegistry
from sepcore.results.comparison import Comparison, Skipped
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.size import size_case
from sepcore.studies.cross_check import MethodRun, common_shell, cross_check
from sepcore.studies.differences import difference
from sepcore.studies.type_advice import MIXES_LIQUIDS, advise
from sepcore.version import __version__


def reason(error: InputError, case: Case) -> str:
    """The error's messages, less the names of the case's own files."""
    own = {case.file, *case.origins.values()}
    return " ".join(str(evolve(p, file="") if p.file in own else p) for p in error.problems)


class _Attempts:
    """Sizings by label, of which those that cannot run are kept with their reason."""

    def __init__(self, registry: CoreRegistry) -> None:
        self._registry = registry
        self.runs: dict[str, MethodRun] = {}
        self.skipped: list[Skipped] = []
        self._problems: list[Problem] = []

    def size(self, case: Case, name: str, label: str, shown: str | None = None) -> None:
        try:
            method = method_for(case, name, self._registry)
            self.runs[label] = MethodRun(case, method, size_case(case, method))
        except InputError as error:
            self._problems += error.problems
            self.skipped.append(Skipped(shown or label, str(case.vessel.type), reason(error, case)))

    def comparison(self, case: Case) -> Comparison:
        """If nothing could run, the case is refused."""
        if not self.runs:
            raise InputError(*self._problems)
        results = tuple(run.result for run in self.runs.values())
        return Comparison(
            name=case.name, version=__version__, results=results, skipped=tuple(self.skipped)
        )

    def explained(self, case: Case) -> Comparison:
        """The comparison, with the cross-check and the differences from the first vessel."""
        comparison = self.comparison(case)
        (against, first), *others = self.runs.items()
        return evolve(
            comparison,
            cross_check=cross_check(self.runs),
            common_shell=common_shell(self.runs),
            differences={label: difference(first, other, against) for label, other in others},
        )


def methods_for_service(case: Case, registry: CoreRegistry) -> tuple[str, ...]:
    """Every method but those for other services. The case's own method is always among them."""

    def suits(name: str) -> bool:
        if not registry.has_ancestors(name):
            return True  # it is then skipped, with the reason
        lists = (item.entry.services for item in reversed(registry.lineage(name)))
        services = next((found for found in lists if found is not None), None)
        return not services or case.design.service in services or name == case.method.name

    return tuple(filter(suits, registry.ids("method")))


def compare_methods(case: Case, methods: Sequence[str], registry: CoreRegistry) -> Comparison:
    """The case's own type, by each method."""
    attempts = _Attempts(registry)
    for name in methods:
        attempts.size(case, name, name)
    return attempts.explained(case)


def compare_slot(case: Case, name: str, slot: str, registry: CoreRegistry) -> Comparison:
    """One method with each plugin of a slot, its own first."""
    own = method_for(case, name, registry).slots[slot].registered.id
    attempts = _Attempts(registry)
    for id in dict.fromkeys((own, *registry.ids(slot))):
        swapped = with_values(case, {f"method.{slot}": id})
        if resolve(swapped, name, registry).slots[slot].registered.id == id:
            attempts.size(swapped, name, id)
        else:
            attempts.skipped.append(
                Skipped(id, str(case.vessel.type), "It is for mesh, and this vessel has vanes.")
            )
    return evolve(attempts.explained(case), slot=slot)


def compare_types(
    case: Case, methods: Sequence[str], types: Sequence[str] | None, registry: CoreRegistry
) -> Comparison:
    """Each type by each method, lightest first and failing ones last.

    With no `types`, all those that fit the duty.
    """
    two_liquids, entries = case.two_liquids, vessel_types(registry)
    own = vessel_type(case, registry)
    has_gas = own.gas if own else bool(case.gas.flow or case.feed.model or not two_liquids)
    entries = {id: entry for id, entry in entries.items() if types or entry.gas == has_gas}
    three_phase = [id for id, entry in entries.items() if entry.three_phase]
    if case.vessel.type is None:
        first = next(id for id in entries if (id in three_phase) == two_liquids)
        case = with_values(case, {"vessel.type": first})
    attempts = _Attempts(registry)
    for type in types or entries:
        unfit = ""
        if types is None and type not in three_phase and case.vessel.type in three_phase:
            unfit = f"{MIXES_LIQUIDS} Name the type to size it all the same."
        elif types is None and type in three_phase and not two_liquids:
            unfit = "The case has no [heavy_liquid]."
        for name in methods:
            if unfit:
                attempts.skipped.append(Skipped(name, type, unfit))
            else:
                attempts.size(
                    with_values(case, {"vessel.type": type}), name, f"{name} {type}", name
                )
    comparison = attempts.comparison(case)
    results = sorted(comparison.results, key=lambda r: (not r.feasible, r.vessel.weight))
    sized = [t for t in entries if any(result.vessel.type == t for result in comparison.results)]
    failing = set(sized) - {result.vessel.type for result in results if result.feasible}
    advice = advise(case, sized, failing, registry)
    return evolve(comparison, results=tuple(results), type_advice=advice)
