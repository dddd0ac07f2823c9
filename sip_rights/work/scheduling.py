"""Runs tasks until each has a final result. This is the one loop that repeats a task after a crash or changed data."""

from abc import abstractmethod
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, Generic, Protocol, TypeVar

from msgspec import Struct

from sip_rights.base.errors import SetupError
from sip_rights.base.progress import Progress
from sip_rights.sources.current import Sources

QUIET_SECONDS = 1.0
"""How long a changed catalogue file or rights table must stay unchanged before it is trusted, where the setting
`settle` does not apply.
"""
_MOST_REREADINGS = 5

ResultT = TypeVar("ResultT")


class WorkerDied(Exception):
    """Raised when the process that ran a task has died, and the task neither asks for a retry nor gives a result."""


class Task(Struct, Generic[ResultT], frozen=True):
    """A piece of work that needs the catalogue data and rights tables (`Sources`), and may run in another process."""

    @property
    def package_name(self) -> str | None:
        """Return the name of the package that this task writes, or None if there is no such package.

        Tasks for the same package run in turn, never together.
        """
        return None

    @abstractmethod
    def run(self, sources: Sources, progress: Progress | None = None) -> ResultT: ...

    def needs_new_sources(self, result: ResultT) -> bool:
        """Tell whether the task's result says that the catalogue data or a rights table changed while the task ran."""
        return False

    def without_sources(self, sources: Sources, error: SetupError) -> ResultT:
        """Return the result to report if the catalogue data or rights tables have changed and cannot be read again.

        The default implementation raises `error`.
        """
        raise error

    def after_crash(self, sources: Sources, times: int) -> ResultT | None:
        """Decide what happens after the task's process has died: return a final result, or None to run the task again.

        `times` counts this task's crashes so far. The default implementation raises WorkerDied.
        """
        raise WorkerDied


TaskT = TypeVar("TaskT", bound=Task[Any])


class Runner(Protocol[TaskT, ResultT]):
    """A place where tasks run: this process, a pool of child processes, or the workers of a queue."""

    @property
    def has_room(self) -> bool: ...

    def submit(self, task: TaskT) -> None: ...

    def collect(self, timeout: float) -> list[tuple[TaskT, ResultT | None]]:
        """Wait at most `timeout` seconds, and return each task that has ended, with its result.

        The result is None if the task's process has died.
        """

    def close(self) -> None:
        """Shut the runner down, and abandon the tasks that have not ended."""


class InProcess(Generic[TaskT, ResultT]):
    """Runs one task at a time in the caller's own process."""

    def __init__(self, sources: Sources, progress: Callable[[TaskT, int, int], None] | None = None) -> None:
        self._sources, self._progress = sources, progress
        self._tasks: list[TaskT] = []

    @property
    def has_room(self) -> bool:
        return not self._tasks

    def submit(self, task: TaskT) -> None:
        self._tasks.append(task)

    def collect(self, timeout: float) -> list[tuple[TaskT, ResultT | None]]:
        task = self._tasks.pop()
        return [(task, task.run(self._sources, self._progress and partial(self._progress, task)))]

    def close(self) -> None:
        self._tasks.clear()


def run_tasks(
    tasks: Sequence[TaskT], runner: Runner[TaskT, ResultT], sources: Sources, quiet: float | None = None
) -> Iterator[ResultT]:
    """Run the tasks on `runner`, and yield their final results in the order of the tasks.

    Tasks for the same package never run together. If a task's process dies, the task's `after_crash` decides whether to
    run the task again.

    A task is also repeated, up to five times, if the catalogue data or a rights table changed during its run. The
    changed files must first stay unchanged for `quiet` seconds.
    """
    waiting, unreported = deque(tasks), deque(tasks)
    busy_names: set[str | None] = set()
    results: dict[TaskT, ResultT] = {}
    crashes, rereadings = Counter[TaskT](), Counter[TaskT]()
    while unreported:
        while waiting and runner.has_room and waiting[0].package_name not in busy_names - {None}:
            busy_names.add(waiting[0].package_name)
            runner.submit(waiting.popleft())
        for task, result in runner.collect(1):
            busy_names.discard(task.package_name)
            if result is None:
                crashes[task] += 1
                result = task.after_crash(sources, crashes[task])
            elif task.needs_new_sources(result) and rereadings[task] < _MOST_REREADINGS:
                rereadings[task] += 1
                result = None
                try:
                    if not sources.are_current():
                        sources.catch_up(QUIET_SECONDS if quiet is None else quiet)
                except SetupError as error:
                    result = task.without_sources(sources, error)
            if result is None:
                waiting.appendleft(task)
            else:
                results[task] = result
        while unreported and unreported[0] in results:
            yield results.pop(unreported.popleft())
