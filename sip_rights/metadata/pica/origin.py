"""Reads from a PICA+ record what kind of work it describes, when the work appeared, and which records it links to.

`fields` says which function gets which field.
"""

from collections.abc import Iterator

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import Field
from sip_rights.facts.model import Identity, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import Number, leading_ppn
from sip_rights.facts.raw import Fact, PublicationDate, Translation
from sip_rights.metadata import title_page
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.pica.names import expanded_name
from sip_rights.metadata.pica.record import PicaRecord
from sip_rights.wording import free_text, media
from sip_rights.wording.word_lists import WordList

_MANUSCRIPT = WordList("fields", "manuscript-heading")
_MEDIA = dict.fromkeys("BG", WorkKind.RECORDING) | dict.fromkeys("HDV", WorkKind.UNPUBLISHED)
"""The kind of work for a physical form: film and sound, or manuscripts and objects."""


def type_of_record(field: Field, record: PicaRecord) -> Iterator[WorkForm]:
    """Yield the kind of work that the physical form (first letter) and the bibliographic level (second) show."""
    medium, level = field.first("0")[:1], field.first("0")[1:2]
    kind = _MEDIA.get(medium, WorkKind.SINGLE)
    if level and level in record.settings.serial_levels:
        kind = WorkKind.SERIAL
    elif level and level in record.settings.multivolume_levels:
        kind = WorkKind.MULTIVOLUME
    yield WorkForm(place=field.place, value=str(field), kind=kind)
    if _MEDIA.get(medium, kind) is not kind:  # Manuscripts and recordings keep their own terms in a set too.
        yield media.sign(_MEDIA[medium], str(field), field.place)


def genre(field: Field, record: PicaRecord) -> Iterator[WorkForm]:
    """Yield that a work is unpublished or a recording, if its genre says so, in words or by a link."""
    if _MANUSCRIPT.matches(str(field).replace("$a", " ")):
        yield WorkForm(place=field.place, value=str(field), kind=WorkKind.UNPUBLISHED)
    yield from media.genre(field.first("a") or expanded_name(field), field.place)


def dates(field: Field, record: PicaRecord) -> Iterator[PublicationDate]:
    """Yield the first year (`$a`), the last year (`$b`) and the date as the item gives it (`$n`)."""
    for code, value in field.subfields:
        yield PublicationDate(place=field.place, value=str(field), date=value, ends=code == "b")


def title(text: str, place: Place) -> Iterator[Fact]:
    """Yield the facts in a title, without the `@` that marks where sorting begins."""
    return free_text.title(text.replace("@", ""), place)


def language_codes(field: Field, record: PicaRecord) -> Iterator[Translation]:
    """Yield that a work is a translation, if a text in between (`$b`) or the original (`$c`) had another language."""
    if set(field.all("bc")) - set(field.all("a")):
        yield Translation(place=field.place, value=str(field))


def title_of_the_work(field: Field, record: PicaRecord) -> Iterator[Fact]:
    """Yield that a work is a translation, if its uniform title has a language: in `$r`, or as an addition in `$g`."""
    yield from free_text.uniform_title(f"{field.first('a')} <{field.first('r')}>", field.place)
    for addition in field.all("g"):
        yield from title_page.added_language(addition, field.place)


def identity(field: Field, record: PicaRecord) -> Iterator[Identity]:
    name = next((title for each in record.fields(Gives.IDENTITY) if (title := each.first("a"))), "").replace("@", "")
    yield Identity(place=field.place, value=str(field), number=field.place.record, title=name)


def identity_of_the_host(field: Field, record: PicaRecord) -> Iterator[Identity]:
    number, name = leading_ppn(field.first("9")), field.first("t8").replace("@", "")
    yield Identity(place=field.place, value=str(field), number=number, title=name, relation=Relation.HOST)


def link_to_the_print(field: Field, record: PicaRecord) -> Iterator[Number]:
    """Yield the number of the print that was scanned.

    The same fields may lead to an e-book or a translation, so the link's label decides whether it counts.
    """
    number = leading_ppn(field.first("9"))
    if number and free_text.leads_to_original(" ".join(field.all("in")), printed=record.is_printed):
        yield Number(number.upper(), record.series, field.place, Relation.ORIGINAL, record.titles)


def link_to_the_host(field: Field, record: PicaRecord) -> Iterator[Number]:
    if number := leading_ppn(field.first("9")):
        yield Number(number.upper(), record.series, field.place, Relation.HOST)
