"""Finding the right records for a package. A wrong match is the shortest way to a wrong "free"."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from sip_rights.catalogue import formats, titles
from sip_rights.catalogue.description import Description
from sip_rights.catalogue.entry import Entry
from sip_rights.catalogue.numbers import UNKNOWN, Number
from sip_rights.catalogue.shelf import Shelf
from sip_rights.findings import Finding
from sip_rights.language import Place, Text, excerpt
from sip_rights.rules.facts import Fact, Form, Relation
from sip_rights.settings import Formats

_LINKS_FOLLOWED = 3
"""From a scan to its print original, from there to the multi-volume work, and to that one's host."""


@dataclass
class Matches:
    facts: list[Fact] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    numbers: list[Number] = field(default_factory=list)
    """Every number by which the item, its original or its host is known."""
    titles: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)


def match(package: Description, shelf: Shelf, settings: Formats) -> Matches:
    """Raises Stop if a source does not answer."""
    wanted = _distinct(package.numbers)
    matches = Matches(numbers=list(wanted))
    if not shelf:
        return matches
    if not wanted:
        matches.findings.append(Finding("number-missing", Place("MODS")))
    matches.findings += [Finding("number-invalid", it.place, number=it.value) for it in wanted if not it.well_formed]
    asked: set[tuple[str, str, bool]] = set()
    for _ in range(1 + _LINKS_FOLLOWED):
        wanted = [each for each in wanted if each.well_formed and _key(each) not in asked]
        asked |= set(map(_key, wanted))
        found = shelf.find(wanted)
        wanted = _distinct(
            link for number in wanted for link in _take(number, found[number], package, settings, matches)
        )
        matches.numbers += wanted
    matches.facts = list(dict.fromkeys(matches.facts))
    return matches


def _key(number: Number) -> tuple[str, str, bool]:
    return number.series, number.value, number.relation in (Relation.ITEM, Relation.ORIGINAL)


def _distinct(numbers: Iterable[Number]) -> list[Number]:
    """One number is often given several times: its stated series counts, and its most cautious relation."""
    by_value: dict[str, list[Number]] = {}
    for number in numbers:
        by_value.setdefault(number.value, []).append(number)
    distinct = []
    for same in by_value.values():
        for series in dict.fromkeys(each.series for each in same if each.series != UNKNOWN) or [UNKNOWN]:
            group = [each for each in same if each.series in (series, UNKNOWN)]
            # A part that repeats the item's number does not turn the item into a part.
            ranks = [Relation.PART, Relation.ITEM, Relation.ORIGINAL, Relation.HOST, Relation.UNCERTAIN]
            relation = max((each.relation for each in group), key=ranks.index)
            known_as = tuple(dict.fromkeys(title for each in group for title in each.titles))
            first = next(each for each in group if each.series == series)
            distinct.append(replace(first, relation=relation, titles=known_as))
    return distinct


def _take(
    number: Number, entries: list[Entry], package: Description, settings: Formats, matches: Matches
) -> list[Number]:
    """Add what a number has found to the matches, and return the links that lead on from there."""
    records: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        if entry not in (copies := records.setdefault(_identity(entry, entries), [])):
            copies.append(entry)
    if not records:
        matches.findings.append(Finding("number-not-found", number.place, number=number.value))
    if len(records) > 1:
        names = tuple(" ".join(identity).strip() for identity in records)
        matches.findings.append(Finding("number-ambiguous", number.place, number=number.value, records=names))
    links: list[Number] = []
    for (series, own), copies in records.items():
        current = _latest(copies, own, matches)
        record = Description.joined(formats.describe(each, settings) for each in current)
        relation = number.relation
        if record.is_whole and package.is_piece and relation in (Relation.ITEM, Relation.ORIGINAL):
            relation = Relation.HOST
            if package.is_monograph:  # A monograph has no host, so one of the two is wrong about what this is.
                matches.facts += [fact for fact in record.facts if isinstance(fact, Form)]
        elif len(records) == 1 and not _titles_fit(number, record, matches):
            relation = Relation.UNCERTAIN
        if len(records) > 1:
            relation = Relation.UNCERTAIN
        if relation is Relation.ITEM:
            matches.titles += record.titles
        for broken in (each for each in current if each.fault):
            matches.findings.append(
                Finding("catalogue-record-broken", broken.place, number=own, cause=Text(broken.fault))
            )
        matches.entries += current
        matches.facts += record.about(relation).facts
        if relation is not Relation.UNCERTAIN:
            # Its numbers of another series may be an unrelated title's in the table, unless the package has them too.
            stated = {each.value for each in package.numbers}
            matches.numbers += [
                Number(
                    value,
                    other,
                    number.place,
                    relation if other == series or value in (own, *stated) else Relation.UNCERTAIN,
                )
                for other, value in formats.numbers(current[0])
            ]
            links += record.about(relation).numbers
    return links


def _identity(entry: Entry, among: list[Entry]) -> tuple[str, str]:
    """A record that does not name its catalogue is the same as one with its number that does."""
    series, own = formats.numbers(entry)[0]
    named = (first for first, *_ in map(formats.numbers, among) if first[0] != UNKNOWN and first[1] == own)
    return next(named, (series, own)) if series == UNKNOWN else (series, own)


def _latest(copies: list[Entry], number: str, matches: Matches) -> list[Entry]:
    """The later copy in each format, since MARC lacks fields that PICA has. Undated copies all count."""
    latest = {
        kind: max(formats.changed(it) for it in copies if it.format == kind) for kind in {it.format for it in copies}
    }
    current: list[Entry] = []
    for each in copies:
        if formats.changed(each) in ("", latest[each.format]) and all(each.fields != it.fields for it in current):
            current.append(each)
    if len(copies) > len(latest):
        used = tuple(each.place for each in current)
        matches.findings.append(Finding("catalogue-duplicate", used[0], number=number, count=len(copies), used=used))
    return current


def _titles_fit(number: Number, record: Description, matches: Matches) -> bool:
    agreement = titles.agree(number.titles, record.titles)
    if agreement is False:
        ours, theirs = excerpt(number.titles[0], 80), excerpt(record.titles[0], 80)
        matches.findings.append(Finding("title-mismatch", number.place, number=number.value, ours=ours, theirs=theirs))
    elif agreement is None and number.relation is Relation.ITEM and number.series == UNKNOWN and not number.asked_for:
        matches.findings.append(Finding("title-unchecked", number.place, number=number.value))
    return agreement is not False
