"""The rule for a serial cutoff, which is staff's decision on all issues of a serial in certain years.

Nobody has looked at the single issue. So unlike a decision on a package, a cutoff overrules no protection or doubt.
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
    """Return the latest year in which the item may have appeared, or None if it is undated or the end is open."""
    edition = edition_of(facts)
    return None if edition.is_open else edition.year


def read_cutoffs(facts: Sequence[Fact]) -> list[Evidence]:
    """Return a piece of evidence for each serial cutoff among the facts, judged by the year of the issue."""
    cutoffs = [fact for fact in facts if isinstance(fact, SerialCutoff)]
    year = year_of_issue(facts) if cutoffs else None
    return [_read_cutoff(cutoff, year) for cutoff in cutoffs]


def _read_cutoff(cutoff: SerialCutoff, year: int | None) -> Evidence:
    """Return the evidence of one cutoff, which makes a claim only for an issue of its years.

    A cutoff frees an issue only if the serial is surely the issue's host.
    """
    if year is None or year not in cutoff.years:
        return Evidence(cutoff, Rule.CUTOFF_OTHER_YEARS.applied())
    if cutoff.status is Status.PUBLIC_DOMAIN and cutoff.relation is not Relation.HOST:
        return Evidence(cutoff, Rule.CUTOFF_UNCERTAIN.applied())
    rule = Rule.CUTOFF.applied(year=year, status=Text(f"status-{cutoff.status}"))
    return Evidence(cutoff, rule, _CLAIMS[cutoff.status])


def in_effect(evidence: Sequence[Evidence]) -> list[Evidence]:
    """Return the evidence of the cutoffs that make a claim about this issue."""
    return [each for each in evidence if isinstance(each.fact, SerialCutoff) and each.claim is not Claim.NONE]


def objections(evidence: Sequence[Evidence]) -> list[Evidence]:
    """Return the protection and the doubts that contradict a cutoff which would free the issue, if there is one."""
    if not any(cutoff.claim.frees for cutoff in in_effect(evidence)):
        return []
    return [each for each in evidence if each.claim.protects]


def status_with_cutoffs(evidence: Sequence[Evidence], otherwise: Status | None) -> Status | None:
    """Return the status once the cutoffs are taken into account, or None if a person must decide.

    `otherwise` is the status that all claims give, including those of the cutoffs. A cutoff that says `copyrighted` or
    `undefined` comes before claims that free.
    """
    if objections(evidence):
        return None
    claims = {cutoff.claim for cutoff in in_effect(evidence)}
    if Claim.STATED_PROTECTED in claims:
        return Status.COPYRIGHTED
    others = [each for each in evidence if not isinstance(each.fact, SerialCutoff)]
    if Claim.DOUBT in claims and not any(each.claim.protects for each in others):
        return Status.UNDEFINED
    return otherwise
