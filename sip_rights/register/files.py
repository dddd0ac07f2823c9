"""Where the files of a delivery may still be."""

import os
from collections.abc import Iterator
from itertools import count
from pathlib import Path

from sip_rights.base.findings import Outcome
from sip_rights.register.escaping import unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.entries import HistoryEntry

_GAP = 20
"""After so many numbers in a row that are not there, no further copy is looked for."""


def free_place(folder: Path, name: str) -> Path:
    """NAME, or for later ones NAME.delivery-2/NAME and so on: a package keeps its name, and replaces no other."""
    if not os.path.lexists(folder / name):
        return folder / name
    return next(it for number in count(2) if not os.path.lexists(it := folder / f"{name}.delivery-{number}")) / name


def copies_in(folder: Path, name: str) -> list[Path]:
    """All that `free_place` has given out and are still there, the newest first. Some may have been removed."""
    found, misses = [folder / name], 0
    for number in count(2):
        if os.path.isdir(later := folder / f"{name}.delivery-{number}"):
            found.append(later / name)
            misses = 0
        elif (misses := misses + 1) > _GAP:
            break
    return [each for each in reversed(found) if os.path.lexists(each)]


def candidates(folder: OutputFolder, name: str, entry: HistoryEntry) -> Iterator[Path]:
    """Whether one of them is this delivery, and unchanged, shows only when it is read."""
    if entry.published and os.path.lexists(folder.packages / name):
        yield folder.packages / name
    for outcome in Outcome:
        yield from copies_in(folder.path / "originals" / outcome, name)
    yield from copies_in(folder.withdrawn, name)
    if entry.delivery and entry.delivery.origin and os.path.exists(origin := unescaped(entry.delivery.origin)):
        yield Path(origin)
