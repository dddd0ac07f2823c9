"""Reads the persons and corporate bodies that a MARC 21 title record names. `fields` says which function gets which."""

import re
import unicodedata
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.facts import numbers
from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import Holder, Naming
from sip_rights.facts.raw import Contributor, Fact
from sip_rights.metadata.marc import origin
from sip_rights.metadata.marc.record import MarcRecord
from sip_rights.metadata.name_fields import with_each_named
from sip_rights.metadata.tagged_record import Subfields
from sip_rights.wording import free_text
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.responsibility import mentions

_ONE_FOR_EACH_PERSON = "aDd"
"""The subfields for the name, the given name (in swissbib) and the dates. A second one is of a second person."""


def main_person(field: Subfields, record: MarcRecord) -> Iterator[Fact]:
    """Yield the person in a main entry, who is an author unless a role is stated."""
    roles = field.all("4e") or ("aut",)
    for piece in field.split_at_repeated(_ONE_FOR_EACH_PERSON):
        yield from _entry(piece, roles, record, personal=True)


def added_person(field: Subfields, record: MarcRecord) -> Iterator[Fact]:
    """Yield the person in an added entry, and any sign that the work which it names was translated or arranged."""
    roles = field.all("4e")
    for piece in field.split_at_repeated(_ONE_FOR_EACH_PERSON):
        yield from _entry(piece, roles, record, personal=True)
    yield from free_text.link_label(" ".join(field.all("i")), field.place)
    yield from origin.language_of_a_contained_work(field, record)
    yield from origin.arrangement(field, record)


def main_body(field: Field, record: MarcRecord) -> Iterator[Fact]:
    """Yield the corporate body or conference in a main entry, which is an author unless a role is stated."""
    return _entry(field, field.all("4ej") or ("aut",), record, personal=False)


def added_body(field: Field, record: MarcRecord) -> Iterator[Fact]:
    return _entry(field, field.all("4ej"), record, personal=False)


def _entry(field: Field, roles: tuple[str, ...], record: MarcRecord, *, personal: bool) -> Iterator[Fact]:
    """Yield the contributor in a name entry, who with the role `cph` is also a rights holder.

    Life dates may be wrong if they stand in an addition to the name, or if a machine has linked the entry to an
    authority record. Such dates are yielded in a second contributor, which can only keep the work protected.
    """
    place, value, name = field.place, str(field), _name(field)
    number = numbers.gnd_number_in(" ".join(field.all("01")), "marc")
    if "cph" in roles:
        yield Holder(place=place, value=value, name=name, personal=personal, gnd=number)
    person = Contributor(
        place=place,
        value=value,
        name=name,
        roles=roles,
        role_is_assumed=not personal and bool(roles) and not field.all("4ej"),
        dates=field.first("d"),
        gnd=number,
        corporate=not personal,
        catalogue_numbers=tuple(origin.catalogue_numbers(field, "0")),
        fuller_name=" ".join(field.all("qbc")),
        linked_by_machine=any(link in record.links_by_machine for link in field.all("8")),
    )
    # A catalogue copies the dates from the authority record, so they are no better than the link.
    doubtful = person.dates if person.linked_by_machine else ""
    for each in mentions.with_linked_dates(replace(person, dates="") if doubtful else person, doubtful):
        yield from with_each_named(each)
    if personal and not person.dates:
        yield from mentions.from_name_addition(" ".join(field.all("acgq")), name, roles, place)


def _name(field: Field) -> str:
    return ", ".join(filter(None, (field.first("a").rstrip(","), field.first("D").rstrip(","))))


def subject(field: Subfields, record: MarcRecord) -> Iterator[Contributor]:
    return (replace(each, roles=(), naming=Naming.NAMESAKE) for each in _dated(field, record))


def of_a_series(field: Subfields, record: MarcRecord) -> Iterator[Contributor]:
    """Yield the dated person in a series entry. With a role other than an author's, that is only a namesake."""
    for each in _dated(field, record):
        yield replace(each, roles=(), naming=Naming.NAMESAKE) if each.roles and not is_author(each) else each


def in_another_script(field: Subfields, record: MarcRecord) -> Iterator[Contributor]:
    """Yield the dated person in a field that repeats an entry, a subject or a series entry in another script.

    If the dates have no other years than those of the twin in Latin script, the twin's dates are taken. Other dashes,
    words and directions of writing would make a settled death look open.
    """
    link = field.first("6")
    twin = record.twins.get(link[:6])
    twin_dates = twin.first("d") if twin else ""
    readers = {main_person: _dated, added_person: _dated, subject: subject, of_a_series: of_a_series}
    rows = (row for row in record.table.rows if link[:3] in row.fields.split())
    for read in (reader for row in rows for of_the_twin, reader in readers.items() if row.reader is of_the_twin):
        for each in read(field, record):
            dates = "".join(map(_in_latin_script, each.dates))
            is_repeated = bool(_years(dates)) and _years(dates) <= _years(twin_dates)
            yield replace(each, dates=twin_dates if is_repeated else dates)


def _in_latin_script(character: str) -> str:
    """Return any dash as a hyphen and any digit as a Western one, and drop the marks for the direction of writing."""
    category = unicodedata.category(character)
    return str(int(character)) if category == "Nd" else {"Pd": "-", "Cf": ""}.get(category, character)


def _years(dates: str) -> set[str]:
    return set(re.findall(r"\d{3,4}", dates))


def _dated(field: Subfields, record: MarcRecord) -> Iterator[Contributor]:
    """Yield each person with life dates in a field, as one who is mentioned in passing."""
    roles = field.all("4e")
    for piece in field.split_at_repeated(_ONE_FOR_EACH_PERSON):
        if dates := piece.first("d"):
            person = Contributor(place=field.place, value=str(field), name=_name(piece), roles=roles)
            yield replace(person, dates=dates, naming=Naming.MENTIONED)
