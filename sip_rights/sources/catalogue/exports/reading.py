"""Reading catalogue exports as a stream of records.

The format is recognised from the content, so staff need not name it.
"""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import chain
from pathlib import Path
from typing import IO, TypeAlias

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Place, Text, byte_size, os_cause
from sip_rights.facts.catalogue_record import CatalogueRecord, UnreadableExport
from sip_rights.metadata import formats
from sip_rights.sources.catalogue.exports.salvage import salvaged
from sip_rights.sources.catalogue.exports.serialisations import pica_text
from sip_rights.sources.catalogue.exports.serialisations.iso2709 import LEADER, read_iso2709
from sip_rights.sources.catalogue.exports.serialisations.mrk import read_mrk
from sip_rights.sources.catalogue.exports.serialisations.pica_json import read_json
from sip_rights.sources.catalogue.exports.serialisations.record_xml import read_xml
from sip_rights.sources.catalogue.exports.unpacking import chunks_of, exports_in, is_hidden_path, text_of_export

LONGEST_RECORD = 16 * 2**20
"""The most bytes, unpacked, that may lie between the end of one record and the end of the next."""

_Reader: TypeAlias = Callable[[Iterable[bytes], bytes], Iterator[CatalogueRecord]]
"""Yields the catalogue records of one format, given an export's chunks and its first chunk with any byte-order mark."""


def _read_xml(chunks: Iterable[bytes], head: bytes) -> Iterator[CatalogueRecord]:
    """Yield the catalogue records of an XML export, overriding its declared encoding where that no longer holds.

    A file that came with a byte-order mark, or that declares UTF-16 or UTF-32, has been converted to UTF-8 by now.
    """
    wide = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']utf-(?:16|32)""", head, re.I)
    return read_xml(chunks, "utf-8" if wide or head.startswith(codecs.BOM_UTF8) else None)


# For each format, a pattern for the beginning of a file and the reader. The first pattern that matches counts.
READERS: list[tuple[bytes, _Reader]] = [
    (rb"\s*<", _read_xml),
    (rb"\s*\[\s*[\[\]]", lambda chunks, _: read_json(chunks)),
    (rb"\s*\d{5}[ -~]{7}\d{5}[ -~]{7}\d{7}", lambda chunks, _: read_iso2709(chunks)),
    # ISO 2709 whose first leader is broken, but the end of its directory or the next leader is there.
    (rb"(?s)[^\x1e\x1f]*+(?<=\d{9}\w{3}\d{9})\x1e|.*?\x1d\s{0,4}" + LEADER, lambda chunks, _: read_iso2709(chunks)),
    (rb"\s*=(?:LDR|00\d) ", lambda chunks, _: read_mrk(chunks)),
    (rb"(?s)(?:.*?[\n\x1d])?\x1e\d", lambda chunks, _: pica_text.read_delimited(chunks, imported=True, binary=False)),
    (rb"[^\x1e]*\x1e", lambda chunks, head: pica_text.read_delimited(chunks, imported=False, binary=b"\x1d" in head)),
    (rb"(?s)(?:.*?[\r\n])?[ \t]*(?:\d{3}[A-Z@\d][/ \t$\xa0\xc2]|SET:)", lambda chunks, _: pica_text.read_lines(chunks)),
]


def files_in(paths: Iterable[Path]) -> list[Path]:
    """Expand a list of files and folders into a list of files, each once. Raises SetupError for a folder without files.

    A folder stands for all files below it, apart from hidden ones and system files such as `Thumbs.db`.
    """
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
            continue
        below = sorted(path.rglob("*"))
        found = [each for each in below if each.is_file() and not is_hidden_path(each.relative_to(path))]
        if not found:
            raise SetupError(Text("export-folder-empty", folder=str(path)))
        files += found
    return list(dict.fromkeys(files))


def read_export(
    path: Path, *, keep_going: bool = False, at: Callable[[int], None] | None = None
) -> Iterator[CatalogueRecord]:
    """Yield the catalogue records in an export file, or in all export files within a zip or tar.

    `at` is called with the number of bytes read so far. Raises SetupError if the file cannot be read, and at a broken
    record unless `keep_going`. With `keep_going` broken records are yielded too, and may have no number.
    """
    where, any_export = path, False
    try:
        with closing(exports_in(path, at or (lambda _: None))) as exports:
            for member, chunks in exports:
                where, any_export = Path(f"{path}/{member}"), True
                records = _read_records(chunks, f"{path.name}/{member}" if member else path.name)
                yield from salvaged(records) if keep_going else _refuse_broken(records, where)
                where = path
        if not any_export:
            raise UnreadableExport(Text("export-unknown"))
    except UnreadableExport as error:
        place = Place(str(where), error.line)
        raise SetupError(Text("export-unreadable", place=place, cause=error.cause), Text("export-formats")) from error
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error


def _refuse_broken(records: Iterator[CatalogueRecord], path: Path) -> Iterator[CatalogueRecord]:
    """Pass catalogue records through, and raise SetupError at the first that is marked as broken."""
    for record in records:
        if record.fault:
            place = Place(str(path), record.place.line, record=record.place.record)
            raise SetupError(Text("export-broken", place=place, cause=Text(record.fault)), Text("export-formats"))
        yield record


def read_stream(file: IO[bytes], source: str) -> Iterator[CatalogueRecord]:
    """Yield each catalogue record of an open export file that has a number or is broken. Raises UnreadableExport.

    `source` is the file name that the records get as their origin.
    """
    return _read_records(chunks_of(file), source)


def _read_records(content: Iterator[bytes], source: str) -> Iterator[CatalogueRecord]:
    """Recognise the format of a catalogue export, and yield each of its records that has a number or is broken.

    Each record gets `source` as its origin, its position, and any fault. Raises UnreadableExport if the format is
    unknown, a record exceeds LONGEST_RECORD, or no record has a number.
    """
    chunks = text_of_export(content)
    head = next(chunks, b"")
    plain = head.removeprefix(codecs.BOM_UTF8)
    reader = next((reader for pattern, reader in READERS if re.match(pattern, plain)), None)
    if reader is None:
        raise UnreadableExport(Text("export-unknown"), 1)
    seen = numbered = since_last = 0

    def limited() -> Iterator[bytes]:
        """Yield the export's chunks, and raise UnreadableExport once a single record exceeds LONGEST_RECORD bytes."""
        nonlocal since_last
        for chunk in chain([plain], chunks):
            if since_last > LONGEST_RECORD:
                raise UnreadableExport(Text("export-endless", number=seen + 1, limit=byte_size(LONGEST_RECORD)))
            since_last += len(chunk)
            yield chunk

    for seen, record in enumerate(reader(limited(), head), start=1):
        record.source, record.ordinal, since_last = source, seen, 0
        record.fault = record.fault or formats.fault(record)
        if record.fault or formats.has_number(record):
            numbered += 1
            yield record
    if seen and not numbered:
        raise UnreadableExport(Text("broken-no-number"), 1)
