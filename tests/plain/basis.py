"""What does not depend on the layout: K factors, drop velocities, nozzles and steel."""

from collections import namedtuple
from itertools import pairwise
from math import ceil, exp, inf, log, pi, sqrt

from fluids.piping import schedule_lookup
from scipy.optimize import brentq

G = 9.80665
INCH, FOOT, MINUTE = 0.0254, 0.3048, 60.0
PSI, BAR, ATMOSPHERE = 6894.757293168, 1e5, 101325.0
WATER = 999.016  # kg/m3 at 60 degF, the basis of a liquid's gravity
SLACK = 1e-9  # m: keeps round-off from failing a dimension that sits on its limit
SIX_INCH_STEPS = [6 * INCH * n for n in range(2, 66)]

INLET_MOMENTUM = {"none": 1000, "deflector": 1400, "vane": 8000, "cyclone": 15000}
INLET_MOMENTUM |= dict.fromkeys(["half-pipe", "elbow", "tee"], 2100)

Pipe = namedtuple("Pipe", "nps bore outside")
_BY_SIZE = {
    nps: Pipe(nps, bore / 1000, outside / 1000)
    for schedule in ("STD", "40")  # schedule 40 wins where a size has both
    for nps, bore, outside, _ in zip(*schedule_lookup[schedule], strict=True)
}
PIPES = [_BY_SIZE[nps] for nps in sorted(_BY_SIZE) if nps >= 2 and nps not in (2.5, 3.5, 5)]


def round_up(value, step):
    return ceil(value / step - 1e-6) * step


def clip(value, least, most):
    return min(max(value, least), most)


def interpolate(x, xs, ys):
    """Linear between the points, level beyond them."""
    x = clip(x, xs[0], xs[-1])
    for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True)):
        if x <= x1:
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def table_row(d, diameters, values):
    """The value for the next listed diameter up, or the last."""
    rows = zip(diameters, values, strict=True)
    return next((value for listed, value in rows if d <= listed + SLACK), values[-1])


def york(pressure):
    psia = clip(pressure / PSI, 1, 5500)
    if psia < 15:
        return FOOT * (0.1821 + 0.0029 * psia + 0.046 * log(psia))
    return FOOT * (0.35 if psia <= 40 else 0.430 - 0.023 * log(psia))


def gpsa_line(pressure):
    psig = clip((pressure - ATMOSPHERE) / PSI, 0, 1500)
    k = FOOT * (0.35 - 0.0001 * (psig - 100))
    return interpolate(pressure, [0.5 * BAR, ATMOSPHERE], [0.061, k])


# A drag model gives C from X = C Re^2, which is known before the velocity is.
def _solve_drag(law, x):
    return law(exp(brentq(lambda y: log(law(exp(y)) / x) + 2 * y, -40, 40, xtol=1e-13)))


def three_term(x):
    return _solve_drag(lambda re: 24 / re + 3 / sqrt(re) + 0.34, x)


def perry(x):
    if x < 2.4:  # Re under 0.1
        return 576 / x
    if x > 0.445e6:  # Re over 1000
        return 0.445
    return _solve_drag(lambda re: 24 / re * (1 + 0.14 * re**0.7), x)


def gpsa_chart(x):
    if not 30 <= x <= 1e6:
        return perry(x)
    y = log(x)
    return exp(8.4111 - 2.243 * y + 0.273 * y**2 - 1.865e-2 * y**3 + 5.201e-4 * y**4)


def nozzle(flow, velocity):
    """The smallest pipe that keeps to the velocity; past the largest, just the bore needed."""
    bore = sqrt(4 * flow / (pi * velocity))
    return next((pipe for pipe in PIPES if pipe.bore >= bore), Pipe(None, bore, bore))


