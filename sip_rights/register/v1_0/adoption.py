"""Converts an output folder of version 1.0.0, which had reports and no history: each report becomes a history entry.

This conversion is called adopting the folder.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text, excerpt
from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.register import report_files, works
from sip_rights.register.files import copies_in
from sip_rights.register.folder import OutputFolder, PackageLock
from sip_rights.register.history.entries import ArchivedRecord, DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import DamagedHistory, History, names_in
from sip_rights.register.history.stored_metadata import MetadataOnlyContainer, metadata_of, pack
from sip_rights.register.v1_0 import old_reports
from sip_rights.register.v1_0.unrevising import as_delivered
from sip_rights.report.model import Provenance, Report
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.reading import is_metadata, read

_VERSION = "1.0.0"


class _Recovered(NamedTuple):
    """Holds the metadata of a delivery, as recovered from the published package or from the producer's copy."""

    delivery: Delivery
    fingerprint: Fingerprint
    packed: bytes
    written: Fingerprint | None
    """The fingerprint of the published package, if the metadata was recovered from there."""


def history_of(folder: OutputFolder, name: str, settings: Settings) -> History:
    """Return the history of a package. If it has no entries yet, they are made from its reports of version 1.0.0.

    Such entries are only in memory, and are stored by the history's next `save`. Raises EnvironmentFault.
    """
    history = History(folder, name)
    if history.entries():
        return history
    for later in (False, True):
        if (path := report_files.report_file(folder, name, later=later)).is_file():
            with _reporting_damage(path):
                history.add(_first_entry(history, path, settings, later=later))
    return history


def adopt(folder: OutputFolder, settings: Settings) -> None:
    """Convert an output folder of version 1.0.0, by building and saving each package's history from its reports.

    Packages that already have a history, or have a damaged report, are skipped. All others are converted at once,
    because their metadata is lost when the archive takes the packages and originals/ is cleared out. Raises OSError.
    """
    for name in names_in(folder):
        # A damaged report is skipped here. Whoever later asks for that package gets the error.
        with suppress(DamagedHistory), folder.lock_package(name) as lock:
            if not (folder.history / name).is_dir() or not os.listdir(folder.history / name):
                _store(history_of(folder, name, settings), lock)


def _store(history: History, lock: PackageLock) -> None:
    """Write a history that was made from reports of version 1.0.0 to the output folder, in one transaction.

    The package is also listed in works/ if it has anything against a release, and a rejected one gets its letter to the
    producer.
    """
    transaction, entries = lock.begin(), history.entries()
    history.save(transaction)
    for entry in entries:
        works.add_name(history, entry, transaction)
    if entries and entries[-1].report.outcome is Outcome.REJECTED:
        report_files.write_letter(history.folder, transaction, history.name, entries[-1].report)
    lock.commit(transaction)


def old_reports_in(folder: OutputFolder) -> Iterator[Report]:
    """Yield the reports of version 1.0.0 in reports/, which are those without `provenance`. Skip unreadable ones."""
    for name in names_in(folder):
        with suppress(OSError):
            if (report := _read(report_files.report_file(folder, name, later=False))).provenance is None:
                yield report


def _read(path: Path) -> Report:
    """Read a report from its JSON file. Raises DamagedHistory if its content is invalid, and OSError if it is
    unreadable.
    """
    with _reporting_damage(path):
        return Report.from_json(path.read_bytes())


@contextmanager
def _reporting_damage(path: Path) -> Iterator[None]:
    """Raise DamagedHistory if the `with` block finds the report at `path` to be invalid.

    A report has no checksum. Damage shows in its JSON, in its rights record, or in a value that no version has written.
    """
    try:
        yield
    except (ValueError, Stop) as error:
        detail = error.findings[0].code if isinstance(error, Stop) else excerpt(str(error), 80)
        raise DamagedHistory.at(f"reports/{path.name}", Text("history-file-changed", detail=detail)) from error


def _first_entry(history: History, path: Path, settings: Settings, *, later: bool) -> HistoryEntry:
    """Build a history entry from the report at `path`, which version 1.0.0 wrote.

    If the package's metadata can still be found in packages/ or originals/, `history` gets a copy to store with the
    entry.
    """
    report, name, number = _read(path), history.name, len(history.entries()) + 1
    made_at = datetime.fromtimestamp(int(path.stat().st_mtime), UTC)
    is_ready, is_assessed = report.outcome is Outcome.READY, report.outcome in (Outcome.READY, Outcome.REVIEW)
    found = _recover_metadata(history.folder, name, report, settings) if is_assessed else None
    delivery = found.delivery if found else old_reports.delivery_of(report, name)
    digest, delivery_ref = found.fingerprint.digest if found else "", None
    if is_assessed and not any(each.code == "worker-died" for each in report.findings):
        fingerprint, options = found.fingerprint if found else None, old_reports.options_of(report)
        delivery_ref = DeliveryRef(digest=digest or f"report-{number}", fingerprint=fingerprint, options=options)
        if found:
            history.prepare_metadata(digest, found.packed)
    provenance = Provenance(tool_version=_VERSION, made_at=made_at, entry=number, occasion="adopted", delivery=digest)
    memory = old_reports.memory_of(report, delivery, has_metadata=found is not None)
    decided = {column: value for each in memory.decisions for column, value in each.values.items()}
    policy = old_reports.policy_of(report)
    return HistoryEntry(
        number=number,
        made_at=made_at,
        occasion="adopted",
        by=decided.get("decided_by", ""),
        decided=decided,
        delivery=delivery_ref,
        published=is_ready,
        waits=delivery_ref is not None and not is_ready,
        written=found.written if found else None,
        archived=ArchivedRecord(report.rights.schema, report.rights.xml) if is_ready and report.rights else None,
        rules={"policy": policy} if policy else {},
        memory=memory,
        report=replace(report, provenance=provenance, page=report_files.page_path(history.folder, name, later=later)),
    )


def _recover_metadata(folder: OutputFolder, name: str, report: Report, settings: Settings) -> _Recovered | None:
    """Recover the delivered metadata of a report's package from packages/ or originals/. None if it is in neither.

    The package in packages/ is known to belong to the report. A producer's copy in originals/ is taken only if it fits
    the report.
    """
    is_in_place = report.outcome is Outcome.READY and os.path.exists(folder.packages / name)
    if is_in_place and (found := _recover_from(folder.packages / name, report, settings, is_output=True)):
        return found
    for path in copies_in(folder.path / "originals" / report.outcome, name):
        if (found := _recover_from(path, report, settings, is_output=False)) and old_reports.is_about(
            report, found.delivery
        ):
            return found
    return None


def _recover_from(path: Path, report: Report, settings: Settings, *, is_output: bool) -> _Recovered | None:
    """Read the package at `path`, and return its metadata in the state in which the producer delivered it.

    `is_output` says that the package is the output of version 1.0.0. The changes listed in `report` are then undone in
    memory. Returns None if the package cannot be read or the changes cannot be undone.
    """
    with suppress(Stop), open_container(path, settings.limits, is_metadata) as container:
        on_disk = read(container, settings)
        files = metadata_of(container, on_disk)
        delivered = as_delivered(files, report.changes) if is_output else files
        if delivered is None or not on_disk.readable:
            return None
        written = Fingerprint.of(container.members, on_disk.files) if is_output else None
        packed = pack(container, delivered, without=files.keys() - delivered.keys())
        stored = MetadataOnlyContainer(path.name, packed, settings.limits)
        delivery = read(stored, settings)
        if delivery.readable:
            return _Recovered(delivery, Fingerprint.of(stored.members, delivery.files), packed, written)
    return None
