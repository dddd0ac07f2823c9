"""Reads a PICA+ title record: its own numbers, and all that the table in `fields` finds in it."""

import re
from functools import cache

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Fields, RawField, RecordFault
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import DNB, K10PLUS, SWB, UNKNOWN
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.pica.fields import FIELDS
from sip_rights.metadata.pica.record import PicaRecord
from sip_rights.metadata.sweep import in_fields

_CLEARANCE_TAGS = ("047R", "047T", "047V", "047X")
"""The fields that only the German National Library makes (PICA3 4711 to 4714), and that so tell whose number it is."""
_IMPORTANT = frozenset((Gives.PERSON, Gives.DATE, Gives.STATEMENT, Gives.ACCESS, Gives.OUT_OF_PRINT)) | {
    Gives.CLEARANCE,
    Gives.CLEARANCE_DATE,
    Gives.LICENSING,
}
"""What can affect the copyright status, and so must not be lost with a record that has no number."""


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """Return the catalogue numbers of a PICA title record, as pairs of numbering system and number.

    The record's own number (003@) comes first, then its former numbers (003D), then its numbers in the former SWB
    catalogue (003S, 006S). Without an own number the list is empty.

    The own and former numbers belong to the German National Library (DNB) if 007G says that the DNB made the record,
    and otherwise to the catalogue K10plus. In the latter case, a record with a copyright clearance has them listed
    under both K10plus and DNB.
    """
    own, former, swb = list[str](), list[str](), list[str]()
    made_by_dnb, cleared = "", False
    for tag, subfields in fields:
        if tag in ("003@", "003D", "003S", "006S"):
            values = [value.strip().upper() for code, value in subfields if code == "0" and value.strip()]
            (own if tag == "003@" else former if tag == "003D" else swb).extend(values)
        elif tag == "007G" and ("a", "DNB") in subfields:
            made_by_dnb = dict(subfields).get("0", "").upper()
        elif tag in _CLEARANCE_TAGS:
            cleared = True
    if not own:
        return []
    # The German National Library keeps its IDN in 003@ too. Only its records and older exports have a clearance.
    series = [DNB] if made_by_dnb == own[0] else [K10PLUS, DNB] if cleared else [K10PLUS]
    return [*((each, value) for value in own + former for each in series), *((SWB, value) for value in swb)]


def fault(fields: list[RawField]) -> str:
    """Check that a PICA record has exactly one record number (003@), and return the RecordFault, or "" if all is well.

    Several numbers mean that records have run together. A missing number is a fault only if the record has fields that
    can affect the copyright status.
    """
    tags = [tag[:4] for tag, _ in fields]
    if tags.count("003@") > 1:
        return RecordFault.RUN_TOGETHER
    is_lost = not numbers(fields) and any(_important_tags().intersection(FIELDS.listed_as(tag)) for tag in tags)
    return RecordFault.NO_NUMBER if is_lost else ""


@cache
def _important_tags() -> frozenset[str]:
    return frozenset(tag for row in FIELDS.rows if row.gives in _IMPORTANT for tag in row.fields.split())


def changed(record: CatalogueRecord) -> str:
    """Return the time of a PICA record's latest change (001B) as `YYYYMMDDhhmmss`, as far as it is given, or ""."""
    fields = Fields(record, "")
    found = re.search(r"(\d\d)-(\d\d)-(\d\d)$", fields.first("001B", "0"))
    if not found:
        return ""
    day, month, year = found.groups()
    return f"{'19' if year >= '70' else '20'}{year}{month}{day}" + re.sub(r"\D", "", fields.first("001B", "t"))[:6]


def describe(record: CatalogueRecord, settings: Formats) -> Description:
    """Return a PICA record's titles, the numbers of the records that it links to, and its facts about the work.

    The facts include words about rights in subfields that are not otherwise read.
    """
    series, number = next(iter(numbers(record.fields)), (UNKNOWN, ""))
    pica = PicaRecord(FIELDS, record, series, number, settings)
    facts = pica.facts()
    return Description(pica.titles, tuple(pica.read(Gives.RELATED_RECORD)), (*facts, *in_fields.sweep(pica, facts)))
