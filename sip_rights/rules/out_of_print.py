"""Out-of-print works, and the framework contract under which libraries could show them."""

import re

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Fact
from sip_rights.record.model import Contract, Remark
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.wording.rights import reservations

FRAMEWORK_CONTRACT = Contract(
    "2015-01-01",
    "Rahmenvertrag zur Nutzung von vergriffenen Werken in Büchern zwischen Bund, Ländern, "
    "Verwertungsgesellschaft WORT und Verwertungsgesellschaft Bild-Kunst",
)

_LAST_YEAR_OF_CONTRACT = 2025
_PARAGRAPH = r"(?i)(?:§+|\bpar\w*\.?)\s*(\d+)|(\d+)\s*[a-z]?\s+VGG"
"""Finds the number of a paragraph, as in `§ 51`, `Par. 51` or `52a VGG`."""


def read_out_of_print(fact: Fact, note: str, context: Context) -> Evidence:
    """Turn a note that a work is out of print into evidence that the work is protected and out of print.

    Libraries could show such works under a framework contract based on the old § 51 VGG. The evidence includes that
    contract if the note cites only § 51, or no paragraph at all. After 2025 it also warns that the contract's licences
    have ended. If words in the note restrict the work, staff must decide on any release.
    """
    cited = {after_sign or before_law for after_sign, before_law in re.findall(_PARAGRAPH, note)}
    if cited <= {"51"}:
        piece = with_end_of_contract(under_framework_contract(fact), context.year)
    else:
        piece = Evidence(fact, Rule.OUT_OF_PRINT.applied(), Claim.STATED_PROTECTED, out_of_print=Remark())
    return replace(piece, holds_back=reservations.restricts(note))


def under_framework_contract(fact: Fact) -> Evidence:
    """Return evidence that a work is protected, out of print, and under the libraries' contract for old § 51 VGG."""
    rule = Rule.OUT_OF_PRINT_51.applied()
    return Evidence(fact, rule, Claim.STATED_PROTECTED, contracts=(FRAMEWORK_CONTRACT,), out_of_print=Remark())


def with_end_of_contract(piece: Evidence, year: int) -> Evidence:
    """Put a warning on evidence that relies on the expired framework contract for out-of-print works.

    The licences under that contract and the old § 51 VGG ended with 2025 at the latest (VGG § 141). If `year` is later,
    a copy of the evidence is returned with the warning as its only finding. In all other cases the evidence is returned
    unchanged.
    """
    if FRAMEWORK_CONTRACT not in piece.contracts or year <= _LAST_YEAR_OF_CONTRACT:
        return piece
    return replace(piece, findings=(Finding("out-of-print-license-ended", piece.fact.place),))
