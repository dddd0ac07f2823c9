"""Several exports may hold one record. Which entries are copies of each other, and which of them count?"""

from dataclasses import dataclass

from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import UNKNOWN
from sip_rights.metadata import formats
from sip_rights.metadata.deletions import is_deleted


@dataclass(frozen=True)
class Copies:
    """All copies of one catalogue record."""

    series: str
    number: str
    entries: tuple[CatalogueRecord, ...]

    @property
    def current(self) -> list[CatalogueRecord]:
        """The later copy in each format, since MARC lacks fields that PICA has. Undated copies all count."""
        current: list[CatalogueRecord] = []
        for entry in self.entries:
            repeated = any((entry.fields, entry.deleted) == (each.fields, each.deleted) for each in current)
            if not repeated and not any(supersedes(other, entry) for other in self.entries):
                current.append(entry)
        return current

    @property
    def are_duplicates(self) -> bool:
        """There is more than one in the same format."""
        live = [each for each in self.entries if not is_deleted(each)]
        return len(live) > len({each.format for each in live})

    @property
    def deletion(self) -> CatalogueRecord | None:
        """The copy that says that the record is gone, unless a later one has brought it back."""
        return next(filter(is_deleted, self.current), None)

    def is_succeeded_by(self, other: "Copies") -> bool:
        """It was deleted because it was merged into the other, which keeps its number as a former one."""
        known = [pair for entry in other.current for pair in formats.numbers(entry)]
        keeps = any(value == self.number and self.series in (series, UNKNOWN) for series, value in known)
        return keeps and self.deletion is not None and other.deletion is None


def supersedes(newer: CatalogueRecord, older: CatalogueRecord) -> bool:
    """A deletion supersedes nothing: the protection of the older copies goes on counting."""
    if is_deleted(newer) or not (newer.format == older.format or _is_bare_deletion(older)):
        return False
    return "" < formats.changed(older) < formats.changed(newer)


def _is_bare_deletion(entry: CatalogueRecord) -> bool:
    """A harvest's notice is kept as MARC whatever the format of its record."""
    return entry.deleted and bool(entry.harvested_as)


def by_record(entries: list[CatalogueRecord]) -> list[Copies]:
    records: dict[tuple[str, str], list[CatalogueRecord]] = {}
    for entry in entries:
        copies = records.setdefault(_identity(entry, entries), [])
        if entry not in copies:
            copies.append(entry)
    return [Copies(series, number, tuple(copies)) for (series, number), copies in records.items()]


def _identity(entry: CatalogueRecord, among: list[CatalogueRecord]) -> tuple[str, str]:
    """A record that does not name its catalogue is the same as one with its number that does."""
    if _is_bare_deletion(entry):
        entry = next(each for each in among if each.harvested_as == entry.harvested_as)
    series, number = formats.numbers(entry)[0]
    if series == UNKNOWN:
        for other_series, other_number in (formats.numbers(each)[0] for each in among):
            if other_series != UNKNOWN and other_number == number:
                return other_series, number
    return series, number
