"""The catalogue exports and rights tables that staff upload into the output folder's sources/.

Each file is read completely, as it would be to assess packages, before it is accepted.
"""

import os
import re
import shutil
import unicodedata
from collections.abc import Iterable, Iterator
from datetime import datetime
from enum import StrEnum
from itertools import count
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.files.trees import same_content
from sip_rights.base.language import Place, Text, Value
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.overview import unmatched
from sip_rights.overview.summaries import PackageSummary
from sip_rights.register.folder import OutputFolder
from sip_rights.register.run_settings import with_remembered
from sip_rights.sources.catalogue.exports.reading import read_export
from sip_rights.sources.current import with_own_sources
from sip_rights.sources.table.lookup import Table
from sip_rights.sources.table.reading import read_table
from sip_rights.wording.rights.vocabulary import Vocabulary, vocabulary_with

OWN_TABLE = "desk.csv"
"""The rights table for what staff enter in the web interface: years of death, and decisions on a serial's years."""


class UploadKind(StrEnum):
    """The kinds of file that can be uploaded. Each value is the name of a folder below sources/."""

    CATALOGUE = "catalogue"
    TABLES = "tables"


class Upload(Struct, frozen=True):
    """The name, size and modification time of an uploaded catalogue export or rights table."""

    name: str
    size: int
    changed: datetime


def folder_of(folder: OutputFolder, kind: UploadKind) -> Path:
    return folder.path / "sources" / kind


def own_table(folder: OutputFolder) -> Path:
    """Return the path of desk.csv, the rights table that staff fill through the web interface.

    It holds the years of death and the decisions on serials that they enter there.
    """
    return folder_of(folder, UploadKind.TABLES) / OWN_TABLE


def listed(folder: OutputFolder, kind: UploadKind) -> list[Upload]:
    """Return the uploaded catalogue exports or rights tables (by `kind`), sorted by name and without hidden files."""
    paths = sorted(folder_of(folder, kind).glob("*"))
    files = [(path.name, path.stat()) for path in paths if path.is_file() and not is_hidden(path.name)]
    return [Upload(name, it.st_size, datetime.fromtimestamp(it.st_mtime).astimezone()) for name, it in files]


def safe_name(given: str) -> str:
    """Make the file name that a browser sent safe: no folder, no odd characters, not hidden and not too long."""
    name = re.split(r"[/\\]", unicodedata.normalize("NFC", given))[-1]
    name = re.sub(r"[^\w .,+()-]", "_", name).strip(". ")
    name = name.encode()[-200:].decode(errors="ignore").lstrip(". ")
    return f"upload-{name}".rstrip("-") if not name or is_hidden(name) else name


def add_export(file: Path, folder: OutputFolder, progress: Progress) -> tuple[str, int]:
    """Check an uploaded export of catalogue records, and move it into the output folder's sources/.

    Returns the file name that it got and its number of catalogue records. Exports add up, so none replaces another.
    Raises SetupError if the file is faulty or has no records.
    """
    size = file.stat().st_size
    records = sum(1 for _ in read_export(file, at=lambda done: progress(done, size)))
    if not records:
        raise SetupError(Text("upload-no-records", file=file.name))
    with folder.lock("sources"):
        target = _target_for(file, folder, UploadKind.CATALOGUE)
        _move_into_place(file, target, folder)
    return target.name, records


def add_table(file: Path, folder: OutputFolder, settings: Settings, *, replacing: bool) -> tuple[str, int]:
    """Check an uploaded rights table (a spreadsheet of staff decisions), and move it into the output folder's sources/.

    Returns the table's new file name and its number of filled rows. Raises SetupError if the table is faulty, has no
    filled row, or contradicts the other tables.

    If a different table has the same name, the upload gets a name such as review-2.csv. Replacing is not the default,
    because a second review.csv lacks the rows of the first and would undo their decisions. With `replacing`, the old
    table is backed up and replaced, unless it is desk.csv.
    """
    with folder.lock("sources"):
        target = folder_of(folder, UploadKind.TABLES) / file.name
        if not replacing or target == own_table(folder):
            target = _target_for(file, folder, UploadKind.TABLES)
        vocabulary = _vocabulary(settings)
        tables = with_own_sources(with_remembered(settings)).tables
        others = [path for path in tables if path.exists() and path.resolve() != target.resolve()]
        Table([*others, file], vocabulary)
        if not (rows := sum(sum(sheet.has_content) for sheet in read_table(file, vocabulary))):
            raise SetupError(Text("upload-no-rows", file=file.name))
        if target.exists() and not same_content(file, target):
            _back_up(target, folder)
        _move_into_place(file, target, folder)
    return target.name, rows


