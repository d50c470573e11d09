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
    """Lays out a three-phase separator with a bucket and a weir by Monnery and Svrcek (1994).

    1. Find both drops' velocities by Stokes' law, at most 10 in/min.
    2. Put the bucket's floor at D/8, and its low level 6 in higher. The gap behind the bucket is
       max(D/12, 1 ft).
    3. The light layer is as deep as a heavy drop settles within the holdup time. It is at least
       0.2 m, but never more than half the height of the bucket's top (ours).
    4. For a trial top, the heavy weir is lower by that layer times (1 - rhoL / rhoH), where rhoL
       and rhoH are the light and heavy densities. Correct it for the crests over both weirs, and
       check that the interface is at least 0.1 m over the bucket's floor (ours).
    5. The separation section must be long enough for each layer to hold its own holdup, for a drop
       to fall through the gas, and for each liquid's drop to cross the other's layer (this last one
       is ours).
    6. The bucket holds the light liquid's holdup and surge between its low level and 6 in under its
       top.
    7. The heavy compartment holds the heavy liquid's holdup and surge between 6 in over the floor
       and 6 in under its weir.
    8. Take the top that gives the shortest vessel (ours). The gas keeps `least_vapor_height`, and
       the room that the core's checks need.
    9. Add the three sections and the gap. Raise the sum to the least slenderness, with the spare in
       the separation section (ours), and round it up to 6 in.
    """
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
