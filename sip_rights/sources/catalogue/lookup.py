"""All catalogue data of a run: exports, indexes, and a live catalogue for what those lack."""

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
    """Finds catalogue records in a run's exports and indexes, and asks the SRU server for numbers that those lack."""

    def __init__(self, settings: Settings, resources: ExitStack) -> None:
        """Open the catalogue data that the settings name. Raises SetupError.

        Plain exports are read here, once, into a temporary index that lasts as long as `resources`.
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
        """Whether all index files still exist.

        The one made from plain exports goes if the temporary folder is cleaned.
        """
        return all(os.path.exists(each.path) for each in self._indexes)

    @property
    def is_live(self) -> bool:
        """Whether an SRU server is among the sources."""
        return self._live is not None

    def cache_answers(self) -> None:
        """Start keeping the SRU server's answers in a temporary folder, so that no number is asked for twice.

        That suits a batch, and not a service that runs for weeks.
        """
        if self._live:
            with suppress(OSError):
                self._live.cache_answers_in(self._resources.enter_context(durable.scratch_folder()))

    def find(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the records for each number: from the files, or from the SRU server if the files have none.

        Raises Stop if a source does not answer.
        """
        found = self._find_in_files(numbers)
        if self._live and (missing := [number for number in numbers if not found[number]]):
            found |= self._live.find(missing)
        return found

    def to_be_asked(self, numbers: Sequence[Number]) -> list[Number]:
        """Return the numbers for which `find` would send a request to the SRU server."""
        unknown = [number for number in numbers if self._live and self._live.would_ask_for(number)]
        return [number for number, records in self._find_in_files(unknown).items() if not records]

    def _find_in_files(self, numbers: Sequence[Number]) -> RecordsByNumber:
        """Return the records that the indexes hold for each number. Raises Stop if an index cannot be read."""
        try:
            return {number: [record for each in self._indexes for record in each.find(number)] for number in numbers}
        except SetupError as error:
            raise Stop(Finding("catalogue-unavailable", Place("--catalogue"), cause=error.causes)) from error


def _open_indexes(paths: list[Path], resources: ExitStack) -> list["Index"]:
    """Open the indexes among the catalogue files, and one more that is built from the plain exports among them."""
    from sip_rights.sources.catalogue import index  # A run without catalogue files starts sooner without the readers.
    from sip_rights.sources.catalogue.exports import reading

    files = reading.files_in(paths)
    indexes = [path for path in files if index.is_index(path)]
    if plain := [path for path in files if path not in indexes]:
        with as_setup_error("cannot-write"):
            indexes.append(resources.enter_context(durable.scratch_folder()) / "exports")
        index.fill(indexes[-1], (record for path in plain for record in reading.read_export(path)))
    return [resources.enter_context(closing(index.Index(path))) for path in indexes]
