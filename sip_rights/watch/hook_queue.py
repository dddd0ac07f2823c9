"""The hooks that are due. Each is noted first, and so survives a crash."""

import os
import time
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.register import due_hooks
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.report.model import Report
from sip_rights.watch.deferrals import ToldCauses, cause_of
from sip_rights.watch.inbox import Backoff
from sip_rights.watch.journal import HookNote, Notes
from sip_rights.work.hooks import HookRun, command_for


@dataclass(frozen=True)
class _Deferral:
    """It is not noted, since the disk may be full. Its delivery stays, so a restart comes to this point again."""

    source: Path
    cause: str
    hook: due_hooks.DueHook


@dataclass(frozen=True)
class _Running:
    key: str
    name: str
    hook: HookRun
    lock: durable.Lock


class HookQueue:
    """Hooks run one at a time beside the other work. A note is dropped only once its hook has succeeded."""

    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._settings = output, settings
        self._notes = Notes(output, "hooks", HookNote)
        self._deferrals: dict[str, _Deferral] = {}
        self._told = ToldCauses(output)
        self._watching: ExitStack | None = None
        self.pending: dict[str, Backoff] = {}
        self._running: _Running | None = None

    def add(self, name: str, settled: str, outcome: Outcome, report: str) -> None:
        key = durable.key_of(name, settled, outcome.value)
        self._notes.write(key, HookNote(name=os.fsencode(name), report=report))
        self.pending.setdefault(key, Backoff())

    def add_deferral(self, source: Path, settled: str, report: Report) -> None:
        cause = cause_of(settled, report)
        if self._settings.hooks.deferred and cause not in self._told.of(source):
            key = durable.key_of(source.name, cause)
            self._deferrals[key] = _Deferral(source, cause, due_hooks.DueHook(source.name, Outcome.DEFERRED, report))
            self.pending.setdefault(key, Backoff())

    def look(self) -> None:
        """Take over what other watchers have left, and what changes in the register have made due. Raises OSError."""
        keys = (*self._notes, *self._deferrals, *due_hooks.keys(self._output))
        self.pending = {key: self.pending.get(key) or Backoff() for key in keys}
        self._told.forget_the_gone()
        if not self._watching:
            watching = ExitStack()
            watching.enter_context(due_hooks.watching(self._output))
            self._watching = watching

    def leave(self) -> None:
        """Stop telling other commands that a watcher runs their hooks. The next look tells them anew."""
        if self._watching:
            self._watching.close()
        self._watching = None

    @property
    def busy(self) -> bool:
        now = time.monotonic()
        return bool(self._running) or any(each.not_before <= now for each in self.pending.values())

    def advance(self, *, starting: bool) -> None:
        """Raises OSError."""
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
        self._output.confirm()
        lock = self._output.lock("hook", key)
        try:
            if lock.acquire(wait=False):
                found = self._due(key)
                if found and command_for(found.event, self._settings.hooks):
                    hook = HookRun(found.report, found.name, self._settings.hooks, self._output, found.event)
                    self._running = _Running(key, found.name, hook, lock)
                    return
                self._drop(key)
            self.pending.pop(key, None)
        finally:
            if not self._running:
                lock.release()

    def _due(self, key: str) -> due_hooks.DueHook | None:
        """None if somebody else has run it, or it is no longer true."""
        if deferral := self._deferrals.get(key):
            return None if deferral.cause in self._told.of(deferral.source) else deferral.hook
        if not (note := self._notes.read(key)):
            return due_hooks.read(self._output, key)
        report, name = Report.from_json(note.report), os.fsdecode(note.name)
        published = History(self._output, name).published if report.outcome is Outcome.READY else None
        is_withdrawn = published and published.report.outcome is not Outcome.READY
        return None if is_withdrawn else due_hooks.DueHook(name, report.outcome, report)

    def _drop(self, key: str) -> None:
        if not self._deferrals.pop(key, None):
            self._output.confirm()  # What has gone with its share has only seemed to be done.
            self._notes.drop(key)
            due_hooks.drop(self._output, key)

    def _conclude(self, ended: _Running) -> None:
        self._running = None
        key, name, failure = ended.key, ended.name, ended.hook.failure
        try:
            if failure:
                log.error("hook failed", package=name, cause=failure.render("en"), retry_in=self._postpone(key))
                return
            log.info("hook done", package=name)
            self.pending.pop(key, None)
            if deferral := self._deferrals.get(key):
                self._told.add(deferral.source, deferral.cause)
            self._drop(key)
        finally:
            ended.lock.release()

    def _postpone(self, key: str) -> float:
        backoff = self.pending.setdefault(key, Backoff())
        pause = backoff.fail(time.monotonic(), self._settings.watch)
        if self._settings.once:
            backoff.not_before = float("inf")
        return pause

    def close(self) -> None:
        self.leave()
        if self._running:
            self._running.hook.close()
            self._running.lock.release()
