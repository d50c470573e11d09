"""Sizes a project: finds the flows in every operating case, and then each vessel once."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from attrs import evolve, frozen

from sepcore.errors import InputError, Problem
from sepcore.inputs.case import Case
from sepcore.inputs.config import Config
from sepcore.inputs.project import Project, ProjectSeparator, read_project
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.registry.registry import CoreRegistry
from sepcore.results.model import Result
from sepcore.results.project import ProjectResult, ProjectTotals
from sepcore.sizing.job.set_up import method_for
from sepcore.sizing.size import size_case
from sepcore.studies.project.advice import with_advice
from sepcore.studies.project.cases import ProjectFlows
from sepcore.studies.project.network import connected_tags
from sepcore.studies.project.streams import mass_balance, streams_of
from sepcore.studies.rating import rate_case, shell_problems
from sepcore.version import __version__


@frozen(eq=False, repr=False)
class SizedProject:
    """A project's `result`, with the case of each vessel in it, and the problems of the others."""

    project: Project
    result: ProjectResult
    cases: Mapping[str, Case]
    problems: Mapping[str, Sequence[Problem]]


def size_project_file(
    path: Path, overrides: Mapping[str, object], config: Config, registry: CoreRegistry
) -> SizedProject:
    """`size_project` for the project in a file."""
    return size_project(read_project(path, registry.keys.case), overrides, config, registry)


def size_project(
    project: Project, overrides: Mapping[str, object], config: Config, registry: CoreRegistry
) -> SizedProject:
    """Sizes or rates each vessel whose input is valid. Raises `InputError` if there is none."""
    flows = ProjectFlows(project, overrides, config, registry)
    cases, results, problems = {}, {}, {}
    for tag, separator in project.separators.items():
        try:
            case = flows.case_of(tag)
            results[tag] = with_advice(_size_or_rate(case, registry), separator, flows.of(tag))
            cases[tag] = case
        except InputError as error:
            problems[tag] = [_naming(separator, problem) for problem in error.problems]
    if not results:
        raise InputError(*(problem for found in problems.values() for problem in found))
    return SizedProject(project, _result(project, flows, results, problems), cases, problems)


def _naming(separator: ProjectSeparator, problem: Problem) -> Problem:
    """A problem in a case file also names the separator, since several may share that file."""
    if problem.file != str(separator.case_file):
        return problem
    return evolve(problem, file=f"{separator.typed.file}, in {problem.file}")


def _size_or_rate(case: Case, registry: CoreRegistry) -> Result:
    method = method_for(case, case.method.name or DEFAULT_METHOD, registry)
    return size_case(case, method) if shell_problems(case) else rate_case(case, method)


def _result(
    project: Project,
    flows: ProjectFlows,
    results: Mapping[str, Result],
    problems: Mapping[str, Sequence[Problem]],
) -> ProjectResult:
    streams = {
        name: list(streams_of(project, name, balance.vessels))
        for name, balance in flows.balances.items()
    }
    connected = connected_tags(project)
    balanced = () if connected & flows.unknown.keys() else flows.connected_cases
    costs = [result.vessel.cost for result in results.values() if result.vessel.cost is not None]
    return ProjectResult(
        project=project.name,
        revision=project.revision,
        version=__version__,
        feasible=not problems and all(result.feasible for result in results.values()),
        results=results,
        errors={tag: tuple(map(str, found)) for tag, found in problems.items()},
        streams=tuple(stream for found in streams.values() for stream in found),
        totals=ProjectTotals(
            vessels=len(results),
            weight=sum(result.vessel.weight for result in results.values()),
            cost=sum(costs) if len(costs) == len(results) else None,
            balance={n: mass_balance(s, connected) for n, s in streams.items() if n in balanced},
        ),
    )
