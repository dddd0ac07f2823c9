"""What follows a result: the original is put away, then the hook runs. Both are noted first, and so survive a crash."""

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
from sip_rights.watch.deferrals import deferral
from sip_rights.watch.hook_queue import HookQueue
from sip_rights.watch.inbox import Arrival, Backoff
from sip_rights.watch.journal import Handover, Leftover, Notes, ReviewNote
from sip_rights.watch.leftovers import Leftovers
from sip_rights.work.hooks import command_for


def claim(output: OutputFolder, name: str) -> durable.Lock | None:
    """Of several watchers, one has a name from when it takes the delivery until its original has left."""
    lock = output.lock("delivery", name)
    return lock if lock.acquire(wait=False) else None


class Handovers:
    def __init__(self, output: OutputFolder, settings: Settings, hooks: HookQueue) -> None:
        self._output, self._settings, self._hooks = output, settings, hooks
        self._notes = Notes(output, "handovers", Handover)
        self._leftovers = Leftovers(output)
        self._next_tending = 0.0
        self._reviews = Notes(output, "reviews", ReviewNote)
        self.stuck: dict[str, Backoff] = {}
        """The moves that have failed, by the key of their note."""

    def is_under_way(self, name: str) -> bool:
        return self._notes.read(durable.key_of(name)) is not None

    def begin(self, delivery: Arrival, result: Report, marker: Path | None) -> None:
        """The caller has claimed the name. Raises OSError if nothing could be noted."""
        handover = replace(
            self._handover(delivery.path, delivery.stamp, result.outcome),
            marker=os.fsencode(marker) if marker else None,
            report=result.to_json() if command_for(result.outcome, self._settings.hooks) else None,
            digest=result.provenance.delivery if result.provenance else "",
        )
        self._start(handover, delivery.path)

    def in_review(self) -> list[str]:
        return [os.fsdecode(note.name) for key in self._reviews if (note := self._reviews.read(key))]

    def promote(self, name: str, published: str) -> bool:
        """Move an original that was in review to the ready ones. False if it has to wait. Raises OSError."""
        if not (self._reviews.read(durable.key_of(name)) or self.is_under_way(name)):
            return True
        if not (lock := claim(self._output, name)):
            return False
        try:
            if self.is_under_way(name):
                return False
            if (note := self._reviews.read(durable.key_of(name))) and note.digest in ("", published):
                source = self._output.path / os.fsdecode(note.path)
                self._start(self._handover(source, stamp(source) or "gone", Outcome.READY), source)
            return True
        finally:
            lock.release()

    def _handover(self, source: Path, settled: str, outcome: Outcome) -> Handover:
        return Handover(
            name=os.fsencode(source.name),
            outcome=outcome,
            source=os.fsencode(source),
            settled=settled,
            target=self._free_place(source.name, outcome),
            marker=None,
            report=None,
        )

    def _free_place(self, name: str, outcome: Outcome) -> bytes:
        out = self._output.path
        return os.fsencode(free_place(out / "originals" / outcome, name).relative_to(out))

    def _start(self, handover: Handover, source: Path) -> None:
        self._notes.write(durable.key_of(source.name), handover)
        self._attempt(durable.key_of(source.name), source, self._finish)

    def resume(self, now: float) -> None:
        """Those of a watcher that was killed, those that have failed, and what lingers. Raises OSError."""
        handovers, leftovers = list(self._notes), list(self._leftovers.notes)
        self.stuck = {key: self.stuck[key] for key in (*handovers, *leftovers) if key in self.stuck}
        for key in handovers:
            self._resume(key, self._notes, self._finish, now)
        if now >= self._next_tending:
            for key in leftovers:
                self._resume(key, self._leftovers.notes, self._leftovers.tend, now)
            # A day's deliveries may linger, and looking at them gets a hundredth of the time.
            self._next_tending = now + 100 * (time.monotonic() - now) if len(leftovers) > 10 else 0

    def _resume(
        self, key: str, notes: Notes[Handover] | Notes[Leftover], step: Callable[[str], None], now: float
    ) -> None:
        if key in self.stuck and self.stuck[key].not_before > now:
            return
        if (note := notes.read(key)) and (lock := claim(self._output, os.fsdecode(note.name))):
            try:
                self._attempt(key, Path(os.fsdecode(note.source)), step)
            finally:
                lock.release()

    def _attempt(self, key: str, source: Path, step: Callable[[str], None]) -> None:
        try:
            step(key)
        except OSError as error:
            self._output.confirm()  # A folder that has gone is a pause, and no fault of this move.
            self._note_failure(key, source, error)
        else:
            self.stuck.pop(key, None)

    def _note_failure(self, key: str, source: Path, error: OSError) -> None:
        pause = self.stuck.setdefault(key, Backoff()).fail(time.monotonic(), self._settings.watch)
        log.error("original not moved", package=source.name, cause=os_cause(error).render("en"), retry_in=pause)
        finding = Finding("original-stuck", Place(source.name), cause=os_cause(error))
        self._hooks.add_deferral(source, "", deferral(source.name, self._settings, finding))

    def _finish(self, key: str) -> None:
        """Carry a handover through, whoever began it. Raises OSError."""
        if not (handover := self._notes.read(key)):
            return
        source = Path(os.fsdecode(handover.source))
        try:
            handover = self._move(key, handover, source)
        except OSError:
            # The result stands, so whoever waits for it is told although the original is still there.
            if (noted := self._notes.read(key)) and noted.report:
                self._hooks.add(source.name, noted.settled, noted.outcome, noted.report)
                self._notes.write(key, replace(noted, report=None))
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
                self._attempt(leftover, source, self._leftovers.tend)

    def _move(self, key: str, handover: Handover, source: Path) -> Handover:
        """Returns the note as it is afterwards. A source that has changed is a new delivery, and stays."""
        out = self._output.path
        target = out / os.fsdecode(handover.target)
        durable.remove(originals.draft_of(source.name, self._output))
        durable.remove(source.with_name(f".sip-rights-leaving-{key}"))  # The first release deleted under this name.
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
            durable.sync(target.parent)  # Whoever copied it may have died before this.
            # A marker is the producer's word that nothing more will be written.
            self._leftovers.hide(
                source, handover.settled, target, 0 if handover.marker else self._settings.watch.linger
            )
        return handover
