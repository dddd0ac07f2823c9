"""Packages that are zip files. The files in them are copied without being compressed again."""

import re
import stat
import zlib
from array import array
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain
from pathlib import Path

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, byte_size
from sip_rights.container.assembly import Piece, Range, assemble, unchanged_pieces
from sip_rights.container.base import ArchiveFile
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.streams import CHUNK, read_range
from sip_rights.container.zip import records
from sip_rights.container.zip.inflate import METHODS, unpack
from sip_rights.container.zip.records import ZipEntry

_UNIX_HOSTS = (3, 19)
"""The codes of Unix and macOS in "version made by". Their entries have a Unix file mode."""


class Zip(ArchiveFile):
    """A package that is a zip file."""

    kind = "zip"

    def _list(self) -> None:
        """List a zip's files and folders from its central directory, and check their local headers and their positions.

        Entries that overlap or cannot be unpacked, and bytes that belong to no entry, are reported in `findings`.
        """
        self._listed: list[Member] = []
        """All files and folders, numbered in the order of the central directory."""
        self._headers = array("Q")
        """The offset of each file's header in the central directory.

        A zip entry is read again whenever it is needed, because a hundred thousand entries would take 60 MB.
        """
        self._directory = records.find_directory(self._file.fileno())
        self.check_count(self._directory.count)
        offsets = array("Q")
        for header, entry in records.read_entries(self._file.fileno(), self._directory):
            names = entry.names()
            self._listed.append(self.add_entry(names, entry.size, folder=names[0].endswith("/"), number=len(offsets)))
            self._headers.append(header)
            offsets.append(min(entry.offset, self._directory.start))  # An offset beyond the directory is refused below.
        self._in_file_order = sorted(self._listed, key=lambda member: offsets[member.number])
        position, stray, previous_name = 0, self._directory.trailing, ""
        for member in self._in_file_order:
            if offsets[member.number] < position:
                self.findings.append(Finding("members-overlap", Place(member.name), other=previous_name))
                continue
            entry = self._entry(member)
            self.findings += _refusals(member, entry)
            position, stray, previous_name = entry.end, stray + entry.offset - position, member.name
        if stray := stray + max(self._directory.start - position, 0):
            self.findings.append(Finding("zip-stray-bytes", Place(self.path.name), size=byte_size(stray)))

    def _central(self, member: Member) -> ZipEntry:
        """Read a file's zip entry (name, sizes, CRC and so on) from the zip's central directory.

        The result lacks the position of the file's data. `_entry` adds that from the local header.
        """
        position = self._headers[member.number]
        return records.read_central_header(self._file.fileno(), position, self._directory)

    def _entry(self, member: Member) -> ZipEntry:
        """Read a file's zip entry from its central and its local header, so that the position of its data is known."""
        entry = self._central(member)
        records.read_local_header(self._file.fileno(), entry, self._directory)
        return entry

    def chunks(self, member: Member) -> Chunks:
        entry = self._entry(member)
        return unpack(entry, read_range(self._file.fileno(), entry.data_start, entry.stored_size))

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        ranges = (_data_of(member, self._entry(member)) for member in self._in_file_order)
        pieces = self._changed_pieces(changes) if changes and target else unchanged_pieces(ranges, self.stored_size)
        assemble(self._file.fileno(), target, pieces, verifier)

    def _changed_pieces(self, changes: Changes) -> Iterator[Piece]:
        """Yield the pieces of a copy of this zip in which files are replaced or added as `changes` says.

        A piece is either new bytes or a byte range of this zip. The existing files come first, then the added files,
        then a new central directory.

        The files are written back to back, so that no old data survives between them. The old data of a replaced file
        is yielded too, but is marked to be verified and not copied.
        """
        position = 0
        offsets = array("Q", bytes(8 * len(self._headers)))
        replaced: dict[Member, ZipEntry] = {}
        added: list[ZipEntry] = []

        def place(entry: ZipEntry, *data: Piece) -> tuple[Piece, ...]:
            """Give a zip entry the next free offset in the new zip, and return its local header and its data."""
            nonlocal position
            entry.offset = position
            header = records.local_header(entry)
            position += len(header) + entry.stored_size
            return header, *data

        def moved(member: Member) -> ZipEntry:
            """Return a file's zip entry for the new central directory, with the file's offset in the new zip."""
            entry = replaced.get(member) or self._central(member)
            entry.offset = offsets[member.number]
            return entry

        for member in self._in_file_order:
            entry = self._entry(member)
            offsets[member.number] = position
            if member in changes.replaced:
                yield replace(_data_of(member, entry), copied=False)
                replaced[member], data = _packed(entry, changes.replaced[member])
                yield from place(replaced[member], *data)
            else:
                yield from place(entry, _data_of(member, entry))
        for addition in changes.added:
            entry, data = _packed(_sibling(self._entry(addition.beside), addition.path), addition.data)
            added.append(entry)
            yield from place(entry, *data)
        yield from self._directory_of(chain(map(moved, self._listed), added), position)

    def _directory_of(self, entries: Iterable[ZipEntry], start: int) -> Iterator[bytes]:
        """Yield, in chunks, a zip's central directory and end records for these entries, to be written at `start`."""
        headers, size, count = bytearray(), 0, 0
        for entry in entries:
            header = records.central_header(entry)
            headers += header
            size, count = size + len(header), count + 1
            if len(headers) >= CHUNK:
                yield bytes(headers)
                headers.clear()
        yield bytes(headers) + records.end_records(start, size, count, self._directory)


