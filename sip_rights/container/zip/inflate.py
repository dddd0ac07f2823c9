"""Unpacking a zip member as a stream, and stopping once it exceeds the size that it declares."""

import bz2
from collections.abc import Callable
from typing import Any, cast

from isal import igzip_lib, isal_zlib

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.container.members import Chunks
from sip_rights.container.streams import CHUNK
from sip_rights.container.zip import records

ISAL_ERROR = cast(type[Exception], igzip_lib.IsalError)
"""The exception class of isal. The cast is needed because isal's stubs declare it as an instance."""
_SPARE_BUFFERS: dict[int, list[bytearray]] = {}
"""The input buffers for inflate64 that are not in use, by their length."""


def unpack(entry: records.ZipEntry, stored: Chunks) -> Chunks:
    """Yield the unpacked content of a zip entry, given its stored bytes. Raises DamagedContainer if its size or CRC is
    not the declared one.
    """
    size = crc = 0
    for chunk in METHODS[entry.method](stored) if entry.stored_size else ():
        size += len(chunk)
        if size > entry.size:
            raise DamagedContainer(Text("damage-oversize"))
        crc = isal_zlib.crc32(chunk, crc)
        yield chunk
    if (size, crc) != (entry.size, entry.crc):
        raise DamagedContainer(Text("damage-crc"))


def _decompressed(decompressor: Any, stored: Chunks) -> Chunks:
    """Yield what a decompressor makes of the stored bytes, at most `CHUNK` bytes at a time.

    Raises DamagedContainer if the stream is corrupt or incomplete, or if more chunks follow its end.
    """
    for chunk in stored:
        if decompressor.eof:
            raise DamagedContainer(Text("damage-stream"))
        while True:
            try:
                unpacked = decompressor.decompress(chunk, CHUNK)
            except (ISAL_ERROR, OSError) as error:
                raise DamagedContainer(Text("damage-stream")) from error
            yield unpacked
            chunk = b""
            if decompressor.eof or not unpacked or (decompressor.needs_input and len(unpacked) < CHUNK):
                break
    if not decompressor.eof:
        raise DamagedContainer(Text("damage-stream"))


def _deflate64(stored: Chunks) -> Chunks:
    """Yield the unpacked content of a Deflate64 stream."""
    import inflate64

    inflater = inflate64.Inflater()
    for chunk in stored:
        # The library cannot limit its output, so it gets little at a time: a KiB unpacks to 30 MiB at most.
        for start in range(0, len(chunk), 2**10):
            yield _inflate_from_spare_buffer(inflater.inflate, chunk[start : start + 2**10])


def _inflate_from_spare_buffer(inflate: Callable[[bytearray], bytes], portion: bytes) -> bytes:
    """Decompress a portion of a Deflate64 stream, passing the portion to `inflate` in a reused buffer.

    The library inflate64 leaks every input object, and a leaked buffer can no longer be resized. Reusing a few buffers
    of each length keeps the leak small. Raises DamagedContainer if the stream is corrupt.
    """
    spare = _SPARE_BUFFERS.setdefault(len(portion), [])
    try:
        buffer = spare.pop()
    except IndexError:
        buffer = bytearray(len(portion))
    buffer[:] = portion
    try:
        return inflate(buffer)
    except ValueError as error:
        raise DamagedContainer(Text("damage-stream")) from error
    finally:
        spare.append(buffer)


METHODS: dict[int, Callable[[Chunks], Chunks]] = {
    records.STORED: lambda stored: stored,
    records.DEFLATED: lambda stored: _decompressed(igzip_lib.IgzipDecompressor(igzip_lib.DECOMP_DEFLATE), stored),
    records.DEFLATE64: _deflate64,
    records.BZIP2: lambda stored: _decompressed(bz2.BZ2Decompressor(), stored),
}
"""The function that unpacks each supported compression method."""
