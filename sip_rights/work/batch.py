"""Runs one call of `process` or `check`, from its list of packages to the output folder's updated overview page."""

import os
import time
from collections import Counter
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TypeAlias

from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.base.log import log
from sip_rights.base.settings import Settings, StrPath
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.pipeline.reporting import with_findings
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job, output_of
from sip_rights.work.pool import Pool
from sip_rights.work.prefetch import prefetch_for
from sip_rights.work.run import NoticeHandler, Run, log_notice, open_run, refresh_overview
from sip_rights.work.scheduling import InProcess, Runner, run_tasks

JobProgress: TypeAlias = Callable[[Job, int, int], None]
"""A callback that gets the job for one package, the bytes done so far, and the bytes in all."""
JobRunner: TypeAlias = Runner[Job, DeliveryResult]
_OVERVIEW_SECONDS = 60
"""The shortest time between two updates of the output folder's overview page while a batch runs."""


def run_batch(
    packages: Sequence[StrPath],
    settings: Settings,
    *,
    as_it_stands: bool = False,
    progress: JobProgress | None = None,
    on_notice: NoticeHandler = log_notice,
) -> Generator[DeliveryResult, None, None]:
    """Verify the packages, give them rights records, write them to the output folder, and yield their results in order.

    With `as_it_stands` they are only checked, and nothing is written. Otherwise each package's hooks (the operator's
    configured commands) are run, and the folder's overview page is kept up to date. Any SetupError is raised before the
    first package is touched.
    """
    paths = _checked_paths(packages, settings, None if as_it_stands else output_of(settings))
    with open_run(settings, on_notice, uses_register=not as_it_stands) as run:
        sources, output, next_overview = run.sources, run.output, time.monotonic() + _OVERVIEW_SECONDS
        prefetch_for(paths, sources)
        jobs = [Job(path, as_it_stands, out_identity=output.identity if output else None) for path in paths]
        local = not settings.queue or settings.dry_run or as_it_stands
        runner: JobRunner = InProcess(sources, progress)
        if len(jobs) != 1 or not local:
            runner = runner_for(sources, progress, local=local)
        with closing(runner):
            for job, result in zip(jobs, run_tasks(jobs, runner, sources), strict=True):
                report = result.report
                log.info("package done", package=report.package, outcome=report.outcome.value, action=report.action)
                yield _run_hooks(result, job.path.name, run)
                if output and time.monotonic() >= next_overview:
                    next_overview = max(refresh_overview(output, settings), time.monotonic() + _OVERVIEW_SECONDS)
        run.run_due_hooks()


def _checked_paths(packages: Sequence[StrPath], settings: Settings, output: OutputFolder | None) -> list[Path]:
    """Return the packages' absolute paths, each only once.

    Raises SetupError if a package does not exist, if the output folder lies inside a package, or if two packages of one
    name would overwrite each other.
    """
    paths = list(dict.fromkeys(Path(os.path.abspath(each)) for each in packages))
    causes = [Text("no-such-package", path=str(path)) for path in paths if not os.path.exists(path)]
    if output:
        out = output.path.resolve()
        around_out = [path for path in paths if out.is_relative_to(path.resolve())]
        causes += [Text("out-inside", out=str(out), path=str(path)) for path in around_out]
    if output and settings.overwrite:
        counts = Counter(path.name for path in paths)
        causes += [Text("name-twice", name=name) for name, count in counts.items() if count > 1]
    if causes:
        raise SetupError(*causes)
    return paths


def runner_for(sources: Sources, progress: JobProgress | None = None, *, local: bool = False) -> JobRunner:
    """Return the object that runs package jobs: a client of the Redis queue if the settings name one and `local` is
    false, and otherwise a pool of local processes.

    Raises SetupError if the queue's libraries are not installed.
    """
    settings = sources.settings
    if settings.queue and not local:
        try:
            # Imported late: Redis is an optional extra, and loading it would slow every start.
            from sip_rights.work.queue import QueueRunner
        except ImportError as error:
            raise SetupError(Text("queue-not-installed")) from error
        return QueueRunner(sources, settings.queue)
    return Pool(sources, settings.parallel, progress)


def _run_hooks(result: DeliveryResult, name: str, run: Run) -> DeliveryResult:
    """Run the hooks (the operator's configured commands) for a processed package.

    The hook for the package's outcome runs first, and then any hooks that are still pending for the package. The
    returned copy of `result` also lists hook failures and the run's warnings in its report. The saved report is not
    changed.
    """
    report = result.report
    failures = [*filter(None, [run.run_hook(report, name, report.outcome)]), *run.run_due_hooks(name)]
    return replace(result, report=with_findings(report, *run.warnings, *failures), hook_failed=bool(failures))
