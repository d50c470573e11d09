"""The built-in standards: every published table and every method preset, in TOML."""

from pathlib import Path

from sepcore.plugin import hookimpl


@hookimpl
def sepcore_standards() -> list[Path]:
    return [Path(__file__).parent]
