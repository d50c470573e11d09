"""The `sepcore` command."""

import sys
from typing import Any

import click

from sepcore.cli import inventory, new, sizing
from sepcore.cli.output import say
from sepcore.errors import InputError
from sepcore.version import __version__


class _Commands(click.Group):
    """Turns bad input into one message per problem, and exit status 2."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as error:
            for problem in error.problems:
                say(f"error: {problem}")
            sys.exit(2)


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
    inventory.plugins,
    inventory.standards,
    new.new,
):
    main.add_command(command)
