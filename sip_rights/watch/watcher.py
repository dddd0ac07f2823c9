"""Runs the loop of `watch`: polls the inbox, starts a job for each fully arrived package, and acts on the results."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from msgspec import Struct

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
from sip_rights.watch.deferrals import deferral_report
from sip_rights.watch.handovers import Handovers, claim_name
from sip_rights.watch.hook_queue import HookQueue
from sip_rights.watch.inbox import Arrival, Inbox
from sip_rights.watch.metrics import Metrics
from sip_rights.watch.refresher import Refresher
from sip_rights.watch.source_monitor import SourceMonitor
from sip_rights.work.batch import JobRunner, runner_for
from sip_rights.work.job import Job
from sip_rights.work.run import refresh_overview

_TICK_SECONDS = 0.1
_NEVER = float("inf")


class _RunningJob(Struct, frozen=True):
    """A delivered package that is being processed, with the lock on its name."""

    delivery: Arrival
    lock: durable.Lock
    edition: str
    """The checksum of the catalogue data and rights tables when the job was submitted."""


class Watcher:
    """Processes the packages that arrive in an inbox folder, and keeps the output folder up to date.

    Several watchers may serve one inbox: a package name is locked from the start of its processing until the package
    has left the inbox.
    """

    def __init__(
        self, inbox: Path, output: OutputFolder, settings: Settings, on_report: Callable[[Report], None] | None
    ) -> None:
        if not inbox.is_dir():
            raise SetupError(Text("not-a-folder", path=str(inbox)))
        real_inbox = inbox.resolve()
        if output.path.resolve().is_relative_to(real_inbox) or real_inbox.is_relative_to(output.packages.resolve()):
            raise SetupError(Text("out-inside", out=str(output.path), path=str(inbox)))
        self._output, self._settings, self._on_report = output, settings, on_report
        ignored = [Path(each) for each in (*settings.tables, settings.metrics, *settings.catalogue) if each]
        self._inbox = Inbox(inbox, settings.marker, ignored)
        self._hooks = HookQueue(output, settings)
        self._handovers = Handovers(output, settings, self._hooks)
        self._monitor = SourceMonitor(output, settings)
        self._refresher = Refresher(output, inbox, self._handovers, self._on_change)
        self._sources: Sources | None = None
        self._runner: JobRunner | None = None
        self._due: deque[Arrival] = deque()
        self._running: dict[Job, _RunningJob] = {}
        self._started = self._next_poll = self._next_overview = 0.0
        self._output_away = False
        """True while the output folder has gone or cannot be prepared."""
        self._failures: dict[str, str] = {}
        """The cause of each step's last failure, until that step succeeds."""
        self.outcomes: Counter[Outcome] = Counter()
        self.stopping = False
        """Set by a signal handler to end the loop. Running jobs are abandoned; their packages stay in the inbox."""

    def run(self) -> None:
        """Watch the inbox and process its packages until `stopping` is set, or with --once until nothing is left to do.

        At the end, all work is stopped, and the overview page and the metrics are written.
        """
        try:
            while not self.stopping:
                self._iterate()
                if self._settings.once and self._finished():
                    break
        finally:
            self._close()

    @contextmanager
    def _tolerating_errors(self, step: str) -> Iterator[None]:
        """Catch and log an OSError in one step of the watcher's loop, so that the other steps still run.

        The step is tried again the next time through the loop. The error is not logged if it repeats the step's last
        error, or if the whole output folder is unusable.
        """
        try:
            yield
        except OSError as error:
            cause = os_cause(error).render("en")
            if self._check_output() and self._failures.get(step) != cause:
                log.error("pass failed", step=step, cause=cause)
            self._failures[step] = cause
        else:
            self._failures.pop(step, None)

    def _iterate(self) -> None:
        """Run the watcher's loop once: poll the inbox if it is time, start work on new and stored packages, collect
        results, and start or finish a hook (the operator's configured command).

        It waits briefly for a result, or sleeps if nothing is running.
        """
        if time.monotonic() >= self._next_poll:
            self._poll()
        while self._due and self._runner and self._sources and self._runner.has_room and self._may_work():
            self._take(self._due.popleft(), self._runner, self._sources)
        if self._may_work():
            with self._tolerating_errors("refresh"):
                self._refresher.start()
        wait = 0.005 if self._hooks.busy and not self._output_away else _TICK_SECONDS
        if self._refresher.is_running:
            self._refresher.collect(0 if self._running else wait)
            if not self._refresher.is_running:
                self._poll_hooks()
        elif not self._running and not (self._settings.once and self._finished()):
            time.sleep(wait)
        if self._runner and self._running and self._sources:
            for job, result in self._runner.collect(wait):
                self._conclude(job, result, self._sources)
        with self._tolerating_errors("hooks"):
            self._hooks.advance(starting=not self._output_away)

    def _poll_hooks(self) -> None:
        with self._tolerating_errors("due hooks"):
            self._hooks.poll()

    def _may_work(self) -> bool:
        """Tell whether the watcher may start work on a package: it is not stopping, and its output folder, catalogue
        data and rights tables are usable.
        """
        return not (self.stopping or self._output_away) and self._monitor.usable(time.monotonic())

    def _check_output(self) -> bool:
        """Prepare the output folder, and tell whether it is usable. Log when it goes away and when it returns."""
        try:
            self._output.prepare()
        except OSError as error:
            if not self._output_away:
                advice = error.finding.advice("en") if isinstance(error, EnvironmentFault) else None
                log.error("paused until the output folder is back", cause=os_cause(error).render("en"), advice=advice)
            self._output_away = True
        else:
            if self._output_away:
                log.info("resumed")
                self._hooks.stop_watching()
            self._output_away = False
        return not self._output_away

    def _poll(self) -> None:
        """Do the watcher's periodic checks, list the packages in the inbox that may now be processed, and set the time
        of the next checks.

        If the output folder is usable, it also clears what dead processes have left, resumes unfinished moves, and
        looks for pending hooks and for changed catalogue data or rights tables. The overview page and the metrics are
        updated.
        """
        now = time.monotonic()
        self._started = self._started or now
        if self._check_output():
            with self._tolerating_errors("clearing"):
                self._output.clear_abandoned()
            with self._tolerating_errors("originals"):
                self._handovers.resume(now)
            self._poll_hooks()
            with self._tolerating_errors("sources"):
                self._follow_sources(now)
        running = {job.path.name for job in self._running}
        with self._tolerating_errors("inbox"):
            self._inbox.poll(now, running | {each.path.name for each in self._due})
        candidates = self._inbox.deliveries.values()
        self._due = deque(each for each in candidates if each.path.name not in running and self._due_at(each) <= now)
        self._write_overview_and_metrics(now)
        # Poll again as soon as a delivery becomes due, but spend at most a fifth of the time on polling.
        upcoming = [at for each in candidates if (at := self._due_at(each)) > now]
        later = time.monotonic()
        self._next_poll = max(min([now + self._settings.watch.poll, *upcoming]), later + 4 * (later - now))

    def _due_at(self, delivery: Arrival) -> float:
        """Return the time, by the monotonic clock, from which a package in the inbox may be processed, or infinity if
        never.

        The package must have been unchanged for `settle` seconds, and any pause after a failed try must be over. With
        --once there is one try for each package that was there at the start and has not changed since.
        """
        if self._settings.once and (delivery.tries or delivery.unfinished or delivery.since > self._started):
            return _NEVER
        return max(delivery.since + self._settings.settle, delivery.not_before)

    def _finished(self) -> bool:
        """Tell whether a run with --once is over, because no work is left or none can be done."""
        if self._running or self._refresher.is_running:
            return False
        if self._output_away or self._failures.keys() & {"sources", "refresh"}:
            return True
        waiting = self._due or any(self._due_at(each) < _NEVER for each in self._inbox.deliveries.values())
        work_left = waiting or self._refresher.has_work
        return not (self._hooks.busy or (work_left and not self._monitor.paused))

    def _follow_sources(self, now: float) -> None:
        """Read the catalogue data and rights tables if they have changed, and queue stored packages that need a new
        assessment.

        If the settings have changed too, the running jobs are abandoned and a new job runner is made.
        """
        self._monitor.poll(now)
        if (sources := self._monitor.sources) is None:
            return
        if sources is not self._sources:
            self._abandon_jobs()
            self._sources, self._runner = sources, runner_for(sources)
        if not self._monitor.paused:
            self._refresher.poll(sources)

    def _abandon_jobs(self) -> None:
        """Stop the running jobs, and release the locks on their package names. The packages stay in the inbox."""
        if self._runner:
            self._runner.close()
        for taken in self._running.values():
            taken.lock.release()
        self._running.clear()

    def _on_change(self, change: PackageChange) -> None:
        """Announce that assessing a stored package again has changed its result.

        The outcome is counted and logged, and the report is passed to the `on_report` callback. If the outcome is
        `deferred` (to be tried again later), the operator's `deferred` hook is queued, unless that hook was already
        saved with the report.
        """
        after = change.after
        self.outcomes[after.outcome] += 1
        if self._on_report:
            self._on_report(after)
        if after.outcome is not Outcome.DEFERRED:
            log.info("package changed", package=change.name, outcome=after.outcome.value, updated=change.updated)
        elif self._check_output():
            log.warning("package not refreshed", package=change.name, cause=after.findings[0].message)
            if not after.page:  # A deferral that the register has stored has its hook noted there.
                self._hooks.add_deferral(self._output.history / change.name, "", after)

    def _take(self, delivery: Arrival, runner: JobRunner, sources: Sources) -> None:
        """Lock the name of a package in the inbox and submit the job that processes it, provided that the package is
        unchanged, has fully arrived, and is not being processed or moved already.

        After an OSError the package is left for a later try.
        """
        name, lock = delivery.path.name, None
        try:
            lock = claim_name(self._output, name)
            if lock is None or self._handovers.is_under_way(name):
                # Another watcher has claimed the name, or the original is being moved away.
                delivery.not_before = _NEVER if self._settings.once else 0
            elif stamp(delivery.path) != delivery.stamp:
                self._inbox.forget(delivery)
            elif self._inbox.is_complete(delivery):
                job = Job(delivery.path, expected_stamp=delivery.stamp, out_identity=self._output.confirm())
                runner.submit(job)
                self._running[job], lock = _RunningJob(delivery, lock, sources.edition), None
            else:
                delivery.unfinished = True
        except OSError as error:
            self._defer(delivery, deferral_report(name, self._settings, *findings_for(error, name)))
        finally:
            if lock:
                lock.release()

    def _conclude(self, job: Job, result: DeliveryResult | None, sources: Sources) -> None:
        """Handle a finished job: report its result, and move the package from the inbox to originals/.

        The package stays in the inbox for another try if its outcome is `deferred`, or if the catalogue data or a
        rights table changed during the job. A `result` of None means that the worker died. The package is then tried
        again too, up to a limit.

        If the result may already be outdated, the package is queued for a new assessment. The lock on the package name
        is always released.
        """
        taken, name = self._running.pop(job), job.path.name
        delivery = taken.delivery
        try:
            if result is None and self.stopping:
                return
            if result and result.sources_changed:
                self._next_poll = 0  # The delivery is taken again once the sources have stopped changing.
                return
            if result is None:
                delivery.crashes += 1
                if (result := job.after_crash(sources, delivery.crashes)) is None:
                    self._due.append(delivery)
                    return
            report, delivery.crashes = result.report, 0
            if self._on_report:
                self._on_report(report)
            if taken.edition != sources.edition or result.published_is_outdated:
                self._refresher.reassess_soon(name)  # The last refresh may have come too early for this package.
            if report.outcome is Outcome.DEFERRED:
                self._defer(delivery, report)
                return
            self._handovers.begin(delivery, report, self._inbox.marker_of(delivery))
            self._inbox.forget(delivery)
            self.outcomes[report.outcome] += 1
            log.info("package done", package=name, outcome=report.outcome.value, action=report.action)
            if report.update or report.outcome is Outcome.REVIEW:  # The published package may have changed.
                self._poll_hooks()
        except OSError as error:
            self._defer(delivery, deferral_report(name, self._settings, *findings_for(error, name)))
        finally:
            taken.lock.release()

    def _defer(self, delivery: Arrival, report: Report) -> None:
        """Postpone a package that could not be processed, and leave it in the inbox for a later try.

        The outcome `deferred` is counted, the cause is logged, and the operator's `deferred` hook is queued. If the
        whole output folder is unusable, nothing is done, because the failure is not the package's fault.
        """
        if not self._check_output():
            return  # All work pauses, and this delivery is due again as soon as the work resumes.
        pause, cause = delivery.postpone(time.monotonic(), self._settings.watch), report.findings[0].message
        self.outcomes[Outcome.DEFERRED] += 1
        log.warning("package deferred", package=delivery.path.name, outcome="deferred", cause=cause, retry_in=pause)
        self._hooks.add_deferral(delivery.path, delivery.stamp, report)

    def _write_overview_and_metrics(self, now: float) -> None:
        """Write the metrics file, and rewrite the output folder's overview page if it is outdated.

        The overview page is not rewritten before the time `_next_overview`. An OSError is logged, and not raised.
        """
        with self._tolerating_errors("overview"):
            if not self._output_away and now >= self._next_overview and upkeep.is_stale(self._output):
                before, table = self._monitor.stamps(), self._sources.table if self._sources else None
                self._next_overview = refresh_overview(self._output, self._settings, table)
                self._monitor.accept_own_write(before)
        path = Path(self._settings.metrics or self._output.path / "metrics.prom")
        inside = path.is_relative_to(self._output.path)
        try:
            if not (inside and self._output_away):
                # The draft goes into the work folder, which an empty mount point lacks, so nothing is written there.
                self._metrics(now).write(path, self._output.work if inside else path.parent)
        except OSError as error:
            log.error("metrics not written", cause=os_cause(error).render("en"))

    def _metrics(self, now: float) -> Metrics:
        return Metrics(
            packages=upkeep.last_counts(self._output),
            waiting=len(self._inbox.deliveries),
            oldest=self._inbox.oldest_age(now),
            stuck=len(self._handovers.stuck),
            hooks=len(self._hooks.pending),
            workers=self._count_workers(),
            paused=self._output_away or self._monitor.paused,
            last_pass=self._inbox.last_poll,
        )

    def _count_workers(self) -> int:
        """Return the number of the queue's live workers, or without a queue the size of the local pool."""
        if not (self._settings.queue and self._runner):
            return 0 if self._settings.queue else self._settings.parallel
        # Imported late: Redis is an optional extra, and loading it would slow every start.
        from sip_rights.work.queue import live_workers

        return live_workers(self._settings.queue)

    def _close(self) -> None:
        """Stop all the watcher's work, save its progress, and write the overview page and the metrics a last time.

        An unclean end counts as one `deferred` outcome (to be tried again later), for the exit code. The end is unclean
        if the watcher was told to stop or is paused, a step is failing, a hook is pending, or a package could not be
        moved out of the inbox.
        """
        self._abandon_jobs()
        self._refresher.close()
        with self._tolerating_errors("refresh"):
            self._refresher.save_progress()
        self._hooks.close()
        paused = self._output_away or self._monitor.paused
        if self._hooks.pending or self._handovers.stuck or self._failures or paused or self.stopping:
            self.outcomes[Outcome.DEFERRED] += 1
        self._next_overview = 0
        self._write_overview_and_metrics(time.monotonic())
        if self._monitor.sources:
            self._monitor.sources.close()
