"""The envelope that OAI-PMH and harvesters wrap round a record. It names the record, and may mark it as deleted."""

import re

from msgspec import Struct

from sip_rights.base.xml.parsing import Element, line_of, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.metadata import deletions

_NAME_PATHS = ("{*}header/{*}identifier", "{*}hrid", "{*}identifier", "{*}id")
_LAST_PART = re.compile(r"(?:(?:id|ppn|idn)[-_]?(?=\d))?([^:/=]*)$", re.I)
_END_OF_DAY = "00000000235959"
"""Fills up a stamp of the form YYYYMMDDhhmmss whose time is missing."""


class Envelope(Struct, frozen=True):
    name: str
    deleted: bool
    element: Element

    @classmethod
    def of(cls, record: Element) -> "Envelope":
        """Read the record's name and whether it is deleted from the envelope's element `record`."""
        header = record.find("{*}header")
        statuses = [record.get("status", ""), text_of(record.find("{*}status"))]
        if header is not None:
            statuses += [header.get("status", ""), text_of(header.find("{*}status"))]
        name = next(filter(None, (text_of(record.find(path)) for path in _NAME_PATHS)), "")
        return cls(name, any(each.strip().lower() in ("delete", "deleted") for each in statuses), record)

    @property
    def number(self) -> str:
        """The last part of the name.

        Most servers put the record's number there: `oai:dnb.de/authorities/123`, `…:id-123`.
        """
        found = _LAST_PART.search(self.name[-200:])
        return found[1].upper() if found else ""

    def notice(self) -> CatalogueRecord:
        """Return a catalogue record that says only that this envelope's record was deleted, and when.

        A day with no time is taken at its end, so that no copy of the same day passes for a later one.
        """
        stamp = re.sub(r"\D", "", text_of(self.element.find("{*}header/{*}datestamp")))[:14]
        changed = stamp + _END_OF_DAY[len(stamp) :] if len(stamp) >= len("YYYYMMDD") else ""
        record = deletions.deleted_record(self.number, changed, self.name)
        record.line = line_of(self.element)
        return record
