"""A vessel's levels, from the top down, with the band under each level."""

from collections.abc import Iterator
from typing import TypeAlias

from attrs import evolve, frozen

from sepcore.inputs.case_tables import INTERFACE_LEVELS, LIQUID_LEVELS
from sepcore.reports.content.blocks import Figure, ReportTable
from sepcore.reports.content.cases import by_case
from sepcore.reports.content.figures import figure, figures_of, text_of
from sepcore.reports.content.worst import worst_case
from sepcore.results.keys import declared_under
from sepcore.results.levels import TAGS, in_interface_stack
from sepcore.results.model import Result
from sepcore.units.display import System, show, unit_of

Band: TypeAlias = tuple[Figure | None, Figure | None, Figure | None]

_COLUMNS = {"Height": "height", "Band": "height", "Volume": "volume", "Time": "time"}


@frozen
class LevelRow:
    """A level, and the height, the volume and the time of the band under it.

    `tag` is its name on a P&ID. A level with no place in a stack has no tag and no band.
    """

    tag: str
    height: Figure
    band: Band

    @property
    def case(self) -> str:
        """The operating case in which the band's time is shortest; empty where there are none."""
        return self.band[2].remark if self.band[2] else ""


def _band(result: Result, key: str, name: str, units: System) -> Band:
    """The band under a level, in the operating case in which its time is shortest.

    Where each case has its own liquid level, as in a flare drum, only those at this level count.
    """
    prefix, cases = f"performance.bands.{name}", by_case(result, every=True)
    if result.operating_cases and name in LIQUID_LEVELS:
        heights = {n: getattr(c.vessel.levels, name) for n, c in result.operating_cases.items()}
        same = [n for n, height in heights.items() if abs((height or 0) - result[key]) < 1e-6]
        cases = {n: cases[n] for n in same} or cases
    case = worst_case(cases, f"{prefix}.time")
    height, volume, time = (
        figure(cases[case], f"{prefix}.{part}", units) for part in ("height", "volume", "time")
    )
    return height, volume, time and evolve(time, remark=case if result.operating_cases else "")


def _levels(result: Result, names: dict[str, str], units: System) -> Iterator[LevelRow]:
    """Those levels that the vessel has. `names` gives each result key's name in a layout."""
    for key in sorted(names, key=lambda key: -(result[key] or 0)):
        if found := figure(result, key, units):
            band = _band(result, key, names[key], units) if names[key] else (None, None, None)
            tag = result.level_tags.get(key) or TAGS.get(names[key], "")
            yield LevelRow("" if key in result.level_titles else tag, found, band)


def _own(result: Result, part: str) -> dict[str, str]:
    """The levels under a part that are not built in. The name is empty for one with no band."""
    keys = declared_under(result, part)
    return {key: key.rpartition(".")[2] if key in result.level_tags else "" for key in keys}


def liquid_levels(result: Result, units: System) -> list[LevelRow]:
    """The levels of the liquid's surface, with a company's own."""
    names = {f"vessel.levels.{name}": name for name in reversed(LIQUID_LEVELS)}
    return list(_levels(result, names | _own(result, "vessel.levels"), units))


def interface_levels(result: Result, units: System) -> list[LevelRow]:
    """The levels of the interface between two liquids."""
    names = {
        f"vessel.interface_levels.{in_interface_stack(name)}": name
        for name in reversed(INTERFACE_LEVELS)
    }
    return list(_levels(result, names | _own(result, "vessel.interface_levels"), units))


def level_table(result: Result, units: System) -> ReportTable:
    """A row for each level. With operating cases, a last column names the case of each time."""
    boot = "; the interface is in the boot" if result.vessel.boot else ""
    title = f"Levels, each with the band under it (flows with their margin{boot})"
    header = ["", "P&ID", *(f"{name} {unit_of(of, units)}" for name, of in _COLUMNS.items())]
    header += ["Worst case"] if result.operating_cases else []
    rows = [
        [level.height.label, level.tag, level.height.text, *map(text_of, level.band), level.case]
        for level in (*liquid_levels(result, units), *interface_levels(result, units))
    ]
    return ReportTable(
        title, header, [row[: len(header)] for row in rows], "llrrrrl"[: len(header)]
    )


def slug_band(result: Result) -> str | None:
    """The level at the top of the band that has room for the slug; None with no such band."""
    slug = result.design.slug_volume
    for name in ("high", "normal") if slug else ():
        volumes = (case[f"performance.bands.{name}.volume"] for case in by_case(result).values())
        if max(volume or 0 for volume in volumes) >= (slug or 0) * (1 - 1e-6):
            return name
    return None


def room_kept(result: Result, units: System) -> str:
    """Sentences on the slug, the foam and the sand, where the user asked for room for them."""
    sentences = []
    if band := slug_band(result):
        slug = show(result["design.slug_volume"], "volume", units)
        title = result.level_titles.get(f"vessel.levels.{band}")
        name = f'"{title}"' if title else TAGS[band]
        sentences.append(f"The band under {name} includes the slug of {slug}.")
    tops = figures_of(result, {"vessel.foam_top": "Foam", "vessel.sand_top": "Sand"}, units)
    return " ".join([*sentences, *(f"{top.label} reaches {top.with_unit}." for top in tops)])
