"""MARC 21 in ISO 2709, through pymarc. The leader may lie about the encoding, so the bytes decide."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from sip_rights.catalogue.serialisations.pica_text import split
from sip_rights.charsets import decode_unmarked
from sip_rights.metadata.entry import Entry, RawField

# MARC-8 puts an accent before its letter, and has no use for the bytes of Latin-1's ö, ü and ß.
_MARC8 = re.compile(rb"\x1b|\xe8[aouAOU]|[\xe1\xe2][aeiouAE]|[a-z]\xc7")
_LATIN1 = re.compile(rb"[\xfc\xdf\xd6\xdc]|[a-z]\xf6[a-z]")


def read_iso2709(chunks: Iterable[bytes]) -> Iterator[Entry]:
    import pymarc

    for piece, ended in split(chunks, b"\x1d"):
        data = piece.lstrip(b"\r\n \t\x1a") + b"\x1d"
        if len(data) == 1:
            continue
        try:
            if re.search(b"\x1f[\x80-\xff]", data):
                raise ValueError("pymarc would guess at this subfield code")
            record: Any = pymarc.Record(data, to_unicode=False)
            decode = _decoder(data, pymarc.marc8_to_unicode)
            fields = [("LDR", [("_", str(record.leader))]), *(_field(each, decode) for each in record.fields)]
        except (pymarc.PymarcException, ValueError, IndexError):
            yield Entry("marc", [], fault="broken-marc" if ended else "broken-cut-off")
        else:
            # pymarc cuts the fields where the directory says, and would not notice that they have moved.
            yield Entry("marc", fields, fault="" if ended and int(data[:5]) == len(data) else "broken-marc")


def _decoder(data: bytes, marc8: Callable[..., str]) -> Callable[[bytes], str]:
    try:
        data.decode()
    except UnicodeDecodeError:
        if _MARC8.search(data) and not _LATIN1.search(data):
            return lambda value: marc8(value, hide_utf8_warnings=True)
    return decode_unmarked


def _field(field: Any, decode: Callable[[bytes], str]) -> RawField:
    if field.is_control_field():
        return field.tag, [("_", decode(field.data))]
    return f"{field.tag}/{''.join(field.indicators)}", [(code, decode(value)) for code, value in field.subfields]
