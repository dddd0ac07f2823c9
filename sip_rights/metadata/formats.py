"""The one place that knows which catalogue formats there are."""

from typing import Protocol, assert_never

from msgspec import structs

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
    """What the module of a format offers. mypy holds each of them to it."""

    def numbers(self, fields: list[RawField]) -> list[tuple[str, str]]: ...

    def fault(self, fields: list[RawField]) -> str: ...

    def changed(self, entry: CatalogueRecord) -> str: ...

    def describe(self, entry: CatalogueRecord, settings: Formats) -> Description: ...


class AuthorityFormat(Protocol):
    """The same for a format's authority records."""

    def is_authority(self, fields: list[RawField]) -> bool: ...

    def numbers(self, fields: list[RawField]) -> list[tuple[str, str]]: ...

    def essentials(self, fields: list[RawField]) -> list[RawField]: ...

    def describe(self, entry: CatalogueRecord) -> Authority: ...


def _format_of(entry: CatalogueRecord) -> CatalogueFormat:
    match entry.format:
        case "pica":
            return pica_description
        case "marc":
            return marc_description
        case _:
            assert_never(entry.format)


def _authority_format_of(entry: CatalogueRecord) -> AuthorityFormat:
    return pica_persons if entry.format == "pica" else marc_persons


def is_authority(entry: CatalogueRecord) -> bool:
    """A record of a person, a body or a work as such, and of no title."""
    return _authority_format_of(entry).is_authority(entry.fields)


def authority(entry: CatalogueRecord) -> Authority:
    return _authority_format_of(entry).describe(entry)


def essentials(entry: CatalogueRecord) -> CatalogueRecord:
    """A title whole; of an authority record what tells who it is and when, so that the whole GND fits a desktop."""
    kind = _authority_format_of(entry)
    if entry.fault or not kind.is_authority(entry.fields):
        return entry
    return structs.replace(entry, fields=kind.essentials(entry.fields))


def numbers(entry: CatalogueRecord) -> list[tuple[str, str]]:
    """Pairs of series and number by which the record is known. The first is its own, present number."""
    kind = _authority_format_of(entry)
    return (kind if kind.is_authority(entry.fields) else _format_of(entry)).numbers(entry.fields)


def has_number(entry: CatalogueRecord) -> bool:
    """Like `bool(numbers(entry))`, but it stops at the record's own. Reading a dump asks this of every record."""
    own_tag, own_code = ("003@", "0") if entry.format == "pica" else ("001", "_")
    for tag, subfields in entry.fields:
        if tag == own_tag and any(code == own_code and value.strip() for code, value in subfields):
            return True
    return False


def keys(entry: CatalogueRecord) -> list[tuple[str, str]]:
    """All pairs by which the record is found."""
    found = numbers(entry)
    if found and deletions.is_deleted(entry):
        found += [(DELETED, name) for name in (found[0][1], entry.harvested_as) if name]
    return found


def is_found_by(entry: CatalogueRecord, number: Number) -> bool:
    return any(value == number.value and may_be_same_series(number.series, series) for series, value in keys(entry))


def fault(entry: CatalogueRecord) -> str:
    """What shows that a well-formed record was torn apart or run together with the next."""
    return _format_of(entry).fault(entry.fields)


def changed(entry: CatalogueRecord) -> str:
    """When the record was last changed, in a form that sorts; empty if it does not say."""
    return _format_of(entry).changed(entry)


def describe(entry: CatalogueRecord, settings: Formats) -> Description:
    if is_authority(entry):  # A work's record has its author's dates, and says nothing of any edition.
        return Description()
    described = _format_of(entry).describe(entry, settings)
    return deletions.freeing_nothing(described) if deletions.is_deleted(entry) else described
