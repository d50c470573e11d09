"""A project on the page: its equipment list and diagram, and each vessel as a case."""

import os.path
from pathlib import Path
from typing import Any

from attrs import asdict, evolve

from sepcore.errors import InputError, Problem, one_of, unknown
from sepcore.inputs.files import decoded, parse_toml, refuse
from sepcore.inputs.project import Project, read_project
from sepcore.reports.content.project import ProjectDocument
from sepcore.reports.project import html as report
from sepcore.reports.project.document import document_of
from sepcore.reports.project.workbook import equipment_list
from sepcore.serve.downloads import Download
from sepcore.serve.opening import is_project
from sepcore.serve.rendering import button, render, render_tab
from sepcore.serve.setup import Setup
from sepcore.serve.typed_case import from_tables
from sepcore.serve.uploads import OtherKindError, Uploads
from sepcore.studies.project.cases import ProjectFlows
from sepcore.studies.project.size import size_project

DOWNLOADS = {"xlsx": "Equipment list", "html": "Report"}
"""The ending of each file that the view offers, with the words on its button."""


class _ProjectFiles:
    """The uploaded files, which stand in for the disk.

    A browser does not tell a file's folder. So a path in the project is matched by its last part.
    """

    def __init__(self, uploads: Uploads) -> None:
        self._files = uploads.files
        self._read_as: dict[Path, str] = {}

    @property
    def unused(self) -> list[str]:
        """The names of the files that nothing has asked for."""
        return [str(name) for name in self._files if name not in self._read_as]

    def _tables(self, name: Path) -> dict[str, Any]:
        return parse_toml(decoded(self._files[name], name), name)

    def read(self, path: Path) -> dict[str, Any]:
        """The tables of the uploaded file that `path` means."""
        alike = [name for name in self._files if name.name.casefold() == path.name.casefold()]
        if not alike:
            raise refuse(path, "was not opened with the project. Press Add files…, and choose it.")
        name = Path(path.name) if Path(path.name) in alike else alike[0]
        whole = os.path.normpath(path).casefold()
        if (earlier := self._read_as.setdefault(name, whole)) != whole:
            message = f"has the same name as {earlier}, and the page cannot tell folders apart."
            raise refuse(path, f"{message} Rename one of them, also in the project.")
        return self._tables(name)

    def project_file(self) -> Path:
        """The name of the one file that has separators."""
        projects: list[Path] = []
        unreadable: list[Problem] = []
        for name in self._files:
            try:
                if is_project(self._tables(name)):
                    projects.append(name)
            except InputError as error:
                unreadable += error.problems * (name.suffix.lower() == ".toml")
        if len(projects) > 1:
            names = one_of(map(str, projects), "and")
            raise InputError(Problem("", "", f"{names} are projects. Open one at a time."))
        if not projects:
            raise InputError(*unreadable) if unreadable else OtherKindError()
        return projects[0]

    def project(self, setup: Setup) -> Project:
        """The project, with the case files that it names."""
        return read_project(self.project_file(), setup.registry.keys.case, self.read)


def _document(project: Project, uploads: Uploads, setup: Setup) -> ProjectDocument:
    sized = size_project(project, {}, setup.config, setup.registry)
    setup.on_problems(problem.message for found in sized.problems.values() for problem in found)
    return document_of(sized, setup.registry, uploads.units)


def overview(uploads: Uploads, setup: Setup) -> dict[str, str]:
    """The `name` of the project file, and the `html` of the view, which may list its mistakes.

    Raises `InputError` unless exactly one of the files is a project.
    """
    files = _ProjectFiles(uploads)
    name = str(files.project_file())
    try:
        document = _document(files.project(setup), uploads, setup)
    except InputError as error:
        setup.on_problems(problem.message for problem in error.problems)
        return {"name": name, "html": render("project_view.html", name=name, errors=error.problems)}
    top = report.first_page(document)
    *rows, total = top["sizes"].rows
    rows = [[button(tag, f"Open {tag}", pick=tag), *cells] for tag, *cells in rows]
    html = render_tab(
        "project_view.html",
        setup.registry.keys.case.by_name,
        name=document.name,
        errors=(),
        unused=files.unused,
        downloads=DOWNLOADS,
        sections=report.details(document),
        **top | {"sizes": evolve(top["sizes"], rows=[*rows, total])},
    )
    return {"name": name, "html": html}


def case(uploads: Uploads, tag: str, setup: Setup) -> dict[str, Any]:
    """One vessel as it is `typed`, with its whole feed, and `remarks`. Raises `InputError`.

    A vessel with a mistake opens all the same, unless its feed comes from other vessels.
    """
    project = _ProjectFiles(uploads).project(setup)
    if tag not in project.separators:
        raise refuse(project.path, unknown("tag", tag, project.separators))
    separator = project.separators[tag]
    tables, remarks = separator.typed.tables, [f"This is {tag} of {project.path}."]
    if separator.inlets:
        tables = ProjectFlows(project, {}, setup.config, setup.registry).case_of(tag).typed
        inlets = one_of((inlet.name for inlet in separator.inlets), "and")
        remarks.append(f"Its feed is what it gets from {inlets}.")
    remarks.append("Your edits here do not change the project. Download the case to keep them.")
    typed = from_tables(tables, project.path, setup.registry)
    return {"typed": asdict(typed), "remarks": [" ".join(remarks)]}


def download(uploads: Uploads, ending: str, setup: Setup) -> Download:
    """The file with one of the endings in `DOWNLOADS`. Raises `InputError`."""
    document = _document(_ProjectFiles(uploads).project(setup), uploads, setup)
    content = (
        equipment_list(document) if ending == "xlsx" else report.project_html(document).encode()
    )
    return Download(f"equipment-list.{ending}", content)
