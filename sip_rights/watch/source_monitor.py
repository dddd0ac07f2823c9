"""Keeping a watcher's table and catalogue data current, without ever working from a half-saved file."""

import os

from sip_rights.base.errors import SetupError
from sip_rights.base.files.trees import stamp
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.register import run_settings
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources, Stamps
from sip_rights.watch.inbox import Backoff
from sip_rights.work.run import notices_of, to_the_log


class SourceMonitor:
    """Half a table may well be a valid table, so a changed file must settle like a delivery before it is read."""

    def __init__(self, output: OutputFolder, settings: Settings) -> None:
        self._output, self._named = output, settings
        self._recalled = run_settings.RunSettings(settings)
        self._recalled_from: object = None
        self._is_remembered = False
        self.sources: Sources | None = None
        self._seen: Stamps | None = None
        self._tried: Stamps | None = None
        self._since = 0.0
        self._fault = ""
        self._retry = Backoff()

    def stamps(self) -> Stamps:
        return Stamps.of(self._recalled.settings)

    def look(self, now: float) -> None:
        """Read the sources if they have changed and settled. Raises OSError.

        With --once, a fault at the start raises SetupError.
        """
        first = self._seen is None
        try:
            self._recall()
            if (stamps := self.stamps()) != self._seen:
                self._seen, self._since, self._retry = stamps, now, Backoff()
            # A fault may lie outside the files, as a full temporary folder does, so it is tried again unchanged too.
            due = self._retry.not_before <= now if self._fault else self._outdated
            if first or (due and self._settled(now)):
                self._reload()
        except SetupError as error:
            if first and self._named.once:
                raise
            self._pause(error, now)
        if self.sources and not self._is_remembered:
            self._recalled.remember(self._output)
            self._is_remembered = True

    def _recall(self) -> None:
        """Follow what the folder remembers. A source that goes while it is in use is a fault, and pauses the work."""
        basis = (
            stamp(self._output.path / run_settings.FILE),
            [os.path.exists(it.place.file) for it in self._recalled.gone],
        )
        if basis != self._recalled_from:
            self._recalled, self._recalled_from = run_settings.recall(self._named), basis
            self._retry = Backoff()

    def trust(self, before: Stamps) -> None:
        """We have just rewritten review.csv, which may be the table. Our own write needs no time to settle."""
        if before == self._seen:
            self._seen = self.stamps()

    def _settled(self, now: float) -> bool:
        there = self._seen and any(self._seen.tables + self._seen.catalogue)
        return not there or now - self._since >= self._named.settle

    @property
    def _outdated(self) -> bool:
        sources = self.sources
        is_whole = sources and sources.settings == self._recalled.settings and sources.catalogue.is_intact
        return self._tried != self._seen or not is_whole

    @property
    def paused(self) -> bool:
        return bool(self._fault)

    def usable(self, now: float) -> bool:
        return self._settled(now) and not (self.paused or self._outdated)

    def _reload(self) -> None:
        self._tried = self._seen
        if self.sources and self.sources.settings == self._recalled.settings:
            self.sources.reload()
        else:
            earlier, self.sources = self.sources, Sources(self._recalled.settings)
            if earlier:
                earlier.close()
            for notice in notices_of(self._recalled, self.sources):
                to_the_log(notice)
        if self._fault:
            log.info("resumed")
        self._fault = ""

    def _pause(self, error: SetupError, now: float) -> None:
        self._retry.fail(now, self._named.watch)
        if (cause := error.render(self._named.language)) != self._fault:
            log.error("paused until the file is mended", cause=cause)
        self._fault = cause
