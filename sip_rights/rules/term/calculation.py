"""The two rules that compute the copyright term: by the creators' life dates, and by the publication's age.

Unlike the other rules, these look at all facts about a work together. docs/terms.md gives them in prose.
"""

from collections.abc import Iterator

from msgspec import Struct

from sip_rights.base.language import Text
from sip_rights.facts.dates import Edition
from sip_rights.facts.model import ITS_CONTENT, OWN_TERMS, THE_WORK, WorkKind
from sip_rights.facts.people import Creator
from sip_rights.facts.understood import UnderstoodWork
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import PROTECTION_YEARS, Claim, Context, Evidence
from sip_rights.rules.term import contributors, lives, missing
from sip_rights.rules.term.lives import AGE_LIMIT, dead_by, has_run_out
from sip_rights.rules.term.missing import Missing, MissingKind

_NAMES_SHOWN = 5


class TermCalculation(Struct, frozen=True):
    """What the creators' life dates and the publication's age show about the copyright term of one work."""

    evidence: tuple[Evidence, ...]
    presumed: tuple[Evidence, ...]
    """The protection that `policy.recent` presumes for a recent work with undated creators.

    It counts only where no other evidence says anything about the copyright status.
    """
    reasons: tuple[Text, ...]
    """Why life dates and age do not show that the work is in the public domain, as sentences for staff."""
    missing: tuple[Missing, ...]
    """What would have to be known for life dates to show that the work is in the public domain."""
    published: int | None
    """The latest year in which the edition may have appeared."""
    deaths: tuple[tuple[str, int], ...]
    """The name and year of death of each creator whose death is known."""
    all_deaths_known: bool
    """Whether every creator's death is known. Somebody born over 170 years ago counts as known to be dead."""


def compute(work: UnderstoodWork, context: Context) -> TermCalculation:
    """Work out whether a work's copyright term has ended, from its creators' life dates and its year of publication.

    The result has the evidence either way, and says what is missing to show that the work is in the public domain.
    """
    edition = work.edition
    evidence = [piece for each in work.everybody for piece in lives.evidence_of(each, context.year)]
    evidence += _doubts_from_late_births(work)

    undated = list(_undated_creators(work, context.year))
    for_additions = list(contributors.missing_for_additions(work, context))
    for_life_dates = _missing_for_life_dates(work, undated + for_additions, context)
    if not for_life_dates:
        evidence += _free_by_life_dates(work, context.year)

    against_age = _reasons_against_age(work, context)
    if not against_age and edition.source:
        evidence.append(Evidence(edition.source, Rule.AGE.applied(year=edition.year or 0), Claim.COMPUTED_FREE))

    deaths = {(each.name, each.death.life.stated_death) for each in work.creators if each.death}
    return TermCalculation(
        evidence=tuple(evidence),
        presumed=tuple(_presumed_protection(work, context)),
        reasons=tuple(dict.fromkeys([*(each.reason for each in for_life_dates), *against_age])),
        missing=missing.summary(for_life_dates, work.identities),
        published=edition.year,
        deaths=tuple(sorted(deaths)),
        all_deaths_known=not undated,
    )


def _doubts_from_late_births(work: UnderstoodWork) -> Iterator[Evidence]:
    """Yield evidence that raises a doubt wherever a creator's life dates put the birth after the publication.

    Creators of a larger work that contains the packaged work are not checked. Nothing is yielded if further volumes may
    have appeared, since later volumes may well have younger creators.
    """
    if work.edition.year and not work.edition.may_have_gone_on:
        for creator in work.creators:
            if creator.person.relation in ITS_CONTENT:
                yield from lives.born_too_late(creator, work.edition.year)


def _missing_for_life_dates(work: UnderstoodWork, undated: list[Missing], context: Context) -> list[Missing]:
    """Return what keeps the rule "70 years after the last creator's death" from being applied to a work, or [].

    The rule must be on in the policy, and needs a named author, dates for all creators, and an edition that appeared
    over 70 years ago. It does not apply to serials and their issues, unpublished works, or recordings.
    """
    edition = work.edition
    if not context.policy.life_dates:
        return [Missing(Text("gap-rule-off", setting="policy.life_dates"))]
    if reasons := _reasons_of_kind(edition, excluded=(*OWN_TERMS, WorkKind.SERIAL, WorkKind.ISSUE)):
        if WorkKind.ISSUE not in edition.kinds:
            return [Missing(each) for each in reasons]
        # Staff can decide a serial's issues by their years.
        serial = [missing.serial(reason, work.identities) for reason in reasons]
        return serial if edition.year else [*serial, Missing(reasons[0], MissingKind.YEAR)]
    needed = []
    has_author = any(each.person.is_author and each.person.of_the_whole for each in work.creators)
    if not has_author and not any(each.names_author for each in work.credits):
        needed.append(Missing(Text("gap-author"), MissingKind.AUTHOR))
    needed += undated
    if edition.year is None:
        needed.append(Missing(Text("gap-year"), MissingKind.YEAR))
    elif edition.may_have_gone_on:
        needed.append(Missing(Text("gap-last-year"), MissingKind.YEAR))
    elif not has_run_out(edition.year, context.year):
        needed.append(Missing(Text("gap-recent", year=edition.year)))
    elif not has_run_out(edition.year_with_margin, context.year):
        needed.append(Missing(Text("gap-probable-year", latest=edition.year_with_margin), MissingKind.YEAR))
    return needed


