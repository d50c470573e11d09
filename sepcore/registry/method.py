"""Applies a preset to a case: which plugin fills each slot, and where the defaults come from."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property, reduce
from typing import cast

import numpy as np
from attrs import Factory, evolve, frozen

from sepcore.arrays import Array, column, largest
from sepcore.errors import InputError, Problem, one_of
from sepcore.inputs.case import Case, given_values
from sepcore.inputs.nominal_pipe import NominalPipe
from sepcore.inputs.variation import operating_cases
from sepcore.registry import chosen
from sepcore.registry.conditions import When, all_hold
from sepcore.registry.consistency import MATERIAL, SELECTED
from sepcore.registry.entries import LevelEntry
from sepcore.registry.equipment import (
    DEFAULT_INLET_DEVICE,
    DEFAULT_MIST_ELIMINATOR,
    NO_DEVICE,
    Service,
)
from sepcore.registry.estimate import BUILT_IN_ESTIMATES, Estimate, settled_by
from sepcore.registry.presets import Settings
from sepcore.registry.registry import BUILT_IN_PREFIX, KIND_OF_CHOICE, CoreRegistry, Provided
from sepcore.registry.slots import (
    DragModel,
    InletRules,
    KSource,
    LevelTable,
    Registered,
    Rule,
    Sizer,
)
from sepcore.registry.standards import Item, Table

DEFAULT_METHOD = "beer"
DEFAULT_PIPE_TABLE = "asme-b36.10"


@frozen(eq=False, repr=False)
class Layer:
    """A preset's own settings, or one of its variants. A later layer overrides an earlier one."""

    settings: Settings
    item: Item
    when: When = ()
    warning: str = ""


@frozen(eq=False, repr=False)
class Method:
    """A method as it applies to one case."""

    name: str
    registry: CoreRegistry
    slots: Mapping[str, Provided[Registered | Item]]
    """What fills each slot, by the slot's name. The properties below give each with its type."""
    earlier_inlet_rules: tuple[Provided[InletRules], ...]
    """Those that the chosen inlet rules replaced, latest first. They fill in what it leaves out."""
    replaced_k_source: str | None
    layers: tuple[Layer, ...]
    rules: tuple[Provided[Rule], ...]
    choices: Mapping[str, str | None]
    """What the case states in words, defaults included."""
    diameters: tuple[float, ...] | None
    """The only inside diameters that it may pick, in m; None for the sizer's own steps."""
    default_sources: Mapping[str, "Method"] = Factory(dict)
    """Design values that take their default from another method."""
    hottest_case: Array | None = None
    """In K, the highest temperature of several operating cases. They share one wall."""
    coldest_case: Array | None = None
    """In K, the lowest temperature of several operating cases."""
    lowest_pressure: Array | None = None
    """In Pa, the lowest pressure of several operating cases."""
    deviations: Mapping[str, str] = Factory(dict)
    """The reason for each rule or check that the case waives, by its id in lower case."""
    estimates: tuple[Provided[Estimate], ...] = ()
    """The models of the performance, in the order in which they run."""
    limits: tuple[str, ...] = ()
    """The outlets that the case limits, such as "carry_over"."""
    levels: tuple[Item, ...] = ()
    """The entries of the levels that it adds to the built-in ones."""
    mechanical: Mapping[str, Layer] = Factory(dict)
    """For each key of [mechanical] that has a default from the method, the layer that gives it."""

    def waived(self, id: str) -> str | None:
        """The reason why a rule or a check is waived; None if it is not."""
        return self.deviations.get(id.lower())

    def enforces(self, id: str, severity: str) -> bool:
        """Whether a rule or a check is required, and not waived."""
        return severity == "required" and not self.waived(id)

    def estimate_of(self, key: str) -> Provided[Estimate] | None:
        """The model that settles a result key."""
        return next((p for p in self.estimates if key in settled_by(p.registered)), None)

    def follows_cut_size(self, outlet: str) -> bool:
        """Whether a limit on an outlet can be turned into a largest cut size."""
        model = self.estimate_of(f"performance.{outlet}.worst")
        return bool(model and model.registered.largest_cut_size)

    @cached_property
    def reads_values(self) -> bool:
        """Whether a rule or a limit reads a vessel's figures, so that a trial needs them all."""
        return bool(self.rules) or not all(map(self.follows_cut_size, self.limits))

    @property
    def k_source(self) -> Provided[KSource]:
        """The source of K."""
        return cast("Provided[KSource]", self.slots["k_factor"])

    @property
    def drag(self) -> Provided[DragModel]:
        """The drag model."""
        return cast("Provided[DragModel]", self.slots["drag"])

    @property
    def level_table(self) -> Provided[LevelTable]:
        """The table of low levels."""
        return cast("Provided[LevelTable]", self.slots["level_table"])

    @cached_property
    def pad(self) -> chosen.Pad | None:
        """The mist eliminator, if the vessel has one."""
        return chosen.pad(self.registry, self.choices["vessel.mist_eliminator"])

    @property
    def service(self) -> Service:
        """What the case's service changes."""
        return chosen.service(self.registry, self.choices["design.service"])

    def company_sets(self, key: str) -> bool:
        """Whether a company's method, or a variant of it that may apply, sets a key of [design]."""
        table, _, name = key.partition(".")
        return table == "design" and any(
            name in layer.settings.design
            and not layer.item.standard.built_in
            and all_hold(tuple(c for c in layer.when if c.key in self.choices), self.choices.get)
            for layer in self.layers
        )

    def level_jumps(self, horizontal: bool) -> list[float]:
        """The diameters in m past which the low level changes. None are known for a function."""
        entry = self.level_table.item and self.level_table.item.entry
        if not isinstance(entry, LevelEntry):
            return []
        if horizontal and entry.horizontal_from:
            other = self.registry.find("level_table", entry.horizontal_from)
            return evolve(self, slots={"level_table": other}).level_jumps(horizontal)
        rows = entry.horizontal if horizontal else entry.vertical
        return rows.jumps() if rows else []

    @property
    def inlet_rules(self) -> Provided[InletRules]:
        """The nozzle limits, and the clearances around the inlet."""
        return cast("Provided[InletRules]", self.slots["inlet_rules"])

    @property
    def sizer(self) -> Provided[Sizer]:
        """The procedure that lays out a shell."""
        return cast("Provided[Sizer]", self.slots["sizer"])

    @property
    def pipe_table(self) -> Provided[Item]:
        """The pipe sizes."""
        return cast("Provided[Item]", self.slots["pipe_table"])


