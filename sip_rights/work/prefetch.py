"""Fetches a whole batch's catalogue records from an SRU server in a few requests, before any package is processed."""

from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path

from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.facts.description import Description
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources.catalogue.prefetch import prefetch
from sip_rights.sources.current import Sources
from sip_rights.work.pool import Pool
from sip_rights.work.scheduling import Task, WorkerDied, run_tasks

_LARGEST_GZIP = 2**26
"""The size in bytes above which a tar.gz is skipped. Unpacking it to list it would take longer than a request."""


def prefetch_for(paths: Sequence[Path], sources: Sources) -> None:
    """Fetch the catalogue records of these packages from the SRU server into the cache, ahead of their processing.

    Nothing happens for a single package, or without an SRU server. This only saves requests, so any failure is ignored.
    The packages are read in a child process, because a damaged one may kill the process that reads it.
    """
    if len(paths) > 1 and sources.catalogue.is_live:
        sources.catalogue.cache_answers()
        with suppress(OSError, WorkerDied), closing(Pool[_Prefetch, bool](sources, 1)) as pool:
            next(run_tasks([_Prefetch(tuple(paths))], pool, sources))


class _Prefetch(Task[bool], frozen=True):
    """The task of reading some packages' catalogue numbers, and fetching those catalogue records into the cache."""

    paths: tuple[Path, ...]

    def run(self, sources: Sources, progress: Progress | None = None) -> bool:
        with suppress(Exception):
            prefetch(self._descriptions(sources.settings), sources.catalogue, sources.settings.formats)
        return True

    def _descriptions(self, settings: Settings) -> Iterator[Description]:
        """Yield the parsed metadata of each package, skipping unreadable packages and large tar.gz files, which are
        slow.
        """
        for path in self.paths:
            with suppress(Exception):  # The package's own report will say what is wrong with it.
                if path.suffix.lower() in (".gz", ".tgz") and path.stat().st_size > _LARGEST_GZIP:
                    continue
                with open_container(path, settings.limits, is_metadata) as container:
                    description = read(container, settings).description
                yield description
