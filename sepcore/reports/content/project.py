"""A project's content: its verdict, the equipment list, the streams and the mass balance."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from attrs import evolve, frozen

from sepcore.errors import one_of
from sepcore.reports.content import notices
from sepcore.reports.content.answer import failures
from sepcore.reports.content.blocks import Bullets, Figure, ReportTable, Section
from sepcore.reports.content.figures import counted, figure, gauge, measured, remark
from sepcore.reports.content.nozzles import nozzle_size, nozzles_of
from sepcore.reports.content.summary import capacity
from sepcore.results.model import Notice, Result
from sepcore.results.project import FEED_NOTE, ProjectResult, Stream
from sepcore.units.display import System

Row: TypeAlias = Mapping[str, Figure | None]
"""One line of a list, by the titles of its columns."""

ON_STREAMS = (
    "Streams have no margin, and are at the conditions of the vessel that they leave. A liquid's"
    " flow includes the heavy liquid in it."
)
NOZZLE_COLUMNS = {
    "inlet": "Inlet nozzle",
    "gas_outlet": "Gas nozzle",
    "liquid_outlet": "Liquid nozzle",
    "heavy_liquid_outlet": "Heavy nozzle",
}
_SHORT_TITLES = {
    "Diameter": "Inside diameter",
    "Length": "Length T/T",
    "Pressure": "Operating pressure",
}
_ONE_LINE = 24
"""A column of words is not wrapped if none of its cells has more characters."""
_BALANCED = 1e-5
"""A smaller imbalance is given as under this."""
_NOT_SIZED = "NOT SIZED"


@frozen
class ProjectDocument:
    """What a project's documents show. The results in `sized` are as printed in `units`.

    `name` is the title, and `tags` are in the order of the file.
    """

    name: str
    tags: Sequence[str]
    sized: ProjectResult
    units: System

    @property
    def has_cases(self) -> bool:
        """Whether any vessel has operating cases."""
        return any(result.operating_cases for result in self.sized.results.values())

    @property
    def streams(self) -> dict[str, list[Stream]]:
        """By operating case, the base first."""
        by_case: dict[str, list[Stream]] = {}
        for stream in self.sized.streams:
            by_case.setdefault(stream.operating_case, []).append(stream)
        return by_case


def headline(document: ProjectDocument) -> str:
    """The answer in one sentence, which names the vessels that fail and counts the cautions."""
    results, count = document.sized.results, len(document.tags)
    failing = [tag for tag, result in results.items() if not result.feasible]
    ending = f"{notices.counts(list(results.values()))}."
    if document.sized.feasible:
        subject = "The vessel passes" if count == 1 else f"All {count} vessels pass"
        waived = " that is not waived" * any(map(_needs_waiver, results.values()))
        return f"{subject} every required check{waived}{ending}"
    passing = len(results) - len(failing)
    parts = [f"{passing} of {counted(count, 'vessel')} pass{'es' * (passing == 1)}"]
    if failing:
        parts.append(f"{one_of(failing, 'and')} {'FAILS' if len(failing) == 1 else 'FAIL'}")
    if errors := list(document.sized.errors):
        parts.append(f"{one_of(errors, 'and')} {'is' if len(errors) == 1 else 'are'} {_NOT_SIZED}")
    in_all = ending.replace(", with", ". In all:")
    return f"{'; '.join(parts)}{in_all}"


def _needs_waiver(result: Result) -> bool:
    return any(check.waived and not check.passed for check in result.checks.values())


def _verdict(result: Result) -> str:
    if result.feasible:
        return "passes by a waiver" if _needs_waiver(result) else "passes"
    nearest = "" if result.governing.diameter == "pinned" else "is only the nearest miss, and "
    return f"{nearest}FAILS on {failures(result)}"


def problems(document: ProjectDocument) -> Section:
    """Why each vessel fails or has no result."""
    sized, items = document.sized, []
    for tag in document.tags:
        if tag in sized.errors:
            items.append(f"{tag} is {_NOT_SIZED}. {' '.join(sized.errors[tag])}")
        elif not sized.results[tag].feasible:
            items.append(f"{tag} {_verdict(sized.results[tag])}.")
    return Section("problems", "What fails", [Bullets("", items)])


def _by_message(document: ProjectDocument, pick: Callable[[list[Notice]], Section]) -> list[str]:
    """Some warnings of all vessels, each once, after the tags that have it."""
    tags: dict[str, list[str]] = {}
    for tag, result in document.sized.results.items():
        warnings = [w for w in notices.shown(result, document.units) if w.code != FEED_NOTE]
        for message in pick(warnings).items:
            tags.setdefault(message, []).append(tag)
    return [f"{', '.join(having)}: {message}" for message, having in tags.items()]


def cautions(document: ProjectDocument) -> Section:
    """The cautions and the deviations of all vessels."""
    title = notices.cautions_title(w for r in document.sized.results.values() for w in r.warnings)
    return Section("cautions", title, [Bullets("", _by_message(document, notices.cautions))])


def notes(document: ProjectDocument) -> Section:
    """The notes of all vessels, and the capacity of those that exist."""
    results = document.sized.results.items()
    rated = [f"{tag}: {capacity(r, document.units)}" for tag, r in results if r.capacity]
    return Section("notes", "Notes", [Bullets("", [*rated, *_by_message(document, notices.notes)])])


def _words(text: str) -> Figure:
    return Figure("", text)


def _internals(result: Result) -> str:
    vessel = result.vessel
    inlet = "open" if vessel.inlet_device == "none" else vessel.inlet_device
    parts = [f"{inlet} inlet"]
    if mist := vessel.mist_eliminator:
        grade = f" ({vessel.mist_eliminator_grade})" if vessel.mist_eliminator_grade else ""
        parts.append("no mist eliminator" if mist == "none" else mist + grade)
    parts += [f"{vessel.weir_kind} weir"] * bool(vessel.weir_kind)
    parts += ["plate pack"] * bool(vessel.plate_pack_length)
    if vessel.perforated_baffles:
        parts.append(counted(round(vessel.perforated_baffles), "perforated baffle"))
    return ", ".join(parts)


def _nozzles(result: Result, units: System) -> Row:
    """The nominal sizes. A nozzle that has none gets its bore, as words."""
    row: dict[str, Figure | None] = dict.fromkeys(NOZZLE_COLUMNS.values())
    for name, nozzle in nozzles_of(result).items():
        size = nozzle_size(nozzle, units)
        row[NOZZLE_COLUMNS[name]] = (
            _words(f"{size} bore") if nozzle.nps is None else Figure("", size, "NPS", nozzle.nps)
        )
    return row


def _numbered(sentences: Sequence[str]) -> str:
    if len(sentences) == 1:
        return sentences[0]
    return " ".join(f"({number}) {text}" for number, text in enumerate(sentences, 1))


def _vessel_row(tag: str, result: Result, units: System) -> Row:
    def of(key: str) -> Figure | None:
        return figure(result, key, units)

    design, mechanical = "mechanical.design_pressure", result.mechanical
    material = Figure(
        "", mechanical.material_title, remark="" if mechanical.material else "default"
    )
    return {
        "Tag": _words(tag),
        "Service": _words(result.name) if result.name != tag else None,
        "Type": _words(result.vessel.type),
        "Inside diameter": of("vessel.diameter"),
        "Pipe": of("vessel.shell_pipe"),
        "Length T/T": of("vessel.length"),
        "Operating pressure": gauge("", result.fluids.pressure, units),
        "Operating temp.": of("fluids.temperature"),
        "Design pressure": gauge("", result[design], units, remark(result, design)),
        "Design temp.": of("mechanical.design_temperature"),
        "Material": material,
        "Internals": _words(_internals(result)),
        **_nozzles(result, units),
        "Weight": of("vessel.weight"),
        "Cost": None if result.vessel.cost is None else _cost(result.vessel.cost),
        "Method": _words(result.method.name),
        "Status": _words("existing, " * bool(result.capacity) + _verdict(result)),
        "Cautions": _words(_numbered(notices.cautions(notices.shown(result, units)).items)),
    }


def _cost(cost: float) -> Figure:
    return Figure("Cost", f"{cost:.0f}", "USD", cost)


def equipment(document: ProjectDocument) -> list[Row]:
    """A row for each vessel. One with no result has only its tag, its status and the reason."""
    sized = document.sized
    rows = {tag: _vessel_row(tag, r, document.units) for tag, r in sized.results.items()}
    if not any(row["Pipe"] for row in rows.values()):
        rows = {tag: {k: v for k, v in row.items() if k != "Pipe"} for tag, row in rows.items()}
    empty: dict[str, Figure | None] = dict.fromkeys(next(iter(rows.values())))
    for tag, errors in sized.errors.items():
        known = {"Tag": tag, "Status": _NOT_SIZED, "Cautions": _numbered(errors)}
        rows[tag] = empty | {title: _words(text) for title, text in known.items()}
    return [rows[tag] for tag in document.tags]


def totals(document: ProjectDocument) -> Row:
    """The row under the equipment list. It says if it leaves a vessel out."""
    found, count = document.sized.totals, len(document.tags)
    of_all = f"{found.vessels} of " * (found.vessels < count) + counted(count, "vessel")
    return {
        "Tag": _words("Total"),
        "Service": _words(of_all),
        "Weight": measured("Weight", found.weight, "mass", document.units),
        "Cost": None if found.cost is None else _cost(found.cost),
    }


def basis(document: ProjectDocument) -> str:
    """How to read the equipment list."""
    text = "The length is from tangent to tangent. Weight and cost are estimates."
    if document.has_cases:
        text += " Operating conditions are the base case's, and the status covers every case."
    return text


def units_of(rows: Iterable[Row]) -> dict[str, str]:
    """By its title, the unit of each column that has numbers."""
    return {
        title: cell.unit
        for row in rows
        for title, cell in row.items()
        if cell and cell.number is not None
    }


def as_table(title: str, rows: Sequence[Row], columns: Sequence[str]) -> ReportTable:
    """Some columns of a list, less those that have no value."""
    units = units_of(rows)
    columns = [name for name in columns if any(row.get(name) for row in rows)]
    header = [", ".join(filter(None, (name, units.get(name)))) for name in columns]
    cells = [
        [cell.text if (cell := row.get(name)) else "-" * (name in row) for name in columns]
        for row in rows
    ]
    short = (max(len(line[at]) for line in cells) <= _ONE_LINE for at in range(len(columns)))
    align = (
        "r" if name in units else "ln"[fits] for name, fits in zip(columns, short, strict=True)
    )
    return ReportTable(title, header, cells, "".join(align), "small project")


def overview(document: ProjectDocument) -> ReportTable:
    """One short line for each vessel, and the total weight. The first row has the units."""
    rows: list[Row] = []
    for tag, row in zip(document.tags, equipment(document), strict=True):
        short = {new: row[old] for new, old in _SHORT_TITLES.items()}
        if result := document.sized.results.get(tag):
            status = _verdict(result) if result.feasible else "FAILS"
            short["Status"] = _words(f"rated, {status}" if result.capacity else status)
        rows.append({**row, **short})
    columns, units = ("Tag", "Type", *_SHORT_TITLES, "Weight", "Status"), units_of(rows)
    total = totals(document)
    table = as_table("", [*rows, {**total, "Type": total["Service"]}], columns)
    return evolve(table, header=columns, rows=[[units.get(c, "") for c in columns], *table.rows])


def stream_rows(streams: Iterable[Stream], units: System) -> list[Row]:
    """A row for each stream. A gas has its flow in a gas's units, and a feed has only its mass."""

    def of(value: float | None, measure: str) -> Figure | None:
        return None if value is None else measured("", value, measure, units)

    def row(stream: Stream) -> Row:
        outlet = stream.name.rpartition(".")[2]
        is_liquid = outlet.endswith("liquid")
        return {
            "Case": _words(stream.operating_case),
            "Stream": _words(stream.name),
            "To": _words(stream.destination or "out"),
            "Share": None if stream.share == 1 else of(stream.share, ""),
            "Pressure": gauge("", stream.pressure, units),
            "Temp.": of(stream.temperature, "temperature"),
            "Mass flow": of(stream.mass_flow, "mass flow"),
            "Gas, standard": of(stream.standard_flow, "standard flow"),
            "Gas, actual": of(stream.flow if outlet == "gas" else None, "gas flow"),
            "Liquid": of(stream.flow if is_liquid else None, "liquid flow"),
            "Of it, heavy": of(stream.water_flow if is_liquid else None, "liquid flow"),
        }

    return [row(stream) for stream in streams]


def mass_balance(document: ProjectDocument) -> Iterator[str]:
    """A sentence for each operating case, where vessels are connected."""
    balances = document.sized.totals.balance
    for name, balance in balances.items():
        flows = [
            measured("", flow, "mass flow", document.units).with_unit
            for flow in (balance.mass_in, balance.mass_out)
        ]
        apart = abs(balance.imbalance)
        within = f"{100 * max(apart, _BALANCED):.3f} %"
        case = f", {name}" * (len(balances) > 1)
        yield (
            f"Mass balance{case}: {flows[0]} in, {flows[1]} out,"
            f" {'under ' * (apart < _BALANCED)}{within} apart."
        )
