"""What OAI-PMH and harvesters wrap round a record: its name there, and whether it has been deleted."""

import re
from dataclasses import dataclass

from sip_rights.base.xml.parsing import Element, line_of, text_of
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.metadata import deletions

_NAMES = ("{*}header/{*}identifier", "{*}hrid", "{*}identifier", "{*}id")
_LAST_PART = re.compile(r"(?:(?:id|ppn|idn)[-_]?(?=\d))?([^:/=]*)$", re.I)
_END_OF_DAY = "00000000235959"


@dataclass(frozen=True)
class Envelope:
    name: str
    deleted: bool
    element: Element

    @classmethod
    def of(cls, record: Element) -> "Envelope":
        header = record.find("{*}header")
        statuses = [record.get("status", ""), text_of(record.find("{*}status"))]
        if header is not None:
            statuses += [header.get("status", ""), text_of(header.find("{*}status"))]
        name = next(filter(None, (text_of(record.find(path)) for path in _NAMES)), "")
        return cls(name, any(each.strip().lower() in ("delete", "deleted") for each in statuses), record)

    @property
    def number(self) -> str:
        """Most servers end the name with the record's number: `oai:dnb.de/authorities/123`, `oai:…:id-123`."""
        found = _LAST_PART.search(self.name[-200:])
        return found[1].upper() if found else ""

    def notice(self) -> CatalogueRecord:
        """A day with no time is taken at its end, so that no copy of that day passes for a later one."""
        stamp = re.sub(r"\D", "", text_of(self.element.find("{*}header/{*}datestamp")))[:14]
        changed = stamp + _END_OF_DAY[len(stamp) :] if len(stamp) >= len("YYYYMMDD") else ""
        entry = deletions.notice(self.number, changed, self.name)
        entry.line = line_of(self.element)
        return entry
