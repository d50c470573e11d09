"""Sizes one case by several methods, and as several types."""

from collections.abc import Sequence

from attrs import evolve

from sepcore.errors import InputError, Problem
from sepcore.inputs.case import THREE_PHASE_TYPES, TWO_PHASE_TYPES, VESSEL_TYPES, Case, Liquid
from sepcore.registry.registry import Registry
from sepcore.results.comparison import Comparison, Skipped
from sepcore.results.model import Result
from sepcore.sizing.outcome import method_for, size_case
from sepcore.studies.type_advice import MIXES_LIQUIDS, advise
from sepcore.version import __version__


def as_type(case: Case, type: str) -> Case:
    """The same duty in another type of vessel."""
    return evolve(case, vessel=evolve(case.vessel, type=type))


def reason(error: InputError, case: Case) -> str:
    """The error's messages, less the names of the case's own files."""
    own = {case.file, *case.origins.values()}
    return " ".join(str(evolve(p, file="") if p.file in own else p) for p in error.problems)


class _Attempts:
    """Sizings, of which those that cannot run are kept with their reason."""

    def __init__(self, registry: Registry) -> None:
        self._registry = registry
        self.results: list[Result] = []
        self.skipped: list[Skipped] = []
        self.problems: list[Problem] = []

    def size(self, case: Case, name: str) -> None:
        try:
            self.results.append(size_case(case, method_for(case, name, self._registry)))
        except InputError as error:
            self.problems += error.problems
            self.skipped.append(Skipped(name, str(case.vessel.type), reason(error, case)))

    def comparison(self, case: Case) -> Comparison:
        """If nothing could run, the case is refused."""
        if not self.results:
            raise InputError(*self.problems)
        results, skipped = tuple(self.results), tuple(self.skipped)
        return Comparison(name=case.name, version=__version__, results=results, skipped=skipped)


def compare_methods(case: Case, methods: Sequence[str], registry: Registry) -> Comparison:
    """The case's own type, by each method."""
    attempts = _Attempts(registry)
    for name in methods:
        attempts.size(case, name)
    return attempts.comparison(case)


def compare_types(
    case: Case, methods: Sequence[str], types: Sequence[str] | None, registry: Registry
) -> Comparison:
    """Each type by each method, lightest first and failing ones last.

    With no `types`, all those that fit the duty.
    """
    two_liquids = case.heavy_liquid != Liquid()
    if case.vessel.type is None:
        case = as_type(case, THREE_PHASE_TYPES[0] if two_liquids else TWO_PHASE_TYPES[0])
    attempts = _Attempts(registry)
    for type in types or VESSEL_TYPES:
        unfit = ""
        if types is None and type in TWO_PHASE_TYPES and case.vessel.type in THREE_PHASE_TYPES:
            unfit = f"{MIXES_LIQUIDS} Name the type to size it all the same."
        elif types is None and type in THREE_PHASE_TYPES and not two_liquids:
            unfit = "The case has no [heavy_liquid]."
        for name in methods:
            if unfit:
                attempts.skipped.append(Skipped(name, type, unfit))
            else:
                attempts.size(as_type(case, type), name)
    attempts.results.sort(key=lambda result: (not result.feasible, result.vessel.weight))
    comparison = attempts.comparison(case)
    sized = [
        t for t in VESSEL_TYPES if any(result.vessel.type == t for result in comparison.results)
    ]
    return evolve(comparison, type_advice=advise(case, sized, registry))
