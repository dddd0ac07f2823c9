"""Reading and writing the records of a zip file, as PKWARE's APPNOTE lays them out.

Python's zipfile is not used, because it cannot copy a member without compressing it again, and does not keep the bytes
of a member's name.
"""

import os
import struct
from collections.abc import Iterator

from isal import isal_zlib
from msgspec import Struct

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.container.spelling import spellings

STORED, DEFLATED, DEFLATE64, BZIP2 = 0, 8, 9, 12
ENCRYPTED, HAS_DESCRIPTOR, UTF8 = 0x2041, 0x8, 0x800
ZIP64_FIELD, UNICODE_PATH_FIELD = 0x0001, 0x7075

_LOCAL = struct.Struct("<4sHHHIIIIHH")
_CENTRAL = struct.Struct("<4sHHHHIIIIHHHHHII")
_END = struct.Struct("<4sHHHHIIH")
_END64 = struct.Struct("<4sQHHIIQQQQ")
_LOCATOR = struct.Struct("<4sIQI")
_MAX32 = 0xFFFFFFFF
"""The largest value of a 32-bit field. It means that the true value is in a ZIP64 field."""
_LONGEST_LOCAL = _LOCAL.size + 2 * 0xFFFF
_DEFLATE_BLOCK_HEADER = 5


class ZipEntry(Struct):
    """The fields of a file's header in a zip's central directory. `read_local_header` fills in the last three."""

    made_by: int
    needs: int
    """The version of the format that is needed to extract the member, times ten."""
    flags: int
    method: int
    dos_time: int
    crc: int
    stored_size: int
    size: int
    internal_attributes: int
    external_attributes: int
    offset: int
    """Where the local header begins in the file."""
    name: bytes
    extra: bytes
    comment: bytes
    central_length: int
    local_extra: bytes = b""
    data_start: int = 0
    end: int = 0
    """The offset of the first byte after the data and its descriptor, if there is one."""

    def names(self) -> list[str]:
        """Return the possible decodings of the zip entry's file name, the likeliest first and with forward slashes. The
        name in a valid Unicode path field comes first.
        """
        names = spellings(self.name)
        field = dict(_fields(self.extra)).get(UNICODE_PATH_FIELD, b"") if self.extra else b""
        if field[:5] == b"\x01" + struct.pack("<I", isal_zlib.crc32(self.name)):
            names.insert(0, field[5:].decode("utf-8", "replace"))
        return [each.replace("\\", "/") for each in names]


class Directory(Struct, frozen=True):
    """Where a zip's central directory lies, and what the end records say."""

    start: int
    size: int
    count: int
    shift: int
    """The number of bytes before the zip proper, which the zip's own offsets do not count."""
    comment: bytes
    zip64: bool
    trailing: int
    """The number of bytes after the zip's end."""


def find_directory(descriptor: int) -> Directory:
    """Return the position and size of a zip's central directory, found by searching backwards for the end record.

    Raises DamagedContainer if there is none, if the zip is split into several files, or if the record belongs to a zip
    inside or beside another one.
    """
    size = os.fstat(descriptor).st_size
    tail_start = max(0, size - 2**16 - _END.size)
    tail = os.pread(descriptor, size - tail_start, tail_start)
    at = len(tail)
    while (at := tail.rfind(b"PK\5\6", 0, at)) >= 0:
        if at + _END.size > len(tail):
            continue
        _, disk, _, _, count, length, start, comment_length = _END.unpack_from(tail, at)
        end, after = tail_start + at, at + _END.size + comment_length
        zip64 = end >= _LOCATOR.size and os.pread(descriptor, 4, end - _LOCATOR.size) == b"PK\6\7"
        if zip64:
            end -= _LOCATOR.size + _END64.size
            record = os.pread(descriptor, _END64.size, max(end, 0))
            if end < 0 or record[:4] != b"PK\6\6":
                continue
            _, _, _, _, disk, _, _, count, length, start = _END64.unpack(record)
        if after > len(tail) or start + length > end or (length and os.pread(descriptor, 4, end - length) != b"PK\1\2"):
            continue
        if disk:
            raise DamagedContainer(Text("damage-split"))
        shift, comment = end - length - start, tail[at + _END.size : after]
        if _is_inside_a_zip(descriptor, shift) or tail.startswith(b"PK\3\4", after):
            break
        return Directory(end - length, length, count, shift, comment, zip64, len(tail) - after)
    raise DamagedContainer(Text("damage-no-directory"))


