"""The core's view of the cases in hand: their design basis, and what the method's slots give."""

from collections.abc import Callable
from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from sepcore.arrays import Array, Mask, Number, joint_shape
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.physics.drops import souders_brown
from sepcore.registry.registry import Provided
from sepcore.registry.slots import Clearances, Registered
from sepcore.sizing.duty import building_on
from sepcore.sizing.duty.design_basis import DesignBasis
from sepcore.sizing.duty.duty import Duty
from sepcore.sizing.duty.equations import flanges, nozzles, outlets, pipes, separation, shell_pipe
from sepcore.sizing.duty.mechanical import is_pipe_shell
from sepcore.sizing.duty.pins import under_pins
from sepcore.sizing.duty.quantities import worked_out
from sepcore.sizing.duty.rules import at_least_rules
from sepcore.sizing.model import plugin_calls
from sepcore.sizing.model.layout import Layout, Shell
from sepcore.sizing.model.plugin_calls import Function, Shape
from sepcore.units.parse import Quantity


class Context(DesignBasis):
    """A column of cases under one method. Numbers are arrays in SI, and flows include the margin.

    Each quantity is worked out, and entered on the sheet, when it is first needed. A plugin gets
    only its `duty`, whose docstrings describe the names that the two have in common.
    """

    _holds_columns = True
    is_one_case = True
    """False where it stands for the worst of several operating cases."""

    @cached_property
    def _nozzles(self) -> dict[str, nozzles.SizedNozzle]:
        """Those that are sized so far."""
        return {}

    @property
    def duty(self) -> Duty:
        """What a plugin sees of these cases."""
        return Duty(self)

    @worked_out
    def k_factor(self) -> Array:
        return separation.k_factor(self)

    @worked_out
    def terminal_velocity(self) -> Array:
        velocity = souders_brown(self.k_factor, self.liquid_density, self.gas_density)
        return self.enter("terminal_velocity", velocity, "Souders-Brown")

    @worked_out
    def design_velocity(self) -> Array:
        velocity = self.design("velocity_fraction") * self.terminal_velocity
        return self.enter("design_velocity", velocity)

    def drag_coefficient(self, droplet: Array) -> Array:
        return separation.drag_coefficient(self, droplet)

    def low_level(self, diameter: Array) -> Array:
        if (pinned := self.pin("low_level")) is not None:
            return self.step("LLL", "Low level", pinned, "m", "pinned")
        table = self.method.level_table
        level = at_least_rules(self, "vessel.levels.low", diameter, self.table_level(diameter))
        level = under_pins(self, "low", level)
        return self.step("LLL", "Low level, from the table", level, "m", table.registered.source)

    def nominal_pipe(self, pin: str) -> NominalPipe | None:
        """The pipe that a nozzle's pin names; None for a bore, and for no pin."""
        value = self.settings.get(pin, self.inputs.peek(f"vessel.{pin}"))
        return value if isinstance(value, NominalPipe) else None

    def peek_pin(self, name: str) -> Array | None:
        """A shell of pipe, and a nozzle that is pinned by its size, give the pipe's bore."""
        if name == "diameter" and name not in self.settings and is_pipe_shell(self):
            return self._pinned_bore
        if named := self.nominal_pipe(name):
            with self.sheet.paused():
                return pipes.named_pipe(self, name, named).bore
        return super().peek_pin(name)

    @cached_property
    def _pinned_bore(self) -> Array | None:
        return shell_pipe.pinned_bore(self)

    def nozzle(self, name: str) -> nozzles.SizedNozzle:
        if name not in self._nozzles:
            with self.sheet.resumed("nozzles"):
                self._nozzles[name] = self.size_nozzle(name)
        return self._nozzles[name]

    def clearances(self, diameter: Array) -> Clearances:
        return nozzles.clearances(self, diameter)

    def k_factor_of(self, id: str) -> Array:
        return building_on.k_factor(self, id)

    def layout_of(self, id: str, shell: Shell) -> Layout:
        return building_on.layout(self, id, shell)

    def diameters_of(self, id: str) -> Array:
        return building_on.diameters(self, id)

    def fact(self, key: str) -> Any:
        """A sizer that is built on gets the clearances that a table has for that sizer."""
        return (key == "method.sizer" and plugin_calls.running_sizer()) or super().fact(key)

    @worked_out
    def re_entrainment(self) -> tuple[Array, Mask]:
        return separation.re_entrainment_limit(self)

    @worked_out
    def pad_k(self) -> Array:
        """The K that the mist eliminator allows at its face."""
        return separation.allowed_k(self)

    @worked_out
    def pad_area(self) -> Array:
        """The face area that the mist eliminator needs."""
        area = self.gas_flow * separation.load_per_velocity(self) / self.pad_k
        return self.enter("pad_area", area)

    @worked_out
    def drop_velocity(self) -> Array:
        """The terminal velocity of `design.gas_droplet`, by the method's drag model."""
        return separation.drop_velocity(self)

    @worked_out
    def light_in_heavy_area(self) -> Array:
        """The settling area that the limits on the heavy liquid's outlet need."""
        return self.enter("light_in_heavy_area", outlets.area_for_limits(self, "light_in_heavy"))

    @worked_out
    def heavy_in_light_area(self) -> Array:
        """The settling area that the limits on the light liquid's outlet need."""
        return self.enter("heavy_in_light_area", outlets.area_for_limits(self, "heavy_in_light"))

    @worked_out
    def gas_bubble_area(self) -> Array:
        """The settling area that `design.gas_bubble` needs."""
        return self.enter("gas_bubble_area", outlets.area_for_bubbles(self), "Stokes")

    @worked_out
    def flange_class(self) -> Array | None:
        """The class for the design pressure and temperature, whatever a nozzle's size."""
        return flanges.rated_class(self)

    def for_diameter(self, diameter: Array) -> "Context":
        """This duty, with each height that was typed as a percentage worked out for a shell."""
        given = ((name, self.inputs.peek(f"vessel.{name}")) for name in self.inputs.heights)
        heights = {
            name: share.value * np.asarray(diameter)
            for name, share in given
            if isinstance(share, Quantity) and name not in self.settings
        }
        if not heights:
            return self
        context = copy(self)
        context.settings = {**self.settings, **heights}
        return context

    def in_worst_case(self, demand: Callable[["Context"], Array]) -> Array:
        """A demand whose parts need not peak in the same operating case."""
        return demand(self)

    def table_level(self, diameter: Array) -> Array:
        """The low level by the method's level table."""
        table = self.method.level_table
        function = table.registered.function
        return self.ask("level_table", table, function, "the low level", diameter, zero=True)

    def size_nozzle(self, name: str) -> nozzles.SizedNozzle:
        return nozzles.size_nozzle(self, name, nozzles.service_of(self, name))

    def settling(self, limit: Number | None) -> separation.Settling:
        return separation.stokes_velocities(self, limit)

    def call_plugin(
        self,
        kind: str,
        provided: Provided[Registered],
        function: Function,
        *args: Array | Shell | Layout,
    ) -> tuple[object, Shape]:
        """Calls a plugin's function with the duty. Gives its answer, and the cases' shape."""
        self.usage.count_plugin(kind, provided)
        shape = joint_shape(self.shape, *[arg.shape for arg in args if not isinstance(arg, Layout)])
        return plugin_calls.call(kind, provided, function, shape, self.duty, *args), shape

    def ask(
        self,
        kind: str,
        provided: Provided[Registered],
        function: Function,
        what: str,
        *args: Array | Shell,
        zero: bool = False,
    ) -> Array:
        """The number that a plugin's function gives. `what` names it in an error."""
        with self.sheet.within(source=provided.registered.source):
            answer, shape = self.call_plugin(kind, provided, function, *args)
        return plugin_calls.checked(kind, provided, what, answer, shape, zero)

    def drag_at(self, x: Array) -> Array:
        """The drag coefficient C by the method's drag model, where C Re^2 is `x`."""
        drag = self.method.drag
        return self.ask("drag", drag, drag.registered.function, "the drag coefficient", x)
