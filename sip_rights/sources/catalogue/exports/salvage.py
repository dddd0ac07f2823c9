"""Going on past broken records, so that no package looks as if its record had said nothing."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord
from sip_rights.facts.numbers import is_ppn
from sip_rights.metadata import formats

_OPENING_TAGS = ("00", "LDR")


def salvaged(entries: Iterable[CatalogueRecord]) -> Iterator[CatalogueRecord]:
    """The entries of one export. A piece that has no number and no beginning was torn off the record before it."""
    previous: CatalogueRecord | None = None
    for entry in entries:
        if entry.fault and not formats.numbers(entry):
            if previous and not any(tag.startswith(_OPENING_TAGS) for tag, _ in entry.fields) and _may_be_torn(entry):
                previous.fault = previous.fault or "broken-torn"
                previous.fields += entry.fields
                continue
            _give_number(entry)
        if previous:
            yield previous
        previous = entry
    if previous:
        yield previous


def _may_be_torn(entry: CatalogueRecord) -> bool:
    """ISO 2709 states each record's length, so the one before has shown by itself whether it is whole."""
    return entry.fault not in ("broken-marc", "broken-cut-off") or entry.format == "pica"


def _give_number(entry: CatalogueRecord) -> None:
    """The first number in what could not be parsed, or in MARC's other numbers. A wrong guess only means review."""
    texts = (value for tag, subfields in entry.fields if tag.startswith((UNPARSED, "035")) for _, value in subfields)
    candidates = (each for text in texts for each in re.findall(r"\d+X?", re.sub("[$ƒ\x1f]0", " ", text)))
    if number := next(filter(is_ppn, candidates), None):
        entry.fields.append(("003@", [("0", number)]) if entry.format == "pica" else ("001", [("_", number)]))
