"""Every case key and result key of one registry: the built-in ones, and those that are declared."""

import re
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from attrs import evolve, frozen

from sepcore.errors import unknown
from sepcore.inputs.case_keys import CaseKey, CaseKeys
from sepcore.inputs.schema import Choice
from sepcore.registry.levels import STACKS, AddedLevel, StackedLevel, stacked
from sepcore.results.keys import RESULT_KEYS, Key, result_key
from sepcore.units.display import si_unit

ENTRY_KEYS = (
    "vessel.type",
    "vessel.mist_eliminator",
    "vessel.mist_eliminator_grade",
    "vessel.inlet_device",
    "design.service",
    "mechanical.material",
)
"""They name an entry of the registry, so their choices are checked once it is loaded."""
_CHOSEN_KEYS = (
    *ENTRY_KEYS,
    "design.liquid_destination",
    "design.settling_liquid",
    "vessel.shell",
    "vessel.weir_kind",
    "vessel.plate_pack_layers",
    "mechanical.sour_service",
)
FLUID_KEYS = tuple(key for key in RESULT_KEYS if key.startswith("fluids."))
OPTIONAL_FLUID_KEYS = {
    "fluids.temperature": "conditions.temperature",
    "fluids.gas_standard_flow": "gas.molar_mass",
    "fluids.gas_viscosity": "gas.viscosity",
    "fluids.gas_molar_mass": "gas.molar_mass",
    "fluids.z": "gas.z",
    "fluids.liquid_viscosity": "liquid.viscosity",
    "fluids.surface_tension": "liquid.surface_tension",
    "fluids.heavy_liquid_flow": "heavy_liquid.flow",
    "fluids.heavy_liquid_density": "heavy_liquid.density",
    "fluids.heavy_liquid_viscosity": "heavy_liquid.viscosity",
}
"""For each fluid figure that a case can lack, the case key that gives it."""
LEVEL_PREFIX = "vessel.levels."
_CHECK_KEY = re.compile(r"checks\.[^.]+\.(utilization|value|limit)")
_DESIGN_SYMBOLS = {
    "flow_margin": ("F", ""),
    "k_factor": ("K", "m/s"),
    "velocity_fraction": ("f", ""),
    "holdup_time": ("th", "s"),
    "heavy_holdup_time": ("thH", "s"),
    "surge_time": ("ts", "s"),
    "gas_droplet": ("dp", "m"),
    "heavy_droplet": ("dH", "m"),
    "light_droplet": ("dL", "m"),
    "feed_droplet": ("d50", "m"),
    "inlet_efficiency": ("Ein", ""),
    "min_slenderness": ("Smin", ""),
    "max_slenderness": ("Smax", ""),
    "max_nozzle_velocity": ("vmax", "m/s"),
    "inlet_momentum": ("Jin", "Pa"),
    "gas_outlet_momentum": ("Jout", "Pa"),
    "liquid_outlet_velocity": ("vout", "m/s"),
    "diameter_step": ("dD", "m"),
    "length_step": ("dLn", "m"),
    "slug_volume": ("Vslug", "m3"),
    "gas_margin": ("Fg", ""),
    "liquid_margin": ("FL", ""),
}


class DeclaredResult(NamedTuple):
    """`measure` is empty for a plain number, and None for text."""

    name: str
    measure: str | None
    label: str


class DeclaredInput(NamedTuple):
    """A declared case key, and the `result` key that shows its value."""

    key: CaseKey
    result: DeclaredResult
    if_unused: str
    method: str | None
    built_in: bool

    @property
    def is_choice(self) -> bool:
        """Whether its value is a word."""
        return isinstance(self.key.reader, Choice)


