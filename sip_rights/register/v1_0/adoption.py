"""Taking over a name from an output folder of version 1.0.0, which had reports and no history."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from msgspec.structs import replace

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place, Text, excerpt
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

RELEASED = "1.0.0"


class _Found(NamedTuple):
    delivery: Delivery
    fingerprint: Fingerprint
    packed: bytes
    written: Fingerprint | None


def history_of(folder: OutputFolder, name: str, settings: Settings) -> History:
    """If the name has only reports, they are its first entries, to be saved with whatever is saved next."""
    history = History(folder, name)
    if history.entries():
        return history
    for later in (False, True):
        if (path := report_files.report_file(folder, name, later=later)).is_file():
            with _naming_damage(path):
                history.add(_first_entry(history, path, settings, later=later))
    return history


def adopt(folder: OutputFolder, settings: Settings) -> None:
    """Every name at once, since packages are taken away and originals cleared out. Raises OSError."""
    for name in names_in(folder):
        # A name whose past is damaged is left to whoever asks for it, and is told so.
        with suppress(DamagedHistory), folder.lock_package(name) as lock:
            if not (folder.history / name).is_dir() or not os.listdir(folder.history / name):
                _store(history_of(folder, name, settings), lock)


def _store(history: History, lock: PackageLock) -> None:
    transaction, entries = lock.begin(), history.entries()
    history.save(transaction)
    for entry in entries:
        works.add_name(history, entry, transaction)
    if entries and entries[-1].report.outcome is Outcome.REJECTED:
        report_files.write_letter(history.folder, transaction, history.name, entries[-1].report)
    lock.commit(transaction)


def old_reports_in(folder: OutputFolder) -> Iterator[Report]:
    for name in names_in(folder):
        with suppress(OSError):
            if (report := _read(report_files.report_file(folder, name, later=False))).provenance is None:
                yield report


def _read(path: Path) -> Report:
    with _naming_damage(path):
        return Report.from_json(path.read_bytes())


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    """A report has no checksum. Damage shows in its JSON, in its record, or in a value that no version has written."""
    try:
        yield
    except (ValueError, Stop) as error:
        detail = error.findings[0].code if isinstance(error, Stop) else excerpt(str(error), 80)
        cause = Text("history-file-changed", detail=detail)
        raise DamagedHistory(Finding("history-damaged", Place(f"reports/{path.name}"), cause=cause)) from error


def _first_entry(history: History, path: Path, settings: Settings, *, later: bool) -> HistoryEntry:
    report, name, number = _read(path), history.name, len(history.entries()) + 1
    made_at = datetime.fromtimestamp(int(path.stat().st_mtime), UTC)
    is_ready, is_judged = report.outcome is Outcome.READY, report.outcome in (Outcome.READY, Outcome.REVIEW)
    found = _metadata(history.folder, name, report, settings) if is_judged else None
    delivery = found.delivery if found else old_reports.delivery_of(report, name)
    delivery_ref = None
    if is_judged and not any(each.code == "worker-died" for each in report.findings):
        digest = found.fingerprint.digest if found else f"report-{number}"
        delivery_ref = DeliveryRef(
            digest=digest, fingerprint=found.fingerprint if found else None, options=old_reports.options_of(report)
        )
    if found and delivery_ref:
        history.offer_metadata(delivery_ref.digest, found.packed)
    provenance = Provenance(
        tool_version=RELEASED,
        made_at=made_at,
        entry=number,
        occasion="adopted",
        delivery=found.fingerprint.digest if found else "",
    )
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


def _metadata(folder: OutputFolder, name: str, report: Report, settings: Settings) -> _Found | None:
    """The package in place is surely the report's own. An original is so only if it fits the report."""
    is_in_place = report.outcome is Outcome.READY and os.path.exists(folder.packages / name)
    if is_in_place and (found := _from(folder.packages / name, report, settings, is_output=True)):
        return found
    for path in copies_in(folder.path / "originals" / report.outcome, name):
        if (found := _from(path, report, settings, is_output=False)) and old_reports.is_about(report, found.delivery):
            return found
    return None


def _from(path: Path, report: Report, settings: Settings, *, is_output: bool) -> _Found | None:
    with suppress(Stop), open_container(path, settings.limits, is_metadata) as container:
        as_it_is = read(container, settings)
        files = metadata_of(container, as_it_is)
        delivered = as_delivered(files, report.changes) if is_output else files
        if delivered is None or not as_it_is.readable:
            return None
        written = Fingerprint.of(container.members, as_it_is.files) if is_output else None
        packed = pack(container, delivered, without=files.keys() - delivered.keys())
        metadata_container = MetadataOnlyContainer(path.name, packed, settings.limits)
        delivery = read(metadata_container, settings)
        if delivery.readable:
            return _Found(delivery, Fingerprint.of(metadata_container.members, delivery.files), packed, written)
    return None
