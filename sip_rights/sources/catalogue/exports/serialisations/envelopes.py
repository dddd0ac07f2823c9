"""The XML wrapper ("envelope") that OAI-PMH and harvesters put round a catalogue record.

It gives the record's identifier in the harvest (its `name`), and may mark the record as deleted.
"""

import re

from msgspec import Struct

from sip_rights.base.xml.parsing import Element, line_of, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.metadata import deletions

_NAME_PATHS = ("{*}header/{*}identifier", "{*}hrid", "{*}identifier", "{*}id")
_LAST_PART = re.compile(r"(?:(?:id|ppn|idn)[-_]?(?=\d))?([^:/=]*)$", re.I)
_END_OF_DAY = "00000000235959"
"""Fills up a timestamp of the form YYYYMMDDhhmmss whose time is missing."""


class Envelope(Struct, frozen=True):
    name: str
    deleted: bool
    element: Element

    @classmethod
    def of(cls, record: Element) -> "Envelope":
        """Read a catalogue record's identifier, and whether it is deleted, from its wrapper element in a harvest."""
        header = record.find("{*}header")
        statuses = [record.get("status", ""), text_of(record.find("{*}status"))]
        if header is not None:
            statuses += [header.get("status", ""), text_of(header.find("{*}status"))]
        name = next(filter(None, (text_of(record.find(path)) for path in _NAME_PATHS)), "")
        return cls(name, any(each.strip().lower() in ("delete", "deleted") for each in statuses), record)

    @property
    def number(self) -> str:
        """The last part of the record's identifier in the harvest, in upper case.

        Most servers put the record's catalogue number there: `oai:dnb.de/authorities/123`, `…:id-123`.
        """
        found = _LAST_PART.search(self.name[-200:])
        return found[1].upper() if found else ""

    def notice(self) -> CatalogueRecord:
        """Return a minimal catalogue record that says only that the harvested record was deleted, and when.

        A date with no time is taken as the end of that day, so that no copy of the record from the same day passes for
        a later one.
        """
        stamp = re.sub(r"\D", "", text_of(self.element.find("{*}header/{*}datestamp")))[:14]
        changed = stamp + _END_OF_DAY[len(stamp) :] if len(stamp) >= len("YYYYMMDD") else ""
        record = deletions.deleted_record(self.number, changed, self.name)
        record.line = line_of(self.element)
        return record
