"""Which result keys the documents show, and where. A new figure or part needs one line here."""

VESSEL_PARTS = {
    "vessel": "Shell and internals",
    "vessel.baffle": "Baffle",
    "vessel.weir": "Compartments",
    "vessel.boot": "Boot",
    "vessel.standard_size": "API 12J size that covers it",
    "separation": "Separation",
}
"""The parts that are listed whole, with their titles."""
PERFORMANCE_PARTS = {
    "performance": "Separation and losses",
    "performance.mist_eliminator": "Mist eliminator",
    "performance.light_in_heavy": "Heavy liquid outlet, before the margin",
    "performance.heavy_in_light": "Light liquid outlet, before the margin",
    "performance.plate_pack": "Plate pack",
    "performance.residence_times": "Residence times",
}
BASIS_PARTS = {
    "design": "Design values",
    "mechanical": "Wall basis",
}

SIZED_KEY_FIGURES = ("vessel.diameter", "vessel.length", "vessel.weight", "separation.k_factor")
"""The figures in large type, at the top of a report and of the page."""
RATED_KEY_FIGURES = (
    "vessel.diameter",
    "vessel.length",
    "capacity.flow_factor",
    "capacity.bottleneck",
)

KEY_TIMES = {
    "performance.residence_times.liquid": "Liquid residence time",
    "performance.residence_times.heavy_liquid": "Heavy liquid residence time",
}
"""The page shows these under them, with the estimates of the outlets."""

MAIN_DIMENSIONS = {
    "vessel.diameter": "Inside diameter",
    "vessel.length": "Length, tan to tan",
    "vessel.shell_pipe": "Shell of pipe",
    "vessel.weight": "Weight, estimated",
    "vessel.shell_thickness": "Wall, estimated",
    "vessel.cost": "Cost in USD, estimated",
    "vessel.inlet_device": "Inlet device",
    "vessel.mist_eliminator": "Mist eliminator",
    "vessel.cyclone_count": "Cyclones",
    "vessel.baffle.height": "Baffle height",
    "vessel.weir.height": "Weir height",
    "vessel.weir.heavy_height": "Heavy weir height",
    "vessel.weir.separation_length": "Separation section",
    "vessel.standpipe_height": "Standpipe height",
    "vessel.boot.diameter": "Boot diameter",
    "vessel.boot.length": "Boot length",
    "vessel.plate_pack_length": "Plate pack length",
    "vessel.plate_pack_layers": "Plate pack stands in",
    "vessel.perforated_baffles": "Perforated baffles",
}
"""The dimensions on one screen of the terminal, with their labels there."""
OUTLETS = {
    "performance.carry_over_ratio": "Carry-over",
    "performance.heavy_cut_size": "Cut size, heavy drops",
    "performance.light_cut_size": "Cut size, light drops",
    "performance.pressure_drop": "Pressure drop",
}
"""The estimates on that screen, with their labels there."""
LIQUID_OUTLETS = {
    "light_in_heavy": ("Light in heavy liquid", "_concentration"),
    "heavy_in_light": ("Heavy in light liquid", ""),
}
"""Each has a range. With its label is the ending of the keys that are in its usual unit."""

ESTIMATES = {
    "separation.k_factor": "K (Souders-Brown)",
    "performance.inlet_regime": "Inlet flow regime, estimated",
    "performance.pressure_drop": "Pressure drop, estimated",
    "performance.carry_over_ratio": "Carry-over, estimated",
    "performance.light_in_heavy.worst_concentration": "Light in heavy liquid, estimated",
    "performance.heavy_in_light.worst": "Heavy in light liquid, estimated",
}
"""What a table of operating cases gives for each case after its fluids, with the rows' labels."""
CASE_CAPACITY = ("capacity.flow_factor", "capacity.gas_flow", "capacity.liquid_flow")

CARRY_OVER = tuple(f"performance.carry_over{end}" for end in ("", "_fraction", "_ratio"))
"""One estimate, as a flow, as a share of the liquid and as a content of the gas."""

WORST_IS_LOWEST = (
    "performance.feed_droplet",
    "performance.inlet_efficiency",
    "performance.re_entrainment_velocity",
    "performance.submergence",
    "performance.plate_pack.light_area",
    "performance.plate_pack.heavy_area",
    "performance.light_submergence",
    "performance.heavy_submergence",
    "performance.mist_eliminator.allowed_k",
    "performance.mist_eliminator.efficiency",
    "performance.mist_eliminator.liquid_load_limit",
)
"""Over operating cases, these and every time are worst where lowest; the others where highest."""
SLUG_FLOW = "intermittent"
"""The worst regime in the inlet."""

CASE_KEYS = {
    "fluids.gas_viscosity": "gas.viscosity",
    "fluids.liquid_viscosity": "liquid.viscosity",
    "fluids.surface_tension": "liquid.surface_tension",
    "vessel.head": "mechanical.head",
    "performance.light_in_heavy.dispersed": "outlets.light_dispersed",
    "performance.heavy_in_light.dispersed": "outlets.heavy_dispersed",
}
"""The case key behind a result key of another name, for those that may have a default."""
