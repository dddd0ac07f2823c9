"""A wall: staff's decision on the issues of a serial in certain years.

Nobody has looked at the single issue, so unlike a decision on a package it overrules no protection and no doubt.
"""

from collections.abc import Sequence

from sip_rights.base.language import Text
from sip_rights.facts.model import Fact, Relation, SerialCutoff
from sip_rights.record.model import Status
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.term.edition import edition_of

_CLAIMS = {
    Status.PUBLIC_DOMAIN: Claim.STATED_FREE,
    Status.COPYRIGHTED: Claim.STATED_PROTECTED,
    Status.UNDEFINED: Claim.DOUBT,
}


def year_of_issue(facts: Sequence[Fact]) -> int | None:
    """The latest, unless the dates leave the end open."""
    edition = edition_of(facts)
    return None if edition.is_open else edition.year


def read_cutoffs(facts: Sequence[Fact]) -> list[Evidence]:
    cutoffs = [fact for fact in facts if isinstance(fact, SerialCutoff)]
    year = year_of_issue(facts) if cutoffs else None
    return [_evidence(cutoff, year) for cutoff in cutoffs]


def _evidence(cutoff: SerialCutoff, year: int | None) -> Evidence:
    if year is None or year not in cutoff.years:
        return Evidence(cutoff, Rule.CUTOFF_OTHER_YEARS.applied())
    if cutoff.status is Status.PUBLIC_DOMAIN and cutoff.relation is not Relation.HOST:
        return Evidence(cutoff, Rule.CUTOFF_UNCERTAIN.applied())
    return Evidence(
        cutoff, Rule.CUTOFF.applied(year=year, status=Text(f"status-{cutoff.status}")), _CLAIMS[cutoff.status]
    )


def deciding(evidence: Sequence[Evidence]) -> list[Evidence]:
    return [each for each in evidence if isinstance(each.fact, SerialCutoff) and each.claim is not Claim.NONE]


def against(evidence: Sequence[Evidence]) -> list[Evidence]:
    """What keeps a wall from freeing the issue."""
    if not any(cutoff.claim.frees for cutoff in deciding(evidence)):
        return []
    return [each for each in evidence if each.claim.protects]


def status_with_cutoffs(evidence: Sequence[Evidence], otherwise: Status | None) -> Status | None:
    """`otherwise` is what the claims give, those of the walls among them. None: a person must decide."""
    if against(evidence):
        return None
    claims = {cutoff.claim for cutoff in deciding(evidence)}
    if Claim.STATED_PROTECTED in claims:
        return Status.COPYRIGHTED
    others = [each for each in evidence if not isinstance(each.fact, SerialCutoff)]
    if Claim.DOUBT in claims and not any(each.claim.protects for each in others):
        return Status.UNDEFINED
    return otherwise
