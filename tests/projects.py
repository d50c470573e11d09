"""What the tests of projects share: small feeds, and a way to write a project file."""

from pathlib import Path

from duties import ROOT

import sepcore
from sepcore.inputs.toml_text import assignment

EXAMPLE = ROOT / "examples" / "project" / "three-stages.toml"
LIGHT_ENDS = {"C1": 45.0, "C2": 8.0, "C3": 8.0, "nC4": 6.0, "nC6": 5.0}
CUT = {"name": "C7+", "amount": 28.0, "molar_mass": "210 g/mol", "specific_gravity": 0.84}
WELL = {"model": "peng-robinson", "flow": "1000 kmol/h", "composition": LIGHT_ENDS, "cut": [CUT]}
WET_WELL = WELL | {"water_flow": "12 m3/h"}
WELL_TEST = {
    "model": "black-oil",
    "oil_flow": "20000 STB/d",
    "api_gravity": 36,
    "gas_oil_ratio": "750 scf/STB",
    "gas_gravity": 0.85,
    "water_cut": "25 %",
}
TYPED = {
    "gas": {"flow": "1000 m3/h", "density": "20 kg/m3"},
    "liquid": {"flow": "10 m3/h", "density": "800 kg/m3"},
}


def vessel(tag, bara, celsius=60, inlets=None, type="vertical", **keys):
    """The keys of one [[separator]]."""
    conditions = {"pressure": f"{bara} bara", "temperature": f"{celsius} degC"}
    table = {"tag": tag, "conditions": conditions, "vessel": {"type": type}} | keys
    return table | ({"from": inlets} if inlets else {})


def project_file(*separators, **top):
    lines = [assignment(key, value) for key, value in top.items()]
    for separator in separators:
        lines += ["[[separator]]", *(assignment(key, value) for key, value in separator.items())]
    Path("plant.toml").write_text("\n".join(lines), "utf-8")
    return "plant.toml"


def sized(*separators, **top):
    return sepcore.size_project(project_file(*separators, **top))


def stream(result, name, case="base"):
    (found,) = (s for s in result.streams if (s.name, s.operating_case) == (name, case))
    return found


def codes(result):
    return [warning.code for warning in result.cautions]
