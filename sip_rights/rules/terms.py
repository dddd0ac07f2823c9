"""Computing the term from life dates and from a publication's age. These rules look at all facts together."""

from collections.abc import Sequence
from dataclasses import dataclass

from sip_rights.language import Text
from sip_rights.rules.claims import PROTECTION_YEARS, Claim, Context, Reading
from sip_rights.rules.creators import Creator, creators_of
from sip_rights.rules.edition import OWN_TERMS, Edition, edition_of
from sip_rights.rules.facts import ITS_CONTENT, THE_WORK, Fact, Kind
from sip_rights.rules.roles import is_author

LIFETIME = 100
"""Years. Somebody born since then, with no death year, is taken to be alive or not long dead."""
AGE = 170
"""Years. Whoever published longer ago was born longer ago, which is the German National Library's own test."""


@dataclass(frozen=True)
class TermCalculation:
    readings: tuple[Reading, ...]
    gaps: tuple[Text, ...]
    """What keeps the two rules from showing that the work is free."""
    published: int | None
    deaths: tuple[tuple[str, int], ...]
    all_deaths_known: bool


def compute(facts: Sequence[Fact], context: Context) -> TermCalculation:
    everybody, edition = creators_of(facts), edition_of(facts)
    creators = [each for each in everybody if each.person.relation in ITS_CONTENT]
    readings = [reading for each in everybody if (reading := _still_protected(each, context.year))]

    life_gaps = _gaps_in_life_dates(creators, edition, context)
    if not life_gaps:
        readings += _free_by_life_dates(creators, edition, context.year)

    age_gaps = _gaps_in_age(edition, context)
    if not age_gaps and edition.source:
        readings.append(Reading(edition.source, Text("rule-age", year=edition.year or 0), Claim.COMPUTED_FREE))

    return TermCalculation(
        readings=tuple(readings),
        gaps=tuple(dict.fromkeys(life_gaps + age_gaps)),
        published=edition.year,
        deaths=tuple(sorted({(each.person.name, each.life.died) for each in creators if each.life.died})),
        all_deaths_known=all(each.life.died for each in creators),
    )


def _has_run_out(start: int, year: int) -> bool:
    """A term counts from the end of the year in which it starts (UrhG § 69)."""
    return year > start + PROTECTION_YEARS


def _still_protected(creator: Creator, year: int) -> Reading | None:
    """One creator is enough (UrhG §§ 64, 65)."""
    person, life = creator.person, creator.life
    if life.died and not _has_run_out(life.died, year):
        last_year = life.died + PROTECTION_YEARS
        rule = Text("rule-died", name=person.name, died=life.died, end=last_year)
        return Reading(person, rule, Claim.COMPUTED_PROTECTED, last_year + 1 if life.exact else None)
    if not life.died and life.born and life.born >= year - LIFETIME:
        return Reading(person, Text("rule-born", name=person.name, born=life.born), Claim.COMPUTED_PROTECTED)
    return None


def _gaps_in_life_dates(creators: list[Creator], edition: Edition, context: Context) -> list[Text]:
    """Life dates speak for a work with a named author, creators who are all dated, and an edition out of its term."""
    if not context.policy.life_dates:
        return [Text("gap-rule-off", setting="policy.life_dates")]
    if gaps := _gaps_in_kind(edition, excluded=(*OWN_TERMS, Kind.SERIAL, Kind.ISSUE)):
        return gaps
    if not any(is_author(each.person) and each.person.relation in THE_WORK for each in creators):
        gaps.append(Text("gap-author"))
    if undated := sorted({each.person.name or "?" for each in creators if not each.life.died}):
        gaps.append(Text("gap-deaths", names=tuple(undated[:5])))
    if edition.year is None:
        gaps.append(Text("gap-year"))
    elif _may_have_gone_on(edition):
        gaps.append(Text("gap-last-year"))
    elif not _has_run_out(edition.year, context.year):
        gaps.append(Text("gap-recent", year=edition.year))
    return gaps


def _may_have_gone_on(edition: Edition) -> bool:
    if Kind.MULTIVOLUME in edition.kinds and not edition.has_last_year:
        return True
    return edition.is_open and not edition.has_ended


def _free_by_life_dates(creators: list[Creator], edition: Edition, year: int) -> list[Reading]:
    """The term runs from the death of the last creator (UrhG § 65)."""
    last = max(creators, key=_last_to_die)
    died = last.life.died or 0
    if not _has_run_out(died, year):
        return []
    rule = Text("rule-life-dates", died=died, published=edition.year or 0)
    return [Reading(last.person, rule, Claim.COMPUTED_FREE, died + PROTECTION_YEARS + 1)]


def _last_to_die(creator: Creator) -> tuple[int, bool, str]:
    """The latest death; among equals the item's own creator, and never one chosen by the order of the facts."""
    return creator.life.died or 0, creator.person.relation in THE_WORK, repr(creator.person)


def _gaps_in_age(edition: Edition, context: Context) -> list[Text]:
    """Age speaks for a single publication that appeared over 170 years ago."""
    if not context.policy.age:
        return [Text("gap-rule-off", setting="policy.age")]
    if gaps := _gaps_in_kind(edition, excluded=(*OWN_TERMS, Kind.SERIAL, Kind.MULTIVOLUME)):
        return gaps
    if edition.year is None:
        return [Text("gap-year")]
    if edition.is_open:
        return [Text("gap-last-year")]
    latest_free = context.year - AGE - 1
    if edition.year > latest_free:
        return [Text("gap-age", year=edition.year, limit=latest_free)]
    return []


def _gaps_in_kind(edition: Edition, excluded: tuple[Kind, ...]) -> list[Text]:
    return [Text(f"gap-{kind}") for kind in Kind if kind in edition.kinds and kind in excluded]
