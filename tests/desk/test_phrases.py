"""A page that lacks a phrase fails only when it is drawn, and some are drawn rarely."""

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
    return {key for path in PAGES for key in re.findall(pattern, path.read_text())}


def test_every_phrase_that_a_page_names_exists():
    plain = named(r"""\bt\(["']([\w-]+)["'][,)]""")
    counted = {key + ending for key in named(r'counted\("([\w-]+)"') for ending in ("", "-one")}
    troubles = {key + ending for key in named(r'trouble\("([\w-]+)"') for ending in ("", "-how")}
    assert min(len(plain), len(counted), len(troubles)) > 10
    assert (plain | counted | troubles) - texts("phrases").keys() == set()


@pytest.mark.parametrize(
    ("prefix", "values"),
    [
        ("lack", [*MissingKind, UNASSESSED]),
        ("job", [*MissingKind, UNASSESSED]),
        ("claim", [each.value for each in Claim]),
        ("number-of", [each.value for each in Relation]),
        ("step", get_args(Occasion)),
        ("freer", get_args(get_type_hints(Reason)["code"])),
        ("field", COLUMNS.keys() - {"package", "workflow"}),
    ],
)
def test_every_value_of_a_report_has_its_words(prefix, values):
    assert {f"{prefix}-{each}" for each in values} - texts("phrases").keys() == set()
