"""Work that may take longer than a browser waits. It runs in a thread, and its page tells how far it has come."""

import secrets
import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from werkzeug import Response

from sip_rights.base.language import Text
from sip_rights.base.log import log
from sip_rights.base.progress import Progress

Result = TypeVar("Result")
_KEPT = 100


class BackgroundTask(Generic[Result]):
    def __init__(
        self,
        title: Text,
        work: Callable[[Progress], Result],
        show: Callable[[Result], Response],
        refuse: Callable[[Exception], Response],
        *,
        writes: bool,
        sources: str = "",
    ) -> None:
        """`work` knows nothing of requests. `show` or `refuse` draws its end, each time that somebody asks for it."""
        self.key, self.title, self.writes = secrets.token_urlsafe(12), title, writes
        self.sources = sources
        """Differs once a source is not what it was when this began."""
        self.confirmed_by: str | None = None
        """For a preview, the key of the errand that has carried it out."""
        self.done = self.total = 0
        self.answer: Callable[[], Response] | None = None
        self._work, self._show, self._refuse = work, show, refuse
        # The register survives a kill at any step, so ending the server need not wait.
        self._thread = threading.Thread(target=self._run, daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wait(self, seconds: float) -> None:
        self._thread.join(seconds)

    def _run(self) -> None:
        try:
            result = self._work(self._note)
        except Exception as error:
            failure = error
            if self.writes:
                log.warning("a change at the desk failed", what=self.title.render("en"), cause=str(error))
            self.answer = lambda: self._refuse(failure)
        else:
            self.answer = lambda: self._show(result)

    def _note(self, done: int, total: int) -> None:
        self.done, self.total = done, total


class BackgroundTasks:
    """Those under way, and the latest that have ended."""

    def __init__(self) -> None:
        self._all: dict[str, BackgroundTask[Any]] = {}
        self._lock = threading.Lock()

    def start(self, errand: BackgroundTask[Any]) -> None:
        with self._lock:
            ended = [key for key, each in self._all.items() if each.answer]
            for key in ended[:-_KEPT]:
                del self._all[key]
            self._all[errand.key] = errand
            errand.start()

    def find(self, key: str) -> BackgroundTask[Any] | None:
        return self._all.get(key)

    def running(self) -> list[BackgroundTask[Any]]:
        """Only those that change the folder: a preview is nobody else's concern."""
        with self._lock:
            return [each for each in self._all.values() if each.writes and not each.answer]
