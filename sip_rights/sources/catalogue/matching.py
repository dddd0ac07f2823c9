"""Finding the right catalogue records for a package. A wrong match could easily release a protected work."""

from collections.abc import Iterable, Iterator

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, excerpt
from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import THE_WORK, Relation, WorkForm
from sip_rights.facts.numbers import UNKNOWN, Number
from sip_rights.facts.raw import Fact
from sip_rights.metadata import deletions, formats
from sip_rights.sources.catalogue.copies import Copies, by_record
from sip_rights.sources.catalogue.finder import Finder, RecordsByNumber, find_with_deletions
from sip_rights.sources.catalogue.persons import LinkedPersons
from sip_rights.wording import titles

_LINKS_FOLLOWED = 3
"""How many links are followed: from a scan to its print original, on to the multi-volume work, and to the larger work
that contains that.
"""
_BY_CAUTION = (Relation.PART, Relation.ITEM, Relation.ORIGINAL, Relation.HOST, Relation.UNCERTAIN)
"""How a catalogue number may relate to the packaged work, from the least to the most cautious choice.

Of several that are given for one number, the latest in this list counts. A part that repeats the number of the whole
work is no reason for doubt.
"""


class CatalogueMatches(Struct, frozen=True):
    """What the catalogue data says about a package: facts and findings, and the records and numbers behind them."""

    facts: tuple[Fact, ...] = ()
    findings: tuple[Finding, ...] = ()
    numbers: tuple[Number, ...] = ()
    """Every catalogue number of the packaged work, its print original, or the larger work that contains it."""
    titles: tuple[str, ...] = ()
    """The titles in the packaged work's own catalogue records."""
    entries: tuple[CatalogueRecord, ...] = ()
    """The bibliographic records from which the facts come."""
    links: tuple[Number, ...] = ()
    """The catalogue numbers to which those records link."""
    not_found: tuple[Number, ...] = ()

    @classmethod
    def joined(cls, parts: list["CatalogueMatches"]) -> "CatalogueMatches":
        """Concatenate the results of several catalogue look-ups into one. A fact that several have is kept once."""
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
    """Look up a package's catalogue numbers, and return the facts and findings from the catalogue records found.

    Links are followed to the print original, to the larger work (such as a newspaper) that contains the packaged work,
    and to persons. Without catalogue data only the package's numbers are returned. Raises Stop if an index or the SRU
    server gives no answer.
    """
    wanted = _distinct(package.numbers)
    if not catalogue:
        return CatalogueMatches(numbers=wanted)
    steps = [CatalogueMatches(numbers=wanted, findings=tuple(_number_findings(wanted)))]
    asked: set[tuple[str, str, bool]] = set()
    for _ in range(1 + _LINKS_FOLLOWED):
        new = [each for each in wanted if each.well_formed and _lookup_key(each) not in asked]
        asked |= set(map(_lookup_key, new))
        found = find_with_deletions(catalogue, new)
        step = CatalogueMatches.joined([_match_number(number, found, package, settings) for number in new])
        wanted = _distinct(step.links)
        steps += [step, CatalogueMatches(numbers=wanted)]
    persons = LinkedPersons((*package.facts, *(fact for step in steps for fact in step.facts)), catalogue)
    return CatalogueMatches.joined([*steps, CatalogueMatches(persons.facts(), persons.findings())])


def _lookup_key(number: Number) -> tuple[str, str, bool]:
    """Return a key for a catalogue number, which serves to avoid looking up the same number twice.

    The key is the numbering system, the number, and a flag. The flag is true for a number of the packaged work or its
    print original, and false for others, such as that of a larger work.
    """
    return number.series, number.value, number.relation in THE_WORK


def _number_findings(numbers: tuple[Number, ...]) -> Iterator[Finding]:
    """Yield a finding if a package has no catalogue number, and one for each number that is malformed."""
    if not numbers:
        yield Finding("number-missing", Place("MODS"))
    for number in numbers:
        if not number.well_formed:
            yield Finding("number-invalid", number.place, number=number.value)


def _distinct(numbers: Iterable[Number]) -> tuple[Number, ...]:
    """Merge repeated mentions of each catalogue number into one per numbering system (such as K10plus).

    A mention that names no system counts for each system that other mentions of the number name.
    """
    by_value: dict[str, list[Number]] = {}
    for number in numbers:
        by_value.setdefault(number.value, []).append(number)
    distinct = []
    for mentions in by_value.values():
        stated = dict.fromkeys(each.series for each in mentions if each.series != UNKNOWN)
        distinct += [_merged(mentions, series) for series in stated or [UNKNOWN]]
    return tuple(distinct)


def _merged(mentions: list[Number], series: str) -> Number:
    """Merge several mentions of the same catalogue number into one `Number` of the numbering system `series`.

    Mentions that name another system are ignored. The result has every title that the merged mentions expect the record
    to have. Its relation to the packaged work is the most cautious of theirs (see `_BY_CAUTION`). It is marked as
    linked from a deleted record only if every merged mention is.
    """
    fitting = [each for each in mentions if each.series in (series, UNKNOWN)]
    return replace(
        next(each for each in fitting if each.series == series),
        relation=max((each.relation for each in fitting), key=_BY_CAUTION.index),
        titles=tuple(dict.fromkeys(title for each in fitting for title in each.titles)),
        through_deleted=all(each.through_deleted for each in fitting),
    )


