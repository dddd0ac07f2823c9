"""Reads what a MODS record says about rights and access. `fields` says which function gets which element."""

from collections.abc import Iterator

from msgspec.structs import replace

from sip_rights.base.words import plain_words
from sip_rights.base.xml.parsing import Element, text_of
from sip_rights.facts.raw import AccessStatus, Fact, OutOfPrint, Statement
from sip_rights.metadata.blocks.readers import blocks_in
from sip_rights.metadata.document import Document
from sip_rights.metadata.mods.record import ModsRecord
from sip_rights.metadata.namespaces import XLINK_HREF
from sip_rights.wording.dates.embargoes import embargo
from sip_rights.wording.rights.harmless import mentions_only_side_matter
from sip_rights.wording.rights.paywalls import behind_a_paywall
from sip_rights.wording.rights.reservations import is_out_of_print_note
from sip_rights.wording.word_lists import WordList

_USE, _ACCESS = WordList("fields", "condition-of-use"), WordList("fields", "condition-of-access")
_EMBARGO, _OUT_OF_PRINT = WordList("fields", "condition-of-embargo"), WordList("fields", "condition-out-of-print")


def condition(element: Element, record: ModsRecord) -> Iterator[Fact]:
    return access_condition(element, record.document)


def out_of_print_note(element: Element, record: ModsRecord) -> Iterator[OutOfPrint]:
    if is_out_of_print_note(text_of(element)[:80]):
        yield OutOfPrint(place=record.place(element), value=text_of(element), note=record.document.text(element))


def paywall(links: list[Element], record: ModsRecord) -> Iterator[AccessStatus]:
    return behind_a_paywall((record.place(it), it.get(key, "")) for it in links for key in ("note", "displayLabel"))


def extension(element: Element, record: ModsRecord) -> Iterator[Fact]:
    """Yield the facts in the embedded metadata of a known format, such as copyrightMD."""
    return (fact for block, read in blocks_in(element) for fact in read(block, record.document))


def access_condition(element: Element, document: Document) -> Iterator[Fact]:
    """Yield what a MODS accessCondition says about rights or access.

    The element's `type` decides whether its text and URI are an embargo, an access status or an out-of-print note. Any
    other type gives a rights statement.

    Embedded rights metadata in a known format, such as copyrightMD, is read instead of the text. Text beside such
    metadata is left to the later search of all unread text for words about rights.
    """
    blocks = list(blocks_in(element))
    yield from (fact for block, read in blocks for fact in read(block, document))
    place, text = document.place(element), "" if blocks else document.text(element)
    uri = document.attribute(element, XLINK_HREF, "href", "valueURI")
    written_type = element.get("type", "")
    kind = plain_words(written_type).replace(" ", "")
    is_use, is_access, is_embargo = _USE.matches(kind), _ACCESS.matches(kind), _EMBARGO.matches(kind)
    value = " ".join(filter(None, (text, uri)))
    if is_use or is_access or is_embargo:
        document.attribute(element, "type")
    if _OUT_OF_PRINT.matches(kind):
        yield OutOfPrint(place=place, value=value or written_type, note=text)
        if uri:
            yield Statement(place=place, value=uri, uri=uri)
    elif is_embargo and value:
        yield replace(embargo(place, value, text), uri=uri)
    elif is_access and value:
        yield AccessStatus(place=place, value=value, uri=uri, texts=(text,) if text else ())
    elif value:
        label = document.attribute(element, "displayLabel")
        label = f"{label} {written_type}".strip() if not is_use and mentions_only_side_matter(written_type) else label
        yield Statement(place=place, value=value, uri=uri, text=text, label=label)
