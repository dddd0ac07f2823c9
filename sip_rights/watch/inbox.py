"""Which deliveries are complete. It polls, because NFS and SMB send no events."""

import os
import re
import time
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.files.trees import stamp, walk
from sip_rights.base.log import log
from sip_rights.base.settings import WatchOptions
from sip_rights.watch.writers import Writers, writers_of

_PARTIAL = re.compile(r"\.(?:part|filepart|partial|tmp|crdownload)$", re.I)


@dataclass(slots=True)
class Backoff:
    tries: int = 0
    not_before: float = 0

    def fail(self, now: float, options: WatchOptions) -> float:
        pause = min(options.retry * 2.0 ** min(self.tries, 40), options.longest_retry)
        self.tries, self.not_before = self.tries + 1, now + pause
        return pause


@dataclass(slots=True)
class Arrival(Backoff):
    """A delivery that has been seen, and not yet read."""

    path: Path = Path()
    stamp: str = ""
    since: float = 0
    """When this stamp was first seen, by our own clock. No file's time is ever compared with a clock."""
    unfinished: bool = False
    crashes: int = 0
    """How many workers in a row have died while they processed this delivery."""


class Inbox:
    def __init__(self, path: Path, marker: str, spared: Collection[Path]) -> None:
        """`spared` are files of the settings that happen to lie in the inbox."""
        self.path, self._marker, self._spared = path, marker, spared
        self.deliveries: dict[str, Arrival] = {}
        self._first_seen: dict[str, float] = {}
        """Also of those that wait for their marker."""
        self.last_look = 0.0

    def look(self, now: float, trusted: Collection[str]) -> None:
        """Note what is new, changed or gone. A `trusted` name is not examined, since it will be when it is taken."""
        with os.scandir(self.path) as entries:
            there = {each.name for each in entries if not each.is_symlink()}
        self._first_seen = {name: self._first_seen.get(name, now) for name in sorted(there) if self._is_delivery(name)}
        before, self.deliveries, self.last_look = self.deliveries, {}, time.time()
        for name in (each for each in self._first_seen if each + self._marker in there):
            known = before.get(name)
            current = known.stamp if known and name in trusted else self._stamp(self.path / name)
            if known and current == known.stamp:
                self.deliveries[name] = known
            elif current:
                self.deliveries[name] = Arrival(path=self.path / name, stamp=current, since=now)

    def _is_delivery(self, name: str) -> bool:
        is_marker = self._marker and name.endswith(self._marker)
        spared = name == "lost+found" or any(name == each.name and each == self.path / name for each in self._spared)
        return not (is_marker or spared or is_hidden(name) or _PARTIAL.search(name))

    def oldest(self, now: float) -> float:
        """Seconds. The change time carries an age over a restart; it is only ever shown, and decides nothing."""
        ages = [0.0]
        for name, since in self._first_seen.items():
            with suppress(OSError):
                ages += [time.time() - os.lstat(self.path / name).st_ctime, now - since]
        return max(ages)

    def _stamp(self, path: Path) -> str | None:
        try:
            return stamp(path)
        except OSError as error:
            # Taking it will fail too, and be logged and retried like any deferral.
            return f"unreadable {error.errno}"

    def is_complete(self, delivery: Arrival) -> bool:
        """Without a marker, not while it is empty, holds a partial upload or is open for writing."""
        if self._marker:
            return True
        names = [name for name, _ in walk(delivery.path)] if delivery.path.is_dir() else [delivery.path.name]
        if partial := next(filter(_PARTIAL.search, names), None):
            if not delivery.unfinished:
                log.warning("waiting for a partial upload to end", package=delivery.path.name, file=partial)
            return False
        if writers_of(delivery.path) is Writers.SOME:
            if not delivery.unfinished:
                log.warning("waiting for an upload to close its file", package=delivery.path.name)
            return False
        return bool(names)

    def forget(self, delivery: Arrival) -> None:
        self.deliveries.pop(delivery.path.name, None)

    def marker_of(self, delivery: Arrival) -> Path | None:
        return Path(f"{delivery.path}{self._marker}") if self._marker else None
