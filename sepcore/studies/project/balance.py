"""Finds what flows through each vessel in one operating case, with every loop steady."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from attrs import evolve, frozen

from sepcore.errors import InputError, Problem, one_of
from sepcore.inputs.draft import TypedTables
from sepcore.inputs.project import Inlet, Project, ProjectSeparator
from sepcore.inputs.project_tables import brings_flow
from sepcore.registry.registry import CoreRegistry
from sepcore.studies.project import feeds
from sepcore.studies.project.network import in_flow_order
from sepcore.studies.project.outlets import MaterialFlow, VesselFlows, vessel_flows

STEADY_WITHIN = 1e-6
"""A loop is steady when no component's flow in an outlet changes by more than this part of it."""
_TRACE = 1e-10
"""As a part of a vessel's feed: a smaller change is within the precision of the flash."""
_MOST_ROUNDS = 1000
_PATIENCE, _LEAST_FALL = 50, 0.8
"""A loop is given up when, in that many rounds, its change has not fallen to that part."""
_FIRST_ROUNDS = 10
"""Their changes are those of filling the loop, so later ones are not compared with them."""
_LEAP_EVERY, _SLOWEST_LEAP = 3, 0.98
"""See `CaseBalance._leap`. A loop whose change falls more slowly may never settle."""

Outlets: TypeAlias = Mapping[str, MaterialFlow]


class VesselRefusedError(Exception):
    """One vessel's input is wrong. Unlike an `InputError`, it does not end the project."""

    def __init__(self, tag: str, problems: Sequence[Problem]) -> None:
        super().__init__(tag)
        self.tag, self.problems = tag, tuple(problems)


@frozen(eq=False, repr=False)
class BalancedVessel:
    """A vessel with its `flows`.

    `own` is its own feed alone, and `received` is that together with its inlets.
    """

    flows: VesselFlows
    own: VesselFlows | None
    received: MaterialFlow


def with_feed(typed: TypedTables, feed: Mapping[str, Any]) -> TypedTables:
    """A case, with the feed that stands for its inlets."""
    origins = {**typed.origins, **{f"feed.{key}": f"{typed.file}, its inlets" for key in feed}}
    return evolve(typed, tables={**typed.tables, "feed": feed}, origins=origins)


def _unsteady_change(before: Outlets, after: Outlets) -> float:
    trace = _TRACE * sum(sum(outlet.moles.values()) for outlet in after.values())
    total = 0.0
    for name in {**before, **after}:
        old, new = (outlets.get(name, MaterialFlow()).moles for outlets in (before, after))
        for substance in {**old, **new}:
            change = abs(new.get(substance, 0.0) - old.get(substance, 0.0))
            if change > STEADY_WITHIN * new.get(substance, 0.0) + trace:
                total += change
    return total


