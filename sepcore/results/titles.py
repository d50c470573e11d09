"""What people read instead of the id of a check, or of what else can set a dimension."""

from sepcore.results.model import Result

_TITLES = {
    "liquid_volume": "Room for the liquid",
    "interface_volume": "Room for the interface",
    "vapor_room": "Room for the gas",
    "gas_cut_size": "Cut size in the gas",
    "heavy_settling": "Settling of heavy drops",
    "light_rising": "Rising of light drops",
    "gas_dropout": "Settling of drops in the gas",
    "gas_load": "Gas load",
    "light_in_heavy": "Light liquid in the heavy outlet",
    "heavy_in_light": "Heavy liquid in the light outlet",
    "gas_bubble": "Rising of gas bubbles",
    "heavy_holdup": "Retention of the heavy liquid",
    "level_spacing": "Room between levels",
    "mist_eliminator_fit": "Room for the mist eliminator",
    "inlet_size": "Inlet bore against the shell",
    "slug_volume": "Room for the slug",
    "weir_flooded": "Weir or standpipe under the liquid",
    "min_slenderness": "Least slenderness",
    "bucket_lip": "Freeboard of the bucket",
    "pinned_vapor_height": "Pinned vapor height",
}
"""The checks whose description differs between methods, or means little apart from its figures."""
_OTHER_CAUSES = {
    "pinned": "Pinned",
    "minimum_weight": "Lightest shell",
    "smallest_diameter": "Smallest diameter of the method",
    "minimum_heights": "Minimum heights",
    "space_over_inlet": "Space over the inlet",
    "mist_eliminator_room": "Height for the mist eliminator",
    "layout": "Layout",
}


def check_title(id: str, description: str = "") -> str:
    """A few plain words for a check: ours if we have some, else its description, else its id's."""
    if id in _TITLES:
        return _TITLES[id]
    if description and description != id:
        return description
    words = id.replace("_", " ").replace("-", " ")
    return words[:1].upper() + words[1:]


def title_in(result: Result, id: str) -> str:
    """The title of one of the result's checks, or of another value of `Result.governing`."""
    if id in result.checks:
        return result.checks[id].title
    if id == "smallest_diameter" and result.vessel.shell_pipe:
        return "Smallest pipe"
    return _OTHER_CAUSES.get(id) or check_title(id)


def in_sentence(title: str) -> str:
    """A title with a small first letter, unless it starts with a symbol such as K or NLL."""
    first = title.partition(" ")[0]
    return title[0].lower() + title[1:] if first[1:].islower() else title
