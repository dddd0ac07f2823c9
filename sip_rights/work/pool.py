"""Runs tasks in local worker processes. Each has one task at a time, so a dead worker shows which package killed it."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, NamedTuple

from msgspec import Struct

from sip_rights.sources.current import Sources
from sip_rights.work.scheduling import ResultT, Task, TaskT

_SIGNALS = {signal.SIGINT, signal.SIGTERM}
_TASKS_PER_WORKER = 500
"""How many tasks a worker runs before it is replaced. A worker grows by a few kilobytes with each package."""
_GRACE_SECONDS = 10
"""How long a worker may take to delete its half-written files once it is told to stop."""


class _Done(NamedTuple):
    """The message with which a worker sends a task's result. Its other messages report progress."""

    result: Any


class _Worker(Struct, Generic[TaskT]):
    """A child process, the pipe to it, and the task that it is running."""

    process: BaseProcess
    pipe: Connection
    generation: int
    """The value of `Sources.generation` when the worker was forked. If it differs now, the worker's data is outdated.
    """
    task: TaskT | None = None
    done: int = 0
    """How many tasks the worker has finished."""


class Pool(Generic[TaskT, ResultT]):
    """Runs tasks in up to `size` child processes.

    The children are forked, so they share the catalogue data and rights tables that this process has read.
    """

    def __init__(self, sources: Sources, size: int, progress: Callable[[TaskT, int, int], None] | None = None) -> None:
        self._sources, self._size, self._progress = sources, size, progress
        self._workers: list[_Worker[TaskT]] = []

    @property
    def has_room(self) -> bool:
        return sum(each.task is not None for each in self._workers) < self._size

    def submit(self, task: TaskT) -> None:
        """Send a task to an idle or a new worker process.

        Idle workers are first removed if they have died, or hold outdated catalogue data or rights tables.
        """
        for idle in [each for each in self._workers if each.task is None]:
            if idle.generation != self._sources.generation or not idle.process.is_alive():
                idle.process.terminate()
                self._reap(idle)
        worker = next((each for each in self._workers if each.task is None), None) or self._start()
        worker.task = task
        with suppress(OSError):  # The worker has just died, which `collect` will notice.
            worker.pipe.send(task)

    def _start(self) -> _Worker[TaskT]:
        """Fork a new worker, add it to the pool, and return it."""
        context = multiprocessing.get_context("fork")
        parent_end, child_end = context.Pipe()
        process = context.Process(target=_run_worker, args=(child_end, self._sources), daemon=True)
        # Block the signals until the child has set its own handlers. It would otherwise run those of the parent.
        old_mask = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
        try:
            process.start()
            self._workers.append(_Worker(process, parent_end, self._sources.generation))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, old_mask)
            child_end.close()
        return self._workers[-1]

    def collect(self, timeout: float) -> list[tuple[TaskT, ResultT | None]]:
        """Wait at most `timeout` seconds for the workers, and return each task that has ended, with its result.

        The result is None if the task's worker has died. Progress messages go to the callback, and a worker that has
        run its maximum of tasks is stopped.
        """
        ready = wait([each.pipe for each in self._workers if each.task], timeout)
        ended: list[tuple[TaskT, ResultT | None]] = []
        for worker, task in [(each, each.task) for each in self._workers if each.task and each.pipe in ready]:
            try:
                message = worker.pipe.recv()
            except (EOFError, OSError):
                self._reap(worker)
                ended.append((task, None))
                continue
            if isinstance(message, _Done):
                worker.task, worker.done = None, worker.done + 1
                ended.append((task, message.result))
                if worker.done >= _TASKS_PER_WORKER:
                    worker.process.terminate()
                    self._reap(worker)
            elif self._progress:
                self._progress(task, *message)
        return ended

    def _reap(self, worker: _Worker[TaskT]) -> None:
        """Wait for a worker to exit, kill it if it takes too long, and remove it from the pool."""
        worker.pipe.close()
        worker.process.join(_GRACE_SECONDS)
        worker.process.kill()
        worker.process.join()
        worker.process.close()
        self._workers.remove(worker)

    def close(self) -> None:
        """Stop all workers, and abandon their tasks."""
        for worker in self._workers:
            worker.process.terminate()
        for worker in list(self._workers):
            self._reap(worker)


def _run_worker(pipe: Connection, sources: Sources) -> None:
    """Run the tasks that arrive through the pipe, and send back progress and results, until the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent decides.
    signal.signal(signal.SIGTERM, _exit_on_signal)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
    last_sent = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal last_sent
        if time.monotonic() - last_sent > 0.1:
            last_sent = time.monotonic()
            pipe.send((done, total))

    with suppress(EOFError, ConnectionError):
        while True:
            task: Task[Any] = pipe.recv()
            pipe.send(_Done(task.run(sources, progress)))


def _exit_on_signal(*_: object) -> None:
    """Exit the worker by an exception, so that it cleans up. A second SIGTERM cannot interrupt the cleaning."""
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit()


def _die_with_parent() -> None:
    """Wait until the parent process has ended, and then end this worker at once."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
