"""Finds the copies of a package in packages/, originals/ or withdrawn/, and an unused path for a further copy."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from sip_rights.base.findings import Outcome
from sip_rights.register.escaping import unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import HistoryEntry

_MAX_MISSES = 20
"""The search for numbered copies ends once more than this many numbers in a row are missing."""


def free_place(folder: Path, name: str) -> Path:
    """Return an unused path for a package in `folder`: NAME, or else NAME.delivery-2/NAME and so on.

    The package thus keeps its name, and replaces no other.
    """
    if not os.path.lexists(folder / name):
        return folder / name
    return next(path for number in count(2) if not os.path.lexists(path := folder / f"{name}.delivery-{number}")) / name


def copies_in(folder: Path, name: str) -> list[Path]:
    """Return the paths of a package's copies in `folder` (NAME, NAME.delivery-2/NAME and so on), the newest first.

    Some copies may have been removed, so the numbers may have gaps.
    """
    found, misses = [folder / name], 0
    for number in count(2):
        if os.path.isdir(later := folder / f"{name}.delivery-{number}"):
            found.append(later / name)
            misses = 0
        elif (misses := misses + 1) > _MAX_MISSES:
            break
    return [each for each in reversed(found) if os.path.lexists(each)]


def candidates(folder: OutputFolder, name: str, entry: HistoryEntry) -> Iterator[Path]:
    """Yield the existing paths that may still hold the package of a history entry, in the order in which to try them.

    They are in packages/, originals/ and withdrawn/, and where the package was delivered. Whether a path really holds
    this delivery, and unchanged, shows only when it is read.
    """
    if entry.published and os.path.lexists(folder.packages / name):
        yield folder.packages / name
    for outcome in Outcome:
        yield from copies_in(folder.path / "originals" / outcome, name)
    yield from copies_in(folder.withdrawn, name)
    if entry.delivery and entry.delivery.origin and os.path.exists(origin := unescaped(entry.delivery.origin)):
        yield Path(origin)
