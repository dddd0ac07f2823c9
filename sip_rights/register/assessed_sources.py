"""The sources as they were when all packages were last assessed, so that staff can be told of one that waits."""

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
    """Those of a run's files now, by path. Raises OSError."""
    files, stamps = with_own_sources(settings), Stamps.of(settings)
    found = zip((*files.tables, *files.catalogue), (*stamps.tables, *stamps.catalogue), strict=False)
    return _without_our_own(found, settings)


def _without_our_own(found: Iterable[tuple[StrPath, str | None]], settings: Settings) -> dict[str, str]:
    """review.csv changes with every run."""
    ours = os.path.abspath(os.path.join(settings.out or "", "review.csv"))
    return {printable(os.path.abspath(path)): stamp or "" for path, stamp in found if os.path.abspath(path) != ours}


def last(folder: OutputFolder) -> dict[str, str] | None:
    """None if no refresh has noted any. The file is a cache."""
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / _FILE).read_bytes(), type=dict[str, str])
    return None


def note(folder: OutputFolder, assessed: Mapping[str, str]) -> None:
    """If it cannot be written, staff are merely asked to refresh once more."""
    draft = folder.work / "assessed-draft"
    with suppress(OSError), folder.lock("assessed"), durable.replacing(folder.work / _FILE, draft) as file:
        file.write(msgspec.json.encode(assessed))


def note_used(folder: OutputFolder, used: Iterable[tuple[str, str, str]], settings: Settings) -> None:
    """`used` is as `Sources` gives it."""
    note(folder, _without_our_own(((path, edition) for kind, path, edition in used if kind != "sru"), settings))


def changed_since(folder: OutputFolder, now: Mapping[str, str]) -> list[str]:
    """The paths of those that have come, changed or gone."""
    then = last(folder) or {}
    return sorted(path for path in {*then, *now} if then.get(path) != now.get(path))
