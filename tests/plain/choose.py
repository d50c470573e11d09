"""Lay a vessel out at one diameter, or choose among a method's diameters."""

from . import arnold_stewart, beer, gpsa, gpsa_shortcut, svrcek_monnery
from .basis import SLACK
from .shell import circle

METHODS = {
    "beer": beer,
    "svrcek-monnery": svrcek_monnery,
    "arnold-stewart": arnold_stewart,
    "gpsa": gpsa,
    "gpsa-shortcut": gpsa_shortcut,
}
PAIRS = [(name, kind) for name, module in METHODS.items() for kind in module.LAYOUTS]


def lay_out(method, vessel_type, duty, diameter):
    """The shortest vessel at this inside diameter. It has no length if the levels cannot fit."""
    module = METHODS[method]
    return _answer(module.LAYOUTS[vessel_type], module.prepare(vessel_type, duty), diameter)


def size(method, vessel_type, duty):
    """The method's pick among its diameter steps, or None if none is feasible."""
    module = METHODS[method]
    layout, job = module.LAYOUTS[vessel_type], module.prepare(vessel_type, duty)
    steps = module.DIAMETERS
    if job.upright or module is arnold_stewart:
        answers = (_answer(layout, job, d) for d in steps)
        return next((answer for answer in answers if answer["feasible"]), None)

    if module is beer:
        # Skip the hopeless 5 mm steps ten at a time. Every row of his level table, where
        # feasibility can jump, falls on one of these strides.
        first = next((d for d in steps[::10] if _answer(layout, job, d)["feasible"]), None)
        steps = [d for d in steps if first and d > first - 0.05]
    best = None
    for d in steps:
        if best and job.weight("elliptical", d, job.slenderness[0] * d) >= best["ranking_weight"]:
            continue
        answer = _answer(layout, job, d)
        if answer["feasible"] and (not best or answer["ranking_weight"] < best["ranking_weight"]):
            best = answer
    return best


def _answer(layout, job, d):
    """A layout gives None, or its keys under "vessel." and optionally "ok", "unrounded", "least".

    "least" says that no band's height comes from its volume, which lifts the upper slenderness.
    """
    answer = {**job.report(), "vessel.diameter": d, "feasible": False}
    shape = layout(job, d)
    if shape is None:
        return answer
    length, least = shape["length"], shape.pop("least", False)
    checks = [
        shape.pop("ok", True),
        shape.pop("unrounded", length) <= job.slenderness[1] * d + SLACK or least,
        job.nozzles["inlet"].bore <= d / 2,
        not job.upright or job.gas_diameter + job.ring <= d + SLACK,
        not job.upright or job.qg <= job.u_drop * circle(d),
    ]
    boot = shape.get("boot.diameter", 0), shape.get("boot.length", 0)
    shape |= {"slenderness": length / d, "weight": job.weight(job.head(d), d, length, *boot)}
    answer["ranking_weight"] = job.weight("elliptical", d, length, *boot)
    answer |= {f"vessel.{key}": value for key, value in shape.items()}
    return answer | {"vessel.head": job.head(d), "feasible": all(checks)}
