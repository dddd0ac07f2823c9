"""Files and folders as they lie on disk: has one changed, and are two the same?"""

import hashlib
import os
import stat
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

_CHUNK = 2**18


def walk(root: Path) -> Iterator[tuple[str, os.stat_result]]:
    """Everything below a folder, in a fixed order, without following links."""
    waiting = [""]
    while waiting:
        folder = waiting.pop()
        for name in sorted(os.listdir(f"{root}/{folder}")):
            status = os.lstat(f"{root}/{folder}{name}")
            yield folder + name, status
            if stat.S_ISDIR(status.st_mode):
                waiting.append(f"{folder}{name}/")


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
        while (chunk := left.read(_CHUNK)) == right.read(_CHUNK):
            if not chunk:
                return True
    return False
