"""Reads from a MARC 21 record what kind of work it describes, when the work appeared and who made it."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import filterfalse

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.facts import numbers
from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import Holder, Identity, Naming, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Contributor, Fact, PublicationDate, Translation
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.responsibility import mentions

_PAGES = re.compile(r"pages:|number:")
"""A part of the numbering in a link to a larger work (773) that counts pages or issues, and so is not a year."""
_TYPES = dict.fromkeys("gij", WorkKind.RECORDING) | dict.fromkeys("dftpr", WorkKind.UNPUBLISHED)
"""The kind of work for a type of record (leader position 06): film and sound, or manuscripts and objects."""
_FIRST_EDITION = re.compile(
    r"\berst(?:dr|ausg|ver|mal|e aus|e auf)|zuerst|\bEA\b|first|originally|textgrundl|basiert|based", re.I
)
"""The words by which a note on the original names a first edition or a textual basis."""
_NAME_TAGS = ("100", "700", "720", "110", "710")
"""The main and added entries for persons (100, 700), uncontrolled names (720) and corporate bodies (110, 710)."""

_Reader = Callable[[str, Place], Iterable[Fact]]
_TEXTS: dict[str, tuple[tuple[str, _Reader], ...]] = {
    "007": (("_", media.carrier_code),),  # Physical description, coded
    "046": (("cekl", later_years.anywhere),),  # Special coded dates
    "130": (("a", free_text.uniform_title),),  # Uniform title as the main entry
    "240": (("a", free_text.uniform_title),),  # Uniform title
    # Title statement
    "245": (("ap", free_text.title), ("b", free_text.subtitle), ("abnp", later_years.in_title), ("h", media.genre)),
    "246": (("a", free_text.uniform_title), ("i", free_text.link_label)),  # Variant title
    "250": (("ab", free_text.edition),),  # Edition statement
    "300": (("abe", free_text.description), ("ae", media.extent)),  # Physical description
    "362": (("a", later_years.anywhere),),  # A serial's dates and numbering
    "500": (("a", free_text.note),),  # General note
    "501": (("a", free_text.contents),),  # Works that are issued or bound with the item
    "502": (("ad", later_years.anywhere),),  # Dissertation note
    "505": (("at", free_text.contents),),  # Table of contents
    "508": (("a", free_text.responsibility),),  # Production credits
    "511": (("a", free_text.responsibility), ("a", media.note)),  # Performers
    "520": (("ab", free_text.description),),  # Summary
    "533": (("adn", later_years.in_note), ("n", free_text.description)),  # Reproduction note
    "542": (("gij", later_years.anywhere),),  # Copyright status: dates of copyright, publication and creation
    "545": (("ab", mentions.in_text),),  # Biographical note
    "546": (("a", free_text.note),),  # Language note
    "562": (("a", mentions.in_text),),  # Markings that identify a copy
    "590": (("a", mentions.in_text),),  # Local note
    "655": (("a", media.genre),),  # Genre or form
    "700": (("i", free_text.link_label),),  # Added entry for a person: the relationship
    "730": (("a", free_text.uniform_title), ("i", free_text.link_label)),  # Added entry for a uniform title
    "740": (("a", free_text.title),),  # Title of a related or contained work
    "774": (("a", mentions.maker), ("t", free_text.contents)),  # Link to a constituent part
    "775": (("i", free_text.link_label),),  # Link to another edition
    "776": (("i", free_text.link_label),),  # Link to another physical form
    "787": (("i", free_text.link_label),),  # Link of any other kind
}
"""For each field with free text: the codes of the subfields that are read together, and their reader."""


def read(fields: Fields) -> list[Fact]:
    """Return what a MARC record says about the kind of work, its dates, its creators and any translation, and the
    number and title that identify it.
    """
    readers = (_forms, _publication, _persons, _other_persons, _texts, _responsibility, _identities)
    return [fact for reader in readers for fact in reader(fields)]


def _in_any_script(fields: Fields, *tags: str) -> Iterator[Field]:
    """Yield the MARC fields with these tags, including those that the record has only in another script.

    Such a field is an 880 (alternate graphic representation) whose link in `$6` has the occurrence 00. It is yielded
    under the tag that it stands for.
    """
    for field in fields(*tags, "880"):
        if field.tag != "880":
            yield field
        elif (link := field.first("6"))[:3] in tags and link[3:6] == "-00":
            yield replace(field, tag=link[:3])


def _carriers(fields: Fields) -> set[str]:
    """Return the categories of material in a MARC record's fields 007, such as `c` (electronic) or `h` (microform)."""
    return {field.first("_")[:1] for field in fields("007")}


