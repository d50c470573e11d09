"""The horizontal three-phase separator with a bucket and a weir: Part IV, example 8."""

from sepcore.plugin import (
    Compartment,
    Duty,
    Layout,
    Level,
    Sections,
    Shell,
    band,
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
from sepcore_beer.horizontal_weir import least_vapor_height_over_weir


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a three-phase separator with a bucket and a weir by Beer, Part IV, example 8.

    1. Find both drops' velocities by Stokes' law (Part I, equation 9), at most 0.00425 m/s
       (his step 2).
    2. Put the bucket's floor at D/8, and its low level 0.15 m higher (his step 9).
    3. Find the holdup of both liquids together (his steps 3 and 6), and each liquid's surge. Half
       of the light liquid's surge lies under the bucket's normal level (ours).
    4. Make the bucket's top as high as `least_vapor_height_over_weir` allows (his steps 5 and 7).
       It is lower where the core's checks need more room for the gas (ours).
    5. For a light layer of 0.5 m, the heavy weir is 0.5 m (1 - rhoL / rhoH) under the bucket's top,
       where rhoL and rhoH are the light and heavy densities (his steps 7 and 10). Correct it for
       the crests over both weirs, and check that the interface is at least 0.1 m over the bucket's
       floor (ours).
    6. The separation section must hold the holdup of step 3 (his step 6). It must also be long
       enough for a drop to fall through the gas, and for each liquid's drop to cross the other's
       layer (his step 7).
    7. The bucket holds the light surge between its low level and 80 % of its depth. A gap of 0.3 m
       follows it (his step 9).
    8. The heavy compartment holds the heavy surge between 0.15 m over the floor and 0.15 m under
       its weir (his step 10).
    9. Add the four lengths (his step 11). Raise the sum to the least slenderness, with the spare in
       the separation section (ours), and round it up to 5 mm.
    """
    table = duty.table("beer-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    layer, filled = table["bucket_light_layer"], table["bucket_filled"]
    floor = duty.step("Hf", "Bucket floor", table["bucket_floor_diameters"] * shell.diameter, "m")
    low = set_level(duty, "low", floor + table["bucket_low_level"])
    holdup = holdup_volume(duty, "total_liquid")
    half_surge = surge_volume(duty) / 2
    bucket = [band(duty, "normal", half_surge), band(duty, "high", half_surge)]
    heavy = [band(duty, "high", surge_volume(duty, "heavy_liquid"))]

    def sections(top: Level) -> Sections:
        interface, heavy_weir, checks = bucket_layers(duty, shell, top, layer, floor, low)
        return Sections(
            interface=interface,
            separation={
                "layer_holdup": ratio(holdup, top.area),
                "gas_dropout": dropout_length(duty, shell, top),
                **crossing_lengths(duty, settling, interface, top),
            },
            light=Compartment(low, floor + filled * (top.height - floor), bucket),
            gap=table["bucket_gap"],
            heavy=Compartment(
                table["heavy_low_level"], heavy_weir - table["under_heavy_weir"], heavy
            ),
            checks=checks,
            figures={"vessel.weir.bucket_floor": floor, "vessel.weir.heavy_height": heavy_weir},
        )

    weir_step = layer * (1 - duty.liquid_density / duty.heavy_liquid_density)
    lowest = largest(
        floor + layer + duty.table("layout")["bucket_seal"],
        floor + (lowest_top(low, bucket) - floor) / filled,
        lowest_top(table["heavy_low_level"], heavy) + table["under_heavy_weir"] + weir_step,
    )
    return divide_horizontal(
        duty,
        shell,
        sections=sections,
        lowest=lowest,
        min_vapor_height=least_vapor_height_over_weir(duty, shell),
        highest=True,
        centred=True,
        length_step=duty.table("beer-layout")["step"],
    )
