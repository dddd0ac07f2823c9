"""Putting a new file together from ranges of the old one and from new bytes, verifying the members on the way."""

import os
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from sip_rights.container.cloning import clone, matched_in
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Chunks, Member
from sip_rights.container.streams import CHUNK, new_file, read_range, write_at, written_to


@dataclass(frozen=True, slots=True)
class Range:
    """Bytes of the input: a member's data, or something between members."""

    start: int
    length: int
    member: Member | None = None
    kept: bool = True
    """A member that is replaced is still verified, but not written."""
    decode: Callable[[Chunks], Chunks] | None = None
    """From the stored bytes to the member's content, if they are not the same."""

    def content(self, stored: Chunks) -> Chunks:
        return self.decode(stored) if self.decode else stored


Piece: TypeAlias = bytes | Range


def unchanged(members: Iterable[Range], size: int) -> Iterator[Piece]:
    """The pieces of a copy that is the input bit for bit."""
    position = 0
    for each in members:
        yield from (Range(position, each.start - position), each)
        position = each.start + each.length
    yield Range(position, size - position)


def transfer(
    source: int, piece: Range, output: int | None, offset: int, verifier: Verifier, *, cloned: bool = False
) -> None:
    """Verify a range, and see that the output holds it at `offset`.

    If it is `cloned`, it should be there already. Then the checksums are computed from the clone. Where there is none,
    or one fails, the input is verified and the clone compared with it, so a bad clone is never the producer's fault.
    """
    member = piece.member
    chunks = read_range(source, piece.start, piece.length)
    if output is not None and cloned:
        if member and verifier.vouches_for(member, piece.content(read_range(output, offset, piece.length))):
            return
        chunks = matched_in(output, offset, chunks)
    elif output is not None:
        chunks = written_to(output, offset, chunks)
    if member:
        verifier.consume(member, piece.content(chunks))
    else:
        for _ in chunks:
            pass


def assemble(source: int, target: Path | None, pieces: Iterable[Piece], verifier: Verifier) -> None:
    """Write the pieces one behind the other. Each has its offset beforehand, so members are copied side by side."""
    if target is None:
        ranges = (each for each in pieces if isinstance(each, Range))
        verifier.run(lambda piece: transfer(source, piece, None, 0, verifier), ranges)
        return
    with new_file(target, os.fstat(source)) as output, _syncing(output):

        def copy(task: tuple[Range, int, bool]) -> None:
            piece, offset, cloned = task
            transfer(source, piece, output if piece.kept else None, offset, verifier, cloned=cloned)

        verifier.run(copy, _laid_out(source, output, pieces), writing=True)


def _laid_out(source: int, output: int, pieces: Iterable[Piece]) -> Iterator[tuple[Range, int, bool]]:
    """Write the new bytes, and give each range with its offset and whether it is cloned.

    The output begins as a clone of the whole input, which is cut off at the first piece that differs or has moved.
    """
    cloned, offset = clone(source, output, os.fstat(source).st_size), 0
    for piece in pieces:
        if cloned and not _is_in_place(piece, output, offset):
            os.ftruncate(output, offset)
            cloned = False
        if isinstance(piece, Range):
            yield piece, offset, cloned
            offset += piece.length if piece.kept else 0
        else:
            if not cloned:
                write_at(output, piece, offset)
            offset += len(piece)
    if cloned and offset < os.fstat(output).st_size:
        os.ftruncate(output, offset)


def _is_in_place(piece: Piece, output: int, offset: int) -> bool:
    if isinstance(piece, Range):
        return piece.start == offset or not piece.kept
    starts = range(0, len(piece), CHUNK)
    return all(os.pread(output, min(CHUNK, len(piece) - at), offset + at) == piece[at : at + CHUNK] for at in starts)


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
