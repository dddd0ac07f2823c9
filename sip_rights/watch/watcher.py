"""The loop of `watch`: look, hand out what is complete, and deal with what comes back."""

import os
import time
from collections import Counter, deque
from collections.abc import Callable
from pathlib import Path

from sip_rights import durable
from sip_rights.findings import Outcome, SetupError
from sip_rights.language import Text, os_cause
from sip_rights.log import log
from sip_rights.register import overview
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.sources import Sources
from sip_rights.trees import stamp
from sip_rights.watch.handovers import Handovers
from sip_rights.watch.inbox import Arrival, Backoff, Inbox
from sip_rights.watch.metrics import write_metrics
from sip_rights.watch.source_monitor import SourceMonitor
from sip_rights.work.batch import refresh_overview, runner_for
from sip_rights.work.hooks import command_for
from sip_rights.work.job import Job, Runner
from sip_rights.work.reruns import Reruns, is_outdated

_TICK = 0.1


class Watcher:
    """Several may serve one inbox: a lock claims a name from when it is taken until its original has left."""

    def __init__(
        self, inbox: Path, output: OutputFolder, settings: Settings, show: Callable[[Report], None] | None
    ) -> None:
        if not inbox.is_dir():
            raise SetupError(Text("not-a-folder", path=str(inbox)))
        if output.path.resolve().is_relative_to(inbox.resolve()) or inbox.resolve().is_relative_to(
            output.packages.resolve()
        ):
            raise SetupError(Text("out-inside", out=str(output.path), path=str(inbox)))
        self._output, self._settings, self._show = output, settings, show
        spared = [Path(each) for each in (*settings.tables, settings.metrics, *settings.catalogue) if each]
        self._inbox = Inbox(inbox, settings.marker, spared)
        self._handovers = Handovers(output, settings)
        self._monitor = SourceMonitor(settings, time.monotonic())
        self._runner: Runner | None = None
        self._reruns = Reruns()
        self._edition = ""
        self._reviews: dict[str, Arrival] = {}
        self._due: deque[Arrival] = deque()
        self._running: dict[Job, tuple[Arrival, durable.Lock]] = {}
        self._stuck: dict[str, Backoff] = {}
        self._started = self._next_look = self._next_overview = 0.0
        self.outcomes: Counter[Outcome] = Counter()
        self.stopping = False
        """Set from a signal handler. Work under way is abandoned; its originals are still in the inbox."""

    def run(self) -> None:
        try:
            self._started = time.monotonic()
            while not self.stopping:
                try:
                    self._turn()
                except OSError as error:
                    log.error("pass failed", cause=os_cause(error).render("en"))
                    if self._settings.once:
                        self.outcomes[Outcome.DEFERRED] += 1
                        break
                    self._rest()
                if self._settings.once and self._finished():
                    break
        finally:
            self._close()

    def _rest(self) -> None:
        until = time.monotonic() + self._settings.watch.poll
        while time.monotonic() < until and not self.stopping:
            time.sleep(_TICK)

    def _turn(self) -> None:
        if time.monotonic() >= self._next_look:
            self._look()
        if self._runner and self._monitor.usable(time.monotonic()):
            while self._due and self._runner.has_room and not self.stopping:
                self._take(self._due.popleft(), self._runner)
        wait = 0.005 if self._handovers.hooks.busy else _TICK
        if self._runner and self._running and (sources := self._monitor.sources):
            for job, report in self._runner.collect(wait):
                self._conclude(job, report, sources)
        elif not (self._settings.once and self._finished()):
            time.sleep(wait)
        self._handovers.hooks.advance()

    def _look(self) -> None:
        now, first = time.monotonic(), not self._next_look
        self._output.prepare()
        self._output.sweep()
        self._finish_handovers(now)
        self._handovers.hooks.look()
        self._monitor.look(now)
        self._follow_sources(now)
        running = {delivery.path.name for delivery, _ in self._running.values()}
        self._inbox.look(now, running | {each.path.name for each in self._due})
        self._started = now if first else self._started
        candidates = [*self._inbox.deliveries.values(), *self._reviews.values()]
        self._due = deque(it for it in candidates if it.path.name not in running and self._due_at(it) <= now)
        self._keep_overview(now)
        # The next look comes when something settles, but never so often that looking crowds out the work.
        ahead = [at for each in candidates if (at := self._due_at(each)) > now]
        later = time.monotonic()
        self._next_look = max(min([now + self._settings.watch.poll, *ahead]), later + 4 * (later - now))

    def _due_at(self, delivery: Arrival) -> float:
        """With --once there is one try for each delivery that was there at the start and has not changed since."""
        if self._settings.once and (delivery.tries or delivery.unfinished or delivery.since > self._started):
            return float("inf")
        return max(delivery.since + self._settings.settle, delivery.not_before)

    def _finished(self) -> bool:
        waiting = (*self._inbox.deliveries.values(), *self._reviews.values())
        work_left = self._due or any(self._due_at(each) < float("inf") for each in waiting)
        return not (self._running or self._handovers.hooks.busy or (work_left and not self._monitor.paused))

    def _follow_sources(self, now: float) -> None:
        """Workers are replaced when the sources say something new, and what is in review gets another try."""
        if self._monitor.outdated and self._monitor.settled(now) and not self._running:
            self._monitor.reload()
        sources = self._monitor.sources
        if sources is None or sources.edition == self._edition:
            return
        if self._runner:
            self._runner.close()
        self._runner, self._edition, self._reviews = runner_for(sources), sources.edition, {}
        for key in self._handovers.reviews:
            if (note := self._handovers.reviews.read(key)) and note.edition != sources.edition:
                path = self._output.path / os.fsdecode(note.path)
                if current := stamp(path):
                    self._reviews[path.name] = Arrival(path=path, stamp=current, since=-float("inf"), again=True)

    def _finish_handovers(self, now: float) -> None:
        """Those of a watcher that was killed, and those that failed."""
        self._stuck = {key: self._stuck.get(key) or Backoff() for key in self._handovers.notes}
        for key, backoff in self._stuck.items():
            note = self._handovers.notes.read(key) if backoff.not_before <= now else None
            if note and (claim := self._claim(name := os.fsdecode(note.name))):
                try:
                    self._handovers.finish(name)
                except OSError as error:
                    self._postpone(backoff, name, os_cause(error).render("en"))
                finally:
                    claim.release()

    def _claim(self, name: str) -> durable.Lock | None:
        lock = self._output.lock("delivery", name)
        return lock if lock.acquire(wait=False) else None

    def _take(self, delivery: Arrival, runner: Runner) -> None:
        name = delivery.path.name
        claim = self._claim(name)
        try:
            if claim is None or self._handovers.notes.read(durable.key_of(name)):
                # Another watcher has it, or its original is on its way out.
                delivery.not_before = float("inf") if self._settings.once else 0
            elif self._outdated(delivery):
                self._forget(delivery)
            elif self._inbox.is_complete(delivery):
                job = Job(delivery.path, settled=delivery.stamp, out_identity=self._output.identity)
                runner.submit(job)
                self._running[job], claim = (delivery, claim), None
            else:
                delivery.unfinished = True
        except OSError as error:
            self._postpone(delivery, name, os_cause(error).render("en"))
        finally:
            if claim:
                claim.release()

    def _outdated(self, delivery: Arrival) -> bool:
        if delivery.again:
            note = self._handovers.reviews.read(durable.key_of(delivery.path.name))
            if not note or note.edition == self._edition or self._output.path / os.fsdecode(note.path) != delivery.path:
                return True
        return stamp(delivery.path) != delivery.stamp

    def _forget(self, delivery: Arrival) -> None:
        (self._reviews if delivery.again else self._inbox.deliveries).pop(delivery.path.name, None)

    def _conclude(self, job: Job, report: Report | None, sources: Sources) -> None:
        delivery, claim = self._running.pop(job)
        name = job.path.name
        try:
            if report is None and self.stopping:
                return
            if report and is_outdated(report):
                self._next_look = time.monotonic()
                return
            if (report := self._reruns.settle(job, report, sources)) is None:
                self._due.append(delivery)
                return
            if self._show:
                self._show(report)
            if report.outcome is Outcome.DEFERRED:
                self._postpone(delivery, name, report.findings[0].message)
                if command_for(report.outcome, self._settings.hooks):
                    self._handovers.hooks.add(name, delivery.stamp, report.outcome, report.to_json())
                return
            self._handovers.begin(delivery, report, self._inbox.marker_of(delivery), self._edition)
            self._forget(delivery)
            self.outcomes[report.outcome] += 1
            log.info("package done", package=name, outcome=report.outcome.value, action=report.action)
        except OSError as error:
            self._postpone(delivery, name, os_cause(error).render("en"))
        finally:
            claim.release()

    def _postpone(self, backoff: Backoff, name: str, cause: str) -> None:
        pause = backoff.fail(time.monotonic(), self._settings.watch)
        self.outcomes[Outcome.DEFERRED] += 1
        log.warning("package deferred", package=name, outcome="deferred", cause=cause, retry_in=pause)

    def _keep_overview(self, now: float) -> None:
        if now >= self._next_overview and overview.is_stale(self._output):
            before = self._monitor.stamps()
            self._next_overview = refresh_overview(self._output, self._settings)
            self._monitor.trust(before)
        try:
            write_metrics(
                Path(self._settings.metrics or self._output.path / "metrics.prom"),
                overview.last_counts(self._output),
                waiting=len(self._inbox.deliveries) + len(self._reviews),
                hooks=len(self._handovers.hooks.pending),
                paused=self._monitor.paused,
            )
        except OSError as error:
            log.error("metrics not written", cause=os_cause(error).render("en"))

    def _close(self) -> None:
        if self._runner:
            self._runner.close()
        for _, claim in self._running.values():
            claim.release()
        self._handovers.hooks.close()
        if self._handovers.hooks.pending or self._monitor.paused or self.stopping:
            self.outcomes[Outcome.DEFERRED] += 1
        self._next_overview = 0
        self._keep_overview(time.monotonic())
        if self._monitor.sources:
            self._monitor.sources.close()
