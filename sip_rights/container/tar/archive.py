"""Packages that are tar files. Python's tarfile reads the headers, and all other bytes are copied as they are."""

import math
import posixpath
import tarfile
from collections.abc import Iterator
from pathlib import Path
from typing import IO, cast

from msgspec import Struct

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, byte_size
from sip_rights.container.assembly import Piece, Range, assemble, unchanged_pieces
from sip_rights.container.base import ArchiveFile
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.spelling import spellings
from sip_rights.container.streams import CHUNK, read_range

BLOCK = tarfile.BLOCKSIZE
_END = bytes(2 * BLOCK)
_LARGEST_RECORD = 2**20
_VOLUME_LABEL, _FOLDER_WITH_LISTING = b"V", b"D"
"""The types of the entries that GNU tar writes for `-V`, and for folders in an incremental archive."""


class _TarEntry(Struct, frozen=True):
    """Where a file lies in the tar, and what is needed to write a new header for it."""

    data: Range
    raw_name: str
    """The name as the tar has it: with any leading `./`, and with bytes that are not UTF-8 escaped."""
    header: bytes
    """The last header block before the data, which holds the size."""
    size_in_pax: bool
    """Whether an extended (pax) header states the size, so that changing `header` would not be enough."""
    start: int
    """The offset of the member's first header block."""


class _HeaderStream:
    """Wraps the stream that tarfile reads headers from. It refuses large reads, and remembers the last one.

    A header may claim a name of several gigabytes, which tarfile would otherwise read into memory.
    """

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
    """A package that is an uncompressed tar file."""

    kind = "tar"

    def _list(self) -> None:
        self._read_headers(self._file)

    def _read_headers(self, stream: IO[bytes]) -> None:
        """List the files of a tar by reading all its headers, and check the bytes after the last file. Raises
        DamagedContainer.
        """
        self._entries: dict[Member, _TarEntry] = {}
        headers = _HeaderStream(stream)
        try:
            archive = tarfile.TarFile(fileobj=cast(IO[bytes], headers), encoding="utf-8")
            while info := archive.next():
                archive.members.clear()  # type: ignore[attr-defined]  # tarfile would keep them all
                self._add_member(info, headers.last, stream)
        except (tarfile.TarError, ValueError, IndexError, OverflowError, RecursionError) as error:
            cut_off = "unexpected end" in str(error)
            cause = Text("damage-cut-off") if cut_off else Text("damage-tar-header", offset=stream.tell())
            raise DamagedContainer(cause) from error
        self._members_end = archive.offset
        self._read_end(headers.last if stream.tell() > archive.offset else b"", stream)

    def _read_end(self, first: bytes, stream: IO[bytes]) -> None:
        """Check that a tar ends properly after its last file, and store the tar's length.

        A tar ends with two blocks of zeros, but tarfile also takes a damaged or missing header for the end. `first` is
        the block at which tarfile stopped, and `stream` has the remaining bytes.

        Stray bytes after the end are reported in `findings`. A missing end is reported too, and sets `may_be_cut_off`.
        Raises DamagedContainer if a file may have been lost.
        """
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
        if stray and zeros_after >= len(_END):  # These zeros are the true end, so a header was wiped.
            raise damaged
        self._length = self._members_end + length
        if stray:
            self.findings.append(Finding("tar-stray-bytes", Place(self.path.name), size=byte_size(stray)))
        if length < BLOCK:
            self.may_be_cut_off = True
            self.findings.append(Finding("tar-end-missing", Place(self.path.name)))

    def _add_member(self, info: tarfile.TarInfo, header: bytes, stream: IO[bytes]) -> None:
        """Add the file or folder that a tar header describes to the list of contents, and remember where a file's data
        lies.

        A volume label is skipped. A link, device or sparse file is reported in `findings`. Raises DamagedContainer for
        a negative size, or for an incremental tar that leaves files out.
        """
        if info.size < 0:
            raise DamagedContainer(Text("damage-tar-header", offset=info.offset))
        if info.type == _VOLUME_LABEL:
            return
        if _leaves_files_out(info, stream):
            raise DamagedContainer(Text("damage-increment"))
        name, is_folder = _name_of(info, header), info.isdir() or info.type == _FOLDER_WITH_LISTING
        raw_name = name.encode("utf-8", "surrogateescape")
        member = self.add_entry(spellings(raw_name), 0 if is_folder else info.size, folder=is_folder)
        if info.isreg() and not info.issparse():
            data = Range(info.offset_data, info.size, member)
            self._entries[member] = _TarEntry(data, name, header, "size" in info.pax_headers, info.offset)
            self.note_encoding(raw_name)
            self._on_member_data(member, stream)
        elif not is_folder:
            self.findings.append(Finding("member-not-a-file", Place(member.name)))

    def _on_member_data(self, member: Member, stream: IO[bytes]) -> None:
        """Do nothing. A subclass overrides this method to read a file's content while the tar is being listed.

        `stream` stands at the start of the file's data.
        """

    def chunks(self, member: Member) -> Chunks:
        return read_range(self._file.fileno(), self._entries[member].data.start, member.size)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        assemble(self._file.fileno(), target, self._pieces(changes), verifier)

    def _pieces(self, changes: Changes) -> Iterator[Piece]:
        """Yield the parts of a copy of the tar with `changes` applied, in order: byte ranges of the input, and new
        bytes.

        Without changes the copy is exact. A changed tar gets new end blocks, and is padded to a whole tar record.
        """
        if not changes:
            yield from unchanged_pieces((entry.data for entry in self._entries.values()), self._length)
            return
        length = len(_END)
        for piece in self._changed_pieces(changes):
            if isinstance(piece, bytes):
                length += len(piece)
            elif piece.copied:
                length += piece.length
            yield piece
        yield _END + bytes(-length % self._record_size())

    def _record_size(self) -> int:
        """Return the number of bytes to a multiple of which a changed tar is padded.

        GNU tar edits in whole records (groups of blocks), and damages a tar that ends inside a record. The usual record
        has 10,240 bytes, but a tar does not state its record size. If the input's length suggests another size, the
        result is a common multiple of that size and the usual size.
        """
        usual, padding = tarfile.RECORDSIZE, self._length - self._members_end - len(_END)
        if padding < 0 or (self._length % usual == 0 and padding < usual):
            return usual
        return math.lcm(usual, math.gcd(self._length, _LARGEST_RECORD))

    def _changed_pieces(self, changes: Changes) -> Iterator[Piece]:
        """Yield the pieces of a copy of the tar in which files are replaced or added, without the end blocks.

        A piece is either a byte range of the input or new bytes. Replaced files keep their position, and added files
        come last. A replaced file's old data is yielded with `copied=False`, so that its checksum is still verified.
        """
        position = 0
        for member, entry in self._entries.items():
            if member not in changes.replaced:
                yield from (Range(position, entry.data.start - position), entry.data)
                position = entry.data.start + member.size
                continue
            data = changes.replaced[member]
            header_start = entry.start if entry.size_in_pax else entry.data.start - BLOCK
            yield Range(position, header_start - position)
            yield Range(entry.data.start, member.size, member, copied=False)
            header = _header(entry, entry.raw_name, data) if entry.size_in_pax else _resized(entry.header, len(data))
            yield from (header, data, _padding(data))
            position = entry.data.start + member.size + -member.size % BLOCK
        yield Range(position, self._members_end - position)
        for addition in changes.added:
            like = self._entries[addition.beside]
            name = posixpath.join(posixpath.dirname(like.raw_name), addition.path)
            yield from (_header(like, name, addition.data), addition.data, _padding(addition.data))


