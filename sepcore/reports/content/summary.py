"""The few lines that stand for whole sections where an answer must fit on one screen."""

from collections.abc import Iterator

from sepcore.reports.content.blocks import Listing, ReportTable
from sepcore.reports.content.cases import tightest_case
from sepcore.reports.content.figures import figure, figures_of
from sepcore.reports.content.keys import LIQUID_OUTLETS, MAIN_DIMENSIONS, OUTLETS
from sepcore.reports.content.nozzles import nozzle_size, nozzles_of
from sepcore.reports.content.worst import outlet_ranges, worst_figures
from sepcore.results.keys import declared_under
from sepcore.results.model import Result
from sepcore.results.titles import in_sentence, title_in
from sepcore.units.display import System

_PHASES = {"gas": "gas", "liquid": "liquid", "heavy_liquid": "heavy liquid"}


def dimensions(result: Result, units: System) -> Listing:
    """The main dimensions and internals, and the figures that a company declares for the vessel."""
    declared = (
        key for key in result.declared if key.rpartition(".")[0] in ("vessel", "separation")
    )
    own = (
        f for f in figures_of(result, declared, units) if f.remark not in ("default", "not used")
    )
    return Listing("", [*figures_of(result, MAIN_DIMENSIONS, units), *own])


def nozzles(result: Result, units: System) -> str:
    """Each nozzle's size."""
    sizes = (
        f"{name.removesuffix('_outlet').replace('_', ' ')}"
        f" {'bore' if nozzle.nps is None else 'NPS'} {nozzle_size(nozzle, units)}"
        for name, nozzle in nozzles_of(result).items()
    )
    return f"Nozzles: {', '.join(sizes)}."


def outlets(result: Result, units: System) -> ReportTable:
    """What is estimated to leave the vessel, each figure in its worst case."""
    rows = [(f.label, f.with_unit, f.remark) for f in worst_figures(result, OUTLETS, units)]
    if needs := result.performance.missing.get("carry_over"):
        rows.insert(0, ("Carry-over", "unknown", f"needs {', '.join(needs)}"))
    declared = declared_under(result, "performance")
    rows += [(f.label, f.with_unit, f.remark) for f in worst_figures(result, declared, units)]
    return ReportTable("", ("Estimates", "", ""), [*_ranges(result, units), *rows], "lll")


def _ranges(result: Result, units: System) -> Iterator[tuple[str, str, str]]:
    """Each liquid outlet's range in its worst case, or one row on what both of them need."""
    lacking = [
        label for name, (label, _) in LIQUID_OUTLETS.items() if name in result.performance.missing
    ]
    if lacking:
        label = "Liquid outlets" if len(lacking) > 1 else lacking[0]
        yield label, "unknown", "needs a plant test: see `sepcore tune`"
    for worst in outlet_ranges(result, units):
        yield worst.label, worst.with_unit, worst.remark


def capacity(result: Result, units: System) -> str:
    """The factor on all flows with its bottleneck, and the largest flow of each phase alone."""
    if not (found := result.capacity):
        return ""
    text = "Capacity: nothing limits all flows together."
    if (factor := figure(result, "capacity.flow_factor", units)) and found.bottleneck:
        limit = in_sentence(title_in(result, found.bottleneck))
        case = f" in {tightest_case(result)}" if result.operating_cases else ""
        text = f"Capacity: all flows times {factor.text}, limited by the {limit}{case}"
        text += ", if the levels are set again." if found.levels == "free" else "."
    gas = "gas_standard" if found.gas_standard_flow is not None else "gas"
    keys = {f"capacity.{gas if name == 'gas' else name}_flow": p for name, p in _PHASES.items()}
    flows = ", ".join(f"{f.label} {f.with_unit}" for f in figures_of(result, keys, units))
    if flows:
        text += f" Each alone{', in the base case' * bool(result.operating_cases)}: {flows}."
    if also := figure(result, "capacity.also_failing", units):
        return f"Less flow does not mend this: {also.text}. Apart from that, {in_sentence(text)}"
    for name, phase in _PHASES.items():
        if also := figure(result, f"capacity.{name}_also_failing", units):
            text += f" At that {phase} flow, it fails: {also.text}."
    return text
