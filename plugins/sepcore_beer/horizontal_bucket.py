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