@frozen(slots=False)
class Keys:
    """`own_results` are what sizers may give, and `level_pins` pin the levels among them."""

    own_inputs: tuple[DeclaredInput, ...] = ()
    own_results: tuple[DeclaredResult, ...] = ()
    level_pins: tuple[CaseKey, ...] = ()
    taken: frozenset[str] = frozenset()
    """The case keys that a company has declared, although sepcore has that name too."""
    displaced: tuple[DeclaredInput, ...] = ()
    """Those of sepcore's own declared keys whose names are `taken`."""
    added_levels: tuple[AddedLevel, ...] = ()

    @cached_property
    def _built_in_first(self) -> "Keys":
        inputs = (own for own in self.own_inputs if own.key.name not in self.taken)
        return evolve(self, own_inputs=(*inputs, *self.displaced), taken=frozenset(), displaced=())

    def of(self, built_in: bool) -> "Keys":
        """The keys as `built_in` code and standards mean them, or else as a company's do."""
        return self._built_in_first if built_in and self.taken else self

    @cached_property
    def inputs(self) -> Mapping[str, DeclaredInput]:
        """The declared inputs, by case key."""
        return {declared.key.name: declared for declared in self.own_inputs}

    @cached_property
    def case(self) -> CaseKeys:
        """Every case key."""
        return CaseKeys((*(declared.key for declared in self.own_inputs), *self.level_pins))

    @cached_property
    def declared_results(self) -> Mapping[str, DeclaredResult]:
        """The result keys that are not built in, those that show a declared input included."""
        results = (*(declared.result for declared in self.own_inputs), *self.own_results)
        return {result.name: result for result in results}

    @cached_property
    def results(self) -> Mapping[str, Key]:
        """Every result key."""
        declared = self.declared_results.values()
        return RESULT_KEYS | {name: Key(measure, label) for name, measure, label in declared}

    @cached_property
    def design_numbers(self) -> Mapping[str, tuple[str, str]]:
        """The symbol and the SI unit of each number in [design], by its name there."""
        own = (d.result for d in self.own_inputs if d.key.table == "design" and not d.is_choice)
        units = {result.name.removeprefix("design."): si_unit(result.measure) for result in own}
        return _DESIGN_SYMBOLS | {name: (name, unit) for name, unit in units.items()}

    @cached_property
    def stacks(self) -> Mapping[str, Mapping[str, StackedLevel]]:
        """The levels of the "liquid" and of the "interface", by name and from the bottom up."""
        return {stack: stacked(stack, self.added_levels) for stack in STACKS}

    @cached_property
    def unstacked_levels(self) -> Mapping[str, str]:
        """The result key of each level that a `ResultKey` declares. It has no place in a stack."""
        keys = (result.name for result in self.own_results if result.name.startswith(LEVEL_PREFIX))
        names = {key.removeprefix(LEVEL_PREFIX): key for key in keys}
        return {name: key for name, key in names.items() if name not in self.stacks["liquid"]}

    @cached_property
    def levels(self) -> Mapping[str, tuple[str, str]]:
        """Each level's symbol and title, by its name in a layout."""
        in_stacks = (each for stack in self.stacks.values() for each in stack.items())
        return {
            **{name: (level.symbol, level.title) for name, level in in_stacks},
            **{n: (f"H_{n}", self.results[key].label) for n, key in self.unstacked_levels.items()},
        }

    @cached_property
    def own_level_pins(self) -> Mapping[str, str]:
        """The pin of each level that is not built in, such as "wash_level", with its result key."""
        in_stacks = (each for stack in self.stacks.values() for each in stack.items())
        keys = {name: level.result_key for name, level in in_stacks if level.time}
        return {f"{name}_level": key for name, key in {**keys, **self.unstacked_levels}.items()}

    def pins_of(self, stack: str) -> tuple[str, ...]:
        """The pins of the "liquid" or of the "interface" stack, from the bottom up."""
        return tuple(f"{name}_level" for name in self.stacks[stack])

    @cached_property
    def chosen(self) -> tuple[str, ...]:
        """The keys that the case states in words. Each is a case key and a result key."""
        built_in = (key for key in _CHOSEN_KEYS if key not in self.taken)
        return (*built_in, *(d.key.name for d in self.own_inputs if d.is_choice))

    @cached_property
    def of_the_duty(self) -> tuple[str, ...]:
        """The result keys that are known before a method is applied."""
        return (*self.chosen, *(key for key in self.results if key.startswith("fluids.")))

    def case_key_of(self, key: str) -> str:
        """The case key behind a result key that a condition reads."""
        own = (declared.key.name for declared in self.own_inputs if declared.result.name == key)
        return next(own, "conditions.temperature" if key == "fluids.temperature" else key)

    @cached_property
    def omissible(self) -> Mapping[str, str]:
        """The case key behind each result that has no value if the case leaves that key out.

        A heavy liquid's figures are not among them: a case without them has no such liquid.
        """
        fluids = OPTIONAL_FLUID_KEYS.items()
        own = {declared.result.name: declared.key.name for declared in self.own_inputs}
        return {name: key for name, key in fluids if not key.startswith("heavy_liquid.")} | own

    def showing(self, case_key: str) -> str | None:
        """The result key that shows a case key's value, such as "fluids.z" for "gas.z"."""
        if (name := result_key(case_key)) in self.results:
            return name
        return next((name for name, key in OPTIONAL_FLUID_KEYS.items() if key == case_key), None)

    def unknown_result(self, key: str) -> str:
        """The message for a name that is no result key."""
        return unknown("result key", key, self.results, meant=self.showing(key))

    def measure_of(self, key: str) -> str | None:
        """The measure of a result key: empty for a plain number, None for text.

        Raises ValueError for an unknown key.
        """
        if _CHECK_KEY.fullmatch(key):
            return ""
        if key not in self.results:
            raise ValueError(self.unknown_result(key))
        return self.results[key].measure


BUILT_IN = Keys()
