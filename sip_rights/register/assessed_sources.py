"""Keeps track of which state of the catalogue files and rights tables all packages were last assessed with.

A file's state, called its edition, is a hash that changes with the file. The web interface compares the saved hashes
with today's, to tell staff that a file has changed and the packages need a refresh.
"""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress

import msgspec

from sip_rights.base.files import durable
from sip_rights.base.language import printable
from sip_rights.base.settings import Settings, StrPath
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Stamps, with_own_sources

_FILE = "assessed-with.json"


def editions(settings: Settings) -> dict[str, str]:
    """Return a hash of the present state of each rights table and catalogue file of a run, by absolute path.

    The output folder's review.csv is left out, and a missing file has "". Raises OSError.
    """
    files, stamps = with_own_sources(settings), Stamps.of(settings)
    found = zip((*files.tables, *files.catalogue), (*stamps.tables, *stamps.catalogue), strict=False)
    return _editions_by_path(found, settings)


def _editions_by_path(found: Iterable[tuple[StrPath, str | None]], settings: Settings) -> dict[str, str]:
    """Map the absolute path of each catalogue file or rights table to the given hash of its state, or "" for None.

    The output folder's review.csv is left out, because every run rewrites it.
    """
    review_csv = os.path.abspath(os.path.join(settings.out or "", "review.csv"))
    return {
        printable(os.path.abspath(path)): stamp or "" for path, stamp in found if os.path.abspath(path) != review_csv
    }


def last_editions(folder: OutputFolder) -> dict[str, str] | None:
    """Return the saved hashes of the catalogue files and tables that all packages were last assessed with, by path.

    None if the cache file that holds them is missing or unreadable.
    """
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / _FILE).read_bytes(), type=dict[str, str])
    return None


def note(folder: OutputFolder, assessed: Mapping[str, str]) -> None:
    """Save the hashes, by path, of the catalogue files and rights tables with which all packages have been assessed.

    A failure to write is ignored, because staff are then merely asked to refresh once more.
    """
    draft = folder.work / "assessed-draft"
    with suppress(OSError), folder.lock("assessed"), durable.replacing(folder.work / _FILE, draft) as file:
        file.write(msgspec.json.encode(assessed))


def note_used(folder: OutputFolder, used: Iterable[tuple[str, str, str]], settings: Settings) -> None:
    """Save the hashes of the catalogue files and rights tables with which a refresh has assessed all packages.

    `used` is `Sources.used`: kind, path and hash. Online catalogues (SRU) and the output folder's review.csv are left
    out.
    """
    note(folder, _editions_by_path(((path, edition) for kind, path, edition in used if kind != "sru"), settings))


def changed_since(folder: OutputFolder, now: Mapping[str, str]) -> list[str]:
    """Return the paths of the catalogue files and tables added, changed or removed since all packages were assessed.

    `now` has the hash of each file's present state, by path. If no earlier hashes are saved, every file counts as
    added.
    """
    then = last_editions(folder) or {}
    return sorted(path for path in {*then, *now} if then.get(path) != now.get(path))
