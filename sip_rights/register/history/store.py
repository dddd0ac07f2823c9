"""Reads and extends the history of one package name: entries that are only ever added, and the files they rest on."""

import gzip
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory.model import CatalogueAnswer, Memory
from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Limits
from sip_rights.register.folder import OutputFolder, list_folder
from sip_rights.register.history import entries
from sip_rights.register.history.entries import DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.stored_metadata import MetadataOnlyContainer
from sip_rights.register.transaction import Transaction

_ENTRY = re.compile(r"[0-9]{4,}\.json")


class _Provenance(Struct):
    entry: int | None = None


class _CitingReport(Struct):
    """The only part of a stored report that is read here: the number of the history entry that it was made from."""

    provenance: _Provenance | None = None


class DamagedHistory(EnvironmentFault):
    """Raised if a file of a history is missing or changed. Unlike other such faults, it concerns just one package."""

    @classmethod
    def at(cls, file: str, cause: Text) -> "DamagedHistory":
        """Return the error for one damaged file, given by its path in the output folder."""
        return cls(Finding("history-damaged", Place(file), cause=cause))


class History:
    """Holds the history entries of one package name, and keeps new ones in memory until they are saved.

    Whoever saves holds the package's lock. Reading needs no lock, because a stored file never changes.
    """

    def __init__(self, folder: OutputFolder, name: str) -> None:
        """Read all history entries of the package `name` from the output folder.

        Raises EnvironmentFault if the history is damaged or the folder has gone, because that must never look like a
        package without a past.
        """
        self.folder, self.name = folder, name
        self._path = folder.history / name
        self._unsaved: dict[str, bytes] = {}
        self._prepared: dict[str, bytes] = {}
        cited = self._highest_cited()  # Read first, because a report is put in place after its entry.
        self._entries = [self._read(number) for number in range(1, max(cited, self._highest_stored()) + 1)]
        if folder.identity:
            folder.confirm()  # In an empty mount point, every package would seem to have no history.

    def entry(self, number: int) -> HistoryEntry:
        """Return the history entry with this number, counted from 1. Raises EnvironmentFault if it is missing."""
        return self._entries[number - 1] if number <= len(self._entries) else self._read(number)

    def _highest_stored(self) -> int:
        """Return the highest number among the files of the package's history entries, or 0 if there are none."""
        try:
            return max((int(each[:-5]) for each in os.listdir(self._path) if _ENTRY.fullmatch(each)), default=0)
        except FileNotFoundError:
            return 0

    def _highest_cited(self) -> int:
        """Return the highest number of a history entry that the package's report files cite, or 0.

        This reveals a last entry whose file has been lost.
        """
        numbers = [0]
        for later in (False, True):
            with suppress(FileNotFoundError, NotADirectoryError, ValueError):
                data = Path(f"{self.folder.report_stem(self.name, later=later)}.json").read_bytes()
                if provenance := msgspec.json.decode(data, type=_CitingReport).provenance:
                    numbers.append(provenance.entry or 0)
        return max(numbers)

    def _read(self, number: int) -> HistoryEntry:
        """Read the history entry with this number from its file. Raises DamagedHistory."""
        with self._reading(_entry_file(number)) as data:
            entry = entries.decode(data)
            if entry.number != number:
                raise ValueError(f"number {entry.number}")
            return entry

    @contextmanager
    def _reading(self, file: str) -> Iterator[bytes]:
        """Yield the bytes of one file of the package's history to a `with` block that decodes them.

        A file that is not saved yet is taken from memory. Raises DamagedHistory if the file is missing. Any exception
        in the block, except MemoryError, is turned into DamagedHistory too.
        """
        place = f"history/{self.name}/{file}"
        try:
            data = self._unsaved.get(file) or self._prepared.get(file) or (self._path / file).read_bytes()
        except FileNotFoundError as error:
            raise DamagedHistory.at(place, Text("history-file-missing")) from error
        try:
            yield data
        except MemoryError:
            raise
        except Exception as error:  # Damage shows as whatever exception it happens to cause in zipfile or a decoder.
            raise DamagedHistory.at(place, Text("history-file-changed", detail=excerpt(str(error), 80))) from error

    def entries(self) -> list[HistoryEntry]:
        """Return all history entries of the package, the oldest first."""
        return list(self._entries)

    @property
    def published(self) -> HistoryEntry | None:
        """The newest history entry about a delivery that was put into packages/, or None.

        The entry counts even if the package has been withdrawn since.
        """
        return next((each for each in reversed(self._entries) if each.published), None)

    @property
    def unpublished(self) -> HistoryEntry | None:
        """The newest history entry about the latest delivery, if that delivery was not put into packages/. Otherwise
        None.

        Such a delivery may have been rejected, or may be waiting for review.
        """
        published = unpublished = None
        for entry in self._entries:
            if entry.published or (published and entry.digest == published.digest):
                if entry.occasion == "delivered" or (unpublished and unpublished.digest == entry.digest):
                    unpublished = None
                published = entry if entry.published else published
            else:
                unpublished = entry
        return unpublished

    @property
    def current(self) -> list[HistoryEntry]:
        """The history entries that describe the package's present state, which are at most two.

        First comes the entry for the latest delivery, if that delivery was not put into packages/. Then comes the entry
        for the delivery that was last put there, if any.
        """
        return [each for each in (self.unpublished, self.published) if each]

    def newest_on(self, entry: HistoryEntry) -> HistoryEntry:
        """Return the newest history entry about the same delivery as `entry`.

        The result may belong to a deferred attempt. Even a deferred attempt can have recorded something new, such as a
        staff decision.
        """
        return next(each for each in reversed(self._entries) if each.digest == entry.digest)

    def last_assessment(self, digest: str) -> HistoryEntry | None:
        """Return the earlier assessment to compare a new assessment of a delivery with, as a history entry or None.

        If `digest` identifies the latest delivery or the one last put into packages/, that delivery's own last
        assessment is preferred. Otherwise the last assessment of any delivery with this package name is taken. Entries
        that say nothing about the rights, such as deferred attempts, are skipped.
        """
        assessments = [each for each in reversed(self._entries) if each.is_assessment]
        is_current = any(each.digest == digest for each in self.current)
        own = [each for each in assessments if is_current and each.digest == digest]
        return next(iter(own or assessments), None)

    def find_delivery(self, found: Fingerprint) -> DeliveryRef | None:
        """Return the latest delivery in the package's history whose files match this fingerprint, or None."""
        known = (each.delivery for each in reversed(self._entries) if each.delivery)
        return next((each for each in known if each.fingerprint and each.fingerprint.matches(found)), None)

    def find_original(self, found: Fingerprint) -> DeliveryRef | None:
        """Find the delivery that sip-rights turned into the output package with this fingerprint, or return None."""
        written = (each for each in reversed(self._entries) if each.written and each.written.matches(found))
        return next((each.delivery for each in written), None)

    def memory_of(self, entry: HistoryEntry) -> Memory:
        """Load the staff decisions, restrictions and catalogue records that were stored with a history entry.

        The catalogue records are read from a separate file. Raises DamagedHistory if that file is missing or damaged.
        """
        if not entry.records:
            return entry.memory
        with self._reading(entry.records) as data:
            records = msgspec.json.decode(gzip.decompress(data), type=dict[str, CatalogueAnswer])
        return replace(entry.memory, records=records)

    def metadata_container(self, delivery: DeliveryRef, limits: Limits) -> MetadataOnlyContainer:
        """Open the stored metadata of a delivered package, to be read like the package itself but without payload.

        Raises DamagedHistory if the stored zip is missing or has changed.
        """
        with self._reading(_delivery_file(delivery.digest)) as data:
            found = MetadataOnlyContainer(self.name, data, limits)
            # The checksums of a zip do not cover its directory, from which a file can drop unnoticed.
            digests = Fingerprint.of((), found.files).files
            if delivery.fingerprint and not delivery.fingerprint.files.items() <= digests.items():
                raise ValueError("SHA-256")
            return found

    def has_metadata(self, digest: str) -> bool:
        """Tell whether the metadata of the delivery with this digest is stored, or will be by the next `save`."""
        file = _delivery_file(digest)
        return file in self._unsaved or (self._path / file).exists()

    def prepare_metadata(self, digest: str, packed: bytes) -> None:
        """Hold a zip of a delivery's metadata files in memory, until it can be saved.

        The zip is saved with the first history entry about the delivery that has this digest.
        """
        self._prepared[_delivery_file(digest)] = packed

    def prepare_records(self, records: dict[str, CatalogueAnswer]) -> str:
        """Keep catalogue records in memory, to be stored with a history entry. Return their file's name, or "" for
        none.
        """
        if not records:
            return ""
        data = msgspec.json.encode(records, order="sorted")
        file = f"records-{hashlib.sha256(data).hexdigest()[:32]}.json.gz"
        if not any(each.records == file for each in self._entries):
            self._prepared[file] = gzip.compress(data, mtime=0)
        return file

    def add(self, entry: HistoryEntry) -> None:
        """Append a history entry in memory. `save` stores it, with the metadata and catalogue records that it needs."""
        for file in (_delivery_file(entry.digest), entry.records):
            if file in self._prepared and not (self._path / file).exists():
                self._unsaved[file] = self._prepared[file]
        self._unsaved[_entry_file(entry.number)] = entries.encode(entry)
        self._entries.append(entry)

    @property
    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def save(self, transaction: Transaction) -> None:
        """Add to the transaction the writing of all new history entries, with their metadata and catalogue records."""
        for file, data in self._unsaved.items():
            transaction.put(self._path / file, data)
        self._unsaved = {}


def _entry_file(number: int) -> str:
    return f"{number:04}.json"


def _delivery_file(digest: str) -> str:
    return f"delivery-{digest[:32]}.zip"


def names_in(folder: OutputFolder) -> list[str]:
    """Return the sorted names of all packages that have a history or a report in the output folder."""
    names = set(list_folder(folder.history))
    for reports in (folder.reports, folder.report_stem("", later=True)):
        names |= {each.removesuffix(".json") for each in list_folder(reports) if each.endswith(".json")}
    return sorted(names)
