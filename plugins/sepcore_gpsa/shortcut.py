"""The lecture notes' quick vertical method: every height follows from the diameter."""

from sepcore.plugin import Check, Duty, GasSpace, Layout, Rise, Shell, holdup_volume, stand_vertical


def lay_out(duty: Duty, shell: Shell) -> Layout:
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
        holdup_volume(duty),
        room,
        "m3",
        "Holdup between the low and high levels",
        source="sepcore's own choice",
        advice="Use a wider shell, a shorter holdup time, or a horizontal vessel.",
    )
    return layout.add(holds)
