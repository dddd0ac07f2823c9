"""Local worker processes, one task at a time each, so that a dead worker tells which package killed it."""

import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Any, Generic, NamedTuple

from sip_rights.sources.current import Sources
from sip_rights.work.scheduling import ResultT, Task, TaskT

_SIGNALS = {signal.SIGINT, signal.SIGTERM}
_TASKS_PER_WORKER = 500
"""A worker grows by a few kilobytes with each package, so a service replaces it now and then."""
_GRACE = 10
"""Seconds for a worker to clear its staging folder once it is told to stop."""


class _Done(NamedTuple):
    result: Any


@dataclass
class _Worker(Generic[TaskT]):
    process: BaseProcess
    pipe: Connection
    generation: int
    """Which reading of the sources it was forked with."""
    task: TaskT | None = None
    done: int = 0


class Pool(Generic[TaskT, ResultT]):
    """For jobs `TaskT` whose `run` gives `ResultT`. Workers are forked, so they share the sources of this process."""

    def __init__(self, sources: Sources, size: int, progress: Callable[[TaskT, int, int], None] | None = None) -> None:
        self._sources, self._size, self._progress = sources, size, progress
        self._workers: list[_Worker[TaskT]] = []

    @property
    def has_room(self) -> bool:
        return sum(each.task is not None for each in self._workers) < self._size

    def submit(self, task: TaskT) -> None:
        for idle in [each for each in self._workers if each.task is None]:
            if idle.generation != self._sources.generation or not idle.process.is_alive():
                idle.process.terminate()
                self._reap(idle)
        worker = next((each for each in self._workers if each.task is None), None) or self._start()
        worker.task = task
        with suppress(OSError):  # It has just died, as `collect` will find.
            worker.pipe.send(task)

    def _start(self) -> _Worker[TaskT]:
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self._sources), daemon=True)
        # Until the child has set its own handlers, it would run ours.
        before = signal.pthread_sigmask(signal.SIG_BLOCK, _SIGNALS)
        try:
            process.start()
            self._workers.append(_Worker(process, ours, self._sources.generation))
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)
            theirs.close()
        return self._workers[-1]

    def collect(self, timeout: float) -> list[tuple[TaskT, ResultT | None]]:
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
        worker.pipe.close()
        worker.process.join(_GRACE)
        worker.process.kill()
        worker.process.join()
        worker.process.close()
        self._workers.remove(worker)

    def close(self) -> None:
        for worker in self._workers:
            worker.process.terminate()
        for worker in list(self._workers):
            self._reap(worker)


def _serve(pipe: Connection, sources: Sources) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent decides.
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_die_with_parent, daemon=True).start()
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _SIGNALS)
    told = 0.0

    def progress(done: int, total: int) -> None:
        nonlocal told
        if time.monotonic() - told > 0.1:
            told = time.monotonic()
            pipe.send((done, total))

    with suppress(EOFError, ConnectionError):
        while True:
            task: Task[Any] = pipe.recv()
            pipe.send(_Done(task.run(sources, progress)))


def _leave(*_: object) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    sys.exit()


def _die_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
