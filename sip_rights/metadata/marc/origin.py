"""Reads from a MARC 21 record what kind of work it describes, when the work appeared, and which records it links to.

`fields` says which function gets which field.
"""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.facts import numbers
from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import Identity, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Arrangement, Fact, PublicationDate, Translation
from sip_rights.metadata import title_page
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.marc.record import MarcRecord, RecordSign
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.word_lists import WordList

_COUNT_IN_A_HOST = WordList("fields", "count-in-a-host")
_TYPES = dict.fromkeys("gij", WorkKind.RECORDING) | dict.fromkeys("dftpr", WorkKind.UNPUBLISHED)
"""The kind of work for a type of record (leader position 06): film and sound, or manuscripts and objects."""


def leader(field: Field, record: MarcRecord) -> Iterator[WorkForm]:
    """Yield the kind of work that the type of record (06), its level (07) and its place in a set (19) show."""
    codes = field.first("_").ljust(24)
    medium = _TYPES.get(codes[6])
    kind = medium or (WorkKind.ARTICLE if codes[7] == "b" else WorkKind.SINGLE)
    if codes[7] in "si":
        kind = WorkKind.SERIAL
    elif codes[7] == "c" or codes[19] == "a":
        kind = WorkKind.MULTIVOLUME
    yield WorkForm(place=field.place, value=codes, kind=kind)
    if medium and medium is not kind:  # Manuscripts and recordings keep their own terms in a serial or a set.
        yield media.sign(medium, codes, field.place)


def further_material(field: Field, record: MarcRecord) -> Iterator[WorkForm]:
    if kind := _TYPES.get(field.first("_")):
        yield media.sign(kind, str(field), field.place)


def performers(field: Field, record: MarcRecord) -> Iterator[WorkForm]:
    yield media.sign(WorkKind.RECORDING, str(field), field.place)


def only_produced(fields: list[Field], record: MarcRecord) -> Iterator[WorkForm]:
    """Yield that a work is unpublished, if each of the record's imprints names a production (second indicator 0)."""
    produced = [each for each in fields if each.indicators[1:] == "0"]
    if produced and len(produced) >= len(record.fields(Gives.PUBLISHER)):
        yield WorkForm(place=produced[0].place, value=str(produced[0]), kind=WorkKind.UNPUBLISHED)


def date_of_the_original(field: Field, record: MarcRecord) -> Iterator[PublicationDate]:
    """Yield the date in a note on the original. Unless the record is that of a scan, it can only make a work later."""
    for imprint in field.all("c") if re.search(r"\d{4}", field.first("c")) else ():
        date = re.sub(r"^\D*[,:]", "", imprint)  # After place and publisher
        yield PublicationDate(place=field.place, value=str(field), date=date, only_later=not record.is_scan)


def imprint_date(field: Field, record: MarcRecord) -> Iterator[PublicationDate]:
    return (PublicationDate(place=field.place, value=str(field), date=date) for date in record.texts(field))


def year_in_the_host(field: Field, record: MarcRecord) -> Iterator[Fact]:
    """Yield the year in an item's position within a larger work. Numbers of pages and issues are no years."""
    text = " ".join(each for each in record.texts(field) if not _COUNT_IN_A_HOST.matches(each))
    yield from later_years.anywhere(text, field.place)


def coded_dates(field: Field, record: MarcRecord) -> Iterator[PublicationDate]:
    """Yield the two years that follow the code for their kind, as in `m19011905`."""
    text = field.first("_").ljust(9)
    kind, first, second = text[0], text[1:5], text[5:9]
    is_range = kind in "cdikmqu"
    # A serial of the kind c or u is current or of unknown status. In old records of books, c marks a copyright date.
    has_end = is_range and (kind not in "cu" or RecordSign.BOOK in record.signs)
    if re.fullmatch(r"\d[\du]{3}", first):
        yield PublicationDate(place=field.place, value=text, date=first, starts=is_range, probable=kind == "q")
    if kind != "e" and re.fullmatch(r"\d[\du]{3}", second) and second != "9999":
        yield PublicationDate(place=field.place, value=text, date=second, ends=has_end)


def translation(field: Field, record: MarcRecord) -> Iterator[Translation]:
    yield Translation(place=field.place, value=str(field))


def language_codes(field: Field, record: MarcRecord) -> Iterator[Translation]:
    """Yield that a work is a translation, if the indicator says so or the original had another language."""
    if set(field.all("hk")) - set(field.all("a")) or field.indicators.startswith("1"):
        yield from translation(field, record)


def language_of_the_work(field: Field, record: MarcRecord) -> Iterator[Translation]:
    """Yield that a work is a translation, if its uniform title has a language: in `$l`, or as an addition in `$g`."""
    if field.first("l") or any(title_page.is_a_language(each) for each in field.all("g")):
        yield from translation(field, record)


def language_of_a_contained_work(field: Field, record: MarcRecord) -> Iterator[Translation]:
    """Yield that an item contains a translation. Without the second indicator 2, the work is only a related one."""
    if field.indicators[1:] == "2":
        yield from language_of_the_work(field, record)


def arrangement(field: Field, record: MarcRecord) -> Iterator[Arrangement]:
    """Yield that a work is an arrangement, if its title has the subfield for that, whatever the words in it."""
    if field.first("o"):
        yield Arrangement(place=field.place, value=str(field))


def identity(field: Field, record: MarcRecord) -> Iterator[Identity]:
    title = field.first("a").rstrip(" /:.")
    yield Identity(place=field.place, value=str(field), number=field.place.record, title=title)


def identity_of_the_host(field: Field, record: MarcRecord) -> Iterator[Identity]:
    number, title = next((value for _, value in catalogue_numbers(field, "w")), ""), field.first("t")
    yield Identity(place=field.place, value=str(field), number=number, title=title, relation=Relation.HOST)


def catalogue_numbers(field: Field, code: str) -> Iterator[tuple[str, str]]:
    """Yield (catalogue ISIL, record number) for each link in a MARC field's subfields `code`.

    For example, `(DE-627)123456789` gives `("DE-627", "123456789")`. Only links to the catalogues K10plus, SWB and DNB
    count.
    """
    for value in field.all(code):
        if (number := numbers.parse("", value, field.place)) and number.series in numbers.PPN_SERIES:
            yield number.series, number.value


def link_to_the_print(field: Field, record: MarcRecord) -> Iterator[numbers.Number]:
    """Yield the number of the print that was scanned, if the link's label shows that it leads there."""
    if free_text.leads_to_original(" ".join(field.all("in")), printed=record.is_printed):
        yield from (replace(it, relation=Relation.ORIGINAL, titles=record.titles) for it in _target(field, record))


def link_to_the_host(field: Field, record: MarcRecord) -> Iterator[numbers.Number]:
    return (replace(each, relation=Relation.HOST, titles=field.all("t")) for each in _target(field, record))


def _target(field: Field, record: MarcRecord) -> list[numbers.Number]:
    """Return at most one number from a link. Of numbers in several catalogues, that in the record's own is taken."""
    found = [number for value in field.all("w") if (number := numbers.parse(record.series, value, field.place))]
    own = [each for each in found if each.series == record.series]
    return (own or [each for each in found if each.series in numbers.PPN_SERIES])[:1]
