"""What one creator's life dates mean for the copyright term."""

from collections.abc import Iterator

from sip_rights.facts.dates import EARLIEST_IMPRINT_YEAR
from sip_rights.facts.model import KnownPerson
from sip_rights.facts.people import Creator, LifeDatesSource
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import PROTECTION_YEARS, Claim, Evidence

LIFETIME = 100
"""The years that a life is taken to last. Somebody born within so many years, with no death year, may be alive."""
AGE_LIMIT = LIFETIME + PROTECTION_YEARS
"""The years after a creator's birth at which copyright is taken to have ended: the German National Library's test."""
_MAYBE_OF_THE_HIJRA = range(1230, EARLIEST_IMPRINT_YEAR)
"""Years of birth that may be of the Islamic calendar, and would then be less than AGE_LIMIT years ago."""


def has_run_out(start: int, year: int) -> bool:
    """Tell whether a 70-year copyright term that started in the year `start` is over in the year `year`.

    A term counts from the end of the year in which it starts (UrhG § 69).
    """
    return year > start + PROTECTION_YEARS


def dead_by(creator: Creator, year: int) -> int | None:
    """Return a creator's year of death, known or presumed from trusted life dates, or else None.

    Without a year of death, somebody born over 170 years before `year` is presumed to have died at the age of 100. A
    year of birth that may be of the Islamic calendar is not used for this presumption.
    """
    if creator.death:
        return creator.death.life.died
    born = creator.birth.life.born if creator.birth else None
    return born + LIFETIME if born and born < year - AGE_LIMIT and born not in _MAYBE_OF_THE_HIJRA else None


def evidence_of(creator: Creator, year: int) -> Iterator[Evidence]:
    """Yield evidence on whether a creator's life dates keep the work protected in `year`.

    A creator may have life dates from several sources. Any source that shows a recent death or life gives evidence of
    protection, even a distrusted source. One such creator is enough to protect the work (UrhG §§ 64, 65).

    Other dates give neutral evidence if they are distrusted, or come from an authority record or from staff. Neutral
    evidence only makes the report list the dates.
    """
    died = creator.death.life.died if creator.death else None
    term_is_known = bool(died and not has_run_out(died, year))
    for dates in creator.dates:
        piece = _recent_death(creator.name, dates, year)
        if not piece and not term_is_known:
            piece = _recent_life(creator.name, dates, year)
        if piece:
            yield piece
        elif dates.distrust:
            yield Evidence(dates.source, Rule.DATES_DISTRUSTED.applied(name=creator.name, why=dates.distrust))
        elif isinstance(dates.source, KnownPerson):
            yield Evidence(dates.source, Rule.DATES_LINKED.applied(name=creator.name))


def _recent_death(name: str, dates: LifeDatesSource, year: int) -> Evidence | None:
    """Return evidence of protection if the life dates give a death in the 70 years up to `year` (UrhG § 64), or None.

    The evidence says when the term ends only if the year of death is exact and trusted.
    """
    life = dates.life
    if not life.died or has_run_out(life.died, year):
        return None
    last_year = life.died + PROTECTION_YEARS
    rule = Rule.DIED.applied(name=name, died=life.died, end=last_year)
    if life.uncertain:
        rule = Rule.DIED_ABOUT.applied(name=name, about=life.stated_death, died=life.died, end=last_year)
    is_fixed = life.exact and not dates.distrust
    return Evidence(dates.source, rule, Claim.COMPUTED_PROTECTED, last_year + 1 if is_fixed else None)


def _recent_life(name: str, dates: LifeDatesSource, year: int) -> Evidence | None:
    """Return evidence of protection if a creator may still be alive or was alive recently, or else None.

    A creator may be alive if born in the 100 years up to `year`, with no year of death. "Recently" means that the life
    dates show the creator alive in the last 70 years.
    """
    life = dates.life
    if not life.died and life.latest_birth and life.latest_birth >= year - LIFETIME:
        return Evidence(dates.source, Rule.BORN.applied(name=name, born=life.latest_birth), Claim.COMPUTED_PROTECTED)
    if life.alive_in and not has_run_out(life.alive_in, year):
        return Evidence(dates.source, Rule.ALIVE.applied(name=name, year=life.alive_in), Claim.COMPUTED_PROTECTED)
    return None


def born_too_late(creator: Creator, published: int) -> Iterator[Evidence]:
    """Yield evidence of a doubt for each set of life dates that puts a creator's birth after the year of publication.

    Nobody publishes before being born, so the year or the person is wrong. Dates that are already suspected of being
    another person's are skipped.
    """
    for dates in creator.dates:
        if not dates.of_another_person and dates.life.born_from and dates.life.born_from > published:
            rule = Rule.BORN_LATER.applied(name=creator.name, born=dates.life.born_from, published=published)
            yield Evidence(dates.source, rule, Claim.DOUBT)
