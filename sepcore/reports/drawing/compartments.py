"""The weir or the bucket of a horizontal vessel, and the liquids on either side."""

from collections.abc import Sequence
from itertools import accumulate

from sepcore.reports.canvas import PAPER, Point
from sepcore.reports.drawing import internals
from sepcore.reports.drawing.shapes import chord, clamped, within
from sepcore.reports.drawing.view import DOWN, HEAVY, View, surface
from sepcore.results.vessel import Vessel, Weir

_SECTIONS = {
    "separation_length": "Separation",
    "light_length": "Light",
    "gap": "Gap",
    "heavy_length": "Heavy",
}


def placed(vessel: Vessel) -> Weir | None:
    """The weir, if the sizer says both how high it is and where."""
    weir = vessel.weir
    return weir if weir and None not in (weir.height, weir.separation_length) else None


def chain(view: View, weir: Weir) -> tuple[list[float], list[str]]:
    """Where the sections meet, and each one's dimension."""
    names = [name for name in _SECTIONS if getattr(weir, name) is not None]
    ends = accumulate((getattr(weir, name) for name in names), initial=0.0)
    texts = [f"{_SECTIONS[name]} {view.amount(f'vessel.weir.{name}')}" for name in names]
    return [min(end, view.vessel.length) for end in ends], texts


def draw(view: View, weir: Weir, outline: Sequence[Point]) -> None:
    """The weir with its liquids, levels and outlets."""
    (_flooded if view.vessel.weir_kind == "flooded" else _spill_over)(view, weir, outline)


def _flooded(view: View, weir: Weir, outline: Sequence[Point]) -> None:
    """The light liquid stands over the weir, in the whole shell. The heavy one stays before it."""
    vessel = view.vessel
    front, top = min(weir.separation_length, vessel.length), min(weir.height, vessel.diameter)
    separation, liquid = within(outline, right=front), surface(view.result, vessel.diameter)
    view.liquids(outline, liquid, None)
    if vessel.levels.interface is not None:
        view.area(within(separation, high=vessel.levels.interface), HEAVY)
    view.sand(separation)
    view.foam(outline)
    internals.plate_pack(view, liquid)
    view.levels(outline, interface=False)
    view.interface_levels(separation)
    view.outlet("liquid_outlet", ((front + vessel.length) / 2, 0), DOWN, "below")
    view.outlet("heavy_liquid_outlet", (0.9 * front, 0), DOWN, "below")
    view.plate((front, 0.0), (front, top))
    view.call((front, top), "right", f"Flooded weir {view.amount('vessel.weir.height')}")


def _spill_over(view: View, weir: Weir, outline: Sequence[Point]) -> None:
    """The separation section is full to the weir. The light liquid's levels lie behind it."""
    vessel = view.vessel
    front, crest = min(weir.separation_length, vessel.length), min(weir.height, vessel.diameter)
    separation = within(outline, right=front)
    view.liquids(separation, crest, vessel.levels.interface)
    view.sand(separation, label=False)  # the cross-section labels all that is before the weir
    view.foam(outline)
    internals.plate_pack(view, crest)
    if weir.bucket_floor is None or weir.light_length is None:
        back, floor, heavy_outlet = vessel.length, 0.0, 0.9 * front
        compartment = within(outline, left=front)
        plates = [[(front, 0.0), (front, crest)]]
    else:
        back, floor = min(front + weir.light_length, vessel.length), weir.bucket_floor
        compartment = within(outline, left=front, low=floor, right=back)
        rim = crest + 0.15 * (vessel.diameter - crest)
        plates = [[(front, crest), (front, floor), (back, floor), (back, rim)]]
        heavy_weir = min(back + (weir.gap or 0.0), vessel.length)
        heavy_outlet = (heavy_weir + vessel.length) / 2
        height = min(weir.heavy_height or crest, vessel.diameter)
        view.area(within(outline, left=front, right=heavy_weir, high=height), HEAVY)
        view.area(within(outline, left=heavy_weir, high=height / 2), HEAVY)
        view.area(compartment, PAPER)
        if weir.heavy_height is not None:
            plates.append([(heavy_weir, 0.0), (heavy_weir, height)])
            amount = view.amount("vessel.weir.heavy_height")
            view.call((heavy_weir, height), "right", f"Heavy weir {amount}")
        view.call((back, floor), "right", f"Bucket floor {view.amount('vessel.weir.bucket_floor')}")
    if vessel.levels.normal is not None:
        view.liquids(compartment, vessel.levels.normal, None)
    view.levels(compartment, interface=False)
    view.line(chord(separation, crest), width=0.8)
    view.interface_levels(separation, label=False)
    if (interface := vessel.levels.interface) is not None:
        point = (0.7 * front, clamped(separation, interface))
        view.call(point, "above", "Interface", view.amount("vessel.levels.interface"))
    view.outlet("liquid_outlet", ((front + back) / 2, 0), DOWN, "below", floor)
    if vessel.nozzles.heavy_liquid_outlet:
        view.outlet("heavy_liquid_outlet", (heavy_outlet, 0), DOWN, "below")
    for plate in plates:
        view.plate(*plate)
    title = "Weir" if weir.bucket_floor is None else "Bucket"
    view.call((front, crest), "above", title, view.amount("vessel.weir.height"))
