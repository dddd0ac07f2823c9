"""From a file on disk to the bytes of each export in it: out of a zip or tar, out of gzip, and into UTF-8."""

import codecs
import gzip
import io
import tarfile
import zlib
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path, PurePath
from typing import IO, TYPE_CHECKING

from sip_rights.base.errors import DamagedContainer, Stop
from sip_rights.base.files.charsets import marked_encoding
from sip_rights.base.files.system_files import is_hidden
from sip_rights.base.language import Text
from sip_rights.base.settings import Limits
from sip_rights.container.detect import open_container
from sip_rights.facts.catalogue_record import UnreadableExport

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_CHUNK = 2**18


def is_hidden_path(path: PurePath) -> bool:
    return any(map(is_hidden, path.parts))


def exports_in(path: Path, at: Callable[[int], None]) -> Generator[tuple[str, Iterator[bytes]], None, None]:
    """Each export's name inside the archive, or "", and its content. `at` is told how many bytes have been read.

    Raises UnreadableExport and OSError.
    """
    with path.open("rb") as file:
        head, chunks = _peek(_unzipped(_told(chunks_of(file), at)))
        if head.startswith((b"PK\3\4", b"PK\5\6")):
            yield from _in_zip(path, at)
        elif head[257:263] in (b"ustar\0", b"ustar "):
            yield from _in_tar(chunks)
        else:
            yield "", chunks


def chunks_of(file: IO[bytes]) -> Iterator[bytes]:
    return iter(lambda: file.read(_CHUNK), b"")


def text_of_export(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """The content, unzipped. What was marked as UTF-8, UTF-16 or UTF-32 comes as UTF-8 with its mark."""
    head, chunks = _peek(_unzipped(chunks))
    encoding, mark = marked_encoding(head)
    if encoding is None or encoding == "utf-8":
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        yield codecs.BOM_UTF8 + decoder.decode(next(chunks)[mark:]).encode()
        yield from (decoder.decode(chunk).encode() for chunk in chunks)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError as error:
        raise UnreadableExport(Text("broken-encoding")) from error


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = next(chunks, b"")
    return head, chain([head], chunks)


def _told(chunks: Iterator[bytes], at: Callable[[int], None]) -> Iterator[bytes]:
    position = 0
    for chunk in chunks:
        at(position := position + len(chunk))
        yield chunk


def _unzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = _peek(chunks)
    if not head.startswith(b"\x1f\x8b"):
        yield from chunks
        return
    try:
        with gzip.GzipFile(fileobj=_Stream(chunks)) as stream:
            yield from iter(lambda: stream.read(_CHUNK), b"")
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise UnreadableExport(Text("export-gzip")) from error


def _in_zip(path: Path, at: Callable[[int], None]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Read like a package's zip, since Windows packs a large dump with Deflate64."""
    try:
        with open_container(path, Limits(), lambda _: False) as archive:
            if archive.kind != "zip":
                raise UnreadableExport(Text("export-unknown"))
            done, size = 0, archive.stored_size
            for member in (each for each in archive.members if not is_hidden_path(PurePath(each.name))):

                def tell(position: int, before: int = done) -> None:
                    at(size * (before + position) // archive.unpacked_size)

                with closing(archive.chunks(member)) as chunks:
                    yield member.name, _told(_member(io.BufferedReader(_Stream(chunks))), tell)
                done += member.size
    except Stop as error:
        raise UnreadableExport(Text("export-archive")) from error


def _in_tar(chunks: Iterator[bytes]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """In one pass, so that a tar.gz is unzipped once."""
    stream = _Stream(chunks)
    try:
        with tarfile.open(fileobj=io.BufferedReader(stream), mode="r|", bufsize=2**16) as archive:
            for member in archive:
                if member.isdir() or is_hidden_path(name := PurePath(member.name)):
                    continue
                if not member.isfile() or (file := archive.extractfile(member)) is None:
                    raise UnreadableExport(Text("export-archive"))
                yield str(name), _member(file)
            stream.drain()
            # tarfile takes a cut or a damaged header for the end. The true end is zeros, and nothing else follows.
            if not stream.last_content <= archive.offset <= stream.size - tarfile.BLOCKSIZE:
                raise UnreadableExport(Text("export-archive"))
    except (tarfile.TarError, ValueError, OverflowError) as error:
        raise UnreadableExport(Text("export-archive")) from error


def _member(file: IO[bytes]) -> Iterator[bytes]:
    try:
        yield from chunks_of(file)
    except (DamagedContainer, Stop, tarfile.TarError) as error:
        raise UnreadableExport(Text("export-archive")) from error


class _Stream(io.RawIOBase):
    """Chunks, as the file that gzip and tarfile want."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")
        self.size = self.last_content = 0
        """How many bytes have come, and how many up to the last that is not zero."""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        while not self._rest and self._take():
            pass
        target = memoryview(buffer)
        count = min(len(target), len(self._rest))
        target[:count], self._rest = self._rest[:count], self._rest[count:]
        return count

    def drain(self) -> None:
        while self._take():
            pass

    def _take(self) -> bool:
        if (chunk := next(self._chunks, None)) is None:
            return False
        if content := len(bytes(chunk).rstrip(b"\0")):
            self.last_content = self.size + content
        self.size, self._rest = self.size + len(chunk), memoryview(chunk)
        return True
