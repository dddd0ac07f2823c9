"""Loading the catalogue data, rights tables and vocabulary of a run, and noticing when their files change."""

import copy
import os
import re
import stat
import time
from collections.abc import Iterable, Sequence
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
from sip_rights.facts.raw import Fact
from sip_rights.facts.understood import UnderstoodWork
from sip_rights.rules.evidence import Context
from sip_rights.sources.catalogue.lookup import Catalogue
from sip_rights.sources.table.lookup import Table
from sip_rights.understanding.step import understand
from sip_rights.wording.rights.vocabulary import vocabulary_with

_SourceUsed: TypeAlias = tuple[Literal["catalogue", "table", "sru"], str, str]
"""For one catalogue file, rights table or SRU server: its kind, its path or URL, and its file's fingerprint."""

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls", ".ods")


def with_own_sources(settings: Settings) -> Settings:
    """Return the settings with the files in the output folder's `sources/` added as rights tables or catalogue data.

    Every run reads those files too, apart from hidden ones. The subfolder (`tables` or `catalogue`) says which kind a
    file is, or else its extension does. Raises OSError.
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
    """Return the paths without duplicates. Two paths are duplicates if their absolute forms are equal."""
    return list({os.path.abspath(each): each for each in paths}.values())


class Stamps(NamedTuple):
    """A fingerprint ("stamp") of each rights table and catalogue file, made from names, sizes and times.

    Any write to a file changes its fingerprint.
    """

    tables: tuple[str | None, ...]
    catalogue: tuple[str | None, ...]

    @classmethod
    def of(cls, settings: Settings) -> Self:
        """Fingerprint the rights tables and catalogue files that the settings name or the output folder holds.

        If the output folder's `sources/` cannot be listed, the result holds only the error number.
        """
        try:
            settings = with_own_sources(settings)
        except OSError as error:
            return cls((f"unreadable {error.errno}",), ())
        return cls(tuple(map(_stamp, settings.tables)), tuple(_stamp(Path(path)) for path in settings.catalogue))


def _stamp(path: Path) -> str | None:
    """Return a fingerprint of a file or folder that changes with any write to it.

    Returns None if the path is missing, and a text with the error number if it cannot be read.
    """
    try:
        with suppress(FileNotFoundError):
            os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))  # Opening makes NFS ask its server, not its cache.
        return stamp(path)
    except OSError as error:
        return f"unreadable {error.errno}"


class Sources:
    """The catalogue data, the rights tables and the vocabulary that a run has read, with its settings."""

    def __init__(self, settings: Settings) -> None:
        """Load the vocabulary, rights tables and catalogue data that the settings name. Raises SetupError.

        All are loaded at once, so that a faulty file stops the run before any package is touched.
        """
        self.settings = settings
        self.vocabulary = vocabulary_with(settings.policy.vocabulary)
        self._resources = ExitStack()
        self._stamps: Stamps | None = None
        self._failed_stamps: Stamps | None = None
        """The fingerprints of the files when `catch_up` last failed to read them."""
        self.generation = 0
        """A counter that goes up whenever the tables or catalogue data in processes forked earlier become outdated."""
        self.edition = ""
        """A checksum of the tables' content and the catalogue files' fingerprints. It changes when either does."""
        self.reload()

    def reload(self) -> None:
        """Read the rights tables again, and the catalogue data too if its files have changed.

        If anything has changed, `generation` goes up. Raises SetupError, and then keeps the data that was loaded
        before.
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
        """The kind, location and fingerprint of each catalogue file, rights table and SRU server, for the report."""

    def _read_table(self) -> Table:
        """Read all rights tables into one Table. Raises SetupError and OSError."""
        # The output folder's review.csv may be named before the first run has written it.
        review_csv = Path(self.settings.out, "review.csv").resolve() if self.settings.out else None
        tables = with_own_sources(self.settings).tables
        return Table((path for path in tables if path.exists() or path.resolve() != review_csv), self.vocabulary)

    def _catalogue_is_current(self, stamps: Stamps) -> bool:
        """Tell whether the catalogue files are unchanged since they were loaded, and all index files still exist.

        Export files are searched through an index in the temporary folder, which a cleanup job may have emptied.
        """
        return self._stamps is not None and stamps.catalogue == self._stamps.catalogue and self.catalogue.is_intact

    def are_current(self) -> bool:
        """Tell whether the loaded rights tables and catalogue data still match their files on disk.

        A table's file may have been saved again with the same content. So if its fingerprint has changed, the tables
        are read and compared. If the content is the same, the new fingerprint is remembered.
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
        """Raise SourcesChanged if the rights tables or catalogue files have changed since they were loaded.

        This keeps a package that was assessed with outdated data from being put into packages/. `package` is the name
        to give in the error.
        """
        if not self.are_current():
            raise SourcesChanged(package)

    def catch_up(self, quiet: float) -> None:
        """Reload the rights tables and catalogue data, and repeat that until their files have stopped changing.

        Each load is followed by a wait of `quiet` seconds and a check for changes, because a half-written table may
        look valid. Raises SetupError if loading fails twice with no change to the files in between.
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
        """Return a copy with changed settings that shares the loaded rights tables and catalogue data.

        It serves a package that has options of its own.
        """
        other = copy.copy(self)
        other.settings = replace(self.settings, **changes)
        return other

    def today(self) -> date:
        return self.settings.today()

    def context(self, as_of: date) -> Context:
        """Return the date, policy and vocabulary with which the copyright rules are to assess a package."""
        return Context(as_of, self.settings.policy)

    def understand(self, facts: Sequence[Fact]) -> UnderstoodWork:
        """Interpret the words in all facts about one work, by the vocabulary and the policy of this run."""
        return understand(facts, self.vocabulary, self.settings.policy)

    def close(self) -> None:
        self._resources.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _sources_used(settings: Settings, stamps: Stamps) -> list[_SourceUsed]:
    """List a run's catalogue files, rights tables and SRU server for the report, as (kind, location, fingerprint).

    The server's URL is given without credentials and query string.
    """
    used: list[_SourceUsed] = []
    for path, file_stamp in zip(settings.catalogue, stamps.catalogue, strict=False):
        used.append(("catalogue", os.path.abspath(path), file_stamp or ""))
    for path, file_stamp in zip(settings.tables, stamps.tables, strict=False):
        used.append(("table", os.path.abspath(path), file_stamp or ""))
    if settings.sru:
        used.append(("sru", re.sub(r"(?<=//)[^/]*@|\?.*", "", settings.sru), ""))  # Never with a password or a key.
    return used
