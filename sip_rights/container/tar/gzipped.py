"""A gzipped tar. It can only be read from its start, so it is read twice: once to list it, once to copy it."""

import gzip
import os
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from isal import igzip

from sip_rights.base.errors import DamagedContainer
from sip_rights.base.language import Text
from sip_rights.base.settings import Limits
from sip_rights.container.assembly import Piece
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.streams import CHUNK, new_file, write_at
from sip_rights.container.tar.archive import Tar
from sip_rights.container.zip.inflate import ISAL_ERROR

_REMEMBERED_BYTES = 2**25
_LEVEL = 3


class TarGz(Tar):
    kind = "tar.gz"

    def __init__(self, path: Path, limits: Limits, is_metadata: Callable[[str], bool]) -> None:
        """Members whose names look like metadata are remembered from the listing, to spare a third reading."""
        self._is_metadata = is_metadata
        self._remembered: dict[Member, bytes] = {}
        self._room = _REMEMBERED_BYTES
        super().__init__(path, limits)

    def _list(self) -> None:
        self._stream = _inflated(self._file)
        with _gzip_errors():
            self._read_headers(self._stream)

    def _passing(self, member: Member, stream: IO[bytes]) -> None:
        if member.size <= self._room and self._is_metadata(member.name):
            self._remembered[member] = stream.read(member.size)
            self._room -= member.size

    def chunks(self, member: Member) -> Chunks:
        if member in self._remembered:
            yield self._remembered[member]
            return
        start = self._entries[member].data.start
        if start < self._stream.tell():
            self._stream = _inflated(self._file)
        yield from _read_on(self._stream, start, member.size)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        if target is None:
            self._pass(self._file, self._pieces(changes), lambda _: None, verifier)
            return
        with new_file(target, os.fstat(self._file.fileno())) as descriptor:
            output = _Appender(descriptor)
            if not changes:
                self._pass(cast(IO[bytes], _Tee(self._file, output)), self._pieces(changes), lambda _: None, verifier)
                return
            packer = _Packer(output, header=os.pread(self._file.fileno(), 10, 0))
            self._pass(self._file, self._pieces(changes), packer.write, verifier)
            packer.finish()

    def _pass(
        self, source: IO[bytes], pieces: Iterable[Piece], write: Callable[[bytes], None], verifier: Verifier
    ) -> None:
        def written(chunks: Chunks) -> Chunks:
            for chunk in chunks:
                write(chunk)
                yield chunk

        stream = _inflated(source)
        for piece in pieces:
            if isinstance(piece, bytes):
                write(piece)
                continue
            chunks = _read_on(stream, piece.start, piece.length)
            chunks = written(chunks) if piece.kept else chunks
            if piece.member:
                verifier.consume(piece.member, chunks)
            else:
                for _ in chunks:
                    pass
        with _gzip_errors():  # gzip's own checksum stands at the very end
            while stream.read(CHUNK):
                pass


def _inflated(file: IO[bytes]) -> IO[bytes]:
    file.seek(0)
    return cast(IO[bytes], igzip.IGzipFile(fileobj=file, mode="rb"))  # type: ignore[no-untyped-call]


@contextmanager
def _gzip_errors() -> Iterator[None]:
    try:
        yield
    except EOFError as error:
        raise DamagedContainer(Text("damage-cut-off")) from error
    except (gzip.BadGzipFile, igzip.BadGzipFile, ISAL_ERROR) as error:
        raise DamagedContainer(Text("damage-stream")) from error


def _read_on(stream: IO[bytes], start: int, length: int) -> Chunks:
    with _gzip_errors():
        while (gap := start - stream.tell()) > 0 and stream.read(min(gap, CHUNK)):
            pass
        while length:
            if not (chunk := stream.read(min(length, CHUNK))):
                raise EOFError
            length -= len(chunk)
            yield chunk


class _Appender:
    def __init__(self, descriptor: int) -> None:
        self._descriptor, self._offset = descriptor, 0

    def write(self, data: bytes) -> None:
        write_at(self._descriptor, data, self._offset)
        self._offset += len(data)


class _Tee:
    """A file whose bytes are written on as they are read, for a copy that changes nothing."""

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


class _Packer:
    """gzip with the producer's time stamp, through zlib, whose output is the same on every processor."""

    def __init__(self, output: _Appender, header: bytes) -> None:
        self._output, self._crc, self._size = output, 0, 0
        self._deflater = zlib.compressobj(_LEVEL, wbits=-15)
        output.write(b"\x1f\x8b\x08\0" + header[4:8] + b"\0" + header[9:10])

    def write(self, data: bytes) -> None:
        self._crc, self._size = zlib.crc32(data, self._crc), self._size + len(data)
        self._output.write(self._deflater.compress(data))

    def finish(self) -> None:
        self._output.write(self._deflater.flush() + struct.pack("<II", self._crc, self._size % 2**32))
