"""The reference cases' figures beside ours."""

from collections.abc import Iterator

from sepcore.reports.terminal import page, paragraph, table
from sepcore.results.verification import Verification, VerifiedCase
from sepcore.units.display import figures

HEADER = ["Figure, in SI", "Printed", "Recomputed", "Ours", ""]


def summary(verification: Verification) -> str:
    """The outcome in a sentence."""
    every = [figure for case in verification.cases for figure in case.figures]
    met = f"{sum(figure.passed for figure in every)} of {len(every)} figures are met"
    missed = sum(not case.passed for case in verification.cases)
    verdict = f"; {missed} cases MISS" if missed else ""
    own = sum(not case.published for case in verification.cases)
    unpublished = f" {own} of the cases are recomputed, and not published." if own else ""
    return f"{met}, in {len(verification.cases)} reference cases{verdict}.{unpublished}"


def title(case: VerifiedCase) -> str:
    """Which example a case is."""
    mark = "" if case.published else ": recomputed, not published"
    return (
        f"{case.source}, by {case.method} ({case.file}){mark}"
        if case.source
        else f"{case.file} of {case.plugin}".strip()
    )


def rows(case: VerifiedCase) -> Iterator[tuple[list[str], str]]:
    """Each figure's cells, and the reason for its difference."""
    for figure in case.figures:
        numbers = (
            "-" if n is None else figures(n)
            for n in (figure.printed, figure.recomputed, figure.ours)
        )
        yield [figure.key, *numbers, "ok" if figure.passed else "MISS"], figure.reason


def _case_text(case: VerifiedCase) -> str:
    lines = [paragraph(title(case))]
    if case.error:
        return "\n".join([*lines, paragraph(case.error, "  MISS: ")])
    cells, reasons = zip(*rows(case), strict=True)
    notes = {
        reason: number for number, reason in enumerate(dict.fromkeys(filter(None, reasons)), 1)
    }
    marked = (
        [*row, f"({notes[why]})" if why else ""] for row, why in zip(cells, reasons, strict=True)
    )
    lines.append(table([[*HEADER, ""], *marked], "lrrrll", indent=2))
    return "\n".join(
        [*lines, *(paragraph(reason, f"  ({number}) ") for reason, number in notes.items())]
    )


def verification_text(verification: Verification) -> str:
    """A table for each case, then the outcome."""
    return page(*map(_case_text, verification.cases), paragraph(summary(verification)))
