"""A second, scalar calculation of every sizing method, for the tests to compare against.

It imports nothing from sepcore. Each method runs on its own defaults, and all values are SI.

A duty is a dict with pressure (absolute), gas_flow (actual, before the margin), gas_density,
gas_viscosity, liquid_flow, liquid_density, mist_eliminator ("mesh" or "none") and inlet_device.
Three-phase types add liquid_viscosity and heavy_liquid_flow, _density and _viscosity. Optional:
temperature, holdup_time, surge_time, flow_margin, gas_droplet, heavy_droplet and light_droplet.

An answer is a flat dict by result key, plus "feasible". One that has a length also has
"ranking_weight", the weight with elliptical heads, by which the search compares diameters.
"""

from .choose import PAIRS, lay_out, size

__all__ = ["PAIRS", "lay_out", "size"]
