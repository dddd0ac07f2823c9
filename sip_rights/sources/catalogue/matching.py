"""Finding the right records for a package. A wrong match is the shortest way to a wrong "free"."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import THE_WORK, Fact, Relation, WorkForm
from sip_rights.facts.numbers import UNKNOWN, Number
from sip_rights.metadata import deletions, formats
from sip_rights.sources.catalogue.copies import Copies, by_record
from sip_rights.sources.catalogue.finder import Finder, find_with_deletions
from sip_rights.sources.catalogue.persons import LinkedPersons
from sip_rights.wording import titles

_LINKS_FOLLOWED = 3
"""From a scan to its print original, from there to the multi-volume work, and to that one's host."""
_BY_CAUTION = (Relation.PART, Relation.ITEM, Relation.ORIGINAL, Relation.HOST, Relation.UNCERTAIN)
"""Of several relations for one number the last counts. A part that repeats the item's number is no reason for doubt."""


@dataclass(frozen=True)
class CatalogueMatches:
    facts: tuple[Fact, ...] = ()
    findings: tuple[Finding, ...] = ()
    numbers: tuple[Number, ...] = ()
    """Every number by which the item, its original or its host is known."""
    titles: tuple[str, ...] = ()
    entries: tuple[CatalogueRecord, ...] = ()
    links: tuple[Number, ...] = ()
    """The numbers to which the records lead on."""
    not_found: tuple[Number, ...] = ()

    @classmethod
    def joined(cls, parts: list["CatalogueMatches"]) -> "CatalogueMatches":
        return cls(
            facts=tuple(dict.fromkeys(fact for part in parts for fact in part.facts)),
            findings=tuple(finding for part in parts for finding in part.findings),
            numbers=tuple(number for part in parts for number in part.numbers),
            titles=tuple(title for part in parts for title in part.titles),
            entries=tuple(entry for part in parts for entry in part.entries),
            links=tuple(link for part in parts for link in part.links),
            not_found=tuple(number for part in parts for number in part.not_found),
        )


def match(package: Description, catalogue: Finder, settings: Formats) -> CatalogueMatches:
    """Look up the package's numbers, and follow all links. Raises Stop if a source does not answer."""
    wanted = _distinct(package.numbers)
    if not catalogue:
        return CatalogueMatches(numbers=wanted)
    steps = [CatalogueMatches(numbers=wanted, findings=tuple(_on_numbers(wanted)))]
    asked: set[tuple[str, str, bool]] = set()
    for _ in range(1 + _LINKS_FOLLOWED):
        new = [each for each in wanted if each.well_formed and _key(each) not in asked]
        asked |= set(map(_key, new))
        found = find_with_deletions(catalogue, new)
        step = CatalogueMatches.joined([_match_number(number, found[number], package, settings) for number in new])
        wanted = _distinct(step.links)
        steps += [step, CatalogueMatches(numbers=wanted)]
    persons = LinkedPersons((*package.facts, *(fact for step in steps for fact in step.facts)), catalogue)
    return CatalogueMatches.joined([*steps, CatalogueMatches(persons.facts(), persons.findings())])


def _key(number: Number) -> tuple[str, str, bool]:
    return number.series, number.value, number.relation in THE_WORK


def _on_numbers(numbers: tuple[Number, ...]) -> Iterator[Finding]:
    if not numbers:
        yield Finding("number-missing", Place("MODS"))
    for number in numbers:
        if not number.well_formed:
            yield Finding("number-invalid", number.place, number=number.value)


def _distinct(numbers: Iterable[Number]) -> tuple[Number, ...]:
    """One number is often given several times: its stated series counts, and its most cautious relation."""
    by_value: dict[str, list[Number]] = {}
    for number in numbers:
        by_value.setdefault(number.value, []).append(number)
    distinct = []
    for mentions in by_value.values():
        stated = dict.fromkeys(each.series for each in mentions if each.series != UNKNOWN)
        distinct += [_as_one(mentions, series) for series in stated or [UNKNOWN]]
    return tuple(distinct)


