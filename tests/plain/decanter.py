"""The shortest decanter of one diameter, by trying every length and every interface. In SI."""

import numpy as np

FASTEST = 10 * 0.0254 / 60


def area(height, diameter):
    angle = 2 * np.arccos(1 - 2 * np.clip(height / diameter, 0, 1))
    return diameter**2 / 8 * (angle - np.sin(angle))


def shortest(diameter, light, heavy, drops=(500e-6, 200e-6), coalescence=None):
    """The length, or None. Each liquid is its flow, its density and its viscosity."""
    (q_light, rho_light, mu_light), (q_heavy, rho_heavy, mu_heavy) = light, heavy
    theta = q_light / q_heavy * (rho_light * mu_heavy / (rho_heavy * mu_light)) ** 0.3
    q_light, q_heavy = 1.1 * q_light, 1.1 * q_heavy
    dispersed = q_light if theta < 0.5 else q_heavy if theta > 2 else max(q_light, q_heavy)
    falls, rises = (
        min(9.80665 * drop**2 * (rho_heavy - rho_light) / (18 * mu), FASTEST)
        for drop, mu in zip(drops, (mu_light, mu_heavy), strict=True)
    )
    heights = np.arange(1, round(1000 * diameter) + 1) / 1000
    under = area(heights, diameter)

    def next_level(at, length):
        """The place in `heights` of the level one band higher."""
        by_volume = np.searchsorted(under, under[at] + 60 * q_heavy / length - 1e-12)
        return np.minimum(np.maximum(at + 100, by_volume), len(heights) - 1)

    for tenths in range(int(np.ceil(25 * diameter - 1e-9)), int(200 * diameter)):
        length = tenths / 10
        at = np.arange(next_level(next_level(199, length), length), len(heights) - 1)
        level, below, above = heights[at], under[at], under[-1] - under[at]
        passes = heights[next_level(next_level(at, length), length)] <= diameter - 0.2 + 1e-9
        for flow, section, depth, drop in (
            (q_heavy, below, level, rises),
            (q_light, above, diameter - level, falls),
        ):
            passes &= (section * length >= 180 * flow) & (flow <= 0.05 * section)
            passes &= flow / section * depth / drop <= length - diameter / 2
        if coalescence:
            surface = 2 * np.sqrt(level * (diameter - level)) * length
            passes &= 2 * coalescence * dispersed / surface <= 0.1 * diameter
        if passes.any():
            return length
    return None
