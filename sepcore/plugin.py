"""The public API for plugins. A plugin imports nothing else of sepcore.

A plugin is a module with hooks; see docs/plugins.md. Numbers are in SI. A level is a height over
the bottom of a horizontal shell, or over the bottom tangent line of a vertical one. A dimension is
"pinned" if the case gives it. The "sheet" is the calculation sheet, `Result.steps`.

The helpers that take a `Duty` are far faster in a sizer with `arrays=True`, and `shortest_layout`
needs that. `Sizer` has a worked example.

Attributes
----------
GRAVITY : float
    Standard gravity, 9.80665 m/s2.
Array : type
    A NumPy array of floats, with a value for each case or shell, or one value for all.
Mask : type
    The same of booleans.
hookimpl : decorator
    Marks a function as the plugin's implementation of the hook of the same name.
"""

from sepcore.arrays import Array, Mask, exceeds, largest, row_at_least
from sepcore.physics.gas import polynomial
from sepcore.physics.geometry import (
    chord_width,
    ratio,
    round_down,
    round_up,
    segment_area,
    segment_depth,
)
from sepcore.physics.liquid_space import LiquidSpace
from sepcore.registry.declarations import InputKey, ResultKey
from sepcore.registry.equipment import MistEliminator
from sepcore.registry.estimate import Estimate
from sepcore.registry.feed_model import FeedModel, Phase, Phases
from sepcore.registry.file_reader import ExportedCase, ExportFile, FileReader
from sepcore.registry.hookspecs import hookimpl
from sepcore.registry.levels import StackedLevel
from sepcore.registry.slots import (
    Clearances,
    DragModel,
    InletRules,
    KSource,
    LevelTable,
    Rule,
    Sizer,
)
from sepcore.registry.standards import Table
from sepcore.sizing.basis.feed import Feed
from sepcore.sizing.duty.duty import Duty
from sepcore.sizing.duty.equations.outlets import OutletNeed, outlet_needs
from sepcore.sizing.duty.equations.separation import Settling, dispersed_flow, settling_velocities
from sepcore.sizing.duty.equations.volumes import crossing_length, holdup_volume, surge_volume
from sepcore.sizing.layout.bands import Band, band, lowest_top
from sepcore.sizing.layout.boot import BootPlan, add_boot
from sepcore.sizing.layout.bucket_weirs import bucket_layers
from sepcore.sizing.layout.compartments import Compartment, Sections
from sepcore.sizing.layout.horizontal import crossing_lengths, dropout_length
from sepcore.sizing.layout.levels import Level, between, fixed_layers, section, set_level
from sepcore.sizing.layout.limits import (
    design_drop_length,
    guarded_vapor_height,
    in_worst_case,
    pack_stands_in,
    rule_minimum,
    weir_crest,
)
from sepcore.sizing.layout.plain_shell import fill_horizontal
from sepcore.sizing.layout.shortest import least_passing, shortest_layout
from sepcore.sizing.layout.spaces import band_figures, head_volume
from sepcore.sizing.layout.vertical import gas_capacity, stand_vertical
from sepcore.sizing.layout.vertical_heights import GasSpace, Rise, gas_space, held_height, rise
from sepcore.sizing.layout.vertical_three_phase import (
    downcomer,
    gas_space_over_baffle,
    settling_checks,
)
from sepcore.sizing.layout.weir_and_bucket import divide_horizontal
from sepcore.sizing.model.layout import Check, Layout, Shell, diameter_steps
from sepcore.units.table import GRAVITY

__all__ = [
    "GRAVITY",
    "Array",
    "Band",
    "BootPlan",
    "Check",
    "Clearances",
    "Compartment",
    "DragModel",
    "Duty",
    "Estimate",
    "ExportFile",
    "ExportedCase",
    "Feed",
    "FeedModel",
    "FileReader",
    "GasSpace",
    "InletRules",
    "InputKey",
    "KSource",
    "Layout",
    "Level",
    "LevelTable",
    "LiquidSpace",
    "Mask",
    "MistEliminator",
    "OutletNeed",
    "Phase",
    "Phases",
    "ResultKey",
    "Rise",
    "Rule",
    "Sections",
    "Settling",
    "Shell",
    "Sizer",
    "StackedLevel",
    "Table",
    "add_boot",
    "band",
    "band_figures",
    "between",
    "bucket_layers",
    "chord_width",
    "crossing_length",
    "crossing_lengths",
    "design_drop_length",
    "diameter_steps",
    "dispersed_flow",
    "divide_horizontal",
    "downcomer",
    "dropout_length",
    "exceeds",
    "fill_horizontal",
    "fixed_layers",
    "gas_capacity",
    "gas_space",
    "gas_space_over_baffle",
    "guarded_vapor_height",
    "head_volume",
    "held_height",
    "holdup_volume",
    "hookimpl",
    "in_worst_case",
    "largest",
    "least_passing",
    "lowest_top",
    "outlet_needs",
    "pack_stands_in",
    "polynomial",
    "ratio",
    "rise",
    "round_down",
    "round_up",
    "row_at_least",
    "rule_minimum",
    "section",
    "segment_area",
    "segment_depth",
    "set_level",
    "settling_checks",
    "settling_velocities",
    "shortest_layout",
    "stand_vertical",
    "surge_volume",
    "weir_crest",
]
