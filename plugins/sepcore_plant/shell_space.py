"""What the horizontal types share: the ceiling, the gas side, and putting a layout together."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from attrs import evolve

from sepcore.plugin import (
    Array,
    Check,
    Duty,
    Layout,
    Level,
    Shell,
    design_drop_length,
    dropout_length,
    exceeds,
    guarded_vapor_height,
    in_worst_case,
    largest,
    ratio,
    rule_minimum,
    segment_area,
    segment_depth,
)
from sepcore_plant.layers import LayerSpace, layer_checks
from sepcore_plant.settling import PlacedLayer, drop_checks, has_plate_pack
from sepcore_plant.stack import (
    FULLEST,
    Levels,
    Stack,
    foam_figure,
    highest_for,
    highest_level,
    lowered_to_fit,
    sand_figure,
    space_in_shell,
    stack_figures,
    up_to,
)

_NEAR_ITS_LIMIT = 0.9
"""From this utilization up, a criterion is taken to have set the size."""


class GasRoom(NamedTuple):
    """What the gas needs in a shell, whatever its length.

    `ceiling` is the highest that the top may be, and `least` the method's least vapor height, in m.
    `load_area` is the section in m2 that `design.max_gas_load` needs; None where it does not apply.
    """

    ceiling: Array
    least: Array
    load_area: Array | None


def gas_room(duty: Duty, shell: Shell) -> GasRoom:
    """The gas keeps the largest of its least height, sepcore's own needs, and its load's.

    A pinned vapor height is kept instead.
    """
    table, diameter = duty.table("plant-layout"), shell.diameter
    fixed = table["vapor_height_with_pad" if duty.has_mist_eliminator else "vapor_height"]
    least = np.maximum(table["vapor_height_diameters"] * diameter, fixed)
    least = duty.step("Hvmin", "Least vapor height", least, "m")
    heights, area = [least, guarded_vapor_height(duty, shell)], None
    if duty.has_mist_eliminator or duty.typed("design.max_gas_load"):
        area = in_worst_case(duty, _gas_load_flow) / duty.design("max_gas_load")
        area = duty.step("AK", "Gas section for the largest gas load", area, "m2")
        if not duty.waives("gas_load"):
            heights.append(segment_depth(area, diameter))
    if (needed := duty.pin("vapor_height")) is None:
        needed = rule_minimum(duty, shell, "vessel.vapor_height", largest(*heights))
    return GasRoom(duty.step("Hmax", "Ceiling for the top", diameter - needed, "m"), least, area)


def _gas_load_flow(duty: Duty) -> Array:
    return duty.gas_flow * np.sqrt(duty.gas_density / (duty.liquid_density - duty.gas_density))


def length_of(shell: Shell) -> Array:
    """The length in m of a shell that `shortest_layout` has given one."""
    assert shell.length is not None
    return shell.length


def separation_space(duty: Duty, shell: Shell, section: Array, heads: int) -> LayerSpace:
    """The place of the lowest layer, in a separation `section` in m that has so many `heads`.

    All the section counts for retention, and the inlet takes 0.5 D from its length for settling. A
    pinned effective length sets both, and a pinned settling length the second.
    """
    effective, inlet = section, duty.table("plant-layout")["inlet_diameters"] * shell.diameter
    settling = np.maximum(section - inlet, 0.0)
    if (pinned := duty.pin("effective_length")) is not None:
        settling = effective = duty.step("Le", "Effective length", np.minimum(pinned, section), "m")
        _caution_if_longer(duty, "effective_length", pinned, section)
    if (pinned := duty.pin("settling_length")) is not None:
        settling = np.minimum(pinned, effective)
        _caution_if_longer(duty, "settling_length", pinned, section)
    settling = duty.step("Lset", "Length for settling", settling, "m")
    space = space_in_shell(duty, shell, effective, heads)
    return LayerSpace(space, settling, duty.design("sand_height"))


def _caution_if_longer(duty: Duty, name: str, pinned: Array, section: Array) -> None:
    message = f"vessel.{name} is longer than the section before the weir, {{length:.3f}} m."
    too_long = exceeds(pinned, section)
    duty.caution("effective_length", f"{message} Only that counts.", where=too_long, length=section)


def towards_half(duty: Duty, shell: Shell, stack: Stack, gas: GasRoom) -> Array:
    """A normal level in m, as near to 0.5 D as leaves the top under the ceiling."""
    highest = highest_for(duty, shell, stack, "normal", gas.ceiling - duty.design("foam_height"))
    return np.minimum(duty.table("plant-layout")["normal_diameters"] * shell.diameter, highest)


def under_ceiling(
    duty: Duty, shell: Shell, gas: GasRoom, levels: Levels
) -> tuple[dict[str, Array], Check]:
    """The placed levels as they are shown, and the check that their top is under the ceiling."""
    top = levels[highest_level(duty)] + duty.design("foam_height")
    advice = "Use a larger shell, or less time, slug volume or foam."
    check = Check("liquid_volume", top, gas.ceiling, "m", "Top, under the ceiling", advice=advice)
    if duty.pin("vapor_height") is not None:
        levels = up_to(duty, levels, gas.ceiling)
    return lowered_to_fit(duty, levels, top, FULLEST * shell.diameter), check


def horizontal_layout(
    duty: Duty,
    shell: Shell,
    gas: GasRoom,
    *,
    surface: Array,
    section: LayerSpace,
    levels: Levels,
    stacks: Sequence[Stack],
    checks: Sequence[Check],
    layers: Sequence[PlacedLayer] = (),
) -> Layout:
    """Judges the gas over the liquid's highest `surface`, and each layer up to its own surface."""
    top = duty.step("Htop", "Top, with any foam", surface + duty.design("foam_height"), "m")
    vapor = duty.step("Hv", "Vapor height", np.maximum(shell.diameter - top, 0.0), "m")
    on_gas = _gas_checks(duty, shell, gas, top, vapor, section.settling_length)
    layout = liquid_layout(duty, shell, section, levels, stacks, [*checks, *on_gas], layers)
    figures = {"vessel.effective_gas_length": section.settling_length}
    figures |= {} if shell.trial else foam_figure(duty, top)
    return evolve(layout, vapor_height=vapor).add(figures=figures)