def _is_inside_a_zip(descriptor: int, start: int) -> bool:
    """Tell whether the bytes before `start`, where a zip begins, belong to another zip.

    Such bytes may be a harmless program that unpacks the zip. But the zip may also be a member of an outer zip that has
    lost its own end.
    """
    if start < _LOCAL.size:
        return False
    if os.pread(descriptor, 8, 0).removeprefix(b"PK\7\x08").startswith(b"PK\3\4"):
        return True
    before = os.pread(descriptor, min(start, _LONGEST_LOCAL), max(start - _LONGEST_LOCAL, 0))
    at = len(before) - _LOCAL.size + 4
    while at > 0 and (at := before.rfind(b"PK\3\4", 0, at)) >= 0:
        *_, name_length, extra_length = _LOCAL.unpack_from(before, at)
        if len(before) - (at + _LOCAL.size + name_length + extra_length) in (0, _DEFLATE_BLOCK_HEADER):
            return True
    return False


def read_entries(descriptor: int, directory: Directory) -> Iterator[tuple[int, ZipEntry]]:
    """Yield the offset and the parsed entry of each header in a zip's central directory. Raises DamagedContainer if
    their number is not the one that the end record states.
    """
    position, count = directory.start, 0
    while position < directory.start + directory.size:
        entry = read_central_header(descriptor, position, directory)
        yield position, entry
        position, count = position + entry.central_length, count + 1
    # Tools without ZIP64 let the count run over, or stop it at its largest value.
    if directory.count not in (count, count % 2**16, min(count, 2**16 - 1)):
        raise DamagedContainer(Text("damage-directory"))


def read_central_header(descriptor: int, position: int, directory: Directory) -> ZipEntry:
    """Parse the header at `position` in a zip's central directory, and return its entry. Raises DamagedContainer."""
    head = os.pread(descriptor, 256, position)
    if len(head) < _CENTRAL.size or head[:4] != b"PK\1\2":
        raise DamagedContainer(Text("damage-directory"))
    _, *first, name_length, extra_length, comment_length, _, internal, external, offset = _CENTRAL.unpack_from(head)
    name_end = _CENTRAL.size + name_length
    extra_end = name_end + extra_length
    length = extra_end + comment_length
    if position + length > directory.start + directory.size:
        raise DamagedContainer(Text("damage-directory"))
    if length > len(head):
        head = os.pread(descriptor, length, position)
    name, extra, comment = head[_CENTRAL.size : name_end], head[name_end:extra_end], head[extra_end:length]
    made_by, needs, flags, method, dos_time, crc, stored_size, size = first
    size, stored_size, offset = _widened(extra, size, stored_size, offset)
    return ZipEntry(
        made_by, needs, flags, method, dos_time, crc, stored_size, size,
        internal, external, offset + directory.shift, name, extra, comment, length,
    )  # fmt: skip


def read_local_header(descriptor: int, entry: ZipEntry, directory: Directory) -> None:
    """Read a zip entry's local header, and store in `entry` its local extra fields and where its data begins and ends.

    Raises DamagedContainer if the local and the central header disagree, because a program that streams the zip sees
    only the local one.
    """
    head = os.pread(descriptor, _LOCAL.size, min(entry.offset, directory.start))
    if len(head) < _LOCAL.size or head[:4] != b"PK\3\4":
        raise _header_mismatch(entry)
    _, _, flags, method, _, crc, stored_size, size, name_length, extra_length = _LOCAL.unpack(head)
    rest = os.pread(descriptor, name_length + extra_length, entry.offset + _LOCAL.size)
    entry.local_extra = rest[name_length:]
    entry.data_start = entry.offset + _LOCAL.size + name_length + extra_length
    entry.end = entry.data_start + entry.stored_size
    entry.flags |= flags & ENCRYPTED
    same_name = rest[:name_length].replace(b"\\", b"/") == entry.name.replace(b"\\", b"/")
    if not same_name or method != entry.method or entry.end > directory.start:
        raise _header_mismatch(entry)
    if flags & HAS_DESCRIPTOR:
        following = os.pread(descriptor, 28, entry.end)
        entry.end += _descriptor_length(following, entry)
    elif (crc, *_widened(entry.local_extra, size, stored_size)) != (entry.crc, entry.size, entry.stored_size):
        raise _header_mismatch(entry)


def _header_mismatch(entry: ZipEntry) -> DamagedContainer:
    """Return the error for a zip entry whose local header or data descriptor does not fit its central header."""
    return DamagedContainer(Text("damage-header", name=entry.names()[0]))


def _descriptor_length(following: bytes, entry: ZipEntry) -> int:
    """Return the length of a zip entry's data descriptor, given the bytes `following` the entry's data.

    A descriptor comes with or without a signature, and with sizes of four or eight bytes. Raises DamagedContainer if no
    form of it has the entry's CRC and sizes.
    """
    values = (entry.crc, entry.stored_size, entry.size)
    forms = [struct.pack("<IQQ", *values)]
    forms += [struct.pack("<III", *values)] if max(values) <= _MAX32 else []
    for form in (each for plain in forms for each in (b"PK\7\x08" + plain, plain)):
        if following.startswith(form):
            return len(form)
    raise _header_mismatch(entry)


