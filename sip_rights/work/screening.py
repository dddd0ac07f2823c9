"""Finding on all cores the names for which a refresh has something to do. The children only read."""

import os
import signal
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress

_WORTH_A_CHILD = 50


def screened(names: Sequence[str], is_settled: Callable[[str], bool], cores: int) -> Generator[bool, None, None]:
    """For each name in turn: is it known to be settled? In any doubt, and if a child dies, it is not."""
    count = min(cores, len(names) // _WORTH_A_CHILD)
    if count < 2 or threading.active_count() > 1:  # A fork would copy the locks that other threads hold.
        yield from (False for _ in names)
        return
    children: list[tuple[int, int]] = []
    try:
        for first in range(count):
            children.append(_start(names[first::count], is_settled, [pipe for _, pipe in children]))
        for index in range(len(names)):
            yield os.read(children[index % count][1], 1) == b"y"
    finally:
        for pid, pipe in children:
            os.close(pipe)
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(pid, signal.SIGKILL)
                os.waitpid(pid, 0)


def _start(names: Sequence[str], is_settled: Callable[[str], bool], others: list[int]) -> tuple[int, int]:
    """A child ends at its next answer once nobody listens, so it never outlives a parent that is killed."""
    reading, writing = os.pipe()
    if pid := os.fork():
        os.close(writing)
        return pid, reading
    try:
        for pipe in (reading, *others):
            os.close(pipe)
        for name in names:
            os.write(writing, b"y" if is_settled(name) else b"n")
    finally:
        os._exit(0)
