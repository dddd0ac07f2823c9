"""The conventions of the code that a linter cannot hold."""

import ast
from collections import Counter

from tests.builders import ROOT


def test_no_public_class_name_stands_twice():
    names = Counter(
        node.name
        for path in (ROOT / "sip_rights").rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert "Report" in names
    assert [name for name, count in names.items() if count > 1] == []
