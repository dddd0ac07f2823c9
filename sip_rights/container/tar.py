"""A package that is a tar file. tarfile reads the headers; all other bytes are copied as they are."""

import posixpath
import tarfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

from sip_rights.container.base import ArchiveFile, name_readings
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Damaged, Member
from sip_rights.container.streams import CHUNK, Piece, Range, assemble, read_range, unchanged
from sip_rights.findings import Finding
from sip_rights.language import Place, Text
from sip_rights.settings import Limits

BLOCK = tarfile.BLOCKSIZE


@dataclass(frozen=True, slots=True)
class _Entry:
    data: Range
    raw_name: str
    """With its `./`, and with bytes that are no UTF-8 escaped."""
    header: bytes
    """The last block before the data, which holds the size."""
    size_in_pax: bool
    start: int


class _Headers:
    """The stream as tarfile sees it. A header may claim gigabytes of long name, which tarfile would read."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self.seek, self.tell = stream.seek, stream.tell
        self.last = b""

    def read(self, size: int) -> bytes:
        if not 0 <= size <= CHUNK:
            raise Damaged(Text("damage-tar-header", offset=self.tell()))
        self.last = self._stream.read(size)
        return self.last


class Tar(ArchiveFile):
    kind = "tar"

    def __init__(self, path: Path, limits: Limits) -> None:
        self._entries: dict[Member, _Entry] = {}
        super().__init__(path, limits)

    def _list(self) -> None:
        self._read_headers(self._file)

    def _read_headers(self, stream: IO[bytes]) -> None:
        headers = _Headers(stream)
        try:
            archive = tarfile.TarFile(fileobj=cast(IO[bytes], headers), encoding="utf-8")
            while info := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # tarfile would keep them all
                self._take(info, headers.last, stream)
        except (tarfile.TarError, ValueError, IndexError, OverflowError, RecursionError) as error:
            cut_off = "unexpected end" in str(error)
            cause = Text("damage-cut-off") if cut_off else Text("damage-tar-header", offset=stream.tell())
            raise Damaged(cause) from error
        # tarfile takes a damaged header, or the lack of one, for the end. The true end is zeros and nothing else.
        self._members_end, zeros, chunk = archive.offset, 0, headers.last if stream.tell() > archive.offset else b""
        while chunk:
            if chunk.count(0) != len(chunk):
                raise Damaged(Text("damage-tar-header", offset=archive.offset))
            zeros += len(chunk)
            self.check_size(zeros)
            chunk = stream.read(CHUNK)
        if zeros < BLOCK:
            raise Damaged(Text("damage-cut-off"))
        self._length = self._members_end + zeros

    def _take(self, info: tarfile.TarInfo, header: bytes, stream: IO[bytes]) -> None:
        if info.size < 0:
            raise Damaged(Text("damage-tar-header", offset=info.offset))
        readings = name_readings(info.name.encode("utf-8", "surrogateescape"))
        member = self.admit(readings, 0 if info.isdir() else info.size, folder=info.isdir())
        if info.isreg() and not info.issparse():
            data = Range(info.offset_data, info.size, member)
            self._entries[member] = _Entry(data, info.name, header, "size" in info.pax_headers, info.offset)
            self._passing(member, stream)
        elif not info.isdir():
            self.findings.append(Finding("member-not-a-file", Place(member.name)))

    def _passing(self, member: Member, stream: IO[bytes]) -> None:
        """The listing stands at the start of this member's data."""

    def chunks(self, member: Member) -> Chunks:
        return read_range(self._file.fileno(), self._entries[member].data.start, member.size)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        assemble(self._file.fileno(), target, self._pieces(changes), lambda _, chunks: chunks, verifier)

    def _pieces(self, changes: Changes) -> Iterator[Piece]:
        if not changes:
            yield from unchanged((entry.data for entry in self._entries.values()), self._length)
            return
        position = 0
        for member, entry in self._entries.items():
            if member not in changes.replaced:
                yield from (Range(position, entry.data.start - position), entry.data)
                position = entry.data.start + member.size
                continue
            data = changes.replaced[member]
            header_start = entry.start if entry.size_in_pax else entry.data.start - BLOCK
            yield Range(position, header_start - position)
            yield Range(entry.data.start, member.size, member, kept=False)
            header = _header(entry, entry.raw_name, data) if entry.size_in_pax else _resized(entry.header, len(data))
            yield header + _padded(data)
            position = entry.data.start + member.size + -member.size % BLOCK
        yield Range(position, self._members_end - position)
        for addition in changes.added:
            like = self._entries[addition.beside]
            name = posixpath.join(posixpath.dirname(like.raw_name), addition.path)
            yield _header(like, name, addition.data) + _padded(addition.data)
        yield bytes(2 * BLOCK)


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % BLOCK)


def _resized(header: bytes, size: int) -> bytes:
    """The producer's header with a new size and, as it must, a new checksum."""
    header = header[:124] + b"%011o\0" % size + header[136:148] + b" " * 8 + header[156:]
    return header[:148] + b"%06o\0 " % sum(header) + header[156:]


def _header(like: _Entry, name: str, data: bytes) -> bytes:
    info = tarfile.TarInfo.frombuf(like.header, "utf-8", "surrogateescape")
    info.name, info.size = name, len(data)
    return info.tobuf(tarfile.GNU_FORMAT, "utf-8", "surrogateescape")
