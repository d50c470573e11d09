"""A table of cases through the methods, as blocks of output columns."""

import re
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from sepcore.errors import Problem, unknown
from sepcore.inputs.case import Case, given_values
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.inputs.tables.remarks import CAUTION, CAUTION_MARK, NOTE
from sepcore.inputs.tables.table import Block, CaseTable
from sepcore.registry.chosen import vessel_type, vessel_types
from sepcore.registry.method import DEFAULT_METHOD
from sepcore.registry.registry import CoreRegistry
from sepcore.studies.many import GOVERNING, Answers, is_check_key
from sepcore.units.display import MEASURES, System, convert

_ALWAYS = (
    "vessel.type vessel.diameter vessel.length vessel.slenderness vessel.weight"
    " vessel.shell_thickness"
    " vessel.vapor_height vessel.levels.low vessel.levels.normal vessel.levels.high"
    " vessel.levels.low_low vessel.levels.high_high"
    " vessel.nozzles.inlet.nps vessel.nozzles.gas_outlet.nps vessel.nozzles.liquid_outlet.nps"
    " governing.diameter governing.length separation.k_factor separation.design_velocity"
    " fluids.gas_flow fluids.gas_standard_flow fluids.gas_density fluids.liquid_flow"
    " fluids.liquid_density"
)
_OF_A_FEED = (
    "feed.model feed.vapor_fraction feed.gas.flow feed.gas.density feed.liquid.flow"
    " feed.liquid.density feed.liquid.viscosity feed.heavy_liquid.flow"
)
_WEIR = "vessel.weir.height vessel.weir.separation_length vessel.weir.light_length"
_BY_TYPE = {
    "three-phase": "vessel.levels.interface vessel.nozzles.heavy_liquid_outlet.nps",
    "no gas": " ".join(
        (
            *(
                f"vessel.interface_levels.{name}"
                for name in ("low_low", "low", "high", "high_high")
            ),
            "fluids.heavy_liquid_flow fluids.heavy_liquid_density",
        )
    ),
    "boot": "vessel.boot.diameter vessel.boot.length",
    "weir": _WEIR,
    "bucket": f"{_WEIR} vessel.weir.heavy_height vessel.weir.heavy_length",
}
_NEEDS_GAS = re.compile(
    r"[._]gas[._]|vapor_|^separation\.(k_factor|design_velocity)$|^vessel\.levels\.(?!interface$)"
    r"|^checks\.(liquid_volume|inlet_momentum)\."
)
_BARE_ROW = "This row gives no case key, so it is the base case."
_RATED = "capacity.bottleneck capacity.flow_factor capacity.gas_flow capacity.liquid_flow"
_RATED_CHECKS = {
    "any": "gas_velocity gas_dropout liquid_volume vapor_height slenderness inlet_momentum",
    "three-phase": "heavy_settling light_rising",
}


class Output(NamedTuple):
    """Rows of output, by column: the input's cells, then the results."""

    inputs: Sequence[Sequence[Any]]
    results: Sequence[Any]


def key_problems(keys: Sequence[str], registry: CoreRegistry) -> list[Problem]:
    """A problem for each name that is no result key."""
    known = registry.keys.results
    strangers = (k for k in keys if k not in known and k not in GOVERNING and not is_check_key(k))
    return [Problem("", "--keys", unknown("result key", key, known)) for key in strangers]


_OF_THE_OUTLETS = {
    **{
        f"outlets.test_{outlet} outlets.{outlet.partition('_')[0]}_median outlets.max_{outlet}": (
            f"performance.{outlet}.best performance.{outlet}.worst"
        )
        for outlet in ("light_in_heavy", "heavy_in_light")
    },
    "outlets.max_carry_over": "performance.carry_over_ratio",
    "design.gas_bubble": "performance.bubble_cut_size",
}
"""The result keys that are added where the base case or the table has one of these case keys."""


