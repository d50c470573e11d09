"""What the documents call a comparison, and each vessel in it."""

from sepcore.results.comparison import Comparison


def heading(comparison: Comparison) -> str:
    """What was compared."""
    first = comparison.results[0]
    if comparison.type_advice:
        return "by type and method, lightest first"
    if comparison.slot:
        return f"{first.vessel.type} vessel by {first.method.name}, with each {comparison.slot}"
    return f"{first.vessel.type} vessel, by method"


def names(comparison: Comparison) -> list[str]:
    """A name for each result."""
    if comparison.type_advice:
        return [f"{result.method.name} {result.vessel.type}" for result in comparison.results]
    return list(comparison.cross_check)
