"""Before a batch that uses a live catalogue: read each package's numbers, and ask for them all together."""

import os
import signal
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from sip_rights.base.settings import Settings
from sip_rights.container.detect import open_container
from sip_rights.facts.description import Description
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sources.catalogue.prefetch import prefetch
from sip_rights.sources.current import Sources

_LARGEST_GZIP = 2**26
"""A tar.gz must be unpacked to be listed. For a larger one that takes longer than a request of its own."""


def look_ahead(paths: Sequence[Path], sources: Sources) -> None:
    """It only saves requests, so no failure matters. It runs in a child, which a package may kill."""
    if len(paths) < 2 or not sources.catalogue.is_live:
        return
    import multiprocessing

    sources.catalogue.keep_answers()
    child = multiprocessing.get_context("fork").Process(target=_ask, args=(paths, sources, os.getpid()), daemon=True)
    with suppress(OSError):
        child.start()
        try:
            child.join()
        finally:
            child.kill()
            child.join()


def _ask(paths: Sequence[Path], sources: Sources, parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent decides.
    with suppress(Exception):
        prefetch(_descriptions(paths, sources.settings, parent), sources.catalogue, sources.settings.formats)


def _descriptions(paths: Sequence[Path], settings: Settings, parent: int) -> Iterator[Description]:
    for path in paths:
        if os.getppid() != parent:
            return
        with suppress(Exception):  # The package's own report will say what is wrong with it.
            if path.suffix.lower() in (".gz", ".tgz") and path.stat().st_size > _LARGEST_GZIP:
                continue
            with open_container(path, settings.limits, is_metadata) as container:
                description = read(container, settings).description
            yield description