class Job:
    """A duty with its margin applied. Suffixes: g gas, l light or only liquid, h heavy liquid.

    A method's `prepare` adds K, the drop velocities, holdup, surge and the slenderness bounds.
    """

    def __init__(self, vessel_type, duty, margin=1.0, inlet_momentum=None):
        self.duty = duty
        self.upright = vessel_type.startswith("vertical")
        self.three_phase = vessel_type not in ("vertical", "horizontal")
        self.mesh = duty.get("mist_eliminator", "mesh") == "mesh"
        self.device = duty.get("inlet_device", "half-pipe")
        self.pressure, self.gauge = duty["pressure"], duty["pressure"] - ATMOSPHERE
        self.margin = duty.get("flow_margin", margin)
        self.qg, self.rho_g = self.margin * duty["gas_flow"], duty["gas_density"]
        self.ql, self.rho_l = self.margin * duty["liquid_flow"], duty["liquid_density"]
        self.qh, self.rho_h = 0.0, self.rho_l
        if self.three_phase:
            self.qh = self.margin * duty["heavy_liquid_flow"]
            self.rho_h = duty["heavy_liquid_density"]
        self.ring, self.separation = 0.0, {}

        feed = self.qg + self.ql + self.qh
        rho_feed = (self.qg * self.rho_g + self.ql * self.rho_l + self.qh * self.rho_h) / feed
        inlet_momentum = inlet_momentum or INLET_MOMENTUM[self.device]
        self.nozzles = {
            "inlet": nozzle(feed, sqrt(inlet_momentum / rho_feed)),
            "gas_outlet": nozzle(self.qg, sqrt(4500 / self.rho_g)),
            "liquid_outlet": nozzle(self.ql, 1.0),
        }
        if self.three_phase:
            self.nozzles["heavy_liquid_outlet"] = nozzle(self.qh, 1.0)
        self._losses = {"inlet": (0.5 * rho_feed, feed), "gas_outlet": (0.22 * self.rho_g, self.qg)}

    def droplet_k(self, drag, drop):
        buoyancy = self.rho_g * (self.rho_l - self.rho_g)
        c = drag(4 * G * buoyancy * drop**3 / (3 * self.duty["gas_viscosity"] ** 2))
        self.separation["drag_coefficient"] = c
        return sqrt(4 * G * drop / (3 * c))

    def set_k(self, k, fraction=1.0):
        terminal = k * sqrt((self.rho_l - self.rho_g) / self.rho_g)
        self.u_gas = fraction * terminal
        self.gas_diameter = sqrt(4 * self.qg / (pi * self.u_gas))
        self.separation.update(k_factor=k, terminal_velocity=terminal, design_velocity=self.u_gas)
        if self.upright:
            self.separation["minimum_diameter"] = self.gas_diameter

    def set_drops(self, heavy, light, cap=inf):
        """Stokes velocities of a heavy drop in the light liquid, and the other way round."""
        if self.three_phase:
            duty, pull = self.duty, G * (self.rho_h - self.rho_l) / 18
            heavy, light = duty.get("heavy_droplet", heavy), duty.get("light_droplet", light)
            self.u_settle = min(pull * heavy**2 / duty["liquid_viscosity"], cap)
            self.u_rise = min(pull * light**2 / duty["heavy_liquid_viscosity"], cap)
            self.separation["heavy_settling_velocity"] = self.u_settle
            self.separation["light_rising_velocity"] = self.u_rise

    def entrainment_area(self):
        """The least gas area that tears no liquid off the surface; 0 where that does not steer."""
        sigma, mu = 0.02, self.duty.get("liquid_viscosity") or 0.5e-3
        n = mu / sqrt(self.rho_l * sigma * sqrt(sigma / (G * (self.rho_l - self.rho_g))))
        if n > 1 / 15 or not self.ql + self.qh:
            return 0.0
        return self.qg / (sigma / mu * sqrt(self.rho_l / self.rho_g) * n**0.8)

    def head(self, d):
        if d > 4.5 + SLACK:
            return "hemispherical"
        return "elliptical" if self.gauge > 7 * BAR else "dished"

    def weight(self, d, length, boot_diameter=0.0, boot_length=0.0):
        p, strength = max(1.1 * self.gauge, self.gauge + 30 * PSI), 17500 * PSI * 0.85
        head_wall, head_area = {
            "elliptical": (p * d / (2 * strength - 0.2 * p), 1.09),
            "hemispherical": (p * d / (4 * strength - 0.4 * p), 1.571),
            "dished": (0.885 * p * d / (strength - 0.1 * p), 0.842),
        }[self.head(d)]
        wall = max(max(p * d / (2 * strength - 1.2 * p), head_wall) + INCH / 16, 0.006)
        cylinders = pi * (d * length + boot_diameter * boot_length)
        return 7850 * wall * (cylinders + head_area * (2 * d**2 + boot_diameter**2))

    def report(self):
        keys = {f"separation.{key}": value for key, value in self.separation.items()}
        for name, pipe in self.nozzles.items():
            keys[f"vessel.nozzles.{name}.bore"] = pipe.bore
            if pipe.nps:
                keys[f"vessel.nozzles.{name}.nps"] = pipe.nps
        for name, (coefficient, flow) in self._losses.items():
            velocity = flow and flow / (pi / 4 * self.nozzles[name].bore ** 2)
            keys[f"vessel.nozzles.{name}.pressure_drop"] = coefficient * velocity**2
        return keys
