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
        """Reload the queue of pending hooks (the operator's configured commands) from the output folder.

        This picks up hooks that other watchers have left, and hooks that new assessments have made due.

        The call also takes the lock that tells other commands that a watcher runs their hooks. For packages that have
        left the inbox, it forgets which failures were announced. Raises OSError if the output folder cannot be used.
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
        """Move the queue of hooks (the operator's configured commands) on by one step, without waiting.

        If the running hook has ended, its success or failure is recorded. Then the next due hook is started, provided
        that `starting` is true and no hook is running. Raises OSError if the output folder cannot be used.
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

        A hook that another process has locked is not started, but taken off this queue. A hook that is no longer
        needed, or has no command, is taken off the queue and also deleted from disk.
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
        """Return the package name, event and report that a queued hook (the operator's command) is to announce.

        Return None if another process has already run the hook, or if the package no longer has the outcome to be
        announced.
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
        """Delete the record of a pending hook (the operator's configured command), so that the hook is not run again.

        The record of a `deferred` hook is in memory. All other records are files in the output folder.
        """
        if not self._deferrals.pop(key, None):
            self._output.confirm()  # If the share has gone, the hook's note only seems to be absent.
            self._notes.drop(key)
            due_hooks.drop(self._output, key)

    def _conclude(self, ended: _Running) -> None:
        """Record the success or failure of a finished hook (the operator's configured command), and release its lock.

        The result is logged. A failed hook is scheduled for another try. A successful hook is removed from the queue
        and from disk. After a successful `deferred` hook, the package's failure is remembered, so that it is not
        announced twice.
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
