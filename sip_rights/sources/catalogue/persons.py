"""Finding the life dates of contributors in the authority records (such as the GND's) to which they link.

A name without such a link is never looked up. A "link" here is the numbers that are given for one person.
"""

from collections.abc import Iterable, Iterator

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.dates import LifeDates
from sip_rights.facts.model import GND, KnownPerson
from sip_rights.facts.numbers import Number, catalogue_of, persons_of
from sip_rights.facts.raw import Contributor, Fact
from sip_rights.metadata import formats
from sip_rights.metadata.authority import Authority, PersonNumbers, Subject
from sip_rights.sources.catalogue.copies import Copies, by_record
from sip_rights.sources.catalogue.finder import Finder, find_with_deletions
from sip_rights.wording.dates.authority_dates import trusted_life_dates

_LINKS_FOLLOWED = 4
"""How many links are followed: from a redirect to a pseudonym, on to the real name, and through two more redirects."""


class _AuthorityRecord(Struct, frozen=True):
    """One up-to-date copy of an authority record, with its parsed content and all other copies of that record."""

    copy: CatalogueRecord
    authority: Authority
    copies: Copies

    @property
    def leads_to(self) -> tuple[PersonNumbers, ...]:
        """The numbers of the authority records to look up next: this record's redirect targets, or else its real names.

        A "real name" is a link to the person behind a name such as a pseudonym. Such a link is ignored in the record of
        an individual, since that record already has the person's own dates.
        """
        is_individual = self.authority.subject is Subject.INDIVIDUAL
        return self.authority.redirects or (() if is_individual else self.authority.real_names)


class _Person(Struct, frozen=True):
    """A person found in an authority record, with the names and numbers of any redirects and pseudonyms on the way."""

    record: _AuthorityRecord
    life: LifeDates
    names: tuple[str, ...]
    numbers: PersonNumbers
    trusted: bool
    """Whether the life dates may show that a work is public domain. If not, they can only show that it is protected."""


class LinkedPersons:
    """The authority records of a work's contributors, looked up by the person numbers that the metadata gives."""

    def __init__(self, facts: Iterable[Fact], catalogue: Finder) -> None:
        """Look up the authority record of each contributor in `facts` who is a person and has a number.

        Redirects and pseudonyms are followed. Raises Stop if an index or the SRU server gives no answer.
        """
        self._catalogue = catalogue
        self._found: dict[tuple[str, str], list[_AuthorityRecord]] = {}
        named = (fact for fact in facts if isinstance(fact, Contributor) and not fact.corporate and fact.numbers)
        self._links = {_link_of(person): person.place for person in named}
        wanted = self._links
        for _ in range(1 + _LINKS_FOLLOWED):
            self._look_up(wanted)
            wanted = {on: place for link, place in wanted.items() for it in self._records(link) for on in it.leads_to}

    def _look_up(self, links: dict[PersonNumbers, Place]) -> None:
        """Fetch the authority records of the persons in `links` from the catalogue, and cache them in `self._found`.

        A person may have several numbers. The other numbers are tried only if the first finds nothing, which saves
        requests to an SRU server.
        """
        for part in (slice(1), slice(1, None)):
            missing = {pair: place for link, place in links.items() if not self._records(link) for pair in link[part]}
            numbers = [Number(pair[1], pair[0], place) for pair, place in missing.items() if pair not in self._found]
            for number, records in find_with_deletions(self._catalogue, numbers).items():
                self._found[number.series, number.value] = [
                    _AuthorityRecord(copy, formats.authority(copy), copies)
                    for copies in by_record(records)
                    for copy in copies.current
                    if formats.is_authority(copy)
                ]

    def _records(self, link: PersonNumbers) -> list[_AuthorityRecord]:
        """Return the authority records already fetched for a person, under the first of their numbers that has any."""
        return next(filter(None, map(self._found.get, link)), [])

    def facts(self) -> tuple[KnownPerson, ...]:
        """Return the names, numbers and life dates that the authority records give for the contributors, as facts."""
        found = (fact for link in self._links for person in self._persons(link, ()) for fact in _facts(person, link))
        return tuple(dict.fromkeys(found))

    def findings(self) -> tuple[Finding, ...]:
        """Return a finding for each fetched authority record that is damaged, or deleted without a redirect."""
        records = (record for each in self._found.values() for record in each)
        return tuple(dict.fromkeys(finding for record in records for finding in _record_findings(record)))

    def _persons(self, link: PersonNumbers, visited: tuple[PersonNumbers, ...]) -> list[_Person]:
        """Return the persons that the authority record numbers in `link` lead to, following redirects and pseudonyms.

        Each copy of an authority record gives its own result. Records that describe no person are skipped.

        If any result is untrusted, or the results have different GND numbers, all are marked as untrusted. Their dates
        then cannot make a work public domain.

        `visited` holds the links followed so far. A loop or too long a chain gives an empty list.
        """
        if link in visited or len(visited) > _LINKS_FOLLOWED:
            return []
        records = [each for each in self._records(link) if each.authority.subject is not Subject.NO_PERSON]
        persons = [person for record in records for person in self._persons_behind(record, (*visited, link))]
        identities = {_gnd_number(each.record.copy) for each in persons} - {""}
        if all(each.trusted for each in persons) and len(identities) <= 1:
            return persons
        return [replace(each, trusted=False) for each in persons]

    def _persons_behind(self, record: _AuthorityRecord, visited: tuple[PersonNumbers, ...]) -> list[_Person]:
        """Return the persons that one authority record stands for.

        A redirect or a pseudonym gives the persons that it points to. If the record leads to nobody else, it gives the
        person whom it describes.

        Only a `trusted` person's dates may make a work public domain. For that, the dates must come from an intact
        record of an individual, and each redirect or pseudonym on the way must have a single target.
        """
        authority, is_intact = record.authority, not (record.copy.fault or record.copies.deletion)
        own = _Person(
            record,
            trusted_life_dates(authority.date_fields),
            authority.names,
            tuple(formats.numbers(record.copy)),
            trusted=is_intact and authority.subject is Subject.INDIVIDUAL,
        )
        persons = [person for link in record.leads_to for person in self._persons(link, visited)]
        if not persons:
            return [own]
        if authority.redirects:  # A record that has been redirected is deleted in time, and its number lives on.
            leads_to_one = len(authority.redirects) == 1 and not record.copy.fault
            return [_reached_through(each, own, own.numbers + each.numbers, trusted=leads_to_one) for each in persons]
        if is_intact and authority.subject is Subject.PSEUDONYM and len(authority.real_names) == 1:
            return [_reached_through(each, own, own.numbers + each.numbers, trusted=True) for each in persons]
        return [_reached_through(each, own, own.numbers, trusted=False) for each in persons]


