"""Keeping a watcher's table and catalogue data current, without ever working from a half-saved file."""

from sip_rights.findings import SetupError
from sip_rights.log import log
from sip_rights.settings import Settings
from sip_rights.sources import Sources, Stamps
from sip_rights.watch.inbox import Backoff


class SourceMonitor:
    """Half a table may well be a valid table, so a changed file must settle like a delivery before it is read."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self.sources: Sources | None = None
        self._seen: Stamps | None = None
        self._tried: Stamps | None = None
        self._since = 0.0
        self._fault = ""
        self._retry = Backoff()

    def stamps(self) -> Stamps:
        return Stamps.of(self._settings)

    def look(self, now: float) -> None:
        """Read the sources if they have changed and settled. With --once, a fault at the start raises SetupError."""
        first = self._seen is None
        if (stamps := self.stamps()) != self._seen:
            self._seen, self._since, self._retry = stamps, now, Backoff()
        # A fault may lie outside the files, as a full temporary folder does, so it is tried again unchanged too.
        due = self._retry.not_before <= now if self._fault else self._outdated
        if first or (due and self._settled(now)):
            self._reload(now, strict=first and self._settings.once)

    def trust(self, before: Stamps) -> None:
        """We have just rewritten review.csv, which may be the table. Our own write needs no time to settle."""
        if before == self._seen:
            self._seen = self.stamps()

    def _settled(self, now: float) -> bool:
        there = self._seen and any(self._seen.tables + self._seen.catalogue)
        return not there or now - self._since >= self._settings.settle

    @property
    def _outdated(self) -> bool:
        return self._tried != self._seen or not (self.sources and self.sources.catalogue.is_intact)

    @property
    def paused(self) -> bool:
        return bool(self._fault)

    def usable(self, now: float) -> bool:
        return self._settled(now) and not (self.paused or self._outdated)

    def _reload(self, now: float, *, strict: bool) -> None:
        self._tried = self._seen
        try:
            if self.sources:
                self.sources.reload()
            else:
                self.sources = Sources(self._settings)
        except SetupError as error:
            if strict:
                raise
            self._retry.fail(now, self._settings.watch)
            if (cause := error.render(self._settings.language)) != self._fault:
                log.error("paused until the file is mended", cause=cause)
            self._fault = cause
        else:
            if self._fault:
                log.info("resumed")
            self._fault = ""