def _case_choices(
    case: Case, layers: Sequence[Layer], registry: CoreRegistry
) -> dict[str, str | None]:
    """The case's choices by result key. One that it leaves out is the method's, or the usual."""
    keys, given = registry.keys, given_values(case, ("vessel", "design", "mechanical"))
    choices: dict[str, str | None] = {key: given.get(key) for key in keys.chosen}
    for layer in reversed(layers):
        for name, value in layer.settings.design.items():
            means_ours = layer.item.standard.built_in and f"design.{name}" in keys.taken
            if f"design.{name}" in choices and not means_ours:
                choices[f"design.{name}"] = choices[f"design.{name}"] or value
    vessel = case.vessel
    describes_pad = vessel.mist_eliminator_grade or vessel.mist_eliminator_area is not None
    avoided = chosen.service(registry, choices["design.service"]).mist_eliminator == "avoided"
    usual = NO_DEVICE if avoided and not describes_pad else DEFAULT_MIST_ELIMINATOR
    mist_eliminator = vessel.mist_eliminator or usual
    pad, type = chosen.pad(registry, mist_eliminator), chosen.vessel_type(case, registry)
    mixes_liquids = case.two_liquids and type and not type.three_phase
    defaults = {
        "vessel.mist_eliminator": mist_eliminator,
        "vessel.mist_eliminator_grade": pad.grades[0] if pad and pad.grades else None,
        "vessel.inlet_device": DEFAULT_INLET_DEVICE,
        "vessel.shell": "pipe" if isinstance(vessel.diameter, NominalPipe) else "plate",
        "design.settling_liquid": "light" if mixes_liquids else None,
        **{key: str(d.key.default or "") or None for key, d in keys.inputs.items() if d.is_choice},
    }
    describes_pack = vessel.plate_pack_length is not None or vessel.plate_pack_layers
    if describes_pack and "vessel.coalescer" not in keys.taken:
        defaults["vessel.coalescer"] = "plate-pack"
    for key in KIND_OF_CHOICE.keys() & choices.keys() - keys.taken:
        choices[key] = (id := choices[key]) and registry.plain_id(KIND_OF_CHOICE[key], id)
    choices = {key: value or defaults.get(key) for key, value in choices.items()}
    if type and not type.gas:
        choices |= dict.fromkeys(("vessel.mist_eliminator", "vessel.mist_eliminator_grade"))
    return choices


