"""What a MARC 21 record says of the kind of work, of when it appeared and of who made it."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from sip_rights.base.language import Place
from sip_rights.facts import numbers
from sip_rights.facts.catalogue_record import Field, Fields
from sip_rights.facts.model import (
    Contributor,
    Fact,
    Holder,
    Identity,
    Naming,
    PublicationDate,
    Relation,
    Translation,
    WorkForm,
    WorkKind,
)
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.responsibility import mentions

_PAGES = re.compile(r"pages:|number:")
_TYPES = dict.fromkeys("gij", WorkKind.RECORDING) | dict.fromkeys("dftpr", WorkKind.UNPUBLISHED)
_FIRST_EDITION = re.compile(
    r"\berst(?:dr|ausg|ver|mal|e aus|e auf)|zuerst|\bEA\b|first|originally|textgrundl|basiert|based", re.I
)
_ENTRIES = ("100", "700", "720", "110", "710")

_Reader = Callable[[str, Place], Iterable[Fact]]
_TEXTS: dict[str, tuple[tuple[str, _Reader], ...]] = {
    "007": (("_", media.carrier_code),),
    "046": (("cekl", later_years.anywhere),),
    "130": (("a", free_text.uniform_title),),
    "240": (("a", free_text.uniform_title),),
    "245": (("ap", free_text.title), ("b", free_text.subtitle), ("abnp", later_years.in_title), ("h", media.term)),
    "246": (("a", free_text.uniform_title), ("i", free_text.link_label)),
    "250": (("ab", free_text.edition),),
    "300": (("abe", free_text.description), ("ae", media.extent)),
    "362": (("a", later_years.anywhere),),
    "500": (("a", free_text.note),),
    "501": (("a", free_text.contents),),
    "502": (("ad", later_years.anywhere),),
    "505": (("at", free_text.contents),),
    "508": (("a", free_text.responsibility),),
    "511": (("a", free_text.responsibility), ("a", media.note)),
    "520": (("ab", free_text.description),),
    "533": (("adn", later_years.in_note), ("n", free_text.description)),
    "542": (("gij", later_years.anywhere),),
    "545": (("ab", mentions.in_text),),
    "546": (("a", free_text.note),),
    "562": (("a", mentions.in_text),),
    "590": (("a", mentions.in_text),),
    "655": (("a", media.term),),
    "700": (("i", free_text.link_label),),
    "730": (("a", free_text.uniform_title), ("i", free_text.link_label)),
    "740": (("a", free_text.title),),
    "774": (("a", mentions.maker), ("t", free_text.contents)),
    "775": (("i", free_text.link_label),),
    "776": (("i", free_text.link_label),),
    "787": (("i", free_text.link_label),),
}
"""For each tag, which subfields are read together, and as what."""


def read(fields: Fields) -> list[Fact]:
    return [
        *_forms(fields),
        *_publication(fields),
        *_persons(fields),
        *_other_persons(fields),
        *_texts(fields),
        *_credits(fields),
        *_identities(fields),
    ]


def _in_any_script(fields: Fields, *tags: str) -> Iterator[Field]:
    """An 880 with the occurrence 00 is a field that the record has only in another script."""
    for field in fields(*tags, "880"):
        if field.tag != "880":
            yield field
        elif (link := field.first("6"))[:3] in tags and link[3:6] == "-00":
            yield replace(field, tag=link[:3])


def _carriers(fields: Fields) -> set[str]:
    return {field.first("_")[:1] for field in fields("007")}


def is_printed(fields: Fields) -> bool:
    carriers = _carriers(fields)
    return bool(carriers) and not carriers & {"c", "h"}


def _is_scan(fields: Fields) -> bool:
    """It says that it is online or on film. With a 533, its own years are those of what was scanned."""
    types = {code for field in fields("337", "338") for code in field.all("b")}
    form = fields.first("008", "_")[23:24]
    is_copy = bool(_carriers(fields) & {"c", "h"}) or any(code[0] in "ch" for code in types) or form in ("o", "q", "s")
    is_copy = is_copy or later_years.is_only_a_scan(fields.first("250", "a"))
    return is_copy and not is_printed(fields) and "n" not in types and not fields("533")


def _is_an_edition_of_its_own(fields: Fields) -> bool:
    """An e-book that was set, edited or translated anew names its source in 534 too."""
    said = (text for field in fields("245", "250", "500") for text in field.all("abc"))
    return bool(fields.first("020", "a")) or any(map(free_text.is_made_anew, said))


def _is_what_was_scanned(original: Field) -> bool:
    label = " ".join(original.all("pn"))
    return not free_text.REPRINT.search(label) and not _FIRST_EDITION.search(label)


def _forms(fields: Fields) -> Iterator[WorkForm]:
    for field in fields("LDR"):
        leader = field.first("_").ljust(24)
        medium = _TYPES.get(leader[6])
        kind = medium or (WorkKind.ARTICLE if leader[7] == "b" else WorkKind.SINGLE)
        if leader[7] in "si":
            kind = WorkKind.SERIAL
        elif leader[7] == "c" or leader[19] == "a":
            kind = WorkKind.MULTIVOLUME
        yield WorkForm(place=field.place, value=leader, kind=kind)
        if medium and medium is not kind:  # Manuscripts and recordings have their own terms, however many they are.
            yield media.sign(medium, leader, field.place)
    for field in fields("336", "337", "338"):
        for code in field.all("b"):
            yield from (media.content_code if field.tag == "336" else media.carrier_code)(code, field.place)
        for term in field.all("a"):
            yield from media.term(term, field.place)
    for field in fields("006", "511"):  # A further kind of material; performers
        further = WorkKind.RECORDING if field.tag == "511" else _TYPES.get(field.first("_")[:1])
        if further:
            yield media.sign(further, str(field), field.place)
    imprints = fields("260", "264")
    if imprints and all(each.tag == "264" and each.indicators[1:] == "0" for each in imprints):  # Made, not published
        yield WorkForm(place=imprints[0].place, value=str(imprints[0]), kind=WorkKind.UNPUBLISHED)


def _publication(fields: Fields) -> Iterator[PublicationDate]:
    """A scan with a 534 has its own years in 008, 260 and 264 too."""
    originals = [field for field in fields("534") if re.search(r"\d{4}", field.first("c"))]
    scan = any(map(_is_what_was_scanned, originals)) and _is_scan(fields) and not _is_an_edition_of_its_own(fields)
    for field in originals if scan else [*originals, *fields("260", "264")]:
        for imprint in field.all("c"):
            date = re.sub(r"^\D*[,:]", "", imprint) if field.tag == "534" else imprint  # After place and publisher
            only_later = field.tag == "534" and not scan
            yield PublicationDate(place=field.place, value=str(field), date=date, only_later=only_later)
        if field.tag != "534":  # A year that has slipped into the publisher's name
            yield from later_years.in_title(" ; ".join(field.all("b")), field.place)
        if field.tag == "260":  # The year of printing
            yield from later_years.anywhere(field.first("g"), field.place)
    for field in fields("773"):
        yield from later_years.anywhere(" ".join(it for it in field.all("g") if not _PAGES.match(it)), field.place)
    for field in [] if scan else fields("008"):
        text = field.first("_").ljust(15)
        kind, first, second = text[6], text[7:11], text[11:15]
        ranged = kind in "cdikmqu"
        if re.fullmatch(r"\d[\du]{3}", first):
            yield PublicationDate(place=field.place, value=text[6:15], date=first, starts=ranged)
        if kind != "e" and re.fullmatch(r"\d[\du]{3}", second) and second != "9999":
            yield PublicationDate(place=field.place, value=text[6:15], date=second, ends=ranged)


def _persons(fields: Fields) -> Iterator[Fact]:
    by_machine = {link for field in fields("883") if field.indicators[:1] in ("0", "1") for link in field.all("8")}
    for field in _in_any_script(fields, *_ENTRIES):
        personal, name = not field.tag.endswith("10"), field.first("a").rstrip(",")
        number = numbers.gnd_number_in(" ".join(field.all("01")))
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
            yield from mentions.with_dates_of_the_link(replace(person, dates=""), person.dates)
        else:
            yield person
        if personal and not field.first("d"):
            yield from mentions.beside_a_name(" ".join(field.all("acgq")), name, roles, place)


def _other_persons(fields: Fields) -> Iterator[Contributor]:
    """A subject, the author of a series, and a name in another script."""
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
    for value in field.all(code):
        if (number := numbers.parse("", value, field.place)) and number.series in numbers.PPN_SERIES:
            yield number.series, number.value


def _texts(fields: Fields) -> Iterator[Fact]:
    for field in _in_any_script(fields, *_TEXTS):
        for codes, reader in _TEXTS[field.tag]:
            if text := " ".join(field.all(codes)):
                yield from reader(text, field.place)


def _credits(fields: Fields) -> Iterator[Fact]:
    makers = {"245": "c", "249": "vc", "505": "r"}  # 249 and 505 have further works in the same book.
    for field in _in_any_script(fields, *makers):
        yield from free_text.responsibility(" ; ".join(field.all(makers[field.tag])), field.place)
    for field in fields("041", "130", "240", "700", "730", "765"):
        if _shows_translation(field):
            yield Translation(place=field.place, value=str(field))


def _shows_translation(field: Field) -> bool:
    if field.tag == "041":
        return bool(set(field.all("hk")) - set(field.all("a"))) or field.indicators.startswith("1")
    if field.tag in ("700", "730") and field.indicators[1:] != "2":  # A related work that the item does not hold
        return False
    return field.tag == "765" or bool(field.first("l"))


def _identities(fields: Fields) -> Iterator[Identity]:
    for field in fields("245"):
        title = field.first("a").rstrip(" /:.")
        yield Identity(place=field.place, value=str(field), number=field.place.record, title=title)
    for field in fields("773"):
        number, title = next((value for _, value in _catalogue_numbers(field, "w")), ""), field.first("t")
        yield Identity(place=field.place, value=str(field), number=number, title=title, relation=Relation.HOST)
