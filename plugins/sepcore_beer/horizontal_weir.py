"""The horizontal three-phase separator with a weir: Part IV, example 7."""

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
    crossing_lengths,
    divide_horizontal,
    dropout_length,
    holdup_volume,
    largest,
    lowest_top,
    ratio,
    section,
    set_level,
    settling_velocities,
    surge_volume,
)
from sepcore_beer.horizontal import least_vapor_height


def least_vapor_height_over_weir(duty: Duty, shell: Shell) -> Array:
    """The least height of the gas space over a weir or a bucket. It is entered on the sheet.

        Hv = max(0.2 D, 0.6 m) with a mist eliminator, and max(0.2 D, 0.3 m) without

    Beer's examples set no limit on the diameter or the pressure for these values.

    Parameters
    ----------
    duty : Duty
        Says whether there is a mist eliminator, and gives the tables `beer-three-phase` and
        `beer-layout`.
    shell : Shell
        Gives the inside diameter D, in m.

    Returns
    -------
    Array
        Hv, from the top of the weir or the bucket to the top of the shell, in m.

    References
    ----------
    Beer, Part IV, example 7, step 4, and example 8, step 5. See also `least_vapor_height`.
    """
    share = duty.table("beer-three-phase")["vapor_height_diameters"]
    height = np.maximum(share * shell.diameter, least_vapor_height(duty))
    return duty.step("Hvmin", "Least vapor height", height, "m")


def _light_compartment_is_pinned(duty: Duty) -> bool:
    by_weir = duty.typed("vessel.separation_length") and duty.typed("vessel.length")
    return by_weir or duty.typed("vessel.light_length")


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a horizontal three-phase separator with a weir by Beer, Part IV, example 7.

    1. Find both drops' velocities by Stokes' law (Part I, equation 9), at most 0.00425 m/s
       (his step 2).
    2. Read the light compartment's low level from Part III, table 28. The example itself takes
       0.25 m (his step 5).
    3. That compartment must hold the holdup and surge of both liquids (his steps 3 and 5). If the
       user pins its length, it is judged on the light liquid alone (ours).
    4. Make the weir as high as `least_vapor_height_over_weir` allows (his step 4). It is lower
       where the core's checks need more room for the gas (ours).
    5. Put the interface at half the weir's height (his step 6).
    6. The separation section must be long enough for a drop to fall through the gas (his steps 7
       and 8), for each liquid's drop to cross the other's layer (his step 6), and for each layer to
       hold its own holdup (ours).
    7. The light compartment must be long enough to hold its volumes between the low level and 0.3 m
       under the weir's top (his step 5; the 0.3 m is ours).
    8. Add the two lengths (his step 8). Raise the sum to the least slenderness (ours), and round it
       up to 5 mm. The separation section gets the spare length.
    """
    table = duty.table("beer-three-phase")
    settling = settling_velocities(duty, table["fastest_drop"])
    low = duty.low_level(shell.diameter)
    light, heavy = holdup_volume(duty), holdup_volume(duty, "heavy_liquid")
    held = "total_liquid"
    message = "As Beer does, the light compartment is sized for the flow of both liquids."
    if _light_compartment_is_pinned(duty):
        held = "liquid"
        message = (
            "The light compartment is judged on the light liquid's flow. Beer sizes a new one for"
            " both liquids."
        )
    duty.warn("light_compartment", message)
    bands = [
        band(duty, "normal", holdup_volume(duty, held)),
        band(duty, "high", surge_volume(duty, held)),
    ]

    def sections(weir: Level) -> Sections:
        interface = section(duty, shell, "IL", set_level(duty, "interface", weir.height / 2))
        retention = largest(
            ratio(heavy, interface.area), ratio(light, between(interface, weir).area)
        )
        return Sections(
            interface=interface,
            separation={
                "gas_dropout": dropout_length(duty, shell, weir),
                **crossing_lengths(duty, settling, interface, weir),
                "layer_holdup": retention,
            },
            light=Compartment(low, weir.height - table["under_weir"], bands),
        )

    return divide_horizontal(
        duty,
        shell,
        sections=sections,
        lowest=lowest_top(low, bands) + table["under_weir"],
        min_vapor_height=least_vapor_height_over_weir(duty, shell),
        highest=True,
        length_step=duty.table("beer-layout")["step"],
    )