def is_printed(fields: Fields) -> bool:
    """Tell whether a MARC record describes a print, judging by its coded physical descriptions (007).

    The record must have a field 007. Any material but an electronic resource or a microform counts as a print.
    """
    carriers = _carriers(fields)
    return bool(carriers) and not carriers & {"c", "h"}


def _is_scan(fields: Fields) -> bool:
    """Tell whether a MARC record describes an electronic or microform copy, and so gives the years of that copy.

    The signs are the physical description (007), the media and carrier types (337, 338), the form of item (008,
    position 23) and the edition statement (250). A record with a reproduction note (533) does not count, because its
    own years are those of the original. Nor does one whose 007 or 337/338 shows a print.
    """
    types = {code for field in fields("337", "338") for code in field.all("b")}
    form = fields.first("008", "_")[23:24]
    is_copy = bool(_carriers(fields) & {"c", "h"}) or any(code[0] in "ch" for code in types) or form in ("o", "q", "s")
    is_copy = is_copy or later_years.is_only_a_scan(fields.first("250", "a"))
    return is_copy and not is_printed(fields) and "n" not in types and not fields("533")


def _is_an_edition_of_its_own(fields: Fields) -> bool:
    """Tell whether a MARC record describes a new edition rather than a scan: it has an ISBN (020), or says that the
    text was newly set, edited or translated.

    Such an e-book names its source in the note on the original (534) just as a scan does. The words are looked for in
    the title (245), the edition statement (250) and the general notes (500).
    """
    texts = (text for field in fields("245", "250", "500") for text in field.all("abc"))
    return bool(fields.first("020", "a")) or any(map(free_text.is_made_anew, texts))


def _is_what_was_scanned(original: Field) -> bool:
    """Tell whether a MARC note on the original version (534) may name the print that was scanned.

    It does not if its label speaks of a reprint, a translation or a first edition.
    """
    label = " ".join(original.all("pn"))
    return not free_text.is_reprint(label) and not _FIRST_EDITION.search(label)


def _forms(fields: Fields) -> Iterator[WorkForm]:
    """Yield what kind of work a MARC record describes, such as a serial, a manuscript or a recording.

    The signs are the leader, the content, media and carrier types (336 to 338), additional kinds of material (006), a
    note on performers (511), and imprints (260, 264) that all name only a production.
    """
    for field in fields("LDR"):
        leader = field.first("_").ljust(24)
        medium = _TYPES.get(leader[6])
        kind = medium or (WorkKind.ARTICLE if leader[7] == "b" else WorkKind.SINGLE)
        if leader[7] in "si":
            kind = WorkKind.SERIAL
        elif leader[7] == "c" or leader[19] == "a":
            kind = WorkKind.MULTIVOLUME
        yield WorkForm(place=field.place, value=leader, kind=kind)
        if medium and medium is not kind:  # Manuscripts and recordings keep their own terms in a serial or a set.
            yield media.sign(medium, leader, field.place)
    for field in fields("336", "337", "338"):
        for code in field.all("b"):
            yield from (media.content_code if field.tag == "336" else media.carrier_code)(code, field.place)
        for word in field.all("a"):
            yield from media.genre(word, field.place)
    for field in fields("006", "511"):
        further = WorkKind.RECORDING if field.tag == "511" else _TYPES.get(field.first("_")[:1])
        if further:
            yield media.sign(further, str(field), field.place)
    imprints = fields("260", "264")
    if imprints and all(each.tag == "264" and each.indicators[1:] == "0" for each in imprints):  # Produced only
        yield WorkForm(place=imprints[0].place, value=str(imprints[0]), kind=WorkKind.UNPUBLISHED)


