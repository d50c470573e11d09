"""A vertical scrubber that takes a slug of liquid on top of its holdup."""

import numpy as np

from sepcore.plugin import (
    Duty,
    Layout,
    Shell,
    gas_space,
    holdup_volume,
    rise,
    stand_vertical,
    surge_volume,
)


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical scrubber by section 7 of ExampleCo's procedure, which is invented.

    The figures are those of the table `exampleco-scrubber`.

    1. Take the larger of the surge volume and a slug of 0.5 m3.
    2. Read the low level from the method's level table.
    3. The holdup volume reaches the normal level. Its height is the volume over the shell's
       section, and at least 0.3 m.
    4. The volume of step 1 reaches the high level.
    5. Check that the gas rises no faster than the design velocity. ExampleCo's pad covers the whole
       section. For a pad on a support ring, pass `ring` to `stand_vertical`.
    6. Add the clearances of the method's inlet rules, and 0.4 m more with a mist eliminator.
    7. Round the length up to 100 mm.
    """
    table = duty.table("exampleco-scrubber")
    surge = duty.step("Vslug", "Surge or slug", np.maximum(surge_volume(duty), table["slug"]), "m3")
    return stand_vertical(
        duty,
        shell,
        fixed={"low": duty.low_level(shell.diameter)},
        rises=[
            rise(duty, "normal", holdup_volume(duty), shell.area, table["least_holdup"]),
            rise(duty, "high", surge, shell.area),
        ],
        gas_space=lambda _: gas_space(duty, shell, table["pad_and_above"]),
        length_step=table["step"],
    )