def _match_number(number: Number, found: RecordsByNumber, package: Description, settings: Formats) -> CatalogueMatches:
    """Return the facts and findings for a package from the bibliographic records that one catalogue number found.

    A finding says so if there is no record, or if the number is ambiguous. It is ambiguous if it finds several records,
    not counting one that was deleted and merged into another of them.
    """
    records = by_record([each for each in found[number] if not formats.is_authority(each)])
    if not records:
        missing = Finding("number-not-found", number.place, number=number.value)
        return CatalogueMatches(findings=(missing,), not_found=(number,))
    ambiguous = sum(not any(map(each.is_succeeded_by, records)) for each in records) != 1
    matches = [_match_record(number, each, package, settings, ambiguous=ambiguous) for each in records]
    if ambiguous:
        names = tuple(f"{each.series} {each.number}".strip() for each in records)
        doubt = Finding("number-ambiguous", number.place, number=number.value, records=names)
        matches.insert(0, CatalogueMatches(findings=(doubt,)))
    return CatalogueMatches.joined(matches)


def _match_record(
    number: Number, copies: Copies, package: Description, settings: Formats, *, ambiguous: bool
) -> CatalogueMatches:
    """Return what the catalogue record found under `number` says about a package, with the findings about the match.

    The result has the record's facts and titles, its own catalogue numbers, and those of the records that it links to.
    The facts are marked with what the record describes: the packaged work, its print original, a part, or the larger
    work (such as a newspaper) that contains it.

    The facts are marked as uncertain, and no numbers are returned, if the number is `ambiguous` or the record's title
    disagrees with the expected one. Titles are not compared if the package's own number turns out to be the larger
    work's. A record that is deleted, or linked only from a deleted record, can count against a release but never for
    it.
    """
    current = copies.current
    description = Description.joined(formats.describe(each, settings) for each in current)
    findings = []
    if copies.are_duplicates:
        used, count = tuple(each.place for each in current), len(copies.records)
        findings.append(Finding("catalogue-duplicate", used[0], number=copies.number, count=count, used=used))
    if deletion := copies.deletion:
        findings.append(Finding("catalogue-record-deleted", deletion.place, number=copies.number))
    if deletion or number.through_deleted:
        description = deletions.without_release(description)

    is_host = description.is_whole and package.is_single_item and number.relation in THE_WORK
    relation = Relation.HOST if is_host else number.relation
    if ambiguous:
        relation = Relation.UNCERTAIN
    elif not is_host and (description.titles or not deletion):
        agreement = titles.agree(number.titles, description.titles)
        findings += _title_findings(number, description, agreement)
        if agreement is False:
            relation = Relation.UNCERTAIN

    related = description.about(relation)
    facts = related.facts
    if is_host and package.is_monograph:  # A monograph has no host, so one of the two is wrong about what this is.
        facts = (*(fact for fact in description.facts if isinstance(fact, WorkForm)), *facts)
    findings += [copies.broken_finding(each) for each in current if each.fault]

    matches = CatalogueMatches(facts, tuple(findings), titles=related.titles, entries=tuple(current))
    if relation is Relation.UNCERTAIN:
        return matches
    return replace(matches, numbers=tuple(_record_numbers(copies, number, relation, package)), links=related.numbers)


def _title_findings(number: Number, description: Description, agreement: bool | None) -> Iterator[Finding]:
    """Yield a finding if a catalogue record's title differs from the expected title, or could not be checked.

    `agreement` is False if the titles differ, and None if there were no titles to compare. An unchecked title is
    reported only if `number` is the packaged work's own number, does not say which catalogue it belongs to, and was not
    entered by a user.
    """
    if agreement is False:
        ours, theirs = excerpt(number.titles[0], 80), excerpt(description.titles[0], 80)
        yield Finding("title-mismatch", number.place, number=number.value, ours=ours, theirs=theirs)
    elif agreement is None and number.relation is Relation.ITEM and number.series == UNKNOWN and not number.asked_for:
        yield Finding("title-unchecked", number.place, number=number.value)


def _record_numbers(copies: Copies, asked: Number, relation: Relation, package: Description) -> Iterator[Number]:
    """Yield every number that a matched catalogue record has, for looking up the package in the rights table.

    Each number gets `relation` as its relation to the packaged work. The exception is a number from another numbering
    system than the record's own, which in the table may mean an unrelated title. Such a number is marked as uncertain,
    unless the package states it too.
    """
    sure = {copies.number, *(each.value for each in package.numbers)}
    for series, value in formats.numbers(copies.current[0]):
        is_sure = series == copies.series or value in sure
        yield Number(value, series, asked.place, relation if is_sure else Relation.UNCERTAIN)