def _publication(fields: Fields) -> Iterator[PublicationDate]:
    """Yield the dates of publication in a MARC record.

    The dates come from the imprint (260, 264), the coded dates (008), and the link to a larger work such as a journal
    (773).

    The record of a scan has the year of scanning in the imprint and in 008, so the note on the original (534) is read
    instead of those fields. In any other record, a year in 534 can only move the date of publication later.
    """
    originals = [field for field in fields("534") if re.search(r"\d{4}", field.first("c"))]
    is_scan = any(map(_is_what_was_scanned, originals)) and _is_scan(fields) and not _is_an_edition_of_its_own(fields)
    for field in originals if is_scan else [*originals, *fields("260", "264")]:
        for imprint in field.all("c"):
            date = re.sub(r"^\D*[,:]", "", imprint) if field.tag == "534" else imprint  # After place and publisher
            only_later = field.tag == "534" and not is_scan
            yield PublicationDate(place=field.place, value=str(field), date=date, only_later=only_later)
        if field.tag != "534":  # A year that has slipped into the publisher's name
            yield from later_years.in_title(" ; ".join(field.all("b")), field.place)
        if field.tag == "260":  # The year of printing
            yield from later_years.anywhere(field.first("g"), field.place)
    for field in fields("773"):
        yield from later_years.anywhere(" ".join(filterfalse(_PAGES.match, field.all("g"))), field.place)
    for field in [] if is_scan else fields("008"):
        text = field.first("_").ljust(15)
        kind, first, second = text[6], text[7:11], text[11:15]
        is_range = kind in "cdikmqu"
        if re.fullmatch(r"\d[\du]{3}", first):
            yield PublicationDate(
                place=field.place, value=text[6:15], date=first, starts=is_range, probable=kind == "q"
            )
        if kind != "e" and re.fullmatch(r"\d[\du]{3}", second) and second != "9999":
            yield PublicationDate(place=field.place, value=text[6:15], date=second, ends=is_range)


def _persons(fields: Fields) -> Iterator[Fact]:
    """Yield the contributors and rights holders in a MARC record's name entries (100, 110, 700, 710, 720).

    Each person or body is a contributor, and with the role `cph` also a rights holder. A main entry (100, 110) without
    a role is an author.

    Life dates may be wrong if they stand in an addition to the name, or if a machine has linked the entry to an
    authority record (according to 883). Such dates are yielded in a second contributor fact, which can only keep the
    work protected.
    """
    by_machine = {link for field in fields("883") if field.indicators[:1] in ("0", "1") for link in field.all("8")}
    for field in _in_any_script(fields, *_NAME_TAGS):
        personal, name = not field.tag.endswith("10"), field.first("a").rstrip(",")
        number = numbers.gnd_number_in(" ".join(field.all("01")), "marc")
        roles = field.all("4e") or (("aut",) if field.tag in ("100", "110") else ())
        place, value = field.place, str(field)
        if "cph" in roles:
            yield Holder(place=place, value=value, name=name, personal=personal, gnd=number)
        person = Contributor(
            place=place,
            value=value,
            name=name,
            roles=roles,
            dates=field.first("d"),
            gnd=number,
            corporate=not personal,
            catalogue_numbers=tuple(_catalogue_numbers(field, "0")),
            fuller_name=" ".join(field.all("qbc")),
            linked_by_machine=not by_machine.isdisjoint(field.all("8")),
        )
        # A catalogue copies the dates from the authority record, so they are no better than the link.
        if person.linked_by_machine:
            yield from mentions.with_linked_dates(replace(person, dates=""), person.dates)
        else:
            yield person
        if personal and not field.first("d"):
            yield from mentions.from_name_addition(" ".join(field.all("acgq")), name, roles, place)


