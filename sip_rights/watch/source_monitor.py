"""Keeping a watcher's table and catalogue data current, without ever working from a half-saved file."""

from sip_rights.findings import SetupError
from sip_rights.log import log
from sip_rights.settings import Settings
from sip_rights.sources import Sources, Stamps


class SourceMonitor:
    """Half a table may well be a valid table, so a changed file must settle like a delivery before it is read."""

    def __init__(self, settings: Settings, now: float) -> None:
        self._settings = settings
        self.sources: Sources | None = None
        self._seen, self._since = self.stamps(), now
        self._tried: object = None
        self._faulty = False
        try:
            self.sources, self._tried = Sources(settings), self._seen
        except SetupError:
            if settings.once:
                raise

    def stamps(self) -> Stamps:
        return Stamps.of(self._settings)

    def look(self, now: float) -> None:
        if (stamps := self.stamps()) != self._seen:
            self._seen, self._since = stamps, now

    def trust(self, before: Stamps) -> None:
        """We have just rewritten review.csv, which may be the table. Our own write needs no time to settle."""
        if before == self._seen:
            self._seen = self.stamps()

    def settled(self, now: float) -> bool:
        return not any(self._seen.tables + self._seen.catalogue) or now - self._since >= self._settings.settle

    @property
    def outdated(self) -> bool:
        return self._tried != self._seen

    @property
    def paused(self) -> bool:
        return self._faulty or self.sources is None

    def usable(self, now: float) -> bool:
        return self.settled(now) and not (self.paused or self.outdated)

    def reload(self) -> None:
        self._tried = self._seen
        try:
            if self.sources:
                self.sources.reload()
            else:
                self.sources = Sources(self._settings)
        except SetupError as error:
            self._faulty = True
            log.error("paused until the file is mended", cause=error.render(self._settings.language))
        else:
            if self._faulty:
                log.info("resumed")
            self._faulty = False
