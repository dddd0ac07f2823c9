"""Updates: the new record of a package that has been published, since nobody knows whether ingest has copied it."""

import codecs
import io
import os
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.base.settings import Limits
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.record import serialise
from sip_rights.record.model import RightsRecord
from sip_rights.register.folder import OutputFolder, PackageLock
from sip_rights.register.history.entries import ArchivedRecord, HistoryEntry
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.sip.bag.update import update_bag
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.revision import Revision
from sip_rights.sources.table.sheets import write_rows

_HEADER = ("package", "made_at", "status_before", "status", "release_before", "release", "reason")
_RECORD = "rights.xml"


def record_in(archived: ArchivedRecord) -> RightsRecord:
    return serialise.read(XmlFile.of(_RECORD, archived.xml.encode()).parse(depth=50))


def says_the_same(one: ArchivedRecord, other: ArchivedRecord) -> bool:
    return one == other or (one.schema == other.schema and record_in(one).says_the_same_as(record_in(other)))


def stage(
    lock: PackageLock,
    transaction: Transaction,
    history: History,
    delivery: Delivery,
    entry: HistoryEntry,
    before: HistoryEntry,
) -> None:
    """A newer update replaces the one that waits, whole."""
    if entry.archived is None or before.archived is None:
        raise ValueError("only a published package gets an update")
    folder, draft = history.folder, lock.place_for("update")
    files = _beside_the_record(history, delivery, entry, entry.archived)
    _write_tree(draft, files | {_RECORD: f"{serialise.DECLARATION}{entry.archived.xml}\n".encode()})
    transaction.discard(folder.updates / history.name)
    transaction.move(draft, folder.updates / history.name)
    was, now = record_in(before.archived), record_in(entry.archived)
    row = (entry.report.package, _moment(entry.made_at), was.status, now.status, was.release, now.release)
    line = _csv((*map(str, row), _reason(entry))).removeprefix(codecs.BOM_UTF8)
    transaction.append(folder.path / "updates.csv", line, head=_csv(_HEADER))


def _beside_the_record(
    history: History, delivery: Delivery, entry: HistoryEntry, archived: ArchivedRecord
) -> dict[str, bytes]:
    """The changed METS, or the bag. Nothing, where the delivery had gone before the folder was adopted."""
    if delivery.editor is None or entry.delivery is None:
        return {}
    metadata_container = history.metadata_container(entry.delivery, Limits())
    is_kept = any(each.xml == archived.xml for each in delivery.records)
    files = metadata_container.files | dict(
        delivery.editor.revise(Revision(archived.schema, None if is_kept else archived.xml)).files
    )
    root = "" if metadata_container.kind == "file" else PackagePaths(metadata_container).root
    if f"{root}bagit.txt" not in files:
        name = delivery.place.file.removeprefix(root)
        return {name if name != _RECORD else f"mets-{name}": files[delivery.place.file]}
    inner = {name.removeprefix(root): data for name, data in files.items() if name.startswith(root)}
    return {f"bag/{path}": data for path, data in update_bag(inner, entry.made_at).items()}


def _write_tree(root: Path, files: Mapping[str, bytes]) -> None:
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        durable.write(root / name, data)
    if "bag/bagit.txt" in files:
        (root / "bag" / "data").mkdir()
    for folder, _, _ in os.walk(root):
        durable.sync(folder)


def _moment(made_at: datetime) -> str:
    return made_at.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def _reason(entry: HistoryEntry) -> str:
    """Why it is freer, or held back, or else what has caused the change."""
    report = entry.report
    if report.outcome is not Outcome.READY:
        return report.findings[0].message
    if report.reasons:
        return " ".join(each.message for each in report.reasons)
    return Text("reason-staff" if entry.decided else "update-reason-other").render(report.lang)


def _csv(row: tuple[str, ...]) -> bytes:
    write_rows(file := io.BytesIO(), [row])
    return file.getvalue()


def waiting(folder: OutputFolder) -> list[str]:
    """The names of the packages whose update nobody has taken yet."""
    names = os.listdir(folder.updates) if folder.updates.is_dir() else []
    return sorted(each for each in names if not is_system_file(each))


def mark_done(folder: OutputFolder, name: str, entry: int | None = None) -> bool:
    """Remove an update. With the `entry` that staff were shown, one that has been replaced since then stays."""
    if name not in waiting(folder):
        return False
    with folder.lock_package(name) as lock:
        made = [each.number for each in History(folder, name).entries() if each.report.update]
        if entry is not None and made and made[-1] > entry:
            return False
        transaction = lock.begin()
        transaction.discard(folder.updates / name)
        lock.commit(transaction)
    return True
