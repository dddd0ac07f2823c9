"""Reads the signs of whether a MARC 21 record describes a book, a print, a scan or a new edition.

`MarcRecord` weighs them against each other.
"""

import re
from collections.abc import Iterator

from sip_rights.facts.catalogue_record import Field
from sip_rights.metadata.field_table import Condition
from sip_rights.metadata.marc.record import MarcRecord, RecordSign
from sip_rights.wording import free_text
from sip_rights.wording.dates import later_years
from sip_rights.wording.word_lists import WordList

NO_SCAN = Condition("not in the record of a scan", lambda field, record: not record.is_scan)
OF_BOOKS = Condition("of books only", lambda field, record: RecordSign.BOOK in record.signs)
"""The condition for positions 18 to 34 of the fixed-length field, which mean other things for maps or music."""

_FIRST_EDITION = WordList("fields", "first-edition")
_COPIES = ("c", "h")
"""The first letter of the codes for electronic resources and for microforms."""


def type_of_record(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    """Yield that the record is of a book, if it is of a printed or written text that is no serial."""
    if re.fullmatch("a[acdm]|t.", field.first("_")):
        yield RecordSign.BOOK


def material(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    yield RecordSign.COPY_MATERIAL if field.first("_") in _COPIES else RecordSign.OTHER_MATERIAL


def form_of_item(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    """Yield that the record is of a copy, if its form is online, directly electronic or electronic."""
    if field.first("_") in ("o", "q", "s"):
        yield RecordSign.COPY


def carrier(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    """Yield what the codes for media and carriers show. `n` is what can be read without a device."""
    if any(code.startswith(_COPIES) for code in record.texts(field)):
        yield RecordSign.COPY
    if "n" in record.texts(field):
        yield RecordSign.YEARS_OF_THE_PRINT


def online_edition(fields: list[Field], record: MarcRecord) -> Iterator[RecordSign]:
    """Yield that the record is of a copy, if its first edition statement says no more than `[Online-Ausg.]`."""
    if fields and later_years.is_only_a_scan(fields[0].first("a")):
        yield RecordSign.COPY


def reproduction_note(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    yield RecordSign.YEARS_OF_THE_PRINT


def isbn(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    if record.texts(field):
        yield RecordSign.NEW_EDITION


def made_anew(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    if any(map(free_text.is_made_anew, record.texts(field))):
        yield RecordSign.NEW_EDITION


def note_on_the_original(field: Field, record: MarcRecord) -> Iterator[RecordSign]:
    """Yield that a dated note names the scanned print, unless it speaks of a reprint, translation or first edition."""
    label = " ".join(field.all("pn"))
    if re.search(r"\d{4}", field.first("c")) and not (free_text.is_reprint(label) or _FIRST_EDITION.matches(label)):
        yield RecordSign.NAMES_THE_PRINT
