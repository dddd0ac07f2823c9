"""Reads from a PICA+ record what kind of work it describes, when the work appeared and who made it."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import Identity, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import DNB, K10PLUS, PPN_PATTERN, gnd_number_in, leading_ppn
from sip_rights.facts.raw import Contributor, Fact, PublicationDate, Translation
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.dates.life_dates import life_dates
from sip_rights.wording.responsibility import mentions

PERSONS = ("028A", "028B", "028C", "028E", "028G")
"""The fields for persons: the first creator (028A), further creators (028B), and others who are involved."""
_BODIES = ("029A", "029F")
"""The fields for corporate bodies: the first creator (029A) and others (029F)."""
_MEDIA = dict.fromkeys("BG", WorkKind.RECORDING) | dict.fromkeys("HDV", WorkKind.UNPUBLISHED)
"""The kind of work for a physical form (first letter of 002@): film and sound, or manuscripts and objects."""
_NOTES = ("037A", "046L", "046H", "046P")
"""The general note (037A) and the special notes that are read like it, such as the one on language (046L)."""


def read(fields: Fields, settings: Formats) -> list[Fact]:
    """Return what a PICA record says about the kind of work, its dates, its creators and any translation, and the
    number and title that identify it.
    """
    catalogue = _catalogue(fields)
    persons = [each for field in fields(*PERSONS, *_BODIES) for each in _persons(field, catalogue)]
    facts = [*_forms(fields, settings), *_publication(fields), *persons]
    return [*facts, *_responsibility(fields), *_notes(fields), *_identities(fields)]


def _forms(fields: Fields, settings: Formats) -> Iterator[WorkForm]:
    """Yield what kind of work a PICA record describes, such as a serial, a manuscript or a recording.

    The signs are the physical form and bibliographic level (002@), the content, media and carrier types (002C to 002E),
    the genre (013D), the material designation (016H, 021A `$n`), the extent (034D) and accompanying material (034K).
    """
    for field in fields("002@"):
        medium, level = field.first("0")[:1], field.first("0")[1:2]
        kind = _MEDIA.get(medium, WorkKind.SINGLE)
        if level and level in settings.serial_levels:
            kind = WorkKind.SERIAL
        elif level and level in settings.multivolume_levels:
            kind = WorkKind.MULTIVOLUME
        yield WorkForm(place=field.place, value=str(field), kind=kind)
        if _MEDIA.get(medium, kind) is not kind:  # Manuscripts and recordings keep their own terms in a set too.
            yield media.sign(_MEDIA[medium], str(field), field.place)
    for field in fields("002C", "002D", "002E"):
        yield from (media.content_code if field.tag == "002C" else media.carrier_code)(field.first("b"), field.place)
        yield from media.genre(field.first("a"), field.place)
    for field in fields("013D"):
        if re.search(r"(?<![a-z])(?:Handschrift|Autogra(?:f|ph))\b", str(field).replace("$a", " ")):
            yield WorkForm(place=field.place, value=str(field), kind=WorkKind.UNPUBLISHED)
        yield from media.genre(field.first("a") or expanded_name(field), field.place)
    for field in fields("016H", "021A"):
        yield from media.genre(field.first("0" if field.tag == "016H" else "n"), field.place)
    for field in fields("034D", "034K"):
        yield from media.extent(field.first("a"), field.place)


def _publication(fields: Fields) -> Iterator[Fact]:
    """Yield a PICA record's dates of publication (011@), and the years in other fields, such as the title or the
    numbering, that may move the date later.
    """
    for field in fields("011@"):
        for code, value in field.subfields:
            if code in "abn":
                yield PublicationDate(place=field.place, value=str(field), date=value, ends=code == "b")
    for field in fields("031A"):  # Where an article or an issue stands in its serial
        yield from later_years.anywhere(field.first("j"), field.place)
    for field in fields("021A", "021C"):  # The title, and that of a subseries
        yield from later_years.in_title(" ; ".join(field.all("adl")), field.place)
    for field in fields("033A"):  # A year that has slipped into the publisher's name
        yield from later_years.in_title(" ; ".join(field.all("n")), field.place)
    for field in fields("031@", "037C"):  # A serial's numbering, and the note on a thesis
        yield from later_years.anywhere(" ".join(field.all("af")), field.place)
    for field in fields("036C", "036D"):  # A volume's number
        yield from later_years.anywhere(field.first("l"), field.place)


def _responsibility(fields: Fields) -> Iterator[Fact]:
    """Yield the facts in a PICA record's titles, edition statement and statements of responsibility (the title page's
    credit lines), and a fact for each sign of a translation.

    021A is the title, and 021M and 021N have further works in the same book. 036C repeats the title page of the
    multi-volume work.
    """
    for field in fields("021A", "021M", "021N", "036C"):
        yield from free_text.title(field.first("a").replace("@", ""), field.place)
        yield from free_text.subtitle(" ; ".join(field.all("d")), field.place)
        yield from free_text.responsibility(" ; ".join(field.all("h")), field.place)
    for field in fields("032@"):  # The edition statement
        yield from free_text.edition(field.first("a"), field.place)
        yield from free_text.responsibility(" ; ".join(field.all("hc")), field.place)
    for field in fields("010@"):  # The languages of the text ($a), an intermediate text ($b) and the original ($c)
        if set(field.all("bc")) - set(field.all("a")):
            yield Translation(place=field.place, value=str(field))
    for field in fields("022A"):  # The work's title, with its language in $r
        yield from free_text.uniform_title(f"{field.first('a')} <{field.first('r')}>", field.place)
    for field in fields("022A", "039D", "039E", "039H", "039M"):  # The work's title, and links to related editions
        for label in field.all("in"):
            yield from free_text.link_label(label, field.place)


def _notes(fields: Fields) -> Iterator[Fact]:
    """Yield the creators, years and other facts in the free text of a PICA record's notes, contents, physical
    description and summary.
    """
    for field in fields(*_NOTES):
        yield from free_text.note(field.first("a"), field.place)
    for field in fields("046M", "046Q"):  # Works that the item holds
        yield from free_text.contents(" -- ".join(field.all("uat")), field.place)
        yield from free_text.responsibility(" ; ".join(field.all("hr")), field.place)
    for field in fields("034M", "034K", "047I"):  # Illustrations, what comes with the item, and the summary
        yield from free_text.description(field.first("a"), field.place)
    for field in fields("037G"):  # The note on a reproduction
        yield from later_years.in_note(field.first("a"), field.place)
    for field in fields("237A"):  # The note on one library's copy
        yield from mentions.in_text(field.first("a"), field.place)


def _identities(fields: Fields) -> Iterator[Identity]:
    """Yield the catalogue number (003@) and title (021A) of the work that a PICA record describes, and those of each
    larger work that contains it, such as a journal (036D, 039B).
    """
    for field in fields("003@"):
        title = fields.first("021A", "a").replace("@", "")
        yield Identity(place=field.place, value=str(field), number=field.place.record, title=title)
    for field in fields("036D", "039B"):
        number, title = leading_ppn(field.first("9")), field.first("t8").replace("@", "")
        yield Identity(place=field.place, value=str(field), number=number, title=title, relation=Relation.HOST)


def _catalogue(fields: Fields) -> str:
    """Return the catalogue whose numbers a PICA record uses in its links: the DNB if that made the record (007G), and
    otherwise K10plus.

    The German National Library (DNB) keeps its own numbers (IDN) in the same places in which K10plus has its PPN.
    """
    own = fields.first("003@", "0")
    return DNB if any(field.first("a") == "DNB" and field.first("0") == own for field in fields("007G")) else K10PLUS


def _expansion(field: Field) -> str:
    """Return the text that a PICA field has copied from the authority record it links to, such as `Name, Given
    *1918-2015* ; ID: gnd/…`.

    This "expansion" is in `$8`, or follows the number in `$9`.
    """
    return field.first("8") or re.sub(rf"^(?:{PPN_PATTERN}|\d{{8}})", "", field.first("9"))


def expanded_name(field: Field) -> str:
    """Return the name or heading of the authority record that a PICA field links to, without its dates and number."""
    return re.split(r"\s*[*;\[]", _expansion(field))[0].replace("@", " ").strip()


def _persons(field: Field, catalogue: str) -> Iterator[Contributor]:
    """Yield the contributor that a PICA field for a person or a corporate body names.

    If a machine made the link to the authority record, life dates that were copied from there are no better than the
    link. They are yielded as a second contributor, whose dates can keep the work protected but never make it public
    domain.
    """
    person = _person(field, catalogue)
    is_filled_from_the_link = bool(_expansion(field) or field.first("V7A"))
    if person.linked_by_machine and is_filled_from_the_link:
        yield from mentions.with_linked_dates(replace(person, dates=field.first("h")), person.dates)
    else:
        yield person


def _person(field: Field, catalogue: str) -> Contributor:
    """Return a contributor with the name, roles, life dates and authority numbers in a PICA field for a person or a
    corporate body.

    The field may give life dates in three ways. Those with the latest year of death are taken.
    """
    family = field.first("aP") or ("" if field.first("A") == "gnd" else field.first("A"))
    name = ", ".join(filter(None, (family, field.first("dD")))) if family else expanded_name(field)
    starred = re.search(r"\*([^*]*\d[^*]*)\*", _expansion(field))
    born, died = field.first("E"), field.first("MGF")
    spellings = (f"{born}-{died}" if born or died else "", field.first("h"), starred[1] if starred else "")
    dates = max(spellings, key=lambda each: (life_dates(each).last_year, bool(each)))
    # These fields are for the work's creators, and state no role for a plain author.
    roles = field.all("4B") or (("aut",) if field.tag in ("028A", "028B", "029A") else ())
    # Only the German National Library links with `$Agnd$0`, and its `$9` is an IDN.
    series, number = DNB if field.first("A") == "gnd" else catalogue, leading_ppn(field.first("9"))
    return Contributor(
        place=field.place,
        value=str(field),
        name=name,
        roles=roles,
        dates=dates,
        gnd=gnd_number_in(str(field), "pica"),
        corporate=field.tag in _BODIES,
        catalogue_numbers=((series, number),) if number else (),
        fuller_name=" ".join(field.all("nl")),
        linked_by_machine=any("maschinell" in remark.lower() for remark in field.all("kv")),
    )
