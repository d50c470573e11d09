"""What a reader wants first: the verdict, the duty and the key figures."""

from attrs import evolve

from sepcore.reports.content.blocks import Figure
from sepcore.reports.content.cases import tightest_case
from sepcore.reports.content.figures import counted, figure, figures_of
from sepcore.reports.content.keys import (
    KEY_TIMES,
    LIQUID_OUTLETS,
    OUTLETS,
    RATED_KEY_FIGURES,
    SIZED_KEY_FIGURES,
)
from sepcore.reports.content.notices import counts
from sepcore.reports.content.worst import outlet_ranges, worst_figures
from sepcore.results.model import Result
from sepcore.results.titles import in_sentence
from sepcore.results.vessel import Vessel
from sepcore.units.display import System, show

DISCLAIMER = (
    "A process sizing. Wall thickness, weight and performance are estimates, and this is not a"
    " mechanical design."
)
_NAMED_FAILURES = 3
_LIQUIDS = ("liquid", "heavy_liquid")


def shell_size(diameter: float, length: float, units: System, pipe: str | None = None) -> str:
    """Such as "1.200 m x 3.600 m", with the name of any `pipe` that it is cut from."""
    size = f"{show(diameter, 'height', units)} x {show(length, 'length', units)}"
    return f"{size} ({pipe})" if pipe else size


def kind_of(vessel: Vessel) -> str:
    """Such as "vertical vessel" or "decanter"."""
    return f"{vessel.type} vessel" if vessel.nozzles.gas_outlet else vessel.type


def failures(result: Result) -> str:
    """The titles of the required checks that fail or, where none does, of the advisory ones."""
    failing = [check for check in result.checks.values() if not (check.passed or check.waived)]
    failed = [check for check in failing if check.severity == "required"] or failing
    titles = [in_sentence(check.title) for check in failed[:_NAMED_FAILURES]]
    if more := len(failed[_NAMED_FAILURES:]):
        titles.append(counted(more, "more check"))
    return " and ".join(filter(None, (", ".join(titles[:-1]), *titles[-1:])))


def headline(result: Result, units: System) -> str:
    """The answer in one sentence, which counts the deviations and the cautions."""
    vessel = result.vessel
    size = shell_size(vessel.diameter, vessel.length, units, vessel.shell_pipe)
    if result.feasible:
        waived = any(check.waived and not check.passed for check in result.checks.values())
        verdict = "passes every required check" + " that is not waived" * waived
    elif result.governing.diameter == "pinned":
        verdict = f"FAILS on {failures(result)}"
    else:
        verdict = f"is only the nearest miss, and FAILS on {failures(result)}"
    verdict += counts([result])
    return f"{result.method.name}: a {kind_of(vessel)} of {size} {verdict}."


def flows(result: Result, units: System) -> str:
    """The flows. That of a gas is on both bases, which guards against mixing them up."""
    fluids = result.fluids
    if fluids.gas_flow is None:
        light, heavy = (show(result[f"fluids.{t}_flow"], "liquid flow", units) for t in _LIQUIDS)
        pressure = show(fluids.pressure, "pressure", units)
        return f"Light liquid {light} and heavy liquid {heavy}, at {pressure}."
    gas = show(fluids.gas_flow, "gas flow", units)
    if fluids.gas_standard_flow is not None:
        gas += f" = {show(fluids.gas_standard_flow, 'standard flow', units)}"
    liquids = [f"liquid {show(fluids.liquid_flow, 'liquid flow', units)}"]
    if fluids.heavy_liquid_flow is not None:
        liquids.append(f"heavy liquid {show(fluids.heavy_liquid_flow, 'liquid flow', units)}")
    return f"Gas {gas} at {show(fluids.pressure, 'pressure', units)}; {'; '.join(liquids)}."


def duty(result: Result, units: System) -> str:
    """The flows, which with operating cases are the base case's, and any feed model behind them."""
    text = "Base case: " * bool(result.operating_cases) + flows(result, units)
    if result.feed:
        text += f" The phases are computed by the feed model {result.feed.model}."
    return text


def key_figures(result: Result, units: System) -> list[Figure]:
    """The few figures that a report and the page show in large type."""
    shown = []
    for key in RATED_KEY_FIGURES if result.capacity else SIZED_KEY_FIGURES:
        varies = result.operating_cases and not key.startswith("vessel.")
        which = f"tightest case, {tightest_case(result)}" if "capacity" in key else "base case"
        for found in figures_of(result, [key], units):
            placed = evolve(found, remark=f"in the {which}") if varies else found
            shown.append(_with_failures(placed, result) if key.endswith("flow_factor") else placed)
    return shown


def _with_failures(factor: Figure, result: Result) -> Figure:
    """The flow factor. It is given as no capacity where the vessel would fail at that factor."""
    if also := figure(result, "capacity.also_failing", "si"):
        failing = also.text
    elif not result.feasible and (factor.number or 0) >= 1:
        failing = failures(result)
    else:
        return factor
    apart = " ".join(filter(None, (factor.text, factor.remark)))
    remark = f"Less flow does not mend: {in_sentence(failing)}. Apart from that, {apart}."
    return Figure(factor.label, "FAILS", remark=remark)


def key_estimates(result: Result, units: System) -> list[Figure]:
    """The residence times, and what leaves by each outlet; each in its worst case.

    An outlet that cannot be estimated says what it needs.
    """
    missing, carry_over = result.performance.missing, "performance.carry_over_ratio"
    outlets = worst_figures(result, {carry_over: OUTLETS[carry_over]}, units)
    if needs := missing.get("carry_over"):
        outlets.append(Figure(OUTLETS[carry_over], "unknown", remark=f"needs {', '.join(needs)}"))
    ranges = {found.label: found for found in outlet_ranges(result, units)}
    for outlet, (label, _) in LIQUID_OUTLETS.items():
        if label in ranges:
            outlets.append(ranges[label])
        elif outlet in missing:
            outlets.append(Figure(label, "unknown", remark="needs a plant test"))
    estimated = (evolve(outlet, label=f"{outlet.label}, estimated") for outlet in outlets)
    return [*worst_figures(result, KEY_TIMES, units), *estimated]
