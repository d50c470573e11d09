"""A vessel's process nozzles, with the marks that every document gives them."""

from sepcore.reports.content.blocks import ReportTable
from sepcore.reports.content.figures import figure, heading, text_of, words
from sepcore.results.keys import RESULT_KEYS, keys_under
from sepcore.results.model import Result
from sepcore.results.vessel import Nozzle
from sepcore.units.display import System, show

NOZZLES = ("inlet", "gas_outlet", "liquid_outlet", "heavy_liquid_outlet")


def nozzles_of(result: Result) -> dict[str, Nozzle]:
    """The nozzles that the vessel has, by their names in `NOZZLES`."""
    return {name: found for name in NOZZLES if (found := getattr(result.vessel.nozzles, name))}


def nozzle_title(result: Result, name: str) -> str:
    """A nozzle's mark and service, such as "N2 gas outlet"."""
    return f"N{list(nozzles_of(result)).index(name) + 1} {words(name)}"


def nozzle_size(nozzle: Nozzle, units: System) -> str:
    """The nominal size, or the bore where there is none."""
    return show(nozzle.bore, "small length", units) if nozzle.nps is None else f"{nozzle.nps:g}"


def nozzle_table(result: Result, units: System) -> ReportTable:
    """A row for each nozzle, and a column for each of its figures."""
    rows = [
        [
            nozzle_title(result, name),
            *(text_of(figure(result, key, units)) for key in keys_under(f"vessel.nozzles.{name}")),
        ]
        for name in nozzles_of(result)
    ]
    columns = (RESULT_KEYS[key] for key in keys_under("vessel.nozzles.inlet"))
    header = [heading(label, measure, units) for measure, label in columns]
    title = "Nozzles, each in its worst case" if result.operating_cases else "Nozzles"
    return ReportTable(title, ["", *header], rows, "l" + "r" * len(header))
