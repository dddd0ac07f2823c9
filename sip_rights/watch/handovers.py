"""Carries out the handover that follows a result: the original moves to originals/, and then the hook is queued.

Both steps are noted on disk first, so that they survive a crash.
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
    """Lock a delivery's name against other watchers, and return the lock, or None if another watcher holds it.

    A watcher holds the name from when it takes the delivery until the original has left the inbox.
    """
    lock = output.lock("delivery", name)
    return lock if lock.acquire(wait=False) else None


class Handovers:
    """Moves the originals of processed deliveries into the output folder, and retries the moves that fail."""

    def __init__(self, output: OutputFolder, settings: Settings, hooks: HookQueue) -> None:
        self._output, self._settings, self._hooks = output, settings, hooks
        self._notes = Notes(output, "handovers", Handover)
        self._leftovers = Leftovers(output)
        self._next_clean_up = 0.0
        self._reviews = Notes(output, "reviews", ReviewNote)
        self.stuck: dict[str, Backoff] = {}
        """The retry times of the moves that have failed, by the key of their note."""

    def is_under_way(self, name: str) -> bool:
        """Tell whether a handover for this name has been noted and is not finished."""
        return self._notes.read(durable.key_of(name)) is not None

    def begin(self, delivery: Arrival, result: Report, marker: Path | None) -> None:
        """Note the handover of a processed delivery, and try to carry it out.

        The caller has claimed the name. Raises OSError if the note could not be written.
        """
        handover = replace(
            self._handover(delivery.path, delivery.stamp, result.outcome),
            marker=os.fsencode(marker) if marker else None,
            report=result.to_json() if command_for(result.outcome, self._settings.hooks) else None,
            digest=result.provenance.delivery if result.provenance else "",
        )
        self._start(handover, delivery.path)

    def in_review(self) -> list[str]:
        """Return the names whose newest original lies in originals/review."""
        return [os.fsdecode(note.name) for key in self._reviews if (note := self._reviews.read(key))]

    def promote(self, name: str, published_digest: str) -> bool:
        """Move the original of a delivery that has been published from originals/review to originals/ready.

        Return False if the move has to wait because the name is busy, and True otherwise, also if there is nothing to
        move. Raises OSError.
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
        """Return the note for moving an original to a free place below originals/, with no marker and no hook."""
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
        """Return an unused path for an original with this outcome, relative to the output folder."""
        out = self._output.path
        return os.fsencode(free_place(out / "originals" / outcome, name).relative_to(out))

    def _start(self, handover: Handover, source: Path) -> None:
        """Write a handover's note to disk, and then try to carry the handover out."""
        self._notes.write(durable.key_of(source.name), handover)
        self._attempt(durable.key_of(source.name), source, self._finish)

    def resume(self, now: float) -> None:
        """Continue the handovers that were interrupted or have failed, and clean up leftovers. Raises OSError."""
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
        """Run `step` for one note, unless its retry time has not come or another watcher has claimed its name."""
        if key in self.stuck and self.stuck[key].not_before > now:
            return
        if (note := notes.read(key)) and (lock := claim_name(self._output, os.fsdecode(note.name))):
            try:
                self._attempt(key, Path(os.fsdecode(note.source)), step)
            finally:
                lock.release()

    def _attempt(self, key: str, source: Path, step: Callable[[str], None]) -> None:
        """Run `step` for one note, and record in `stuck` whether it has failed."""
        try:
            step(key)
        except OSError as error:
            self._output.confirm()  # If the output folder has gone, all work pauses and this move is not to blame.
            self._note_failure(key, source, error)
        else:
            self.stuck.pop(key, None)

    def _note_failure(self, key: str, source: Path, error: OSError) -> None:
        """Log a failed move, set the time of its next try, and queue the `deferred` hook for it."""
        pause = self.stuck.setdefault(key, Backoff()).postpone(time.monotonic(), self._settings.watch)
        log.error("original not moved", package=source.name, cause=os_cause(error).render("en"), retry_in=pause)
        finding = Finding("original-stuck", Place(source.name), cause=os_cause(error))
        self._hooks.add_deferral(source, "", deferral_report(source.name, self._settings, finding))

    def _finish(self, key: str) -> None:
        """Carry a noted handover through, whichever watcher began it. Raises OSError.

        The original is moved, its marker file deleted, the hook queued, and the note dropped.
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
        """Move an original to its target, and return the handover's note, whose target may have changed.

        An original that has changed since it was processed is a new delivery, and stays where it is.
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
