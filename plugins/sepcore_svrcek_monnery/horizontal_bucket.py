"""The horizontal three-phase separator with a bucket and a weir."""

import numpy as np

from sepcore.plugin import (
    Array,
    Compartment,
    Duty,
    Layout,
    Level,
    Sections,
    Shell,
    band,
    between,
    bucket_layers,
    crossing_lengths,
    divide_horizontal,
    dropout_length,
    holdup_volume,
    largest,
    lowest_top,
    ratio,
    set_level,
    settling_velocities,
    surge_volume,
)
from sepcore_svrcek_monnery.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    table = duty.table("svrcek-monnery-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    margin, thickest = table["level_margin"], table["thickest_light_layer"]
    floor = duty.step("Hf", "Bucket floor", table["bucket_floor_diameters"] * shell.diameter, "m")
    low = set_level(duty, "low", floor + margin)
    gap = np.maximum(shell.diameter / table["bucket_gaps_per_diameter"], table["bucket_gap"])
    gap = duty.step("Lgap", "Gap behind the bucket", gap, "m")
    # The depth that a heavy drop settles through within the light liquid's holdup time.
    settled = np.maximum(settling.heavy * duty.design("holdup_time"), table["least_light_layer"])

    light, heavy = holdup_volume(duty), holdup_volume(duty, "heavy_liquid")
    bucket = [band(duty, "normal", light), band(duty, "high", surge_volume(duty))]
    compartment = [band(duty, "high", heavy + surge_volume(duty, "heavy_liquid"))]

    def sections(top: Level) -> Sections:
        layer = np.minimum(settled, thickest * top.height)
        interface, heavy_weir, checks = bucket_layers(duty, shell, top, layer, floor, low)
        retention = largest(
            ratio(heavy, interface.area), ratio(light, between(interface, top).area)
        )
        return Sections(
            interface=interface,
            separation={
                "layer_holdup": retention,
                "gas_dropout": dropout_length(duty, shell, top),
                **crossing_lengths(duty, settling, interface, top),
            },
            light=Compartment(low, top.height - margin, bucket),
            gap=gap,
            heavy=Compartment(margin, heavy_weir - margin, compartment),
            checks=checks,
            figures={"vessel.weir.bucket_floor": floor, "vessel.weir.heavy_height": heavy_weir},
        )

    def top_over(height: Array, share: Array | float) -> Array:
        """The lowest top that clears `height` by `share` of the light layer."""
        return np.minimum(height + share * settled, height / (1 - share * thickest))

    lighter = 1 - duty.liquid_density / duty.heavy_liquid_density
    lowest = largest(
        lowest_top(low, bucket) + margin,
        top_over(floor + duty.table("layout")["bucket_seal"], 1.0),
        top_over(lowest_top(margin, compartment) + margin, lighter),
    )
    return divide_horizontal(
        duty,
        shell,
        sections=sections,
        lowest=lowest,
        min_vapor_height=least_vapor_height(duty, shell),
        length_step=duty.table("svrcek-monnery-layout")["step"],
    )
