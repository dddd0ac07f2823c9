"""Records the editions of the sources with which all packages were last assessed.

The desk compares them with today's, to tell staff that a changed source waits for a refresh.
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
    """Return the present edition (the stamp) of each table and catalogue file of a run, by path. Raises OSError."""
    files, stamps = with_own_sources(settings), Stamps.of(settings)
    found = zip((*files.tables, *files.catalogue), (*stamps.tables, *stamps.catalogue), strict=False)
    return _editions_by_path(found, settings)


def _editions_by_path(found: Iterable[tuple[StrPath, str | None]], settings: Settings) -> dict[str, str]:
    """Map each source's absolute path to its edition, leaving out the folder's review.csv, which every run rewrites."""
    review_csv = os.path.abspath(os.path.join(settings.out or "", "review.csv"))
    return {
        printable(os.path.abspath(path)): stamp or "" for path, stamp in found if os.path.abspath(path) != review_csv
    }


def last_editions(folder: OutputFolder) -> dict[str, str] | None:
    """Return the editions that were noted last, by path. None if their file, a cache, is missing or unreadable."""
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / _FILE).read_bytes(), type=dict[str, str])
    return None


def note(folder: OutputFolder, assessed: Mapping[str, str]) -> None:
    """Store the editions with which all packages have been assessed.

    A failure to write is ignored, because staff are then merely asked to refresh once more.
    """
    draft = folder.work / "assessed-draft"
    with suppress(OSError), folder.lock("assessed"), durable.replacing(folder.work / _FILE, draft) as file:
        file.write(msgspec.json.encode(assessed))


def note_used(folder: OutputFolder, used: Iterable[tuple[str, str, str]], settings: Settings) -> None:
    """Store the editions of the files that a refresh has used. `used` is `Sources.used`: kind, path and edition."""
    note(folder, _editions_by_path(((path, edition) for kind, path, edition in used if kind != "sru"), settings))


def changed_since(folder: OutputFolder, now: Mapping[str, str]) -> list[str]:
    """Return the paths of the sources that were added, changed or removed between the last note and `now`."""
    then = last_editions(folder) or {}
    return sorted(path for path in {*then, *now} if then.get(path) != now.get(path))
