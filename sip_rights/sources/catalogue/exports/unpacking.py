"""Unpacking a file of catalogue exports: out of a zip or tar, out of gzip, and from UTF-16 or UTF-32 into UTF-8."""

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

_CHUNK_BYTES = 2**18


def is_hidden_path(path: PurePath) -> bool:
    return any(map(is_hidden, path.parts))


def exports_in(path: Path, on_progress: Callable[[int], None]) -> Generator[tuple[str, Iterator[bytes]], None, None]:
    """Yield the name and the content of each catalogue export in a file, which may be a zip, a tar or gzipped.

    Any file but a zip or tar is one export, with the name "". `on_progress` is called with the number of bytes read so
    far. Raises UnreadableExport and OSError.
    """
    with path.open("rb") as file:
        head, chunks = _peek(_gunzipped(_with_progress(chunks_of(file), on_progress)))
        if head.startswith((b"PK\3\4", b"PK\5\6")):
            yield from _in_zip(path, on_progress)
        elif head[257:263] in (b"ustar\0", b"ustar "):
            yield from _in_tar(chunks)
        else:
            yield "", chunks


def chunks_of(file: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    return iter(lambda: file.read(_CHUNK_BYTES), b"")


def text_of_export(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield a catalogue export's bytes, decompressed if they are gzip, and converted to UTF-8 if UTF-16 or UTF-32.

    Converted text begins with a byte-order mark. Any other content, including a mark for UTF-8, is passed on as it is.
    Raises UnreadableExport if decompressing or converting fails.
    """
    head, chunks = _peek(_gunzipped(chunks))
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
    """Return the first chunk, and an iterator that still yields all chunks."""
    head = next(chunks, b"")
    return head, chain([head], chunks)


def _with_progress(chunks: Iterator[bytes], on_progress: Callable[[int], None]) -> Iterator[bytes]:
    """Yield the chunks, and call `on_progress` with the number of bytes so far."""
    position = 0
    for chunk in chunks:
        on_progress(position := position + len(chunk))
        yield chunk


def _gunzipped(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the content decompressed if it is gzip, and otherwise as it is."""
    head, chunks = _peek(chunks)
    if not head.startswith(b"\x1f\x8b"):
        yield from chunks
        return
    try:
        with gzip.GzipFile(fileobj=_Stream(chunks)) as stream:
            yield from chunks_of(stream)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise UnreadableExport(Text("export-gzip")) from error


def _in_zip(path: Path, on_progress: Callable[[int], None]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Yield the name and the content of each file in a zip, apart from hidden ones, and report the progress.

    The zip is opened with the reader for delivered packages, since Windows packs a large file with Deflate64. Raises
    UnreadableExport if it is damaged.
    """
    try:
        with open_container(path, Limits(), lambda _: False) as archive:
            if archive.kind != "zip":
                raise UnreadableExport(Text("export-unknown"))
            done, size = 0, archive.stored_size
            for member in (each for each in archive.members if not is_hidden_path(PurePath(each.name))):

                def report(position: int, before: int = done) -> None:
                    on_progress(size * (before + position) // archive.unpacked_size)

                with closing(archive.chunks(member)) as chunks:
                    yield member.name, _with_progress(_member_chunks(io.BufferedReader(_Stream(chunks))), report)
                done += member.size
    except Stop as error:
        raise UnreadableExport(Text("export-archive")) from error


def _in_tar(chunks: Iterator[bytes]) -> Iterator[tuple[str, Iterator[bytes]]]:
    """Yield the name and the content of each file in a tar, apart from hidden ones.

    The tar is read in one pass, so that a tar.gz is decompressed once. Raises UnreadableExport if the tar is damaged or
    cut off, or holds a link or another special file.
    """
    stream = _Stream(chunks)
    try:
        with tarfile.open(fileobj=io.BufferedReader(stream), mode="r|", bufsize=2**16) as archive:
            for member in archive:
                if member.isdir() or is_hidden_path(name := PurePath(member.name)):
                    continue
                if not member.isfile() or (file := archive.extractfile(member)) is None:
                    raise UnreadableExport(Text("export-archive"))
                yield str(name), _member_chunks(file)
            stream.drain()
            # tarfile takes a cut or a damaged header for the end. The true end is zeros, and nothing else follows.
            if not stream.content_end <= archive.offset <= stream.size - tarfile.BLOCKSIZE:
                raise UnreadableExport(Text("export-archive"))
    except (tarfile.TarError, ValueError, OverflowError) as error:
        raise UnreadableExport(Text("export-archive")) from error


def _member_chunks(file: IO[bytes]) -> Iterator[bytes]:
    """Yield the content of a file in an archive, and raise UnreadableExport if the archive is damaged."""
    try:
        yield from chunks_of(file)
    except (DamagedContainer, Stop, tarfile.TarError) as error:
        raise UnreadableExport(Text("export-archive")) from error


class _Stream(io.RawIOBase):
    """Presents an iterator of chunks as the readable file that gzip and tarfile need."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._rest = chunks, memoryview(b"")
        self.size = self.content_end = 0
        """How many bytes have been taken from the chunks, and how many up to the last byte that is not zero."""

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        while not self._rest and self._next_chunk():
            pass
        target = memoryview(buffer)
        count = min(len(target), len(self._rest))
        target[:count], self._rest = self._rest[:count], self._rest[count:]
        return count

    def drain(self) -> None:
        """Take all remaining chunks, so that `size` and `content_end` hold for the whole stream."""
        while self._next_chunk():
            pass

    def _next_chunk(self) -> bool:
        """Load the next chunk of bytes into the read buffer, and return False if no chunk is left.

        Also updates `size` and `content_end`.
        """
        if (chunk := next(self._chunks, None)) is None:
            return False
        if content := len(bytes(chunk).rstrip(b"\0")):
            self.content_end = self.size + content
        self.size, self._rest = self.size + len(chunk), memoryview(chunk)
        return True
