"""The state that the web interface keeps between requests. Everything of lasting value is in the output folder."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from flask import current_app

from sip_rights.base.errors import SetupError, as_setup_error
from sip_rights.base.language import Lang, Text, printable
from sip_rights.base.settings import Settings
from sip_rights.desk.background import BackgroundTasks
from sip_rights.desk.history import DecisionHistory
from sip_rights.overview import upkeep
from sip_rights.overview.search import Search, SearchHit, open_search
from sip_rights.overview.search_index import read_report, report_files
from sip_rights.register import assessed_sources, due_hooks, run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.report.model import Report

_WAIT_SECONDS = 0.2
"""How long a page waits for the search index to be updated. In a large folder, a later page shows the update."""


class Desk:
    """The state of the staff's web interface: the output folder that it serves, its settings and background tasks."""

    def __init__(self, settings: Settings) -> None:
        """Prepare the web interface to serve the output folder `settings.out`.

        The folder's search index is updated, and the settings are saved in the folder if it has none.

        If the folder has no record of which catalogue exports and rights tables its packages were assessed with, the
        present files are recorded as applied. Files that staff have uploaded are not.

        Raises SetupError if `settings.out` is no output folder, or cannot be written.
        """
        self.language_asked_for = settings.lang
        self.folder = OutputFolder(Path(os.path.abspath(settings.out or "")), required=settings.require_out)
        self.tasks = BackgroundTasks()
        self._lock = threading.Lock()
        self._index_thread: threading.Thread | None = None
        self._marker_time: int | None = None
        if not self.folder.reports.is_dir():
            raise SetupError(Text("no-reports", path=str(settings.out)))
        with as_setup_error("cannot-write"):
            self.folder.prepare()
            run_settings.adopt(self.folder, settings)
            upkeep.update_search_index(self.folder)
        # What the desk writes stays in the folder's language, whoever presses the button.
        self.settings = settings.replace(dry_run=False, lang=settings.lang or _language_of(self.folder))
        # If no refresh has recorded its sources, those that runs have named count as applied, but uploads do not.
        if assessed_sources.last_editions(self.folder) is None:
            own = printable(str(self.folder.path / "sources"))
            named = {path: it for path, it in self.editions().items() if not Path(path).is_relative_to(own)}
            assessed_sources.note(self.folder, named)

    def editions(self) -> dict[str, str]:
        """Return a version string for each catalogue export and rights table in use, by path. It changes with the file.

        The result is empty if the files cannot be read, because a faulty file must not keep pages from opening. The
        background task that reads the file reports the fault.
        """
        try:
            return assessed_sources.editions(run_settings.with_remembered(self.settings))
        except (OSError, SetupError):
            return {}

    def unapplied_sources(self) -> list[str]:
        """Return the names of the catalogue exports and rights tables that changed since all packages were assessed.

        The list is empty while the command `watch` runs on the output folder, because it applies such changes itself.
        """
        changed = assessed_sources.changed_since(self.folder, self.editions())
        return [] if changed and due_hooks.is_watched(self.folder) else [os.path.basename(each) for each in changed]

    @contextmanager
    def applying(self, table: Path) -> Iterator[None]:
        """Record a rights table as applied to all packages once the `with` block has ended without an error.

        The block is expected to edit the table and to reassess the affected packages. The record keeps staff from being
        asked to assess all packages again. Nothing is recorded if the table had unapplied changes before the block.
        """
        path = printable(str(table))
        was_applied = path not in assessed_sources.changed_since(self.folder, self.editions())
        yield
        if was_applied and (edition := self.editions().get(path)):
            assessed_sources.note(self.folder, (assessed_sources.last_editions(self.folder) or {}) | {path: edition})

    def history(self, name: str) -> DecisionHistory:
        return DecisionHistory(self.folder, name, self.settings)

    def report(self, hit: SearchHit, lang: Lang) -> Report | None:
        """Read the package report that a search has found, in `lang`. Return None if it is now missing or damaged."""
        report = read_report(self.folder.reports / os.fsdecode(hit.file))
        return report and report.in_language(lang)

    @contextmanager
    def search(self) -> Iterator[Search]:
        """Open the search index for queries, after giving it a moment to catch up with new reports."""
        self._update_index_if_stale()
        with open_search(self.folder) as search:
            yield search

    def _update_index_if_stale(self) -> None:
        """Start updating the search index in a thread if package reports have changed, and wait briefly for it.

        A command that processes packages updates the index only at its end, but touches a marker file with each new
        report. That file's modification time shows the change.
        """
        with self._lock, suppress(FileNotFoundError):
            marker_time = self.folder.stale_marker.stat().st_mtime_ns
            if marker_time != self._marker_time and not (self._index_thread and self._index_thread.is_alive()):
                self._marker_time = marker_time
                self._index_thread = threading.Thread(target=self._update_index, daemon=True)
                self._index_thread.start()
        if self._index_thread:
            self._index_thread.join(_WAIT_SECONDS)

    def _update_index(self) -> None:
        try:
            upkeep.update_search_index(self.folder)
        except OSError:
            self._marker_time = None  # The next request tries again.


def _language_of(folder: OutputFolder) -> Lang | None:
    """Return the language of the first readable package report in the output folder, or None if there is none."""
    reports = (read_report(Path(entry.path)) for _, entry in report_files(folder))
    return next((each.lang for each in reports if each), None)


def desk() -> Desk:
    """Return the state (output folder, settings, background tasks) of the current Flask application."""
    found: Desk = current_app.extensions["desk"]
    return found
