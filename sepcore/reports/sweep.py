"""A sweep as people read it: a table in the terminal, or plots."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sepcore.inputs.sweep import Axis
from sepcore.reports.terminal import bullets, page, paragraph, table
from sepcore.studies.batch import Batch, Output
from sepcore.units.display import figures

MAX_RESULTS = 20_000
"""Past this, a sweep goes to CSV or a workbook."""

SHOWN = {"vessel.diameter": "Diameter", "vessel.length": "Length", "vessel.weight": "Weight"}


class Sweep(NamedTuple):
    """`points` has each axis's value for each result; `results` is by output column."""

    name: str
    axes: Sequence[Axis]
    points: Sequence[Sequence[str]]
    results: dict[str, Any]
    titles: dict[str, str]
    """The result keys to show, each with its title and unit."""

    def remarks(self) -> list[str]:
        """Each distinct warning, with how many results have it; the commonest first."""
        said = [
            message for cell in self.results["warnings"] for message in cell.split(" | ") if message
        ]
        messages, counts = np.unique(np.array(said, dtype=str), return_counts=True)
        order = np.argsort(-counts, kind="stable")
        lines = [
            f"{counts[at]} of {len(self.results['status'])}: {messages[at]}" for at in order[:10]
        ]
        return lines + [f"{len(order) - 10} more; CSV output has each row's."] * (len(order) > 10)


def collect(work: Batch, axes: Sequence[Axis], outputs: Iterable[Output]) -> Sweep:
    """The whole of a sweep's output."""
    inputs, results = zip(*outputs, strict=True)
    points = [[cell for block in blocks for cell in block] for blocks in zip(*inputs, strict=True)]
    columns = map(np.concatenate, zip(*results, strict=True))
    by_key = dict(
        zip(("method", "status", "message", *work.keys, "warnings"), columns, strict=True)
    )
    shown = SHOWN | {key: key for key in work.extra_keys}
    titles = {key: ", ".join(filter(None, (title, work.unit(key)))) for key, title in shown.items()}
    return Sweep(work.name, axes, points, by_key, titles)


def cell(value: Any) -> str:
    """A result as a table shows it."""
    return value if isinstance(value, str) else "-" if np.isnan(value) else figures(value)


def sweep_text(sweep: Sweep) -> str:
    """A row for each point and method."""
    header = [*(axis.title for axis in sweep.axes), "Method", *sweep.titles.values(), "Status"]
    points = ([figures(float(value), 6) for value in column] for column in sweep.points)
    results = (map(cell, sweep.results[key]) for key in ("method", *sweep.titles, "status"))
    align = "r" * len(sweep.axes) + "l" + "r" * len(sweep.titles) + "l"
    rows = [header, *map(list, zip(*points, *results, strict=True))]
    return page(
        paragraph(sweep.name), table(rows, align, rule=True), bullets("Warnings", sweep.remarks())
    )


def sweep_html(sweep: Sweep) -> str:
    raise NotImplementedError
