"""Evidence: what a fact means for the rights in a work, once a rule has been applied to the fact."""

from collections.abc import Iterable
from datetime import date
from enum import StrEnum

from msgspec import Struct

from sip_rights.base.findings import Finding
from sip_rights.base.settings import Policy
from sip_rights.facts.model import Citation
from sip_rights.record.model import Contract, License, Remark, Restriction
from sip_rights.rules.codes import AppliedRule

PROTECTION_YEARS = 70
"""The copyright term in years. A term counted from the year N ends with the year N + 70 (UrhG §§ 64, 69)."""


class Claim(StrEnum):
    """What a fact says about a work's copyright status: "free" (public domain), protected, in doubt, or nothing.

    Metadata may state that the work is free or protected, or a rule may compute it, as from a year of death.
    """

    STATED_FREE = "stated-free"
    STATED_PROTECTED = "stated-protected"
    COMPUTED_FREE = "computed-free"
    COMPUTED_PROTECTED = "computed-protected"
    DOUBT = "doubt"
    """The fact may stand against a release, and no rule can settle whether it does."""
    NONE = "none"

    @property
    def frees(self) -> bool:
        """Whether the claim says that the work is in the public domain."""
        return self in (Claim.STATED_FREE, Claim.COMPUTED_FREE)

    @property
    def protects(self) -> bool:
        """Whether the claim says that the work is protected by copyright, or raises a doubt about its status."""
        return self in (Claim.STATED_PROTECTED, Claim.COMPUTED_PROTECTED, Claim.DOUBT)


class Context(Struct, frozen=True):
    """What the copyright rules need besides the facts: the date and the policy."""

    as_of: date
    policy: Policy

    @property
    def year(self) -> int:
        return self.as_of.year


class Evidence(Struct, frozen=True):
    """One piece of evidence: a fact about a work, the rule that applies to it, and what follows for the rights."""

    fact: Citation
    rule: AppliedRule
    claim: Claim = Claim.NONE
    free_from: int | None = None
    """The first year after the end of the copyright term, if the fact fixes that year."""
    licenses: tuple[License, ...] = ()
    contracts: tuple[Contract, ...] = ()
    orphaned: Remark | None = None
    out_of_print: Remark | None = None
    restrictions: tuple[Restriction, ...] = ()
    access_restricted: bool = False
    reserves: bool = False
    """Whether the fact contradicts a licence, as "Rechte vorbehalten" does."""
    holds_back: bool = False
    """Whether the fact may restrict the work in a way that no rule can judge, so that a release needs a person."""
    named_licenses: tuple[License, ...] = ()
    """Licences that the fact names but does not grant. A rights record that releases the work must have them."""
    details: tuple[tuple[str, str], ...] = ()
    """Entries for the report's `details`, as pairs of field name and value."""
    findings: tuple[Finding, ...] = ()

    @property
    def frees_or_licenses(self) -> bool:
        """Whether this evidence says that the work is in the public domain, or grants a licence."""
        return self.claim.frees or bool(self.licenses)

    @property
    def speaks_against_release(self) -> bool:
        """Whether this evidence shows copyright protection, raises a doubt, adds a restriction or restricts access."""
        return self.claim.protects or bool(self.restrictions) or self.access_restricted


def licenses_in(evidence: Iterable[Evidence]) -> list[License]:
    """Return all licences that the pieces of evidence grant."""
    return [granted for piece in evidence for granted in piece.licenses]
