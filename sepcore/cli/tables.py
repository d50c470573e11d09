"""The commands that work on many cases."""

import codecs
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sepcore import api
from sepcore.cli.options import PATH, Run, shared_options
from sepcore.cli.output import replacing, say
from sepcore.cli.sizing import case_argument
from sepcore.errors import InputError, Problem

if TYPE_CHECKING:
    from sepcore.inputs.sweep import Axis
    from sepcore.inputs.table import CaseTable
    from sepcore.studies.batch import Batch, Output

methods_option = click.option(
    "--methods", "--method", metavar="A,B|all", help="Instead of the case's method."
)
keys_option = click.option(
    "--keys", default="", metavar="A,B", help="More result keys to give as columns."
)


def _batch(
    run: Run, table: "CaseTable", base: Path | None, methods: str | None, keys: str
) -> "Batch":
    from sepcore.reports.tables import XLSX_ROWS
    from sepcore.studies.batch import Batch, key_problems

    names = [] if methods is None else [name.strip().lower() for name in methods.split(",")]
    every, extra = names == ["all"], [key.strip() for key in keys.split(",") if key.strip()]
    problems = [
        *api.method_problems([] if every else names, run.registry, "--methods"),
        *key_problems(extra),
    ]
    case = run.case(base, problems, whole=False)
    varying = {heading.key for heading in table.headings}
    if every:
        names = api.methods_with_type(case if "vessel.type" not in varying else None, run.registry)
    for key in sorted(varying & {key for key, origin in case.origins.items() if origin == "--set"}):
        say(f"warning: --set {key} holds only where the table leaves that key empty.")
    if run.format == "xlsx" and table.count * max(len(names), 1) > XLSX_ROWS + 2:
        raise InputError(
            Problem(
                str(run.target),
                "-o",
                f"a sheet holds {XLSX_ROWS:,} rows, too few for this. Write CSV.",
            )
        )
    return Batch(table, case, list(dict.fromkeys(names)) or [None], run.registry, extra, run.units)


def _with_progress(work: "Batch", total: int) -> Iterator["Output"]:
    if not sys.stderr.isatty():
        yield from work.outputs()
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("Sizing", total=total)
        for output in work.outputs():
            yield output
            progress.update(task, completed=work.rows_done)


def _write(run: Run, work: "Batch", outputs: Iterator["Output"]) -> None:
    from sepcore.reports.tables import write_csv, write_xlsx
    from sepcore.reports.terminal import inert

    if run.target is None:
        write_csv(sys.stdout.buffer, work.titles(), outputs, inert)
        return
    with replacing(run.target) as file:
        (write_xlsx if run.format == "xlsx" else write_csv)(file, work.titles(), outputs)


def _finish(work: "Batch", file: str) -> None:
    for message in work.errors:
        say(f"error: {file}: {message}")
    counts = work.statuses
    cautions = f" ({work.with_cautions} with cautions)" if work.with_cautions else ""
    say(
        f"{counts.total()} results: {counts['ok']} ok{cautions}, {counts['failed']} failed,"
        f" {counts['error']} in error."
    )
    sys.exit(0 if counts["ok"] == counts.total() else 1)


def _sweep_report(
    run: Run, work: "Batch", axes: Sequence["Axis"], count: int, outputs: Iterator["Output"]
) -> str:
    from sepcore.reports.sweep import MAX_LINES, MAX_RESULTS, collect, sweep_text

    if count > MAX_RESULTS or (run.format == "html" and count > MAX_LINES * axes[0].points):
        message = (
            f"shows at most {MAX_RESULTS:,} results, and plots {MAX_LINES} lines. Use fewer, or"
            " write CSV or xlsx."
        )
        raise InputError(Problem("", f"--format {run.format}", message))
    if run.format == "text":
        return sweep_text(collect(work, axes, outputs))
    from sepcore.reports.html.plain import sweep_html

    return sweep_html(collect(work, axes, outputs))


def _check_encoding(_: object, __: object, name: str | None) -> str | None:
    try:
        b"a".decode(name or "utf-8", "ignore")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is no text encoding. Name one like cp1250.") from None
    return name and codecs.lookup(name).name.replace("utf-8", "utf-8-sig").replace(
        "-sig-sig", "-sig"
    )


@click.command()
@click.argument("path", metavar="TABLE", type=PATH)
@click.option(
    "--base", type=PATH, metavar="CASE", help="The case that gives what the table does not."
)
@methods_option
@keys_option
@click.option(
    "--decimal",
    type=click.Choice(["point", "comma"]),
    help="The table's decimal mark, where it does not show.",
)
@click.option("--encoding", callback=_check_encoding, help="The table's encoding, such as cp1250.")
@shared_options("csv", "xlsx")
def batch(
    run: Run,
    path: Path,
    base: Path | None,
    methods: str | None,
    keys: str,
    decimal: str | None,
    encoding: str | None,
) -> None:
    """Size or rate each row of a CSV file or a workbook."""
    from sepcore.inputs.table import CaseTable

    run.protect(path)
    table = CaseTable.read(path, encoding, {"point": ".", "comma": ","}.get(decimal or ""))
    work = _batch(run, table, base, methods, keys)
    _write(run, work, _with_progress(work, table.count))
    _finish(work, table.file)


@click.command()
@case_argument
@click.option(
    "--vary",
    "ranges",
    multiple=True,
    required=True,
    metavar="KEY=FROM..TO:N",
    help="A range of N values. Repeats, for a grid.",
)
@methods_option
@keys_option
@shared_options("text", "csv", "xlsx", "html")
def sweep(run: Run, path: Path, ranges: Sequence[str], methods: str | None, keys: str) -> None:
    """Size a grid of cases."""
    from sepcore.inputs.sweep import read_axes, sweep_table

    axes = read_axes(ranges)
    table = sweep_table(axes)
    work = _batch(run, table, path, methods, keys)
    outputs = _with_progress(work, table.count)
    if run.format in ("text", "html"):
        run.emit(_sweep_report(run, work, axes, table.count * len(work.methods), outputs))
    else:
        _write(run, work, outputs)
    _finish(work, table.file)
