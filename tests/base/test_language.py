"""Every message exists in both languages, and the code passes it exactly the values that it names."""

import ast
import re
import string
import tomllib
from collections import Counter

import pytest

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, texts
from sip_rights.rules.codes import Rule
from tests.builders import ROOT


def names_in(sentence):
    return {name for _, name, _, _ in string.Formatter().parse(sentence) if name}


def test_both_languages_name_the_same_values():
    for key, entry in (texts("findings") | texts("phrases")).items():
        for suffix in ("", "_advice", "_title") if "effect" in entry else ("",):
            assert names_in(entry[f"de{suffix}"]) == names_in(entry[f"en{suffix}"]), key


def test_every_sentence_in_the_code_exists_and_gets_its_values():
    for path in (ROOT / "sip_rights").rglob("*.py"):
        for call in (each for each in ast.walk(ast.parse(path.read_text())) if isinstance(each, ast.Call)):
            group = {"Finding": "findings", "Text": "phrases"}.get(getattr(call.func, "id", None))
            if group and isinstance(call.args[0], ast.Constant) and all(each.arg for each in call.keywords):
                entry = texts(group)[call.args[0].value]
                needed = names_in(entry["en"] + entry.get("en_advice", "")) - (
                    {"place"} if group == "findings" else set()
                )
                assert needed == {each.arg for each in call.keywords}, (path, call.lineno)


def test_every_rule_has_a_sentence_and_gets_its_values():
    assert {rule.value for rule in Rule} >= {key for key in texts("phrases") if key.startswith("rule-")}
    assert {rule.value for rule in Rule} <= texts("phrases").keys()
    for path in (ROOT / "sip_rights").rglob("*.py"):
        for call in (each for each in ast.walk(ast.parse(path.read_text())) if isinstance(each, ast.Call)):
            if named := re.fullmatch(r"Rule\.(\w+)\.applied", ast.unparse(call.func)):
                needed = names_in(texts("phrases")[Rule[named[1]]]["en"])
                assert needed == {each.arg for each in call.keywords}, (path, call.lineno)


def test_a_mistyped_code_fails_at_once():
    with pytest.raises(KeyError):
        Finding("fixity-missmatch", Place("x"))


@pytest.mark.parametrize("group", ["phrases", "findings"])
def test_no_key_stands_in_two_files(group):
    files = (ROOT / "sip_rights" / "base" / "texts").glob(f"{group}*.toml")
    keys = Counter(key for path in files for key in tomllib.loads(path.read_text()))
    assert [key for key, count in keys.items() if count > 1] == []
