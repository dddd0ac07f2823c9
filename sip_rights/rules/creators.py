"""Who made the work, and when they lived."""

from collections.abc import Sequence
from dataclasses import dataclass

from sip_rights.rules import years
from sip_rights.rules.facts import THE_WORK, Contributor, Fact
from sip_rights.rules.roles import is_creator
from sip_rights.rules.years import Life
from sip_rights.words import plain_words


@dataclass(frozen=True)
class Creator:
    person: Contributor
    life: Life


def creators_of(facts: Sequence[Fact]) -> list[Creator]:
    named = [fact for fact in facts if isinstance(fact, Contributor) and is_creator(fact)]
    dated = [each for each in named if each.dates and each.relation in THE_WORK and not each.corporate]
    return [Creator(person, _life(person, dated)) for person in named]


def _life(person: Contributor, dated: list[Contributor]) -> Life:
    """A name without a death year takes that of the same person in another source."""
    if person.corporate:
        return Life()
    own = years.life_dates(person.dates)
    if own.died:
        return own
    elsewhere = [years.life_dates(other.dates) for other in dated if _same_person(person, other)]
    fitting = [each for each in elsewhere if each.died and own.born in (None, each.born)]
    return max(fitting, key=_caution, default=own)


def _caution(life: Life) -> tuple[int, bool, int]:
    """The later death counts, and of two in one year the less certain."""
    return life.died or 0, not life.exact, life.born or 0


def _same_person(one: Contributor, other: Contributor) -> bool:
    """Two like names in one description are father and son, unless their GND numbers say otherwise."""
    if one.gnd and other.gnd:
        return one.gnd == other.gnd
    if (one.place.file, one.place.record) == (other.place.file, other.place.record):
        return False
    words = sorted(plain_words(one.name).split())
    return len(words) > 1 and words == sorted(plain_words(other.name).split())
