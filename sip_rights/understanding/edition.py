"""When the packaged work appeared, and what kind of work it is. A part's date can make it later, but never earlier."""

from collections.abc import Iterator, Sequence

from msgspec.structs import replace

from sip_rights.facts.dates import UNCERTAINTY_YEARS, Edition
from sip_rights.facts.model import ITS_CONTENT, OWN_TERMS, THE_WORK, Citation, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Fact, PublicationDate
from sip_rights.wording.dates import year_words, years


def edition_of(facts: Sequence[Fact]) -> Edition:
    """Return when the packaged work appeared and what kind of work it is, from all dates and kinds among the facts."""
    dates = [fact for fact in facts if isinstance(fact, PublicationDate) and fact.relation in ITS_CONTENT]
    own, kinds = _own_dates(dates), _kinds(facts)
    # The date of a part alone does not date the whole. But any date can make it later, even one that is not understood.
    latest = max([*dates, *_starts_of_hosts(facts)], key=_order_of_year) if own else None
    has_last_year = any(each.ends or years.is_range(each.date) for each in own)
    begun = [each for each in dates if each.starts and not (WorkKind.ISSUE in kinds and years.is_day(each.date))]
    # MARC 008 has no code for `[1892?]`, so some libraries enter a questionable range without its last year.
    estimates = {years.year_of_issue(each.date) for each in own if not each.starts and years.is_estimate(each.date)}
    begun = [each for each in begun if not (each.probable and years.year_of_issue(each.date) in estimates)]
    left_open = any(years.is_open(each.date) for each in dates)
    return Edition(
        year=years.latest_possible(latest.date) if latest else None,
        source=latest and Citation(place=latest.place, value=latest.value, relation=latest.relation),
        not_before=max(filter(None, (years.earliest_year(each.date) for each in own)), default=None),
        kinds=kinds,
        has_last_year=has_last_year,
        is_open=left_open or (bool(begun) and not has_last_year),
        has_ended=any(each.ends and not years.is_open(each.date) for each in own),
        year_with_margin=max(map(_year_with_margin, (latest, *dates))) if latest else 0,
    )


def _year_with_margin(issued: PublicationDate) -> int:
    """Return the latest year that a date allows, or 0. A probable year counts as later, as an uncertain death does.

    A code for "probable" adds nothing to a single day, or to an end of a range, which already allows for the doubt.
    """
    is_coded = issued.probable and not (issued.starts or issued.ends or years.is_day(issued.date))
    margin = UNCERTAINTY_YEARS if is_coded or years.is_estimate(issued.date) else 0
    return (years.latest_possible(issued.date) or 0) + margin


def _starts_of_hosts(facts: Sequence[Fact]) -> Iterator[PublicationDate]:
    """Yield the year in which each larger work that contains the packaged work, such as a newspaper, began to appear.

    An issue cannot be older than its newspaper. So each year is marked `only_later`: it can make the packaged work's
    date later, but cannot date the work alone. A larger work that is still appearing is left out, because it may be a
    library's collection of scans.
    """
    hosts: dict[tuple[str, str], list[PublicationDate]] = {}
    for fact in facts:
        if isinstance(fact, PublicationDate) and fact.relation is Relation.HOST and not fact.only_later:
            hosts.setdefault((fact.place.file, fact.place.record), []).append(fact)
    for dates in hosts.values():
        goes_on = any(each.starts or years.is_open(each.date) for each in dates) and not any(it.ends for it in dates)
        starts = [(years.earliest_year(each.date) or 0, repr(each), each) for each in dates]
        year, _, first = min(starts, key=lambda start: start[:2])
        if year and not goes_on and years.year_of_issue(first.date):
            yield replace(first, date=str(year), only_later=True)


def _own_dates(dates: list[PublicationDate]) -> list[PublicationDate]:
    """Select the dates that say when the packaged work, or the print that was scanned, appeared.

    Dates of parts, mere lower bounds and dates without a readable year are left out. So is a year with the same number
    as a date in another calendar, because coded dates often copy the imprint's number without converting it.
    """
    foreign = {years.latest_possible(each.date) for each in dates if _is_of_another_calendar(each)}
    own = (each for each in dates if each.relation in THE_WORK and not each.only_later)
    return [each for each in own if years.year_of_issue(each.date) not in (None, *foreign)]


def _is_of_another_calendar(issued: PublicationDate) -> bool:
    """Tell whether a date is marked or worded as one of a calendar that is neither Gregorian nor Julian."""
    if issued.calendar:
        return not issued.calendar.lower().startswith(("gregor", "julian"))
    return not years.year_of_issue(issued.date) and year_words.names_another_calendar(issued.date)


def _order_of_year(issued: PublicationDate) -> tuple[int, bool, str]:
    """Return a sort key that orders dates by their latest possible year. The order of the facts never breaks a tie."""
    return years.latest_possible(issued.date) or 0, not issued.only_later, repr(issued)


def _kinds(facts: Sequence[Fact]) -> frozenset[WorkKind]:
    """Return the kinds of work (such as issue or recording) that the packaged work counts as.

    The kinds stated for the packaged work and for the scanned print always count. The kind of a part counts only if the
    part is unpublished or a recording, because those kinds have their own terms of protection. A work within a serial
    counts as an issue, unless it is an article.
    """
    forms = [fact for fact in facts if isinstance(fact, WorkForm)]
    kinds = {form.kind for form in forms if form.relation in THE_WORK}
    for form in forms:
        if form.relation is Relation.PART and form.kind in OWN_TERMS:
            kinds.add(form.kind)
        if form.relation is Relation.HOST and form.kind is WorkKind.SERIAL and WorkKind.ARTICLE not in kinds:
            kinds.add(WorkKind.ISSUE)
    return frozenset(kinds)
