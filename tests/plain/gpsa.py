"""The GPSA method: a K factor and retention time."""

from math import inf

from . import basis, shell
from .basis import FOOT, INCH, MINUTE, PSI, WATER, Job, interpolate, round_up
from .shell import circle, levels

STEP = 6 * INCH
DIAMETERS = basis.SIX_INCH_STEPS


def prepare(vessel_type, duty):
    job = Job(vessel_type, duty, basis.gpsa_chart)
    if job.mesh:
        job.set_k((0.11 if job.upright else 0.12) * basis.mesh_derating(job.gauge))
    else:
        job.set_k(job.droplet_k(150e-6))
    job.set_drops(150e-6, 150e-6)
    job.holdup = duty.get("holdup_time", retention_minutes(job) * MINUTE)
    job.ring = 4 * INCH if job.mesh else 0.0
    job.slenderness = (2, 4) if job.upright else (3, 5)
    return job


def retention_minutes(job):
    if not job.three_phase:
        return 3
    if 141.5 * WATER / job.rho_l - 131.5 > 35:
        return 5
    if job.duty.get("temperature") is None:
        return 10
    return interpolate(job.duty["temperature"] * 1.8 - 459.67, [60, 80, 100], [30, 20, 10])


def low_level(job, d):
    return 0.3 if job.pressure < 300 * PSI and d <= 1.8 else 0.15


def vertical(job, d):
    base = low_level(job, d)
    shape = levels(low=base) | {"least": max(job.ql, job.qh) * job.holdup <= FOOT * circle(d)}
    if job.three_phase:
        base += max(job.qh * job.holdup / circle(d), FOOT)
        shape |= levels(interface=base) | {"ok": shell.drops_separate(job, circle(d), circle(d))}
    normal = base + max(job.ql * job.holdup / circle(d), FOOT)
    length = normal + FOOT + 2 * job.nozzles["inlet"].bore + max(d, 2 * FOOT)
    if job.mesh:
        length += 6 * INCH + (d - job.nozzles["gas_outlet"].bore) / 2
    return shape | levels(normal=normal) | {"length": round_up(length, STEP)}


def horizontal(job, d):
    shape, length = shell.half_full(job, d)
    if length == inf:
        return None
    if job.mesh:
        shape["ok"] &= job.qg <= job.u_gas * circle(d) / 2
    else:
        length = max(length, shell.gas_dropout(job, d, d / 2))
    if job.three_phase:
        width = shell.chord(d, shape["levels.interface"])
        length = max(length, job.ql / job.u_settle / width, job.qh / job.u_rise / width)
    return shape | {"length": shell.final_length(job, d, length, STEP)}


LAYOUTS = {
    "vertical": vertical,
    "horizontal": horizontal,
    "vertical-3p": vertical,
    "horizontal-3p": horizontal,
}
