"""The one place that knows which catalogue formats there are."""

from typing import Protocol, assert_never

from sip_rights.metadata import deletions, marc, pica
from sip_rights.metadata.description import Description
from sip_rights.metadata.entry import Entry, RawField
from sip_rights.metadata.numbers import HARVEST
from sip_rights.settings import Formats


class CatalogueFormat(Protocol):
    """What the module of a format offers. mypy holds each of them to it."""

    def numbers(self, fields: list[RawField]) -> list[tuple[str, str]]: ...

    def fault(self, fields: list[RawField]) -> str: ...

    def changed(self, entry: Entry) -> str: ...

    def describe(self, entry: Entry, settings: Formats) -> Description: ...


def _format_of(entry: Entry) -> CatalogueFormat:
    match entry.format:
        case "pica":
            return pica
        case "marc":
            return marc
        case _:
            assert_never(entry.format)


def numbers(entry: Entry) -> list[tuple[str, str]]:
    """Pairs of series and number by which the record is found. The first is its own, present number."""
    found = _format_of(entry).numbers(entry.fields)
    return [*found, (HARVEST, entry.harvested_as)] if found and entry.deleted and entry.harvested_as else found


def fault(entry: Entry) -> str:
    """What shows that a well-formed record was torn apart or run together with the next."""
    return _format_of(entry).fault(entry.fields)


def changed(entry: Entry) -> str:
    """When the record was last changed, in a form that sorts; empty if it does not say."""
    return _format_of(entry).changed(entry)


def describe(entry: Entry, settings: Formats) -> Description:
    described = _format_of(entry).describe(entry, settings)
    return deletions.freeing_nothing(described) if deletions.is_deleted(entry) else described
