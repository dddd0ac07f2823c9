"""Which deliveries are complete. It polls, because NFS and SMB send no events."""

import os
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from sip_rights.log import log
from sip_rights.settings import WatchOptions
from sip_rights.system_files import is_hidden
from sip_rights.trees import stamp, walk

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
    again: bool = False
    """It is in review, and is tried again because the table or the catalogue data has changed."""
    unfinished: bool = False


class Inbox:
    def __init__(self, path: Path, marker: str, spared: Collection[Path]) -> None:
        """`spared` are files of the settings that happen to lie in the inbox."""
        self.path, self._marker, self._spared = path, marker, spared
        self.deliveries: dict[str, Arrival] = {}

    def look(self, now: float, trusted: Collection[str]) -> None:
        """Note what is new, changed or gone. A `trusted` name is not examined, since it will be when it is taken."""
        before, self.deliveries = self.deliveries, {}
        for name in sorted(self._names()):
            known = before.get(name)
            current = known.stamp if known and name in trusted else self._stamp(self.path / name)
            if known and current == known.stamp:
                self.deliveries[name] = known
            elif current:
                self.deliveries[name] = Arrival(path=self.path / name, stamp=current, since=now)

    def _names(self) -> Iterator[str]:
        with os.scandir(self.path) as entries:
            names = {each.name for each in entries if not each.is_symlink() and each.name != "lost+found"}
        for name in names:
            marked = not self._marker or (name + self._marker in names and not name.endswith(self._marker))
            spared = any(name == each.name and each == self.path / name for each in self._spared)
            if marked and not (spared or is_hidden(name) or _PARTIAL.search(name)):
                yield name

    def _stamp(self, path: Path) -> str | None:
        try:
            return stamp(path)
        except OSError as error:
            # Taking it will fail too, and be logged and retried like any deferral.
            return f"unreadable {error.errno}"

    def is_complete(self, delivery: Arrival) -> bool:
        """An empty folder, or one with a partial upload in it, is still being filled unless a marker says otherwise."""
        if self._marker or delivery.again or not delivery.path.is_dir():
            return True
        names = [name for name, _ in walk(delivery.path)]
        partial = next(filter(_PARTIAL.search, names), None)
        if partial and not delivery.unfinished:
            log.warning("waiting for a partial upload to end", package=delivery.path.name, file=partial)
        return bool(names) and not partial

    def marker_of(self, delivery: Arrival) -> Path | None:
        return Path(f"{delivery.path}{self._marker}") if self._marker and not delivery.again else None
