"""The built-in checks that are on the vessel's geometry, and not on how well it does its job."""

ORDER_CHECKS = (
    *("level_spacing", "level_order", "normal_level", "under_low_trip", "pinned_vapor_height"),
    *("sections", "compartment_length", "weir_height", "weir_flooded", "weir_spills"),
    *("weir_freeboard", "bucket_seal", "bucket_lip", "slenderness", "inlet_size"),
    *("boot_size", "boot_diameter", "boot_length", "boot_height", "over_sand", "plate_pack_length"),
    *("gas_outlet_size", "liquid_outlet_size", "heavy_liquid_outlet_size", "min_slenderness"),
    "shell_wall",
)
"""The checks that only keep the geometry in order. They are not ranked among the tightest."""
GEOMETRY_CHECKS = (
    *ORDER_CHECKS,
    *("vapor_height", "vapor_room", "inlet_clearance", "inlet_height", "space_over_inlet"),
    *("mist_eliminator_height", "space_over_mist_eliminator"),
)
"""These say whether the levels and the parts fit in the vessel. No deviation may waive one."""
