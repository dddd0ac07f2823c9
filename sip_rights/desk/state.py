"""What the desk holds between two requests. All that matters is in the folder."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flask import current_app

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Lang, Text, os_cause, printable
from sip_rights.base.settings import Settings
from sip_rights.desk.background import BackgroundTasks
from sip_rights.desk.past import DecisionHistory
from sip_rights.overview import upkeep
from sip_rights.overview.search import Search, SearchHit, open_search
from sip_rights.overview.search_index import read_report, report_files
from sip_rights.register import assessed_sources, due_hooks, run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report

_PATIENCE = 0.2
"""Seconds for which a page waits for the ledger to catch up. A large folder's next page will be current."""


class Desk:
    def __init__(self, settings: Settings) -> None:
        """Raises SetupError if `settings.out` is no output folder, or cannot be written."""
        self.language_asked_for = settings.lang
        self.folder = OutputFolder(Path(os.path.abspath(settings.out or "")), required=settings.require_out)
        self.errands = BackgroundTasks()
        self._lock = threading.Lock()
        self._catching_up: threading.Thread | None = None
        self._last_news: int | None = None
        if not self.folder.reports.is_dir():
            raise SetupError(Text("no-reports", path=str(settings.out)))
        try:
            self.folder.prepare()
            run_settings.adopt(self.folder, settings)
            upkeep.update_search_index(self.folder)
        except OSError as error:
            raise SetupError(Text("cannot-write", cause=os_cause(error))) from error
        # What the desk writes stays in the folder's language, whoever presses the button.
        self.settings = settings.replace(dry_run=False, lang=settings.lang or _language_of(self.folder))
        if assessed_sources.last(self.folder) is None:  # What runs have named, they have read.
            own = printable(str(self.folder.path / "sources"))
            named = {path: it for path, it in self.editions().items() if not Path(path).is_relative_to(own)}
            assessed_sources.note(self.folder, named)

    def editions(self) -> dict[str, str]:
        """Those of the sources now. A faulty one is named by the work that reads it, and keeps no page from opening."""
        try:
            return assessed_sources.editions(run_settings.with_remembered(self.settings))
        except (OSError, SetupError):
            return {}

    def unapplied(self) -> list[str]:
        """The sources that have changed since all packages were assessed. A watcher sees to them itself."""
        changed = assessed_sources.changed_since(self.folder, self.editions())
        return [] if changed and due_hooks.is_watched(self.folder) else [os.path.basename(each) for each in changed]

    @contextmanager
    def applying(self, table: Path) -> Iterator[None]:
        """For a change of this table that is brought to all packages that it concerns, so that it needs no refresh."""
        path = printable(str(table))
        was_applied = path not in assessed_sources.changed_since(self.folder, self.editions())
        yield
        if was_applied and (edition := self.editions().get(path)):
            assessed_sources.note(self.folder, (assessed_sources.last(self.folder) or {}) | {path: edition})

    def past(self, name: str) -> DecisionHistory:
        return DecisionHistory(self.folder, name, self.settings)

    def report(self, line: SearchHit, lang: Lang) -> Report | None:
        """None if it has gone since the ledger saw it."""
        report = read_report(self.folder.reports / os.fsdecode(line.file))
        return report and report.in_language(lang)

    @contextmanager
    def search(self) -> Iterator[Search]:
        self._keep_up()
        with open_search(self.folder) as search:
            yield search

    def _keep_up(self) -> None:
        """A run makes the overview only at its end, but marks each new report at once."""
        with self._lock, suppress(FileNotFoundError):
            news = self.folder.stale_marker.stat().st_mtime_ns
            if news != self._last_news and not (self._catching_up and self._catching_up.is_alive()):
                self._last_news = news
                self._catching_up = threading.Thread(target=self._catch_up, daemon=True)
                self._catching_up.start()
        if self._catching_up:
            self._catching_up.join(_PATIENCE)

    def _catch_up(self) -> None:
        try:
            upkeep.update_search_index(self.folder)
        except OSError:
            self._last_news = None  # The next request tries again.


def _language_of(folder: OutputFolder) -> Lang | None:
    reports = (read_report(Path(entry.path)) for _, entry in report_files(folder))
    return next((each.lang for each in reports if each), None)


def desk() -> Desk:
    """That of the request in hand."""
    found: Desk = current_app.extensions["desk"]
    return found
