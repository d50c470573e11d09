"""The retrofits that apply to a vessel: the forms of each, and the best of them."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from sepcore.errors import InputError
from sepcore.registry import chosen
from sepcore.registry.equipment import NO_DEVICE
from sepcore.registry.registry import BUILT_IN_PREFIX, CoreRegistry
from sepcore.registry.retrofits import Changes, RetrofitEntry
from sepcore.results.model import Result
from sepcore.sizing.layout.highest_level import pad_room
from sepcore.studies.revamp.edits import typed_units
from sepcore.studies.revamp.levels import LevelSearch
from sepcore.studies.revamp.trials import FAR, Trial, VesselTrials, key_of
from sepcore.units.display import rounded

_DEVICE, _GRADE = "vessel.mist_eliminator", "vessel.mist_eliminator_grade"
_AREA, _COUNT = "vessel.mist_eliminator_area", "vessel.cyclone_count"
_WIDEST_NOZZLE = 0.6
"""No new nozzle has a larger outside diameter than this share of the shell's diameter."""
_MORE_TUBES = (1.0, 1.1, 1.25, 1.5, 2.0)
"""The numbers of cyclones that are tried, as multiples of the least that the gas needs."""


def entries(registry: CoreRegistry) -> dict[str, RetrofitEntry]:
    """Every retrofit by its id. A company's takes the place of the built-in one of that id."""
    loaded = {id: p.registered.entry for id, p in registry.provided["retrofit"].items()}
    return {
        id: entry if entry.is_whole else entry.over(loaded[BUILT_IN_PREFIX + id])
        for id, entry in loaded.items()
        if not id.startswith(BUILT_IN_PREFIX)
    }


