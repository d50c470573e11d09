"""Writes docs/keys.md from the registry's list of keys. `make api` runs it."""

from itertools import groupby
from pathlib import Path

import sepcore
from sepcore.reports.key_list import takes

PAGE = Path(__file__).parent.parent / "docs" / "keys.md"
_OPENING = """# The keys of a case

This page is made from the same list as `sepcore keys`, which also shows your company's keys.
[The case file](case-file.md) explains how the keys work together, and [Units](units.md) lists the
units of each kind of quantity. Each method's page has its defaults.
"""


def page() -> str:
    """The whole page, in Markdown."""
    lines = [_OPENING.rstrip()]
    keys = sepcore.load_registry().case_keys()
    for table, group in groupby(keys, lambda key: key.name.partition(".")[0]):
        lines += ["", f"## [{table}]", ""]
        if table == "heavy_liquid":
            lines.append("It has the same keys as `[liquid]`.")
            continue
        lines += ["| Key | It takes | Meaning |", "|---|---|---|"]
        for key in group:
            default = f" Default: `{key.default}`." if key.default else ""
            method = f" For the method `{key.method}`." if key.method else ""
            lines.append(f"| `{key.name}` | {takes(key)} | {key.description}{default}{method} |")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8")
