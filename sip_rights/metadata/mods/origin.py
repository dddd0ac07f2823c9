"""Reads from a MODS record what kind of work it describes, when the work appeared, and which works it is related to.

`fields` says which function gets which element.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

from msgspec.structs import replace

from sip_rights.base.language import Place
from sip_rights.base.words import plain_words
from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts import numbers
from sip_rights.facts.model import Identity, Naming, Relation, WorkForm, WorkKind
from sip_rights.facts.raw import Fact, PublicationDate, Translation
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.mods import names
from sip_rights.metadata.mods.record import ModsRecord
from sip_rights.wording import free_text, media
from sip_rights.wording.dates import later_years
from sip_rights.wording.people.roles import is_author
from sip_rights.wording.word_lists import WordList

_RESPONSIBILITY, _THESIS = WordList("fields", "note-of-responsibility"), WordList("fields", "note-on-a-thesis")
_NOT_ABOUT_THE_WORK = WordList("fields", "note-not-about-the-work")
_CONTAINED, _OTHER_WORK = WordList("fields", "contained-work"), WordList("fields", "other-work")
_TRANSLATED_PART = WordList("fields", "language-of-a-translation")
_KINDS = {
    WorkKind.UNPUBLISHED: WordList("fields", "kind-unpublished"),
    WorkKind.MULTIVOLUME: WordList("fields", "kind-multivolume"),
    WorkKind.SERIAL: WordList("fields", "kind-serial"),
    WorkKind.ISSUE: WordList("fields", "kind-issue"),
    WorkKind.SINGLE: WordList("fields", "kind-single"),
}
"""The words for each kind of work. The first kind that matches counts."""
_A_COUNT = re.compile(r"\d{4}(?: ?[-–/] ?\d{4})?")
"""A number or a range of numbers that looks like a year, but may count issues or pages."""
_RELATIONS = {"original": Relation.ORIGINAL, "host": Relation.HOST, "constituent": Relation.PART}
"""The types of relatedItem that are read as records of their own."""
_ON_RIGHTS = frozenset((Gives.STATEMENT, Gives.OUT_OF_PRINT, Gives.PAYWALL))


@lru_cache(maxsize=1024)
def kind_named(word: str) -> WorkKind | None:
    """Return the kind of work, such as serial or manuscript, that a word names, or None if it names none.

    The word is a MODS typeOfResource, genre or issuance, or the TYPE of a METS div.
    """
    word = plain_words(word).replace(" ", "")
    return next((kind for kind, words in _KINDS.items() if words.matches(word)), None) or media.kind_named(word)


def kind(element: Element, record: ModsRecord) -> Iterator[WorkForm]:
    """Yield the kind of work that an element's text, or its attributes `manuscript` and `collection`, show."""
    text, place = text_of(element), record.place(element)
    named = WorkKind.UNPUBLISHED if element.get("manuscript") == "yes" else kind_named(text)
    if named:
        yield WorkForm(place=place, value=text, kind=named)
    else:
        yield from media.genre(text or element.get("valueURI", ""), place)
    if element.get("collection") == "yes":
        yield WorkForm(place=place, value='collection="yes"', kind=WorkKind.MULTIVOLUME)


def media_type(text: str, place: Place) -> Iterator[WorkForm]:
    return media.media_types([text], place)


def date(element: Element, record: ModsRecord) -> Iterator[PublicationDate]:
    """Yield a date of the original. Unless the work has a date of issue, it can only make the work later."""
    return (replace(each, only_later=not record.has_appeared) for each in date_in_the_host(element, record))


def date_in_the_host(element: Element, record: ModsRecord) -> Iterator[PublicationDate]:
    text, point = text_of(element), element.get("point")
    yield PublicationDate(
        place=record.place(element),
        value=text,
        date=text,
        starts=point == "start",
        ends=point == "end",
        probable=element.get("qualifier") in ("approximate", "questionable"),
        calendar=element.get("calendar", "").strip(),
    )


def year_in_the_host(element: Element, record: ModsRecord) -> Iterator[Fact]:
    """Yield the year in an item's position within a larger work. Issues and pages are counted into the thousands."""
    text = " ".join(map(text_of, element)) or text_of(element)
    if element.get("type", "year") in ("year", "volume") or not _A_COUNT.fullmatch(text):
        yield from later_years.anywhere(text, record.place(element))


def language(element: Element, record: ModsRecord) -> Iterator[Translation]:
    """Yield that a work is a translation, if a language is given for a translation or for an original."""
    if _TRANSLATED_PART.matches(element.get("objectPart", "")):
        yield Translation(place=record.place(element), value=text_of(element))


def note(element: Element, record: ModsRecord) -> Iterator[Fact]:
    """Yield the facts in a note. Its type or label may make it a statement of responsibility, or a mere description."""
    text, place = text_of(element), record.place(element)
    label = f"{element.get('type', '')} {element.get('displayLabel', '')}".strip()
    if _RESPONSIBILITY.matches(label):
        yield from free_text.responsibility(text, place)
    elif _NOT_ABOUT_THE_WORK.matches(label):
        yield from free_text.description(text, place)
    else:
        yield from free_text.note(text, place)
    if _THESIS.matches(label):
        yield from later_years.anywhere(text, place)


def related_record(item: Element, record: ModsRecord) -> Iterator[tuple[Element, Relation]]:
    """Yield a relatedItem with its relation to the work, if it is the print original, the host or a part."""
    if relation := _RELATIONS.get(item.get("type", "")):
        yield item, relation


def related_item(item: Element, record: ModsRecord) -> Iterator[Fact]:
    """Yield the facts in the label of a relatedItem, and in its content unless that is read as a record of its own.

    With a label such as "contains" the item is read as a part of the work. Any other gives only persons with life
    dates. Those dates can keep the work protected, but never make it public domain.
    """
    label = " ".join(item.get(each, "") for each in ("displayLabel", "otherType", "type")).strip()
    yield from free_text.link_label(label, record.place(item))
    if item.get("type") in _RELATIONS:
        return
    if _CONTAINED.matches(label):
        yield from (replace(each, relation=Relation.PART) for each in record.within(item).facts(without=_ON_RIGHTS))
        return
    for person in (each for name in record.within(item).fields(Gives.PERSON) for each in names.dated(name, record)):
        is_of_this_work = not _OTHER_WORK.matches(label) or (item.get("type") == "series" and is_author(person))
        yield replace(person, naming=Naming.MENTIONED if is_of_this_work else Naming.NAMESAKE)


def number(element: Element, record: ModsRecord) -> Iterator[numbers.Number]:
    """Yield the catalogue number in an identifier, unless the identifier is marked as invalid."""
    label = element.get("source") or element.get("type", "")
    if element.get("invalid") != "yes" and (found := numbers.parse(label, text_of(element), record.place(element))):
        yield found


def identity(titles: list[Element], record: ModsRecord) -> Iterator[Identity]:
    yield Identity(place=record.place(record.mods), value="", title=text_of(titles[0]) if titles else "")


def identity_by_number(element: Element, record: ModsRecord) -> Iterator[Identity]:
    for each in number(element, record):
        yield Identity(
            place=record.place(record.mods), value=text_of(element), number=each.value, relation=each.relation
        )
