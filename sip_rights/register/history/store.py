"""The history of one name: entries that are only ever added, and the files that they rest on."""

import gzip
import hashlib
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from sip_rights.assessment.memory.model import CatalogueAnswer, Memory
from sip_rights.base.errors import EnvironmentFault
from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Limits
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history import entries
from sip_rights.register.history.entries import DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.stored_metadata import MetadataOnlyContainer
from sip_rights.register.transaction import Transaction

_ENTRY = re.compile(r"[0-9]{4,}\.json")


class _Provenance(msgspec.Struct):
    entry: int | None = None


class _View(msgspec.Struct):
    provenance: _Provenance | None = None


class DamagedHistory(EnvironmentFault):
    """It concerns one name, where any other hindrance concerns the folder."""


class History:
    """Whoever adds to it holds the name's slot. Reading needs no lock, since nothing in it ever changes."""

    def __init__(self, folder: OutputFolder, name: str) -> None:
        """Raises EnvironmentFault if it is damaged, which must never look like a package without a past."""
        self.folder, self.name = folder, name
        self._path = folder.history / name
        self._unsaved: dict[str, bytes] = {}
        self._offered: dict[str, bytes] = {}
        cited = self._highest_cited()  # First, since a report is put in place after its entry.
        self._entries = [self._read(number) for number in range(1, max(cited, self._highest_stored()) + 1)]
        if folder.identity:
            folder.confirm()  # In an empty mount point, no name has a past.

    def entry(self, number: int) -> HistoryEntry:
        """Raises EnvironmentFault if it is missing."""
        return self._entries[number - 1] if number <= len(self._entries) else self._read(number)

    def _highest_stored(self) -> int:
        try:
            return max((int(each[:-5]) for each in os.listdir(self._path) if _ENTRY.fullmatch(each)), default=0)
        except FileNotFoundError:
            return 0

    def _highest_cited(self) -> int:
        """By the reports, which show that an entry has gone even if it was the last."""
        numbers = [0]
        for later in (False, True):
            with suppress(FileNotFoundError, NotADirectoryError, ValueError):
                data = Path(f"{self.folder.report_stem(self.name, later=later)}.json").read_bytes()
                if provenance := msgspec.json.decode(data, type=_View).provenance:
                    numbers.append(provenance.entry or 0)
        return max(numbers)

    def _read(self, number: int) -> HistoryEntry:
        with self._naming_damage(_file_of(number)) as data:
            entry = entries.decode(data)
            if entry.number != number:
                raise ValueError(f"number {entry.number}")
            return entry

    @contextmanager
    def _naming_damage(self, file: str) -> Iterator[bytes]:
        place = Place(f"history/{self.name}/{file}")
        try:
            data = self._unsaved.get(file) or self._offered.get(file) or (self._path / file).read_bytes()
        except FileNotFoundError as error:
            raise DamagedHistory(Finding("history-damaged", place, cause=Text("history-file-missing"))) from error
        try:
            yield data
        except MemoryError:
            raise
        except Exception as error:  # Damage shows as whatever exception it happens to cause in zipfile or a decoder.
            cause = Text("history-file-changed", detail=excerpt(str(error), 80))
            raise DamagedHistory(Finding("history-damaged", place, cause=cause)) from error

    def entries(self) -> list[HistoryEntry]:
        """Oldest first."""
        return list(self._entries)

    @property
    def published(self) -> HistoryEntry | None:
        """The newest entry on the package that was last published."""
        return next((each for each in reversed(self._entries) if each.published), None)

    @property
    def unpublished(self) -> HistoryEntry | None:
        """The newest entry on the last delivery, if that is another and has not been published."""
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
        """The one or two deliveries that count, the later first."""
        return [each for each in (self.unpublished, self.published) if each]

    def newest_on(self, entry: HistoryEntry) -> HistoryEntry:
        """An attempt that was deferred may have learnt something since."""
        return next(each for each in reversed(self._entries) if each.digest == entry.digest)

    def last_assessment(self, digest: str) -> HistoryEntry | None:
        """On this delivery if it is current and has one, else on the name."""
        verdicts = [each for each in reversed(self._entries) if each.is_assessment]
        is_current = any(each.digest == digest for each in self.current)
        return next((each for each in verdicts if is_current and each.digest == digest), next(iter(verdicts), None))

    def delivery_that_is(self, found: Fingerprint) -> DeliveryRef | None:
        known = (each.delivery for each in reversed(self._entries) if each.delivery)
        return next((each for each in known if each.fingerprint and each.fingerprint.is_of_the_same(found)), None)

    def delivery_that_became(self, found: Fingerprint) -> DeliveryRef | None:
        """If this is a package that we have written."""
        written = (each for each in reversed(self._entries) if each.written and each.written.is_of_the_same(found))
        return next((each.delivery for each in written), None)

    def memory_of(self, entry: HistoryEntry) -> Memory:
        if not entry.records:
            return entry.memory
        with self._naming_damage(entry.records) as data:
            records = msgspec.json.decode(gzip.decompress(data), type=dict[str, CatalogueAnswer])
        return msgspec.structs.replace(entry.memory, records=records)

    def metadata_container(self, delivery: DeliveryRef, limits: Limits) -> MetadataOnlyContainer:
        with self._naming_damage(_file_of_delivery(delivery.digest)) as data:
            found = MetadataOnlyContainer(self.name, data, limits)
            # The checksums of a zip do not cover its directory, from which a file can drop unnoticed.
            held = Fingerprint.of((), found.files).files
            if delivery.fingerprint and not delivery.fingerprint.files.items() <= held.items():
                raise ValueError("SHA-256")
            return found

    def has_metadata(self, digest: str) -> bool:
        file = _file_of_delivery(digest)
        return file in self._unsaved or (self._path / file).exists()

    def offer_metadata(self, digest: str, packed: bytes) -> None:
        """It is stored with the first entry that needs it."""
        self._offered[_file_of_delivery(digest)] = packed

    def offer_records(self, records: dict[str, CatalogueAnswer]) -> str:
        """The name of the file in which they are, or will be, stored."""
        if not records:
            return ""
        data = msgspec.json.encode(records, order="sorted")
        file = f"records-{hashlib.sha256(data).hexdigest()[:32]}.json.gz"
        if not any(each.records == file for each in self._entries):
            self._offered[file] = gzip.compress(data, mtime=0)
        return file

    def add(self, entry: HistoryEntry) -> None:
        """In memory, until it is saved."""
        for file in (_file_of_delivery(entry.digest), entry.records):
            if file in self._offered and not (self._path / file).exists():
                self._unsaved[file] = self._offered[file]
        self._unsaved[_file_of(entry.number)] = entries.encode(entry)
        self._entries.append(entry)

    @property
    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def save(self, transaction: Transaction) -> None:
        for file, data in self._unsaved.items():
            transaction.put(self._path / file, data)
        self._unsaved = {}


def _file_of(number: int) -> str:
    return f"{number:04}.json"


def _file_of_delivery(digest: str) -> str:
    return f"delivery-{digest[:32]}.zip"


def names_in(folder: OutputFolder) -> list[str]:
    """Every name that has a history or a report."""
    names = set(_listed(folder.history))
    for reports in (folder.reports, folder.report_stem("", later=True)):
        names |= {each.removesuffix(".json") for each in _listed(reports) if each.endswith(".json")}
    return sorted(names)


def _listed(path: Path) -> list[str]:
    return [each for each in os.listdir(path) if not is_system_file(each)] if path.is_dir() else []
