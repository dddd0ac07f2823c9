"""A package that is a zip file. Its members are copied still compressed."""

import re
import stat
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from sip_rights.container import zipformat
from sip_rights.container.base import ArchiveFile
from sip_rights.container.fixity import Verifier
from sip_rights.container.inflate import METHODS, unpack
from sip_rights.container.members import Addition, Changes, Chunks, Member
from sip_rights.container.streams import Piece, Range, assemble, read_range, unchanged
from sip_rights.container.zipformat import Entry
from sip_rights.findings import Finding
from sip_rights.language import Place, byte_size
from sip_rights.settings import Limits

_UNIX_HOSTS = (3, 19)


class Zip(ArchiveFile):
    kind = "zip"

    def __init__(self, path: Path, limits: Limits) -> None:
        self._entries: dict[Member, Entry] = {}
        """Files and folders, in the order of the central directory."""
        super().__init__(path, limits)

    def _list(self) -> None:
        self._directory = zipformat.find_directory(self._file.fileno())
        self.check_count(self._directory.count)
        for entry in zipformat.read_entries(self._file, self._directory):
            names = entry.names()
            self._entries[self.admit(names, entry.size, folder=names[0].endswith("/"))] = entry
        position, stray, before = 0, self._directory.trailing, ""
        for member, entry in self._in_file_order():
            if entry.offset < position:
                self.findings.append(Finding("members-overlap", Place(member.name), other=before))
                continue
            zipformat.read_local_header(self._file.fileno(), entry, self._directory)
            self.findings += _refusals(member, entry)
            position, stray, before = entry.end, stray + entry.offset - position, member.name
        if stray := stray + max(self._directory.start - position, 0):
            self.findings.append(Finding("zip-stray-bytes", Place(self.path.name), size=byte_size(stray)))

    def _in_file_order(self) -> list[tuple[Member, Entry]]:
        return sorted(self._entries.items(), key=lambda pair: pair[1].offset)

    def chunks(self, member: Member) -> Chunks:
        entry = self._entries[member]
        return unpack(entry, read_range(self._file.fileno(), entry.data_start, entry.stored_size))

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        ranges = (Range(entry.data_start, entry.stored_size, member) for member, entry in self._in_file_order())
        pieces = self._changed(changes) if changes and target else unchanged(ranges, self.stored_size)
        assemble(self._file.fileno(), target, pieces, lambda it, stored: unpack(self._entries[it], stored), verifier)

    def _changed(self, changes: Changes) -> Iterator[Piece]:
        """Members back to back, so that nothing of a replaced one survives between them."""
        position = 0
        central: dict[Member | Addition, bytes] = dict.fromkeys(self._entries, b"")

        def place(key: Member | Addition, entry: Entry, data: Piece) -> Iterator[Piece]:
            nonlocal position
            entry = replace(entry, offset=position)
            header, central[key] = zipformat.local_header(entry), zipformat.central_header(entry)
            position += len(header) + entry.stored_size
            yield from (header, data)

        for member, entry in self._in_file_order():
            old = Range(entry.data_start, entry.stored_size, member)
            if member in changes.replaced:
                yield replace(old, kept=False)
                yield from place(member, *_packed(entry, changes.replaced[member]))
            else:
                yield from place(member, entry, old)
        for addition in changes.added:
            yield from place(addition, *_packed(_sibling(self._entries[addition.beside], addition.path), addition.data))
        directory = b"".join(central.values())
        yield directory + zipformat.end_records(position, len(directory), len(central), self._directory)


def _refusals(member: Member, entry: Entry) -> list[Finding]:
    kind = stat.S_IFMT(entry.external_attributes >> 16) if entry.made_by >> 8 in _UNIX_HOSTS else 0
    if entry.flags & zipformat.ENCRYPTED:
        return [Finding("member-encrypted", Place(member.name))]
    if kind not in (0, stat.S_IFREG, stat.S_IFDIR):
        return [Finding("member-not-a-file", Place(member.name))]
    if entry.method not in METHODS:
        return [Finding("compression-unknown", Place(member.name), method=entry.method)]
    return []


def _packed(like: Entry, data: bytes) -> tuple[Entry, bytes]:
    """zlib and not isal, whose output may differ from one processor to the next."""
    method = zipformat.STORED if like.method == zipformat.STORED else zipformat.DEFLATED
    stored = zlib.compress(data, wbits=-15) if method == zipformat.DEFLATED else data
    entry = replace(like, method=method, crc=zlib.crc32(data), size=len(data), stored_size=len(stored))
    return replace(entry, needs=20, flags=like.flags & zipformat.UTF8), stored


def _sibling(like: Entry, path: str) -> Entry:
    """An entry in the same folder, which is spelled with the same bytes and the same kind of slash."""
    folder = re.sub(rb"[^/\\]*\Z", b"", like.name)
    name = folder + (path.replace("/", "\\") if folder.endswith(b"\\") else path).encode()
    spelled = like.names()[0].rpartition("/")[0]
    return replace(
        like,
        name=name,
        comment=b"",
        extra=zipformat.with_unicode_path(like.extra, name, f"{spelled}/{path}".lstrip("/")),
        local_extra=zipformat.with_unicode_path(like.local_extra, name, f"{spelled}/{path}".lstrip("/")),
    )
