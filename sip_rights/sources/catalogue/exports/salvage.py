"""Reading on past the broken records in a catalogue export.

Each is kept under its catalogue number if possible, so that the report of a package with that number can mention the
damage.
"""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RecordFault
from sip_rights.facts.numbers import is_ppn
from sip_rights.metadata import formats

_OPENING_TAGS = ("00", "LDR")


def salvaged(records: Iterable[CatalogueRecord]) -> Iterator[CatalogueRecord]:
    """Yield the records of a catalogue export, trying to identify each broken record that has no number.

    A fragment without a number and without a record's opening fields is taken to be torn off the previous record. The
    fragment is joined to that record, which then counts as broken. For any other broken record, a number is guessed
    from the record's text if possible.
    """
    previous: CatalogueRecord | None = None
    for record in records:
        if record.fault and not formats.numbers(record):
            if previous and not any(tag.startswith(_OPENING_TAGS) for tag, _ in record.fields) and _may_be_torn(record):
                previous.fault = previous.fault or RecordFault.TORN
                previous.fields += record.fields
                continue
            _guess_number(record)
        if previous:
            yield previous
        previous = record
    if previous:
        yield previous


def _may_be_torn(record: CatalogueRecord) -> bool:
    """Tell whether a broken catalogue record may be the torn-off rest of the record before it in the export.

    In ISO 2709 it cannot be: each record states its length, so the one before has shown by itself whether it is whole.
    """
    return record.fault not in (RecordFault.BAD_MARC, RecordFault.CUT_OFF) or record.format == "pica"


def _guess_number(record: CatalogueRecord) -> None:
    """Guess the catalogue number (PPN) of a broken record, and add the number to the record's fields.

    The guess is the first valid PPN in the record's unparsed text or in MARC's other numbers (035). Without such a PPN,
    the record stays as it is. A wrong guess only sends a package to staff for review.
    """
    texts = (value for tag, subfields in record.fields if tag.startswith((UNPARSED, "035")) for _, value in subfields)
    candidates = (each for text in texts for each in re.findall(r"\d+X?", re.sub("[$ƒ\x1f]0", " ", text)))
    if number := next(filter(is_ppn, candidates), None):
        record.fields.append(("003@", [("0", number)]) if record.format == "pica" else ("001", [("_", number)]))
