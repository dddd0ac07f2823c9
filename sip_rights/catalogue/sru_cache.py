"""Sparing a live catalogue: its answers are kept for a while, and requests take turns.

Both are a courtesy. Where the folder cannot be written, the work goes on without.
"""

import os
import time
from contextlib import suppress
from pathlib import Path

import msgspec

from sip_rights import durable
from sip_rights.metadata.entry import Entry
from sip_rights.settings import SruOptions

CACHE_VERSION = 1


class Cache:
    def __init__(self, url: str, record_schema: str, options: SruOptions) -> None:
        home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
        root = Path(options.cache) if options.cache else Path(home, "sip-rights")
        self._folder = root / f"sru-{CACHE_VERSION}" / durable.key_of(url, record_schema)
        self._options = options
        self._last_request = 0.0

    def _path(self, index: str, value: str) -> Path:
        return self._folder / value[-3:] / f"{index}={value}.json"

    def get(self, index: str, value: str) -> list[Entry] | None:
        path = self._path(index, value)
        with suppress(OSError, msgspec.DecodeError):
            if abs(time.time() - path.stat().st_mtime) < self._options.cache_hours * 3600:
                return msgspec.json.decode(path.read_bytes(), type=list[Entry])
        return None

    def put(self, index: str, value: str, entries: list[Entry]) -> None:
        """Half an answer is no JSON, so a reader never takes it for a whole one."""
        if self._options.cache_hours:
            with suppress(OSError):
                self._path(index, value).parent.mkdir(parents=True, exist_ok=True)
                self._path(index, value).write_bytes(msgspec.json.encode(entries))

    def await_turn(self) -> None:
        """Start a request no sooner than the pause after the last one, of this process or any other."""
        lock, stamp, last = durable.Lock(self._folder / "turn.lock"), self._folder / "last-request", self._last_request
        try:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
                lock.acquire()
                last = max(last, stamp.stat().st_mtime)
            time.sleep(max(0.0, min(last + self._options.pause - time.time(), self._options.pause)))
            self._last_request = time.time()
            with suppress(OSError):
                stamp.touch()
        finally:
            lock.release()
