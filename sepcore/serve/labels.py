"""What the page calls each key, and the example that it gives for it."""

from sepcore.inputs.case import FLUID_TABLES

_LABELS = {
    "deviation": "Deviations",
    "feed.cut": "Cuts",
    "feed.upstream": "Upstream stages",
    "vessel.type": "Vessel type",
    "method.name": "Method",
    "method.k_factor": "K source",
    "method.drag": "Drag model",
}
_CAPITALS = {"api": "API", "k": "K", "z": "Z"}

EXAMPLES = {
    "feed.api_gravity": "35",
    "feed.gas_gravity": "0.75",
    "feed.bubble_point": "175 bara",
    "feed.bubble_point_temperature": "80 degC",
    "gas.flow": "500000 Sm3/d",
    "gas.density": "25 kg/m3",
    "gas.specific_gravity": "0.7",
    "gas.viscosity": "0.012 cP",
    "liquid.density": "800 kg/m3",
    "liquid.api_gravity": "35",
    "liquid.viscosity": "2 cP",
    "liquid.molar_mass": "120 g/mol",
    "heavy_liquid.density": "1020 kg/m3",
    "heavy_liquid.viscosity": "0.7 cP",
    "heavy_liquid.surface_tension": "65 mN/m",
    "heavy_liquid.molar_mass": "18 g/mol",
    "vessel.length": "6 m",
    "design.flow_margin": "1.2",
    "design.max_nozzle_velocity": "70 m/s",
    "design.liquid_outlet_velocity": "1 m/s",
    "design.heavy_droplet": "500 um",
    "design.diameter_step": "100 mm",
    "design.length_step": "250 mm",
    "design.cyclone_length": "400 mm",
    "outlets.max_heavy_in_light": "2 %",
    "outlets.test_heavy_in_light": "2 %",
    "outlets.light_dispersed": "2 %",
    "outlets.heavy_dispersed": "20 %",
    "mechanical.design_temperature": "90 degC",
    "mechanical.min_design_temperature": "-20 degC",
}
"""For the keys whose kind of quantity has no example, or one of the wrong size for them."""


def in_words(name: str) -> str:
    """The name of a key or a table, as a label.

    >>> in_words("api_gravity"), in_words("heavy_liquid")
    ('API gravity', 'Heavy liquid')
    """
    text = " ".join(_CAPITALS.get(word, word) for word in name.split("_"))
    return text[:1].upper() + text[1:]


def label(key: str) -> str:
    """The label of a key's field, which stands under the heading of its table."""
    return _LABELS.get(key) or in_words(key.rpartition(".")[2])


def full_label(key: str) -> str:
    """The label of a key where no heading says which fluid it is of.

    >>> full_label("liquid.api_gravity"), full_label("conditions.pressure")
    ('Liquid API gravity', 'Pressure')
    """
    table = key.partition(".")[0]
    is_of_a_fluid = table in FLUID_TABLES and table != "conditions" and key not in _LABELS
    return in_words(key.replace(".", "_")) if is_of_a_fluid else label(key)
