"""Runs a watcher's hooks (the commands that the operator has configured for each outcome), and retries failed ones.

A pending hook is first written to disk as a note, so that it survives a crash.
"""

import os
import time
from contextlib import ExitStack
from pathlib import Path

from msgspec import Struct

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.register import due_hooks
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.report.model import Report
from sip_rights.watch.deferrals import NotifiedCauses, cause_key
from sip_rights.watch.inbox import Backoff
from sip_rights.watch.journal import HookNote, Notes
from sip_rights.work.hooks import HookRun, command_for


class _Deferral(Struct, frozen=True):
    """A pending call of the `deferred` hook, which tells the operator that a package has to be tried again later.

    It is not saved to disk, since the disk may be full. The package stays in the inbox, so a restarted watcher meets
    the failure again.
    """

    source: Path
    cause: str
    hook: due_hooks.DueHook


class _Running(Struct, frozen=True):
    """The hook that is running, with the lock that keeps other processes from running it too."""

    key: str
    name: str
    hook: HookRun
    lock: durable.Lock


class HookQueue:
    """Runs hooks (the operator's configured commands) one at a time, beside the watcher's other work.

    The file that marks a hook as pending stays on disk for as long as the hook fails.
    """

    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._settings = output, settings
        self._notes = Notes(output, "hooks", HookNote)
        self._deferrals: dict[str, _Deferral] = {}
        self._notified = NotifiedCauses(output)
        self._watching: ExitStack | None = None
        self.pending: dict[str, Backoff] = {}
        """The retry times of the hooks that have yet to succeed, by their keys."""
        self._running: _Running | None = None

    def add(self, name: str, delivery_stamp: str, outcome: Outcome, report: str) -> None:
        """Queue the operator's configured command (hook) for a processed package's outcome, and save it to disk as
        pending.

        `report` is the package's report as JSON.
        """
        key = durable.key_of(name, delivery_stamp, outcome.value)
        self._notes.write(key, HookNote(name=os.fsencode(name), report=report))
        self.pending.setdefault(key, Backoff())

    def add_deferral(self, source: Path, delivery_stamp: str, report: Report) -> None:
        """Queue the operator's `deferred` hook, which announces that the package at `source` has to be tried again
        later.

        Nothing is queued if no such hook is configured, or if it has already run for the same failure of this package.
        """
        cause = cause_key(delivery_stamp, report)
        if self._settings.hooks.deferred and cause not in self._notified.of(source):
            key = durable.key_of(source.name, cause)
            self._deferrals[key] = _Deferral(source, cause, due_hooks.DueHook(source.name, Outcome.DEFERRED, report))
            self.pending.setdefault(key, Backoff())

    def poll(self) -> None:
        """Update the queue of hooks (the operator's configured commands) from the output folder, which also lists those
        that other watchers have left and those that new assessments call for.

        The call also forgets the announced failures of packages that have gone, and takes a lock that tells other
        commands that a watcher is running their hooks. Raises OSError.
        """
        keys = (*self._notes, *self._deferrals, *due_hooks.keys(self._output))
        self.pending = {key: self.pending.get(key) or Backoff() for key in keys}
        self._notified.forget_removed()
        if not self._watching:
            watching = ExitStack()
            watching.enter_context(due_hooks.watching(self._output))
            self._watching = watching

    def stop_watching(self) -> None:
        """Release the lock that tells other commands that a watcher runs their hooks. The next poll takes it again."""
        if self._watching:
            self._watching.close()
        self._watching = None

    @property
    def busy(self) -> bool:
        """True while a hook (the operator's configured command) is running or is ready to start."""
        now = time.monotonic()
        return bool(self._running) or any(each.not_before <= now for each in self.pending.values())

    def advance(self, *, starting: bool) -> None:
        """Deal with the result of the running hook (the operator's configured command) if it has ended. Then, if
        `starting` and none is running, start the next hook whose time has come.

        Raises OSError.
        """
        if self._running and self._running.hook.ended():
            self._conclude(self._running)
        now = time.monotonic()
        key = next((key for key, backoff in self.pending.items() if backoff.not_before <= now), None)
        if key and starting and not self._running:
            try:
                self._start(key)
            except OSError:
                self._postpone(key)
                raise

    def _start(self, key: str) -> None:
        """Lock and start the queued hook (the operator's configured command) with this key.

        If another process has locked it, it is only taken off this queue. If it is no longer needed or has no command,
        it is also deleted from disk.
        """
        self._output.confirm()
        lock = self._output.lock("hook", key)
        try:
            if lock.acquire(wait=False):
                found = self._due_hook(key)
                if found and command_for(found.event, self._settings.hooks):
                    hook = HookRun(found.report, found.name, self._settings.hooks, self._output, found.event)
                    self._running = _Running(key, found.name, hook, lock)
                    return
                self._drop(key)
            self.pending.pop(key, None)
        finally:
            if not self._running:
                lock.release()

    def _due_hook(self, key: str) -> due_hooks.DueHook | None:
        """Return the package name, event and report for the queued hook (the operator's configured command) with this
        key.

        Return None if another process has run the hook, or if the outcome that it would announce no longer holds.
        """
        if deferral := self._deferrals.get(key):
            return None if deferral.cause in self._notified.of(deferral.source) else deferral.hook
        if not (note := self._notes.read(key)):
            return due_hooks.read(self._output, key)
        report, name = Report.from_json(note.report), os.fsdecode(note.name)
        published = History(self._output, name).published if report.outcome is Outcome.READY else None
        is_withdrawn = published and published.report.outcome is not Outcome.READY
        return None if is_withdrawn else due_hooks.DueHook(name, report.outcome, report)

    def _drop(self, key: str) -> None:
        """Delete the note that a hook (the operator's configured command) has yet to run, from memory or else from
        disk.
        """
        if not self._deferrals.pop(key, None):
            self._output.confirm()  # If the share has gone, the hook's note only seems to be absent.
            self._notes.drop(key)
            due_hooks.drop(self._output, key)

    def _conclude(self, ended: _Running) -> None:
        """Log how a hook (the operator's configured command) has ended, and release its lock.

        A failed hook gets a time for its next try. A successful one is removed from the queue and from disk, and if it
        announced a package's failure, that failure is remembered as announced.
        """
        self._running = None
        key, name, failure = ended.key, ended.name, ended.hook.failure
        try:
            if failure:
                log.error("hook failed", package=name, cause=failure.render("en"), retry_in=self._postpone(key))
                return
            log.info("hook done", package=name)
            self.pending.pop(key, None)
            if deferral := self._deferrals.get(key):
                self._notified.add(deferral.source, deferral.cause)
            self._drop(key)
        finally:
            ended.lock.release()

    def _postpone(self, key: str) -> float:
        """Set the time of a failed hook's next try, and return the pause in seconds.

        With --once there is no next try.
        """
        backoff = self.pending.setdefault(key, Backoff())
        pause = backoff.postpone(time.monotonic(), self._settings.watch)
        if self._settings.once:
            backoff.not_before = float("inf")
        return pause

    def close(self) -> None:
        self.stop_watching()
        if self._running:
            self._running.hook.close()
            self._running.lock.release()
