"""The hooks that are due. Each is noted first, and so survives a crash."""

import os
import time

from sip_rights import durable
from sip_rights.findings import Outcome
from sip_rights.log import log
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.watch.inbox import Backoff
from sip_rights.watch.journal import DueHook, Notes
from sip_rights.work.hooks import HookRun, command_for


class HookQueue:
    """Hooks run one at a time beside the other work. A note is dropped only once its hook has succeeded."""

    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._settings = output, settings
        self._notes = Notes(output.work / "hooks", DueHook)
        self._unnoted: dict[str, DueHook] = {}
        self.pending: dict[str, Backoff] = {}
        self._running: tuple[str, str, HookRun, durable.Lock] | None = None

    def add(self, name: str, settled: str, outcome: Outcome, report: str) -> None:
        key, note = durable.key_of(name, settled, outcome.value), DueHook(name=os.fsencode(name), report=report)
        if outcome is Outcome.DEFERRED:
            # The disk may be full. The package stays in the inbox, so a restart comes to this point again.
            self._unnoted[key] = note
        else:
            self._notes.write(key, note)
        self.pending.setdefault(key, Backoff())

    def look(self) -> None:
        """Take over what other watchers have left."""
        self.pending = {key: self.pending.get(key) or Backoff() for key in (*self._notes, *self._unnoted)}

    @property
    def busy(self) -> bool:
        now = time.monotonic()
        return bool(self._running) or any(each.not_before <= now for each in self.pending.values())

    def advance(self) -> None:
        if self._running and self._running[2].ended():
            self._conclude(*self._running)
        now = time.monotonic()
        if not self._running and (key := next((k for k, it in self.pending.items() if it.not_before <= now), None)):
            self._start(key)

    def _start(self, key: str) -> None:
        lock = self._output.lock("hook", key)
        if lock.acquire(wait=False) and (note := self._unnoted.get(key) or self._notes.read(key)):
            report, name = Report.from_json(note.report), os.fsdecode(note.name)
            if command_for(report.outcome, self._settings.hooks):
                self._running = key, name, HookRun(report, name, self._settings.hooks, self._output), lock
                return
            self._notes.drop(key)
        lock.release()
        del self.pending[key]

    def _conclude(self, key: str, name: str, hook: HookRun, lock: durable.Lock) -> None:
        self._running = None
        try:
            if hook.failure:
                backoff = self.pending.setdefault(key, Backoff())
                pause = backoff.fail(time.monotonic(), self._settings.watch)
                backoff.not_before = float("inf") if self._settings.once else backoff.not_before
                log.error("hook failed", package=name, cause=hook.failure.render("en"), retry_in=pause)
            else:
                log.info("hook done", package=name)
                self.pending.pop(key, None)
                self._unnoted.pop(key, None)
                self._notes.drop(key)
        finally:
            lock.release()

    def close(self) -> None:
        if self._running:
            self._running[2].close()
            self._running[3].release()
