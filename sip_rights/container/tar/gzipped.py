"""Packages that are gzipped tars.

A gzip stream can be read only from its start, so it is read twice: once to list it, and once to copy it.
"""

import gzip
import os
import struct
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from isal import igzip

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.base.settings import Limits
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.streams import CHUNK, new_file, write_at
from sip_rights.container.tar.archive import Tar
from sip_rights.container.zip.inflate import ISAL_ERROR

_CACHE_BYTES = 2**25
_LEVEL = 3


class TarGz(Tar):
    """A package that is a gzipped tar file."""

    kind = "tar.gz"

    def __init__(self, path: Path, limits: Limits, is_metadata: Callable[[str], bool]) -> None:
        """Open a gzipped tar and list its files.

        `is_metadata` tells from a file's name whether to keep the file's content in memory, as far as the cache has
        room. Reading the metadata would otherwise unpack the tar a third time, besides once for listing and once for
        copying.
        """
        self._is_metadata = is_metadata
        self._cache: dict[Member, bytes] = {}
        self._cache_room = _CACHE_BYTES
        super().__init__(path, limits)

    def _list(self) -> None:
        self._stream = _inflated(self._file)
        with _gzip_errors():
            self._read_headers(self._stream)

    def _on_member_data(self, member: Member, stream: IO[bytes]) -> None:
        """While listing the tar, cache a file's content if its name looks like metadata and the cache has room."""
        if member.size <= self._cache_room and self._is_metadata(member.name):
            self._cache[member] = stream.read(member.size)
            self._cache_room -= member.size

    def chunks(self, member: Member) -> Chunks:
        if member in self._cache:
            yield self._cache[member]
            return
        start = self._entries[member].data.start
        if start < self._stream.tell():
            self._stream = _inflated(self._file)
        yield from _read_forward(self._stream, start, member.size)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        if target is None:
            self._unpack(self._file, changes, verifier)
            return
        with new_file(target, os.fstat(self._file.fileno())) as descriptor:
            output = _Appender(descriptor)
            if not changes:
                self._unpack(cast(IO[bytes], _Tee(self._file, output)), changes, verifier)
                return
            writer = _GzipWriter(output, header=os.pread(self._file.fileno(), 10, 0))
            self._unpack(self._file, changes, verifier, writer.write)
            writer.finish()

    def _unpack(
        self, source: IO[bytes], changes: Changes, verifier: Verifier, write: Callable[[bytes], None] = lambda _: None
    ) -> None:
        """Unpack the gzipped tar `source` from start to end, and check its files against their checksums. Pass the
        bytes of the uncompressed tar, with `changes` applied, to `write`.
        """

        def written(chunks: Chunks) -> Chunks:
            for chunk in chunks:
                write(chunk)
                yield chunk

        stream = _inflated(source)
        for piece in self._pieces(changes):
            if isinstance(piece, bytes):
                write(piece)
                continue
            chunks = _read_forward(stream, piece.start, piece.length)
            piece.read_through(written(chunks) if piece.copied else chunks, verifier)
        with _gzip_errors():  # Read to the very end, where gzip's own checksum is.
            while stream.read(CHUNK):
                pass


def _inflated(file: IO[bytes]) -> IO[bytes]:
    """Return a stream of the unpacked bytes of a gzip file, from its start."""
    file.seek(0)
    return cast(IO[bytes], igzip.IGzipFile(fileobj=file, mode="rb"))  # type: ignore[no-untyped-call]


@contextmanager
def _gzip_errors() -> Iterator[None]:
    """Turn the errors of a truncated or corrupt gzip stream into DamagedContainer."""
    try:
        yield
    except EOFError as error:
        raise DamagedContainer(Text("damage-cut-off")) from error
    except (gzip.BadGzipFile, igzip.BadGzipFile, ISAL_ERROR) as error:
        raise DamagedContainer(Text("damage-stream")) from error


def _read_forward(stream: IO[bytes], start: int, length: int) -> Chunks:
    """Skip forward to `start` in an unpacked stream, and yield the next `length` bytes. Raises DamagedContainer."""
    with _gzip_errors():
        while (gap := start - stream.tell()) > 0 and stream.read(min(gap, CHUNK)):
            pass
        while length:
            if not (chunk := stream.read(min(length, CHUNK))):
                raise EOFError
            length -= len(chunk)
            yield chunk


class _Appender:
    """Writes to a file descriptor, each write after the one before."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._offset = descriptor, 0

    def write(self, data: bytes) -> None:
        write_at(self._descriptor, data, self._offset)
        self._offset += len(data)


class _Tee:
    """Wraps a file, and writes all bytes that are read from it to an output. This makes the exact copy of a gzipped
    tar.
    """

    def __init__(self, file: IO[bytes], output: _Appender) -> None:
        self._file, self._output = file, output
        self.seek, self.tell, self.seekable = file.seek, file.tell, file.seekable

    def read(self, size: int = -1) -> bytes:
        data = self._file.read(size)
        self._output.write(data)
        return data

    def readinto(self, buffer: memoryview) -> int:
        data = self.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class _GzipWriter:
    """Writes a gzip stream with the time stamp of the producer's gzip header.

    It uses zlib and not isal, because zlib's output is the same on every processor.
    """

    def __init__(self, output: _Appender, header: bytes) -> None:
        self._output, self._crc, self._size = output, 0, 0
        self._deflater = zlib.compressobj(_LEVEL, wbits=-15)
        output.write(b"\x1f\x8b\x08\0" + header[4:8] + b"\0" + header[9:10])

    def write(self, data: bytes) -> None:
        self._crc, self._size = zlib.crc32(data, self._crc), self._size + len(data)
        self._output.write(self._deflater.compress(data))

    def finish(self) -> None:
        self._output.write(self._deflater.flush() + struct.pack("<II", self._crc, self._size % 2**32))
