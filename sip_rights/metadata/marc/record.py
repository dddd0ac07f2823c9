"""A MARC 21 title record, with what several of its readers need to know about it as a whole."""

from collections.abc import Iterable
from enum import Enum, auto
from functools import cached_property

from sip_rights.facts.catalogue_record import Field
from sip_rights.metadata.field_table import FieldRule, Gives
from sip_rights.metadata.tagged_record import TaggedRecord

_IN_ANY_SCRIPT = frozenset(
    (Gives.PERSON, Gives.BODY, Gives.MENTION, Gives.KIND, Gives.LATER_YEAR, Gives.TRANSLATION, Gives.RIGHTS_WORDS)
) | {Gives.RESPONSIBILITY, Gives.EDITION, Gives.SUBTITLE, Gives.CONTENTS, Gives.CREDIT, Gives.NOTE}
"""What is also read from a field that the record has only in another script. Dates and grants are not among it."""


class RecordSign(Enum):
    """What one field of a MARC record shows about the thing that the record describes."""

    BOOK = auto()
    COPY_MATERIAL = auto()
    """The material is electronic or a microform."""
    OTHER_MATERIAL = auto()
    COPY = auto()
    """Something other than the material shows an electronic or microform copy."""
    YEARS_OF_THE_PRINT = auto()
    """The record's own years are those of the print, even if it describes a copy."""
    NAMES_THE_PRINT = auto()
    NEW_EDITION = auto()


class MarcRecord(TaggedRecord):
    """A MARC title record.

    A field in another script names the tag that it stands for in `$6`. With the occurrence 00 it has no twin in Latin
    script, and is read by the rows for that tag too.
    """

    def _listed_as(self, field: Field) -> tuple[str, ...]:
        link = field.first("6")
        return (field.tag, link[:3]) if link[3:6] == "-00" else (field.tag,)

    def _subfields(self, field: Field, row: FieldRule) -> Iterable[Field]:
        return super()._subfields(field, row) if field.tag in row.fields or row.gives in _IN_ANY_SCRIPT else ()

    @cached_property
    def signs(self) -> frozenset[RecordSign]:
        return frozenset(self.read(Gives.RECORD_SIGN))

    @property
    def is_printed(self) -> bool:
        """Whether the record gives its material, and that is neither electronic nor a microform."""
        return RecordSign.OTHER_MATERIAL in self.signs and RecordSign.COPY_MATERIAL not in self.signs

    @property
    def is_scan(self) -> bool:
        """Whether the record's own years are those of a copy, while a note gives the year of the print.

        An e-book names its source in such a note just as a scan does, so a new edition does not count.
        """
        is_copy = bool(self.signs & {RecordSign.COPY_MATERIAL, RecordSign.COPY}) and not self.is_printed
        has_years_of_its_own = bool(self.signs & {RecordSign.YEARS_OF_THE_PRINT, RecordSign.NEW_EDITION})
        return RecordSign.NAMES_THE_PRINT in self.signs and is_copy and not has_years_of_its_own

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """The record's titles, in its own order."""
        return tuple(" ".join(self.texts(field)) for field in self.fields(Gives.TITLE))

    @cached_property
    def links_by_machine(self) -> frozenset[str]:
        """The link numbers (`$8`) of the fields that a program has made, wholly or in part."""
        notes = (field for field in self.fields(Gives.MACHINE_LINK) if field.indicators[:1] in ("0", "1"))
        return frozenset(link for field in notes for link in self.texts(field))

    @cached_property
    def twins(self) -> dict[str, Field]:
        """The fields that have a twin in another script, by the link that the twin has to them, such as `100-01`."""
        return {field.tag + field.first("6")[3:6]: field for field in self.all_fields if field.first("6")}
