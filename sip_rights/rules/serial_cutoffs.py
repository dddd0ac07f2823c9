"""The rule for a "cutoff": staff's decision on all issues of a serial (a newspaper or journal) in certain years.

Nobody has looked at the single issue. So unlike a decision on one package, a cutoff overrules no evidence of protection
and no doubt.
"""

from collections.abc import Sequence

from sip_rights.base.language import Text
from sip_rights.facts.model import Relation, SerialCutoff
from sip_rights.record.model import Status
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence

_CLAIMS = {
    Status.PUBLIC_DOMAIN: Claim.STATED_FREE,
    Status.COPYRIGHTED: Claim.STATED_PROTECTED,
    Status.UNDEFINED: Claim.DOUBT,
}


def read_cutoff(cutoff: SerialCutoff, year: int | None) -> Evidence:
    """Apply staff's decision on certain years of a serial (a newspaper or journal) to one issue.

    The result asserts no copyright status if the issue's year is unknown or outside those years, or if the decision is
    public domain and the issue is not known to belong to that serial.
    """
    if year is None or year not in cutoff.years:
        return Evidence(cutoff, Rule.CUTOFF_OTHER_YEARS.applied())
    if cutoff.status is Status.PUBLIC_DOMAIN and cutoff.relation is not Relation.HOST:
        return Evidence(cutoff, Rule.CUTOFF_UNCERTAIN.applied())
    rule = Rule.CUTOFF.applied(year=year, status=Text(f"status-{cutoff.status}"))
    return Evidence(cutoff, rule, _CLAIMS[cutoff.status])


def in_effect(evidence: Sequence[Evidence]) -> list[Evidence]:
    """Select the evidence from the cutoffs that give this issue a copyright status.

    A cutoff is a staff decision on all issues of a serial, such as a newspaper, in a range of years.
    """
    return [each for each in evidence if isinstance(each.fact, SerialCutoff) and each.claim is not Claim.NONE]


def objections(evidence: Sequence[Evidence]) -> list[Evidence]:
    """Return the evidence that contradicts a staff decision that a serial's issues of certain years are public domain.

    That is all evidence of protection or doubt for this issue. The list is empty if no such decision covers the issue.
    """
    if not any(cutoff.claim.frees for cutoff in in_effect(evidence)):
        return []
    return [each for each in evidence if each.claim.protects]


def status_with_cutoffs(evidence: Sequence[Evidence], otherwise: Status | None) -> Status | None:
    """Return an issue's copyright status, given staff's decisions on ranges of years of its serial (cutoffs).

    If a cutoff says `publicdomain` but there is evidence of protection or doubt, the result is None, and a person must
    decide. A cutoff that says `copyrighted` or `undefined` overrules evidence for the public domain.

    In all other cases the result is `otherwise`, the status that the caller has derived from all evidence, cutoffs
    included.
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
