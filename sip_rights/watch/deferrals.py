"""Reports that a package has to be tried again later (is `deferred`), and remembers which failures were announced.

The operator's command for this case, the `deferred` hook, thus runs only once for each kind of failure, however often
the package is tried or a watcher starts.
"""

import os
import re
from contextlib import suppress
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.settings import Settings
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.reporting import build_report
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.watch.journal import DeferralNote, Notes


def deferral_report(name: str, settings: Settings, *findings: Finding) -> Report:
    """Return a report that a package has to be tried again later, for an error outside the processing itself, such as a
    failure to move it out of the inbox.

    The report is not stored, since the package's own report still holds.
    """
    return build_report(PendingEntry.failed(name, settings.today(), *findings), settings.language)


def cause_key(delivery_stamp: str, deferred: Report) -> str:
    """Return a hash of a delivered package's state and of the errors that made it wait for a later try, by which a
    repeat of the same failure is recognised.

    The hash leaves out sizes and paths, which vary from try to try. It includes the wording of the system's errors,
    since only that tells a full disk from a missing permission. The watcher saves it to disk, so it is a stored format.
    """
    causes = {
        re.sub(r"\S*/\S*", "", each.message) if each.code in ("io-error", "original-stuck") else each.code
        for each in deferred.in_language("en").findings
        if each.level == "error"
    }
    return durable.key_of(delivery_stamp, sorted(causes))


class NotifiedCauses:
    """Remembers, for each delivered package, the failures that the operator's `deferred` hook has already been told of.

    They are held in memory as well as on disk, because one possible failure is a full disk.
    """

    def __init__(self, output: OutputFolder) -> None:
        self._notes = Notes(output, "told", DeferralNote)
        self._causes: dict[Path, set[str]] = {}

    def of(self, source: Path) -> set[str]:
        """Return the keys of those failures of the package at `source` that the `deferred` hook has announced."""
        causes = self._causes.setdefault(source, set())
        with suppress(OSError):
            if note := self._notes.read(durable.key_of(str(source))):
                causes.update(note.causes)
        return causes

    def add(self, source: Path, cause: str) -> None:
        """Remember that the operator's `deferred` hook has run for the failure `cause` of the package at `source`.

        This is also saved to disk, if the disk can be written.
        """
        causes = self.of(source)
        causes.add(cause)
        note = DeferralNote(name=os.fsencode(source.name), source=os.fsencode(source), causes=sorted(causes))
        with suppress(OSError):
            self._notes.write(durable.key_of(str(source)), note)

    def forget_removed(self) -> None:
        """Forget, in memory and on disk, which failures were announced for packages whose path no longer exists.

        Raises OSError.
        """
        self._causes = {source: causes for source, causes in self._causes.items() if os.path.lexists(source)}
        for key in self._notes:
            if (note := self._notes.read(key)) and not os.path.lexists(note.source):
                self._notes.drop(key)
