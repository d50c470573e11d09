"""The GPSA shortcut: a vertical drum whose heights are fractions of its diameter."""

from .basis import INCH, MINUTE, SIX_INCH_STEPS, Job, gpsa_chart, gpsa_line, round_up
from .gpsa import low_level
from .shell import circle, levels

DIAMETERS = SIX_INCH_STEPS


def prepare(vessel_type, duty):
    job = Job(vessel_type, duty, gpsa_chart)
    job.set_k(gpsa_line(job.pressure) * (1 if job.mesh else 0.5), 0.75)
    job.holdup = duty.get("holdup_time", 5 * MINUTE)
    job.ring = 0.15 if job.mesh else 0.0
    job.slenderness = 1, 5
    return job


def vertical(job, d):
    low = low_level(job, d)
    normal = low + (low + 0.1) + 0.1 * d
    high = normal + 0.2 * d + 0.2 * d
    length = high + (0.2 * d + 0.1) + 0.75 * d + (0.45 if job.mesh else 0.0)
    return levels(low=low, normal=normal, high=high) | {
        "length": round_up(length, 30 * INCH),
        "least": True,  # no height here comes from a volume
        "ok": job.ql * job.holdup <= (high - low) * circle(d),
    }


LAYOUTS = {"vertical": vertical}