def is_header(block: bytes) -> bool:
    """Tell whether a block is a valid tar header."""
    try:
        tarfile.TarInfo.frombuf(block, "utf-8", "surrogateescape")
    except (tarfile.HeaderError, ValueError):
        return False
    return True


def _blocks(first: bytes, stream: IO[bytes]) -> Iterator[bytes]:
    """Yield the bytes of `first` and then the rest of the stream, cut into tar blocks of 512 bytes.

    A chunk that holds only zeros is not cut, and so may be longer. An empty `first` means that the stream has ended,
    and nothing is yielded.
    """
    chunk = first
    while chunk:
        if chunk.count(0) == len(chunk):
            yield chunk
        else:
            yield from (chunk[at : at + BLOCK] for at in range(0, len(chunk), BLOCK))
        chunk = stream.read(CHUNK)


def _name_of(info: tarfile.TarInfo, header: bytes) -> str:
    """Return the name of a tar entry, without the prefix that tarfile wrongly gives it in an incremental tar.

    `tar -g` stores times where POSIX has the start of a long name, and tarfile puts them before the name.
    """
    times = header[345:].partition(b"\0")[0].decode("utf-8", "surrogateescape")
    name = header[:100].partition(b"\0")[0].decode("utf-8", "surrogateescape")
    is_gnu = header[257:265] == tarfile.GNU_MAGIC
    return name if is_gnu and times and info.name.rstrip("/") == f"{times}/{name}".rstrip("/") else info.name


def _leaves_files_out(info: tarfile.TarInfo, stream: IO[bytes]) -> bool:
    """Tell whether an entry is a folder of an incremental tar that lacks some of the folder's files.

    `tar -g` lists each folder's files, with an N before those that only an earlier tar holds.
    """
    if info.type != _FOLDER_WITH_LISTING:
        return "\0N" in "\0" + info.pax_headers.get("GNU.dumpdir", "")
    left, before = info.size, b"\0"
    while left and (chunk := stream.read(min(left, CHUNK))):
        if b"\0N" in before + chunk:
            return True
        left, before = left - len(chunk), chunk[-1:]
    return False


def _padding(data: bytes) -> bytes:
    """Return the zeros that pad the data to a whole number of tar blocks."""
    return bytes(-len(data) % BLOCK)


def _resized(header: bytes, size: int) -> bytes:
    """Return a tar header with its size field set to `size`, and with its checksum updated to match."""
    header = header[:124] + b"%011o\0" % size + header[136:148] + b" " * 8 + header[156:]
    return header[:148] + b"%06o\0 " % sum(header) + header[156:]


def _header(like: _TarEntry, name: str, data: bytes) -> bytes:
    """Return a GNU tar header for a file with this name and data, and with the owner, mode and time of `like`."""
    info = tarfile.TarInfo.frombuf(like.header, "utf-8", "surrogateescape")
    info.name, info.size = name, len(data)
    return info.tobuf(tarfile.GNU_FORMAT, "utf-8", "surrogateescape")
