"""Several exports may hold one record. Which entries are copies of each other, and which of them count?"""

from dataclasses import dataclass

from sip_rights.metadata import formats
from sip_rights.metadata.entry import Entry
from sip_rights.metadata.numbers import UNKNOWN


@dataclass(frozen=True)
class Copies:
    """All copies of one catalogue record."""

    series: str
    number: str
    entries: tuple[Entry, ...]

    @property
    def current(self) -> list[Entry]:
        """The later copy in each format, since MARC lacks fields that PICA has. Undated copies all count."""
        current: list[Entry] = []
        for entry in self.entries:
            repeated = any(entry.fields == each.fields for each in current)
            if not repeated and not any(supersedes(other, entry) for other in self.entries):
                current.append(entry)
        return current

    @property
    def are_duplicates(self) -> bool:
        """There is more than one in the same format."""
        return len(self.entries) > len({each.format for each in self.entries})


def supersedes(newer: Entry, older: Entry) -> bool:
    return newer.format == older.format and "" < formats.changed(older) < formats.changed(newer)


def by_record(entries: list[Entry]) -> list[Copies]:
    records: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        copies = records.setdefault(_identity(entry, entries), [])
        if entry not in copies:
            copies.append(entry)
    return [Copies(series, number, tuple(copies)) for (series, number), copies in records.items()]


def _identity(entry: Entry, among: list[Entry]) -> tuple[str, str]:
    """A record that does not name its catalogue is the same as one with its number that does."""
    series, number = formats.numbers(entry)[0]
    if series == UNKNOWN:
        for other_series, other_number in (formats.numbers(each)[0] for each in among):
            if other_series != UNKNOWN and other_number == number:
                return other_series, number
    return series, number