class CaseBalance:
    """The flows of a project in one operating case.

    `typed` has each vessel's tables in that case. `vessels` fills as groups are solved, and never
    has a vessel that gets no flow.
    """

    def __init__(
        self, project: Project, typed: Mapping[str, TypedTables], registry: CoreRegistry
    ) -> None:
        self._project, self._typed, self._registry = project, typed, registry
        self._own: dict[str, VesselFlows] = {}
        self._estimates: dict[str, Outlets] = {}
        """The outlets of a loop's vessels, where the loop has leapt ahead of their last flash."""
        self.vessels: dict[str, BalancedVessel] = {}

    def solve(self, group: Sequence[str]) -> None:
        """Finds the flows of one vessel or one loop, after those of the groups that feed it.

        Raises `VesselRefusedError` for a vessel's own input, and `InputError` for a connection.
        """
        first = self._project.separators[group[0]]
        if not any(inlet.source in group for inlet in first.inlets):
            self._update(first)
            return
        fed = [tag for tag in group if brings_flow(self._feed(tag))]
        order = [self._project.separators[t] for t in in_flow_order(self._project, group, fed)]
        if not fed and all(inlet.source in group for each in order for inlet in each.inlets):
            message = f"nothing enters the loop of {one_of(group, 'and')}. Give one a [feed]."
            raise InputError(first.problem("from", message))
        changes: list[float] = []
        while len(changes) < _MOST_ROUNDS:
            before = {tag: self._outlets(tag) for tag in group}
            changes.append(sum([self._update(separator) for separator in order]))
            if not changes[-1]:
                return
            if (
                len(changes) > _PATIENCE + _FIRST_ROUNDS
                and changes[-1] > _LEAST_FALL * changes[-_PATIENCE]
            ):
                break
            if len(changes) % _LEAP_EVERY == 0:
                self._leap(before, changes[-1] / changes[-2])
        message = (
            f"the loop of {one_of(group, 'and')} does not settle in {len(changes)} rounds."
            " Something in it has no way out, and builds up. Return less of it, with a share, or"
            " return it to another stage."
        )
        raise InputError(Problem(self._typed[first.tag].file, "from", message))

    def _feed(self, tag: str) -> Mapping[str, Any]:
        feed: Mapping[str, Any] = self._typed[tag].tables.get("feed", {})
        return feed

    def _outlets(self, tag: str) -> Outlets:
        if tag not in self.vessels:
            return {}
        return self._estimates.get(tag) or self.vessels[tag].flows.outlets

    def _leap(self, before: Mapping[str, Outlets], ratio: float) -> None:
        """Moves a loop's outlets to where they would end, which halves the number of rounds.

        If each round's change is `ratio` times the last, all those still to come add up to
        ratio / (1 - ratio) times the last one. Only a round of flashes can end the loop.
        """
        if ratio > _SLOWEST_LEAP:
            return
        ahead = ratio / (1 - ratio)
        for tag, old in before.items():
            estimate = dict(self._outlets(tag))
            for name in estimate.keys() & old.keys():
                leapt = estimate[name] * (1 + ahead) + old[name] * -ahead
                if min(leapt.mass, leapt.salt) >= 0:
                    estimate[name] = leapt
            self._estimates[tag] = estimate

    def _update(self, separator: ProjectSeparator) -> float:
        """Flashes a vessel anew. Gives the sum of the changes that are not yet steady, in mol/s."""
        tag = separator.tag
        before, new = self._outlets(tag), self._balanced(separator)
        self._estimates.pop(tag, None)
        if new is None:
            self.vessels.pop(tag, None)
        else:
            self.vessels[tag] = new
        return _unsteady_change(before, self._outlets(tag))

    def _balanced(self, separator: ProjectSeparator) -> BalancedVessel | None:
        typed = self._typed[separator.tag]
        if not separator.inlets:
            flows = self._flows(separator, typed)
            return BalancedVessel(flows, flows, flows.whole)

        known = (inlet for inlet in separator.inlets if inlet.source in self.vessels)
        sources = [(inlet, self.vessels[inlet.source].flows) for inlet in known]
        received = MaterialFlow()
        for inlet, source in sources:
            self._check_inlet(separator, inlet, source)
            received += self._outlets(inlet.source)[inlet.outlet] * inlet.share
        if sources and not feeds.has_composition(source := sources[0][1]):
            feed = feeds.followed_feed(source, sources[0][0].share, self._registry.keys.case)
            return BalancedVessel(self._flows(separator, with_feed(typed, feed)), None, received)

        models = [str(source.case.feed.model) for _, source in sources]
        if own := self._own_feed(separator, next(iter(models), None)):
            received, models = own.whole + received, [*models, str(own.case.feed.model)]
        if not received.mass:
            return None
        if len(set(models)) > 1:
            listed = one_of(dict.fromkeys(models), "and")
            raise InputError(separator.problem("from", f"mixes feeds of {listed}. Use one model."))
        feed = feeds.mixed_feed(models[0], received)
        return BalancedVessel(self._salted(separator, feed, received.salt), own, received)

    def _salted(
        self, separator: ProjectSeparator, feed: Mapping[str, Any], salt: float
    ) -> VesselFlows:
        """The flows of a feed whose `salt` stays in the free water that is left after the flash.

        That water is found by a first flash without the salt. In a loop, the last round has it.
        """
        typed, last = self._typed[separator.tag], self.vessels.get(separator.tag)
        flows = last.flows if last and salt else self._flows(separator, with_feed(typed, feed))
        if not salt:
            return flows
        feed = feeds.with_salt(feed, salt, flows.water.mass - flows.water.salt)
        return self._flows(separator, with_feed(typed, feed))

    def _flows(self, separator: ProjectSeparator, typed: TypedTables) -> VesselFlows:
        try:
            flows = vessel_flows(typed, separator.water_carried, self._registry)
        except InputError as error:
            raise VesselRefusedError(separator.tag, error.problems) from error
        if separator.water_carried is not None and not flows.three_phase:
            message = (
                "is for a three-phase vessel. In this one, all the water leaves with the oil."
                " Remove it, or change vessel.type."
            )
            raise VesselRefusedError(separator.tag, [separator.problem("water_carried", message)])
        return flows

    def _own_feed(self, separator: ProjectSeparator, model: str | None) -> VesselFlows | None:
        """The phases of a connected vessel's own feed, if it has one."""
        tag, typed = separator.tag, self._typed[separator.tag]
        if tag not in self._own and brings_flow(feed := self._feed(tag)):
            alone = evolve(typed, tables={**typed.tables, "feed": feeds.own_feed(feed, model)})
            self._own[tag] = self._flows(separator, alone)
            if not feeds.has_composition(self._own[tag]):
                message = (
                    f"cannot be added to a feed of {self._own[tag].case.feed.model}, which has no"
                    " composition. Use peng-robinson, or remove one of from and [feed]."
                )
                raise InputError(separator.problem("from", message))
        return self._own.get(tag)

    def _check_inlet(self, separator: ProjectSeparator, inlet: Inlet, source: VesselFlows) -> None:
        model = source.case.feed.model
        if inlet.outlet == "gas" and not source.has_gas:
            why = f"{inlet.source} has no gas, and so no such outlet."
        elif inlet.outlet not in source.outlets:
            why = (
                f"{inlet.source} is a two-phase vessel, and has no such outlet. Its water leaves by"
                f" {inlet.source}.liquid."
            )
        elif feeds.has_composition(source):
            return
        elif not feeds.can_be_followed(source):
            what = f"a feed of {model}, which has" if model else "typed phases, which have"
            why = (
                f"{inlet.source} has {what} no composition to pass on. Give it a [feed] of"
                " peng-robinson or black-oil, or give this vessel its own flows and no from."
            )
        elif (
            inlet.outlet != "liquid"
            or len(separator.inlets) > 1
            or brings_flow(self._feed(separator.tag))
        ):
            why = (
                f"{model} has no composition, so a vessel can follow only one liquid outlet, with"
                " no other inlet and no [feed] of its own. Use peng-robinson."
            )
        else:
            return
        raise InputError(separator.problem("from", f"{inlet.name!r}: {why}"))
