"""Tasks that may take longer than a browser waits. Each runs in a thread, while its page shows the progress."""

import secrets
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Generic, TypeVar

from werkzeug import Response

from sip_rights.base.language import Text
from sip_rights.base.log import log
from sip_rights.base.progress import Progress

Result = TypeVar("Result")
_MAX_FINISHED = 100


@dataclass(eq=False)
class BackgroundTask(Generic[Result]):
    """A piece of work that runs in its own thread, with the functions that show how it ended."""

    title: Text
    work: Callable[[Progress], Result]
    """Runs outside any request, so it must not use Flask's `request` or `g`."""
    show_result: Callable[[Result], Response]
    show_error: Callable[[Exception], Response]
    writes: bool
    """True if the task changes the output folder, and False for a preview or a lookup."""
    is_refresh: bool
    """True if the task assesses the rights of all packages again and saves the results."""
    sources: str
    """A checksum of the catalogue and table files' versions when the task began, to notice a later change of one."""
    key: str = field(default_factory=lambda: secrets.token_urlsafe(12))
    confirmed_by: str | None = None
    """For a preview that staff have confirmed, the key of the task that makes the change."""
    done: int = 0
    total: int = 0
    answer: Callable[[], Response] | None = None
    """Renders the result or the error, anew for each request. None until the work has ended."""

    def __post_init__(self) -> None:
        # The register survives being killed at any step, so the server need not wait for this thread when it ends.
        self.thread = threading.Thread(target=self._run, daemon=True)

    def _run(self) -> None:
        """Call the task's `work`, and set `answer` to a function that renders its result or the error that it raised.

        The error is also logged if the task changes the output folder.
        """
        try:
            self.answer = partial(self.show_result, self.work(self._set_progress))
        except Exception as error:
            if self.writes:
                log.warning("a change at the desk failed", what=self.title.render("en"), cause=str(error))
            self.answer = partial(self.show_error, error)

    def _set_progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total


class BackgroundTasks:
    """Holds the web interface's background tasks: those that are running, and the most recent finished ones."""

    def __init__(self) -> None:
        self._all: dict[str, BackgroundTask[Any]] = {}
        self._lock = threading.Lock()

    def start(self, task: BackgroundTask[Any]) -> None:
        """Register a task and start its thread. The oldest finished tasks are forgotten if there are too many."""
        with self._lock:
            finished = [key for key, each in self._all.items() if each.answer]
            for key in finished[:-_MAX_FINISHED]:
                del self._all[key]
            self._all[task.key] = task
            task.thread.start()

    def find(self, key: str) -> BackgroundTask[Any] | None:
        return self._all.get(key)

    def running(self) -> list[BackgroundTask[Any]]:
        """Return the unfinished background tasks that change the output folder.

        A task that only previews a change is left out, as it concerns no other user.
        """
        with self._lock:
            return [each for each in self._all.values() if each.writes and not each.answer]
