"""A sized project, made ready for its documents."""

from attrs import evolve

from sepcore.registry.registry import CoreRegistry
from sepcore.reports.content.project import ProjectDocument
from sepcore.studies.as_printed import as_printed
from sepcore.studies.project.size import SizedProject
from sepcore.units.display import System


def document_of(sized: SizedProject, registry: CoreRegistry, units: System) -> ProjectDocument:
    """The project, with each vessel as it is printed in those units."""
    printed = {
        tag: as_printed(sized.cases[tag], result, registry, units)
        for tag, result in sized.result.results.items()
    }
    name, tags = sized.project.name or sized.project.path.stem, list(sized.project.separators)
    return ProjectDocument(name, tags, evolve(sized.result, results=printed), units)
