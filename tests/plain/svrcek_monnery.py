"""Svrcek and Monnery's two-phase vessels, and Monnery and Svrcek's three-phase ones."""

from math import inf, pi, sqrt

from . import basis, shell
from .basis import FOOT, INCH, MINUTE, PSI, SIX_INCH_STEPS, WATER, Job, gpsa_line, table_row, york
from .shell import GAP, band, circle, compartment, levels

STEP = HALF_FOOT = 6 * INCH
FREEBOARD = 0.05  # from a spill-over weir's top down to the high level behind it
DIAMETERS = SIX_INCH_STEPS
ROWS = [feet * FOOT for feet in (4, 6, 8, 10, 12, 16)]


def prepare(vessel_type, duty):
    job = Job(vessel_type, duty, basis.gpsa_chart, inlet_momentum=73.2**2)
    job.set_k(york(job.pressure) if job.mesh else gpsa_line(job.pressure) / 2, 0.75)
    drop = 127e-6 if job.rho_l / WATER < 0.85 else 89e-6
    job.set_drops(drop, drop, cap=10 * INCH / MINUTE)
    job.holdup = duty.get("holdup_time", 10 * MINUTE)
    job.surge = duty.get("surge_time", job.holdup / 2)
    job.ring = HALF_FOOT if job.mesh else 0.0
    job.slenderness = 1.5, 6
    return job


def low_level(job, d):
    if not job.upright:
        return INCH * table_row(d, ROWS, [9, 10, 11, 12, 13, 15])
    return INCH * (table_row(d, ROWS, [15] * 3 + [6] * 3) if job.pressure < 300 * PSI else 6)


def above_inlet(job, d):
    disengagement = max(d / 2, (2 if job.mesh else 3) * FOOT + job.nozzles["inlet"].bore / 2)
    return disengagement + (1.5 * FOOT if job.mesh else 0.0)


def surge_height(job, d):
    return max((job.ql + job.qh) * job.surge / circle(d), HALF_FOOT)


def least_heights(job, d, section, least_holdup):
    holdup = job.ql * job.holdup / section
    return {"least": holdup <= least_holdup and surge_height(job, d) <= HALF_FOOT}


def vertical(job, d):
    low = low_level(job, d)
    normal = low + max(job.ql * job.holdup / circle(d), FOOT)
    high = normal + surge_height(job, d)
    inlet = high + FOOT + job.nozzles["inlet"].bore * (0.5 if job.device == "none" else 1)
    shape = {"length": inlet + above_inlet(job, d)} | least_heights(job, d, circle(d), FOOT)
    return shape | levels(low=low, normal=normal, high=high)


def layered_column(job, d, section):
    normal = 2 * FOOT + shell.depth(job.ql * job.holdup, section) + HALF_FOOT
    surge = surge_height(job, d)
    inlet = normal + job.nozzles["inlet"].bore / 2 + max(2 * FOOT, surge + HALF_FOOT)
    return levels(interface=FOOT, low=2 * FOOT, normal=normal, high=normal + surge) | {
        "length": inlet + above_inlet(job, d),
        "ok": shell.drops_separate(job, section, circle(d)),
        **least_heights(job, d, section, 0.0),
    }


def vertical_3p(job, d):
    return layered_column(job, d, circle(d))


def vertical_baffle(job, d):
    section = shell.open_section(job, d, 4 * INCH, layer=FOOT, least_holdup=0.0)
    return section and layered_column(job, d, section)


def highest(job, d):
    return shell.ceiling(job, d, max(0.2 * d, 2 * FOOT if job.mesh else FOOT))


def horizontal(job, d):
    return shell.holdup_shell(job, d, low_level(job, d), highest(job, d), STEP)


def horizontal_3p(job, d):
    def drops(normal, high):
        return shell.liquid_dropout(job, d, FOOT, high)

    shape = shell.holdup_shell(job, d, 2 * FOOT, highest(job, d), STEP, drops)
    return shape and shape | levels(interface=FOOT)


def horizontal_boot(job, d):
    def drops(normal, high):
        return job.ql * (high + HALF_FOOT) / job.u_settle / band(d, 0, high)

    boot = max(sqrt(4 * job.qh / (pi * 0.75 * job.u_rise)), 0.3)
    shape = shell.holdup_shell(job, d, FOOT, highest(job, d), STEP, drops)
    return shell.with_boot(shape, d, boot, FOOT + HALF_FOOT)


def light_compartment(job, d, low, high):
    """Its length, infinite if the levels do not fit, and its normal level."""
    _, length = shell.divide(d, low, high, job.ql * job.holdup, job.ql * job.surge)
    length = compartment(job, "liquid_outlet", length)
    return length, shell.stack(d, low, [job.ql * job.holdup / length])[0]


def horizontal_weir(job, d):
    low, most = low_level(job, d), highest(job, d)
    if most < 2 * FOOT - 1e-9:
        return None

    def needed(top):
        # The method's gas dropout has the whole length; a given drop must land before the weir.
        drops = shell.liquid_dropout(job, d, top / 2, top)
        drops = max(drops, shell.crossing(d, top, d, job.qg, job.u_drop))
        light, _ = light_compartment(job, d, low, top - FREEBOARD)
        liquids = compartment(job, "heavy_liquid_outlet", drops) + light
        return max(liquids, shell.crossing(d, top, d, job.qg, job.u_gas))

    top = shell.minimise(needed, 2 * FOOT, max(most, 2 * FOOT))
    light, normal = light_compartment(job, d, low, top - FREEBOARD)
    shape = shell.partitioned(d, shell.final_length(job, d, needed(top), STEP), top, light)
    return shape | levels(interface=top / 2, low=low, normal=normal, high=top - FREEBOARD)


def horizontal_bucket(job, d):
    floor, gap = 0.125 * d, max(d / 12, FOOT)
    low = floor + HALF_FOOT

    def with_top(top):
        layer = min(max(job.u_settle * job.holdup, 0.2), top / 2)
        interface, heavy_weir = shell.behind_bucket(job, d, top, layer)
        light, normal = light_compartment(job, d, low, top - HALF_FOOT)
        _, heavy = shell.divide(
            d, HALF_FOOT, heavy_weir - HALF_FOOT, job.qh * job.holdup, job.qh * job.surge
        )
        if interface < floor + GAP or inf in (light, heavy):
            return inf, None
        heavy = compartment(job, "heavy_liquid_outlet", heavy)
        section = max(
            job.ql * job.holdup / band(d, interface, top),
            job.qh * job.holdup / band(d, 0, interface),
            shell.gas_dropout(job, d, top),
            shell.liquid_dropout(job, d, interface, top),
            0.3,
        )
        needed = section + light + gap + heavy
        return needed, (
            shell.partitioned(d, shell.final_length(job, d, needed, STEP), top, light, gap + heavy)
            | {"weir.heavy_height": heavy_weir, "weir.heavy_length": heavy}
            | levels(interface=interface, low=low, normal=normal, high=top - HALF_FOOT)
        )

    least, most = low + 2 * GAP + HALF_FOOT, highest(job, d)
    if most < least:
        return None
    return with_top(shell.minimise(lambda top: with_top(top)[0], least, most))[1]


LAYOUTS = {
    "vertical": vertical,
    "horizontal": horizontal,
    "vertical-3p": vertical_3p,
    "vertical-baffle": vertical_baffle,
    "horizontal-3p": horizontal_3p,
    "horizontal-boot": horizontal_boot,
    "horizontal-weir": horizontal_weir,
    "horizontal-bucket": horizontal_bucket,
}
