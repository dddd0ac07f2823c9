"""The one place that knows which catalogue formats there are."""

from types import ModuleType

from sip_rights.catalogue import marc, pica
from sip_rights.catalogue.description import Description
from sip_rights.catalogue.entry import Entry
from sip_rights.settings import Formats

_FORMATS: dict[str, ModuleType] = {"pica": pica, "marc": marc}


def numbers(entry: Entry) -> list[tuple[str, str]]:
    """Pairs of series and number by which the record is found. The first is its own, present number."""
    found: list[tuple[str, str]] = _FORMATS[entry.format].numbers(entry.fields)
    return found


def fault(entry: Entry) -> str:
    """What shows that a well-formed record was torn apart or run together with the next."""
    found: str = _FORMATS[entry.format].fault(entry.fields)
    return found


def changed(entry: Entry) -> str:
    """When the record was last changed, in a form that sorts; empty if it does not say."""
    found: str = _FORMATS[entry.format].changed(entry)
    return found


def describe(entry: Entry, settings: Formats) -> Description:
    found: Description = _FORMATS[entry.format].describe(entry, settings)
    return found
