"""Out-of-print works, and the framework contract under which libraries could show them."""

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Citation
from sip_rights.facts.understood import OutOfPrintBasis
from sip_rights.record.model import Contract, Remark
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence

FRAMEWORK_CONTRACT = Contract(
    "2015-01-01",
    "Rahmenvertrag zur Nutzung von vergriffenen Werken in Büchern zwischen Bund, Ländern, "
    "Verwertungsgesellschaft WORT und Verwertungsgesellschaft Bild-Kunst",
)

_LAST_YEAR_OF_CONTRACT = 2025


def read_out_of_print(fact: Citation, basis: OutOfPrintBasis) -> Evidence:
    """Return evidence that a work is protected and out of print.

    Under the old § 51 VGG, libraries could show such works by a framework contract, which the evidence then includes.
    """
    piece = Evidence(fact, Rule.OUT_OF_PRINT.applied(), Claim.STATED_PROTECTED, out_of_print=Remark())
    if basis is OutOfPrintBasis.FRAMEWORK_CONTRACT:
        return replace(piece, rule=Rule.OUT_OF_PRINT_51.applied(), contracts=(FRAMEWORK_CONTRACT,))
    return piece


def with_end_of_contract(piece: Evidence, year: int) -> Evidence:
    """Put a warning on evidence that relies on the expired framework contract for out-of-print works.

    The licences under that contract and the old § 51 VGG ended with 2025 at the latest (VGG § 141). If `year` is later,
    a copy of the evidence is returned with the warning as its only finding. In all other cases the evidence is returned
    unchanged.
    """
    if FRAMEWORK_CONTRACT not in piece.contracts or year <= _LAST_YEAR_OF_CONTRACT:
        return piece
    return replace(piece, findings=(Finding("out-of-print-license-ended", piece.fact.place),))