class Batch:
    """`statuses` counts the rows so far, and `errors` keeps the first few messages.

    `with_cautions` counts the rows that are ok, but have a caution.
    """

    def __init__(
        self,
        table: CaseTable,
        base: Case,
        methods: Sequence[str | None],
        registry: CoreRegistry,
        extra_keys: Sequence[str],
        units: System,
    ) -> None:
        self.table, self.base, self.methods = table, base, methods
        self._registry, self.units = registry, units
        self.extra_keys = extra_keys
        self.keys = list(dict.fromkeys([*filter(self._may_have, self._usual_keys()), *extra_keys]))
        self.statuses = Counter[str]()
        self.errors: list[str] = []
        self.rows_done = self.with_cautions = 0

    def _usual_keys(self) -> Iterator[str]:
        varying = {heading.key for heading in self.table.headings}
        types: set[str | None] = {"any"}
        for id, entry in vessel_types(self._registry).items():
            if entry.three_phase and ("vessel.type" in varying or id == self.base.vessel.type):
                types |= {"three-phase", entry.part}
            if not entry.gas and id == self.base.vessel.type:
                types.add("no gas")
        if self.base.feed.model or "feed.model" in varying:
            yield from _OF_A_FEED.split()
        yield from _ALWAYS.split()
        if "mechanical.cost_index" in varying or self.base.mechanical.cost_index:
            yield "vessel.cost"
        if self._may_be_pipe(varying):
            yield "vessel.shell_pipe"
        for mark, keys in _BY_TYPE.items():
            yield from keys.split() if mark in types else ()
        if all(
            key in varying or self.base.get(key) for key in ("vessel.diameter", "vessel.length")
        ):
            yield from _RATED.split()
            for mark, ids in _RATED_CHECKS.items():
                yield from (f"checks.{id}.utilization" for id in ids.split() if mark in types)
        given = varying | given_values(self.base, ("design", "outlets")).keys()
        for keys, results in _OF_THE_OUTLETS.items():
            yield from results.split() if given & set(keys.split()) else ()
        own = (result.name for result in self._registry.keys.own_results)
        yield from (key for key in own if not key.startswith("performance.bands."))
        for id in self._registry.ids("rule"):
            yield f"checks.{id}.utilization"
        for deviation in self.base.deviation:
            yield from (f"checks.{deviation.check}.{part}" for part in ("utilization", "waived"))

    def _may_have(self, key: str) -> bool:
        """False for a figure of the gas, or of the liquid's surface, where no row can have one."""
        type = vessel_type(self.base, self._registry)
        if type is None or type.gas or any(h.key == "vessel.type" for h in self.table.headings):
            return True
        return not _NEEDS_GAS.search(key)

    def _may_be_pipe(self, varying: Container[str]) -> bool:
        vessel = self.base.vessel
        is_pipe = vessel.shell == "pipe" or isinstance(vessel.diameter, NominalPipe)
        return is_pipe or "vessel.shell" in varying

    def _measure(self, key: str) -> str | None:
        known = self._registry.keys.results
        return known[key].measure if key in known else None

    def unit(self, key: str) -> str:
        """A result key's unit in the output: SI as in the JSON, or field units."""
        measure = self._measure(key)
        return (
            ""
            if not measure
            else MEASURES[measure].si_unit
            if self.units == "si"
            else MEASURES[measure].field
        )

    def titles(self) -> list[str]:
        """The header."""
        keys = (f"{key} [{unit}]" if (unit := self.unit(key)) else key for key in self.keys)
        return [*self.table.titles, "method", "status", "message", *keys, "cautions", "warnings"]

    def outputs(self, as_numbers: bool = False) -> Iterator[Output]:
        """One row for each case and method, in the input's order.

        The input's cells are text. With `as_numbers`, a key's cells are the numbers that were used.
        """
        for block in self.table.blocks():
            self.rows_done += len(block.numbers)
            by_method = [self._results(block, method) for method in self.methods]
            cells = self.table.echo(block, as_numbers)
            if len(by_method) == 1:
                yield Output(cells, by_method[0])
                continue
            inputs = [[cell for cell in column for _ in by_method] for column in cells]
            yield Output(
                inputs,
                [np.stack(columns, axis=1).ravel() for columns in zip(*by_method, strict=True)],
            )

    def _results(self, block: Block, method: str | None) -> list[Any]:
        count = len(block.numbers)
        answers = Answers(
            self.base, block.columns, count, method, self._registry, errors=block.errors
        )
        status, message = answers["status"], answers["message"].copy()
        for at in np.flatnonzero(status == "error").tolist():
            message[at] = f"{self.table.place(block.numbers[at])}: {message[at]}"
            if len(self.errors) < 5 and message[at] not in self.errors:
                self.errors.append(message[at])
        self.statuses.update(status.tolist())
        values = [self._in_units(key, answers[key]) for key in self.keys]

        notes = self.table.remarks.for_rows(NOTE)
        if method and any(column.key == "method.name" for column in block.columns):
            notes.append("The column method.name is not used: --methods overrides it.")
        of_table = self.table.remarks.for_rows(CAUTION)
        cautions, warnings = np.empty(count), np.empty(count, dtype=object)
        texts: dict[tuple[Any, ...], str] = {}  # most rows share their warnings
        for at, (own, first) in enumerate(
            zip(answers["warnings"], answers["cautions"], strict=True)
        ):
            grave = (*of_table, *block.cautions.get(at, ()), *first)
            if (text := texts.get((grave, own))) is None:
                marked = (CAUTION_MARK + message for message in grave)
                text = texts[grave, own] = " | ".join((*marked, *notes, *own[len(first) :]))
            cautions[at], warnings[at] = len(grave), text
        self.with_cautions += int(np.count_nonzero(cautions[status == "ok"]))
        bare = ~np.any([column.codes for column in block.columns], axis=0) & (status != "error")
        for at in np.flatnonzero(bare).tolist():
            warnings[at] = " | ".join(filter(None, (warnings[at], _BARE_ROW)))
        return [self._method_names(block, method), status, message, *values, cautions, warnings]

    def _method_names(self, block: Block, method: str | None) -> Any:
        default = method or self.base.method.name or DEFAULT_METHOD
        for column in block.columns:
            if column.key == "method.name" and not method:
                return np.array([default, *column.forms], dtype=object)[column.codes]
        return np.full(len(block.numbers), default, dtype=object)

    def _in_units(self, key: str, values: Any) -> Any:
        measure = self._measure(key)
        return convert(values, measure, "field") if measure and self.units == "field" else values
