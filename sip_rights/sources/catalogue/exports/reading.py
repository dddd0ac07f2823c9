"""Reading whatever staff have exported, as a stream, with no format flag."""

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
"""Bytes, unpacked, from the end of one record to the end of the next."""

_Reader: TypeAlias = Callable[[Iterable[bytes], bytes], Iterator[CatalogueRecord]]


def _xml(chunks: Iterable[bytes], head: bytes) -> Iterator[CatalogueRecord]:
    wide = re.match(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']utf-(?:16|32)""", head, re.I)
    return read_xml(chunks, "utf-8" if wide or head.startswith(codecs.BOM_UTF8) else None)


# How a file begins, and its reader. The first that fits counts.
READERS: list[tuple[bytes, _Reader]] = [
    (rb"\s*<", _xml),
    (rb"\s*\[\s*[\[\]]", lambda chunks, _: read_json(chunks)),
    (rb"\s*\d{5}[ -~]{7}\d{5}[ -~]{7}\d{7}", lambda chunks, _: read_iso2709(chunks)),
    # The first leader is broken, but the end of its directory or the next leader is there.
    (rb"(?s)[^\x1e\x1f]*+(?<=\d{9}\w{3}\d{9})\x1e|.*?\x1d\s{0,4}" + LEADER, lambda chunks, _: read_iso2709(chunks)),
    (rb"\s*=(?:LDR|00\d) ", lambda chunks, _: read_mrk(chunks)),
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
        found = [
            each for each in sorted(path.rglob("*")) if each.is_file() and not is_hidden_path(each.relative_to(path))
        ]
        if not found:
            raise SetupError(Text("export-folder-empty", folder=str(path)))
        files += found
    return list(dict.fromkeys(files))


def read_export(
    path: Path, *, keep_going: bool = False, at: Callable[[int], None] | None = None
) -> Iterator[CatalogueRecord]:
    """The records of a file, or of all files in a zip or tar. `at` is told how many bytes have been read.

    Raises SetupError at a broken record, unless `keep_going`. Then an entry may have no number.
    """
    where, any_export = path, False
    try:
        with closing(exports_in(path, at or (lambda _: None))) as exports:
            for member, chunks in exports:
                where, any_export = Path(f"{path}/{member}"), True
                entries = _read(chunks, f"{path.name}/{member}" if member else path.name)
                yield from salvaged(entries) if keep_going else _sound(entries, where)
                where = path
        if not any_export:
            raise UnreadableExport(Text("export-unknown"))
    except UnreadableExport as error:
        place = Place(str(where), error.line)
        raise SetupError(Text("export-unreadable", place=place, cause=error.cause), Text("export-formats")) from error
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error


def _sound(entries: Iterator[CatalogueRecord], path: Path) -> Iterator[CatalogueRecord]:
    for entry in entries:
        if entry.fault:
            place = Place(str(path), entry.place.line, record=entry.place.record)
            raise SetupError(Text("export-broken", place=place, cause=Text(entry.fault)), Text("export-formats"))
        yield entry


def read_stream(file: IO[bytes], source: str) -> Iterator[CatalogueRecord]:
    """Every record that has a number or is broken. Raises UnreadableExport."""
    return _read(chunks_of(file), source)


def _read(content: Iterator[bytes], source: str) -> Iterator[CatalogueRecord]:
    chunks = text_of_export(content)
    head = next(chunks, b"")
    plain = head.removeprefix(codecs.BOM_UTF8)
    reader = next((reader for pattern, reader in READERS if re.match(pattern, plain)), None)
    if reader is None:
        raise UnreadableExport(Text("export-unknown"), 1)
    seen = numbered = since_last = 0

    def limited() -> Iterator[bytes]:
        nonlocal since_last
        for chunk in chain([plain], chunks):
            if since_last > LONGEST_RECORD:
                raise UnreadableExport(Text("export-endless", number=seen + 1, limit=byte_size(LONGEST_RECORD)))
            since_last += len(chunk)
            yield chunk

    for seen, entry in enumerate(reader(limited(), head), start=1):
        entry.source, entry.ordinal, since_last = source, seen, 0
        entry.fault = entry.fault or formats.fault(entry)
        if entry.fault or formats.has_number(entry):
            numbered += 1
            yield entry
    if seen and not numbered:
        raise UnreadableExport(Text("broken-no-number"), 1)
