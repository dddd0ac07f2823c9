"""Reading on past broken records.

Each is kept under its number if possible, so that its package learns of the damage.
"""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RecordFault
from sip_rights.facts.numbers import is_ppn
from sip_rights.metadata import formats

_OPENING_TAGS = ("00", "LDR")


def salvaged(records: Iterable[CatalogueRecord]) -> Iterator[CatalogueRecord]:
    """Yield the records of one export, tying broken ones without a number to a number where that is possible.

    A fragment with no number and no opening field was torn off the record before it. It is joined to that record, which
    then counts as broken. For any other such record a number is guessed.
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
    """Tell whether a broken record may be the rest of the record before it.

    In ISO 2709 it cannot be: each record states its length, so the one before has shown by itself whether it is whole.
    """
    return record.fault not in (RecordFault.BAD_MARC, RecordFault.CUT_OFF) or record.format == "pica"


def _guess_number(record: CatalogueRecord) -> None:
    """Give a broken record the first valid PPN in its unparsed text or in MARC's other numbers (035), if there is one.

    A wrong guess only sends a package to review.
    """
    texts = (value for tag, subfields in record.fields if tag.startswith((UNPARSED, "035")) for _, value in subfields)
    candidates = (each for text in texts for each in re.findall(r"\d+X?", re.sub("[$ƒ\x1f]0", " ", text)))
    if number := next(filter(is_ppn, candidates), None):
        record.fields.append(("003@", [("0", number)]) if record.format == "pica" else ("001", [("_", number)]))
