"""What a fact means once a rule has read it."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from sip_rights.base.findings import Finding
from sip_rights.base.settings import Policy
from sip_rights.facts.model import Fact
from sip_rights.record.model import Contract, License, Remark, Restriction
from sip_rights.rules.codes import AppliedRule
from sip_rights.wording.rights.vocabulary import Vocabulary

PROTECTION_YEARS = 70
"""Years. A term counted from the year N ends with the year N + 70 (UrhG §§ 64, 69)."""


class Claim(StrEnum):
    STATED_FREE = "stated-free"
    STATED_PROTECTED = "stated-protected"
    COMPUTED_FREE = "computed-free"
    COMPUTED_PROTECTED = "computed-protected"
    DOUBT = "doubt"
    NONE = "none"

    @property
    def frees(self) -> bool:
        return self in (Claim.STATED_FREE, Claim.COMPUTED_FREE)

    @property
    def protects(self) -> bool:
        return self in (Claim.STATED_PROTECTED, Claim.COMPUTED_PROTECTED, Claim.DOUBT)


@dataclass(frozen=True)
class Context:
    as_of: date
    policy: Policy
    vocabulary: Vocabulary

    @property
    def year(self) -> int:
        return self.as_of.year


@dataclass(frozen=True)
class Evidence:
    """A fact, the rule that applies to it, and what follows."""

    fact: Fact
    rule: AppliedRule
    claim: Claim = Claim.NONE
    free_from: int | None = None
    """The first year after the term, where the fact fixes it."""
    licenses: tuple[License, ...] = ()
    contracts: tuple[Contract, ...] = ()
    orphaned: Remark | None = None
    out_of_print: Remark | None = None
    restrictions: tuple[Restriction, ...] = ()
    access_restricted: bool = False
    reserves: bool = False
    """It contradicts a licence."""
    holds_back: bool = False
    """Nobody has weighed it, so no record may release the work beside it."""
    named_licenses: tuple[License, ...] = ()
    """Named, but not granted. A record that releases the work must have them."""
    details: tuple[tuple[str, str], ...] = ()
    """Pairs of a field of the report's `details` and a value."""
    findings: tuple[Finding, ...] = ()
