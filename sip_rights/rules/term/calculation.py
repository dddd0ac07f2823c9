"""Computing the term from life dates and from a publication's age. These rules look at all facts together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sip_rights.base.language import Text
from sip_rights.facts.model import (
    ITS_CONTENT,
    THE_WORK,
    Fact,
    Relation,
    ResponsibilityStatement,
    Translation,
    WorkForm,
    WorkKind,
)
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import PROTECTION_YEARS, Claim, Context, Evidence
from sip_rights.rules.term import contributors, lives, missing
from sip_rights.rules.term.creators import Creator, counts_for_the_item, creators_of, host_kinds
from sip_rights.rules.term.edition import OWN_TERMS, Edition, edition_of
from sip_rights.rules.term.lives import AGE, dead_by, has_run_out
from sip_rights.rules.term.missing import Missing, MissingKind
from sip_rights.wording.people.roles import is_author

_NAMES_SHOWN = 5


@dataclass(frozen=True)
class TermCalculation:
    evidence: tuple[Evidence, ...]
    presumed: tuple[Evidence, ...]
    """These count only where nothing else makes a claim."""
    reasons: tuple[Text, ...]
    """What keeps the two rules from showing that the work is free."""
    missing: tuple[Missing, ...]
    """What life dates would need, as data."""
    published: int | None
    deaths: tuple[tuple[str, int], ...]
    all_deaths_known: bool


@dataclass(frozen=True)
class _Work:
    facts: Sequence[Fact]
    forms: list[WorkForm]
    edition: Edition
    creators: list[Creator]
    """Those of the item, its original, its parts and its multi-volume work."""


def compute(facts: Sequence[Fact], context: Context) -> TermCalculation:
    edition, forms = edition_of(facts), [fact for fact in facts if isinstance(fact, WorkForm)]
    everybody = creators_of(facts, edition.year)
    work = _Work(facts, forms, edition, [each for each in everybody if counts_for_the_item(each.person, forms)])
    evidence = [piece for each in everybody for piece in lives.evidence_of(each, context.year)]
    evidence += _before_a_birth(work)

    undated = list(_undated(work, context.year))
    for_life_dates = _missing_for_life_dates(work, undated, context)
    if not for_life_dates:
        evidence += _free_by_life_dates(work, context.year)

    against_age = _reasons_against_age(edition, context)
    if not against_age and edition.source:
        evidence.append(Evidence(edition.source, Rule.AGE.applied(year=edition.year or 0), Claim.COMPUTED_FREE))

    deaths = {(each.name, each.death.life.stated_death) for each in work.creators if each.death}
    return TermCalculation(
        evidence=tuple(evidence),
        presumed=tuple(_recent(work, context)),
        reasons=tuple(dict.fromkeys([*(each.reason for each in for_life_dates), *against_age])),
        missing=missing.summed_up(for_life_dates, facts),
        published=edition.year,
        deaths=tuple(sorted(deaths)),
        all_deaths_known=not undated,
    )


def _before_a_birth(work: _Work) -> Iterator[Evidence]:
    """Later volumes of a work that went on may well have younger makers."""
    if work.edition.year and not work.edition.may_have_gone_on:
        for creator in work.creators:
            if creator.person.relation in ITS_CONTENT:
                yield from lives.born_too_late(creator, work.edition.year)


def _missing_for_life_dates(work: _Work, undated: list[Missing], context: Context) -> list[Missing]:
    """Life dates speak for a work with a named author, creators who are all dated, and an edition out of its term."""
    edition = work.edition
    if not context.policy.life_dates:
        return [Missing(Text("gap-rule-off", setting="policy.life_dates"))]
    if kinds := _excluded_kinds(edition, excluded=(*OWN_TERMS, WorkKind.SERIAL, WorkKind.ISSUE)):
        if WorkKind.ISSUE not in edition.kinds:
            return [Missing(each) for each in kinds]
        # Staff can decide a serial's issues by their years.
        serial = [missing.serial(reason, work.facts) for reason in kinds]
        return serial if edition.year else [*serial, Missing(kinds[0], MissingKind.YEAR)]
    gaps = []
    if not any(_is_author(each, work) for each in work.creators):
        gaps.append(Missing(Text("gap-author"), MissingKind.AUTHOR))
    gaps += undated
    if edition.year is None:
        gaps.append(Missing(Text("gap-year"), MissingKind.YEAR))
    elif edition.may_have_gone_on:
        gaps.append(Missing(Text("gap-last-year"), MissingKind.YEAR))
    elif not has_run_out(edition.year, context.year):
        gaps.append(Missing(Text("gap-recent", year=edition.year)))
    return gaps


def _is_author(creator: Creator, work: _Work) -> bool:
    person = creator.person
    of_the_volumes = person.relation is Relation.HOST and WorkKind.MULTIVOLUME in host_kinds(person, work.forms)
    return is_author(person) and (person.relation in THE_WORK or of_the_volumes)


def _undated(work: _Work, year: int) -> Iterator[Missing]:
    """The creators whose death is not known: those with an entry, then those whom only the wording shows."""
    undated = sorted((each for each in work.creators if not dead_by(each, year)), key=lambda each: each.name)
    if undated:
        names = tuple(dict.fromkeys(each.name for each in undated))
        reason = Text("gap-deaths", names=names[:_NAMES_SHOWN])
        yield from (missing.death_year(reason, each.person, each.name) for each in undated)
    said = [
        it
        for it in work.facts
        if isinstance(it, ResponsibilityStatement | Translation) and counts_for_the_item(it, work.forms)
    ]
    last_death = max((dead_by(each, year) or year for each in work.creators), default=year)
    yield from contributors.missing_in(said, work.creators, posthumous=last_death < (work.edition.year or 0))


def _free_by_life_dates(work: _Work, year: int) -> list[Evidence]:
    """The term runs from the death of the last creator (UrhG § 65)."""

    def lateness(creator: Creator) -> tuple[int, bool, str]:
        """Among equals the item's own creator, and never one chosen by the order of the facts."""
        return dead_by(creator, year) or 0, creator.person.relation in THE_WORK, repr(creator.person)

    last = max(work.creators, key=lateness)
    died, published = dead_by(last, year) or 0, work.edition.year or 0
    if not has_run_out(died, year) or any(_still_protects(each, year) for each in work.creators):
        return []
    if last.death:
        rule = Rule.LIFE_DATES.applied(died=died, published=published)
    else:
        rule = Rule.BORN_LONG_AGO.applied(born=died - lives.LIFETIME, published=published)
    return [Evidence(last.person, rule, Claim.COMPUTED_FREE, died + PROTECTION_YEARS + 1)]


