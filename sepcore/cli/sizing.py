"""The commands that work on one case."""

import sys
from collections.abc import Callable
from pathlib import Path

import click

from sepcore import api
from sepcore.cli.options import PATH, Run, shared_options
from sepcore.cli.output import as_json
from sepcore.inputs.case import SLOTS
from sepcore.results.model import Result

case_argument = click.argument("path", metavar="CASE", type=PATH)
method_option = click.option("--method", metavar="NAME", help="Instead of the case's method.")
explain_option = click.option("--explain", is_flag=True, help="Add the calculation sheet.")


def _one_vessel(
    run: Run, path: Path, method: str | None, explain: bool, work: Callable[..., Result]
) -> None:
    named = [] if method is None else [method]
    case = run.case(path, api.method_problems(named, run.registry, "--method"))
    result = work(case, method, registry=run.registry)
    if run.format == "json":
        run.emit(as_json(result.to_dict()))
    else:
        from sepcore.reports.size_text import size_text

        run.emit(size_text(result, run.units, explain))
    sys.exit(0 if result.feasible else 1)


@click.command()
@case_argument
@method_option
@explain_option
@shared_options("text", "json")
def size(run: Run, path: Path, method: str | None, explain: bool) -> None:
    """Size one vessel by one method."""
    _one_vessel(run, path, method, explain, api.size)


@click.command()
@case_argument
@method_option
@explain_option
@shared_options("text", "json")
def rate(run: Run, path: Path, method: str | None, explain: bool) -> None:
    """Rate an existing vessel: checks, capacity and performance."""
    _one_vessel(run, path, method, explain, api.rate)


@click.command()
@case_argument
@click.option("--methods", "--method", metavar="A,B", help="Only these, in this order.")
@click.option("--types", metavar="A,B|all", help="Size these vessel types too, lightest first.")
@click.option(
    "--slot", type=click.Choice(SLOTS), help="Hold one method, and compare this slot's plugins."
)
@shared_options("text", "json")
def compare(run: Run, path: Path, methods: str | None, types: str | None, slot: str | None) -> None:
    """Size a case by every method, side by side."""
    names, kinds = (None if listed is None else listed.split(",") for listed in (methods, types))
    problems = api.method_problems(names or (), run.registry, "--methods")
    problems += api.type_problems(kinds or (), "--types")
    case = run.case(path, problems, needs_type=kinds is None)
    comparison = api.compare(case, names, types=kinds, slot=slot, registry=run.registry)
    if run.format == "json":
        run.emit(as_json(comparison.to_dict()))
    else:
        from sepcore.reports.compare_text import compare_text

        run.emit(compare_text(comparison, run.units))
    sys.exit(0 if any(result.feasible for result in comparison.results) else 1)
