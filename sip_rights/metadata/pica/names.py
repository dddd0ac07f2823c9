"""Reads the persons and corporate bodies that a PICA+ title record names. `fields` says which function gets which."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import Naming
from sip_rights.facts.numbers import DNB, K10PLUS, PPN_PATTERN, gnd_number_in, leading_ppn
from sip_rights.facts.raw import Contributor
from sip_rights.metadata.name_fields import each_named, with_each_named
from sip_rights.metadata.pica.record import PicaRecord
from sip_rights.metadata.tagged_record import Subfields
from sip_rights.wording.dates.life_dates import life_dates
from sip_rights.wording.responsibility import mentions
from sip_rights.wording.word_lists import WordList

_BY_MACHINE = WordList("fields", "made-by-machine")
_ONE_FOR_EACH_PERSON = "adPMh89"
"""The subfields for the name, the dates and the link. A second one is of a second person. `$E` has other uses too."""


def creator(field: Subfields, record: PicaRecord) -> Iterator[Contributor]:
    """Yield the person in a field for the work's creators, who is an author unless a role is stated."""
    return _persons(field, field.all("4B") or ("aut",), record)


def other_person(field: Subfields, record: PicaRecord) -> Iterator[Contributor]:
    return _persons(field, field.all("4B"), record)


def creating_body(field: Field, record: PicaRecord) -> Iterator[Contributor]:
    """Yield the corporate body that is the work's first creator, and an author unless a role is stated."""
    roles = field.all("4B")
    yield replace(_person(field, roles or ("aut",), record), corporate=True, role_is_assumed=not roles)


def other_body(field: Field, record: PicaRecord) -> Iterator[Contributor]:
    yield replace(_person(field, field.all("4B"), record), corporate=True)


def subject(field: Field, record: PicaRecord) -> Iterator[Contributor]:
    """Yield the person in a subject heading as a possible namesake of a creator, if the heading has life dates."""
    if re.search(r"\d{3}", dates := _dates(field)):
        name = expanded_name(field) or _name(field)  # In a subject, `$A` may be the library that assigned it.
        yield Contributor(place=field.place, value=str(field), name=name, dates=dates, naming=Naming.NAMESAKE)


def _persons(field: Subfields, roles: tuple[str, ...], record: PicaRecord) -> Iterator[Contributor]:
    """Yield each contributor that a field for a person names.

    If a machine made the link to the authority record, life dates that were copied from there are no better than the
    link. They are yielded as a second contributor, whose dates can keep the work protected but never make it public
    domain.
    """
    for piece in field.split_at_repeated(_ONE_FOR_EACH_PERSON):
        person = _person(piece, roles, record)
        is_doubtful = person.linked_by_machine and bool(_expansion(piece) or piece.first("V7A"))
        own, copied = (piece.first("h"), person.dates) if is_doubtful else (person.dates, "")
        for each in mentions.with_linked_dates(replace(person, dates=own), copied):
            yield from with_each_named(each)
        # The expansion is read up to its first dates or semicolon, but somebody may have typed further names into it.
        yield from each_named(person, re.sub(r";[^;:]{0,20}:[^;]*|\[[^\[\]]*\]", "", _expansion(piece)))


def _person(field: Field, roles: tuple[str, ...], record: PicaRecord) -> Contributor:
    """Return a contributor with the name, life dates and authority numbers in a field for a person or a body."""
    # Only the German National Library links with `$Agnd$0`. Its `$9` is its own number (IDN), where K10plus has a PPN.
    series = DNB if field.first("A") == "gnd" or record.series == DNB else K10PLUS
    number = leading_ppn(field.first("9"))
    return Contributor(
        place=field.place,
        value=str(field),
        name=_name(field),
        roles=roles,
        dates=_dates(field),
        gnd=gnd_number_in("".join(f"${code}{value}" for code, value in field.subfields), "pica"),
        catalogue_numbers=((series, number),) if number else (),
        fuller_name=" ".join(field.all("nl")),
        linked_by_machine=any(map(_BY_MACHINE.matches, field.all("kv"))),
    )


def _name(field: Field) -> str:
    family = field.first("aP") or ("" if field.first("A") == "gnd" else field.first("A"))
    return ", ".join(filter(None, (family, field.first("dD")))) if family else expanded_name(field)


def _dates(field: Field) -> str:
    """Return the life dates in a field. It may give them in three ways, and those with the latest death are taken."""
    starred = re.search(r"\*([^*\d]*\d[^*]*)\*", _expansion(field))
    born, died = field.first("E"), field.first("MGF")
    spellings = filter(None, (f"{born}-{died}" if born or died else "", field.first("h"), starred and starred[1]))
    return max(spellings, key=lambda each: life_dates(each).last_year, default="")


def _expansion(field: Field) -> str:
    """Return the text that a PICA field has copied from the authority record it links to, such as `Name, Given
    *1918-2015* ; ID: gnd/…`.

    This "expansion" is in `$8`, or follows the number in `$9`.
    """
    return field.first("8") or re.sub(rf"^(?:{PPN_PATTERN}|\d{{8}})", "", field.first("9"))


def expanded_name(field: Field) -> str:
    """Return the name or heading of the authority record that a PICA field links to, without its dates and number."""
    return re.split(r"[*;\[]", _expansion(field))[0].replace("@", " ").strip()
