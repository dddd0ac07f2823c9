"""A PICA or MARC record as a list of fields, whatever the file format in which it came."""

import unicodedata
from enum import StrEnum
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.base.language import Place, Text

RawField: TypeAlias = tuple[str, list[tuple[str, str]]]
"""A field's tag and its subfields, as pairs of code and value.

PICA's occurrence or MARC's indicators follow the tag after a `/`.
"""

UNPARSED = "???"
"""The tag under which a broken catalogue record keeps the text that could not be read as a field."""

_NON_SORTING = dict.fromkeys(map(ord, "\x98\x9c"))
"""A table for `str.translate` that removes the marks around words that sorting skips, such as a leading article."""


class RecordFault(StrEnum):
    """How a catalogue record is broken. Catalogue indexes store the value, which is also the key of its message."""

    BAD_ENCODING = "broken-encoding"
    BAD_LINE = "broken-line"
    BAD_FIELD = "broken-field"
    BAD_MARC = "broken-marc"
    BAD_MRK = "broken-mrk"
    CUT_OFF = "broken-cut-off"
    TORN = "broken-torn"
    RUN_TOGETHER = "broken-run-together"
    NO_NUMBER = "broken-no-number"


class CatalogueRecord(Struct, array_like=True):
    """One record of a library catalogue, and where it was read.

    The catalogue index stores this struct as an array, so a new field must go at the end and have a default.
    """

    format: Literal["pica", "marc"]
    fields: list[RawField]
    source: str = ""
    line: int | None = None
    ordinal: int = 0
    """The record's position in the data that it was read from, which locates it where there is no line number."""
    fault: str = ""
    """A RecordFault, or "" for a sound record."""
    deleted: bool = False
    """Whether the envelope around the record marks it as deleted. `deletions.is_deleted` also checks the fields."""
    harvested_as: str = ""
    """The record's OAI-PMH identifier, where nothing else ties the record to the notice of its deletion."""

    @property
    def place(self) -> Place:
        return Place(self.source, self.line, record="" if self.line else f"#{self.ordinal}")


def tag_of(tag: str, occurrence: str | None) -> str:
    """Return a PICA tag with its occurrence, such as `028C/01`. An occurrence of zero is left out."""
    return f"{tag}/{occurrence.zfill(2)}" if occurrence and occurrence.strip("0") else tag


class UnreadableExport(Exception):
    """Raised when the rest of a catalogue export cannot be read."""

    def __init__(self, cause: Text, line: int | None = None) -> None:
        self.cause, self.line = cause, line


class Field(Struct, frozen=True):
    """One field of a catalogue record, with where it was read."""

    tag: str
    subfields: tuple[tuple[str, str], ...]
    place: Place
    indicators: str = ""
    """MARC's two indicators, or PICA's occurrence."""

    def all(self, codes: str) -> tuple[str, ...]:
        """Return the non-empty values of all subfields with one of the given codes, in the field's order."""
        return tuple(value for code, value in self.subfields if code in codes and value)

    def first(self, codes: str) -> str:
        """Return the first non-empty value of a subfield, trying the given codes in their order, or ""."""
        return next((value for wanted in codes for code, value in self.subfields if code == wanted and value), "")

    def __str__(self) -> str:
        return "".join(f"${code}{value}" if code != "_" else value for code, value in self.subfields)


class Fields:
    """Looks up the fields of a catalogue record by their tags."""

    def __init__(self, record: CatalogueRecord, number: str) -> None:
        self._record, self._number = record, number

    def __call__(self, *tags: str) -> list[Field]:
        """Return the catalogue record's fields that have one of the given tags, in order and with normalised text."""
        return [
            Field(
                bare_tag,
                tuple((code, _normalised(value) if code != "_" else value) for code, value in subfields),
                Place(self._record.source, field=bare_tag, record=self._number),
                tag.partition("/")[2],
            )
            for tag, subfields in self._record.fields
            if (bare_tag := tag.partition("/")[0]) in tags
        ]

    def first(self, tag: str, codes: str) -> str:
        """Return the first non-empty value of a subfield in `codes`, from any catalogue field with this tag, or ""."""
        return next((value for field in self(tag) if (value := field.first(codes))), "")


def _normalised(value: str) -> str:
    """Clean up a subfield's text: convert it to Unicode NFC, collapse white space, and remove non-sorting marks.

    These marks are control characters that a catalogue puts around words that sorting skips, such as a leading "The".
    """
    return " ".join(unicodedata.normalize("NFC", value).translate(_NON_SORTING).split())
