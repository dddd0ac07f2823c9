"""Several exports may hold the same catalogue record. This module groups such copies and says which of them count."""

from msgspec import Struct

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import UNKNOWN
from sip_rights.metadata import formats
from sip_rights.metadata.deletions import is_deleted


class Copies(Struct, frozen=True):
    """All copies of one catalogue record."""

    series: str
    number: str
    records: tuple[CatalogueRecord, ...]

    @property
    def current(self) -> list[CatalogueRecord]:
        """The copies that count: the latest in each format, and all that are undated.

        Each format counts by itself, since MARC lacks fields that PICA has. Copies with equal content count once.
        """
        current: list[CatalogueRecord] = []
        for record in self.records:
            repeated = any((record.fields, record.deleted) == (each.fields, each.deleted) for each in current)
            if not repeated and not any(supersedes(other, record) for other in self.records):
                current.append(record)
        return current

    @property
    def are_duplicates(self) -> bool:
        """Whether there are several copies in one format, not counting deleted ones."""
        live = [each for each in self.records if not is_deleted(each)]
        return len(live) > len({each.format for each in live})

    @property
    def deletion(self) -> CatalogueRecord | None:
        """The copy that marks the record as deleted.

        None if there is none, or a later copy has brought the record back.
        """
        return next(filter(is_deleted, self.current), None)

    def is_succeeded_by(self, other: "Copies") -> bool:
        """Tell whether this record was deleted and merged into `other`, which keeps its number as a former one."""
        numbers = [pair for record in other.current for pair in formats.numbers(record)]
        keeps_number = any(value == self.number and self.series in (series, UNKNOWN) for series, value in numbers)
        return keeps_number and self.deletion is not None and other.deletion is None

    def broken_finding(self, copy: CatalogueRecord) -> Finding:
        """Return the finding that one of the copies is broken, and how."""
        return Finding("catalogue-record-broken", copy.place, number=self.number, cause=Text(copy.fault))


def supersedes(newer: CatalogueRecord, older: CatalogueRecord) -> bool:
    """Tell whether the copy `newer` replaces the copy `older`: both are dated, and `newer` was changed later.

    They must be in the same format, unless `older` is a harvest's notice of deletion. A deletion supersedes nothing, so
    the protection that older copies give goes on counting.
    """
    if is_deleted(newer) or not (newer.format == older.format or _is_harvested_deletion(older)):
        return False
    return "" < formats.changed(older) < formats.changed(newer)


def _is_harvested_deletion(record: CatalogueRecord) -> bool:
    """Tell whether a record is a deletion that is tied to its other copies by its name in a harvest.

    Such a notice is stored as MARC, whatever the format of the record that it deletes.
    """
    return record.deleted and bool(record.harvested_as)


def by_record(records: list[CatalogueRecord]) -> list[Copies]:
    """Group catalogue records so that each group holds the copies of one record."""
    groups: dict[tuple[str, str], list[CatalogueRecord]] = {}
    for record in records:
        copies = groups.setdefault(_identity(record, records), [])
        if record not in copies:
            copies.append(record)
    return [Copies(series, number, tuple(copies)) for (series, number), copies in groups.items()]


def _identity(record: CatalogueRecord, among: list[CatalogueRecord]) -> tuple[str, str]:
    """Return the series and number under which a record is grouped with its copies.

    A record that does not name its catalogue joins one that has the same number and does name it. A harvest's notice of
    deletion joins the first record with the same name in the harvest.
    """
    if _is_harvested_deletion(record):
        record = next(each for each in among if each.harvested_as == record.harvested_as)
    series, number = formats.numbers(record)[0]
    if series == UNKNOWN:
        for other_series, other_number in (formats.numbers(each)[0] for each in among):
            if other_series != UNKNOWN and other_number == number:
                return other_series, number
    return series, number
