"""Passes a catalogue record to the reader of its format, PICA or MARC, so that callers need not know the format."""

from typing import Protocol

from msgspec.structs import replace

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, RawField
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import DELETED, Number, may_be_same_series
from sip_rights.metadata import deletions
from sip_rights.metadata.authority import Authority
from sip_rights.metadata.marc import description as marc_description
from sip_rights.metadata.marc import persons as marc_persons
from sip_rights.metadata.pica import description as pica_description
from sip_rights.metadata.pica import persons as pica_persons


class CatalogueFormat(Protocol):
    """The functions that a format's module for title records must offer. mypy checks each module against them."""

    def numbers(self, fields: list[RawField]) -> list[tuple[str, str]]: ...

    def fault(self, fields: list[RawField]) -> str: ...

    def changed(self, record: CatalogueRecord) -> str: ...

    def describe(self, record: CatalogueRecord, settings: Formats) -> Description: ...


class AuthorityFormat(Protocol):
    """The functions that a format's module for authority records must offer."""

    def is_authority(self, fields: list[RawField]) -> bool: ...

    def numbers(self, fields: list[RawField]) -> list[tuple[str, str]]: ...

    def essentials(self, fields: list[RawField]) -> list[RawField]: ...

    def describe(self, record: CatalogueRecord) -> Authority: ...


def _format_of(record: CatalogueRecord) -> CatalogueFormat:
    return pica_description if record.format == "pica" else marc_description


def _authority_format_of(record: CatalogueRecord) -> AuthorityFormat:
    return pica_persons if record.format == "pica" else marc_persons


def is_authority(record: CatalogueRecord) -> bool:
    """Tell whether a catalogue record is an authority record: one for a person, a body or a work, not an edition."""
    return _authority_format_of(record).is_authority(record.fields)


def authority(record: CatalogueRecord) -> Authority:
    """Return the kind of entity, the names, the dates and the links to other persons in a PICA or MARC authority
    record.
    """
    return _authority_format_of(record).describe(record)


def essentials(record: CatalogueRecord) -> CatalogueRecord:
    """Return an authority record with only the fields that identify and date its person.

    The reduction lets an index of the whole GND fit on a desktop computer. A broken record, or any other kind of
    catalogue record, is returned unchanged.
    """
    reader = _authority_format_of(record)
    if record.fault or not reader.is_authority(record.fields):
        return record
    return replace(record, fields=reader.essentials(record.fields))


def numbers(record: CatalogueRecord) -> list[tuple[str, str]]:
    """Return the numbers of a catalogue record, as pairs of numbering system (such as K10plus or GND) and number.

    The first is the record's own, present number. The list is empty if it has none.
    """
    reader = _authority_format_of(record)
    return (reader if reader.is_authority(record.fields) else _format_of(record)).numbers(record.fields)


def has_number(record: CatalogueRecord) -> bool:
    """Tell whether a catalogue record has a number of its own, in PICA 003@ or MARC 001.

    This is a faster `bool(numbers(record))`, because reading a catalogue dump asks it of every record.
    """
    own_tag, own_code = ("003@", "0") if record.format == "pica" else ("001", "_")
    for tag, subfields in record.fields:
        if tag == own_tag and any(code == own_code and value.strip() for code, value in subfields):
            return True
    return False


def keys(record: CatalogueRecord) -> list[tuple[str, str]]:
    """Return all keys under which a catalogue record can be looked up: pairs of numbering system (such as K10plus) and
    number.

    A deleted record also gets keys in the special system DELETED: its own number, and the identifier under which it was
    harvested.
    """
    found = numbers(record)
    if found and deletions.is_deleted(record):
        found += [(DELETED, name) for name in (found[0][1], record.harvested_as) if name]
    return found


def is_found_by(record: CatalogueRecord, number: Number) -> bool:
    """Tell whether a search for `number` should find this catalogue record.

    The record must have that number, and the two numbering systems (such as K10plus) must be compatible.
    """
    return any(value == number.value and may_be_same_series(number.series, series) for series, value in keys(record))


def fault(record: CatalogueRecord) -> str:
    """Return a RecordFault if a parsed catalogue record lacks its number or has several, and "" if it is sound.

    Such a record was torn apart, or run together with the next one. A PICA record without a number is faulty only if it
    has fields that can affect the copyright status.
    """
    return _format_of(record).fault(record.fields)


def changed(record: CatalogueRecord) -> str:
    """Return when a catalogue record was last changed, as digits that sort by time, or "" if it does not say."""
    return _format_of(record).changed(record)


def describe(record: CatalogueRecord, settings: Formats) -> Description:
    """Return the titles, the numbers of linked records, and the facts about the work in a PICA or MARC record.

    For an authority record the result is empty. The facts of a deleted record are changed so that they cannot release
    the work.
    """
    if is_authority(record):  # A work's authority record has its author's dates, but says nothing about any edition.
        return Description()
    described = _format_of(record).describe(record, settings)
    return deletions.without_release(described) if deletions.is_deleted(record) else described
