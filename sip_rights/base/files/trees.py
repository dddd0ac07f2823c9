"""Walks files and folders on disk, to tell whether one has changed or whether two are the same."""

import hashlib
import os
import stat
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

_CHUNK = 2**18


def walk(root: Path) -> Iterator[tuple[str, os.stat_result]]:
    """Yield the relative path and status of everything below a folder, in a fixed order, without following links."""
    waiting = [""]
    while waiting:
        folder = waiting.pop()
        for name in sorted(os.listdir(f"{root}/{folder}")):
            status = os.lstat(f"{root}/{folder}{name}")
            yield folder + name, status
            if stat.S_ISDIR(status.st_mode):
                waiting.append(f"{folder}{name}/")


def _walk_with_root(path: Path) -> Iterator[tuple[str, os.stat_result]]:
    """Yield the status of the path itself under the name "", and for a folder also everything below it."""
    status = path.stat()
    yield "", status
    if stat.S_ISDIR(status.st_mode):
        yield from walk(path)


def stamp(path: Path) -> str | None:
    """Return a hash of the names, sizes and times of a file or folder tree, which differs after any write.

    Returns None if the path, or something below it, has just been removed. The change time is included because copying
    tools set the modification time back, but cannot set the change time.
    """
    state = hashlib.sha256()
    try:
        for name, status in _walk_with_root(path):
            state.update(ascii((name, status.st_size, status.st_mtime_ns, status.st_ctime_ns)).encode())
    except (FileNotFoundError, NotADirectoryError):
        return None
    return state.hexdigest()[:32]


def same_content(one: Path, other: Path) -> bool:
    """Tell whether two files or folder trees have the same names, file types and bytes."""
    for left, right in zip_longest(_walk_with_root(one), _walk_with_root(other)):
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
