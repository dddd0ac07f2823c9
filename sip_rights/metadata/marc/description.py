"""Reads a MARC 21 title record: its own numbers, and all that the table in `fields` finds in it."""

import re

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Fields, RawField, RecordFault
from sip_rights.facts.description import Description
from sip_rights.facts.numbers import PPN_SERIES, UNKNOWN
from sip_rights.metadata.field_table import Gives
from sip_rights.metadata.marc.fields import FIELDS
from sip_rights.metadata.marc.record import MarcRecord
from sip_rights.metadata.sweep import in_fields

_PREFIXED = re.compile(r"\((DE-\d+)\)\s*(\S+)")
"""A number after the ISIL of its catalogue, as in `(DE-627)123456789`."""
_SERIES = {"DE-601": PPN_SERIES[0]} | {each: each for each in PPN_SERIES}
"""The numbering system that each known catalogue uses, by ISIL. The GBV (DE-601) has the numbers of K10plus."""


def numbers(fields: list[RawField]) -> list[tuple[str, str]]:
    """Return the numbers of a MARC title record, as pairs of numbering system (such as K10plus) and number.

    Its own number comes first, and without one the list is empty. 001 is that number, and 003 the agency that assigned
    it. Former numbers and those in other catalogues (035, 889) are included if they are from a known catalogue or from
    that agency.
    """
    own, agency, others = "", "", []
    for tag, subfields in fields:
        if tag == "001":
            own = subfields[0][1].strip().upper()
        elif tag == "003":
            agency = subfields[0][1].strip().upper()
        elif tag.startswith(("035", "889")):
            others += [found.groups() for _, value in subfields if (found := _PREFIXED.match(value))]
    series = _SERIES.get(agency, agency) or next((isil for isil, value in others if value == own), UNKNOWN)
    known = [(_SERIES.get(isil, isil), value.upper()) for isil, value in others if isil in (*_SERIES, agency)]
    return list(dict.fromkeys([(series, own), *known])) if own else []


def fault(fields: list[RawField]) -> str:
    """Return a RecordFault if a MARC record has no control number (001) or several, and "" if it has exactly one."""
    count = sum(tag == "001" and bool(subfields[0][1].strip()) for tag, subfields in fields)
    return "" if count == 1 else RecordFault.RUN_TOGETHER if count else RecordFault.NO_NUMBER


def changed(record: CatalogueRecord) -> str:
    """Return the time of a MARC record's latest change (005) as `YYYYMMDDhhmmss`, or "" if the record has none."""
    return re.sub(r"\D", "", Fields(record, "").first("005", "_"))[:14]


def describe(record: CatalogueRecord, settings: Formats) -> Description:
    """Return a MARC record's titles, the numbers of the records that it links to, and its facts about the work.

    The facts include words about rights in subfields that are not otherwise read.
    """
    marc = MarcRecord(FIELDS, record, *next(iter(numbers(record.fields)), (UNKNOWN, "")))
    facts = marc.facts()
    return Description(marc.titles, tuple(marc.read(Gives.RELATED_RECORD)), (*facts, *in_fields.sweep(marc, facts)))
