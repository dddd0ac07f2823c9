"""Sparing a live catalogue: its answers are cached for a while, and requests keep a pause between them.

Both are only a courtesy. If the cache folder cannot be written, the work goes on without it.
"""

import time
from contextlib import suppress
from pathlib import Path

import msgspec

from sip_rights.base.cache import cache_folder
from sip_rights.base.files import durable
from sip_rights.base.settings import SruOptions
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.sources.catalogue.sru.services import Clause, Service

CACHE_VERSION = 1


def folder_for(service: Service, options: SruOptions) -> Path:
    """Return the folder in which the answers of an SRU service are cached."""
    root = Path(options.cache) if options.cache else cache_folder()
    folder = root / f"sru-{CACHE_VERSION}" / durable.key_of(service.url, service.record_schema)
    return folder / "persons" if service.of_persons else folder


class Cache:
    """A folder of SRU answers, one file for each search clause. An answer is valid for a number of hours."""

    def __init__(self, folder: Path, hours: float) -> None:
        self._folder, self._hours = folder, hours

    def _path(self, clause: Clause) -> Path:
        return self._folder / clause.value[-3:] / f"{clause}.json"

    def get(self, clause: Clause) -> list[CatalogueRecord] | None:
        """Return the cached records for a clause, or None if there is no readable answer that is fresh enough."""
        path = self._path(clause)
        with suppress(OSError, msgspec.DecodeError):
            if abs(time.time() - path.stat().st_mtime) < self._hours * 3600:
                return msgspec.json.decode(path.read_bytes(), type=list[CatalogueRecord])
        return None

    def put(self, clause: Clause, records: list[CatalogueRecord]) -> None:
        """Store the records that answer a clause, unless caching is off. A failure to write is ignored.

        The file needs no atomic write: half an answer is no valid JSON, so a reader never takes it for a whole one.
        """
        if self._hours:
            with suppress(OSError):
                self._path(clause).parent.mkdir(parents=True, exist_ok=True)
                self._path(clause).write_bytes(msgspec.json.encode(records))


class Throttle:
    """Keeps a pause between the requests of all processes that share a cache folder."""

    def __init__(self, folder: Path, pause: float) -> None:
        self._folder, self._pause, self._last_request = folder, pause, 0.0

    def wait_for_turn(self) -> None:
        """Wait until the pause has passed since the last request of this process or any other, and note the time."""
        lock, stamp, last = durable.Lock(self._folder / "turn.lock"), self._folder / "last-request", self._last_request
        try:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
                lock.acquire()
                last = max(last, stamp.stat().st_mtime)
            time.sleep(max(0.0, min(last + self._pause - time.time(), self._pause)))
            self._last_request = time.time()
            with suppress(OSError):
                stamp.touch()
        finally:
            lock.release()
