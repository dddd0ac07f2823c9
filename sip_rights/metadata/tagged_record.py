"""A MARC or PICA title record, as the table of its format sees it."""

from collections.abc import Iterable, Iterator, Sequence

from sip_rights.base.language import Place
from sip_rights.facts.catalogue_record import CatalogueRecord, Field, Fields
from sip_rights.metadata.field_table import FieldRule, FieldTable, RecordByTable


class Subfields(Field, frozen=True):
    """Those subfields of a field that a row of the table names. As a text it is the whole field, for quoting."""

    whole: Field | None = None

    def __str__(self) -> str:
        return Field.__str__(self.whole or self)

    def split_at_repeated(self, codes: str) -> Iterator["Subfields"]:
        """Yield the field in pieces, such that each of the given codes stands at most once in a piece.

        A field that is made for one person may hold several, each with a name and dates of their own.
        """
        pieces: list[list[tuple[str, str]]] = [[]]
        seen = set[str]()
        for code, value in self.subfields:
            if code in codes and value:
                if code in seen:
                    pieces.append([])
                    seen.clear()
                seen.add(code)
            pieces[-1].append((code, value))
        whole = Field(self.tag, (("_", str(self)),), self.place)  # Written out once, however many pieces quote it
        return (Subfields(self.tag, tuple(each), self.place, self.indicators, whole) for each in pieces)


class TaggedRecord(RecordByTable[Field]):
    """A title record whose fields have tags and subfields. `series` is the numbering system of its own `number`."""

    def __init__(self, table: FieldTable, record: CatalogueRecord, series: str, number: str) -> None:
        super().__init__(table)
        self.format, self.series = record.format, series
        self.all_fields = Fields(record, number)(*{tag.partition("/")[0] for tag, _ in record.fields})
        self._positions: dict[str, list[int]] = {}
        for position, field in enumerate(self.all_fields):
            for tag in filter(table.tags.__contains__, self._listed_as(field)):
                self._positions.setdefault(tag, []).append(position)

    def _listed_as(self, field: Field) -> tuple[str, ...]:
        """Return the tags under which the table may list a field."""
        return self.table.listed_as(field.tag)

    def _select(self, fields: str) -> Sequence[Field]:
        positions = [position for tag in fields.split() for position in self._positions.get(tag, ())]
        return [self.all_fields[position] for position in sorted(set(positions))] if positions else ()

    def _subfields(self, field: Field, row: FieldRule) -> Iterable[Field]:
        codes, subfields = row.subfields, field.subfields
        if "-" in codes:
            first, last = map(int, codes.split("-"))
            subfields = (("_", field.first("_")[first : last + 1]),)
        elif codes:
            subfields = tuple(each for each in subfields if (each[0] in codes) != codes.startswith("!"))
        return (Subfields(field.tag, subfields, field.place, field.indicators, field),)

    def texts(self, field: Field) -> Sequence[str]:
        return [value for _, value in field.subfields if value]

    def place(self, field: Field) -> Place:
        return field.place
