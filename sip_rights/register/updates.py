"""Writes updates/ and updates.csv. An update is the new rights record of a package that was published before.

Every such package gets one when its rights record changes, because nobody knows whether the archive has copied the
package already.
"""

import codecs
import io
import os
from collections.abc import Mapping
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text
from sip_rights.base.settings import Limits
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.record import serialise
from sip_rights.record.model import RightsRecord
from sip_rights.register.folder import OutputFolder, PackageLock, list_folder
from sip_rights.register.history.entries import ArchivedRecord, HistoryEntry
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.sip.bag.update import update_bag
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.revision import Revision
from sip_rights.sources.table.sheets import write_rows

_HEADER = ("package", "made_at", "status_before", "status", "release_before", "release", "reason")
RECORD_FILE = "rights.xml"


def record_in(archived: ArchivedRecord) -> RightsRecord:
    """Parse the XML of a rights record that is stored in a package's history."""
    return serialise.read(XmlFile.of(RECORD_FILE, archived.xml.encode()).parse(depth=50))


def state_the_same_rights(one: ArchivedRecord, other: ArchivedRecord) -> bool:
    """Tell whether two rights records have the same schema and the same content, however their XML is written."""
    return one == other or (one.schema == other.schema and record_in(one).says_the_same_as(record_in(other)))


def stage(
    lock: PackageLock, transaction: Transaction, history: History, delivery: Delivery, before: HistoryEntry
) -> None:
    """Prepare the folder updates/NAME, which brings the archive a new rights record for a package handed over earlier.

    The folder holds the rights record of the newest history entry, with the changed METS or a bag. Committing
    `transaction` puts the folder in place, and replaces any older folder of that name.

    The commit also adds a row to updates.csv, with the old and new status and release. The old values come from
    `before`, the previous history entry on the package.

    Raises ValueError if either entry has no rights record for the archive.
    """
    entry = history.entries()[-1]
    if entry.archived is None or before.archived is None:
        raise ValueError("only a published package gets an update")
    folder, draft = history.folder, lock.empty_path("update")
    files = _accompanying_files(history, delivery, entry, entry.archived)
    _write_tree(draft, files | {RECORD_FILE: f"{serialise.DECLARATION}{entry.archived.xml}\n".encode()})
    transaction.discard(folder.updates / history.name)
    transaction.move(draft, folder.updates / history.name)
    was, now = record_in(before.archived), record_in(entry.archived)
    made_at = entry.made_at.isoformat(timespec="milliseconds").replace("+00:00", "Z")
    row = (entry.report.package, made_at, was.status, now.status, was.release, now.release)
    line = _csv((*map(str, row), _reason(entry))).removeprefix(codecs.BOM_UTF8)
    transaction.append(folder.path / "updates.csv", line, head=_csv(_HEADER))


def _accompanying_files(
    history: History, delivery: Delivery, entry: HistoryEntry, archived: ArchivedRecord
) -> dict[str, bytes]:
    """Return the files that go to the archive with a package's new rights.xml: the changed METS, or a bag of metadata.

    The keys are paths within updates/NAME. The result is empty if sip-rights 1.0.0 put the package into packages/ and
    the package's metadata could not be recovered.
    """
    if delivery.editor is None or entry.delivery is None:
        return {}
    container = history.metadata_container(entry.delivery, Limits())
    was_delivered = any(each.xml == archived.xml for each in delivery.records)
    revised = delivery.editor.revise(Revision(archived.schema, None if was_delivered else archived.xml))
    files = {**container.files, **revised.files}
    root = "" if container.kind == "file" else PackagePaths(container).root
    if f"{root}bagit.txt" not in files:
        name = delivery.place.file.removeprefix(root)
        return {name if name != RECORD_FILE else f"mets-{name}": files[delivery.place.file]}
    inner = {name.removeprefix(root): data for name, data in files.items() if name.startswith(root)}
    return {f"bag/{path}": data for path, data in update_bag(inner, entry.made_at).items()}


def _write_tree(root: Path, files: Mapping[str, bytes]) -> None:
    """Write `files`, given by relative path, below `root`, and sync them. A bag in bag/ also gets its empty data/."""
    for name, data in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        durable.write(root / name, data)
    if "bag/bagit.txt" in files:
        (root / "bag" / "data").mkdir()
    for folder, _, _ in os.walk(root):
        durable.sync(folder)


def _reason(entry: HistoryEntry) -> str:
    """Return the text for the column `reason` of updates.csv, which says why a package's rights record has changed.

    If the package is not ready, the text is the message of its first finding. If the package may now be used more
    freely, the text gives the reasons. Otherwise the text only says whether staff caused the change.
    """
    report = entry.report
    if report.outcome is not Outcome.READY:
        return report.findings[0].message
    if report.reasons:
        return " ".join(each.message for each in report.reasons)
    return Text("reason-staff" if entry.decided else "update-reason-other").render(report.lang)


def _csv(row: tuple[str, ...]) -> bytes:
    """Return one row as the bytes of a CSV file, which begin with a byte order mark."""
    write_rows(file := io.BytesIO(), [row])
    return file.getvalue()


def waiting(folder: OutputFolder) -> list[str]:
    """Return the names of the packages whose new rights record nobody has taken from updates/ yet."""
    return sorted(list_folder(folder.updates))


def mark_done(folder: OutputFolder, name: str, entry: int | None = None) -> bool:
    """Remove the folder with a package's new rights record from updates/, and tell whether it was removed.

    `entry` is the number of the history entry that staff were shown. A folder that was written after that entry stays.
    """
    if name not in waiting(folder):
        return False
    with folder.lock_package(name) as lock:
        with_update = [each.number for each in History(folder, name).entries() if each.report.update]
        if entry is not None and with_update and with_update[-1] > entry:
            return False
        transaction = lock.begin()
        transaction.discard(folder.updates / name)
        lock.commit(transaction)
    return True
