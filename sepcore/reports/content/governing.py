"""What sets a vessel's size, in words, and what would shrink it."""

from sepcore.results.model import Result
from sepcore.results.titles import in_sentence, title_in

_DIMENSIONS = ("diameter", "length")
_LESS_TIME = "shorter holdup and surge times"
_LARGER_DROP = "a larger design.gas_droplet"
_REMEDIES = {
    "gas_dropout": _LARGER_DROP,
    "gas_cut_size": _LARGER_DROP,
    "gas_load": "a higher design.max_gas_load",
    "liquid_volume": _LESS_TIME,
    "interface_volume": _LESS_TIME,
    "layer_holdup": _LESS_TIME,
    "vapor_room": _LESS_TIME,
    "sections": _LESS_TIME,
    "light_retention": "a shorter design.retention_time",
    "heavy_holdup": "a shorter design.heavy_holdup_time",
    "heavy_settling": "a larger design.heavy_droplet",
    "light_rising": "a larger design.light_droplet",
    "dispersion_band": "a shorter design.coalescence_time",
    "light_in_heavy": "a better inlet device",
    "heavy_in_light": "a better inlet device",
    "gas_bubble": "a larger design.gas_bubble",
    "carry_over": "a wider inlet or a better inlet device",
    "heavy_velocity": "a higher design.max_axial_velocity",
    "light_velocity": "a higher design.max_axial_velocity",
    "inlet_size": "an inlet device that allows more momentum",
    "inlet_clearance": "an inlet device that allows more momentum",
    "mist_eliminator_fit": "a mist eliminator with a higher K",
}
"""What to try where each check sets a dimension."""


def _cause(result: Result, dimension: str) -> str:
    """Such as "the gas velocity in max gas"."""
    id, case = (getattr(result.governing, name) for name in (dimension, f"{dimension}_case"))
    title = in_sentence(title_in(result, id))
    if id == "slenderness":
        title = "greatest slenderness" if dimension == "diameter" else "least slenderness"
    return f"the {title} in {case}" if case else f"the {title}"


def set_by(result: Result, dimension: str) -> str:
    """The remark on the "diameter" or the "length"."""
    id = getattr(result.governing, dimension)
    if id == "pinned":
        return "pinned"
    if id == "minimum_weight":  # where one case is behind both dimensions, the length names it
        same = result.governing.diameter_case == result.governing.length_case
        return f"for {'the lightest shell' if same else _cause(result, dimension)}"
    return f"set by {_cause(result, dimension)}"


def _remedy(result: Result, dimension: str) -> str:
    """Empty where nothing that the user chose stands behind the dimension."""
    id, design = getattr(result.governing, dimension), result.design
    if id in result.checks and result.checks[id].key:
        return f"relief from the rule {id}"
    if id == "slenderness":
        bound = "larger design.max" if dimension == "diameter" else "smaller design.min"
        return f"a {bound}_slenderness"
    if id in ("gas_velocity", "gas_dropout"):
        if result.vessel.cyclone_count:  # no mist eliminator takes more gas
            return ""
        if design.k_factor:
            return "a higher design.k_factor"
        if result.method.k_factor == "droplet":
            return _LARGER_DROP
        if id == "gas_velocity" or not design.gas_droplet:
            bare = result.vessel.mist_eliminator == "none"
            return "a mist eliminator" if bare else _REMEDIES["mist_eliminator_fit"]
    if _REMEDIES.get(id) == _LESS_TIME and design.slug_volume:
        return f"{_LESS_TIME}, or a smaller slug"
    return _REMEDIES.get(id, "")


def what_sets_the_size(result: Result) -> str:
    """A sentence on the causes, and one on what to try. Empty for a pinned or a failing vessel."""
    free = [name for name in _DIMENSIONS if getattr(result.governing, name) != "pinned"]
    if not free or not result.feasible:
        return ""
    if len(free) == 2 and len({set_by(result, name) for name in free}) == 1:
        text = f"The diameter and the length are {set_by(result, 'length')}."
    else:
        causes = (f"{name} is {set_by(result, name)}" for name in free)
        text = f"The {', and the '.join(causes)}.".replace(" is for ", " is chosen for ", 1)
    remedies = dict.fromkeys(filter(None, (_remedy(result, name) for name in free)))
    return f"{text} To shrink it, try {', or '.join(remedies)}." if remedies else text
