"""Ties the estimates of the liquid outlets to one plant measurement."""

import warnings
from collections.abc import Mapping

import numpy as np
from attrs import evolve

from sepcore.errors import InputError, InputWarning, Problem, one_of
from sepcore.inputs.case import Case, given_values
from sepcore.inputs.case_keys import BUILT_IN_KEYS
from sepcore.inputs.variation import with_values
from sepcore.registry.method import Method
from sepcore.results.model import Result
from sepcore.sizing.job.set_up import context_for
from sepcore.sizing.size import size_and_build, size_case
from sepcore.studies.rated_vessel import not_given
from sepcore.units.display import figures

_DIGITS = 6
"""A share follows a high power of its cut size, so that is written with many digits."""
_WATER_CUT = "outlets.test_water_cut"
_SAME_CUT = 0.001
_NORMAL_LEVELS = ("normal_level", "interface_level", "boot_normal_level")
_ALSO_BEARING = ("separation_length", "boot_diameter", "downcomer_area", "plate_pack_length")
"""Other pins that a cut size depends on."""


def tests_of(
    case: Case, method: Method, measured: Mapping[str, str | None], asked_as: Mapping[str, str]
) -> dict[str, str | None]:
    """The keys of [outlets] for what was measured in the base case. None is a key to remove.

    `measured` has the text for "light_in_heavy" and "heavy_in_light", or None. `asked_as` has the
    option or argument that gave each, for the messages.
    """
    shares = {outlet: text for outlet, text in measured.items() if text is not None}
    if not shares:
        message = f'No measurement is given. Give {one_of(asked_as.values())}, like "450 mg/L".'
        raise InputError(Problem("", "", message))
    for outlet, text in shares.items():
        try:
            BUILT_IN_KEYS.by_name[f"outlets.test_{outlet}"].reader(text)
        except ValueError as error:
            raise InputError(Problem("", asked_as[outlet], str(error))) from None
    method = evolve(method, rules=(), limits=())
    result = _as_tested(case, method)
    fluids = result.fluids
    if not (fluids.liquid_flow and fluids.heavy_liquid_flow):
        key = "heavy_liquid.flow" if fluids.liquid_flow else "liquid.flow"
        raise InputError(Problem(case.origin(key), key, "is zero. A test needs both liquids."))
    water_cut = fluids.heavy_liquid_flow / (fluids.liquid_flow + fluids.heavy_liquid_flow)
    tests: dict[str, str | None] = {}
    for outlet in measured:
        drop, key = outlet.partition("_")[0], f"outlets.test_{outlet}"
        if outlet in shares:
            cut = result[f"performance.{outlet}.cut_size"]
            tests[key] = shares[outlet]
            tests[f"outlets.test_{drop}_cut_size"] = f"{figures(1e6 * cut, _DIGITS)} um"
            tests |= {k: None for k in [f"outlets.{drop}_median"] if case.get(k) is not None}
        elif case.get(key) is not None and abs((case.get(_WATER_CUT) or 0) - water_cut) > _SAME_CUT:
            message = "is from a test at another water cut. Measure both outlets, or remove it."
            raise InputError(Problem(case.origin(key), key, message))
    tests[_WATER_CUT] = f"{figures(100 * water_cut, _DIGITS)} %"
    try:
        tuned = size_case(with_tests(case, tests), method)  # a share that cannot be is refused
    except InputError as error:
        options = {f"outlets.test_{outlet}": asked_as[outlet] for outlet in shares}
        raise InputError(
            *(
                evolve(p, file="", key=options[p.key]) if p.key in options else p
                for p in error.problems
            )
        ) from None
    for outlet in (outlet for outlet in shares if f"outlets.test_{outlet}" in tuned.unused):
        model = method.estimate_of(f"performance.{outlet}.worst")
        name = f"the estimate {model.registered.id}" if model else "this method"
        message = f"would change nothing: {name} does not read a test. Use a method without it."
        raise InputError(Problem("", asked_as[outlet], message))
    return tests


def with_tests(case: Case, tests: Mapping[str, str | None]) -> Case:
    """The case, as if its file had those keys of [outlets]."""
    values = {k: text and BUILT_IN_KEYS.by_name[k].reader(text) for k, text in tests.items()}
    table = {**case.typed.get("outlets", {}), **{k.partition(".")[2]: v for k, v in tests.items()}}
    typed = {**case.typed, "outlets": {name: v for name, v in table.items() if v is not None}}
    return evolve(with_values(case, values), typed=typed)


@np.errstate(all="ignore")
def _as_tested(case: Case, method: Method) -> Result:
    """The vessel in its base case, with nothing said of its outlets."""

    def refuse(pins: list[str]) -> InputError:
        message = "is missing. A test is of the vessel as it ran, so give it."
        return InputError(*(Problem(case.file, f"vessel.{pin}", message) for pin in pins))

    bare = with_values(case, dict.fromkeys(given_values(case, ["outlets"])))
    context = context_for(bare, method)
    if not context.three_phase:
        message = "has one liquid, so there is nothing to tune. Choose a three-phase type."
        raise context.refuse("vessel.type", message)
    if lacking := [pin for pin in ("diameter", "length") if not context.typed(f"vessel.{pin}")]:
        raise refuse(lacking)
    result, vessel = size_and_build(bare, method)
    needed = list(_NORMAL_LEVELS)
    if result.vessel.weir_kind == "spill-over":  # the light layer then reaches the weir
        needed[0] = "weir_height"
    free = not_given(vessel, context)
    if lacking := [pin for pin in needed if pin in free]:
        raise refuse(lacking[:1] if "boot_normal_level" in lacking else lacking)
    for outlet, pin in (("light_in_heavy", "interface_level"), ("heavy_in_light", needed[0])):
        if (
            not result[f"performance.{outlet}.cut_size"]
            and context.liquid_flow * context.heavy_liquid_flow
        ):
            raise refuse([pin])
    if assumed := [f"vessel.{pin}" for pin in _ALSO_BEARING if pin in free]:
        message = f"the cut sizes rest on assumed parts. Give {', '.join(assumed)}."
        warnings.warn(f"{case.file}: {message}", InputWarning, stacklevel=2)
    return result
