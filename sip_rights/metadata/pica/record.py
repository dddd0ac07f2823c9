"""A PICA+ title record, with what several of its readers need to know about it as a whole."""

from functools import cached_property

from sip_rights.base.settings import Formats
from sip_rights.facts.catalogue_record import CatalogueRecord, Field
from sip_rights.metadata.field_table import FieldTable, Gives
from sip_rights.metadata.tagged_record import TaggedRecord

COPY_RIGHTS = "209I"
"""The field for the rights of one library's copy (PICA3 7130). `formats.copy_rights_tag` may name a further one."""


class PicaRecord(TaggedRecord):
    """A PICA+ title record, with the archive's settings for the format."""

    def __init__(self, table: FieldTable, record: CatalogueRecord, series: str, number: str, settings: Formats) -> None:
        self.settings = settings
        super().__init__(table, record, series, number)

    def _listed_as(self, field: Field) -> tuple[str, ...]:
        own = super()._listed_as(field)
        return (*own, COPY_RIGHTS) if field.tag == self.settings.copy_rights_tag else own

    @cached_property
    def titles(self) -> tuple[str, ...]:
        """The record's titles, without the `@` that marks where sorting begins."""
        return tuple(" ".join(self.texts(field)).replace("@", "") for field in self.fields(Gives.TITLE))

    @cached_property
    def is_printed(self) -> bool:
        """Whether the record's physical form, which is the first letter of its type, is a print."""
        return any(field.first("0").startswith("A") for field in self.fields(Gives.RECORD_SIGN))
