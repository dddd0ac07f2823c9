"""When the item appeared, and what kind of thing it is. A part can make it later, never earlier."""

from collections.abc import Sequence
from dataclasses import dataclass

from sip_rights.rules import years
from sip_rights.rules.facts import ITS_CONTENT, THE_WORK, Fact, Form, Issued, Kind, Relation

OWN_TERMS = (Kind.UNPUBLISHED, Kind.RECORDING)
"""A first publication (UrhG § 71), a performance (§ 82) and a recording (§§ 85, 94) have terms of their own."""


@dataclass(frozen=True)
class Edition:
    year: int | None
    """The latest that any source gives."""
    source: Issued | None
    kinds: frozenset[Kind]
    has_last_year: bool
    """The work's own dates give a range, or the end of one."""
    is_open: bool
    """Some date, such as `1834-`, leaves the end open."""
    has_ended: bool
    """A date of the work is marked as its last."""


def edition_of(facts: Sequence[Fact]) -> Edition:
    dates = [fact for fact in facts if isinstance(fact, Issued) and fact.relation in ITS_CONTENT]
    own = [each for each in dates if each.relation in THE_WORK and _year(each)]
    # The date of a part alone does not date the whole.
    latest = max(dates, key=_lateness) if own else None
    has_last_year = any(each.ends or years.is_range(each.date) for each in own)
    only_begun = any(each.starts for each in dates) and not has_last_year
    return Edition(
        year=_year(latest) if latest else None,
        source=latest,
        kinds=_kinds(facts),
        has_last_year=has_last_year,
        is_open=only_begun or any(years.is_open(each.date) for each in dates),
        has_ended=any(each.ends and not years.is_open(each.date) for each in own),
    )


def _year(issued: Issued) -> int | None:
    return years.year_of_issue(issued.date)


def _lateness(issued: Issued) -> tuple[int, str]:
    """Among equal years, the order of the facts must not choose."""
    return _year(issued) or 0, repr(issued)


def _kinds(facts: Sequence[Fact]) -> frozenset[Kind]:
    kinds = set()
    for form in (fact for fact in facts if isinstance(fact, Form)):
        if form.relation in THE_WORK:
            kinds.add(form.kind)
        if form.relation is Relation.PART and form.kind in OWN_TERMS:
            kinds.add(form.kind)
        if form.relation is Relation.HOST and form.kind is Kind.SERIAL:
            kinds.add(Kind.ISSUE)
    return frozenset(kinds)