def _data_of(member: Member, entry: ZipEntry) -> Range:
    """Return a `Range` that says where a file's compressed data lies in the zip, and how to unpack that data."""
    return Range(entry.data_start, entry.stored_size, member, decode=partial(unpack, entry))


def _refusals(member: Member, entry: ZipEntry) -> list[Finding]:
    """Return a list with one error if a zip entry is encrypted, is a link or special file, or has an unsupported
    compression method. Otherwise return an empty list.
    """
    kind = stat.S_IFMT(entry.external_attributes >> 16) if entry.made_by >> 8 in _UNIX_HOSTS else 0
    if entry.flags & records.ENCRYPTED:
        return [Finding("member-encrypted", Place(member.name))]
    if kind not in (0, stat.S_IFREG, stat.S_IFDIR):
        return [Finding("member-not-a-file", Place(member.name))]
    if entry.method not in METHODS:
        return [Finding("compression-unknown", Place(member.name), method=entry.method)]
    return []


def _packed(like: ZipEntry, data: bytes) -> tuple[ZipEntry, list[bytes]]:
    """Return a zip entry for the new content `data`, with the name, time and attributes of `like`, and the bytes to
    store for it.

    The content is deflated unless `like` is uncompressed. That is done by zlib and not by isal, whose output may differ
    from one processor to the next.
    """
    method = records.STORED if like.method == records.STORED else records.DEFLATED
    stored = _deflated(data) if method == records.DEFLATED else [data]
    entry = replace(like, method=method, crc=zlib.crc32(data), size=len(data), stored_size=sum(map(len, stored)))
    return replace(entry, needs=20, flags=like.flags & records.UTF8), stored


def _deflated(data: bytes) -> list[bytes]:
    """Compress data as a raw deflate stream, and return it as a list of chunks. They are never joined, because a large
    METS is in memory twice already.
    """
    deflater = zlib.compressobj(wbits=-15)
    return [*(deflater.compress(data[at : at + CHUNK]) for at in range(0, len(data), CHUNK)), deflater.flush()]


def _sibling(like: ZipEntry, path: str) -> ZipEntry:
    """Return a zip entry for a file that is to be added beside an existing file, whose entry is `like`.

    `path` is the new file's path, relative to the existing file's folder. The result is a copy of `like` with the new
    name and no comment. The folder is spelled with the same bytes and the same kind of slash as in `like`.
    """
    folder = re.sub(rb"[^/\\]*\Z", b"", like.name)
    name = folder + (path.replace("/", "\\") if folder.endswith(b"\\") else path).encode()
    unicode_name = f"{like.names()[0].rpartition('/')[0]}/{path}".lstrip("/")
    extra = records.with_unicode_path(like.extra, name, unicode_name)
    local_extra = records.with_unicode_path(like.local_extra, name, unicode_name)
    return replace(like, name=name, comment=b"", extra=extra, local_extra=local_extra)
