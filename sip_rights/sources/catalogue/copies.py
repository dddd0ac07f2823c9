"""Grouping the copies of one catalogue record that several export files hold, and choosing those that count."""

from msgspec import Struct

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import UNKNOWN
from sip_rights.metadata import formats
from sip_rights.metadata.deletions import is_deleted


class Copies(Struct, frozen=True):
    """All copies of one catalogue record that were found, such as an older and a newer one, or PICA and MARC.

    `series` is the numbering system (such as K10plus) to which the record's `number` belongs.
    """

    series: str
    number: str
    records: tuple[CatalogueRecord, ...]

    @property
    def current(self) -> list[CatalogueRecord]:
        """The copies of this catalogue record that still count: the latest in each format, and all undated copies.

        PICA and MARC are treated separately, since MARC lacks fields that PICA has. Copies with equal content are
        listed once. A copy that marks the record as deleted does not displace older copies.
        """
        current: list[CatalogueRecord] = []
        for record in self.records:
            repeated = any((record.fields, record.deleted) == (each.fields, each.deleted) for each in current)
            if not repeated and not any(supersedes(other, record) for other in self.records):
                current.append(record)
        return current

    @property
    def are_duplicates(self) -> bool:
        """Whether this catalogue record was found more than once in one format, not counting copies marked deleted."""
        live = [each for each in self.records if not is_deleted(each)]
        return len(live) > len({each.format for each in live})

    @property
    def deletion(self) -> CatalogueRecord | None:
        """The copy that marks this catalogue record as deleted.

        None if there is none, or a later copy has brought the record back.
        """
        return next(filter(is_deleted, self.current), None)

    def is_succeeded_by(self, other: "Copies") -> bool:
        """Tell whether this catalogue record was deleted and merged into `other`.

        That is so if `other` is not deleted itself, and lists this record's number among its numbers.
        """
        numbers = [pair for record in other.current for pair in formats.numbers(record)]
        keeps_number = any(value == self.number and self.series in (series, UNKNOWN) for series, value in numbers)
        return keeps_number and self.deletion is not None and other.deletion is None

    def broken_finding(self, copy: CatalogueRecord) -> Finding:
        """Return a finding for the report that one copy of this catalogue record is damaged, and how."""
        return Finding("catalogue-record-broken", copy.place, number=self.number, cause=Text(copy.fault))


def supersedes(newer: CatalogueRecord, older: CatalogueRecord) -> bool:
    """Tell whether the copy `newer` of a catalogue record replaces the copy `older`.

    Both copies must have a date of change, and `newer` must have the later date. Both must be in the same format,
    unless `older` is a deletion notice from a harvest (OAI-PMH).

    A copy marked as deleted replaces nothing, so that evidence against releasing the work is not lost with the older
    copies.
    """
    if is_deleted(newer) or not (newer.format == older.format or _is_harvested_deletion(older)):
        return False
    return "" < formats.changed(older) < formats.changed(newer)


def _is_harvested_deletion(record: CatalogueRecord) -> bool:
    """Tell whether a catalogue record is a deletion notice from a harvest (OAI-PMH).

    Such a notice carries the harvest's identifier, which ties the notice to the other copies of the record. The notice
    is stored as MARC, whatever the format of the deleted record.
    """
    return record.deleted and bool(record.harvested_as)


def by_record(records: list[CatalogueRecord]) -> list[Copies]:
    """Group catalogue records by their own number, so that each group holds the distinct copies of one record."""
    groups: dict[tuple[str, str], list[CatalogueRecord]] = {}
    for record in records:
        copies = groups.setdefault(_identity(record, records), [])
        if record not in copies:
            copies.append(record)
    return [Copies(series, number, tuple(copies)) for (series, number), copies in groups.items()]


def _identity(record: CatalogueRecord, among: list[CatalogueRecord]) -> tuple[str, str]:
    """Return the key by which copies of a catalogue record are grouped: numbering system (such as K10plus) and number.

    If the record's system is unknown, the system is taken from a record in `among` with the same number. A deletion
    notice from a harvest (OAI-PMH) gets the key of the first record in `among` with the same harvest identifier.
    """
    if _is_harvested_deletion(record):
        record = next(each for each in among if each.harvested_as == record.harvested_as)
    series, number = formats.numbers(record)[0]
    if series == UNKNOWN:
        for other_series, other_number in (formats.numbers(each)[0] for each in among):
            if other_series != UNKNOWN and other_number == number:
                return other_series, number
    return series, number
