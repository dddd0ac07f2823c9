"""Reading PICA/JSON: one record, a list of them, or one after another.

It is parsed a field at a time, to save memory.
"""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from sip_rights.base.files.charsets import decode_unmarked
from sip_rights.base.language import Text
from sip_rights.facts.catalogue_record import CatalogueRecord, RecordFault, UnreadableExport, tag_of

_TOKEN = re.compile(rb'[\s,]*+(?:(\[(?:\s*(?:"(?:[^"\\]++|\\.)*+"|null|\d+)\s*,?)++\s*\])|(\[)(?=\s*[\[\]])|(\]))')
"""The next token: a whole field (group 1), the opening bracket of a record or list (2), or a closing bracket (3)."""


def read_json(chunks: Iterable[bytes]) -> Iterator[CatalogueRecord]:
    """Yield the records of a PICA/JSON export. Raises UnreadableExport if it is malformed or cut off."""
    record, depth, line, buffer = CatalogueRecord("pica", []), 0, 1, b""
    pending, size = list[bytes](), 0
    for chunk in chain(chunks, [None]):
        pending.append(chunk or b"")
        size += len(chunk or b"")
        if chunk is not None and size < len(buffer):  # An unfinished field is read again only once it has doubled.
            continue
        buffer, at, pending, size = b"".join([buffer, *pending]), 0, [], 0
        while token := _TOKEN.match(buffer, at):
            line += buffer.count(b"\n", at, token.end())
            at = token.end()
            depth += bool(token[2]) - bool(token[3])
            if token[1]:
                record.line = record.line or line
                _add_field(record, token[1])
            elif token[3] and (record.fields or record.fault):
                yield record
                record = CatalogueRecord("pica", [])
        buffer = buffer[at:]
    if buffer.strip() or depth or record.fields:
        raise UnreadableExport(Text("export-json"), line)


def _add_field(record: CatalogueRecord, token: bytes) -> None:
    """Add a PICA field, given as a JSON array, to a catalogue record. If it is malformed, mark the record as broken."""
    try:
        tag, occurrence, *rest = json.loads(decode_unmarked(token))
        if not re.fullmatch(r"[012]\d\d[A-Z@]", str(tag)):
            raise ValueError(tag)
        rest = [str(each or "").encode().decode() for each in rest]  # a lone surrogate is no text
        subfields = [(code, value.strip(" \t")) for code, value in zip(rest[::2], rest[1::2], strict=True)]
    except ValueError:
        record.fault = RecordFault.BAD_FIELD
    else:
        record.fields.append((tag_of(tag, str(occurrence or "").lstrip("/")), subfields))