def describe_unmatched_rows(table: Path, settings: Settings, packages: Iterable[PackageSummary]) -> list[Text]:
    """Return messages about the rows of a rights table that match no package.

    The first message says how many such rows there are. Each further message names a row that nearly matches a package,
    and so looks mistyped. The list is empty if every row matches.
    """
    found = unmatched.find(Table([table], _vocabulary(settings)), packages)
    return [Text("upload-idle-rows", count=found.rows), *(each.text for each in found.near)] if found.rows else []


def _vocabulary(settings: Settings) -> Vocabulary:
    """Return the known rights statements (such as licence names), with those that the configured policy adds."""
    return vocabulary_with(with_remembered(settings).policy.vocabulary)


def _target_for(file: Path, folder: OutputFolder, kind: UploadKind) -> Path:
    """Choose the path below sources/ for an uploaded file, adding -2, -3 and so on to its name if that is taken.

    A path that already has the same content is used again. The web interface's own table, desk.csv, is never chosen.
    """
    paths = (path for path in _numbered_names(folder_of(folder, kind) / file.name) if path != own_table(folder))
    return next(path for path in paths if not path.exists() or same_content(file, path))


def withdraw(path: Path, folder: OutputFolder) -> None:
    """Remove an uploaded catalogue export or rights table from sources/, and keep a copy of it in former-sources/."""
    with folder.lock("sources"):
        _back_up(path, folder)
        path.unlink()
        durable.sync(path.parent)


def _move_into_place(file: Path, target: Path, folder: OutputFolder) -> None:
    """Move an uploaded file to `target`, creating its folder, and sync it so that it survives a power cut."""
    folder.make_folder(target.parent)
    durable.sync(file)
    durable.rename(file, target)


def _back_up(path: Path, folder: OutputFolder) -> None:
    """Copy an uploaded catalogue export or rights table into former-sources/, under a name that is still free.

    This is done before the file is replaced or removed, because it may be the only copy that staff have. No assessment
    reads former-sources/.
    """
    folder.make_folder(former := folder.path / "former-sources")
    copy = next(each for each in _numbered_names(former / path.name) if not each.exists())
    with durable.replacing(copy, folder.work / "former-draft") as draft, path.open("rb") as file:
        shutil.copyfileobj(file, draft)


def _numbered_names(path: Path) -> Iterator[Path]:
    """Yield `path`, and then without end its variants with -2, -3 and so on before the first dot of the name."""
    yield path
    stem, dot, endings = path.name.partition(".")
    yield from (path.with_name(f"{stem}-{serial}{dot}{endings}") for serial in count(2))


def without_folder(error: SetupError, scratch: Path) -> SetupError:
    """Return a copy of the error with the temporary folder `scratch` removed from the paths in its messages.

    Staff know an uploaded file by its name, and not by the place where it lay while it was checked. Paths in a list of
    several are left as they are.
    """

    def shorten_value(value: Value) -> Value:
        if isinstance(value, Text):
            return shorten_text(value)
        if isinstance(value, Place):
            return replace(value, file=value.file.removeprefix(f"{scratch}{os.sep}"))
        return value.replace(f"{scratch}{os.sep}", "") if isinstance(value, str) else value

    def shorten_text(text: Text) -> Text:
        return Text(text.key, **{name: shorten_value(value) for name, value in text.params})

    return SetupError(*map(shorten_text, error.causes))
