"""Searches the unread subfields of a catalogue record for words about rights and signs of restricted access."""

from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import CatalogueRecord, Fields
from sip_rights.facts.raw import AccessStatus, Fact, HeldRight, OutOfPrint, Statement
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_note_field, is_rights_field

_SCANNER = Scanner()


def sweep(record: CatalogueRecord, fields: Fields, facts: Iterable[Fact]) -> list[Hit]:
    """Search a catalogue record for passages about rights or restricted access that no parser has read.

    Each passage is returned once. `facts` are what the parsers have read from the record. A subfield is skipped if a
    fact from a field with the same tag holds the subfield's text, and the rules examine that text.
    """
    read = {(fact.place.field, value) for fact in facts for value in _examined_values(fact)}
    return distinct(_signals(record, fields, read))


def _examined_values(fact: Fact) -> tuple[str, ...]:
    """Return the texts in a fact that the copyright rules examine, such as a rights statement's URI and wording.

    The search for overlooked words about rights skips the subfields that hold these texts. Most kinds of fact have no
    such texts.
    """
    match fact:
        case Statement():
            return fact.uri, fact.code, fact.text, fact.label, fact.remark
        case AccessStatus():
            return fact.uri, fact.status or "", *fact.texts
        case OutOfPrint():
            return (fact.note,)
        case HeldRight() if not fact.code.lower().startswith("n"):
            return (fact.remark,)
        case _:
            return ()


def _signals(record: CatalogueRecord, fields: Fields, read: set[tuple[str, str]]) -> Iterator[Hit]:
    """Yield the passages about rights and the signs of restricted access in each subfield of a catalogue record, except
    for the pairs of tag and value in `read`.
    """
    for field in fields(*{tag.partition("/")[0] for tag, _ in record.fields}):
        for code, value in field.subfields:
            path = f"{record.format}/{field.tag}/{code}"
            in_rights_field, is_note = is_rights_field(path), is_note_field(path)
            if (field.tag, value) in read or not (in_rights_field or is_note or _SCANNER.may_find_in_text(value)):
                continue
            yield from _SCANNER.find(value, path, field.place, in_rights_field=in_rights_field, is_note=is_note)
