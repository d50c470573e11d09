"""Arnold and Stewart: settling of one drop size, and retention time."""

from math import inf

from . import shell
from .basis import INCH, MINUTE, Job, mesh_derating, round_up, three_term
from .shell import circle, levels

DIAMETERS = [inches * INCH for inches in (12.75, 16, 20, *range(24, 394, 6))]
SLENDERNESS = {"vertical-3p": (1.5, 3), "horizontal-3p": (3, 5)}
PAD_K = 0.107  # m/s, a standard mesh pad that is lightly loaded with liquid


def prepare(vessel_type, duty):
    job = Job(vessel_type, duty, three_term)
    job.set_k(job.droplet_k(100e-6), pad_k=PAD_K * mesh_derating(job.gauge))
    job.set_drops(500e-6, 200e-6)
    job.holdup = duty.get("holdup_time", (10 if job.three_phase else 3) * MINUTE)
    job.slenderness = SLENDERNESS.get(vessel_type, (3, 4))
    return job


def lengths(needed):
    """Slenderness is judged before the length is rounded."""
    return {"unrounded": needed, "length": round_up(needed, 6 * INCH)}


def vertical(job, d):
    shape, normal = {}, shell.depth(job.ql * job.holdup, circle(d))
    if job.three_phase:
        interface = shell.depth(job.qh * job.holdup, circle(d))
        shape = levels(interface=interface)
        shape["ok"] = shell.drops_separate(job, circle(d), circle(d))
        normal += interface
    shape["least"], normal = normal <= 0.3, max(normal, 0.3)
    return shape | levels(normal=normal) | lengths(normal + max(76 * INCH, d + 40 * INCH))


def horizontal(job, d):
    shape, liquid = shell.half_full(job, d)
    if liquid == inf:
        return None
    if job.three_phase:
        liquid = max(liquid, shell.liquid_dropout(job, d, shape["levels.interface"], d / 2))
    gas = shell.gas_dropout(job, d, d / 2)
    return shape | lengths(max(gas + d, 4 / 3 * liquid, job.slenderness[0] * d))


LAYOUTS = {
    "vertical": vertical,
    "horizontal": horizontal,
    "vertical-3p": vertical,
    "horizontal-3p": horizontal,
}
