"""Geometry and rules that several methods share. `d` is always the inside diameter."""

from math import cos, inf, pi, sin, sqrt

from fluids.geometry import A_partial_circle as area

from .basis import FOOT, INCH, SLACK, clip, interpolate, round_up

GAP = 0.1  # least distance between neighbouring levels in a horizontal shell

# Downcomer capacity in US gal/h/ft2: rows for 18, 24 and 30 in of liquid.
DOWNCOMER_DENSITIES = [15, 20, 30, 40, 50]  # lb/ft3, liquid less gas
DOWNCOMER_FLUX = [
    [3940, 6010, 7940, 8200, 8320],
    [4580, 7080, 9380, 9670, 9850],
    [5520, 7990, 10290, 10630, 10820],
]


def circle(d):
    return pi / 4 * d**2


def chord(d, height):
    return 2 * sqrt(height * (d - height))


def band(d, bottom, top):
    return area(d, top) - area(d, bottom)


def level(d, wetted):
    """The depth of the segment with this area, by Newton's method on its central angle."""
    share = wetted / circle(d)
    if share > 0.5:
        return d - level(d, circle(d) - wetted)
    if share < 1e-12:
        return 0.0
    angle = (12 * pi * share) ** (1 / 3)
    for _ in range(4):
        angle -= (angle - sin(angle) - 2 * pi * share) / (1 - cos(angle))
    return d / 2 * (1 - cos(angle / 2))


def levels(**heights):
    return {f"levels.{name}": height for name, height in heights.items()}


def depth(volume, section):
    """A vertical layer that has no minimum of its own; an absent phase still gets 0.15 m."""
    return volume / section if volume else 0.15


def open_section(job, d, least_chord_depth, layer, least_holdup):
    """The light liquid's area beside a downcomer, or None if the downcomer takes it all."""
    flow = job.ql + job.qh
    rho = (job.ql * job.rho_l + job.qh * job.rho_h) / flow if flow else job.rho_l
    by_height = [
        interpolate((rho - job.rho_g) / 16.018463, DOWNCOMER_DENSITIES, row)
        for row in DOWNCOMER_FLUX
    ]
    section = circle(d)
    for _ in range(20):  # the capacity depends on the holdup's height, and that on the area left
        height = layer + max(job.ql * job.holdup / section, least_holdup)
        flux = interpolate(height / INCH, [18, 24, 30], by_height) * 231 * INCH**3 / 3600 / FOOT**2
        section = circle(d) - max(flow / flux, area(d, least_chord_depth))
        if section <= 0:
            return None
    return section


def drops_separate(job, light_area, heavy_area):
    """Neither liquid moves away from the interface faster than the other's drops come back."""
    return job.ql <= job.u_settle * light_area and job.qh <= job.u_rise * heavy_area


def pad_height(job, d):
    """The vapor height at which d x the chord half way up is the pad's area; d if there is none.

    The gas space's cross-section is never larger than that rectangle, so it need not be tried.
    """
    return d - sqrt(max(d**2 - (job.pad_area / d) ** 2, 0.0))


def ceiling(job, d, least_vapor_height=0.0):
    """The highest level that leaves room for the inlet and the pad, and does not re-entrain."""
    clearance = job.nozzles["inlet"].outside + 0.15
    entrainment = level(d, job.entrainment_area())
    return d - max(least_vapor_height, clearance, pad_height(job, d), entrainment)


def crossing(d, bottom, top, flow, velocity):
    """The length a stream between two levels travels while a drop crosses it."""
    return flow / band(d, bottom, top) * (top - bottom) / velocity


def gas_dropout(job, d, surface):
    return crossing(d, surface, d, job.qg, min(job.u_gas, job.u_drop))


def liquid_dropout(job, d, interface, surface):
    settling = crossing(d, interface, surface, job.ql, job.u_settle)
    return max(settling, crossing(d, 0, interface, job.qh, job.u_rise))


def stack(d, floor, areas):
    """The top of each layer, laid from the floor upward and none thinner than GAP."""
    tops = []
    for layer in areas:
        floor = max(level(d, area(d, floor) + layer), floor + GAP)
        tops.append(floor)
    return tops


def divide(d, bottom, top, lower, upper):
    """Fit two volumes between two levels: the level that parts them, and the length they need."""
    if top - bottom < 2 * GAP - SLACK:
        return None, inf
    share = lower / (lower + upper) if lower + upper else 0.5
    middle = clip(level(d, area(d, bottom) + share * band(d, bottom, top)), bottom + GAP, top - GAP)
    return middle, max(lower / band(d, bottom, middle), upper / band(d, middle, top))


def compartment(job, outlet, length):
    return max(length, 0.3, 2 * job.nozzles[outlet].bore)


