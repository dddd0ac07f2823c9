"""Searches the unread subfields of a catalogue record for words about rights and signs of restricted access."""

from collections.abc import Iterator, Sequence

from sip_rights.facts.model import Holder
from sip_rights.facts.raw import AccessStatus, Contributor, Fact, HeldRight, OutOfPrint, Statement
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_note_field, is_rights_field
from sip_rights.metadata.tagged_record import TaggedRecord
from sip_rights.wording.word_lists import WordList

_SCANNER = Scanner()
_WHOLE_WORK, _VOCABULARY = WordList("fields", "whole-work"), WordList("fields", "name-of-a-vocabulary")


def sweep(record: TaggedRecord, facts: Sequence[Fact]) -> list[Hit]:
    """Search a catalogue record for passages about rights or restricted access that no parser has read.

    Each passage is returned once. `facts` are what the parsers have read from the record. A subfield is skipped if a
    fact from a field with the same tag holds the subfield's text, and the rules examine that text. In a field that is
    made for rights, any other subfield is a passage whatever its words, so that a repeated or unknown one is not lost.
    """
    read = {(fact.place.field, value) for fact in facts for value in _examined_values(fact)}
    used = {(fact.place.field, value) for fact in facts for value in _names_and_codes(fact)}
    for_rights = {
        (field.tag, code, value)
        for field in record.fields(Gives.RIGHTS_WORDS)
        for code, value in field.subfields
        if (field.tag, value) not in read and (field.tag, value) not in used
        if not _WHOLE_WORK.matches(value) and not _VOCABULARY.matches(value)
    }
    return distinct(_signals(record, read, for_rights))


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


def _names_and_codes(fact: Fact) -> tuple[str, ...]:
    """Return the names, dates and codes in a fact. They have been read, but are still searched for listed words."""
    match fact:
        case Holder():
            return (fact.name,)
        case Contributor():
            return fact.name, fact.dates.removeprefix("-")
        case Statement():
            return fact.territories
        case HeldRight():
            return fact.code, *fact.territories
        case _:
            return ()


def _signals(record: TaggedRecord, read: set[tuple[str, str]], for_rights: set[tuple[str, str, str]]) -> Iterator[Hit]:
    """Yield the passages about rights and the signs of restricted access in each subfield of a catalogue record.

    The pairs of tag and value in `read` are skipped. Every word counts in the subfields that `for_rights` gives as tag,
    code and value.
    """
    for field in record.all_fields:
        for code, value in field.subfields:
            path = f"{record.format}/{field.tag}/{code}"
            in_rights_field = (field.tag, code, value) in for_rights or is_rights_field(path)
            is_note = is_note_field(path)
            if (field.tag, value) in read or not (in_rights_field or is_note or _SCANNER.may_find_in_text(value)):
                continue
            yield from _SCANNER.find(value, path, field.place, in_rights_field=in_rights_field, is_note=is_note)
