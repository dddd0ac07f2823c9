"""Has a package changed, and are two packages the same?"""

import hashlib
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path

from sip_rights.container.folder import walk
from sip_rights.container.streams import CHUNK


def _everything(path: Path) -> Iterator[tuple[str, os.stat_result]]:
    status = path.stat()
    yield "", status
    if stat.S_ISDIR(status.st_mode):
        yield from walk(path)


def stamp(path: Path) -> str | None:
    """A value that differs after any write. None if the package, or a part of it, has just gone.

    Copying tools set the modification time back, but cannot set the change time.
    """
    state = hashlib.sha256()
    try:
        for name, status in _everything(path):
            state.update(ascii((name, status.st_size, status.st_mtime_ns, status.st_ctime_ns)).encode())
    except (FileNotFoundError, NotADirectoryError):
        return None
    return state.hexdigest()[:32]


class Changed(Exception):
    """A package is not what it was when the work on it began."""


@contextmanager
def unchanged_meanwhile(path: Path, before: str) -> Iterator[None]:
    """Raises Changed, also in the place of an error: a package that is still arriving looks damaged."""
    try:
        yield
    except Exception:
        if stamp(path) == before:
            raise
        raise Changed from None
    if stamp(path) != before:
        raise Changed


def same_content(one: Path, other: Path) -> bool:
    for left, right in zip_longest(_everything(one), _everything(other)):
        if not left or not right or left[0] != right[0] or stat.S_IFMT(left[1].st_mode ^ right[1].st_mode):
            return False
        if stat.S_ISREG(left[1].st_mode) and (
            left[1].st_size != right[1].st_size or not _same_bytes(one / left[0], other / right[0])
        ):
            return False
    return True


def _same_bytes(one: Path, other: Path) -> bool:
    with one.open("rb") as left, other.open("rb") as right:
        while (chunk := left.read(CHUNK)) == right.read(CHUNK):
            if not chunk:
                return True
    return False
