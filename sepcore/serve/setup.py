"""What the command line loaded. No request changes it."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from attrs import frozen

from sepcore.inputs.config import Config
from sepcore.inputs.files import MAX_BYTES, read_bytes
from sepcore.registry.registry import CoreRegistry
from sepcore.serve.opening import opened
from sepcore.serve.typed_case import TypedCase
from sepcore.units.display import System

FIRST_EXAMPLE = "production.toml"
"""What the page shows when the command names no case."""


@frozen(eq=False, repr=False)
class Setup:
    """Everything that the page may use.

    Attributes
    ----------
    registry, config, units
        As for any other command.
    start : TypedCase
        The case that a new browser tab shows.
    own_file : Path or None
        The case file on the command line, if there was one.
    examples : mapping of str to TypedCase
        The shipped examples, by file name.
    on_problems : callable
        It is given the message of each problem, so that `--debug` can print a plugin's traceback.
    """

    registry: CoreRegistry
    config: Config
    units: System
    start: TypedCase
    own_file: Path | None
    examples: Mapping[str, TypedCase]
    on_problems: Callable[[Iterable[str]], None]


def _examples_folder() -> Path:
    """A wheel has the examples inside this package, and a checkout has them at its top."""
    package = Path(__file__).parent
    return (
        package / "examples" if (package / "examples").is_dir() else package.parents[1] / "examples"
    )


def read_setup(
    path: Path | None,
    registry: CoreRegistry,
    config: Config,
    units: System,
    on_problems: Callable[[Iterable[str]], None],
) -> Setup:
    """Reads the examples, and the case file in `path` if there is one.

    Raises `InputError` for a file that cannot be read or is not a case. A wrong value raises
    nothing here, since the page shows it at its field.
    """

    def read(file: Path) -> TypedCase:
        return opened(read_bytes(file, MAX_BYTES), file, registry)

    examples = {file.name: read(file) for file in sorted(_examples_folder().glob("*.toml"))}
    start = read(path) if path else examples[FIRST_EXAMPLE]
    own_file = path if path and path.is_file() else None  # a pipe cannot be read again
    return Setup(registry, config, units, start, own_file, examples, on_problems)
