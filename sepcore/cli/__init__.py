"""The `sepcore` command."""

import sys
import warnings
from typing import Any

import click

from sepcore.cli import inventory, new, sizing, tables
from sepcore.cli.output import say
from sepcore.errors import InputError, InputWarning
from sepcore.version import __version__


class _Commands(click.Group):
    """Turns bad input into one message per problem, and exit status 2."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("default", InputWarning)
                warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
                return super().invoke(ctx)
        except InputError as error:
            for problem in error.problems:
                say(f"error: {problem}")
            sys.exit(2)
        except KeyboardInterrupt:
            say("Interrupted.")
            sys.exit(130)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="sepcore")
def main() -> None:
    """Size gravity separators by the published methods, and compare them.

    Exit status: 0 done; 1 done, but a required check fails or no vessel is feasible; 2 bad input.
    """


for command in (
    sizing.size,
    sizing.compare,
    sizing.rate,
    tables.batch,
    tables.sweep,
    inventory.plugins,
    inventory.standards,
    inventory.verify,
    new.new,
):
    main.add_command(command)
