"""A case as the text in the page's fields, and its way from and to a case file."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from sepcore.errors import InputError, Problem
from sepcore.inputs import structuring
from sepcore.inputs.case import Case, CaseFile
from sepcore.inputs.case_keys import LABELS
from sepcore.inputs.config import Config
from sepcore.inputs.declared_values import tidy_declared
from sepcore.inputs.draft import OVERRIDE
from sepcore.inputs.files import parse_value
from sepcore.inputs.toml_text import assignment, inline
from sepcore.registry.registry import CoreRegistry
from sepcore.sizing.basis.read_case import read_case

CASES, DEVIATIONS = "operating_case", "deviation"
UNNAMED = "case"
"""The name of a case whose field for it is empty. The command takes it from the file's name."""

_FIELD_KEY = re.compile(r"[a-z0-9_-]+(\.[a-z0-9_-]+)?")
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,14})(\.[0-9]{1,20})?")
_FLAGS = {"true": True, "false": False}
_LONGEST_FILE_NAME = 60


@frozen
class TypedCase:
    """The text of each field that is not empty.

    Attributes
    ----------
    values : mapping of str to str
        By case key, such as "gas.flow" or "name".
    cases : tuple of mapping
        The same for each operating case.
    """

    values: Mapping[str, str]
    cases: tuple[Mapping[str, str], ...] = ()

    @property
    def file_stem(self) -> str:
        """The case's name, as the start of a file name that every system allows."""
        words = re.findall(r"\w+", self.values.get("name", "").lower())
        return "-".join(words)[:_LONGEST_FILE_NAME] or UNNAMED


def is_field_key(key: str) -> bool:
    """Whether a field can have this key: a name, or a table and a name, in lower case."""
    return bool(_FIELD_KEY.fullmatch(key)) and key.partition(".")[0] != CASES


def case_field(number: int, key: str) -> str:
    """How a message names a key of an operating case. The cases count from 1."""
    return f"{CASES}[{number}].{key}"


def _is_quoted(text: str) -> bool:
    return len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"


def _as_text(key: str, value: object) -> str:
    if not isinstance(value, str):
        return inline(value)
    reads_otherwise = value.startswith(("[", "{")) or _is_quoted(value) or value in _FLAGS
    return f'"{value}"' if reads_otherwise and key not in LABELS else value


def as_fields(tables: Mapping[str, Any], file: Path) -> dict[str, str]:
    """The text for each key of `tables`. Raises `InputError` for a name that no key can have."""
    fields = {}
    for name, content in tables.items():
        is_table = isinstance(content, dict)
        for inner, value in content.items() if is_table else [("", content)]:
            key = f"{name}.{inner}" if is_table else name
            if "." in name or not is_field_key(key):
                message = "is no key of a case. Correct it in the file: `sepcore keys` lists them."
                raise InputError(Problem(str(file), key, message))
            fields[key] = _as_text(key, value)
    return fields


def from_tables(raw: Mapping[str, Any], file: Path, registry: CoreRegistry) -> TypedCase:
    """The fields for the tables of a case file.

    Wrong values and unknown keys are kept, so that the user sees them and can correct them.
    """
    tables = tidy_declared(structuring.tidy_keys(dict(raw), CaseFile), registry.keys.case)
    if str(tables.get("format")) == "1":
        del tables["format"]
    cases = tables.pop(CASES, [])
    if not (isinstance(cases, list) and all(isinstance(case, dict) for case in cases)):
        message = "is not a list. Head each entry with double brackets, [[...]]."
        raise InputError(Problem(str(file), CASES, message))
    values = as_fields({"name": file.stem} | tables, file)
    return TypedCase(values, tuple(as_fields(case, file) for case in cases))


def _as_value(key: str, text: str, kinds: tuple[str, ...]) -> object:
    """What a case file would have for a field's text. Raises ValueError for bad inline TOML."""
    if key in LABELS:
        return text
    if _is_quoted(text):  # as `--set` takes it
        return text[1:-1]
    if "table" in kinds and "=" in text and not text.startswith(("[", "{")):
        text = f"{{ {text} }}"
    if text.startswith(("[", "{")):
        return parse_value(" ".join(text.splitlines()))
    if text in _FLAGS and not {"text", "choice"} & set(kinds):
        return _FLAGS[text]
    if "number" in kinds and _PLAIN_NUMBER.fullmatch(text):
        return float(text) if "." in text else int(text)
    return text


def _values(typed: TypedCase, registry: CoreRegistry) -> list[dict[str, object]]:
    """The values by key: first the case's own, and then those of each operating case."""
    kinds = {key.name: key.kinds for key in registry.case_keys()}
    problems: list[Problem] = []

    def read(number: int, fields: Mapping[str, str]) -> Iterator[tuple[str, object]]:
        tables = {key.partition(".")[0] for key in fields if "." in key}
        for key, text in fields.items():
            field = case_field(number, key) if number else key
            if key in tables:
                problems.append(Problem("", field, "is the name of a table. Empty this field."))
                continue
            try:
                if (value := _as_value(key, text.strip(), kinds.get(key, ()))) != "":
                    yield key, value
            except ValueError as error:
                problems.append(Problem("", field, str(error)))

    values = [dict(read(*pair)) for pair in enumerate((typed.values, *typed.cases))]
    if problems:
        raise InputError(*problems)
    return values


def _nested(values: Mapping[str, object]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for key, value in values.items():
        table, dot, name = key.partition(".")
        if dot:
            tables.setdefault(table, {})[name] = value
        else:
            tables[key] = value
    return tables


def as_case(
    typed: TypedCase,
    config: Config,
    registry: CoreRegistry,
    *,
    needs_type: bool = True,
    whole: bool = True,
) -> Case:
    """The case that the command reads from `as_toml`. Raises `InputError` with every problem.

    A case that need not be `whole` may lack required keys.
    """
    own, *others = _values(typed, registry)
    values = {"name": UNNAMED, **own, CASES: [_nested(other) for other in others]}
    case = read_case(None, values, config, registry, needs_type=needs_type, whole=whole)
    from_config = {key: origin for key, origin in case.origins.items() if origin != OVERRIDE}
    return evolve(case, file=f"{typed.file_stem}.toml", origins=from_config)


def as_toml(typed: TypedCase, registry: CoreRegistry) -> str:
    """The case file, in the order of the form. A wrong value is written as it was typed."""
    own, *others = _values(typed, registry)
    order = {key: at for at, key in enumerate((*LABELS, *registry.keys.case))}

    def ordered(values: Mapping[str, object]) -> list[tuple[str, object]]:
        return sorted(values.items(), key=lambda pair: order.get(pair[0], len(order)))

    blocks: dict[str, list[str]] = {"": [] if "format" in own else ["format = 1"]}
    deviations = own.get(DEVIATIONS)
    if isinstance(deviations, list) and all(isinstance(entry, dict) for entry in deviations):
        del own[DEVIATIONS]
        waived = [[f"[[{DEVIATIONS}]]", *(assignment(*p) for p in d.items())] for d in deviations]
    else:
        waived = []
    for key, value in ordered(own):
        table, _, name = key.rpartition(".")
        blocks.setdefault(table, [f"[{table}]"]).append(assignment(name, value))
    cases = [[f"[[{CASES}]]", *(assignment(*pair) for pair in ordered(other))] for other in others]
    return "\n\n".join("\n".join(lines) for lines in (*blocks.values(), *waived, *cases)) + "\n"
