"""Every finding code, provoked from the outside."""

import json
from importlib import import_module

import jsonschema
import pytest

from sip_rights.base.language import texts
from sip_rights.report.pages import package_page
from tests.builders import ROOT, codes

VALIDATOR = jsonschema.Draft202012Validator(json.loads((ROOT / "sip_rights" / "report.schema.json").read_text()))
GROUPS = (path.stem.split("-")[2] for path in sorted((ROOT / "sip_rights" / "base" / "texts").glob("findings-*.toml")))
PROVOKED = {code: case for group in GROUPS for code, case in import_module(f"tests.findings.{group}").CASES.items()}


def test_every_code_is_provoked():
    assert PROVOKED.keys() == texts("findings").keys()


@pytest.mark.parametrize("code", PROVOKED)
def test_a_finding_comes_with_its_outcome_its_place_and_both_languages(tmp_path, code):
    provoke, expected = PROVOKED[code]
    outcome, *others = expected.split()
    report = provoke(tmp_path)
    assert (report.outcome, set(codes(report))) == (outcome, {code, *others})
    english, german = (report.in_language(lang).findings[codes(report).index(code)] for lang in ("en", "de"))
    assert english.location
    assert english.message != german.message
    assert english.advice != german.advice
    assert "secret" not in report.to_json()
    VALIDATOR.validate(json.loads(report.to_json()))
    for lang in ("en", "de"):
        assert code in package_page(report.in_language(lang))
