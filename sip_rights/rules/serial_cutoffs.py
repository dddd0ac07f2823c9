"""A wall: staff's decision on the issues of a serial in certain years.

Nobody has looked at the single issue, so unlike a decision on a package it overrules no protection and no doubt.
"""

from collections.abc import Sequence

from sip_rights.base.language import Text
from sip_rights.facts.model import Fact, Relation, Wall
from sip_rights.record.model import Status
from sip_rights.rules.evidence import Claim, Reading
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


def read_walls(facts: Sequence[Fact]) -> list[Reading]:
    walls = [fact for fact in facts if isinstance(fact, Wall)]
    year = year_of_issue(facts) if walls else None
    return [_reading(wall, year) for wall in walls]


def _reading(wall: Wall, year: int | None) -> Reading:
    if year is None or year not in wall.years:
        return Reading(wall, Text("rule-wall-beside"))
    if wall.status is Status.PUBLIC_DOMAIN and wall.relation is not Relation.HOST:
        return Reading(wall, Text("rule-wall-uncertain"))
    return Reading(wall, Text("rule-wall", year=year, status=Text(f"status-{wall.status}")), _CLAIMS[wall.status])


def deciding(readings: Sequence[Reading]) -> list[Reading]:
    return [each for each in readings if isinstance(each.fact, Wall) and each.claim is not Claim.NONE]


def against(readings: Sequence[Reading]) -> list[Reading]:
    """What keeps a wall from freeing the issue."""
    if not any(wall.claim.frees for wall in deciding(readings)):
        return []
    return [each for each in readings if each.claim.protects]


def status_behind(readings: Sequence[Reading], otherwise: Status | None) -> Status | None:
    """`otherwise` is what the claims give, those of the walls among them. None: a person must decide."""
    if against(readings):
        return None
    claims = {wall.claim for wall in deciding(readings)}
    if Claim.STATED_PROTECTED in claims:
        return Status.COPYRIGHTED
    others = [each for each in readings if not isinstance(each.fact, Wall)]
    if Claim.DOUBT in claims and not any(each.claim.protects for each in others):
        return Status.UNDEFINED
    return otherwise
