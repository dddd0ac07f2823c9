"""The sweep through a catalogue record: every subfield that no reader has made a fact of."""

from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import CatalogueRecord, Fields
from sip_rights.facts.model import AccessStatus, Fact, HeldRight, OutOfPrint, Statement
from sip_rights.metadata.sweep.scanner import Hit, Scanner, distinct, is_rights_field

_SCANNER = Scanner()


def sweep(entry: CatalogueRecord, fields: Fields, facts: Iterable[Fact]) -> list[Hit]:
    """A reader accounts for a subfield by putting its value where a rule will weigh it."""
    read = {(fact.place.field, value) for fact in facts for value in _weighed(fact)}
    return distinct(_signals(entry, fields, read))


def _weighed(fact: Fact) -> tuple[str, ...]:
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


def _signals(entry: CatalogueRecord, fields: Fields, read: set[tuple[str, str]]) -> Iterator[Hit]:
    for field in fields(*{tag.partition("/")[0] for tag, _ in entry.fields}):
        for code, value in field.subfields:
            path = f"{entry.format}/{field.tag}/{code}"
            in_rights_field = is_rights_field(path)
            if (field.tag, value) in read or not (in_rights_field or _SCANNER.may_find(value)):
                continue
            yield from _SCANNER.find(value, path, field.place, in_rights_field=in_rights_field)