def _other_persons(fields: Fields) -> Iterator[Contributor]:
    """Yield the persons whom a MARC record mentions with life dates outside its main and added entries.

    The fields are subjects (600), series entries (800) and names in another script (880). These life dates can keep the
    work protected, but never make it public domain.

    A subject counts only as a possible namesake of a creator. So does a person whose stated role in a series is not
    that of an author.
    """
    for field in fields("600", "800", "880"):
        tag = field.first("6")[:3] if field.tag == "880" else field.tag
        if tag in ("100", "700", "720", "600", "800") and field.first("d"):
            name, roles = field.first("a").rstrip(","), field.all("4e")
            person = Contributor(place=field.place, value=str(field), name=name, roles=roles, dates=field.first("d"))
            if tag == "600" or (tag == "800" and roles and not is_author(person)):
                yield replace(person, roles=(), naming=Naming.NAMESAKE)
            else:
                yield replace(person, naming=Naming.MENTIONED)


def _catalogue_numbers(field: Field, code: str) -> Iterator[tuple[str, str]]:
    """Yield (catalogue ISIL, record number) for each link in a MARC field's subfields `code`.

    For example, `(DE-627)123456789` gives `("DE-627", "123456789")`. Only links to the catalogues K10plus, SWB and DNB
    count.
    """
    for value in field.all(code):
        if (number := numbers.parse("", value, field.place)) and number.series in numbers.PPN_SERIES:
            yield number.series, number.value


def _texts(fields: Fields) -> Iterator[Fact]:
    """Yield the creators, years, kinds of work and signs of translation in a MARC record's fields of free text, such as
    titles and notes.

    `_TEXTS` lists the fields, and the function that reads each.
    """
    for field in _in_any_script(fields, *_TEXTS):
        for codes, reader in _TEXTS[field.tag]:
            if text := " ".join(field.all(codes)):
                yield from reader(text, field.place)


def _responsibility(fields: Fields) -> Iterator[Fact]:
    """Yield the facts in a MARC record's statements of responsibility (the title page's credit lines), and a fact for
    each field that shows a translation.

    The statements stand in the title (245), and for further works in the same book in 249 and the contents note (505).
    """
    codes = {"245": "c", "249": "vc", "505": "r"}
    for field in _in_any_script(fields, *codes):
        yield from free_text.responsibility(" ; ".join(field.all(codes[field.tag])), field.place)
    for field in fields("041", "130", "240", "700", "730", "765"):
        if _shows_translation(field):
            yield Translation(place=field.place, value=str(field))


def _shows_translation(field: Field) -> bool:
    """Tell whether a MARC field shows that the work is a translation, or contains one.

    The signs are language codes (041) that mark a translation or give another original language, a link to the original
    (765), and a language in `$l` of a uniform title (130, 240) or of a contained work (700, 730).
    """
    if field.tag == "041":
        return bool(set(field.all("hk")) - set(field.all("a"))) or field.indicators.startswith("1")
    if field.tag in ("700", "730") and field.indicators[1:] != "2":  # A related work that the item does not hold
        return False
    return field.tag == "765" or bool(field.first("l"))


def _identities(fields: Fields) -> Iterator[Identity]:
    """Yield the title and catalogue number of the work that a MARC record describes (245).

    The same is yielded for each larger work that contains the work, such as a journal (773).
    """
    for field in fields("245"):
        title = field.first("a").rstrip(" /:.")
        yield Identity(place=field.place, value=str(field), number=field.place.record, title=title)
    for field in fields("773"):
        number, title = next((value for _, value in _catalogue_numbers(field, "w")), ""), field.first("t")
        yield Identity(place=field.place, value=str(field), number=number, title=title, relation=Relation.HOST)
