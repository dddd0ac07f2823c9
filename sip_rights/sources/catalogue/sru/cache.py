"""Sparing a live catalogue: its answers are kept for a while, and requests take turns.

Both are a courtesy. Where the folder cannot be written, the work goes on without.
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
    root = Path(options.cache) if options.cache else cache_folder()
    folder = root / f"sru-{CACHE_VERSION}" / durable.key_of(service.url, service.record_schema)
    return folder / "persons" if service.of_persons else folder


class Cache:
    def __init__(self, folder: Path, hours: float) -> None:
        self._folder, self._hours = folder, hours

    def _path(self, clause: Clause) -> Path:
        return self._folder / clause.value[-3:] / f"{clause}.json"

    def get(self, clause: Clause) -> list[CatalogueRecord] | None:
        path = self._path(clause)
        with suppress(OSError, msgspec.DecodeError):
            if abs(time.time() - path.stat().st_mtime) < self._hours * 3600:
                return msgspec.json.decode(path.read_bytes(), type=list[CatalogueRecord])
        return None

    def put(self, clause: Clause, entries: list[CatalogueRecord]) -> None:
        """Half an answer is no JSON, so a reader never takes it for a whole one."""
        if self._hours:
            with suppress(OSError):
                self._path(clause).parent.mkdir(parents=True, exist_ok=True)
                self._path(clause).write_bytes(msgspec.json.encode(entries))


class Turns:
    def __init__(self, folder: Path, pause: float) -> None:
        self._folder, self._pause, self._last_request = folder, pause, 0.0

    def await_turn(self) -> None:
        """Start a request no sooner than the pause after the last one, of this process or any other."""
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
