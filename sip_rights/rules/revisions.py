"""Two rules that look at a claim in the light of all the others: an earlier record's status, and a mark."""

from dataclasses import replace

from sip_rights.findings import Finding
from sip_rights.language import Text, excerpt
from sip_rights.rules.claims import PROTECTION_YEARS, Claim, Reading
from sip_rights.rules.facts import Clearance, Contributor, Recorded, Statement
from sip_rights.rules.terms import TermCalculation


def without_superseded(readings: list[Reading]) -> list[Reading]:
    """Under --rebuild the old status gives way to any claim, but `copyrighted` only to life dates or a clearance."""
    claiming = [each for each in readings if not _is_superseded(each) and each.claim is not Claim.NONE]
    if not claiming:
        return readings
    ended = min(filter(_ends_protection, claiming), key=repr, default=None)
    return [_given_way(each, ended) if _is_superseded(each) else each for each in readings]


def _is_superseded(reading: Reading) -> bool:
    return isinstance(reading.fact, Recorded) and reading.fact.superseded


def _ends_protection(reading: Reading) -> bool:
    return reading.claim is Claim.COMPUTED_FREE and isinstance(reading.fact, Contributor | Clearance)


def _given_way(old: Reading, ended: Reading | None) -> Reading:
    superseded = replace(old, claim=Claim.NONE, rule=Text("rule-superseded", rule=old.rule))
    if not old.claim.protects:
        return superseded
    if ended is None or old.claim is Claim.DOUBT:
        return old
    ground = Text("cited", value=excerpt(ended.fact.value, 80), place=ended.fact.place)
    return replace(superseded, findings=(Finding("protection-ended", old.fact.place, ground=ground),))


def with_recent_marks(readings: list[Reading], terms: TermCalculation, year: int) -> list[Reading]:
    """A Public Domain Mark on an edition of the last 70 years is not always wrong, but deserves a look."""
    published = terms.published
    explained = terms.deaths and terms.all_deaths_known
    if published is None or published < year - PROTECTION_YEARS or explained:
        return readings
    return [
        replace(each, findings=(*each.findings, Finding("mark-on-recent-edition", each.fact.place, year=published)))
        if each.claim is Claim.STATED_FREE and isinstance(each.fact, Statement)
        else each
        for each in readings
    ]
