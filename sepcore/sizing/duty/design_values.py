"""The design values in force: the user's where given, and else the method's defaults."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from sepcore.arrays import Array, Number, column, exceeds
from sepcore.errors import unknown
from sepcore.registry.conditions import all_hold
from sepcore.registry.method import Layer, Method
from sepcore.registry.presets import Derived
from sepcore.sizing.basis.case_values import CaseValues
from sepcore.sizing.basis.declared import default_of, refuse_other_reader
from sepcore.sizing.basis.no_gas import DESIGN_VALUES_OF_GAS
from sepcore.sizing.duty.rules import required_minimums

_TIME_BETWEEN_LEVELS = {"holdup_time": "low_to_normal", "surge_time": "normal_to_high"}
"""The residence time that each design time sets."""
_THREE_PHASE_ONLY = ("heavy_holdup_time", "heavy_droplet", "light_droplet")
_PHASE_MARGINS = ("gas_margin", "liquid_margin")
_LARGEST_DROPLET = 0.005
_BOUNDS = {"min_slenderness": "max_slenderness", "max_slenderness": "min_slenderness"}


class DesignValues:
    """`fact` gives what a preset's `when` may ask about."""

    _holds_columns = True

    def __init__(self, inputs: CaseValues, method: Method, fact: Callable[[str], Any]) -> None:
        self._inputs, self._method, self._fact = inputs, method, fact
        self._sheet, self._keys = inputs.sheet, inputs.keys
        self._symbols = inputs.keys.design_numbers
        self._used: dict[str, Array | None] = {}

    def use(self, key: str) -> Array | None:
        """A value that the calculation goes on to use; None where nobody sets it."""
        if key not in self._symbols:
            refuse_other_reader(self._keys, key if "." in key else f"design.{key}")
            raise ValueError(unknown("design value", key, self._symbols))
        if key not in self._used:
            self._inputs.count(f"design.{key}")
            with self._sheet.resumed("design"):
                self._used[key] = self._resolve(key, used=True)
        return self._used[key]

    def margin(self, phase: str, used: bool = True) -> Array | None:
        """What the flow of the "gas" or of a "liquid" is multiplied by."""
        key = f"{phase}_margin"
        self._inputs.usage.if_set.add(f"design.{key}")
        key = "flow_margin" if self.in_force(key) is None else key
        return self.use(key) if used else self._resolve(key, used)

    def enter(self, key: str, value: Array, source: str) -> Array:
        """Enters a value on the sheet under its symbol."""
        (symbol, unit), label = self._symbols[key], self._keys.results[f"design.{key}"].label
        return self._sheet.step(symbol, label, value, unit, source)

    def columns(self, three_phase: bool) -> dict[str, Array | None]:
        """Every value in force, by result key. Those not yet used leave no trace."""
        absent = {*(() if three_phase else _THREE_PHASE_ONLY)}
        if not self._inputs.has_gas:
            absent |= {key for key in DESIGN_VALUES_OF_GAS if not self._inputs.has(f"design.{key}")}
        keys = (key for key in self._symbols if key not in absent)
        return {f"design.{key}": self.in_force(key) for key in keys}

    def in_force(self, key: str) -> Array | None:
        """A value, which leaves no trace if it is not yet used."""
        if key in self._used:
            return self._used[key]
        with self._sheet.paused():
            return self._resolve(key, used=False)

    def of_method(self, key: str) -> Array | None:
        """The method's own value, whatever the case has put in its place."""
        found = self._set_by(self._layers_with(key), key, used=False)
        return found[0] if found else None

    def default_is_companys(self, key: str) -> bool:
        """Whether a company's service or method gives this value its default."""
        if self._service_droplet(key):
            return not self._method.registry.find("service", self._method.service.id).built_in
        for layer in reversed(self._layers_with(key)):
            if all_hold(layer.when, self._fact).any():
                return not layer.item.standard.built_in
        return False

    def _resolve(self, key: str, used: bool) -> Array | None:
        value = self._given_or_default(key, used)
        if value is None or key not in _TIME_BETWEEN_LEVELS or not self._method.rules:
            return value
        keys = (f"design.{key}", f"performance.residence_times.{_TIME_BETWEEN_LEVELS[key]}")
        known = partial(self._known_before, key)
        for rule, applies, least in required_minimums(self._method, keys, known, in_doubt=True):
            if np.any(short := applies & exceeds(least, value)):
                message = f"The rule {rule.id} raises design.{key} to {{time:.3g}} min."
                self._sheet.warn("time_raised", message, short & used, time=least / 60)
                value = self.enter(key, np.where(short, least, value), f"the rule {rule.id}")
        return value

    def _known_before(self, time: str) -> tuple[dict[str, Any], tuple[int, ...]]:
        """The results that are known before that design time, and the shape of their columns."""
        with self._inputs.usage.not_counted():
            keys = (
                *self._keys.of_the_duty,
                "method.name",
                *(f"method.{slot}" for slot in self._method.slots),
            )
            values = {key: self._fact(key) for key in (*keys, "vessel.orientation")}
        if time == "surge_time":
            holdup = ("design.holdup_time", "performance.residence_times.low_to_normal")
            values |= dict.fromkeys(holdup, self.in_force("holdup_time"))
        return values, self._inputs.shape

    def _given_or_default(self, key: str, used: bool) -> Array | None:
        (symbol, unit), case_key = self._symbols[key], f"design.{key}"
        name = self._keys.results[case_key].label
        given = self._inputs.step(case_key, symbol, name, unit, used=used)
        if given is not None:
            if key in ("gas_droplet", "heavy_droplet", "light_droplet"):
                message = f"{case_key} is over 5 mm, which no drop survives. Did you mean um?"
                self._sheet.caution("large_droplet", message, given > _LARGEST_DROPLET)
            return given
        source_method = self._method.default_sources.get(key)
        owner = (
            self if source_method is None else DesignValues(self._inputs, source_method, self._fact)
        )
        default = (
            self._service_droplet(key) or owner._default(key, used) or self._for_all(key, used)
        )
        if default is None:
            return None
        value, source = default
        return self.enter(key, self._within_bounds(key, value), source)

    def _service_droplet(self, key: str) -> tuple[Array, str] | None:
        """The service's drop, unless the method has one that is meant for that service."""
        service = self._method.service
        if key != "gas_droplet" or service.gas_droplet is None:
            return None
        for layer in self._method.layers:
            for_it = layer.settings.design.get("service") == service.id or any(
                condition.key == "design.service" and service.id in condition.options
                for condition in layer.when
            )
            if for_it and key in layer.settings.design:
                return None
        item = self._method.registry.find("service", service.id).registered
        self._inputs.usage.cite(item)
        return column(service.gas_droplet), f"default for {service.id} service: {item.source}"

    def _for_all(self, key: str, used: bool) -> tuple[Array, str] | None:
        """The default where the method has none."""
        if f"design.{key}" in self._keys.inputs:
            return default_of(self._inputs, f"design.{key}", used)
        if key == "max_nozzle_velocity":
            table = self._inputs.table("guards")
            return column(table[key]), f"default: {table.source}"
        if key != "inlet_efficiency" or (device := self._inputs.device).entry.efficiency is None:
            return None
        self._inputs.usage.cite(device)
        if used:
            self._inputs.usage.count("vessel.inlet_device")
        return column(device.entry.efficiency), f"default: {device.source}"

    def _default(self, key: str, used: bool) -> tuple[Array, str] | None:
        layers = self._margin_layers(key) if key in _PHASE_MARGINS else self._layers_with(key)
        return self._set_by(layers, key, used)

    def _set_by(self, layers: list[Layer], key: str, used: bool) -> tuple[Array, str] | None:
        value: Number = np.nan
        source, unset = "", np.array(True)
        for layer in reversed(layers):
            applies = unset & all_hold(layer.when, self._fact)
            if not applies.any():
                continue
            default = layer.settings.design.get(key, layer.settings.design.get("flow_margin"))
            if isinstance(default, Derived):
                default = self._follow(default, used)
                if default is None:
                    continue
            value, unset = np.where(applies, column(default), value), unset & ~applies
            source = source or f"default: {layer.item.cite(layer.settings)}"
            if used:
                self._inputs.usage.cite(layer.item)
                for condition in layer.when:
                    self._inputs.usage.count(self._keys.case_key_of(condition.key))
                if layer.warning:
                    self._sheet.warn("assumed_value", layer.warning, applies)
            if not unset.any():
                return column(value), source
        return None

    def _layers_with(self, key: str) -> list[Layer]:
        """Those that set a design value. A name that a company has taken has two meanings."""
        layers = [layer for layer in self._method.layers if key in layer.settings.design]
        if f"design.{key}" not in self._method.registry.keys.taken:
            return layers
        built_in = f"design.{key}" in self._inputs.hidden
        return [layer for layer in layers if layer.item.standard.built_in == built_in]

    def _margin_layers(self, key: str) -> list[Layer]:
        """Those that set a phase's own margin, or the flow margin. Empty if none sets the first.

        A flow margin replaces a phase's margin if it is set later: by the user, or by a method or
        a variant that builds on the one with the phase's margin.
        """
        own = self._layers_with(key)
        is_typed = self._inputs.peek("design.flow_margin") is not None
        if is_typed or not any(all_hold(layer.when, self._fact).any() for layer in own):
            return []
        layers = self._method.layers
        return [each for each in layers if each in own or "flow_margin" in each.settings.design]

    def _follow(self, derived: Derived, used: bool) -> Array | None:
        if derived.of in ("flow_margin", "gas_margin"):  # only the gas's velocity follows a margin
            leader = self.margin("gas", used)
        else:
            leader = self.use(derived.of) if used else self._resolve(derived.of, used)
        if leader is None:
            return None
        if derived.power != 1:
            leader = 1 / leader if derived.power == -1 else leader**derived.power
        return leader if derived.times == 1 else derived.times * leader

    def _within_bounds(self, key: str, default: Array) -> Array:
        """A default slenderness bound gives way to the user's other one."""
        other = self._inputs.peek(f"design.{_BOUNDS[key]}") if key in _BOUNDS else None
        if other is None:
            return default
        crossed = exceeds(default, other) if key == "min_slenderness" else exceeds(other, default)
        message = (
            f"The method's {key} is on the wrong side of your {_BOUNDS[key]}, and moves to it."
        )
        self._sheet.warn("slenderness_moved", message, crossed)
        return np.where(crossed, other, default)
