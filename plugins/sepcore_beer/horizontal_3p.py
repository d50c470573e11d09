"""The plain horizontal three-phase separator: Part IV, example 5."""

from collections.abc import Mapping

from sepcore.plugin import (
    Array,
    Duty,
    Layout,
    Level,
    Shell,
    band,
    crossing_lengths,
    dropout_length,
    fill_horizontal,
    holdup_volume,
    settling_velocities,
    surge_volume,
)
from sepcore_beer.horizontal import least_vapor_height


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a plain horizontal three-phase separator by Beer, Part IV, example 5.

    1. Find both drops' velocities by Stokes' law (Part I, equation 9), at most 0.00425 m/s
       (his step 2).
    2. From the floor, stack the heavy liquid's holdup up to the interface, the light liquid's
       holdup up to the normal level, and the surge of both up to the high level (his steps 3 and
       5). There is no low level. Levels are at least 0.1 m apart (ours).
    3. For a trial high level, find the length that holds these volumes. Also find the lengths in
       which a drop falls through the gas, a heavy drop crosses the light layer, and a light drop
       crosses the heavy layer (his step 6). Each of these three is (Q / a) (h / u), for a layer of
       flow Q, area a and depth h, and a drop of velocity u.
    4. Take the high level that gives the shortest vessel (ours). The gas keeps
       `least_vapor_height`, and the room that the core's checks need.
    5. The length is the largest of the four. Raise it to the least slenderness of Part III,
       table 27 (ours), and round it up to 5 mm.
    6. Lower the levels until they just hold their volumes, so that the gas gets the spare room.
       Where a drop's crossing needs more liquid, they stay raised (ours).
    """
    settling = settling_velocities(duty, duty.table("beer-three-phase")["fastest_drop"])

    def criteria(levels: Mapping[str, Level]) -> dict[str, Array]:
        return {
            "gas_dropout": dropout_length(duty, shell, levels["high"]),
            **crossing_lengths(duty, settling, levels["interface"], levels["normal"]),
        }

    return fill_horizontal(
        duty,
        shell,
        fixed={},
        bands=[
            band(duty, "interface", holdup_volume(duty, "heavy_liquid"), layer=True),
            band(duty, "normal", holdup_volume(duty), layer=True),
            band(duty, "high", surge_volume(duty, "total_liquid")),
        ],
        criteria=criteria,
        min_vapor_height=least_vapor_height(duty),
        spare="gas",
        length_step=duty.table("beer-layout")["step"],
    )
