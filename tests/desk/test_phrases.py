"""Every phrase that a page uses exists. A missing one fails only when its page is rendered, which may be rare."""

import re
from typing import get_args, get_type_hints

import pytest

from sip_rights.base.language import texts
from sip_rights.facts.model import Relation
from sip_rights.overview.causes import UNASSESSED
from sip_rights.report.model import Occasion, Reason
from sip_rights.rules.evidence import Claim
from sip_rights.rules.term.missing import MissingKind
from sip_rights.sources.table.columns import COLUMNS
from tests.builders import ROOT

PAGES = [*(ROOT / "sip_rights").glob("*/templates/*.html"), *(ROOT / "sip_rights" / "desk").rglob("*.py")]


def named(pattern):
    """Return the phrase keys that the pattern finds in the templates and in the desk's code."""
    return {key for path in PAGES for key in re.findall(pattern, path.read_text())}


def test_every_phrase_that_a_page_names_exists():
    plain = named(r"""\bt\(["']([\w-]+)["'][,)]""")
    counted = {key + ending for key in named(r'counted\("([\w-]+)"') for ending in ("", "-one")}
    errors = {key + ending for key in named(r'error_page\("([\w-]+)"') for ending in ("", "-how")}
    assert min(len(plain), len(counted), len(errors)) > 10
    assert (plain | counted | errors) - texts("phrases").keys() == set()


@pytest.mark.parametrize(
    ("prefix", "values"),
    [
        pytest.param("lack", [*MissingKind, UNASSESSED], id="what is missing"),
        pytest.param("job", [*MissingKind, UNASSESSED], id="titles of groups of cases"),
        pytest.param("claim", [each.value for each in Claim], id="claims"),
        pytest.param("number-of", [each.value for each in Relation], id="what a number belongs to"),
        pytest.param("step", get_args(Occasion), id="occasions in the history"),
        pytest.param("freer", get_args(get_type_hints(Reason)["code"]), id="reasons for a freer release"),
        pytest.param("field", COLUMNS.keys() - {"package", "workflow"}, id="columns of the rights table"),
    ],
)
def test_every_value_of_a_report_has_its_words(prefix, values):
    assert {f"{prefix}-{each}" for each in values} - texts("phrases").keys() == set()
