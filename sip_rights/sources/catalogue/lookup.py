"""All catalogue data of a run: exports, indexes, and a live catalogue for what those lack."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sip_rights.base.errors import SetupError, Stop
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, os_cause
from sip_rights.base.settings import Settings
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import Number

if TYPE_CHECKING:
    from sip_rights.sources.catalogue.index import Index
    from sip_rights.sources.catalogue.sru.source import Sru


class Catalogue:
    def __init__(self, settings: Settings, resources: ExitStack) -> None:
        """Plain exports are read here, once, into an index that lasts as long as `resources`. Raises SetupError."""
        self._resources = resources
        self._indexes = _opened(list(map(Path, settings.catalogue)), resources) if settings.catalogue else []
        self._live: Sru | None = None
        if settings.sru:
            from sip_rights.sources.catalogue.sru import source  # httpx is slow to import

            self._live = source.Sru(settings.sru, settings.sru_options)

    def __bool__(self) -> bool:
        return bool(self._indexes or self._live)

    @property
    def is_intact(self) -> bool:
        """No index has gone, as the one made from plain exports does when somebody cleans the temporary folder."""
        return all(os.path.exists(each.path) for each in self._indexes)

    @property
    def is_live(self) -> bool:
        return self._live is not None

    def keep_answers(self) -> None:
        """From now on no number is asked for twice. That suits a batch, and not a service that runs for weeks."""
        if self._live:
            with suppress(OSError):
                self._live.keep_answers_in(self._resources.enter_context(durable.scratch_folder()))

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        """Raises Stop if a source does not answer."""
        found = self._in_files(numbers)
        if self._live and (lacking := [number for number in numbers if not found[number]]):
            found |= self._live.find(lacking)
        return found

    def to_be_asked(self, numbers: Sequence[Number]) -> list[Number]:
        """Those for which `find` would make a request."""
        unknown = [number for number in numbers if self._live and self._live.would_ask_for(number)]
        return [number for number, entries in self._in_files(unknown).items() if not entries]

    def _in_files(self, numbers: Sequence[Number]) -> dict[Number, list[CatalogueRecord]]:
        try:
            return {number: [entry for each in self._indexes for entry in each.find(number)] for number in numbers}
        except SetupError as error:
            raise Stop(Finding("catalogue-unavailable", Place("--catalogue"), cause=error.causes)) from error


def _opened(paths: list[Path], resources: ExitStack) -> list["Index"]:
    from sip_rights.sources.catalogue import index  # A run without catalogue files starts sooner without the readers.
    from sip_rights.sources.catalogue.exports import reading

    files = reading.files_in(paths)
    indexes = [path for path in files if index.is_index(path)]
    if plain := [path for path in files if path not in indexes]:
        try:
            indexes.append(resources.enter_context(durable.scratch_folder()) / "exports")
        except OSError as error:
            raise SetupError(Text("cannot-write", cause=os_cause(error))) from error
        index.fill(indexes[-1], (entry for path in plain for entry in reading.read_export(path)))
    return [resources.enter_context(closing(index.Index(path))) for path in indexes]