def _as_one(mentions: list[Number], series: str) -> Number:
    fitting = [each for each in mentions if each.series in (series, UNKNOWN)]
    return replace(
        next(each for each in fitting if each.series == series),
        relation=max((each.relation for each in fitting), key=_BY_CAUTION.index),
        titles=tuple(dict.fromkeys(title for each in fitting for title in each.titles)),
        through_deleted=all(each.through_deleted for each in fitting),
    )


def _match_number(
    number: Number, entries: list[CatalogueRecord], package: Description, settings: Formats
) -> CatalogueMatches:
    records = by_record([each for each in entries if not formats.is_authority(each)])
    if not records:
        missing = Finding("number-not-found", number.place, number=number.value)
        return CatalogueMatches(findings=(missing,), not_found=(number,))
    if sum(not any(map(each.is_succeeded_by, records)) for each in records) == 1:
        return CatalogueMatches.joined(
            [_match_record(number, each, package, settings, ambiguous=False) for each in records]
        )
    names = tuple(f"{each.series} {each.number}".strip() for each in records)
    doubt = CatalogueMatches(findings=(Finding("number-ambiguous", number.place, number=number.value, records=names),))
    candidates = [_match_record(number, each, package, settings, ambiguous=True) for each in records]
    return CatalogueMatches.joined([doubt, *candidates])


def _match_record(
    number: Number, copies: Copies, package: Description, settings: Formats, *, ambiguous: bool
) -> CatalogueMatches:
    """What one record is to the package: its own, its host's, or possibly none of its business."""
    current = copies.current
    record = Description.joined(formats.describe(each, settings) for each in current)
    findings = list(_on_duplicates(copies))
    if deletion := copies.deletion:
        findings.append(Finding("catalogue-record-deleted", deletion.place, number=copies.number))
    if deletion or number.through_deleted:
        record = deletions.freeing_nothing(record)

    is_host = record.is_whole and package.is_piece and number.relation in THE_WORK
    relation = Relation.HOST if is_host else number.relation
    if ambiguous:
        relation = Relation.UNCERTAIN
    elif not is_host and (record.titles or not deletion):
        agreement = titles.agree(number.titles, record.titles)
        findings += _on_titles(number, record, agreement)
        if agreement is False:
            relation = Relation.UNCERTAIN

    related = record.about(relation)
    facts = related.facts
    if is_host and package.is_monograph:  # A monograph has no host, so one of the two is wrong about what this is.
        facts = (*(fact for fact in record.facts if isinstance(fact, WorkForm)), *facts)
    for broken in (each for each in current if each.fault):
        findings.append(
            Finding("catalogue-record-broken", broken.place, number=copies.number, cause=Text(broken.fault))
        )

    matches = CatalogueMatches(facts, tuple(findings), titles=related.titles, entries=tuple(current))
    if relation is Relation.UNCERTAIN:
        return matches
    return replace(matches, numbers=tuple(_known_as(copies, number, relation, package)), links=related.numbers)


def _on_duplicates(copies: Copies) -> Iterator[Finding]:
    if copies.are_duplicates:
        used = tuple(each.place for each in copies.current)
        yield Finding("catalogue-duplicate", used[0], number=copies.number, count=len(copies.entries), used=used)


def _on_titles(number: Number, record: Description, agreement: bool | None) -> Iterator[Finding]:
    if agreement is False:
        ours, theirs = excerpt(number.titles[0], 80), excerpt(record.titles[0], 80)
        yield Finding("title-mismatch", number.place, number=number.value, ours=ours, theirs=theirs)
    elif agreement is None and number.relation is Relation.ITEM and number.series == UNKNOWN and not number.asked_for:
        yield Finding("title-unchecked", number.place, number=number.value)


def _known_as(copies: Copies, asked: Number, relation: Relation, package: Description) -> Iterator[Number]:
    """Its numbers of another series may be an unrelated title's in the table, unless the package has them too."""
    sure = {copies.number, *(each.value for each in package.numbers)}
    for series, value in formats.numbers(copies.current[0]):
        is_sure = series == copies.series or value in sure
        yield Number(value, series, asked.place, relation if is_sure else Relation.UNCERTAIN)
