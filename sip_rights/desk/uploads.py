"""Files that staff add to the folder's sources/. Each is read whole, as a run would read it, before it counts."""

import os
import re
import shutil
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from itertools import count
from pathlib import Path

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
"""Holds the years of death and the walls that are entered at the desk."""


class UploadKind(StrEnum):
    """As its folder below sources/ is called."""

    CATALOGUE = "catalogue"
    TABLES = "tables"


@dataclass(frozen=True)
class Upload:
    kind: UploadKind
    name: str
    size: int
    changed: datetime


def folder_of(folder: OutputFolder, kind: UploadKind) -> Path:
    return folder.path / "sources" / kind


def own_table(folder: OutputFolder) -> Path:
    return folder_of(folder, UploadKind.TABLES) / OWN_TABLE


def listed(folder: OutputFolder, kind: UploadKind) -> list[Upload]:
    paths = sorted(folder_of(folder, kind).glob("*"))
    files = [(path.name, path.stat()) for path in paths if path.is_file() and not is_hidden(path.name)]
    return [Upload(kind, name, it.st_size, datetime.fromtimestamp(it.st_mtime).astimezone()) for name, it in files]


def harmless_name(given: str) -> str:
    """No folder, nothing that would hide the file, and short enough for any file system."""
    name = re.split(r"[/\\]", unicodedata.normalize("NFC", given))[-1]
    name = re.sub(r"[^\w .,+()-]", "_", name).strip(". ")
    name = name.encode()[-200:].decode(errors="ignore").lstrip(". ")
    return f"upload-{name}".rstrip("-") if not name or is_hidden(name) else name


def add_export(file: Path, folder: OutputFolder, progress: Progress) -> tuple[str, int]:
    """The name that it got, and its number of records. Exports add up, so none replaces another."""
    size = file.stat().st_size
    records = sum(1 for _ in read_export(file, at=lambda done: progress(done, size)))
    if not records:
        raise SetupError(Text("upload-no-records", file=file.name))
    with folder.lock("sources"):
        target = _place_for(file, folder, UploadKind.CATALOGUE)
        _place(file, target, folder)
    return target.name, records


def add_table(file: Path, folder: OutputFolder, settings: Settings, *, replacing: bool) -> tuple[str, int]:
    """The name that it got, and its number of rows. It must agree with the other tables.

    It replaces one only if asked to: a second review.csv lacks the first one's rows, and would take them back.
    """
    with folder.lock("sources"):
        target = folder_of(folder, UploadKind.TABLES) / file.name
        if not replacing or target == own_table(folder):
            target = _place_for(file, folder, UploadKind.TABLES)
        vocabulary = _vocabulary(settings)
        tables = with_own_sources(with_remembered(settings)).tables
        others = [path for path in tables if path.exists() and path.resolve() != target.resolve()]
        Table([*others, file], vocabulary)
        if not (rows := sum(sum(sheet.speaking) for sheet in read_table(file, vocabulary))):
            raise SetupError(Text("upload-no-rows", file=file.name))
        if target.exists() and not same_content(file, target):
            _keep_copy(target, folder)
        _place(file, target, folder)
    return target.name, rows


def idle_rows(table: Path, settings: Settings, packages: Iterable[PackageSummary]) -> list[Text]:
    """What to say of the rows that name no package of the folder."""
    found = unmatched.find(Table([table], _vocabulary(settings)), packages)
    return [Text("upload-idle-rows", count=found.rows), *(each.text for each in found.near)] if found.rows else []


def _vocabulary(settings: Settings) -> Vocabulary:
    return vocabulary_with(with_remembered(settings).policy.vocabulary)


def _place_for(file: Path, folder: OutputFolder, kind: UploadKind) -> Path:
    """A free one, or that of the same file."""
    paths = (path for path in _names_like(folder_of(folder, kind) / file.name) if path != own_table(folder))
    return next(path for path in paths if not path.exists() or same_content(file, path))


def withdraw(upload: Upload, folder: OutputFolder) -> None:
    with folder.lock("sources"):
        path = folder_of(folder, upload.kind) / upload.name
        _keep_copy(path, folder)
        path.unlink()
        durable.sync(path.parent)


def _place(file: Path, target: Path, folder: OutputFolder) -> None:
    folder.make_folder(target.parent)
    durable.sync(file)
    durable.rename(file, target)


def _keep_copy(path: Path, folder: OutputFolder) -> None:
    """It may be the only one, and no run reads this folder."""
    folder.make_folder(former := folder.path / "former-sources")
    copy = next(each for each in _names_like(former / path.name) if not each.exists())
    with durable.replacing(copy, folder.work / "former-draft") as draft, path.open("rb") as file:
        shutil.copyfileobj(file, draft)


def _names_like(path: Path) -> Iterator[Path]:
    yield path
    stem, point, endings = path.name.partition(".")
    yield from (path.with_name(f"{stem}-{serial}{point}{endings}") for serial in count(2))


def without_folder(error: SetupError, scratch: Path) -> SetupError:
    """The reader knows the file by its name, and not by where it lay while it was checked."""

    def short(value: Value) -> Value:
        if isinstance(value, Text):
            return sentence(value)
        if isinstance(value, Place):
            return replace(value, file=value.file.removeprefix(f"{scratch}{os.sep}"))
        return value.replace(f"{scratch}{os.sep}", "") if isinstance(value, str) else value

    def sentence(text: Text) -> Text:
        return Text(text.key, **{name: short(value) for name, value in text.params})

    return SetupError(*map(sentence, error.causes))
