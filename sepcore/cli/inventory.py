"""The commands that show what is loaded."""

import click

from sepcore.cli.options import Run, shared_options
from sepcore.cli.output import as_json


@click.command()
@shared_options("text", "json", on_cases=False)
def plugins(run: Run) -> None:
    """List the plugins, the methods, and what can fill each slot."""
    from sepcore.reports.listings import plugins_data, plugins_text

    data = plugins_data(run.registry)
    run.emit(as_json(data) if run.format == "json" else plugins_text(data))


@click.command()
@click.argument("id", required=False)
@shared_options("text", "json", on_cases=False)
def standards(run: Run, id: str | None) -> None:
    """List the standards, or show one table or standard with its source."""
    from sepcore.reports.listings import standards_data, standards_text

    data = standards_data(run.registry, id)
    run.emit(as_json(data) if run.format == "json" else standards_text(data))
