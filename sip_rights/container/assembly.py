"""Writing a new file from byte ranges of an old one and from new bytes, verifying checksums along the way."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

from msgspec import Struct

from sip_rights.container.cloning import clone, compared_with_clone
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Chunks, Member
from sip_rights.container.streams import CHUNK, new_file, read_range, write_at, written_to


class Range(Struct, frozen=True):
    """A range of bytes in the input file: the data of one of the package's files (`member`), or the headers and padding
    between such files in a zip or tar.
    """

    start: int
    length: int
    member: Member | None = None
    copied: bool = True
    """Whether the range goes into the output. The old data of a replaced file is verified, but not copied."""
    decode: Callable[[Chunks], Chunks] | None = None
    """Turns the stored bytes into the member's content. None if the member is stored as it is."""

    def content(self, stored: Chunks) -> Chunks:
        """Return the content of the file in this byte range, by decompressing the `stored` bytes if necessary."""
        return self.decode(stored) if self.decode else stored

    def read_through(self, stored: Chunks, verifier: Verifier) -> None:
        """Consume all `stored` chunks of this byte range, and verify the checksums if the range holds a file's data.

        Headers and padding are only read. `verifier` collects the faults.
        """
        if self.member:
            verifier.verify(self.member, self.content(stored))
        else:
            for _ in stored:
                pass


Piece: TypeAlias = bytes | Range
"""A part of the output: new bytes, or a range to take from the input."""


def unchanged_pieces(members: Iterable[Range], size: int) -> Iterator[Piece]:
    """Split a zip or tar of `size` bytes into the byte ranges needed for an exact copy.

    `members` are the ranges that hold the files' data. They are yielded together with the gaps around them.
    """
    position = 0
    for each in members:
        yield from (Range(position, each.start - position), each)
        position = each.start + each.length
    yield Range(position, size - position)


def transfer(
    source: int, piece: Range, output: int | None, offset: int, verifier: Verifier, *, cloned: bool = False
) -> None:
    """Copy a byte range of the file `source` to `offset` in the file `output`, verifying checksums on the way.

    Only a range that holds one of the package's files has checksums. If `output` is None, nothing is written.

    `cloned` means that the output is a copy-on-write clone of the source, and should already hold the bytes. The
    checksums are then computed from the clone. If a checksum is missing or does not match, the source is verified
    instead, and the clone is corrected from the source. That way a bad clone is never blamed on the producer.
    """
    member = piece.member
    chunks = read_range(source, piece.start, piece.length)
    if output is not None and cloned:
        if member and verifier.matches_checksums(member, piece.content(read_range(output, offset, piece.length))):
            return
        chunks = compared_with_clone(output, offset, chunks)
    elif output is not None:
        chunks = written_to(output, offset, chunks)
    piece.read_through(chunks, verifier)


def assemble(source: int, target: Path | None, pieces: Iterable[Piece], verifier: Verifier) -> None:
    """Write the new file `target` from `pieces`, each of which is new bytes or a byte range of the file `source`.
    Ranges that hold one of the package's files are checked against its checksums on the way.

    Each piece's offset is known beforehand, so several files are copied at once. Without a target, nothing is written
    and the files are only checked.
    """
    if target is None:
        ranges = (each for each in pieces if isinstance(each, Range))
        verifier.run(lambda piece: transfer(source, piece, None, 0, verifier), ranges)
        return
    with new_file(target, os.fstat(source)) as output, _syncing(output):

        def copy(task: tuple[Range, int, bool]) -> None:
            piece, offset, cloned = task
            transfer(source, piece, output if piece.copied else None, offset, verifier, cloned=cloned)

        verifier.run(copy, _lay_out(source, output, pieces), writing=True)


def _lay_out(source: int, output: int, pieces: Iterable[Piece]) -> Iterator[tuple[Range, int, bool]]:
    """Give each piece of the output file its offset, write the new bytes, and yield the ranges left to transfer.

    Each item is a byte range of `source`, its offset in `output`, and whether cloning has already put the range there.

    Where the file system can clone (copy on write), the output begins as a clone of the whole source. The clone is cut
    off at the first piece that differs or has moved.
    """
    cloned, offset = clone(source, output, os.fstat(source).st_size), 0
    for piece in pieces:
        if cloned and not _is_in_place(piece, output, offset):
            os.ftruncate(output, offset)
            cloned = False
        if isinstance(piece, Range):
            yield piece, offset, cloned
            offset += piece.length if piece.copied else 0
        else:
            if not cloned:
                write_at(output, piece, offset)
            offset += len(piece)
    if cloned and offset < os.fstat(output).st_size:
        os.ftruncate(output, offset)


def _is_in_place(piece: Piece, output: int, offset: int) -> bool:
    """Tell whether `output`, a copy-on-write clone of the input file, already holds `piece` at `offset`.

    A byte range of the input is in place if it has not moved, or is not to be copied at all. New bytes are in place if
    they equal the bytes at that offset.
    """
    if isinstance(piece, Range):
        return piece.start == offset or not piece.copied
    starts = range(0, len(piece), CHUNK)
    return all(os.pread(output, min(CHUNK, len(piece) - at), offset + at) == piece[at : at + CHUNK] for at in starts)


@contextmanager
def _syncing(descriptor: int) -> Iterator[None]:
    """Sync a file ten times a second in the background, for as long as the `with` block runs.

    This keeps the disk's own cache empty while a large file is written. Otherwise the final sync would have to wait for
    all of it.
    """
    done = threading.Event()

    def sync_repeatedly() -> None:
        while not done.wait(0.1):
            os.fsync(descriptor)

    with ThreadPoolExecutor(1) as pool:
        background = pool.submit(sync_repeatedly)
        try:
            yield
        finally:
            done.set()
        background.result()  # The system reports a write error to one sync only, which may have been one of these.