def _still_protects(creator: Creator, year: int) -> bool:
    return any(piece.claim.protects for piece in lives.evidence_of(creator, year))


def _reasons_against_age(edition: Edition, context: Context) -> list[Text]:
    """Age speaks for a publication that was complete over 170 years ago: its makers were born before that."""
    if not context.policy.age:
        return [Text("gap-rule-off", setting="policy.age")]
    if gaps := _excluded_kinds(edition, excluded=(*OWN_TERMS, WorkKind.SERIAL)):
        return gaps
    if WorkKind.MULTIVOLUME in edition.kinds and edition.may_have_gone_on:
        return [Text("gap-multivolume")]
    if edition.year is None:
        return [Text("gap-year")]
    if edition.is_open and WorkKind.MULTIVOLUME not in edition.kinds:
        return [Text("gap-last-year")]
    latest_free = context.year - AGE - 1
    if edition.year > latest_free:
        return [Text("gap-age", year=edition.year, limit=latest_free)]
    return []


def _excluded_kinds(edition: Edition, excluded: tuple[WorkKind, ...]) -> list[Text]:
    return [Text(f"gap-{kind}") for kind in WorkKind if kind in edition.kinds and kind in excluded]


def _recent(work: _Work, context: Context) -> Iterator[Evidence]:
    """Whoever published in the last 70 years was most likely alive then."""
    published = work.edition.not_before
    if not context.policy.recent or not published or has_run_out(published, context.year):
        return
    for creator in work.creators:
        person = creator.person
        if person.is_one_person and not dead_by(creator, context.year):
            yield Evidence(person, Rule.RECENT.applied(name=creator.name, year=published), Claim.COMPUTED_PROTECTED)
