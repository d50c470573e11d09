"""Beer's eight vessels."""

from math import inf, pi, sqrt

from scipy.optimize import brentq

from . import shell
from .basis import BAR, MINUTE, SLACK, Job, api521, gpsa_line, round_up, table_row, york
from .shell import GAP, band, circle, compartment, levels

STEP = 0.005
DIAMETERS = [n / 200 for n in range(60, 2001)]
ROWS = [1.2, 1.8, 2.4, 3.0, 3.6, 4.9]


def prepare(vessel_type, duty):
    job = Job(vessel_type, duty, api521, margin=1.15)
    k = york(job.pressure) if job.mesh else gpsa_line(job.pressure) / 2
    job.set_k(k, 1 / job.margin if vessel_type == "vertical" else 1.0)
    job.set_drops(150e-6, 150e-6, cap=0.00425)
    job.holdup, job.surge = duty.get("holdup_time", 5 * MINUTE), duty.get("surge_time", 2 * MINUTE)
    job.ring = 0.1 if job.mesh else 0.0
    job.slenderness = table_row(job.gauge / BAR, [15, 35, inf], [(1.5, 3), (3, 4), (4, 6)])
    return job


def low_level(job, d):
    if not job.upright:
        return table_row(d, ROWS, [0.23, 0.25, 0.275, 0.3, 0.33, 0.38])
    return table_row(d, ROWS, [0.38] * 3 + [0.15] * 3) if job.pressure < 20 * BAR else 0.15


def above_inlet(job, d):
    return max(0.45 * d, 0.6) + 0.15 + max(0.15 * d, 0.15) if job.mesh else max(0.9 * d, 0.9)


def surge_height(job, d):
    return max((job.ql + job.qh) * job.surge / circle(d), 0.15)


def least_heights(job, d, section, least_holdup):
    holdup = job.ql * job.holdup / section
    return {"least": holdup <= least_holdup and surge_height(job, d) <= 0.15}


def column(job, d, low, normal):
    high = normal + surge_height(job, d)
    length = high + max(0.3 * d, 0.3) + job.nozzles["inlet"].outside + above_inlet(job, d)
    return {"length": round_up(length, STEP)} | levels(low=low, normal=normal, high=high)


def vertical(job, d):
    low = low_level(job, d)
    shape = column(job, d, low, low + max(job.ql * job.holdup / circle(d), 0.3))
    return shape | least_heights(job, d, circle(d), 0.3)


def vertical_3p(job, d):
    shape = column(job, d, 0.6, 0.6 + shell.depth(job.ql * job.holdup, circle(d)))
    shape |= least_heights(job, d, circle(d), 0.0)
    return shape | levels(interface=0.3) | {"ok": shell.drops_separate(job, circle(d), circle(d))}


def vertical_baffle(job, d):
    section = shell.open_section(job, d, 0.1, layer=0.3, least_holdup=0.3)
    if section is None:
        return None
    normal = 0.6 + max(job.ql * job.holdup / section, 0.3) + 0.05
    surge = surge_height(job, d)
    inlet = normal + job.nozzles["inlet"].bore / 2 + max(0.6, surge + 0.15)
    return levels(interface=0.3, low=0.6, normal=normal, high=normal + surge) | {
        "length": round_up(inlet + above_inlet(job, d), STEP),
        "ok": shell.drops_separate(job, section, circle(d)),
        **least_heights(job, d, section, 0.3),
    }


def highest(job, d, least_vapor_height=0.0):
    return shell.ceiling(job, d, max(0.6 if job.mesh else 0.3, least_vapor_height))


def horizontal(job, d):
    return shell.holdup_shell(job, d, low_level(job, d), highest(job, d), STEP)


def horizontal_3p(job, d):
    def drops(interface, normal, high):
        return shell.liquid_dropout(job, d, interface, normal)

    volumes = [job.qh * job.holdup, job.ql * job.holdup, (job.ql + job.qh) * job.surge]
    found = shell.fill(job, d, 0.0, volumes, highest(job, d), STEP, drops)
    if found is None:
        return None
    length, _, (interface, normal, high) = found
    shape = {"length": length, "vapor_height": d - high}
    return shape | levels(interface=interface, normal=normal, high=high)


def horizontal_boot(job, d):
    def drops(normal, high):
        return job.ql * high / job.u_settle / band(d, 0, normal)

    def heights(boot):
        normal = 0.15 + shell.depth(holdup, circle(boot))
        return normal, normal + (surge / circle(boot) if job.qh else 0.15)

    def too_long(boot):
        return heights(boot)[1] + 0.3 - 3 * boot

    # The boot's area A meets (0.15 A + holdup) / Q = (0.15 + (holdup + surge) / A) / u.
    holdup, surge, per_speed = job.qh * job.holdup, job.qh * job.surge, job.qh / job.u_rise
    b, c = holdup - 0.15 * per_speed, -(holdup + surge) * per_speed
    boot = max(sqrt(4 / pi * (sqrt(b**2 - 0.6 * c) - b) / 0.3), 0.3)
    if too_long(boot) > 0:
        boot = brentq(too_long, boot, 100)
    normal, high = heights(boot)
    shape = shell.holdup_shell(job, d, low_level(job, d), highest(job, d), STEP, drops)
    shape = shell.with_boot(shape, d, boot, high + 0.3)
    boot_levels = {"boot.levels.low": 0.15, "boot.levels.normal": normal, "boot.levels.high": high}
    return shape and shape | boot_levels


def separation_length(job, d, interface, top, held):
    drops = max(shell.gas_dropout(job, d, top), shell.liquid_dropout(job, d, interface, top))
    return max(drops, held)


def horizontal_weir(job, d):
    top = highest(job, d, 0.2 * d)
    low, high, interface, both = low_level(job, d), top - 0.3, top / 2, job.ql + job.qh
    _, light = shell.divide(d, low, high, both * job.holdup, both * job.surge)
    if light == inf:
        return None
    light = compartment(job, "liquid_outlet", light)
    (normal,) = shell.stack(d, low, [both * job.holdup / light])
    held = job.holdup * max(job.qh / band(d, 0, interface), job.ql / band(d, interface, top))
    section = separation_length(job, d, interface, top, held)
    section = compartment(job, "heavy_liquid_outlet", section)
    shape = shell.partitioned(d, shell.final_length(job, d, section + light, STEP), top, light)
    return shape | levels(interface=interface, low=low, normal=normal, high=high)


def horizontal_bucket(job, d):
    top, floor = highest(job, d, 0.2 * d), 0.125 * d
    interface, heavy_weir = shell.behind_bucket(job, d, top, 0.5)
    low, high = floor + 0.15, floor + 0.8 * (top - floor)
    if interface < floor + GAP - SLACK or heavy_weir < 0.3 + GAP:
        return None
    normal, light = shell.divide(d, low, high, job.ql * job.surge / 2, job.ql * job.surge / 2)
    light = compartment(job, "liquid_outlet", light)
    heavy = job.qh * job.surge / band(d, 0.15, heavy_weir - 0.15)
    heavy = compartment(job, "heavy_liquid_outlet", heavy)
    held = (job.ql + job.qh) * job.holdup / band(d, 0, top)
    section = max(separation_length(job, d, interface, top, held), 0.3)
    length = shell.final_length(job, d, section + light + 0.3 + heavy, STEP)
    return (
        shell.partitioned(d, length, top, light, 0.3 + heavy)
        | {"weir.heavy_height": heavy_weir, "weir.heavy_length": heavy}
        | levels(interface=interface, low=low, normal=normal, high=high)
    )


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
