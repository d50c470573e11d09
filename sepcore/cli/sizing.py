"""The commands that work on one case."""

import sys
from pathlib import Path

import click

from sepcore import api
from sepcore.cli.options import PATH, Run, shared_options
from sepcore.cli.output import as_json

case_argument = click.argument("path", metavar="CASE", type=PATH)


@click.command()
@case_argument
@click.option("--method", metavar="NAME", help="Instead of the case's method.")
@click.option("--explain", is_flag=True, help="Add the calculation sheet.")
@shared_options("text", "json")
def size(run: Run, path: Path, method: str | None, explain: bool) -> None:
    """Size one vessel by one method."""
    case = run.case(
        path, api.method_problems([] if method is None else [method], run.registry, "--method")
    )
    result = api.size(case, method, registry=run.registry)
    if run.format == "json":
        run.emit(as_json(result.to_dict()))
    else:
        from sepcore.reports.calculation import calculation_text
        from sepcore.reports.size_text import size_text

        sheet = "\n" + calculation_text(result.steps, run.units) if explain else ""
        run.emit(size_text(result, run.units) + sheet)
    sys.exit(0 if result.feasible else 1)


@click.command()
@case_argument
@click.option("--methods", metavar="A,B", help="Only these, in this order.")
@click.option("--types", metavar="A,B|all", help="Size these vessel types too, lightest first.")
@shared_options("text", "json")
def compare(run: Run, path: Path, methods: str | None, types: str | None) -> None:
    """Size a case by every method, side by side."""
    names, kinds = (None if listed is None else listed.split(",") for listed in (methods, types))
    problems = api.method_problems(names or (), run.registry, "--methods")
    problems += api.type_problems(kinds or (), "--types")
    case = run.case(path, problems, needs_type=kinds is None)
    comparison = api.compare(case, names, types=kinds, registry=run.registry)
    if run.format == "json":
        run.emit(as_json(comparison.to_dict()))
    else:
        from sepcore.reports.compare_text import compare_text

        run.emit(compare_text(comparison, run.units))
    sys.exit(0 if any(result.feasible for result in comparison.results) else 1)
