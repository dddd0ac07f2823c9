"""Reading and writing at explicit offsets, so that several threads can work in one file."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.container.base import HEAD
from sip_rights.container.members import Chunks

CHUNK = 2**18
"""The bytes read at a time: few enough to stay in the processor's cache from reading to hashing to writing."""
_WRITE_BACK, _DROP_BEHIND = 2**22, 2**26


def read_range(descriptor: int, start: int, length: int) -> Chunks:
    """Yield `length` bytes of a file from `start` on, in chunks. Raises DamagedContainer if the file ends early.

    The first chunk of a long range is small, because the caller may want only the start of the file.
    """
    end, size = start + length, HEAD if length > CHUNK else CHUNK
    while start < end:
        chunk = os.pread(descriptor, min(size, end - start), start)
        if not chunk:
            raise DamagedContainer(Text("damage-cut-off"))
        start, size = start + len(chunk), CHUNK
        yield chunk


def write_at(descriptor: int, data: bytes, offset: int) -> None:
    """Write all the data at `offset`, even if the system takes only a part of it at a time."""
    done = os.pwrite(descriptor, data, offset)
    while done < len(data):
        done += os.pwrite(descriptor, memoryview(data)[done:], offset + done)


def written_to(descriptor: int, offset: int, chunks: Iterable[bytes]) -> Chunks:
    """Yield the chunks, and write each to a file from `offset` on.

    The system is told early to start writing to disk, so that the final sync has little left to do.
    """
    unflushed_from = offset
    for chunk in chunks:
        write_at(descriptor, chunk, offset)
        offset += len(chunk)
        if offset - unflushed_from >= _WRITE_BACK:
            _write_back(descriptor, unflushed_from, offset)
            unflushed_from = offset
        yield chunk
    if offset - unflushed_from >= CHUNK:
        _write_back(descriptor, unflushed_from, offset)


def _write_back(descriptor: int, start: int, end: int) -> None:
    """Ask Linux to start writing a byte range of a file to disk, and to free the cached pages before that range that
    are already written.
    """
    if hasattr(os, "posix_fadvise"):
        start = max(0, start - _DROP_BEHIND)
        os.posix_fadvise(descriptor, start, end - start, os.POSIX_FADV_DONTNEED)


@contextmanager
def new_file(path: Path | str, like: os.stat_result) -> Iterator[int]:
    """Create a file that must not exist yet, and yield its descriptor.

    When the `with` block ends without an error, give the file the permissions and modification time in `like`, always
    readable by its owner, and sync it.
    """
    descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        yield descriptor
        os.fchmod(descriptor, like.st_mode & 0o777 | 0o400)
        os.utime(descriptor, ns=(like.st_mtime_ns, like.st_mtime_ns))
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
