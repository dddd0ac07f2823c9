"""Carries out the "handover" that follows the processing of a package: its original (the producer's delivered copy)
moves from the inbox to originals/, and then the hook for its outcome is queued.

Both steps are first written to disk as a note, so that they survive a crash.
"""

import os
import time
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from sip_rights.base.files import durable
from sip_rights.base.files.trees import same_content, stamp
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place, os_cause
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.register.files import free_place
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.watch import originals
from sip_rights.watch.deferrals import deferral_report
from sip_rights.watch.hook_queue import HookQueue
from sip_rights.watch.inbox import Arrival, Backoff
from sip_rights.watch.journal import Handover, Leftover, Notes, ReviewNote
from sip_rights.watch.leftovers import Leftovers
from sip_rights.work.hooks import command_for


def claim_name(output: OutputFolder, name: str) -> durable.Lock | None:
    """Lock a package name against other watchers, and return the lock, or None if another watcher holds it.

    A watcher holds the lock from when it starts on a package until the package has left the inbox.
    """
    lock = output.lock("delivery", name)
    return lock if lock.acquire(wait=False) else None


class Handovers:
    """Moves processed packages, as the producer delivered them, from the inbox to the output folder's originals/.

    It then queues their hooks (the operator's configured commands), and it retries the moves that fail.
    """

    def __init__(self, output: OutputFolder, settings: Settings, hooks: HookQueue) -> None:
        self._output, self._settings, self._hooks = output, settings, hooks
        self._notes = Notes(output, "handovers", Handover)
        self._leftovers = Leftovers(output)
        self._next_clean_up = 0.0
        self._reviews = Notes(output, "reviews", ReviewNote)
        self.stuck: dict[str, Backoff] = {}
        """The retry times of the moves that have failed, by the key of their note."""

    def is_under_way(self, name: str) -> bool:
        """Tell whether a processed package of this name has an unfinished move to the output folder's originals/."""
        return self._notes.read(durable.key_of(name)) is not None

    def begin(self, delivery: Arrival, result: Report, marker: Path | None) -> None:
        """Move a processed package from the inbox to originals/, and queue the hook for its outcome.

        A hook is the operator's configured command. The task is first saved as a note, so that it survives a crash and
        a failed move is retried later. The caller holds the lock on the package name. Raises OSError if the note could
        not be written or the output folder has gone.
        """
        handover = replace(
            self._handover(delivery.path, delivery.stamp, result.outcome),
            marker=os.fsencode(marker) if marker else None,
            report=result.to_json() if command_for(result.outcome, self._settings.hooks) else None,
            digest=result.provenance.delivery if result.provenance else "",
        )
        self._start(handover, delivery.path)

    def in_review(self) -> list[str]:
        """Return the names of the packages whose newest delivered copy lies in originals/review, waiting for staff."""
        return [os.fsdecode(note.name) for key in self._reviews if (note := self._reviews.read(key))]

    def promote(self, name: str, published_digest: str) -> bool:
        """Move a delivered package from originals/review to originals/ready, now that it has been handed to the
        archive.

        The package stays if its digest is known and differs from `published_digest`, since it is then another delivery.

        Returns False if the move has to wait, because the package name is locked or another move is unfinished.
        Otherwise returns True, even if there was nothing to move, or the move failed and will be retried. Raises
        OSError.
        """
        key = durable.key_of(name)
        if not (self._reviews.read(key) or self.is_under_way(name)):
            return True
        if not (lock := claim_name(self._output, name)):
            return False
        try:
            if self.is_under_way(name):
                return False
            if (note := self._reviews.read(key)) and note.digest in ("", published_digest):
                source = self._output.path / os.fsdecode(note.path)
                self._start(self._handover(source, stamp(source) or "gone", Outcome.READY), source)
            return True
        finally:
            lock.release()

    def _handover(self, source: Path, source_stamp: str, outcome: Outcome) -> Handover:
        """Build the `Handover` note for moving the package at `source` to an unused path in originals/<outcome>/.

        The note is not saved yet, and its `marker` and `report` are None.
        """
        return Handover(
            name=os.fsencode(source.name),
            outcome=outcome,
            source=os.fsencode(source),
            settled=source_stamp,
            target=self._free_place(source.name, outcome),
            marker=None,
            report=None,
        )

    def _free_place(self, name: str, outcome: Outcome) -> bytes:
        """Return an unused path for a delivered package in originals/<outcome>/, relative to the output folder."""
        out = self._output.path
        return os.fsencode(free_place(out / "originals" / outcome, name).relative_to(out))

    def _start(self, handover: Handover, source: Path) -> None:
        """Save the note that a delivered package has to move to originals/, then try the move and queue its hook."""
        self._notes.write(durable.key_of(source.name), handover)
        self._attempt(durable.key_of(source.name), source, self._finish)

    def resume(self, now: float) -> None:
        """Continue the interrupted or failed moves of processed packages to originals/.

        Packages that were copied there from another file system, and are still hidden in the inbox, are deleted once
        that is safe, or put back if they have changed. Raises OSError.
        """
        handovers, leftovers = list(self._notes), list(self._leftovers.notes)
        self.stuck = {key: self.stuck[key] for key in (*handovers, *leftovers) if key in self.stuck}
        for key in handovers:
            self._resume(key, self._notes, self._finish, now)
        if now >= self._next_clean_up:
            for key in leftovers:
                self._resume(key, self._leftovers.notes, self._leftovers.clean_up, now)
            # A whole day's deliveries may be left over, so checking many gets only a hundredth of the time.
            self._next_clean_up = now + 100 * (time.monotonic() - now) if len(leftovers) > 10 else 0

    def _resume(
        self, key: str, notes: Notes[Handover] | Notes[Leftover], step: Callable[[str], None], now: float
    ) -> None:
        """Retry one unfinished move or deletion of a delivered package, while holding the lock on the package name.

        `key` identifies the task's note in `notes`, and `step` carries the task out. Nothing happens if the retry time
        has not come, the note has gone, or another watcher holds the lock.
        """
        if key in self.stuck and self.stuck[key].not_before > now:
            return
        if (note := notes.read(key)) and (lock := claim_name(self._output, os.fsdecode(note.name))):
            try:
                self._attempt(key, Path(os.fsdecode(note.source)), step)
            finally:
                lock.release()

    def _attempt(self, key: str, source: Path, step: Callable[[str], None]) -> None:
        """Move or delete the delivered package at `source` by calling `step(key)`, and schedule a retry if that fails.

        An OSError from `step` is logged, and the operator is told through the `deferred` hook. An error is raised
        instead if the whole output folder has gone. Success cancels any scheduled retry.
        """
        try:
            step(key)
        except OSError as error:
            self._output.confirm()  # If the output folder has gone, all work pauses and this move is not to blame.
            self._note_failure(key, source, error)
        else:
            self.stuck.pop(key, None)

    def _note_failure(self, key: str, source: Path, error: OSError) -> None:
        """Log that a package could not be moved out of the inbox, set the time of the next try, and queue the
        operator's `deferred` hook to announce the failure.
        """
        pause = self.stuck.setdefault(key, Backoff()).postpone(time.monotonic(), self._settings.watch)
        log.error("original not moved", package=source.name, cause=os_cause(error).render("en"), retry_in=pause)
        finding = Finding("original-stuck", Place(source.name), cause=os_cause(error))
        self._hooks.add_deferral(source, "", deferral_report(source.name, self._settings, finding))

    def _finish(self, key: str) -> None:
        """Move a processed package to originals/, queue the hook for its outcome, and clean up the inbox.

        The saved note with this key describes the move. Any watcher may have written the note, and it is deleted at the
        end. Cleaning up covers the package's marker file and its hidden copies. If the package awaits review, its new
        path is saved for `promote`.

        Raises OSError if the move fails, but queues the hook even then.
        """
        if not (handover := self._notes.read(key)):
            return
        source = Path(os.fsdecode(handover.source))
        try:
            handover = self._move(key, handover, source)
        except OSError:
            # The result is valid, so its hook runs although the original is still in the inbox.
            if (stored := self._notes.read(key)) and stored.report:
                self._hooks.add(source.name, stored.settled, stored.outcome, stored.report)
                self._notes.write(key, replace(stored, report=None))
            raise
        if handover.marker and not source.exists():
            Path(os.fsdecode(handover.marker)).unlink(missing_ok=True)
        # Only the newest delivery of a name can still be published.
        if handover.outcome is Outcome.REVIEW:
            self._reviews.write(key, ReviewNote(name=handover.name, path=handover.target, digest=handover.digest))
        else:
            self._reviews.drop(key)
        if handover.report:
            self._hooks.add(source.name, handover.settled, handover.outcome, handover.report)
        self._notes.drop(key)
        for leftover in self._leftovers.of(source.name):
            if leftover not in self.stuck:
                self._attempt(leftover, source, self._leftovers.clean_up)

    def _move(self, key: str, handover: Handover, source: Path) -> Handover:
        """Move a delivered package to the target path in `handover`, and return the note with the path finally chosen.

        If different content is already at the target, an unused path is chosen and the note is saved again. Across file
        systems the package is copied, and the original is hidden in the inbox until it can be deleted. A package that
        has changed since it was processed is a new delivery, and is not moved.

        Hidden copies of earlier deliveries with the same name are marked as superseded, so that they are never put back
        into the inbox.
        """
        out = self._output.path
        target = out / os.fsdecode(handover.target)
        durable.remove(originals.draft_of(source.name, self._output))
        durable.remove(source.with_name(f".sip-rights-leaving-{key}"))  # Version 1.0.0 may have left this behind.
        if not source.is_relative_to(out / "originals"):
            self._leftovers.supersede(source.name, handover.settled)
        if source == target or stamp(source) != handover.settled:
            return handover
        if os.path.lexists(target) and not same_content(source, target):
            handover = replace(handover, target=self._free_place(source.name, handover.outcome))
            target = out / os.fsdecode(handover.target)
            self._notes.write(key, handover)
        if not os.path.lexists(target):
            originals.transfer(source, target, self._output)
        if stamp(source) == handover.settled:
            durable.sync(target.parent)  # The watcher that made the copy may have died before it synced.
            # With a marker file the producer has promised that nothing more will be written.
            linger = 0 if handover.marker else self._settings.watch.linger
            self._leftovers.hide(source, handover.settled, target, linger)
        return handover
