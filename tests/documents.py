"""What the tests of drawings, reports and datasheets share."""

from xml.etree import ElementTree

from duties import ROOT

EXAMPLES = ROOT / "examples"
SCRUBBER, FIELD_LIFE = EXAMPLES / "existing-scrubber.toml", EXAMPLES / "field-life.toml"
SVG = "{http://www.w3.org/2000/svg}"

AWKWARD = {
    "<b>V&1</b>": "<b>V&1</b>",
    "=1+1": "=1+1",
    "[red]": "[red]",
    "{=1+1}": "{=1+1}",
    "<r><t>x</t></r>": "<r><t>x</t></r>",
    '"}</style>{{ 7*7 }}': '"}</style>{{ 7*7 }}',
    "a\x01b\x1b\uffff": "a\\x01b\\x1b\\uffff",
}
"""Names, and how a document shows them."""

BARE_SIZER = """
from sepcore.plugin import Layout, Sizer, diameter_steps, hookimpl

TYPES = ("vertical", "horizontal", "vertical-3p", "vertical-baffle", "horizontal-3p",
         "horizontal-boot", "horizontal-weir", "horizontal-bucket")

def lay_out(duty, shell):
    length = 3 * shell.diameter if shell.length is None else shell.length
    top = shell.diameter if duty.horizontal else length
    return Layout(length=length, vapor_height=0.6 * top, levels={"high": 0.4 * top}, checks=[])

@hookimpl
def sepcore_sizers():
    return [Sizer("bare", dict.fromkeys(TYPES, lay_out), lambda duty: diameter_steps(0.25))]
"""
"""A plugin whose vessels have a length, a vapor height and one level, and nothing else."""


def sets(keys):
    """The options that set these keys."""
    return [part for key, value in keys.items() for part in ("--set", f"{key}={value}")]


def labels(svg):
    """The text of a picture, which must be well-formed."""
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]
