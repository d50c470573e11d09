"""A sweep as people read it: a table in the terminal, or plots."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from sepcore.inputs.case import Case
from sepcore.inputs.tables.remarks import CAUTION_MARK
from sepcore.inputs.tables.sweep import SweepAxis
from sepcore.reports.terminal import bullets, page, paragraph, table
from sepcore.studies.batch import Batch, Output
from sepcore.units.display import figures

MAX_RESULTS = 20_000
"""Past this, a sweep goes to CSV or a workbook."""
MAX_LINES = 32
"""As many as a plot's colors and dashes can tell apart."""

SHOWN = {"vessel.diameter": "Diameter", "vessel.length": "Length", "vessel.weight": "Weight"}


class Sweep(NamedTuple):
    """`points` has each axis's value for each result; `results` is by output column."""

    case: Case
    axes: Sequence[SweepAxis]
    points: Sequence[Sequence[str]]
    results: dict[str, Any]
    titles: dict[str, str]
    """The result keys to show, each with its title and unit."""

    @property
    def alignment(self) -> str:
        """Of the columns of `rows`."""
        return "r" * len(self.axes) + "l" + "r" * len(self.titles) + "lr"

    def rows(self) -> list[list[str]]:
        """A header, then a row for each point and method."""
        columns = {"method": "Method", **self.titles, "status": "Status", "cautions": "Cautions"}
        header = [*(axis.title for axis in self.axes), *columns.values()]
        points = ([figures(float(value), 6) for value in column] for column in self.points)
        results = (map(_cell, self.results[key]) for key in columns)
        return [header, *map(list, zip(*points, *results, strict=True))]

    def remarks(self) -> list[str]:
        """The deviations, then each warning with its count: cautions first, then by how common."""
        said = [
            message
            for cell in self.results["warnings"]
            for message in cell.split(" | ")
            if message and not message.startswith("Deviation: ")
        ]
        messages, counts = np.unique(np.array(said, dtype=str), return_counts=True)
        order = np.lexsort((-counts, ~np.char.startswith(messages, CAUTION_MARK)))
        lines = [
            f"{counts[at]} of {len(self.results['status'])}: {messages[at]}" for at in order[:10]
        ]
        waived = [f"Deviation from {d.check}. Reason: {d.reason}" for d in self.case.deviation]
        more = [f"{len(order) - 10} more; CSV output has each row's."] * (len(order) > 10)
        return waived + lines + more


def collect(work: Batch, axes: Sequence[SweepAxis], outputs: Iterable[Output]) -> Sweep:
    """The whole of a sweep's output."""
    inputs, results = zip(*outputs, strict=True)
    points = [[cell for block in blocks for cell in block] for blocks in zip(*inputs, strict=True)]
    columns = map(np.concatenate, zip(*results, strict=True))
    by_key = dict(
        zip(
            ("method", "status", "message", *work.keys, "cautions", "warnings"),
            columns,
            strict=True,
        )
    )
    pipe = {key: "Pipe" for key in work.keys if key == "vessel.shell_pipe"}
    shown = SHOWN | pipe | {key: key for key in work.extra_keys}
    titles = {key: ", ".join(filter(None, (title, work.unit(key)))) for key, title in shown.items()}
    return Sweep(work.base, axes, points, by_key, titles)


def _cell(value: Any) -> str:
    return value if isinstance(value, str) else "-" if np.isnan(value) else figures(value)


def sweep_text(sweep: Sweep) -> str:
    """The table, and the warnings."""
    rows = table(sweep.rows(), sweep.alignment, rule=True)
    return page(paragraph(sweep.case.name), rows, bullets("Warnings", sweep.remarks()))
