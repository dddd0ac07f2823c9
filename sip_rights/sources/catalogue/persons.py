"""Life dates for the names that link to an authority record. A name alone finds nobody."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.model import GND, Contributor, Fact, KnownPerson
from sip_rights.facts.numbers import Number, catalogue_of, persons_of
from sip_rights.metadata import formats
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject
from sip_rights.sources.catalogue.copies import Copies, by_record
from sip_rights.sources.catalogue.finder import Finder, find_with_deletions
from sip_rights.wording.dates.authority_dates import trusted_life_dates
from sip_rights.wording.dates.years import LifeDates

_LINKS_FOLLOWED = 4
"""From a redirect to a pseudonym, from there to the real name, and through two redirects of that."""


@dataclass(frozen=True)
class _Record:
    entry: CatalogueRecord
    authority: Authority
    copies: Copies

    @property
    def leads_to(self) -> tuple[PersonNumbers, ...]:
        """A person's own record may name a real name too, but its dates are that person's already."""
        is_individual = self.authority.subject is Subject.INDIVIDUAL
        return self.authority.redirects or (() if is_individual else self.authority.real_names)


@dataclass(frozen=True)
class _Person:
    """Where a link ends."""

    record: _Record
    life: LifeDates
    names: tuple[str, ...]
    numbers: PersonNumbers
    trusted: bool


class LinkedPersons:
    """The authority records behind the names among some facts. Raises Stop if a source does not answer."""

    def __init__(self, facts: Iterable[Fact], catalogue: Finder) -> None:
        self._catalogue = catalogue
        self._found: dict[tuple[str, str], list[_Record]] = {}
        named = (fact for fact in facts if isinstance(fact, Contributor) and not fact.corporate and fact.numbers)
        self._links = {_link_of(person): person.place for person in named}
        wanted = self._links
        for _ in range(1 + _LINKS_FOLLOWED):
            self._look_up(wanted)
            wanted = {on: place for link, place in wanted.items() for it in self._records(link) for on in it.leads_to}

    def _look_up(self, links: dict[PersonNumbers, Place]) -> None:
        """A link's further numbers are asked for only where its first finds nothing, which spares a live catalogue."""
        for part in (slice(1), slice(1, None)):
            lacking = {pair: place for link, place in links.items() if not self._records(link) for pair in link[part]}
            numbers = [Number(it[1], it[0], place) for it, place in lacking.items() if it not in self._found]
            for number, entries in find_with_deletions(self._catalogue, numbers).items():
                self._found[number.series, number.value] = [
                    _Record(entry, formats.authority(entry), copies)
                    for copies in by_record(entries)
                    for entry in copies.current
                    if formats.is_authority(entry)
                ]

    def _records(self, link: PersonNumbers) -> list[_Record]:
        return next(filter(None, map(self._found.get, link)), [])

    def facts(self) -> tuple[KnownPerson, ...]:
        found = (fact for link in self._links for person in self._persons(link, ()) for fact in _facts(person, link))
        return tuple(dict.fromkeys(found))

    def findings(self) -> tuple[Finding, ...]:
        records = (record for each in self._found.values() for record in each)
        return tuple(dict.fromkeys(finding for record in records for finding in _on_record(record)))

    def _persons(self, link: PersonNumbers, way: tuple[PersonNumbers, ...]) -> list[_Person]:
        """One for each copy of the record. All copies must be sound, and of one person."""
        if link in way or len(way) > _LINKS_FOLLOWED:
            return []
        records = [each for each in self._records(link) if each.authority.subject is not Subject.NO_PERSON]
        persons = [person for record in records for person in self._behind(record, (*way, link))]
        identities = {_gnd_number(each.record.entry) for each in persons} - {""}
        if all(each.trusted for each in persons) and len(identities) <= 1:
            return persons
        return [replace(each, trusted=False) for each in persons]

    def _behind(self, record: _Record, way: tuple[PersonNumbers, ...]) -> list[_Person]:
        authority, is_sound = record.authority, not (record.entry.fault or record.copies.deletion)
        own = _Person(
            record,
            trusted_life_dates(authority.spans),
            authority.names,
            tuple(formats.numbers(record.entry)),
            trusted=is_sound and authority.subject is Subject.INDIVIDUAL,
        )
        persons = [person for link in record.leads_to for person in self._persons(link, way)]
        if not persons:
            return [own]
        if authority.redirects:  # A record that has been redirected is deleted in time, and its number lives on.
            leads_to_one = len(authority.redirects) == 1 and not record.entry.fault
            return [_reached(each, own, own.numbers + each.numbers, trusted=leads_to_one) for each in persons]
        if is_sound and authority.subject is Subject.PSEUDONYM and len(authority.real_names) == 1:
            return [_reached(each, own, own.numbers + each.numbers, trusted=True) for each in persons]
        return [_reached(each, own, own.numbers, trusted=False) for each in persons]


def _reached(person: _Person, through: _Person, numbers: PersonNumbers, *, trusted: bool) -> _Person:
    """The dates of a record on the way can only protect."""
    years = (person.life.alive_in, through.life.alive_in if not person.life.died else None, through.life.died)
    life = replace(person.life, alive_in=max(filter(None, years), default=None))
    return _Person(person.record, life, person.names + through.names, numbers, trusted and person.trusted)


def _link_of(person: Contributor) -> PersonNumbers:
    return tuple((series if series == GND else persons_of(series), number) for series, number in person.numbers)


def _gnd_number(entry: CatalogueRecord) -> str:
    return next((number for series, number in formats.numbers(entry) if series == GND), "")


def _facts(person: _Person, link: PersonNumbers) -> Iterator[KnownPerson]:
    authority, life = person.record.authority, person.life
    number = _gnd_number(person.record.entry)
    heading = (*authority.names[:1], "; ".join(map(str, authority.spans)), number and f"GND {number}")
    fact = KnownPerson(
        place=authority.place,
        value=", ".join(filter(None, heading)),
        numbers=tuple(sorted({(catalogue_of(series), value) for series, value in link + person.numbers})),
        names=tuple(dict.fromkeys(person.names)),
        trusted=person.trusted,
    )
    yield replace(fact, born=life.born, died=life.died, alive_in=life.alive_in)
    if life.born_about:
        yield replace(fact, born=life.born_about, trusted=False)


def _on_record(record: _Record) -> Iterator[Finding]:
    entry, number = record.entry, record.copies.number
    if entry.fault:
        yield Finding("catalogue-record-broken", entry.place, number=number, cause=Text(entry.fault))
    if (deletion := record.copies.deletion) and not record.authority.redirects:
        yield Finding("catalogue-record-deleted", deletion.place, number=number)