def _mechanical(layers: Sequence[Layer], choices: Mapping[str, str | None]) -> dict[str, Layer]:
    applying = (x for x in layers if x.settings.mechanical and all_hold(x.when, choices.get))
    return {key: layer for layer in applying for key in layer.settings.mechanical}


def choice_problems(case: Case, registry: CoreRegistry) -> Iterator[Problem]:
    """Each id in the case's [method] that nothing provides."""
    for field in ("name", *SELECTED, "rules", "estimates"):
        key = f"method.{field}"
        value = case.get(key) or ()
        for name in (value,) if isinstance(value, str) else value:
            try:
                if field == "rules":
                    registry.rules(name, case.origin(key), key)
                else:
                    kind = {"name": "method", "estimates": "estimate"}.get(field, field)
                    registry.find(kind, name, case.origin(key), key)
            except InputError as error:
                yield from error.problems


def resolve(case: Case, name: str, registry: CoreRegistry) -> Method:
    """The method `name`, with the case's swaps."""
    name = registry.find("method", name, key="method").registered.id
    lineage = registry.lineage(name)
    layers = _layers(lineage)
    choices = _case_choices(case, layers, registry)
    if (layer := _mechanical(layers, choices).get("material")) and not choices[MATERIAL]:
        file, place = str(layer.item.standard.path), f"method '{layer.item.id}', mechanical"
        material = registry.find("material", layer.settings.mechanical["material"], file, place)
        choices[MATERIAL] = material.registered.id
    mechanical = _mechanical(layers, choices)  # a variant may depend on the material

    def named(kind: str) -> list[tuple[str, str, str]]:
        """The ids that were named for a slot, latest first, each with its file and key."""
        names = [
            (id, str(layer.item.standard.path), f"method '{layer.item.id}', {kind}")
            for layer in layers
            if (id := getattr(layer.settings, kind)) and all_hold(layer.when, choices.get)
        ]
        if id := getattr(case.method, kind):
            names.append((id, case.origin(f"method.{kind}"), f"method.{kind}"))
        return names[::-1] or [(DEFAULT_PIPE_TABLE, "", kind)]

    slots = {kind: registry.find(kind, *named(kind)[0]) for kind in SELECTED}
    replaced = None
    pad = chosen.pad(registry, choices["vessel.mist_eliminator"])
    if pad and pad.like == "vane" and not pad.k_factor and slots["k_factor"].registered.for_mesh:
        replaced = slots["k_factor"].registered.id
        vane_source = Table(registry.find("table", "k-adjustments").registered).text("vane_source")
        slots["k_factor"] = registry.find("k_factor", vane_source)

    earlier = tuple(registry.find("inlet_rules", *n) for n in named("inlet_rules")[1:])
    if (own := _method_of(registry, slots["sizer"])) and own not in (item.id for item in lineage):
        # A borrowed sizer may need a default that this method has no use for.
        layers = _layers(registry.lineage(own)) + layers
    rules = _rules(case, lineage, registry)
    presets = (item.entry for item in reversed(lineage))
    shells = next(
        (p.diameters for p in presets if p.diameters or "diameter_step" in p.design), None
    )
    method = Method(name, registry, slots, earlier, replaced, tuple(layers), rules, choices, shells)
    method = evolve(method, deviations={d.check: d.reason.strip() for d in case.deviation})
    outlets = (key.removeprefix("outlets.") for key in given_values(case, ["outlets"]))
    limits = tuple(name.removeprefix("max_") for name in outlets if name.startswith("max_"))
    method = evolve(method, estimates=_estimates(case, lineage, registry), limits=limits)
    method = evolve(
        method, levels=_added_levels(case, layers, choices, registry), mechanical=mechanical
    )
    if not case.operating_case:
        return method
    if temperatures := _temperatures(case):
        coldest = column(reduce(np.minimum, temperatures))
        method = evolve(method, hottest_case=largest(*temperatures), coldest_case=coldest)
    return evolve(method, lowest_pressure=_lowest_pressure(case))


def _method_of(registry: CoreRegistry, sizer: Provided[Sizer]) -> str | None:
    """The method that has the sizer's name, unless one is sepcore's and the other a company's."""
    name = sizer.registered.id
    if sizer.built_in:
        name = registry.built_in_id("method", name.removeprefix(BUILT_IN_PREFIX))
    method = registry.provided["method"].get(name)
    return name if method and method.built_in == sizer.built_in else None