def _undated_creators(work: UnderstoodWork, year: int) -> Iterator[Missing]:
    """Yield a `Missing` item for each creator of a work whose death cannot be dated.

    Creators with a catalogue field of their own come first. Then come contributors who appear only in free text, such
    as the title page's credit line.
    """
    undated = sorted((each for each in work.creators if not dead_by(each, year)), key=lambda each: each.name)
    if undated:
        names = tuple(dict.fromkeys(each.name for each in undated))
        reason = Text("gap-deaths", names=names[:_NAMES_SHOWN])
        yield from (missing.death_year(reason, each.person, each.name) for each in undated)
    last_death = max((dead_by(each, year) or year for each in work.creators), default=year)
    posthumous = last_death < (work.edition.year or 0)
    yield from contributors.missing_in(work, posthumous=posthumous)


def _free_by_life_dates(work: UnderstoodWork, year: int) -> list[Evidence]:
    """Return evidence that the work is in the public domain if all its creators died over 70 years ago, or else [].

    The term runs from the death of the last creator (UrhG § 65). The result is also [] if any life dates, even
    distrusted ones, speak against the public domain. The caller must have checked that every creator's death is dated.
    """

    def order_of_death(creator: Creator) -> tuple[int, bool, str]:
        """Return a key that sorts creators by year of death.

        Within a year, creators of the packaged work as a whole come last. The result never depends on the order of the
        facts.
        """
        return dead_by(creator, year) or 0, creator.person.relation in THE_WORK, repr(creator.person)

    last = max(work.creators, key=order_of_death)
    died, published = dead_by(last, year) or 0, work.edition.year or 0
    if not has_run_out(died, year) or any(_still_protects(each, year) for each in work.creators):
        return []
    if last.death:
        rule = Rule.LIFE_DATES.applied(died=died, published=published)
    else:
        rule = Rule.BORN_LONG_AGO.applied(born=died - lives.LIFETIME, published=published)
    return [Evidence(last.person, rule, Claim.COMPUTED_FREE, died + PROTECTION_YEARS + 1)]


def _still_protects(creator: Creator, year: int) -> bool:
    """Tell whether any set of life dates for a creator, even a distrusted one, shows that copyright still runs in
    `year`.
    """
    return any(piece.claim.protects for piece in lives.evidence_of(creator, year))


def _reasons_against_age(work: UnderstoodWork, context: Context) -> list[Text]:
    """Return the reasons why a work's age alone does not put the work in the public domain, or [] if age is enough.

    Age is enough if the publication was complete over 170 years ago, because its creators were born even earlier.
    `policy.age` must be on. The rule does not apply to unpublished works or recordings, and to a whole serial only if
    that is known to have ended.
    """
    edition = work.edition
    if not context.policy.age:
        return [Text("gap-rule-off", setting="policy.age")]
    if reasons := _reasons_of_kind(edition, excluded=OWN_TERMS if work.has_ceased else (*OWN_TERMS, WorkKind.SERIAL)):
        return reasons
    if WorkKind.MULTIVOLUME in edition.kinds and edition.may_have_gone_on:
        return [Text("gap-multivolume")]
    if edition.year is None:
        return [Text("gap-year")]
    if edition.is_open and WorkKind.MULTIVOLUME not in edition.kinds:
        return [Text("gap-last-year")]
    latest_free = context.year - AGE_LIMIT - 1
    if edition.year > latest_free:
        return [Text("gap-age", year=edition.year, limit=latest_free)]
    if edition.year_with_margin > latest_free:
        return [Text("gap-probable-year", latest=edition.year_with_margin)]
    return []


def _reasons_of_kind(edition: Edition, excluded: tuple[WorkKind, ...]) -> list[Text]:
    """Return a sentence for staff for each of a work's kinds (such as serial) that is among the `excluded` ones."""
    return [Text(f"gap-{kind}") for kind in WorkKind if kind in edition.kinds and kind in excluded]


def _presumed_protection(work: UnderstoodWork, context: Context) -> Iterator[Evidence]:
    """Yield evidence that a work published in the last 70 years is presumably still protected.

    There is one piece for each creator who is a person with no known death. Such a person was most likely alive at the
    time of publication. Nothing is yielded unless `policy.recent` is on.
    """
    published = work.edition.not_before
    if not context.policy.recent or not published or has_run_out(published, context.year):
        return
    for creator in work.creators:
        person = creator.person
        if person.is_one_person and not dead_by(creator, context.year):
            yield Evidence(person, Rule.RECENT.applied(name=creator.name, year=published), Claim.COMPUTED_PROTECTED)
