"""One call of `process` or `check`, from its list of paths to the overview."""

import os
import time
from collections import Counter, deque
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TypeAlias

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.base.log import log
from sip_rights.base.settings import Settings, StrPath
from sip_rights.pipeline.reporting import with_finding
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job, Runner, output_of
from sip_rights.work.prefetch import look_ahead
from sip_rights.work.retries import Reruns
from sip_rights.work.run import NoticeHandler, Run, opened, refresh_overview, to_the_log

JobProgress: TypeAlias = Callable[[Job, int, int], None]

_OVERVIEW_SECONDS = 60


def run_batch(
    packages: Sequence[StrPath],
    settings: Settings,
    *,
    as_it_stands: bool = False,
    progress: JobProgress | None = None,
    tell: NoticeHandler = to_the_log,
) -> Generator[Report, None, None]:
    """A report for each package, in their order. Raises SetupError before the first is touched."""
    paths = _checked(packages, settings, None if as_it_stands else output_of(settings))
    with opened(settings, tell, uses_register=not as_it_stands) as run:
        output, next_overview = run.output, time.monotonic() + _OVERVIEW_SECONDS
        look_ahead(paths, run.sources)
        jobs = [Job(path, as_it_stands, out_identity=output.identity if output else None) for path in paths]
        for job, report in zip(jobs, _reports(jobs, run.sources, progress), strict=True):
            log.info("package done", package=report.package, outcome=report.outcome.value, action=report.action)
            yield _after_hooks(report, job.path.name, run)
            if output and time.monotonic() >= next_overview:
                next_overview = max(refresh_overview(output, settings), time.monotonic() + _OVERVIEW_SECONDS)
        run.run_due_hooks()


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


def _after_hooks(report: Report, name: str, run: Run) -> Report:
    """The stored report stays as it is. The caller's also tells of a hook that failed, and of a source that is gone."""
    failure = run.run_hook(report, name, report.outcome)
    for finding in (*run.warnings, *filter(None, [failure]), *run.run_due_hooks(name)):
        report = with_finding(report, finding)
    return report
