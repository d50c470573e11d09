"""The calculation sheet: each step as symbol, formula, numbers and result."""

import re
from collections.abc import Iterator, Sequence

from sepcore.reports.terminal import WIDTH, inert, page, paragraph
from sepcore.results.model import Step
from sepcore.units.display import BY_SI_UNIT, System, figures, show, unit_of

SECTIONS = {
    "fluids": "Fluids",
    "design": "Design values",
    "separation": "Separation",
    "nozzles": "Nozzles",
    "vessel": "Vessel",
    "weight": "Wall and weight",
    "checks": "Checks (a utilization above 1 fails)",
    "performance": "Performance (estimates)",
}
LEGEND = {
    "g": "g = 9.80665 m/s2",
    "R": "R = 8.314462618 J/(mol K)",
    "segment": "segment(h, D) = D^2/4 * acos(1 - 2*h/D) - (D/2 - h) * sqrt(h * (D - h)), the area"
    " under a level h, with acos in radians",
    "depth": "depth(A, D) is the level h at which segment(h, D) = A",
    "round_up": "round_up(x, s) is the first multiple of s that reaches x",
}
_NAME = re.compile(r"(?<![\w.])[A-Za-z_]\w*")


def _number(value: float | None, digits: int) -> str:
    if value is None:
        return "infinite"
    return f"({figures(value, digits)})" if value < 0 else figures(value, digits)


def substituted(step: Step) -> str:
    """The formula with numbers for its symbols; empty where that would add nothing."""
    if not step.inputs or step.formula in step.inputs:
        return ""
    return _NAME.sub(
        lambda name: _number(step.inputs[name[0]], 6) if name[0] in step.inputs else name[0],
        step.formula,
    )


def answer(step: Step, units: System) -> str:
    """The step's value in SI, and in field units too where those are asked for."""
    if step.value is None:
        return "infinite: there is no room"
    text = f"{figures(step.value, 6)} {step.unit}".rstrip()
    measure = BY_SI_UNIT.get(step.unit)
    if measure == "length" and step.value < 3:
        measure = "height"
    elif measure == "gas flow" and "liquid" in step.name.lower():
        measure = "liquid flow"
    if units == "field" and measure and unit_of(measure, units) != step.unit:
        text += f" ({show(step.value, measure, units)})"
    return text


def legend(steps: Sequence[Step]) -> list[str]:
    """The constants and functions that the formulas use."""
    used = {name for step in steps for name in _NAME.findall(step.formula)}
    return [meaning for name, meaning in LEGEND.items() if name in used]


def _lines(number: int, step: Step, units: System) -> Iterator[str]:
    title, source = (
        f"{number:3}  {inert(step.name)}",
        f"[{inert(step.source)}]" if step.source else "",
    )
    if len(title) + len(source) < WIDTH:
        yield (title + source.rjust(WIDTH - len(title))).rstrip()
    else:
        yield paragraph(f"{step.name} {source}", title[:5])
    parts = [part for part in (step.formula, substituted(step), answer(step, units)) if part]
    lead = f"       {inert(step.symbol)} = "
    if len(line := lead + inert(" = ".join(parts))) <= WIDTH:
        yield line
        return
    for index, part in enumerate(parts):
        yield paragraph(part, lead if index == 0 else "= ".rjust(len(lead)))


def calculation_text(steps: Sequence[Step], units: System, title: str = "Calculation sheet") -> str:
    """Every step, in an order in which each symbol is defined before it is used."""
    notes = ["Formulas work in SI base units.", *(f"{meaning}." for meaning in legend(steps))]
    blocks = ["\n".join([paragraph(title), "=" * WIDTH, *(paragraph(n, "", "  ") for n in notes)])]
    for section, heading in SECTIONS.items():
        lines = [
            line
            for number, step in enumerate(steps, 1)
            if step.section == section
            for line in _lines(number, step, units)
        ]
        if lines:
            blocks.append("\n".join([heading, *lines]))
    return page(*blocks)
