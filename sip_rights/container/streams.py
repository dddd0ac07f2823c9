"""Positioned reads and writes, so that several threads can work in one file."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from sip_rights.container.base import HEAD
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Chunks, Damaged, Member
from sip_rights.language import Text

CHUNK = 2**18
"""Small enough to stay in the processor's cache from reading to hashing to writing."""
_WRITE_BACK, _DROP_BEHIND = 2**22, 2**26


def read_range(descriptor: int, start: int, length: int) -> Chunks:
    """The first chunk is small, because it may be all that is wanted."""
    end, size = start + length, HEAD if length > CHUNK else CHUNK
    while start < end:
        chunk = os.pread(descriptor, min(size, end - start), start)
        if not chunk:
            raise Damaged(Text("damage-cut-off"))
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
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    try:
        yield descriptor
        os.fchmod(descriptor, like.st_mode & 0o777 | 0o400)
        os.utime(descriptor, ns=(like.st_mtime_ns, like.st_mtime_ns))
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


@contextmanager
def _syncing(descriptor: int) -> Iterator[None]:
    """Keep a disk's own cache empty while a large file is written, or the final sync would wait for all of it."""
    done = threading.Event()

    def keep_up() -> None:
        while not done.wait(0.1):
            os.fsync(descriptor)

    with ThreadPoolExecutor(1) as pool:
        keeping_up = pool.submit(keep_up)
        try:
            yield
        finally:
            done.set()
        keeping_up.result()  # A write error is told to one sync only.


@dataclass(frozen=True, slots=True)
class Range:
    """Bytes of the input archive: a member's data, or something between members."""

    start: int
    length: int
    member: Member | None = None
    kept: bool = True
    """A member that is replaced is still verified, but not written."""


Piece: TypeAlias = bytes | Range
Decoder: TypeAlias = Callable[[Member, Chunks], Chunks]


def unchanged(members: Iterable[Range], size: int) -> Iterator[Piece]:
    """The pieces of a copy that is the input bit for bit."""
    position = 0
    for each in members:
        yield from (Range(position, each.start - position), each)
        position = each.start + each.length
    yield Range(position, size - position)


def assemble(source: int, target: Path | None, pieces: Iterable[Piece], decode: Decoder, verifier: Verifier) -> None:
    """Write the pieces one behind the other. Each has its offset beforehand, so members are copied side by side."""

    def copy_all(output: int | None) -> None:
        def copy(task: tuple[Range, int]) -> None:
            piece, offset = task
            chunks = read_range(source, piece.start, piece.length)
            if output is not None and piece.kept:
                chunks = written_to(output, offset, chunks)
            if piece.member:
                verifier.consume(piece.member, decode(piece.member, chunks))
            else:
                for _ in chunks:
                    pass

        tasks, offset = [], 0
        for piece in pieces:
            if isinstance(piece, Range):
                tasks.append((piece, offset))
                offset += piece.length if piece.kept else 0
            elif output is not None:
                write_at(output, piece, offset)
                offset += len(piece)
        verifier.run(copy, tasks)

    if target is None:
        copy_all(None)
    else:
        with new_file(target, os.fstat(source)) as output, _syncing(output):
            copy_all(output)
