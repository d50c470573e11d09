"""The vertical flare drum."""

from sepcore.plugin import Duty, Layout, Shell, gas_space, rise, stand_vertical
from sepcore_flare.liquid import refuse_mist_eliminator, release_volume, slop_checks, slop_level


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical flare drum.

    1. Check that the gas rises no faster than the design drop falls: A >= Qg / u.
    2. The slops set the low level. The release on top of them sets the high level.
    3. Add the inlet's clearances over the high level, and round the length up.
    """
    refuse_mist_eliminator(duty)
    low = slop_level(duty, shell, duty.design("slop_volume") / shell.area)
    low = duty.step("LLL", "Low level, of the slops", low, "m")
    layout = stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[rise(duty, "high", release_volume(duty), shell.area)],
        gas_space=lambda levels: gas_space(duty, shell, pad=0.0),
        length_step=duty.table("flare-drum")["length_step"],
    )
    return layout.add(*slop_checks(duty, low * shell.area))