def crest(d, weir, flow):
    return (flow / (1.84 * chord(d, weir))) ** (2 / 3)


def behind_bucket(job, d, lip, layer):
    """The interface and the heavy weir for a light layer this deep; zeros if no weir will do.

    The heavy liquid's surface over its weir balances both layers and the light liquid's crest.
    Where that surface must drop to stay under the lip, the light layer deepens.
    """
    if lip <= layer:
        return 0.0, 0.0
    ratio, light_surface = job.rho_l / job.rho_h, lip + crest(d, lip, job.ql)
    weir = surface = min((1 - ratio) * (lip - layer) + ratio * light_surface, lip - 0.01)
    for _ in range(30):  # the crest depends on the chord, and that on the weir's height
        weir = surface - crest(d, weir, job.qh)
        if weir <= 0:
            return 0.0, 0.0
    return (surface - ratio * light_surface) / (1 - ratio), weir


def final_length(job, d, needed, step):
    return round_up(max(needed, job.slenderness[0] * d), step)


def minimise(f, least, most):
    """Where f is lowest, leftmost on a tie: a scan, then golden section. f may be infinite."""
    grid = [least + (most - least) * i / 24 for i in range(25)]
    best = min((f(x), x) for x in grid)
    at = grid.index(best[1])
    a, b = grid[max(at - 1, 0)], grid[min(at + 1, 24)]
    x, fx = best[1], best[0]
    for _ in range(45):
        probe = x + 0.382 * (b - x if b - x > x - a else a - x)
        f_probe = f(probe)
        if (f_probe, probe) < (fx, x):
            a, b = (x, b) if probe > x else (a, x)
            x, fx = probe, f_probe
        else:
            a, b = (a, probe) if probe > x else (probe, b)
    return x


def fill(job, d, floor, volumes, highest, step, drops=lambda *tops: 0.0):
    """Stack volumes in an undivided shell so that it is shortest.

    `drops` gives the length that liquid drops need, from the layers' tops. The search is over
    `x`, the inverse of the length that the volumes fill exactly. A longer shell has its layers
    raised in proportion, which may not take them past 0.8 d.

    Returns the length, the tops at the optimum, and the tops that the volumes reach at that
    length (the former again if drops would not separate at the latter). None if nothing fits.
    """

    def tops(x):
        return stack(d, floor, [volume * x for volume in volumes])

    def allowed(x):
        at = tops(x)
        return at[-1] <= highest + SLACK and (at[-1] <= 0.8 * d or x * drops(*at) <= 1)

    def length(x):
        at = tops(x)
        held = (1 / x if x else inf) if any(volumes) else 0.0
        return max(held, gas_dropout(job, d, at[-1]), drops(*at))

    if not allowed(0.0):
        return None
    most, beyond = 0.0, circle(d) / sum(volumes) if any(volumes) else 0.0
    for _ in range(40):
        middle = (most + beyond) / 2
        most, beyond = (middle, beyond) if allowed(middle) else (most, middle)
    x = minimise(length, 0.0, most)
    if length(x) == inf:
        return None
    built = final_length(job, d, length(x), step)
    unraised = tops(1 / built)
    return built, tops(x), unraised if drops(*unraised) <= built else tops(x)


def holdup_shell(job, d, low, highest, step, drops=lambda normal, high: 0.0):
    """One liquid's holdup and surge between a low level and the vapor space."""
    found = fill(job, d, low, [job.ql * job.holdup, job.ql * job.surge], highest, step, drops)
    if found is None:
        return None
    length, (raised, high), (normal, _) = found
    if drops(normal, high) > length:
        normal = raised
    return {"length": length, "vapor_height": d - high} | levels(low=low, normal=normal, high=high)


def with_boot(shape, d, diameter, length):
    if shape is None:
        return None
    fits = diameter <= min(0.6 * d, 1.5) + SLACK and length <= 3 * diameter + SLACK
    return shape | {"boot.diameter": diameter, "boot.length": length, "ok": fits}


def partitioned(d, length, top, light, others=0.0):
    """The keys of a weir or bucket vessel; spare length goes to the separation section."""
    return {
        "length": length,
        "vapor_height": d - top,
        "weir.height": top,
        "weir.light_length": light,
        "weir.separation_length": length - light - others,
    }


def half_full(job, d):
    """The keys of a half-full shell, and the length that holds its retention volumes."""
    shape = {"vapor_height": d / 2, "levels.normal": d / 2, "ok": ceiling(job, d) >= d / 2 - SLACK}
    if not job.three_phase:
        return shape, job.ql * job.holdup / (circle(d) / 2)
    interface, length = divide(d, 0, d / 2, job.qh * job.holdup, job.ql * job.holdup)
    return shape | levels(interface=interface), length
