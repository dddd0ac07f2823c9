"""Positioned reads and writes, so that several threads can work in one file."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.container.base import HEAD
from sip_rights.container.members import Chunks

CHUNK = 2**18
"""Small enough to stay in the processor's cache from reading to hashing to writing."""
_WRITE_BACK, _DROP_BEHIND = 2**22, 2**26


def read_range(descriptor: int, start: int, length: int) -> Chunks:
    """The first chunk is small, because it may be all that is wanted."""
    end, size = start + length, HEAD if length > CHUNK else CHUNK
    while start < end:
        chunk = os.pread(descriptor, min(size, end - start), start)
        if not chunk:
            raise DamagedContainer(Text("damage-cut-off"))
        start, size = start + len(chunk), CHUNK
        yield chunk


def write_at(descriptor: int, data: bytes, offset: int) -> None:
    done = os.pwrite(descriptor, data, offset)
    while done < len(data):
        done += os.pwrite(descriptor, memoryview(data)[done:], offset + done)


def written_to(descriptor: int, offset: int, chunks: Iterable[bytes]) -> Chunks:
    """Write chunks as they pass. The disk is set to work early, so that the final sync has little left to do."""
    started = offset
    for chunk in chunks:
        write_at(descriptor, chunk, offset)
        offset += len(chunk)
        if offset - started >= _WRITE_BACK:
            _write_back(descriptor, started, offset)
            started = offset
        yield chunk
    if offset - started >= CHUNK:
        _write_back(descriptor, started, offset)


def _write_back(descriptor: int, start: int, end: int) -> None:
    """Linux starts to write what is dirty here, and frees the pages before it that it has written meanwhile."""
    if hasattr(os, "posix_fadvise"):
        start = max(0, start - _DROP_BEHIND)
        os.posix_fadvise(descriptor, start, end - start, os.POSIX_FADV_DONTNEED)


@contextmanager
def new_file(path: Path | str, like: os.stat_result) -> Iterator[int]:
    """A file that ends up on disk with another's permissions and times."""
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        yield descriptor
        os.fchmod(descriptor, like.st_mode & 0o777 | 0o400)
        os.utime(descriptor, ns=(like.st_mtime_ns, like.st_mtime_ns))
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
