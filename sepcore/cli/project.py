"""The command that sizes all the separators of a project."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from sepcore.cli.debug import show_tracebacks
from sepcore.cli.options import PATH, Run, shared_options
from sepcore.cli.output import as_json, refuse_overwriting, say
from sepcore.cli.sizing import vessel_html, vessel_output
from sepcore.errors import InputError, Problem, unknown

if TYPE_CHECKING:
    from sepcore.reports.content.project import ProjectDocument
    from sepcore.studies.project.size import SizedProject

_LIST = "equipment-list"
"""The name of the project's own two files in a folder."""


@click.command()
@click.argument("path", metavar="FILE", type=PATH)
@click.option("--tag", help="Only this vessel; with -o CASE.toml, as a case file of its own.")
@shared_options("text", "json", "html", "xlsx", "toml", "folder")
def project(run: Run, path: Path, tag: str | None) -> None:
    """Size every separator of a project file.

    With -o, write the equipment list as LIST.xlsx or LIST.html, or every vessel's datasheet and
    report into FOLDER/.
    """
    from sepcore.studies.project.size import size_project_file

    overrides, problems = run.overrides()
    if tag is None and run.format == "toml":
        problems.append(
            Problem("", "--tag", "is missing, and a case file holds one vessel. Add it.")
        )
    if tag is not None and run.format == "folder":
        problems.append(Problem("", "--tag", "gives one file, and no folder. Change -o."))
    if problems:
        raise InputError(*problems)
    sized = size_project_file(path, overrides, run.config, run.registry)
    inputs = [path, *filter(None, (s.case_file for s in sized.project.separators.values()))]
    run.protect(*inputs)
    if tag is not None:
        _one_vessel(run, sized, tag)
    if run.format == "folder":
        _write_everything(run, sized, inputs)
    else:
        run.emit(_project_output(run, sized))
    for problem in dict.fromkeys(p for found in sized.problems.values() for p in found):
        if run.format != "text" or run.target:  # the text on the screen has them
            say(f"error: {problem}")
        show_tracebacks([problem.message])
    sys.exit(0 if sized.result.feasible else 1)


def _one_vessel(run: Run, sized: "SizedProject", typed: str) -> None:
    """Gives what `size` or `rate` would, or the vessel's case file, and exits."""
    from sepcore.inputs.project import same_tag
    from sepcore.inputs.toml_text import case_file

    tags = {same_tag(tag): tag for tag in sized.project.separators}
    if (tag := tags.get(same_tag(typed))) is None:
        raise InputError(Problem("", "--tag", unknown("tag", typed, tags.values())))
    if tag in sized.problems:
        raise InputError(*sized.problems[tag])
    case, result = sized.cases[tag], sized.result.results[tag]
    if run.format == "toml":
        comment = "# One separator of a project. Later changes to the project do not reach it.\n"
        run.emit(comment + case_file(case.typed))
    else:
        run.emit(vessel_output(run, case, result, explain=False, full=False))
    sys.exit(0 if result.feasible else 1)


def _document(run: Run, sized: "SizedProject") -> "ProjectDocument":
    from sepcore.reports.project.document import document_of

    return document_of(sized, run.registry, run.units)


def _project_output(run: Run, sized: "SizedProject") -> str | bytes:
    """Each format's code is imported only when it is asked for, to keep the start quick."""
    if run.format == "json":
        return as_json(sized.result.to_dict())
    if run.format == "html":
        from sepcore.reports.project.html import project_html

        return project_html(_document(run, sized))
    if run.format == "xlsx":
        from sepcore.reports.project.workbook import equipment_list

        return equipment_list(_document(run, sized))
    from sepcore.reports.project.text import project_text

    return project_text(_document(run, sized))


def _write_everything(run: Run, sized: "SizedProject", inputs: list[Path]) -> None:
    from sepcore.cli.folder import file_names, write_folder
    from sepcore.reports.datasheet.workbook import datasheet
    from sepcore.reports.project.html import project_html
    from sepcore.reports.project.workbook import equipment_list

    assert run.target is not None
    document = _document(run, sized)
    names = file_names(document.tags, taken=[_LIST])
    files: dict[str, str | bytes] = {
        f"{_LIST}.xlsx": equipment_list(document),
        f"{_LIST}.html": project_html(document),
    }
    for tag, result in document.sized.results.items():
        files[f"{names[tag]}.xlsx"] = datasheet(result, run.units)
        files[f"{names[tag]}.html"] = vessel_html(run, sized.cases[tag], result, explain=False)
    for name in files:
        refuse_overwriting(run.target / name, inputs)
    write_folder(run.target, files)
    old = [
        p for p in run.target.iterdir() if p.suffix in (".xlsx", ".html") and p.name not in files
    ]
    if old:
        listed = ", ".join(sorted(path.name for path in old))
        say(f"warning: {run.target} also has files that this run did not write: {listed}.")