def _fields(extra: bytes) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the value of each of a zip header's extra fields."""
    at = 0
    while at + 4 <= len(extra):
        kind, length = struct.unpack_from("<HH", extra, at)
        yield kind, extra[at + 4 : at + 4 + length]
        at += 4 + length


def _without_field(extra: bytes, unwanted: int) -> bytes:
    """Return a zip header's extra fields without those of one type. All other bytes stay as they are."""
    at = 0
    for kind, value in _fields(extra):
        if kind == unwanted:
            return extra[:at] + _without_field(extra[at + 4 + len(value) :], unwanted)
        at += 4 + len(value)
    return extra


def with_unicode_path(extra: bytes, raw_name: bytes, name: str) -> bytes:
    """Return the extra fields for a renamed zip entry: a Unicode path field, if there is one, gets the new name."""
    others = _without_field(extra, UNICODE_PATH_FIELD)
    if others == extra:
        return extra
    value = struct.pack("<BI", 1, isal_zlib.crc32(raw_name)) + name.encode()
    return struct.pack("<HH", UNICODE_PATH_FIELD, len(value)) + value + others


def _widened(extra: bytes, *values: int) -> tuple[int, ...]:
    """Return a zip header's sizes and offset, taking those too large for 32 bits from the ZIP64 extra field.

    `values` are the header's 32-bit values, in the order of the ZIP64 field: size, stored size, offset.
    """
    if _MAX32 not in values:
        return values
    field = dict(_fields(extra)).get(ZIP64_FIELD, b"")
    wide = iter(struct.unpack_from(f"<{len(field) // 8}Q", field))
    return tuple(next(wide, value) if value == _MAX32 else value for value in values)


def _with_zip64_field(extra: bytes, wide: list[int]) -> bytes:
    """Return a zip header's extra fields with the ZIP64 field replaced by one that holds the 64-bit values `wide`, or
    removed if `wide` is empty.
    """
    field = struct.pack(f"<HH{len(wide)}Q", ZIP64_FIELD, 8 * len(wide), *wide) if wide else b""
    return field + _without_field(extra, ZIP64_FIELD)


def _shared_values(entry: ZipEntry) -> tuple[tuple[int, ...], list[int]]:
    """Return the field values that a zip entry's local and central header have in common, and the ZIP64 sizes.

    The list of ZIP64 sizes is empty if both sizes fit into 32 bits. In the field values, the flag for a data descriptor
    is cleared.
    """
    wide = [entry.size, entry.stored_size] if max(entry.size, entry.stored_size) >= _MAX32 else []
    sizes = (_MAX32, _MAX32) if wide else (entry.stored_size, entry.size)
    needs = max(entry.needs, 45) if wide or entry.offset >= _MAX32 else entry.needs
    return (needs, entry.flags & ~HAS_DESCRIPTOR, entry.method, entry.dos_time, entry.crc, *sizes), wide


def local_header(entry: ZipEntry) -> bytes:
    """Return the bytes of a zip entry's local header.

    The sizes are always filled in, because Java's streaming reader cannot follow every kind of data descriptor.
    """
    values, wide = _shared_values(entry)
    extra = _with_zip64_field(entry.local_extra, wide)
    return _LOCAL.pack(b"PK\3\4", *values, len(entry.name), len(extra)) + entry.name + extra


def central_header(entry: ZipEntry) -> bytes:
    """Return the bytes of a zip entry's header in the central directory."""
    values, wide = _shared_values(entry)
    extra = _with_zip64_field(entry.extra, wide + ([entry.offset] if entry.offset >= _MAX32 else []))
    lengths = (len(entry.name), len(extra), len(entry.comment))
    attributes = (entry.internal_attributes, entry.external_attributes)
    head = _CENTRAL.pack(b"PK\1\2", entry.made_by, *values, *lengths, 0, *attributes, min(entry.offset, _MAX32))
    return head + entry.name + extra + entry.comment


def end_records(start: int, size: int, count: int, like: Directory) -> bytes:
    """Return the bytes of a zip's end records, for a central directory with this start, size and number of entries.

    `like` describes the original zip, whose comment is kept. ZIP64 end records are included if the original has them,
    or if a value is too large for the ordinary record.
    """
    wide = b""
    if like.zip64 or count >= 0xFFFF or max(start, size) >= _MAX32:
        wide = _END64.pack(b"PK\6\6", _END64.size - 12, 45, 45, 0, 0, count, count, size, start)
        wide += _LOCATOR.pack(b"PK\6\7", 0, start + size, 1)
    narrow = (min(count, 0xFFFF), min(count, 0xFFFF), min(size, _MAX32), min(start, _MAX32))
    return wide + _END.pack(b"PK\5\6", 0, 0, *narrow, len(like.comment)) + like.comment
