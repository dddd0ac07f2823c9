"""Keeps a watcher's sources (rights tables and catalogue data) current, without ever working from a half-saved file."""

import os

from sip_rights.base.errors import SetupError
from sip_rights.base.files.trees import stamp
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.register import run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources, Stamps
from sip_rights.watch.inbox import Backoff
from sip_rights.work.run import log_notice, setup_notices


class SourceMonitor:
    """Reads a watcher's catalogue data and rights tables again when they change, and pauses work while they are faulty.

    Half a table may well be a valid table. So a changed file, like a delivered package, must stay unchanged for the
    time of the setting `settle` before it is read.
    """

    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._given_settings = output, settings
        self._run_settings = run_settings.RunSettings(settings)
        self._run_settings_basis: object = None
        self._is_remembered = False
        self.sources: Sources | None = None
        self._seen: Stamps | None = None
        """The hashes of the size and times of the catalogue files and rights tables at the last poll."""
        self._tried: Stamps | None = None
        """The same hashes at the last try to read the files."""
        self._since = 0.0
        """When a change of the files was last seen."""
        self._error = ""
        """Why the catalogue data or rights tables could not be read. It is empty if they could."""
        self._retry = Backoff()

    def stamps(self) -> Stamps:
        """Return a hash of the current size and times of each rights table and catalogue file. Any write changes it."""
        return Stamps.of(self._run_settings.settings)

    def poll(self, now: float) -> None:
        """Load the catalogue data and rights tables at the first call, and reload them when their files have changed.

        A changed file is read only after it has stayed the same for `settle` seconds. A faulty file pauses the
        watcher's work, and is retried. With --once, a file that is faulty at the start raises SetupError instead. After
        the first successful reading, the settings are saved in the output folder for later runs. Raises OSError.
        """
        first = self._seen is None
        try:
            self._load_run_settings()
            if (stamps := self.stamps()) != self._seen:
                self._seen, self._since, self._retry = stamps, now, Backoff()
            # An error may have another cause, such as a full temporary folder, so unchanged files are retried too.
            due = self._retry.not_before <= now if self._error else self._outdated
            if first or (due and self._has_settled(now)):
                self._reload()
        except SetupError as error:
            if first and self._given_settings.once:
                raise
            self._pause(error, now)
        if self.sources and not self._is_remembered:
            self._run_settings.remember(self._output)
            self._is_remembered = True

    def _load_run_settings(self) -> None:
        """Fill the gaps in the watcher's settings from the output folder's register.json, which records the last run.

        This is repeated only if register.json has changed, or if a remembered catalogue file or rights table was
        missing and is back. So a file that disappears while in use stays in the settings, and pauses the work.
        """
        are_back = [os.path.exists(each.place.file) for each in self._run_settings.gone]
        basis = (stamp(self._output.path / run_settings.FILE), are_back)
        if basis != self._run_settings_basis:
            self._run_settings, self._run_settings_basis = run_settings.recall(self._given_settings), basis
            self._retry = Backoff()

    def accept_own_write(self, before: Stamps) -> None:
        """Note that the watcher itself has just rewritten review.csv, so that the change causes no wait.

        review.csv may be one of the rights tables, and a changed table is normally read only after `settle` seconds.
        `before` holds the result of `stamps` from just before the write. If it shows that somebody else has changed a
        file too, the wait still applies.
        """
        if before == self._seen:
            self._seen = self.stamps()

    def _has_settled(self, now: float) -> bool:
        """Tell whether the catalogue files and rights tables are unchanged for `settle` seconds, or none exists."""
        any_exists = self._seen and any(self._seen.tables + self._seen.catalogue)
        return not any_exists or now - self._since >= self._given_settings.settle

    @property
    def _outdated(self) -> bool:
        """True if the catalogue data and rights tables must be read.

        That is so if their files or the settings have changed, the catalogue's index is lost, or they were never read.
        """
        sources = self.sources
        is_whole = sources and sources.settings == self._run_settings.settings and sources.catalogue.is_intact
        return self._tried != self._seen or not is_whole

    @property
    def paused(self) -> bool:
        """True while the catalogue data or a rights table cannot be read."""
        return bool(self._error)

    def usable(self, now: float) -> bool:
        """Tell whether the catalogue data and rights tables are loaded, are up to date, and have stopped changing."""
        return self._has_settled(now) and not (self.paused or self._outdated)

    def _reload(self) -> None:
        """Read the catalogue data and rights tables again, and end any pause that a faulty file had caused.

        If the settings have changed, `sources` becomes a new object, and the messages about the setup are logged.
        Raises SetupError.
        """
        self._tried = self._seen
        if self.sources and self.sources.settings == self._run_settings.settings:
            self.sources.reload()
        else:
            earlier, self.sources = self.sources, Sources(self._run_settings.settings)
            if earlier:
                earlier.close()
            for notice in setup_notices(self._run_settings, self.sources):
                log_notice(notice)
        if self._error:
            log.info("resumed")
        self._error = ""

    def _pause(self, error: SetupError, now: float) -> None:
        """Pause the watcher's work because a catalogue file or rights table is faulty, and set the time of the next
        try.

        The error is logged if it differs from the last one.
        """
        self._retry.postpone(now, self._given_settings.watch)
        if (cause := error.render(self._given_settings.language)) != self._error:
            log.error("paused until the file is mended", cause=cause)
        self._error = cause
