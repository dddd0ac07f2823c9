"""Assesses stored packages on all cores without saving, to find those that a refresh can skip. Most do not change."""

import multiprocessing
import threading
from collections.abc import Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from sip_rights.base.progress import Progress
from sip_rights.pipeline.reassessment import ReassessmentRequest, reassess
from sip_rights.register import report_files
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources
from sip_rights.work.pool import Pool
from sip_rights.work.scheduling import Task, run_tasks

_NAMES_PER_TASK = 50


def screen(folder: OutputFolder, names: Sequence[str], sources: Sources) -> Generator[bool, None, None]:
    """Yield, for each named package, True if assessing its rights again would change nothing.

    The packages are assessed on trial in parallel child processes, which save nothing. False means that a package would
    change or that this is unknown. No trial is made, and all answers are False, if there are few packages or cores, the
    catalogue is an SRU server, or this process cannot safely fork.
    """
    cores = 1 if sources.catalogue.is_live else min(sources.settings.parallel, len(names) // _NAMES_PER_TASK)
    # A fork would copy the locks that other threads hold, and a daemon process may have no children.
    if cores < 2 or threading.active_count() > 1 or multiprocessing.current_process().daemon:
        yield from (False for _ in names)
        return
    starts = range(0, len(names), _NAMES_PER_TASK)
    tasks = [_Screening(folder.path, tuple(names[start : start + _NAMES_PER_TASK])) for start in starts]
    with closing(Pool[_Screening, list[bool]](sources, cores)) as pool:
        for answers in run_tasks(tasks, pool, sources):
            yield from answers


class _Screening(Task[list[bool]], frozen=True):
    """The task of finding out, for some stored packages, whether assessing them again would change nothing.

    It runs in a child process, takes no lock and writes nothing.
    """

    out: Path
    names: tuple[str, ...]

    def run(self, sources: Sources, progress: Progress | None = None) -> list[bool]:
        return [self._is_unchanged(name, sources) for name in self.names]

    def _is_unchanged(self, name: str, sources: Sources) -> bool:
        with suppress(OSError):
            reports = (report_files.report_file(OutputFolder(self.out), name, later=later) for later in (False, True))
            changes = reassess(name, sources, None, ReassessmentRequest())
            return any(each.exists() for each in reports) and all(each.is_repeat for each in changes)
        return False

    def after_crash(self, sources: Sources, times: int) -> list[bool]:
        return [False] * len(self.names)
