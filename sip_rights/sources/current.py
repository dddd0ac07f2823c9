"""The sources of a run (catalogue data, rights tables and vocabulary), and whether their files have changed since."""

import copy
import os
import re
import stat
import time
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from datetime import date
from pathlib import Path
from typing import Literal, NamedTuple, Self, TypeAlias

from msgspec.structs import replace

from sip_rights.base.errors import SetupError, SourcesChanged, as_setup_error
from sip_rights.base.files import durable
from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.files.trees import stamp, walk
from sip_rights.base.settings import Settings, StrPath
from sip_rights.rules.evidence import Context
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.table.lookup import Table
from sip_rights.wording.rights.vocabulary import vocabulary_with

_SourceUsed: TypeAlias = tuple[Literal["catalogue", "table", "sru"], str, str]
"""A source's kind, its path or address, and the stamp of its file."""

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def with_own_sources(settings: Settings) -> Settings:
    """Return the settings with the files below the output folder's `sources/` added to tables and catalogue.

    Every run reads those files too. A file's subfolder says which kind it is, or else its ending. Raises OSError.
    """
    if settings.out is None or not os.path.isdir(root := Path(settings.out, "sources")):
        return settings
    tables, catalogue = settings.tables, list(settings.catalogue)
    for name, status in walk(root):
        parts = name.split("/")
        if not stat.S_ISDIR(status.st_mode) and not any(map(is_hidden, parts)):
            is_table = parts[0] == "tables" or (parts[0] != "catalogue" and name.lower().endswith(_TABLE_ENDINGS))
            (tables if is_table else catalogue).append(root / name)
    return replace(settings, table=_without_repeats(tables), catalogue=_without_repeats(catalogue))


def _without_repeats(paths: Iterable[StrPath]) -> list[StrPath]:
    """Return the paths with only one spelling of each absolute path."""
    return list({os.path.abspath(each): each for each in paths}.values())


class Stamps(NamedTuple):
    """A stamp for each file from which the sources are read. Any write to a file changes its stamp."""

    tables: tuple[str | None, ...]
    catalogue: tuple[str | None, ...]

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Take the present stamps of the settings' tables and catalogue files, with those in the output folder."""
        try:
            settings = with_own_sources(settings)
        except OSError as error:
            return cls((f"unreadable {error.errno}",), ())
        return cls(tuple(map(_stamp, settings.tables)), tuple(_stamp(Path(path)) for path in settings.catalogue))


def _stamp(path: Path) -> str | None:
    """Return the stamp of a file or folder: None if it is missing, and the error number if it cannot be read."""
    try:
        with suppress(FileNotFoundError):
            os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))  # Opening makes NFS ask its server, not its cache.
        return stamp(path)
    except OSError as error:
        return f"unreadable {error.errno}"


class Sources:
    """The catalogue data, the rights tables and the vocabulary that a run has read, with its settings."""

    def __init__(self, settings: Settings) -> None:
        """Read all sources at once, so that a faulty one stops the run before any package is touched.

        Raises SetupError.
        """
        self.settings = settings
        self._vocabulary = vocabulary_with(settings.policy.vocabulary)
        self._resources = ExitStack()
        self._stamps: Stamps | None = None
        self._failed_stamps: Stamps | None = None
        """The stamps of the files when `catch_up` last failed to read them."""
        self.generation = 0
        """A counter that goes up whenever the sources in processes that were forked earlier become outdated."""
        self.edition = ""
        """A checksum of the tables' content and the catalogue files' stamps. It changes when either does."""
        self.reload()

    def reload(self) -> None:
        """Read the tables again, and the catalogue data too if it has changed.

        Raises SetupError, and then leaves the sources as they were.
        """
        stamps = Stamps.of(self.settings)
        with as_setup_error("cannot-read"):
            settings, table = with_own_sources(self.settings), self._read_table()
            if not self._catalogue_is_current(stamps):
                with ExitStack() as resources:
                    self.catalogue = Catalogue(settings, resources)
                    self.close()
                    self._resources = resources.pop_all()
                self.generation += 1
        edition = durable.key_of(stamps.catalogue, table.content)
        if edition != self.edition:
            self.generation += 1
        self.table, self._stamps, self.edition = table, stamps, edition
        self.used = _sources_used(settings, stamps)
        """The kind, the path and the stamp of each source, for the report."""

    def _read_table(self) -> Table:
        """Read all rights tables into one Table. Raises SetupError and OSError."""
        # The output folder's review.csv may be named before the first run has written it.
        review_csv = Path(self.settings.out, "review.csv").resolve() if self.settings.out else None
        tables = with_own_sources(self.settings).tables
        return Table((path for path in tables if path.exists() or path.resolve() != review_csv), self._vocabulary)

    def _catalogue_is_current(self, stamps: Stamps) -> bool:
        """Tell whether the catalogue files are unchanged since they were read, and all indexes still exist.

        The index of plain exports lies in the temporary folder, which a cleaner may have emptied.
        """
        return self._stamps is not None and stamps.catalogue == self._stamps.catalogue and self.catalogue.is_intact

    def are_current(self) -> bool:
        """Tell whether the files still say what was read from them.

        A table that has been written to is read again and compared, since it may have been saved with the same content.
        """
        stamps = Stamps.of(self.settings)
        if not self._catalogue_is_current(stamps):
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
        if not self.are_current():
            raise SourcesChanged(package)

    def catch_up(self, quiet: float) -> None:
        """Reload the sources until they have stayed the same for `quiet` seconds.

        A table that is only half written may look valid. Raises SetupError if the same state of the files fails to load
        twice.
        """
        while True:
            stamps = Stamps.of(self.settings)
            try:
                self.reload()
            except SetupError:
                if stamps == self._failed_stamps:
                    raise
                self._failed_stamps = stamps
            time.sleep(quiet)
            if self.are_current():
                return

    def with_settings(self, **changes: object) -> Self:
        """Return a copy that shares these sources but has changed settings, for a package with options of its own."""
        other = copy.copy(self)
        other.settings = replace(self.settings, **changes)
        return other

    def today(self) -> date:
        return self.settings.today()

    def context(self, as_of: date) -> Context:
        """Return what the rules need besides the facts: the day of the assessment, the policy and the vocabulary."""
        return Context(as_of, self.settings.policy, self._vocabulary)

    def close(self) -> None:
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _sources_used(settings: Settings, stamps: Stamps) -> list[_SourceUsed]:
    """List the catalogue files, the tables and the SRU address of a run, as a report names them."""
    used: list[_SourceUsed] = []
    for path, file_stamp in zip(settings.catalogue, stamps.catalogue, strict=False):
        used.append(("catalogue", os.path.abspath(path), file_stamp or ""))
    for path, file_stamp in zip(settings.tables, stamps.tables, strict=False):
        used.append(("table", os.path.abspath(path), file_stamp or ""))
    if settings.sru:
        used.append(("sru", re.sub(r"(?<=//)[^/]*@|\?.*", "", settings.sru), ""))  # Never with a password or a key.
    return used
