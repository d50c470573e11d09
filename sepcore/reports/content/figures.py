"""A result's values as figures: each with its label, its rounding, its unit and its remark."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from attrs import evolve

from sepcore.reports.content.blocks import Figure, Listing
from sepcore.reports.content.governing import set_by
from sepcore.reports.content.keys import CARRY_OVER, CASE_KEYS
from sepcore.results.feed import FeedFound
from sepcore.results.keys import key_in, keys_under, result_key
from sepcore.results.model import Result
from sepcore.results.titles import title_in
from sepcore.units import display
from sepcore.units.display import System, convert, number_in, unit_of
from sepcore.units.table import ATMOSPHERE

_LEAST_CARRY_OVER = 1e-9
"""1 L/MMSm3, in m3/Sm3."""
_COARSE_DROP = 0.005
_NOISE = 1e-9
"""In the units shown: a smaller value is only what rounding left of zero."""
_LEAST_ESTIMATE = 1e-5
"""In the units shown: a smaller estimate is given as under this, and not with an exponent."""
_NAMING_CHECKS = ("bottleneck", "_limit", "also_failing")
"""The endings of the keys of a capacity whose values are the ids of checks."""
_GAS_DROP_CHECKS = ("gas_dropout", "gas_cut_size")

_WAYS = {
    "gas.density": ("gas.density",),
    "gas.molar_mass": ("gas.molar_mass", "gas.specific_gravity", "gas.composition"),
    **{
        f"{table}.density": tuple(
            f"{table}.{k}" for k in ("density", "specific_gravity", "api_gravity")
        )
        for table in ("liquid", "heavy_liquid")
    },
}
"""The case keys that each give one property."""
_FLUID_KEYS = {"fluids.z": "gas.z", "fluids.surface_tension": "liquid.surface_tension"}


def words(id: str) -> str:
    """An id as words."""
    return id.replace("_", " ")


def counted(count: int, noun: str) -> str:
    """A number with its noun, such as "2 cautions"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def in_units(value: float, measure: str, units: System) -> float:
    """An SI value in the measure's unit, unrounded."""
    return float(convert(value, measure, units)) if measure else value


def measured(label: str, value: float, measure: str, units: System, remark: str = "") -> Figure:
    """The figure for an SI value."""
    text, number = number_in(value, measure, units), in_units(value, measure, units)
    if "e" in text and abs(number) < _NOISE:
        text = "0"
    return Figure(label, text, unit_of(measure, units), number, remark)


def gauge(label: str, pressure: float, units: System, remark: str = "") -> Figure:
    """An absolute pressure in Pa, as a gauge pressure in barg or psig."""
    number = in_units(pressure - ATMOSPHERE, "pressure", units)
    unit = unit_of("pressure", units).removesuffix("a") + "g"
    return Figure(label, display.figures(number), unit, number, remark)


def figure(result: Result, key: str, units: System) -> Figure | None:
    """The figure of a result key; None where it does not apply."""
    measure, label = key_in(result, key)
    if (value := result[key]) is None:
        return None
    if measure is None:
        if key.startswith("capacity.") and key.endswith(_NAMING_CHECKS):
            value = "; ".join(title_in(result, id.strip()) for id in value.split(","))
        return Figure(label, str(value), remark=remark(result, key))
    if vague := _in_words(result, key, units):
        return Figure(label, *vague)
    return measured(label, value, measure, units, remark(result, key))


def means_something(result: Result, key: str) -> bool:
    """False for a value that a result has, and that would mislead a reader of this one."""
    if key == "fluids.liquid_api_gravity":  # a single liquid may well be water
        return result.fluids.heavy_liquid_flow is not None
    has_gas = result.fluids.gas_flow is not None
    if key == "design.flow_margin":  # each phase may have its own
        return (has_gas and result.design.gas_margin is None) or result.design.liquid_margin is None
    if key in ("method.k_factor", "method.drag", "method.inlet_rules"):
        return has_gas
    if key == "design.gas_droplet" and key in result.defaults:
        checked = any(id in result.checks for id in _GAS_DROP_CHECKS)
        return checked or result.method.k_factor == "droplet"
    return True


