"""Why methods differ, in plain words."""

from collections.abc import Iterator

from sepcore.reports.content.answer import shell_size
from sepcore.results.comparison import Cause, Comparison, Difference
from sepcore.results.keys import key_in
from sepcore.results.model import Result
from sepcore.results.titles import in_sentence, title_in
from sepcore.units.display import System, show

_LEADING = 3
_LISTS = {"method.rules": "Rules", "method.levels": "Added levels", "method.estimates": "Estimates"}


def _signed(value: float, measure: str, units: System) -> str:
    return f"{'-' if value < 0 else '+'}{show(abs(value), measure, units)}"


def cause_words(cause: Cause, name: str, result: Result, units: System) -> str:
    """What was swapped on the way to the method `name`, such as "holdup time 10 min, not 5 min".

    `result` is any compared one.
    """
    if cause.cause == "method.sizer":
        is_own = cause.after == name
        return "its own procedure" if is_own else f"the procedure {cause.after}, not {cause.before}"
    if cause.cause == "method.diameters":
        return "its own standard shells" if cause.after else "having no standard shells"
    measure, label = (
        (None, _LISTS[cause.cause]) if cause.cause in _LISTS else key_in(result, cause.cause)
    )
    absent = "the flow margin" if cause.cause.endswith("_margin") else "none"
    after, before = (
        show(value, measure or "", units) if isinstance(value, float) else value or absent
        for value in (cause.after, cause.before)
    )
    return (
        f"{label if label.startswith('K ') else label[0].lower() + label[1:]} {after}, not {before}"
    )


def _with_effect(cause: Cause, name: str, result: Result, units: System) -> str:
    caveat = "" if cause.feasible else ", by a nearest miss"
    words = cause_words(cause, name, result, units)
    return f"{words} ({_signed(cause.weight, 'mass', units)}{caveat})"


def leading_causes(difference: Difference) -> list[Cause]:
    """The causes that changed the vessel, by the size of their effect on its weight."""
    effective = (
        c for c in difference.causes if max(abs(c.diameter), abs(c.length), abs(c.weight)) > 1e-9
    )
    return sorted(effective, key=lambda cause: -abs(cause.weight))


def main_causes(comparison: Comparison, units: System) -> Iterator[str]:
    """A short line for each vessel but the first: its extra weight, and what adds most to that."""
    for name, difference in comparison.differences.items():
        if causes := leading_causes(difference):
            alike = (cause for cause in causes if cause.weight * difference.weight > 0)
            largest = _with_effect(next(alike, causes[0]), name, comparison.results[0], units)
            yield f"{name}, {_signed(difference.weight, 'mass', units)}: {largest}."
        else:
            yield f"{name}: the same vessel."


def explanations(comparison: Comparison, units: System) -> Iterator[str]:
    """A sentence or two for each vessel but the first."""
    for name, difference in comparison.differences.items():
        causes = leading_causes(difference)
        if not causes:
            yield f"{name}: the same vessel."
            continue
        sizes = (("diameter", "height"), ("length", "length"), ("weight", "mass"))
        gap = ", ".join(
            f"{what} {_signed(getattr(difference, what), m, units)}" for what, m in sizes
        )
        parts = [
            _with_effect(cause, name, comparison.results[0], units) for cause in causes[:_LEADING]
        ]
        if rest := causes[_LEADING:]:
            parts.append(
                f"the rest ({_signed(sum(cause.weight for cause in rest), 'mass', units)})"
            )
        yield f"{name}: {gap}. From {'; '.join(parts)}."


def common_shell(comparison: Comparison, units: System) -> str:
    """The lightest shell that passes everything compared, in a sentence; or nothing."""
    if len(comparison.cross_check) < 2:
        return ""
    if (shell := comparison.common_shell) is None:
        return "No shell passes them all."
    size = shell_size(shell.diameter, shell.length, units)
    titles = (in_sentence(title_in(comparison.results[0], id)) for id in shell.advisory_failures)
    caveat = f" It warns on {', '.join(titles)}." if shell.advisory_failures else ""
    return (
        f"Lightest shell that passes them all: {size}, {show(shell.weight, 'mass', units)}.{caveat}"
    )
