"""Says how to mend a TOML syntax error, from the parser's message and the line that it names."""

import re

_BY_ERROR = (
    (
        r"Cannot overwrite|Duplicate inline|Cannot mutate",
        "This key has a value already, earlier in the same table. Keep one.",
    ),
    (
        r"Cannot declare|Cannot redefine",
        "This [heading] is there twice. Put its keys under one; or, for a list of entries such as"
        " [[operating_case]], use double brackets.",
    ),
    (
        r"Unescaped '\\'|Invalid hex value|Escaped character",
        "Between double quotes, a backslash starts an escape. Put a Windows path in single quotes,"
        " like 'C:\\standards', or write it with /.",
    ),
    (r"Expected '\]", "Write a heading as one name in brackets, like [heavy_liquid]."),
)
"""A pattern for the parser's message, and the fix."""

_VALUE = r"^[^=]*=\s*"
_END = r"\s*(?:#.*)?$"
_BY_LINE = (
    (
        r"^[^\"']*[\u00a0\u202f]|[\"'] *[\u00a0\u202f]+ *(?:#.*)?$",
        "It has no-break spaces, as text from a web page does. Retype them.",
    ),
    (r"[\u200b-\u200f\u2060\ufeff]", "The line has an invisible character. Retype it."),
    (
        r"^[^#]*[\u201c\u201d\u201e\u2018\u2019«»]",
        'The line has curly quotes. Use straight quotes, like flow = "5 m3/h".',
    ),
    (r"^\s*(?:```|~~~)", "Remove the lines of ``` or ~~~ that were copied with the text."),
    (r"^\s*(?:;|//|!|%)", "Start a comment with #."),
    (r"^\s*\[.*\]\s*[^\s#\]]", "Put a heading on a line of its own."),
    (r"^[^=]*$", 'Write each line as key = value, like flow = "5 m3/h". Start a comment with #.'),
    (
        r"^\s*[^\s=\"']+(?: +[^\s=]+)+\s*=",
        "A key has no spaces or units. Join its words with _, like molar_mass.",
    ),
    (r"^[^=\"']*[^\w\s.=\"'-][^=]*=", 'Put a key that has signs in quotes, like "C7+" = 0.5.'),
    (_VALUE + _END, "The key has no value. Give one, or remove the line."),
    (_VALUE + r"[+-]?\.[0-9]+" + _END, "Put a zero before the decimal point, like 0.85."),
    (_VALUE + r"[+-]?[0-9]+\." + _END, "Put a zero after the decimal point, like 85.0."),
    (
        _VALUE + r"[+-]?[0-9.]+(?:,[0-9.]+)+" + _END,
        "Write a number with a decimal point and no commas, like 0.85.",
    ),
    (_VALUE + r"[+-]?0[0-9]+" + _END, "Remove the leading zero; or, for a name, add quotes."),
    (_VALUE + r"(?:True|False|TRUE|FALSE)" + _END, "Write true or false in lower case."),
    (
        _VALUE + r"\"[^\"]*[0-9] *\"\"",
        'An inch mark ends the text. Write "48 in", or use single quotes: \'48"\'.',
    ),
    (_VALUE + r"(?:\"[^\"]*|'[^']*)$", "The quote is not closed. Close it on the same line."),
    (
        _VALUE + r"(?:\"[^\"]*\"|'[^']*')\s*[^\s#]",
        "Something follows the closing quote. Move it inside, remove it, or put # before it.",
    ),
    (_VALUE + r"[\[{]", "Put commas between the items and quotes around text, and close the list."),
    (
        _VALUE + r"[+-]?\.?[0-9]",
        'Put each value that has a unit in straight quotes, like flow = "5 m3/h".',
    ),
    (_VALUE + r"[^\s\"']", 'Put text in straight quotes, like type = "vertical".'),
)
"""A pattern for the line, and the fix. The first that fits is given."""

_LONGEST_LINE = 500
"""Characters of a line that are searched, which bounds the time that the patterns take."""
_UNCLOSED = "Check that each quote and bracket, on that line and before it, is closed."


def syntax_fix(text: str, error: str) -> str:
    """One or two sentences that say how to mend `text`, which the parser refused with `error`.

    >>> syntax_fix("z = .85", "Invalid value (at line 1, column 5)")
    'Put a zero before the decimal point, like 0.85.'
    """
    if error.startswith("Unclosed"):
        return "Put commas between the items of a list, and close it with its bracket."
    place = re.search(r"at line ([0-9]+)", error)
    line = text.split("\n")[int(place[1]) - 1 if place else -1][:_LONGEST_LINE]
    fixes = [fix for pattern, fix in _BY_ERROR if re.match(pattern, error)]
    fixes += [fix for pattern, fix in _BY_LINE if line.strip() and re.search(pattern, line)]
    return fixes[0] if fixes else _UNCLOSED
