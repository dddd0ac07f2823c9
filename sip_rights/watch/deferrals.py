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
    """Build a report which says that a package must be tried again later (is `deferred`).

    It is meant for an error outside the processing itself, such as a failure to move the package out of the inbox. The
    report is not stored, since the package's own report still holds.
    """
    return build_report(PendingEntry.failed(name, settings.today(), *findings), settings.language)


def cause_key(delivery_stamp: str, deferred: Report) -> str:
    """Return a hash that identifies a package's failure, so that a repeat of the failure can be recognised.

    The hash covers the delivered package's fingerprint and the error codes in the report `deferred`. For errors of the
    operating system it covers the wording, since only that tells a full disk from a missing permission. Sizes and paths
    are left out, because they vary from try to try.

    The watcher saves the hash to disk, so the way it is computed is a stored format.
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
        """Return the failures of the package at `source` for which the operator's `deferred` hook has already run.

        Each failure is given as its hash from `cause_key`.
        """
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
        """Drop the remembered failures of every package that is no longer at its path, in memory and on disk.

        Raises OSError.
        """
        self._causes = {source: causes for source, causes in self._causes.items() if os.path.lexists(source)}
        for key in self._notes:
            if (note := self._notes.read(key)) and not os.path.lexists(note.source):
                self._notes.drop(key)
