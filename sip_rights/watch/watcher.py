"""The loop of `watch`: look, hand out what is complete, and deal with what comes back."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from sip_rights.base.errors import EnvironmentFault, SetupError, findings_for
from sip_rights.base.files import durable
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Text, os_cause
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.overview import upkeep
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.pipeline.reassessment import PackageChange
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.watch.deferrals import deferral
from sip_rights.watch.handovers import Handovers, claim
from sip_rights.watch.hook_queue import HookQueue
from sip_rights.watch.inbox import Arrival, Inbox
from sip_rights.watch.metrics import Metrics
from sip_rights.watch.refresher import Refresher
from sip_rights.watch.source_monitor import SourceMonitor
from sip_rights.work.batch import JobRunner, runner_for
from sip_rights.work.job import Job
from sip_rights.work.run import refresh_overview

_TICK = 0.1
_NEVER = float("inf")


@dataclass(frozen=True)
class _Taken:
    delivery: Arrival
    claim: durable.Lock
    edition: str
    """That of the sources when it was handed out."""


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
        self._hooks = HookQueue(output, settings)
        self._handovers = Handovers(output, settings, self._hooks)
        self._monitor = SourceMonitor(output, settings)
        self._refresher = Refresher(output, inbox, self._handovers, self._note_change)
        self._sources: Sources | None = None
        self._runner: JobRunner | None = None
        self._due: deque[Arrival] = deque()
        self._running: dict[Job, _Taken] = {}
        self._started = self._next_look = self._next_overview = 0.0
        self._away = False
        """The output folder has gone, or cannot be prepared."""
        self._failures: dict[str, str] = {}
        self.outcomes: Counter[Outcome] = Counter()
        self.stopping = False
        """Set from a signal handler. Work under way is abandoned; its originals are still in the inbox."""

    def run(self) -> None:
        try:
            while not self.stopping:
                self._turn()
                if self._settings.once and self._finished():
                    break
        finally:
            self._close()

    @contextmanager
    def _bearing(self, step: str) -> Iterator[None]:
        """A step that fails is logged once, keeps no other from running, and is tried again at the next pass."""
        try:
            yield
        except OSError as error:
            cause = os_cause(error).render("en")
            if self._output_is_there() and self._failures.get(step) != cause:
                log.error("pass failed", step=step, cause=cause)
            self._failures[step] = cause
        else:
            self._failures.pop(step, None)

    def _turn(self) -> None:
        if time.monotonic() >= self._next_look:
            self._look()
        while self._due and self._runner and self._sources and self._runner.has_room and self._may_work():
            self._take(self._due.popleft(), self._runner, self._sources)
        if self._may_work():
            with self._bearing("refresh"):
                self._refresher.start()
        wait = 0.005 if self._hooks.busy and not self._away else _TICK
        if self._refresher.is_running:
            self._refresher.collect(0 if self._running else wait)
            if not self._refresher.is_running:
                self._look_for_hooks()
        elif not self._running and not (self._settings.once and self._finished()):
            time.sleep(wait)
        if self._runner and self._running and self._sources:
            for job, result in self._runner.collect(wait):
                self._conclude(job, result, self._sources)
        with self._bearing("hooks"):
            self._hooks.advance(starting=not self._away)

    def _look_for_hooks(self) -> None:
        with self._bearing("due hooks"):
            self._hooks.look()

    def _may_work(self) -> bool:
        return not (self.stopping or self._away) and self._monitor.usable(time.monotonic())

    def _output_is_there(self) -> bool:
        try:
            self._output.prepare()
        except OSError as error:
            if not self._away:
                advice = error.finding.advice("en") if isinstance(error, EnvironmentFault) else None
                log.error("paused until the output folder is back", cause=os_cause(error).render("en"), advice=advice)
            self._away = True
        else:
            if self._away:
                log.info("resumed")
                self._hooks.leave()
            self._away = False
        return not self._away

    def _look(self) -> None:
        now = time.monotonic()
        self._started = self._started or now
        if self._output_is_there():
            with self._bearing("clearing"):
                self._output.sweep()
            with self._bearing("originals"):
                self._handovers.resume(now)
            self._look_for_hooks()
            with self._bearing("sources"):
                self._follow_sources(now)
        running = {job.path.name for job in self._running}
        with self._bearing("inbox"):
            self._inbox.look(now, running | {each.path.name for each in self._due})
        candidates = self._inbox.deliveries.values()
        self._due = deque(it for it in candidates if it.path.name not in running and self._due_at(it) <= now)
        self._keep_overview(now)
        # The next look comes when something settles, but never so often that looking crowds out the work.
        ahead = [at for each in candidates if (at := self._due_at(each)) > now]
        later = time.monotonic()
        self._next_look = max(min([now + self._settings.watch.poll, *ahead]), later + 4 * (later - now))

    def _due_at(self, delivery: Arrival) -> float:
        """With --once there is one try for each delivery that was there at the start and has not changed since."""
        if self._settings.once and (delivery.tries or delivery.unfinished or delivery.since > self._started):
            return _NEVER
        return max(delivery.since + self._settings.settle, delivery.not_before)

    def _finished(self) -> bool:
        if self._running or self._refresher.is_running:
            return False
        if self._away or self._failures.keys() & {"sources", "refresh"}:
            return True
        waiting = self._due or any(self._due_at(each) < _NEVER for each in self._inbox.deliveries.values())
        work_left = waiting or self._refresher.has_work
        return not (self._hooks.busy or (work_left and not self._monitor.paused))

    def _follow_sources(self, now: float) -> None:
        self._monitor.look(now)
        if (sources := self._monitor.sources) is None:
            return
        if sources is not self._sources:
            self._abandon_jobs()
            self._sources, self._runner = sources, runner_for(sources)
        if not self._monitor.paused:
            self._refresher.look(sources)

    def _abandon_jobs(self) -> None:
        if self._runner:
            self._runner.close()
        for taken in self._running.values():
            taken.claim.release()
        self._running.clear()

    def _note_change(self, change: PackageChange) -> None:
        after = change.after
        self.outcomes[after.outcome] += 1
        if self._show:
            self._show(after)
        if after.outcome is not Outcome.DEFERRED:
            log.info("package changed", package=change.name, outcome=after.outcome.value, updated=change.updated)
        elif self._output_is_there():
            log.warning("package not refreshed", package=change.name, cause=after.findings[0].message)
            if not after.page:  # What the register has recorded has its hook noted there.
                self._hooks.add_deferral(self._output.history / change.name, "", after)

    def _take(self, delivery: Arrival, runner: JobRunner, sources: Sources) -> None:
        name, lock = delivery.path.name, None
        try:
            lock = claim(self._output, name)
            if lock is None or self._handovers.is_under_way(name):
                # Another watcher has it, or its original is on its way out.
                delivery.not_before = _NEVER if self._settings.once else 0
            elif stamp(delivery.path) != delivery.stamp:
                self._inbox.forget(delivery)
            elif self._inbox.is_complete(delivery):
                job = Job(delivery.path, expected_stamp=delivery.stamp, out_identity=self._output.confirm())
                runner.submit(job)
                self._running[job], lock = _Taken(delivery, lock, sources.edition), None
            else:
                delivery.unfinished = True
        except OSError as error:
            self._defer(delivery, deferral(name, self._settings, *findings_for(error, name)))
        finally:
            if lock:
                lock.release()

    def _conclude(self, job: Job, result: DeliveryResult | None, sources: Sources) -> None:
        taken, name = self._running.pop(job), job.path.name
        delivery = taken.delivery
        try:
            if result is None and self.stopping:
                return
            if result and result.sources_changed:
                self._next_look = 0  # The delivery is taken again once the sources have stopped changing.
                return
            if result is None:
                delivery.crashes += 1
                if (result := job.after_crash(sources, delivery.crashes)) is None:
                    self._due.append(delivery)
                    return
            report, delivery.crashes = result.report, 0
            if self._show:
                self._show(report)
            if taken.edition != sources.edition or result.published_is_outdated:
                self._refresher.reassess_soon(name)  # The last pass may have been too early for it.
            if report.outcome is Outcome.DEFERRED:
                self._defer(delivery, report)
                return
            self._handovers.begin(delivery, report, self._inbox.marker_of(delivery))
            self._inbox.forget(delivery)
            self.outcomes[report.outcome] += 1
            log.info("package done", package=name, outcome=report.outcome.value, action=report.action)
            if report.update or report.outcome is Outcome.REVIEW:  # It may have changed the package before it.
                self._look_for_hooks()
        except OSError as error:
            self._defer(delivery, deferral(name, self._settings, *findings_for(error, name)))
        finally:
            taken.claim.release()

    def _defer(self, delivery: Arrival, report: Report) -> None:
        if not self._output_is_there():
            return  # All work pauses, and this delivery is due as soon as it goes on.
        pause, cause = delivery.fail(time.monotonic(), self._settings.watch), report.findings[0].message
        self.outcomes[Outcome.DEFERRED] += 1
        log.warning("package deferred", package=delivery.path.name, outcome="deferred", cause=cause, retry_in=pause)
        self._hooks.add_deferral(delivery.path, delivery.stamp, report)

    def _keep_overview(self, now: float) -> None:
        with self._bearing("overview"):
            if not self._away and now >= self._next_overview and upkeep.is_stale(self._output):
                before = self._monitor.stamps()
                self._next_overview = refresh_overview(
                    self._output, self._settings, self._sources.table if self._sources else None
                )
                self._monitor.trust(before)
        path = Path(self._settings.metrics or self._output.path / "metrics.prom")
        inside = path.is_relative_to(self._output.path)
        try:
            if not (inside and self._away):
                # The folder for drafts is not there in an empty mount point, whenever the share goes.
                self._metrics(now).write(path, self._output.work if inside else path.parent)
        except OSError as error:
            log.error("metrics not written", cause=os_cause(error).render("en"))

    def _metrics(self, now: float) -> Metrics:
        return Metrics(
            packages=upkeep.last_counts(self._output),
            waiting=len(self._inbox.deliveries),
            oldest=self._inbox.oldest(now),
            stuck=len(self._handovers.stuck),
            hooks=len(self._hooks.pending),
            workers=self._workers(),
            paused=self._away or self._monitor.paused,
            last_pass=self._inbox.last_look,
        )

    def _workers(self) -> int:
        if not (self._settings.queue and self._runner):
            return 0 if self._settings.queue else self._settings.parallel
        from sip_rights.work.queue import live_workers  # Redis is an extra.

        return live_workers(self._settings.queue)

    def _close(self) -> None:
        self._abandon_jobs()
        self._refresher.close()
        with self._bearing("refresh"):
            self._refresher.note()
        self._hooks.close()
        paused = self._away or self._monitor.paused
        if self._hooks.pending or self._handovers.stuck or self._failures or paused or self.stopping:
            self.outcomes[Outcome.DEFERRED] += 1
        self._next_overview = 0
        self._keep_overview(time.monotonic())
        if self._monitor.sources:
            self._monitor.sources.close()
