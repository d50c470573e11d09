"""The commands that show what is loaded, and verify it."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click
from attrs import asdict

from sepcore.cli.debug import show_tracebacks
from sepcore.cli.options import PATH, Run, shared_options
from sepcore.cli.output import as_json


@click.command()
@shared_options("text", "json", on_cases=False)
def plugins(run: Run) -> None:
    """List the plugins, the methods, and what can fill each slot."""
    from sepcore.reports.listings import plugins_data, plugins_text

    data = plugins_data(run.registry)
    run.emit(as_json(data) if run.format == "json" else plugins_text(data))


@click.command()
@shared_options("text", "json", on_cases=False)
def keys(run: Run) -> None:
    """List the keys of a case file, with those that standards and plugins declare."""
    from sepcore.reports.key_list import keys_text

    found = run.registry.case_keys()
    data = {"format": 1, "keys": [asdict(key) for key in found]}
    run.emit(as_json(data) if run.format == "json" else keys_text(found))


@click.command()
@click.argument("id", required=False)
@shared_options("text", "json", on_cases=False)
def standards(run: Run, id: str | None) -> None:
    """List the standards, or show one table or standard with its source."""
    from sepcore.reports.listings import standards_data, standards_text

    data = standards_data(run.registry, id)
    run.emit(as_json(data) if run.format == "json" else standards_text(data))


@click.command()
@click.argument("more", nargs=-1, type=PATH, metavar="[CASE]...")
@shared_options("text", "json", "html", on_cases=False)
def verify(run: Run, more: Sequence[Path]) -> None:
    """Run every reference case that the plugins ship, and any that are named."""
    from sepcore.reports.verification import verification_text
    from sepcore.studies import verification

    run.protect(*more)
    outcome = verification.verify(run.registry, more)
    if run.format == "html":
        from sepcore.reports.html.plain import verification_html

        run.emit(verification_html(outcome))
    else:
        run.emit(as_json(outcome.to_dict()) if run.format == "json" else verification_text(outcome))
    show_tracebacks(case.error for case in outcome.cases)
    sys.exit(0 if outcome.passed else 1)