class Retrofit:
    """One retrofit on the vessel of `trials`, whose result as built is `as_built`.

    `others` are always the changes that other retrofits have made.
    """

    def __init__(self, entry: RetrofitEntry, trials: VesselTrials, as_built: Result) -> None:
        self.entry, self._trials, self._as_built = entry, trials, as_built
        self.id, self.effort = entry.id, entry.effort
        self.moves_levels = entry.search == "levels"
        self.touched: set[str] = set()
        """The checks that some form of it has changed, so far."""
        self.was_judged = False
        """Whether the method has accepted some form of it, so far."""
        self._best: dict[str, Changes] = {}

    def best(self, others: Changes) -> Changes:
        """Its form with the largest margins. Empty if it has none, or if each does harm.

        A nozzle is the smallest that mends what a larger one would.
        """
        if (key := key_of(others)) not in self._best:
            self._best[key] = self._levels(others) if self.moves_levels else self._choice(others)
        return self._best[key]

    def meets(self, other: "Retrofit") -> bool:
        """Whether the best form of one may depend on the other, for all that is known so far."""
        return not (self.touched and other.touched) or bool(self.touched & other.touched)

    def simplest(self, others: Changes, form: Changes) -> Changes:
        """Its first form with which the vessel gets as far as it does with `form`."""
        if self.moves_levels or not (goal := self._trials.of({**others, **form})):
            return form
        enough = 0.0 if self.entry.search == "larger-nozzle" else FAR
        for each, trial in self._tried(others):
            if trial.failing <= goal.failing and (
                trial.least_margin >= min(goal.least_margin, enough) - 1e-6
            ):
                return each
        return form

    def _levels(self, others: Changes) -> Changes:
        parts = [key.removeprefix("vessel.") for key in self.entry.keys]
        search = LevelSearch(self._trials, self._as_built, others, parts)
        form = search.best()
        self.touched |= search.touched
        self.was_judged |= bool(search.keys)
        return form if not parts or form.keys() & set(self.entry.keys) else {}

    def _choice(self, others: Changes) -> Changes:
        if not (without := self._trials.of(others)):
            return {}
        is_nozzle = self.entry.search == "larger-nozzle"
        best: Changes = {}
        rank = without.rank(0.0 if is_nozzle else FAR)
        for form, trial in self._tried(others):
            self.touched |= (changed := trial.differences(without))
            self.was_judged = True
            own = trial.rank(0.0 if is_nozzle else FAR)
            if is_nozzle and best and own <= rank:
                break
            if own >= rank and changed:  # of equals the last, which may gain most from other levels
                best, rank = form, own
            elif is_nozzle:
                break
        return best

    def _tried(self, others: Changes) -> Iterator[tuple[Changes, Trial]]:
        """Each form that the method accepts, the simplest first, with its checks."""
        for whole in self._forms(others):
            form = self._as_changes(whole, others)
            if form and (trial := self._trials.of({**others, **form})):
                yield form, trial

    def _forms(self, others: Changes) -> Iterator[Changes]:
        registry = self._trials.method.registry
        match self.entry.search:
            case "mist-eliminators":
                yield from self._mist_eliminators(others)
            case "larger-nozzle":
                yield from self._larger_nozzles()
            case "choices":
                (key,) = self.entry.keys
                names = next(k.choices for k in registry.case_keys() if k.name == key)
                yield from ({key: name} for name in names if name != NO_DEVICE)
            case _:
                is_ours = registry.provided["retrofit"][self.id].built_in
                taken = registry.keys.taken if is_ours else frozenset()
                for form in (form for form in self.entry.set if not taken & form.keys()):
                    is_unsized = _DEVICE in form and not form.keys() & {_AREA, _COUNT}
                    sizes = self._sizes(form, others) if is_unsized else iter([{}])
                    # The face is the present one, unless the retrofit says otherwise.
                    yield from ({**form, **s} for n, s in enumerate(sizes) if not n or _COUNT in s)

    def _as_changes(self, form: Changes, others: Changes) -> Changes:
        """The form, less what the vessel has already, and with the old device's keys removed."""
        case, choices = self._trials.edited(others), self._trials.method_with(others).choices
        keys = self._trials.method.registry.keys.case.by_name
        changes = {
            key: raw
            for key, raw in form.items()
            if keys[key].reader(raw) != choices.get(key, case.get(key))
        }
        if _DEVICE in changes:
            changes |= {key: form.get(key) for key in (_GRADE, _COUNT) if case.get(key)}
            changes |= {key: form[key] for key in form.keys() & {_GRADE}}
        return changes

    def _larger_nozzles(self) -> Iterator[Changes]:
        (key,) = self.entry.keys
        name = key.removeprefix("vessel.").removesuffix("_diameter")
        nozzle, table = self._as_built[f"vessel.nozzles.{name}"], self._trials.method.pipe_table
        sizes, unit = table.registered.entry.size, table.registered.entry.unit
        if nozzle:
            fitting = (size.nps for size in sizes if size.outside * unit > nozzle.bore)
            present = nozzle.nps or next(fitting, math.inf)
            widest = _WIDEST_NOZZLE * self._as_built.vessel.diameter
            larger = (s for s in sizes if s.nps > present and s.outside * unit <= widest)
            yield from ({key: f"NPS {size.nps:g}"} for size in larger)

    def _mist_eliminators(self, others: Changes) -> Iterator[Changes]:
        """Each device and grade that suits the service, with its present face and the largest."""
        method = self._trials.method_with(others)
        present, service = method.choices[_DEVICE], method.service
        if service.mist_eliminator == "avoided":
            return
        ids = method.registry.ids("mist_eliminator")
        pads = {id: pad for id in ids if (pad := chosen.pad(method.registry, id))}
        for id in sorted(
            pads, key=lambda id: (id != present, len(pads[id].stages), not pads[id].like)
        ):
            pad = pads[id]
            if service.fouling and any(stage.like == "mesh" for stage in pad.stages):
                continue
            for grade in sorted(pad.grades, key=lambda g: g != method.choices[_GRADE]) or [""]:
                device = {_DEVICE: id} | ({_GRADE: grade} if grade else {})
                yield from ({**device, **size} for size in self._sizes(device, others))

    def _sizes(self, device: Changes, others: Changes) -> Iterator[Changes]:
        """The faces or the numbers of tubes that a device may have in this vessel."""
        unsized = {**others, _GRADE: None, **device, _COUNT: None}
        try:
            groups = self._trials.assessments(unsized, {}, trial=False)
        except InputError:
            return

        def of_cases(key: str) -> list[Any]:
            """At the flows that are asked for."""
            found = (each.values[key] for each in groups if each.values.get(key) is not None)
            return [(value * np.ones((3, 1)))[..., 1, :] for value in found]

        case = self._trials.edited(others)
        if counts := of_cases(_COUNT):
            least = max(float(np.max(count)) for count in counts)
            yield from ({_COUNT: math.ceil(more * least)} for more in _MORE_TUBES)
        elif self._as_built.vessel.orientation == "vertical" or device[_DEVICE] == NO_DEVICE:
            yield {}
        else:
            vapor = min(float(np.min(height)) for height in of_cases("vessel.vapor_height"))
            room = float(pad_room(np.array(vapor), self._trials.diameter).item())
            yield from [{}] if case.get(_AREA) else []
            if room > 1.01 * (case.get(_AREA) or 0.0):
                area = rounded(room, "area", typed_units(case), "down")
                yield {_AREA: f"{area.text} {area.unit}"}
