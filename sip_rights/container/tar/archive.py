"""A package that is a tar file. tarfile reads the headers; all other bytes are copied as they are."""

import math
import posixpath
import tarfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO, cast

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, byte_size
from sip_rights.base.settings import Limits
from sip_rights.container.assembly import Piece, Range, assemble, unchanged
from sip_rights.container.base import ArchiveFile
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.spelling import spellings
from sip_rights.container.streams import CHUNK, read_range

BLOCK = tarfile.BLOCKSIZE
_END = bytes(2 * BLOCK)
_LARGEST_RECORD = 2**20
_VOLUME_LABEL, _FOLDER_WITH_LISTING = b"V", b"D"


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
            raise DamagedContainer(Text("damage-tar-header", offset=self.tell()))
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
            raise DamagedContainer(cause) from error
        self._members_end = archive.offset
        self._read_end(headers.last if stream.tell() > archive.offset else b"", stream)

    def _read_end(self, first: bytes, stream: IO[bytes]) -> None:
        """tarfile takes a damaged header, or the lack of one, for the end. The true end is two blocks of zeros."""
        damaged = DamagedContainer(Text("damage-tar-header", offset=self._members_end))
        length, stray, zeros_after = 0, 0, 0
        for block in _blocks(first, stream):
            length += len(block)
            self.check_size(length)
            if not (content := len(block.rstrip(b"\0"))):
                zeros_after += len(block)
            elif length < BLOCK:
                raise DamagedContainer(Text("damage-cut-off"))
            elif length - len(block) < len(_END) or is_header(block):
                raise damaged
            else:
                stray, zeros_after = stray + content, 0
        if stray and zeros_after >= len(_END):  # That is the true end, and a header before it has been wiped.
            raise damaged
        self._length = self._members_end + length
        if stray:
            self.findings.append(Finding("tar-stray-bytes", Place(self.path.name), size=byte_size(stray)))
        if length < BLOCK:
            self.may_be_cut_off = True
            self.findings.append(Finding("tar-end-missing", Place(self.path.name)))

    def _take(self, info: tarfile.TarInfo, header: bytes, stream: IO[bytes]) -> None:
        if info.size < 0:
            raise DamagedContainer(Text("damage-tar-header", offset=info.offset))
        if info.type == _VOLUME_LABEL:
            return
        if _leaves_files_out(info, stream):
            raise DamagedContainer(Text("damage-increment"))
        name, is_folder = _name_of(info, header), info.isdir() or info.type == _FOLDER_WITH_LISTING
        raw_name = name.encode("utf-8", "surrogateescape")
        member = self.admit(spellings(raw_name), 0 if is_folder else info.size, folder=is_folder)
        if info.isreg() and not info.issparse():
            data = Range(info.offset_data, info.size, member)
            self._entries[member] = _Entry(data, name, header, "size" in info.pax_headers, info.offset)
            self.note_encoding(raw_name)
            self._passing(member, stream)
        elif not is_folder:
            self.findings.append(Finding("member-not-a-file", Place(member.name)))

    def _passing(self, member: Member, stream: IO[bytes]) -> None:
        """The listing stands at the start of this member's data."""

    def chunks(self, member: Member) -> Chunks:
        return read_range(self._file.fileno(), self._entries[member].data.start, member.size)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        assemble(self._file.fileno(), target, self._pieces(changes), verifier)

    def _pieces(self, changes: Changes) -> Iterator[Piece]:
        if not changes:
            yield from unchanged((entry.data for entry in self._entries.values()), self._length)
            return
        length = len(_END)
        for piece in self._changed(changes):
            if isinstance(piece, bytes):
                length += len(piece)
            elif piece.kept:
                length += piece.length
            yield piece
        yield _END + bytes(-length % self._record_size())

    def _record_size(self) -> int:
        """GNU tar edits in whole records, and damages a file that ends inside one.

        A tar does not state its record size. If it was not the usual, the result suits both that and the usual.
        """
        usual, padding = tarfile.RECORDSIZE, self._length - self._members_end - len(_END)
        if padding < 0 or (self._length % usual == 0 and padding < usual):
            return usual
        return math.lcm(usual, math.gcd(self._length, _LARGEST_RECORD))

    def _changed(self, changes: Changes) -> Iterator[Piece]:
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
            yield from (header, data, _padding(data))
            position = entry.data.start + member.size + -member.size % BLOCK
        yield Range(position, self._members_end - position)
        for addition in changes.added:
            like = self._entries[addition.beside]
            name = posixpath.join(posixpath.dirname(like.raw_name), addition.path)
            yield from (_header(like, name, addition.data), addition.data, _padding(addition.data))


def is_header(block: bytes) -> bool:
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "surrogateescape")
    except (tarfile.HeaderError, ValueError):
        return False
    return True


def _blocks(first: bytes, stream: IO[bytes]) -> Iterator[bytes]:
    """All that is left, block by block; a long run of zeros comes in one piece."""
    chunk = first
    while chunk:
        if chunk.count(0) == len(chunk):
            yield chunk
        else:
            yield from (chunk[at : at + BLOCK] for at in range(0, len(chunk), BLOCK))
        chunk = stream.read(CHUNK)


def _name_of(info: tarfile.TarInfo, header: bytes) -> str:
    """`tar -g` keeps times where POSIX has the start of a long name, and tarfile puts them before the name."""
    times, name = (
        field.partition(b"\0")[0].decode("utf-8", "surrogateescape") for field in (header[345:], header[:100])
    )
    is_gnu = header[257:265] == tarfile.GNU_MAGIC
    return name if is_gnu and times and info.name.rstrip("/") == f"{times}/{name}".rstrip("/") else info.name


def _leaves_files_out(info: tarfile.TarInfo, stream: IO[bytes]) -> bool:
    """`tar -g` lists each folder's files, with an N before those that only an earlier tar holds."""
    if info.type != _FOLDER_WITH_LISTING:
        return "\0N" in "\0" + info.pax_headers.get("GNU.dumpdir", "")
    left, before = info.size, b"\0"
    while left and (chunk := stream.read(min(left, CHUNK))):
        if b"\0N" in before + chunk:
            return True
        left, before = left - len(chunk), chunk[-1:]
    return False


def _padding(data: bytes) -> bytes:
    return bytes(-len(data) % BLOCK)


def _resized(header: bytes, size: int) -> bytes:
    """The producer's header with a new size and, as it must, a new checksum."""
    header = header[:124] + b"%011o\0" % size + header[136:148] + b" " * 8 + header[156:]
    return header[:148] + b"%06o\0 " % sum(header) + header[156:]


def _header(like: _Entry, name: str, data: bytes) -> bytes:
    info = tarfile.TarInfo.frombuf(like.header, "utf-8", "surrogateescape")
    info.name, info.size = name, len(data)
    return info.tobuf(tarfile.GNU_FORMAT, "utf-8", "surrogateescape")
