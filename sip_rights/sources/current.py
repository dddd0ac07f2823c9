"""What a run knows beyond its packages: the catalogue data, the staff's table and the vocabulary."""

import copy
import os
import re
import stat
import time
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple, Self

import msgspec

from sip_rights.base.errors import SetupError, SourcesChanged
from sip_rights.base.files import durable
from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.files.trees import stamp, walk
from sip_rights.base.language import Text, os_cause
from sip_rights.base.settings import Settings, StrPath
from sip_rights.rules.evidence import Context
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.table.lookup import Table
from sip_rights.wording.rights.vocabulary import vocabulary_with

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def with_own_sources(settings: Settings) -> Settings:
    """Every run reads the files in the output folder's sources/ too. Raises OSError."""
    if settings.out is None or not os.path.isdir(root := Path(settings.out, "sources")):
        return settings
    tables, catalogue = settings.tables, list(settings.catalogue)
    for name, status in walk(root):
        parts = name.split("/")
        if not stat.S_ISDIR(status.st_mode) and not any(map(is_hidden, parts)):
            is_table = parts[0] == "tables" or (parts[0] != "catalogue" and name.lower().endswith(_TABLE_ENDINGS))
            (tables if is_table else catalogue).append(root / name)
    return msgspec.structs.replace(settings, table=_each_once(tables), catalogue=_each_once(catalogue))


def _each_once(paths: Iterable[StrPath]) -> list[StrPath]:
    return list({os.path.abspath(each): each for each in paths}.values())


class Stamps(NamedTuple):
    """Differs after any write to a file from which the sources are read."""

    tables: tuple[str | None, ...]
    catalogue: tuple[str | None, ...]

    @classmethod
    def of(cls, settings: Settings) -> Self:
        try:
            settings = with_own_sources(settings)
        except OSError as error:
            return cls((f"unreadable {error.errno}",), ())
        return cls(tuple(map(_stamp, settings.tables)), tuple(_stamp(Path(path)) for path in settings.catalogue))


def _stamp(path: Path) -> str | None:
    try:
        with suppress(FileNotFoundError):
            os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))  # Opening makes NFS ask its server, not its cache.
        return stamp(path)
    except OSError as error:
        return f"unreadable {error.errno}"


class Sources:
    def __init__(self, settings: Settings) -> None:
        """Reads them all, so that a faulty one stops the run before any package is touched. Raises SetupError."""
        self.settings = settings
        self._vocabulary = vocabulary_with(settings.policy.vocabulary)
        self._resources = ExitStack()
        self._stamps: Stamps | None = None
        self._faulty: Stamps | None = None
        self.generation = 0
        """Goes up when a process that was forked before holds outdated sources."""
        self.edition = ""
        """Differs once the sources say something else."""
        self.reload()

    def reload(self) -> None:
        """Read the table again, and the catalogue data if it has changed. After a SetupError all is as it was."""
        stamps = Stamps.of(self.settings)
        try:
            files, table = with_own_sources(self.settings), self._read_table()
            if not self._catalogue_holds(stamps):
                with ExitStack() as resources:
                    self.catalogue = Catalogue(files, resources)
                    self.close()
                    self._resources = resources.pop_all()
                self.generation += 1
        except OSError as error:
            raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
        edition = durable.key_of(stamps.catalogue, table.content)
        if edition != self.edition:
            self.generation += 1
        self.table, self._stamps, self.edition = table, stamps, edition
        self.used = _used(files, stamps)
        """The kind, the path and the edition of each."""

    def _read_table(self) -> Table:
        # The output folder's review.csv may be named before the first run has written it.
        ours = Path(self.settings.out, "review.csv").resolve() if self.settings.out else None
        tables = with_own_sources(self.settings).tables
        return Table((it for it in tables if it.exists() or it.resolve() != ours), self._vocabulary)

    def _catalogue_holds(self, stamps: Stamps) -> bool:
        """The index of plain exports lies in the temporary folder, which a cleaner may have emptied."""
        return self._stamps is not None and stamps.catalogue == self._stamps.catalogue and self.catalogue.is_intact

    def still_hold(self) -> bool:
        """Do the files still say what was read from them? A table is read again only if it has been written to."""
        stamps = Stamps.of(self.settings)
        if not self._catalogue_holds(stamps):
            return False
        if stamps != self._stamps:
            try:
                if self._read_table().content != self.table.content:
                    return False
            except (SetupError, OSError):
                return False
            self._stamps = stamps
        return True

    def confirm(self, package: str) -> None:
        """Raise SourcesChanged if the sources have changed, so that no result on outdated sources is published."""
        if not self.still_hold():
            raise SourcesChanged(package)

    def catch_up(self, quiet: float) -> None:
        """Read them until they have said the same for `quiet` seconds: half a table may be valid. Raises SetupError."""
        while True:
            stamps = Stamps.of(self.settings)
            try:
                self.reload()
            except SetupError:
                if stamps == self._faulty:
                    raise
                self._faulty = stamps
            time.sleep(quiet)
            if self.still_hold():
                return

    def with_settings(self, **changes: object) -> Self:
        """The same sources, for a package that has options of its own."""
        other = copy.copy(self)
        other.settings = msgspec.structs.replace(self.settings, **changes)
        return other

    def today(self) -> date:
        return self.settings.today()

    def context(self, as_of: date) -> Context:
        return Context(as_of, self.settings.policy, self._vocabulary)

    def close(self) -> None:
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _used(settings: Settings, stamps: Stamps) -> list[tuple[Literal["catalogue", "table", "sru"], str, str]]:
    used: list[tuple[Literal["catalogue", "table", "sru"], str, str]] = []
    for path, edition in zip(settings.catalogue, stamps.catalogue, strict=False):
        used.append(("catalogue", os.path.abspath(path), edition or ""))
    for path, edition in zip(settings.tables, stamps.tables, strict=False):
        used.append(("table", os.path.abspath(path), edition or ""))
    if settings.sru:
        used.append(("sru", re.sub(r"(?<=//)[^/]*@|\?.*", "", settings.sru), ""))  # Never with a password or a key.
    return used
