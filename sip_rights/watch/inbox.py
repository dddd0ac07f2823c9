"""Finds the delivered packages in the watched inbox folder, and tells which have fully arrived.

It polls, because NFS and SMB send no events.
"""

import os
import re
import time
from collections.abc import Collection
from contextlib import suppress
from pathlib import Path

from msgspec import Struct

from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.files.trees import stamp, walk
from sip_rights.base.log import log
from sip_rights.base.settings import WatchOptions
from sip_rights.watch.writers import Writers, writers_of

_PARTIAL = re.compile(r"\.(?:part|filepart|partial|tmp|crdownload)$", re.I)
"""The endings that upload tools give to a file while they write it."""


class Backoff(Struct):
    """Counts the failed tries of a piece of work, and holds the earliest time for the next try."""

    tries: int = 0
    not_before: float = 0

    def postpone(self, now: float, options: WatchOptions) -> float:
        """Count a failed try, and return the seconds until the next. The pause doubles with each try, up to a limit."""
        pause = min(options.retry * 2.0 ** min(self.tries, 40), options.longest_retry)
        self.tries, self.not_before = self.tries + 1, now + pause
        return pause


class Arrival(Backoff):
    """A delivered package that has been seen in the inbox, and has no final result yet."""

    path: Path = Path()
    stamp: str = ""
    """A hash of the package's file names, sizes and times, which changes with any write."""
    since: float = 0
    """When `stamp` first had this value, by the monotonic clock. No decision compares a file's time with a clock."""
    unfinished: bool = False
    """True once the package has been found to be incomplete, though its files had stopped changing."""
    crashes: int = 0
    """How many workers in a row have died while they processed this delivery."""


class Inbox:
    """Keeps track of the delivered packages in the watched folder."""

    def __init__(self, path: Path, marker: str, ignored: Collection[Path]) -> None:
        """Prepare to watch the folder `path` for packages.

        `marker` is the suffix of the file with which a producer marks an upload as complete, or "" if no such file is
        used. `ignored` lists files that may lie in the inbox but are not packages, such as a rights table.
        """
        self.path, self._marker, self._ignored = path, marker, ignored
        self.deliveries: dict[str, Arrival] = {}
        self._first_seen: dict[str, float] = {}
        """When each package was first seen, by name, including those that still wait for their marker file."""
        self.last_poll = 0.0

    def poll(self, now: float, trusted: Collection[str]) -> None:
        """List the inbox folder, and update `deliveries` with the packages that are new, changed or gone.

        Symbolic links, and packages that still lack a required marker file, are left out. A known package whose name is
        in `trusted` is not examined for changes, since that is done when its processing starts.
        """
        with os.scandir(self.path) as entries:
            listed = {each.name for each in entries if not each.is_symlink()}
        self._first_seen = {name: self._first_seen.get(name, now) for name in sorted(listed) if self._is_delivery(name)}
        before, self.deliveries, self.last_poll = self.deliveries, {}, time.time()
        for name in (each for each in self._first_seen if each + self._marker in listed):
            known = before.get(name)
            current = known.stamp if known and name in trusted else self._stamp(self.path / name)
            if known and current == known.stamp:
                self.deliveries[name] = known
            elif current:
                self.deliveries[name] = Arrival(path=self.path / name, stamp=current, since=now)

    def _is_delivery(self, name: str) -> bool:
        """Tell whether a file name in the inbox counts as a delivered package.

        Marker files (which say that an upload is complete), partial uploads, hidden files, lost+found and the files
        that the settings name do not.
        """
        is_marker = self._marker and name.endswith(self._marker)
        ignored = name == "lost+found" or any(name == each.name and each == self.path / name for each in self._ignored)
        return not (is_marker or ignored or is_hidden(name) or _PARTIAL.search(name))

    def oldest_age(self, now: float) -> float:
        """Return how many seconds the oldest package has been lying in the inbox, or 0 if there is none.

        The age counts from when the package was first seen or from its file's change time, whichever is earlier, so
        that it survives a restart. The age is only shown, and decides nothing.
        """
        ages = [0.0]
        for name, since in self._first_seen.items():
            with suppress(OSError):
                ages += [time.time() - os.lstat(self.path / name).st_ctime, now - since]
        return max(ages)

    def _stamp(self, path: Path) -> str | None:
        """Return a hash of a package's file names, sizes and times, which changes with any write.

        Return None if the package has gone, and a placeholder with the error number if it cannot be read.
        """
        try:
            return stamp(path)
        except OSError as error:
            # Taking the delivery will fail too, and will be logged and retried like any deferral.
            return f"unreadable {error.errno}"

    def is_complete(self, delivery: Arrival) -> bool:
        """Tell whether the upload of a package to the inbox has finished.

        If marker files are in use, the answer is always yes, because `poll` lists only packages that have their marker.
        Otherwise the answer is no for an empty folder, a partial file (such as `x.part`), or a file that is open for
        writing. A partial or open file is logged as a warning the first time.
        """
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
        """Return the path of the file that marks a package's upload as complete, or None if no such files are used."""
        return Path(f"{delivery.path}{self._marker}") if self._marker else None
