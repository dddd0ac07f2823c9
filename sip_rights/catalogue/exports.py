"""Reading whatever staff have exported, as a stream, with no format flag."""

import codecs
import gzip
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import IO, TypeAlias, cast

from sip_rights.catalogue.serialisations import pica_text
from sip_rights.catalogue.serialisations.iso2709 import read_iso2709
from sip_rights.catalogue.serialisations.pica_json import read_json
from sip_rights.catalogue.serialisations.record_xml import read_xml
from sip_rights.charsets import marked_encoding
from sip_rights.findings import SetupError
from sip_rights.language import Place, Text, os_cause
from sip_rights.metadata import formats
from sip_rights.metadata.entry import Entry, Unreadable
from sip_rights.system_files import is_hidden

_CHUNK = 2**18
_Reader: TypeAlias = Callable[[Iterable[bytes], bytes], Iterator[Entry]]


def _xml(chunks: Iterable[bytes], head: bytes) -> Iterator[Entry]:
    wide = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']utf-(?:16|32)""", head, re.I)
    return read_xml(chunks, "utf-8" if wide or head.startswith(codecs.BOM_UTF8) else None)


# How a file begins, and its reader. The first that fits counts.
READERS: list[tuple[bytes, _Reader]] = [
    (rb"\s*<", _xml),
    (rb"\s*\[\s*[\[\]]", lambda chunks, _: read_json(chunks)),
    (rb"\s*\d{5}[ -~]{7}\d{5}[ -~]{7}\d{7}", lambda chunks, _: read_iso2709(chunks)),
    (rb"(?s)(?:.*?[\n\x1d])?\x1e\d", lambda chunks, _: pica_text.read_delimited(chunks, imported=True, binary=False)),
    (rb"[^\x1e]*\x1e", lambda chunks, head: pica_text.read_delimited(chunks, imported=False, binary=b"\x1d" in head)),
    (rb"(?s)(?:.*?[\r\n])?[ \t]*(?:\d{3}[A-Z@\d][/ \t$\xa0\xc2]|SET:)", lambda chunks, _: pica_text.read_lines(chunks)),
]


def files_in(paths: Iterable[Path]) -> list[Path]:
    """A folder stands for all files below it, apart from hidden ones and what desktops leave behind."""
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        found = [each for each in sorted(path.rglob("*")) if each.is_file() and not _hidden(each.relative_to(path))]
        if not found:
            raise SetupError(Text("export-folder-empty", folder=str(path)))
        files += found
    return list(dict.fromkeys(files))


def _hidden(path: Path) -> bool:
    return any(map(is_hidden, path.parts))


def read_export(path: Path, *, keep_going: bool = False, at: Callable[[int], None] | None = None) -> Iterator[Entry]:
    """Raises SetupError at a broken record, unless `keep_going`. `at` is told how many bytes have been read."""
    try:
        with path.open("rb") as file:
            for entry in read_stream(file, path.name, at):
                if entry.fault and not (keep_going and formats.numbers(entry)):
                    place = Place(str(path), entry.place.line, record=entry.place.record)
                    raise SetupError(
                        Text("export-broken", place=place, cause=Text(entry.fault)), Text("export-formats")
                    )
                yield entry
    except Unreadable as error:
        place = Place(str(path), error.line)
        raise SetupError(Text("export-unreadable", place=place, cause=error.cause), Text("export-formats")) from error
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error


def read_stream(file: IO[bytes], source: str, at: Callable[[int], None] | None = None) -> Iterator[Entry]:
    """Every record that has a number or is broken. Raises Unreadable."""
    chunks = _chunks(file, at)
    head = next(chunks, b"")
    plain = head.removeprefix(codecs.BOM_UTF8)
    reader = next((reader for pattern, reader in READERS if re.match(pattern, plain)), None)
    if reader is None:
        raise Unreadable(Text("export-unknown"), 1)
    seen = numbered = 0
    for seen, entry in enumerate(reader(chain([plain], chunks), head), start=1):
        entry.source, entry.ordinal = source, seen
        entry.fault = entry.fault or formats.fault(entry)
        if entry.fault or formats.numbers(entry):
            numbered += 1
            yield entry
    if seen and not numbered:
        raise Unreadable(Text("broken-no-number"), 1)


def _chunks(file: IO[bytes], at: Callable[[int], None] | None) -> Iterator[bytes]:
    """The content, unzipped. What was marked as UTF-8, UTF-16 or UTF-32 comes as UTF-8 with its mark."""
    zipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    stream = cast(IO[bytes], gzip.GzipFile(fileobj=file)) if zipped else file
    try:
        chunk = stream.read(_CHUNK)
        encoding, mark = marked_encoding(chunk)
        decoder = codecs.getincrementaldecoder(encoding)() if encoding not in (None, "utf-8") and encoding else None
        opening, chunk = (codecs.BOM_UTF8, chunk[mark:]) if decoder else (b"", chunk)
        while chunk:
            yield opening + decoder.decode(chunk).encode() if decoder else chunk
            if at:
                at(file.tell())
            opening, chunk = b"", stream.read(_CHUNK)
        if decoder:
            decoder.decode(b"", final=True)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise Unreadable(Text("export-gzip")) from error
    except UnicodeDecodeError as error:
        raise Unreadable(Text("broken-encoding")) from error
