"""Computing the term from life dates and from a publication's age. These rules look at all facts together."""

from collections.abc import Sequence
from dataclasses import dataclass

from sip_rights.language import Text
from sip_rights.record.licenses import plain_words
from sip_rights.rules import years
from sip_rights.rules.claims import TERM, Claim, Context, Reading
from sip_rights.rules.facts import Contributor, Fact, Form, Issued, Kind, Relation
from sip_rights.rules.roles import is_author, is_creator
from sip_rights.rules.years import Life

LIFETIME = 100
"""Years. Somebody born since then, with no death year, is taken to be alive or not long dead."""
AGE = 170
"""Years. Whoever published longer ago was born longer ago, which is the German National Library's own test."""

_THE_WORK = (Relation.ITEM, Relation.ORIGINAL)
_ITS_CONTENT = (*_THE_WORK, Relation.PART)
_NEVER = (Kind.UNPUBLISHED, Kind.RECORDING)
"""A first publication (UrhG § 71), a performance (§ 82) and a recording (§§ 85, 94) have terms of their own."""


@dataclass(frozen=True)
class Terms:
    readings: list[Reading]
    gaps: list[Text]
    """What keeps the two rules from showing that the work is free."""
    published: int | None
    deaths: list[tuple[str, int]]
    all_deaths_known: bool


def compute(facts: Sequence[Fact], context: Context) -> Terms:
    creators = [fact for fact in facts if isinstance(fact, Contributor) and is_creator(fact)]
    dated = [each for each in creators if each.dates and each.relation in _THE_WORK and not each.corporate]
    lives = {person: _life(person, dated) for person in creators}
    own = {person: life for person, life in lives.items() if person.relation in _ITS_CONTENT}
    edition = _Edition(facts)

    readings = [each for person in creators if (each := _still_protected(person, lives[person], context.year))]
    gaps = []
    for rule in (_by_life_dates(own, edition, context), _by_age(edition, context)):
        if isinstance(rule, Reading):
            readings.append(rule)
        else:
            gaps += rule
    deaths = sorted({(person.name, life.died) for person, life in own.items() if life.died})
    return Terms(readings, list(dict.fromkeys(gaps)), edition.year, deaths, all(it.died for it in own.values()))


def _life(person: Contributor, dated: list[Contributor]) -> Life:
    """A name without a death year takes that of the same person in another source."""
    life = Life() if person.corporate else years.life_dates(person.dates)
    if life.died or person.corporate:
        return life
    namesakes = [years.life_dates(other.dates) for other in dated if _same_person(person, other)]
    dead = [each for each in namesakes if each.died and life.born in (None, each.born)]
    return max(dead, key=lambda each: (each.died or 0, not each.exact, each.born or 0), default=life)


def _same_person(one: Contributor, other: Contributor) -> bool:
    """Two like names in one description are father and son, unless their GND numbers say otherwise."""
    if one.gnd and other.gnd:
        return one.gnd == other.gnd
    if (one.place.file, one.place.record) == (other.place.file, other.place.record):
        return False
    words = sorted(plain_words(one.name).split())
    return len(words) > 1 and words == sorted(plain_words(other.name).split())


def _still_protected(person: Contributor, life: Life, year: int) -> Reading | None:
    if life.died and life.died >= year - TERM:  # UrhG §§ 64, 65
        rule = Text("rule-died", name=person.name, died=life.died, end=life.died + TERM)
        return Reading(person, rule, Claim.COMPUTED_PROTECTED, life.died + TERM + 1 if life.exact else None)
    if not life.died and life.born and life.born >= year - LIFETIME:
        return Reading(person, Text("rule-born", name=person.name, born=life.born), Claim.COMPUTED_PROTECTED)
    return None


class _Edition:
    """When the item appeared and what kind of thing it is. A part can make it later, never earlier."""

    def __init__(self, facts: Sequence[Fact]) -> None:
        dates = [fact for fact in facts if isinstance(fact, Issued) and fact.relation in _ITS_CONTENT]
        own = [fact for fact in dates if fact.relation in _THE_WORK]
        dated = [(year, fact) for fact in dates if (year := years.year_of_issue(fact.date))]
        if not any(fact.relation in _THE_WORK for _, fact in dated):
            dated = []
        latest = max(dated, key=lambda it: (it[0], repr(it[1])), default=None)
        self.year = latest[0] if latest else None
        self.source = latest[1] if latest else None
        self.closed = any((it.ends or years.is_range(it.date)) and years.year_of_issue(it.date) for it in own)
        self.open = any(years.is_open(it.date) or (it.starts and not self.closed) for it in dates)
        self.ended = any(it.ends and not years.is_open(it.date) and years.year_of_issue(it.date) for it in own)
        self.kinds = {
            fact.kind
            for fact in facts
            if isinstance(fact, Form)
            and (fact.relation in _THE_WORK or (fact.relation is Relation.PART and fact.kind in _NEVER))
        }

        if any(isinstance(it, Form) and (it.relation, it.kind) == (Relation.HOST, Kind.SERIAL) for it in facts):
            self.kinds.add(Kind.ISSUE)

    def kind_gaps(self, *excluded: Kind) -> list[Text]:
        return [Text(f"gap-{kind}") for kind in Kind if kind in self.kinds and kind in excluded]


def _by_life_dates(lives: dict[Contributor, Life], edition: _Edition, context: Context) -> Reading | list[Text]:
    if not context.policy.life_dates:
        return [Text("gap-rule-off", setting="policy.life_dates")]
    if gaps := edition.kind_gaps(*_NEVER, Kind.SERIAL, Kind.ISSUE):
        return gaps
    if not any(is_author(person) and person.relation in _THE_WORK for person in lives):
        gaps.append(Text("gap-author"))
    if undated := sorted({person.name or "?" for person, life in lives.items() if not life.died}):
        gaps.append(Text("gap-deaths", names=tuple(undated[:5])))
    unfinished = (edition.open and not edition.ended) or (Kind.MULTIVOLUME in edition.kinds and not edition.closed)
    if edition.year is None or unfinished:
        gaps.append(Text("gap-last-year") if edition.year else Text("gap-year"))
    elif edition.year >= context.year - TERM:
        gaps.append(Text("gap-recent", year=edition.year))
    died, last = max(((life.died or 0, it) for it, life in lives.items()), key=_last_to_die, default=(0, None))
    if gaps or last is None or died >= context.year - TERM:
        return gaps
    rule = Text("rule-life-dates", died=died, published=edition.year or 0)
    return Reading(last, rule, Claim.COMPUTED_FREE, died + TERM + 1)


def _last_to_die(pair: tuple[int, Contributor]) -> tuple[int, bool, str]:
    """The latest death; among equals the item's own creator, and never one chosen by the order of the facts."""
    return pair[0], pair[1].relation in _THE_WORK, repr(pair[1])


def _by_age(edition: _Edition, context: Context) -> Reading | list[Text]:
    if not context.policy.age:
        return [Text("gap-rule-off", setting="policy.age")]
    if gaps := edition.kind_gaps(*_NEVER, Kind.SERIAL, Kind.MULTIVOLUME):
        return gaps
    if edition.year is None or edition.source is None or edition.open:
        return [Text("gap-last-year") if edition.year else Text("gap-year")]
    if edition.year >= context.year - AGE:
        return [Text("gap-age", year=edition.year, limit=context.year - AGE - 1)]
    return Reading(edition.source, Text("rule-age", year=edition.year), Claim.COMPUTED_FREE)
