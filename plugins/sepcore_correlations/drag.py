"""Drag on a sphere. Each law takes x = C Re^2, in which the velocity cancels, and gives C."""

import numpy as np

from sepcore.plugin import Array, Duty, exceeds, polynomial


def _warn_past(duty: Duty, law: str, reynolds: Array) -> None:
    largest = duty.table(law)["largest_reynolds"]
    message = (
        f"The drop's Reynolds number, {{reynolds:.3g}}, is past the {largest:g} to which the drag"
        f" model {law} holds; the law is extrapolated."
    )
    duty.warn("out_of_range", message, where=exceeds(reynolds, largest), reynolds=reynolds)


def stokes(duty: Duty, x: Array) -> Array:
    """C = 24/Re, for Re up to 1."""
    viscous = duty.table("stokes")["viscous"]
    reynolds = duty.step("Re", "Reynolds number", x / viscous, "")
    _warn_past(duty, "stokes", reynolds)
    return viscous / reynolds


def three_term(duty: Duty, x: Array) -> Array:
    """C = 24/Re + 3/sqrt(Re) + 0.34, for Re up to 2e5."""
    a, b, c = duty.table("three-term").column("coefficients")
    target = np.asarray(x)
    # x is convex in root = sqrt(Re), so Newton's method falls steadily from this upper bound.
    root = np.minimum(np.sqrt(target / a), (target / c) ** 0.25)
    for _ in range(7):
        excess = root * root * (a + root * (b + root * c)) - target
        root = root - excess / (root * (2 * a + root * (3 * b + root * 4 * c)))
    reynolds = duty.step("Re", "Reynolds number, solved from C Re^2 = X", root * root, "")
    _warn_past(duty, "three-term", reynolds)
    drag: Array = a / reynolds + b / np.sqrt(reynolds) + c
    return drag


def perry(duty: Duty, x: Array) -> Array:
    """C = 24/Re to Re 0.1; (24/Re)(1 + 0.14 Re^0.7) to Re 1000; then 0.445, to Re 3.5e5."""
    table = duty.table("perry")
    viscous, correction, exponent = table["viscous"], table["correction"], table["exponent"]
    first, last = table.column("transition")
    creeping = np.asarray(x) / viscous
    between = np.minimum(creeping, (creeping / correction) ** (1 / (1 + exponent)))
    for _ in range(6):
        extra = correction * between**exponent
        between = between - (between * (1 + extra) - creeping) / (1 + (1 + exponent) * extra)
    is_stokes, is_newton = creeping <= first, between >= last
    turbulent = np.sqrt(np.asarray(x) / table["newton"])
    reynolds = np.where(is_stokes, creeping, np.where(is_newton, turbulent, between))
    reynolds = duty.step(
        "Re", "Reynolds number, solved from C Re^2 = X", reynolds, "", table.source
    )
    _warn_past(duty, "perry", reynolds)
    transitional = viscous / reynolds * (1 + correction * reynolds**exponent)
    return np.where(
        is_stokes, viscous / reynolds, np.where(is_newton, table["newton"], transitional)
    )


def mccabe_smith(duty: Duty, x: Array) -> Array:
    """C = b / Re^n, with b and n chosen by K = (3x/4)^(1/3), for K up to 2360."""
    table = duty.table("mccabe-smith")
    criterion = duty.step("Krs", "Regime criterion", (3 * x / 4) ** (1 / 3), "")
    first, last = table.column("boundaries")
    regime = np.where(criterion < first, 0, np.where(criterion <= last, 1, 2))
    b, n = table.column("b")[regime], table.column("n")[regime]
    message = "The drop is past the range of the drag model mccabe-smith, which is extrapolated."
    duty.warn("out_of_range", message, where=criterion > table["largest_criterion"])
    reynolds = duty.step("Re", "Reynolds number", (x / b) ** (1 / (2 - n)), "")
    drag: Array = b / reynolds**n
    return drag


def api521(duty: Duty, x: Array) -> Array:
    """Beer's fit of the API 521 chart, for x from 10 to 1e6."""
    a, b, c, d, e = duty.table("api521").column("coefficients")
    return _within_fit(duty, "api521", x, a + b * x + c / np.sqrt(x) + d / x**1.5 - e / x**2)


def gpsa_chart(duty: Duty, x: Array) -> Array:
    """ln C as a quartic in ln x, for x from 30 to 1e6."""
    log_x = duty.step("lnX", "Logarithm of X", np.log(x), "")
    fit = np.exp(polynomial(log_x, duty.table("gpsa-chart").column("coefficients")))
    return _within_fit(duty, "gpsa-chart", x, fit)


def _within_fit(duty: Duty, law: str, x: Array, fit: Array) -> Array:
    """A fit turns absurd outside its range, so Perry's laws stand in there."""
    lowest, highest = duty.table(law).column("x")
    outside = exceeds(lowest, x) | exceeds(x, highest)
    if not outside.any():
        return fit
    message = f"C Re^2 = {{x:.3g}} is outside the drag model {law}; perry is used instead."
    duty.warn("out_of_range", message, where=outside, x=x)
    return np.where(outside, perry(duty, x), fit)
