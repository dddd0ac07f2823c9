"""All catalogue data of a run: exports, indexes, and a live catalogue for what those lack."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING

from sip_rights import durable
from sip_rights.catalogue import index
from sip_rights.catalogue.exports import files_in, read_export
from sip_rights.findings import Finding, SetupError, Stop
from sip_rights.language import Place, Text, os_cause
from sip_rights.metadata.entry import Entry
from sip_rights.metadata.numbers import Number
from sip_rights.settings import Settings

if TYPE_CHECKING:
    from sip_rights.catalogue.sru import Sru


class Catalogue:
    def __init__(self, settings: Settings, resources: ExitStack) -> None:
        """Plain exports are read here, once, into an index that lasts as long as `resources`. Raises SetupError."""
        files = files_in(map(Path, settings.catalogue))
        indexes = [path for path in files if index.is_index(path)]
        if exports := [path for path in files if path not in indexes]:
            try:
                indexes.append(resources.enter_context(durable.scratch_folder()) / "exports")
            except OSError as error:
                raise SetupError(Text("cannot-write", cause=os_cause(error))) from error
            index.fill(indexes[-1], (entry for path in exports for entry in read_export(path)))
        self._paths = indexes
        self._indexes = [resources.enter_context(closing(index.Index(path))) for path in indexes]
        self._live: Sru | None = None
        if settings.sru:
            from sip_rights.catalogue import sru  # httpx is slow to import

            self._live = sru.Sru(settings.sru, settings.sru_options)

    def __bool__(self) -> bool:
        return bool(self._indexes or self._live)

    @property
    def is_intact(self) -> bool:
        """No index has gone, as the one made from plain exports does when somebody cleans the temporary folder."""
        return all(map(os.path.exists, self._paths))

    def find(self, numbers: Sequence[Number]) -> dict[Number, list[Entry]]:
        """Raises Stop if a source does not answer."""
        try:
            found = {number: [entry for each in self._indexes for entry in each.find(number)] for number in numbers}
        except SetupError as error:
            raise Stop(Finding("catalogue-unavailable", Place("--catalogue"), cause=error.causes)) from error
        if self._live and (lacking := [number for number in numbers if not found[number]]):
            found |= self._live.find(lacking)
        return found
