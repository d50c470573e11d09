"""The vertical three-phase separator: Part III, example 3."""

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    fixed_layers,
    gas_space,
    holdup_volume,
    rise,
    settling_checks,
    settling_velocities,
    stand_vertical,
    surge_volume,
)
from sepcore_beer.vertical import pad_and_above


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical three-phase separator by Beer, Part III, example 3.

    1. Find how fast a heavy drop settles and a light drop rises, by Stokes' law (Part I,
       equation 9). Each velocity is at most 0.00425 m/s (his step 2).
    2. Put a 0.3 m heavy layer on the floor, and a 0.3 m light layer on it (his step 4). They reach
       the light liquid's outlet, which is reported as the low level. The heavy layer grows to hold
       a `heavy_holdup_time` that the user gives (ours).
    3. The light liquid's holdup reaches the normal level (his step 5, HR).
    4. The surge of both liquids reaches the high level (his step 5, Hs). Its height is at least
       0.15 m, as in example 4.
    5. Check that the gas rises no faster than the design velocity (Part I, equation 14). With a
       mist eliminator, a ring takes 0.1 m off the diameter (his steps 1 and 3).
    6. Add the gas space of `vertical.lay_out` (his step 7). Round the length up to 5 mm.
    7. Check that each layer stays long enough for a drop of the other liquid to cross it
       (his step 4). The layer's height cancels, so Q / A must not exceed the drop's velocity.
    """
    table, liquids = duty.table("beer-layout"), duty.table("beer-three-phase")
    settling = settling_velocities(duty, liquids["fastest_drop"])
    interface, outlet, spacing = fixed_layers(
        duty, liquids["heavy_layer"], liquids["light_layer"], shell
    )
    holdup = rise(duty, "normal", holdup_volume(duty), shell.area)
    surge = rise(duty, "high", surge_volume(duty, "total_liquid"), shell.area, table["least_surge"])
    layout = stand_vertical(
        duty,
        shell,
        fixed={"interface": interface, "low": outlet},
        rises=[holdup, surge],
        gas_space=lambda _: gas_space(duty, shell, pad_and_above(duty, shell)),
        ring=table["ring"],
        length_step=table["step"],
    )
    return layout.add(*settling_checks(duty, settling, shell.area, shell.area), spacing)
