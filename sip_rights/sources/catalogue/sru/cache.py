"""Limiting the load on a catalogue's SRU server, by caching its answers and pausing between requests.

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
        """Return the cached catalogue records for an SRU search clause, or None if no answer is fresh and readable."""
        path = self._path(clause)
        with suppress(OSError, msgspec.DecodeError):
            if abs(time.time() - path.stat().st_mtime) < self._hours * 3600:
                return msgspec.json.decode(path.read_bytes(), type=list[CatalogueRecord])
        return None

    def put(self, clause: Clause, records: list[CatalogueRecord]) -> None:
        """Cache the catalogue records that answer an SRU search clause, unless caching is off.

        A failure to write is ignored. The file needs no atomic write: half an answer is no valid JSON, so a reader
        never takes it for a whole one.
        """
        if self._hours:
            with suppress(OSError):
                self._path(clause).parent.mkdir(parents=True, exist_ok=True)
                self._path(clause).write_bytes(msgspec.json.encode(records))


class Throttle:
    """Keeps a pause between the SRU requests of all processes that share a cache folder."""

    def __init__(self, folder: Path, pause: float) -> None:
        self._folder, self._pause, self._last_request = folder, pause, 0.0

    def wait_for_turn(self) -> None:
        """Sleep until the configured pause has passed since any process last sent an SRU request.

        The present time is then saved in the cache folder as that of the last request.
        """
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
