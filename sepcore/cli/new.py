"""`sepcore new`: commented starting points that run as they are."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from string import Template

import click

from sepcore.cli.new_case import case_values
from sepcore.cli.options import PATH, load_setup, loading_options
from sepcore.cli.output import say
from sepcore.errors import InputError, Problem
from sepcore.registry.loading import load_core_registry
from sepcore.units.display import System

_TEMPLATES = Path(__file__).parent / "templates"


def _free_id(path: Path) -> str:
    """An id from the path's name that nothing installed has."""
    words = re.findall(r"[a-z0-9]+", path.resolve().stem.lower().removeprefix("sepcore"))
    id, registry = "-".join(words) or "company", load_core_registry()
    taken = {name for kind in ("standard", "method", "k_factor") for name in registry.ids(kind)}
    taken |= {plugin.name for plugin in registry.plugins}
    while {id, f"{id}-k"} & taken:
        id += "-own"
    return id


def _files(kind: str, path: Path) -> tuple[dict[Path, str], dict[str, str], str]:
    """The template for each file, the values that fill them, and the command to try next."""
    if kind == "case":
        return {path: "case.toml"}, {}, f"sepcore size {path}"
    id = _free_id(path)
    if kind == "standard":
        return {path: "standard.toml"}, {"id": id}, f"sepcore compare CASE --standards {path}"
    name = id.replace("-", "_")
    if path.suffix == ".py":
        files = {path: "plugin.py", path.with_name(f"test_{name}.py"): "test.py"}
        command = f"sepcore size CASE --plugin {path} --set method.k_factor={id}-k"
        return files, {"id": id, "file": ascii(path.name)}, command
    package = path / f"sepcore_{name}_plugin"
    files = {
        package / "standards" / f"{id}.toml": "standard.toml",
        package / "__init__.py": "package.py",
        path / "pyproject.toml": "project.toml",
        path / f"test_{name}.py": "package_test.py",
    }
    command = f"sepcore size CASE --standards {package / 'standards'} --method {id}"
    return files, {"id": id, "package": package.name}, command


def _create(texts: Mapping[Path, str]) -> None:
    """Writes every file or none, and never over one that exists."""
    message = "exists, and nothing is overwritten. Name another path."
    if problems := [Problem(str(p), "", message) for p in texts if p.exists() or p.is_symlink()]:
        raise InputError(*problems)
    written = []
    try:
        for path, text in texts.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("x", encoding="utf-8") as file:
                written.append(path)
                file.write(text)
    except OSError as error:
        for done in written:
            with suppress(OSError):
                done.unlink()
        message = f"cannot be written ({error.strerror}). Check the folder."
        raise InputError(Problem(str(path), "", message)) from None


@click.command()
@click.argument("kind", type=click.Choice(["case", "standard", "plugin"]))
@click.argument("path", type=PATH)
@click.option(
    "--units",
    type=click.Choice(["si", "field"], case_sensitive=False),
    help="The units that a case is written in.",
)
@loading_options
def new(
    kind: str,
    path: Path,
    units: System | None,
    standards: Sequence[Path],
    plugins: Sequence[Path],
    config: Path | None,
    debug: bool,
) -> None:
    """Write a case, a company standard or a plugin to start from.

    A plugin is a folder that pip installs, with a standard in it, and a test. If PATH ends in .py,
    it is one Python file with a formula instead.
    A case follows the config's method, and lists the keys that your standards and plugins declare.
    """
    files, values, command = _files(kind, path)
    if kind == "case":
        found, registry = load_setup(config, standards, plugins, debug)
        values = case_values(found, registry, units or found.units)
        command += f" --units {units}" if units and units != found.units else ""
    elif units:
        raise InputError(Problem("", "--units", "is only for a case. Remove it."))
    elif standards or plugins or config:
        raise InputError(
            Problem("", kind, "loads nothing. Remove --standards, --plugin and --config.")
        )
    templates = {
        file: (_TEMPLATES / f"{name}.txt").read_text("utf-8") for file, name in files.items()
    }
    _create({file: Template(text).substitute(values) for file, text in templates.items()})
    say(f"Wrote {', '.join(map(str, files))}")
    say(f"Try: {command}")