def liquid_layout(
    duty: Duty,
    shell: Shell,
    section: LayerSpace,
    levels: Levels,
    stacks: Sequence[Stack],
    checks: Sequence[Check],
    layers: Sequence[PlacedLayer],
) -> Layout:
    """The layout with no gas space. It has the `checks`, and those on each layer."""
    on_layers, figures = checks_on_layers(duty, shell, layers)
    figures["vessel.effective_length"] = np.asanyarray(section.space.length)
    figures["vessel.settling_length"] = section.settling_length
    layout = Layout(
        length=length_of(shell), vapor_height=0.0, levels=levels, checks=(), own_times=True
    ).add(*checks, *on_layers, figures=figures)
    if shell.trial:
        return layout
    figures = sand_figure(duty)
    for stack in stacks:
        figures |= stack_figures(stack, levels)
    if layers and not has_plate_pack(duty) and duty.pin("diameter") is None:
        _advise_a_pack(duty, layout)
    return layout.add(figures=figures)


def checks_on_layers(
    duty: Duty, shell: Shell, layers: Sequence[PlacedLayer]
) -> tuple[list[Check], dict[str, Array]]:
    """The checks on each layer's flow and on its drops, and their figures by result key."""
    parts = [layer_checks(duty, shell, *placed) for placed in layers]
    parts += [drop_checks(duty, shell, layers)] if layers else []
    checks = [check for its_checks, _ in parts for check in its_checks]
    return checks, {key: value for _, figures in parts for key, value in figures.items()}


def _gas_checks(
    duty: Duty, shell: Shell, gas: GasRoom, top: Array, vapor: Array, settling: Array
) -> list[Check]:
    advice = "Use a wider shell, or lower the levels."
    height = Check(
        "vapor_height", vapor, gas.least, "m", "Vapor height", at_least=True, advice=advice
    )
    checks = [height]
    if gas.load_area is not None:
        limit = duty.design("max_gas_load")
        load = limit * ratio(gas.load_area, segment_area(vapor, shell.diameter))
        checks.append(Check("gas_load", load, limit, "m/s", "Gas load at the top", advice=advice))
    if duty.has_mist_eliminator:
        return checks
    surface = Level(top, segment_area(top, shell.diameter))
    needed = np.maximum(dropout_length(duty, shell, surface), design_drop_length(duty, shell, top))
    title = "Length for drops to leave the gas"
    advice = "Use a larger shell, a larger design.gas_droplet, or a mist eliminator."
    needed = duty.step("Lg", title, needed, "m")
    return [*checks, Check("gas_dropout", needed, settling, "m", title, advice=advice)]


def _advise_a_pack(duty: Duty, layout: Layout) -> None:
    for check in (check for check in layout.checks if check.id == "heavy_settling"):
        message = (
            "The settling of a heavy drop takes nearly all the length. A plate pack may allow a"
            ' smaller vessel: try vessel.coalescer = "plate-pack".'
        )
        duty.warn("type_advice", message, where=check.utilization > _NEAR_ITS_LIMIT)


def advise_on_gaps(duty: Duty, gas: GasRoom, least_top: Array) -> None:
    """Leaves a note where the top that least gaps alone give, in m, sets the diameter."""
    if duty.pin("diameter") is None:
        message = (
            "The least gaps between the levels set this diameter, and not the flows. Try a"
            ' horizontal-weir with vessel.weir_kind = "spill-over", or a vertical-3p.'
        )
        duty.warn("type_advice", message, where=least_top > _NEAR_ITS_LIMIT * gas.ceiling)