def sizer_of(registry: CoreRegistry, name: str, type: str) -> Sizer | None:
    """The sizer with which a method lays out that type. None if it has none, or is not loaded."""
    if name not in registry.ids("method") or not registry.has_ancestors(name):
        return None
    layers = _layers(registry.lineage(name))
    ids = [x.settings.sizer for x in layers if all_hold(x.when, {"vessel.type": type}.get)]
    provided = registry.provided["sizer"].get(next(filter(None, reversed(ids)), ""))
    return provided.registered if provided and type in provided.registered.types else None


def where_to_find(registry: CoreRegistry, type: str, own_sizer: bool) -> str:
    """The advice on what has a vessel type. With its `own_sizer`, a case gains by no method."""
    methods = [name for name in registry.ids("method") if sizer_of(registry, name, type)]
    if methods and not own_sizer:
        return f"Use the method {one_of(methods)}."
    sizers = registry.provided["sizer"].items()
    if ids := [id for id, provided in sizers if type in provided.registered.types]:
        return f"Set method.sizer to {one_of(ids)}."
    fix = f"Load the plugin whose Sizer has {type!r} in its `types`."
    return f"No sizer that is loaded has it. {fix}{registry.missing_plugins}"


def _temperatures(case: Case) -> list[Array]:
    given = []
    for each in operating_cases(case).values():
        computed = each.computed and each.computed.values.get("conditions.temperature")
        given.append(each.conditions.temperature if computed is None else computed)
    return [column(temperature) for temperature in given if temperature is not None]


def _lowest_pressure(case: Case) -> Array | None:
    given = (each.conditions.pressure for each in operating_cases(case).values())
    pressures = [pressure for pressure in given if pressure is not None]
    return column(reduce(np.minimum, pressures)) if pressures else None


def _layers(lineage: list[Item]) -> list[Layer]:
    layers = []
    for item in lineage:
        layers.append(Layer(item.entry, item))
        layers += [Layer(v, item, v.when, v.warning) for v in item.entry.variant]
    return layers


def _added_levels(
    case: Case, layers: Sequence[Layer], choices: Mapping[str, str | None], registry: CoreRegistry
) -> tuple[Item, ...]:
    """Levels add up, as rules do. Those of a stack that the vessel lacks are left out."""
    type = chosen.vessel_type(case, registry)
    names = {
        name for stack in (type.stacks if type else ()) for name in registry.keys.stacks[stack]
    }
    found = (
        registry.find("level", id, str(layer.item.standard.path), f"method '{layer.item.id}'")
        for layer in layers
        for id in layer.settings.levels
        if all_hold(layer.when, choices.get)
    )
    return tuple(dict.fromkeys(p.registered for p in found if p.registered.id in names))


def _rules(case: Case, lineage: list[Item], registry: CoreRegistry) -> tuple[Provided[Rule], ...]:
    """Rules add up: a case cannot drop those of its method."""
    asked: list[tuple[str, str, str]] = [
        (name, str(item.standard.path), f"method '{item.id}', rules")
        for item in lineage
        for name in item.entry.rules
    ]
    asked += [(n, case.origin("method.rules"), "method.rules") for n in case.method.rules or ()]
    rules = {rule.registered.id: rule for place in asked for rule in registry.rules(*place)}
    return tuple(rules[id] for id in sorted(rules))


def _estimates(
    case: Case, lineage: list[Item], registry: CoreRegistry
) -> tuple[Provided[Estimate], ...]:
    """sepcore's own, the method's, and then the case's. A later one replaces its like."""
    ours = (registry.built_in_id("estimate", id) for id in BUILT_IN_ESTIMATES)
    models = [registry.find("estimate", id) for id in ours if id in registry.provided["estimate"]]
    asked = [
        (name, str(item.standard.path), f"method '{item.id}', estimates")
        for item in lineage
        for name in item.entry.estimates
    ]
    key = "method.estimates"
    asked += [(name, case.origin(key), key) for name in case.method.estimates or ()]
    for model in (registry.find("estimate", *place) for place in asked):
        settled = settled_by(model.registered)
        models = [*(other for other in models if settled.isdisjoint(other.registered.gives)), model]
    return tuple(models)
