"""One call of `process` or `check`, from its list of paths to the overview."""

import os
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from functools import partial
from pathlib import Path
from typing import TypeAlias

from sip_rights.findings import Finding, SetupError
from sip_rights.language import Place, Text, os_cause
from sip_rights.log import log
from sip_rights.register import overview
from sip_rights.register.folder import OutputFolder
from sip_rights.report.building import with_finding
from sip_rights.report.model import Report
from sip_rights.settings import Settings, StrPath
from sip_rights.sources import Sources
from sip_rights.work.hooks import HookRun, command_for
from sip_rights.work.job import Job, Runner, output_of
from sip_rights.work.reruns import Reruns

JobProgress: TypeAlias = Callable[[Job, int, int], None]

_OVERVIEW_SECONDS = 60


def run_batch(
    packages: Sequence[StrPath], settings: Settings, *, as_it_stands: bool = False, progress: JobProgress | None = None
) -> Generator[Report, None, None]:
    """A report for each package, in their order. Raises SetupError before the first is touched."""
    output = None if as_it_stands else output_of(settings)
    paths = _checked(packages, settings, output)
    with Sources(settings) as sources:
        next_overview = time.monotonic() + _OVERVIEW_SECONDS
        if output:
            with suppress(OSError):  # Each package's report will say what is wrong.
                output.prepare()
                output.sweep()
        jobs = [Job(path, as_it_stands, out_identity=output.identity if output else None) for path in paths]
        try:
            for job, report in zip(jobs, _reports(jobs, sources, progress), strict=True):
                log.info("package done", package=report.package, outcome=report.outcome.value, action=report.action)
                yield _after_hook(report, job, settings, output) if output else report
                if output and time.monotonic() >= next_overview:
                    next_overview = max(refresh_overview(output, settings), time.monotonic() + _OVERVIEW_SECONDS)
        finally:
            if output:
                refresh_overview(output, settings)


def _checked(packages: Sequence[StrPath], settings: Settings, output: OutputFolder | None) -> list[Path]:
    paths = list(dict.fromkeys(Path(os.path.abspath(each)) for each in packages))
    causes = [Text("no-such-package", path=str(path)) for path in paths if not os.path.exists(path)]
    if output:
        out = output.path.resolve()
        causes += [Text("out-inside", out=str(out), path=str(it)) for it in paths if out.is_relative_to(it.resolve())]
    if output and settings.overwrite:
        causes += [
            Text("name-twice", name=name) for name, count in Counter(it.name for it in paths).items() if count > 1
        ]
    if causes:
        raise SetupError(*causes)
    return paths


def runner_for(sources: Sources, progress: JobProgress | None = None, *, local: bool = False) -> Runner:
    settings = sources.settings
    if settings.queue and not local:
        try:
            from sip_rights.work.queue import QueueRunner
        except ImportError as error:
            raise SetupError(Text("queue-not-installed")) from error
        return QueueRunner(sources, settings.queue)
    from sip_rights.work.pool import Pool  # One package needs no pool, and is done sooner without its imports.

    return Pool(sources, settings.parallel, progress)


def _reports(jobs: list[Job], sources: Sources, progress: JobProgress | None) -> Iterator[Report]:
    settings = sources.settings
    local = not settings.queue or settings.dry_run or any(job.as_it_stands for job in jobs)
    reruns = Reruns()
    if len(jobs) == 1 and local:
        (job,), final = jobs, None
        while final is None:
            final = reruns.settle(job, job.run(sources, progress and partial(progress, job)), sources)
        yield final
        return
    waiting, unreported = deque(jobs), deque(jobs)
    running: set[str] = set()
    done: dict[Job, Report] = {}
    with closing(runner_for(sources, progress, local=local)) as runner:
        while unreported:
            # Of two packages with one name, the first given is the one that gets it.
            while waiting and runner.has_room and waiting[0].path.name not in running:
                running.add(waiting[0].path.name)
                runner.submit(waiting.popleft())
            for job, report in runner.collect(1):
                running.discard(job.path.name)
                if final := reruns.settle(job, report, sources):
                    done[job] = final
                else:
                    waiting.appendleft(job)
            while unreported and unreported[0] in done:
                yield done.pop(unreported.popleft())


def _after_hook(report: Report, job: Job, settings: Settings, output: OutputFolder) -> Report:
    """The stored report stays as it is; the caller's also tells of a hook that failed."""
    if not (command := command_for(report.outcome, settings.hooks)):
        return report
    with closing(HookRun(report, job.path.name, settings.hooks, output)) as hook:
        while not hook.ended(wait=settings.hooks.timeout):
            pass
    if hook.failure is None:
        return report
    log.error("hook failed", package=report.package, cause=hook.failure.render("en"))
    return with_finding(report, Finding("hook-failed", Place(command[0]), cause=hook.failure))


def refresh_overview(output: OutputFolder, settings: Settings) -> float:
    """Returns when the next is due at the earliest: it takes longer as the folder fills, and gets a tenth of the time.

    The reports are the truth. An overview that cannot be written now is made by the next run.
    """
    start = time.monotonic()
    try:
        output.confirm()
        overview.refresh(output, settings.language)
    except OSError as error:
        log.error("overview not written", cause=os_cause(error).render("en"))
    return start + 10 * (time.monotonic() - start)
