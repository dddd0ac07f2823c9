"""All catalogue data of a run: export files, indexes of them, and an SRU server for what those lack."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sip_rights.base.errors import SetupError, Stop, as_setup_error
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.facts.numbers import Number
from sip_rights.sources.catalogue.finder import RecordsByNumber

if TYPE_CHECKING:
    from sip_rights.sources.catalogue.index import Index
    from sip_rights.sources.catalogue.sru.source import Sru


class Catalogue:
    """Finds catalogue records in a run's export files and indexes, and asks the SRU server for what those lack."""

    def __init__(self, settings: Settings, resources: ExitStack) -> None:
        """Open the catalogue files and the SRU server that the settings name. Raises SetupError.

        Export files that are not yet an index are read here, once, into a temporary index that lasts as long as
        `resources`.
        """
        self._resources = resources
        self._indexes = _open_indexes(list(map(Path, settings.catalogue)), resources) if settings.catalogue else []
        self._live: Sru | None = None
        if settings.sru:
            from sip_rights.sources.catalogue.sru import source  # httpx is slow to import

            self._live = source.Sru(settings.sru, settings.sru_options)

    def __bool__(self) -> bool:
        return bool(self._indexes or self._live)

    @property
    def is_intact(self) -> bool:
        """Whether all index files of the catalogue data still exist.

        The index that was built from export files for this run is lost if the temporary folder is cleaned.
        """
        return all(os.path.exists(each.path) for each in self._indexes)

    @property
    def is_live(self) -> bool:
        """Whether the run has an SRU server to ask for catalogue records."""
        return self._live is not None

    def cache_answers(self) -> None:
        """Start keeping the SRU server's answers in a temporary folder, so that no catalogue number is asked for twice.

        That suits one batch of packages, and not a service that runs for weeks. Does nothing if there is no server, or
        the folder cannot be made.
        """
        if self._live:
            with suppress(OSError):
                self._live.cache_answers_in(self._resources.enter_context(durable.scratch_folder()))

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the catalogue records for each number: from local files, or from the SRU server if those have none.

        Raises Stop if an index cannot be read or the server gives no usable answer.
        """
        found = self._find_in_files(numbers)
        if self._live and (missing := [number for number in numbers if not found[number]]):
            found |= self._live.find(missing)
        return found

    def to_be_asked(self, numbers: Sequence[Number]) -> list[Number]:
        """Return those catalogue numbers that would need a request to the SRU server: no file or cache answers them."""
        unknown = [number for number in numbers if self._live and self._live.would_ask_for(number)]
        return [number for number, records in self._find_in_files(unknown).items() if not records]

    def _find_in_files(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the catalogue records that the local index files hold for each number.

        Raises Stop if an index cannot be read.
        """
        try:
            return {number: [record for each in self._indexes for record in each.find(number)] for number in numbers}
        except SetupError as error:
            raise Stop(Finding("catalogue-unavailable", Place("--catalogue"), cause=error.causes)) from error


def _open_indexes(paths: list[Path], resources: ExitStack) -> list["Index"]:
    """Open the given catalogue files and folders for searching, and return them as indexes.

    Files that are indexes already are opened as they are. All others are exports, which are read into one temporary
    index. `resources` closes the indexes and removes the temporary one.
    """
    from sip_rights.sources.catalogue import index  # A run without catalogue files starts sooner without the readers.
    from sip_rights.sources.catalogue.exports import reading

    files = reading.files_in(paths)
    indexes = [path for path in files if index.is_index(path)]
    if plain := [path for path in files if path not in indexes]:
        with as_setup_error("cannot-write"):
            indexes.append(resources.enter_context(durable.scratch_folder()) / "exports")
        index.fill(indexes[-1], (record for path in plain for record in reading.read_export(path)))
    return [resources.enter_context(closing(index.Index(path))) for path in indexes]