def _reached_through(person: _Person, through: _Person, numbers: PersonNumbers, *, trusted: bool) -> _Person:
    """Return a copy of `person`, extended with the data of the redirect or pseudonym record (`through`) that led there.

    The names of `through` are added, and `numbers` replaces the person's numbers. The dates of `through` count only as
    years in which the person was alive, so they can only keep a work protected. The copy is trusted only if both
    `person.trusted` and `trusted` are true.
    """
    years = (person.life.alive_in, through.life.alive_in if not person.life.died else None, through.life.died)
    life = replace(person.life, alive_in=max(filter(None, years), default=None))
    return _Person(person.record, life, person.names + through.names, numbers, trusted and person.trusted)


def _link_of(person: Contributor) -> PersonNumbers:
    """Return a contributor's identifiers as pairs of numbering system and number, for finding the authority record.

    Any system but the GND is replaced by that catalogue's separate system for persons.
    """
    return tuple((series if series == GND else persons_of(series), number) for series, number in person.numbers)


def _gnd_number(record: CatalogueRecord) -> str:
    return next((number for series, number in formats.numbers(record) if series == GND), "")


def _facts(person: _Person, link: PersonNumbers) -> Iterator[KnownPerson]:
    """Yield a KnownPerson fact with the names, numbers and life dates of a person from an authority record.

    An approximate year of birth is yielded as a second KnownPerson. That second fact is marked as untrusted, so that
    the year cannot make a work public domain.
    """
    authority, life = person.record.authority, person.life
    number = _gnd_number(person.record.copy)
    heading = (*authority.names[:1], "; ".join(map(str, authority.date_fields)), number and f"GND {number}")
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


def _record_findings(record: _AuthorityRecord) -> Iterator[Finding]:
    """Yield a finding if an authority record is broken, and one if it is deleted without a redirect."""
    if record.copy.fault:
        yield record.copies.broken_finding(record.copy)
    if (deletion := record.copies.deletion) and not record.authority.redirects:
        yield Finding("catalogue-record-deleted", deletion.place, number=record.copies.number)
