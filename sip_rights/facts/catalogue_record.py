"""A catalogue record as fields, whichever serialisation it came in."""

import unicodedata
from dataclasses import dataclass
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.base.language import Place, Text

RawField: TypeAlias = tuple[str, list[tuple[str, str]]]
"""A tag, with `/` and PICA's occurrence or MARC's indicators, and its subfields as pairs of code and value."""

UNPARSED = "???"
"""The tag under which a broken record keeps what is no field."""

_NON_SORTING = dict.fromkeys(map(ord, "\x98\x9c"))


class CatalogueRecord(Struct, array_like=True):
    """An index stores exactly this, as an array, so a new field goes at the end and has a default."""

    format: Literal["pica", "marc"]
    fields: list[RawField]
    source: str = ""
    line: int | None = None
    ordinal: int = 0
    fault: str = ""
    """If the record is broken: the key of a phrase that says how."""
    deleted: bool = False
    """Its envelope says so. `deletions.is_deleted` also knows what its fields say."""
    harvested_as: str = ""
    """Its name in a harvest, where that is all that ties it to the notice of its deletion."""

    @property
    def place(self) -> Place:
        return Place(self.source, self.line, record="" if self.line else f"#{self.ordinal}")


def tag_of(tag: str, occurrence: str | None) -> str:
    return f"{tag}/{occurrence.zfill(2)}" if occurrence and occurrence.strip("0") else tag


class UnreadableExport(Exception):
    """An export cannot be read beyond this point."""

    def __init__(self, cause: Text, line: int | None = None) -> None:
        self.cause, self.line = cause, line


@dataclass(frozen=True)
class Field:
    tag: str
    subfields: tuple[tuple[str, str], ...]
    place: Place
    indicators: str = ""
    """MARC's two, or PICA's occurrence."""

    def all(self, codes: str) -> tuple[str, ...]:
        return tuple(value for code, value in self.subfields if code in codes and value)

    def first(self, codes: str) -> str:
        """The first value of the first of these codes that has one."""
        return next((value for wanted in codes for code, value in self.subfields if code == wanted and value), "")

    def __str__(self) -> str:
        return "".join(f"${code}{value}" if code != "_" else value for code, value in self.subfields)


class Fields:
    """An entry's fields by tag, in NFC and without the marks for non-sorting words."""

    def __init__(self, entry: CatalogueRecord, number: str) -> None:
        self._entry, self._number = entry, number

    def __call__(self, *tags: str) -> list[Field]:
        return [
            Field(
                plain,
                tuple((code, _tidy(value) if code != "_" else value) for code, value in subfields),
                Place(self._entry.source, field=plain, record=self._number),
                tag.partition("/")[2],
            )
            for tag, subfields in self._entry.fields
            if (plain := tag.partition("/")[0]) in tags
        ]

    def first(self, tag: str, codes: str) -> str:
        return next((value for field in self(tag) if (value := field.first(codes))), "")


def _tidy(value: str) -> str:
    return " ".join(unicodedata.normalize("NFC", value).translate(_NON_SORTING).split())