def figures_of(result: Result, keys: Iterable[str], units: System) -> list[Figure]:
    """The figures of those keys that apply. Where `keys` is a mapping, it gives their labels."""
    return [
        evolve(found, label=keys[key]) if isinstance(keys, Mapping) else found
        for key in keys
        if means_something(result, key) and (found := figure(result, key, units))
    ]


def text_of(found: Figure | None) -> str:
    """A figure as a table's cell."""
    return found.text if found else "-"


def listings(result: Result, titles: Mapping[str, str], units: System) -> list[Listing]:
    """For each part of the result, such as "vessel.boot", the figures directly under it."""
    return [
        Listing(title, figures_of(result, keys_under(part, result), units))
        for part, title in titles.items()
    ]


def rows_across(
    results: Sequence[Result], keys: Iterable[str], units: System, mark: bool = False
) -> Iterator[list[str]]:
    """A row for each key that applies to any result, with a cell for each result.

    Where `keys` is a mapping, it gives the labels. With `mark`, a default has a star.
    """
    for key in keys:
        found = [figure(r, key, units) if means_something(r, key) else None for r in results]
        if any(found):
            measure, label = key_in(results[0], key)
            label = keys[key] if isinstance(keys, Mapping) else label
            cells = (text_of(f) + "*" * bool(mark and f and f.remark == "default") for f in found)
            yield [heading(label, measure, units), *cells]


def heading(label: str, measure: str | None, units: System) -> str:
    """A row's or a column's label with its unit."""
    return ", ".join(filter(None, (label, unit_of(measure or "", units))))


def _in_words(result: Result, key: str, units: System) -> tuple[str, str] | None:
    """The text and unit that stand for an estimate whose digits would mean nothing.

    Carry-over ignores drops that the gas tears off the mist eliminator, which are the larger part
    of a very small figure. A drop over 5 mm breaks up.
    """
    value, ratio = result[key], result.performance.carry_over_ratio
    measure = key_in(result, key).measure or ""
    if key == "performance.feed_droplet" and value > _COARSE_DROP:
        return "coarse", ""
    if key in CARRY_OVER and ratio is not None and ratio < _LEAST_CARRY_OVER:
        if key != "performance.carry_over_ratio" and not ratio:
            return "negligible", ""
        bound = in_units(_LEAST_CARRY_OVER * (value / ratio if ratio else 1), measure, units)
    elif key.startswith("performance.") and 0 < in_units(value, measure, units) < _LEAST_ESTIMATE:
        bound = _LEAST_ESTIMATE
    else:
        return None
    bound = max(bound if measure else min(bound, 1.0), _LEAST_ESTIMATE)
    return f"under {display.figures(bound, 2)}", unit_of(measure, units)


def remark(result: Result, key: str) -> str:
    """What set a dimension, or whether an input is a default or had no bearing."""
    if key in ("vessel.diameter", "vessel.length"):
        return set_by(result, key.partition(".")[2])
    if result.feed and key.startswith("fluids.") and key not in result.declared:
        return _origin_of_fluid(result.feed, key)
    key = _case_key(result, key)
    return "not used" if key in result.unused else "default" if key in result.defaults else ""


def _case_key(result: Result, key: str) -> str:
    """The case key behind a result key, among those that took a default or were not used."""
    if key not in result.declared:
        return CASE_KEYS.get(key, key)
    return next((k for k in (*result.defaults, *result.unused) if result_key(k) == key), key)


def origin(feed: FeedFound, case_key: str) -> str:
    """Whether a property of a feed's phase is "typed", "from typed", "assumed" or "computed"."""
    if any(way in feed.typed for way in _WAYS.get(case_key, (case_key,))):
        return "typed"
    if case_key in feed.from_typed:
        return "from typed"
    return "assumed" if case_key in feed.assumed else "computed"


def _origin_of_fluid(feed: FeedFound, key: str) -> str:
    """The origin of a result key under `fluids`. The pressure and the temperature have none."""
    name = key.removeprefix("fluids.")
    table = next((t for t in ("gas", "liquid", "heavy_liquid") if name.startswith(t)), "")
    if not table and key not in _FLUID_KEYS:
        return ""
    return origin(feed, _FLUID_KEYS.get(key) or f"{table}.{name.removeprefix(f'{table}_')}")
