"""The lecture notes' quick vertical method: every height follows from the diameter."""

from sepcore.plugin import Check, Duty, GasSpace, Layout, Rise, Shell, holdup_volume, stand_vertical


def lay_out(duty: Duty, shell: Shell) -> Layout:
    """Lays out a vertical gas/liquid separator by the quick method of the Gonabad lecture notes.

    The items are those of the notes' step 3. Their sum counts some levels as if they were
    increments, and sepcore follows it. The notes give 7.5 to 15 cm for the allowance; 10 cm is the
    value in their example.

    1. Read HLLL from the notes' table (item 1). It is reported as the low level.
    2. Add HL = HLLL + 10 cm and HLIN = 0.1 D, to reach the normal level (items 2 and 3).
    3. Add Hs = 0.2 D and HH = 0.2 D, to reach the high level (items 4 and 5).
    4. Add HHHH = 0.2 D + 10 cm, to reach the inlet's centre line (item 6).
    5. Add Hg = 0.75 D for the gas, and 45 cm more with a mist eliminator (item 7).
    6. Check that the gas rises no faster than 0.75 of the terminal velocity (the notes' steps 1 and
       2). With a mist eliminator, a ring takes 15 cm off the diameter: the low end of their 15 to
       30 cm.
    7. Add up the heights, and round the length up to 30 in (item 8).
    8. Check that the holdup volume fits between the low and high levels (ours). The notes use no
       liquid flow.
    """
    table, diameter = duty.table("gpsa-shortcut-layout"), shell.diameter
    low = duty.low_level(diameter)
    to_normal = low + table["allowance"] + table["normal_diameters"] * diameter
    to_normal = duty.step("hNLL", "Height up to the normal level", to_normal, "m")
    to_high = table["surge_diameters"] * diameter + table["high_diameters"] * diameter
    to_high = duty.step("hHLL", "Height up to the high level", to_high, "m")
    to_inlet = table["high_diameters"] * diameter + table["allowance"]
    to_inlet = duty.step("H1", "Height up to the inlet's centre line", to_inlet, "m")
    space = to_inlet + table["gas_diameters"] * diameter
    if duty.has_mist_eliminator:
        space = space + table["pad_and_above"]

    layout = stand_vertical(
        duty,
        shell,
        fixed={"low": low},
        rises=[
            Rise("normal", to_normal, allowance=to_normal),
            Rise("high", to_high, allowance=to_high),
        ],
        gas_space=lambda _: GasSpace(space, to_inlet),
        ring=table["ring"],
        length_step=table["length_step"],
    )
    room = shell.area * (layout.levels["high"] - low)
    holds = Check(
        "liquid_volume",
        holdup_volume(duty, slug=True),
        room,
        "m3",
        "Holdup between the low and high levels",
        source="sepcore's own choice",
        advice="Use a wider shell, a shorter holdup time, or a horizontal vessel.",
    )
    return layout.add(holds)
