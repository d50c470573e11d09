"""Rewords the command's messages for the page, which has labels and no quotes or options."""

import re
from collections.abc import Collection

from attrs import evolve

from sepcore.inputs.case import TABLES
from sepcore.reports.content.blocks import Bullets, Section
from sepcore.serve.labels import full_label, in_words

_PHRASES = [
    (re.compile(pattern), words)
    for pattern, words in (
        (r", in quotes(?=,)|, with no quotes", ""),
        (r"is not text\. Put it in quotes\.", "cannot be read. Type it again."),
        (
            r"is not a (list|table)\. (Head each entry|Write it under).*",
            "cannot be shown as a grid. Empty the field, and then fill in the grid.",
        ),
        (r"^'' is not .*", "has only quotes. Type a value, or empty the field."),
        (r"and add under \[feed\]: cut = .*", "and give it a row under feed.cut."),
        (r"Add one, like \{ C1 .*", "Fill in its grid, or paste one."),
        (r"or specific_gravity or api_gravity", "or a specific gravity, or an API gravity"),
        (r"amount, molar_mass and specific_gravity", "amount, molar mass and specific gravity"),
        (r"or remove \[(\w+)\]", r"or press Clear beside [\1]"),
        (r"Remove \[(\w+)\]", r"Press Clear beside [\1]"),
        (r"or use `size`", "or go to the Size tab"),
        (r"or `rate` a vessel", "or go to the Rate tab with a vessel"),
        (r"Run `sepcore tune` on a plant test", "Press “Tune to a measurement” in the Rate tab"),
        (r"Let `sepcore tune[^`]*` write both", "Empty it, and tune to a measurement"),
        (r"`sepcore tune`", "Tuning to a measurement"),
        (r"Name the type to size it", "Choose that type in the form to size it"),
        (r"the top-level tables are", "the fields above are"),
        (r"is waived in deviation\[[0-9]+\] too", "is waived in an earlier row too"),
        (r", with the case file's", ", with the page's"),
        (r", or size each row by itself with sepcore batch", ""),
        (r"that --decimal names", "that is chosen above"),
        (r"or give --decimal", "or choose the decimal mark above"),
    )
]
_WITH_EXAMPLE = re.compile(r'(Give a [a-z -]+, like|Write it like|Add one, like) "[^"]*"')
_WITH_UNIT = re.compile(r'(has no unit\. Add one, like) "(\S+) [^"]*"')
_PARTS = re.compile(
    r"(?P<typed>(?<!\w)'[^']*'(?!\w))|\"(?P<quoted>[^\"]*)\"|\[(?P<table>[a-z_.]+)\]"
    r"|(?P<key>\b[a-z_]+\.[a-z0-9_]+\b(?!\.\w))"
)


def _with_example(message: str, example: str) -> str:
    number_and_unit = re.fullmatch(r'[-+0-9.,eE ]*[0-9] +([^"]+)', example)
    if not number_and_unit:
        return message
    if _WITH_UNIT.search(message):
        return _WITH_UNIT.sub(lambda m: f'{m[1]} "{m[2]} {number_and_unit[1]}"', message)
    return _WITH_EXAMPLE.sub(lambda m: f'{m[1]} "{example}"', message)


def _with_phrases(message: str) -> str:
    for pattern, words in _PHRASES:
        message = pattern.sub(words, message)
    return message


def _reworded(message: str, keys: Collection[str], keeps_quotes: bool) -> str:
    def reworded(part: re.Match[str]) -> str:
        if (name := part["key"] or part["table"]) in keys:
            return f"“{full_label(name)}”"
        if name in TABLES:
            return f"“{in_words(name)}”"
        return part[0] if keeps_quotes else part["quoted"] or part[0]

    return _PARTS.sub(reworded, message)


def for_the_page(message: str, keys: Collection[str], example: str = "") -> str:
    """`message` with each of the case `keys` and each table called by its label.

    `example` is a value that suits the field better than the one in the message.

    >>> for_the_page("'5' has no unit. Add one, in quotes, like \\"5 m3/h\\".", [], "900 Sm3/d")
    "'5' has no unit. Add one, like 5 Sm3/d."
    >>> for_the_page("Give gas.z, or swap [liquid] and [heavy_liquid].", ["gas.z"])
    'Give “Gas Z”, or swap “Liquid” and “Heavy liquid”.'
    """
    return _reworded(_with_example(_with_phrases(message), example), keys, keeps_quotes=False)


def advice_for_the_page(advice: str, keys: Collection[str]) -> str:
    """The same for a sentence of a result. It keeps its quotes, which stand around titles there.

    >>> advice_for_the_page('"Gas load" fails. Give gas.z.', ["gas.z"])
    '"Gas load" fails. Give “Gas Z”.'
    """
    return _reworded(_with_phrases(advice), keys, keeps_quotes=True)


def section_for_the_page(section: Section, keys: Collection[str]) -> Section:
    """The section, with `advice_for_the_page` for each sentence in its lists."""
    blocks = [
        evolve(block, items=[advice_for_the_page(item, keys) for item in block.items])
        if isinstance(block, Bullets)
        else block
        for block in section.blocks
    ]
    return evolve(section, blocks=blocks)
