"""Peng and Robinson's equation once more, as textbooks print it, to judge the flash.

It shares only the components' constants with the feed model. It finds the roots as eigenvalues, and
takes the one of least Gibbs energy. States are on the first axis here.
"""

import numpy as np

R = 8.314462618
ROOT_2 = 2**0.5


class PlainCubic:
    def __init__(self, mixture, pressure, temperature):
        constants = mixture.constants
        tc, pc = constants.critical_temperature.T, constants.critical_pressure.T
        p, t = pressure[:, None], temperature[:, None]
        alpha = (1 + constants.alpha_slope.T * (1 - np.sqrt(t / tc))) ** 2
        a = 0.45723552892138 * (R * tc) ** 2 / pc * alpha * p / (R * t) ** 2
        self.a = np.sqrt(a[:, :, None] * a[:, None, :]) * (1 - mixture.interactions)
        self.b = 0.07779607390389 * R * tc / pc * p / (R * t)
        self.wilson = pc / p * np.exp(5.373 * (1 + constants.acentric_factor.T) * (1 - tc / t))

    def log_phi(self, x):
        partial = np.einsum("nij,nj->ni", self.a, x)
        a, b = (partial * x).sum(1, keepdims=True), (self.b * x).sum(1, keepdims=True)
        companion = np.tile(np.eye(3, k=-1), (len(x), 1, 1))
        companion[:, 0] = np.hstack([1 - b, 3 * b**2 + 2 * b - a, a * b - b**2 - b**3])
        roots = np.linalg.eigvals(companion)
        z = np.where((roots.imag == 0) & (roots.real > b), roots.real, np.nan)
        logarithm = np.log((z + (1 + ROOT_2) * b) / (z + (1 - ROOT_2) * b))
        energy = z - 1 - np.log(z - b) - a / (2 * ROOT_2 * b) * logarithm
        best = np.nanargmin(energy, axis=1)[:, None]
        z, logarithm = np.take_along_axis(z, best, 1), np.take_along_axis(logarithm, best, 1)
        attraction = a / (2 * ROOT_2 * b) * (2 * partial / a - self.b / b) * logarithm
        return self.b / b * (z - 1) - np.log(z - b) - attraction

    def fugacities(self, x):
        """Over the pressure."""
        return x * np.exp(self.log_phi(x))

    def least_tangent_distance(self, fugacities, starts, steps):
        """The least sum(w ln(f(w) / f)) that descent finds from any of the trial compositions."""
        least, exists = np.full(len(fugacities), np.inf), fugacities > 0
        for start in starts:
            w = start * exists
            for _ in range(steps):
                w = w / w.sum(1, keepdims=True)
                following = fugacities / np.exp(self.log_phi(w))
                ratio = np.divide(w, following, out=np.ones_like(w), where=w > 0)
                least = np.minimum(least, (w * np.log(ratio)).sum(1))
                w = following
        return least
