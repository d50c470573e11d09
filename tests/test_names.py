"""Names in the source."""

import ast
from collections import Counter

from duties import ROOT


def test_no_two_classes_share_a_name():
    paths = [path for folder in ("sepcore", "plugins") for path in (ROOT / folder).rglob("*.py")]
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
