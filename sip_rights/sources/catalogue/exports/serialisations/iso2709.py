"""Reading MARC 21 in ISO 2709.

pymarc is not used for this, because it neither notices fields that have moved nor saves a broken record's number.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, dropwhile, pairwise, repeat

from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RawField, RecordFault
from sip_rights.metadata.marc.persons import AUTHORITY_TAGS
from sip_rights.sources.catalogue.exports.serialisations.marc8 import decoder_for
from sip_rights.sources.catalogue.exports.serialisations.splitting import split

LEADER = rb"\d{5}[a-zA-Z][ -~]{4}22\d{5}[ -~]{3}45[0 ]{2}\d{7}"
_LEADER_SIZE, _ENTRY_SIZE = 24, 12
_DIRECTORY_ENTRY = re.compile(rb"([0-9A-Za-z]{3})(\d{4})(\d{5})")
"""An entry of a record's directory: a field's tag, length and offset."""
_BAD_CODE = re.compile(rb"\x1f[\x80-\xff]")


def read_iso2709(chunks: Iterable[bytes]) -> Iterator[CatalogueRecord]:
    """Yield the MARC records of an ISO 2709 export. A broken one comes with its fault and its legible fields."""
    for part, ended in split(chunks, b"\x1d"):
        data = part.lstrip(b"\r\n \t\x1a\0")
        if not data:
            continue
        if ended and (record := _parse(data)):
            yield record
            continue
        # A record that has lost its end runs on into the next, which may be sound.
        starts = sorted({0, *(found.start() for found in re.finditer(LEADER, data))})
        yield from (_recover(data[start:end], RecordFault.CUT_OFF) for start, end in pairwise(starts))
        last = data[starts[-1] :]
        yield (_parse(last) or _recover(last, RecordFault.BAD_MARC)) if ended else _recover(last, RecordFault.CUT_OFF)


def _parse(data: bytes) -> CatalogueRecord | None:
    """Parse one MARC record in ISO 2709, given without its terminator byte.

    Return None if it cannot be decoded, or if leader, directory and content disagree. Of an authority record only the
    fields that are needed are kept.
    """
    base = data.find(b"\x1e") + 1
    directory = _DIRECTORY_ENTRY.findall(data, _LEADER_SIZE, base)
    if data[:5] != b"%05d" % (len(data) + 1) or data[12:17] != b"%05d" % base or _BAD_CODE.search(data):
        return None
    if base != _LEADER_SIZE + len(directory) * _ENTRY_SIZE + 1 or data.count(b"\x1e") != len(directory) + 1:
        return None
    decode = decoder_for(data, declared_marc8=data[9:10] == b" ")
    is_authority = data[6:7] == b"z"
    try:
        fields = [("LDR", [("_", data[:_LEADER_SIZE].decode("ascii"))])]
        for tag, length, offset in directory:
            start = base + int(offset)
            end = data.find(b"\x1e", start)
            if end != start + int(length) - 1 or data[start - 1 : start] != b"\x1e":
                return None
            if not is_authority or tag.decode() in AUTHORITY_TAGS:
                fields.append(_field(tag.decode(), data[start:end], decode))
    except UnicodeDecodeError:
        return None
    return CatalogueRecord("marc", fields)


def _recover(data: bytes, fault: RecordFault) -> CatalogueRecord:
    """Return whatever fields can be read from a damaged ISO 2709 record, as a MARC record marked with `fault`.

    The fields are split at their terminators, and get the tags in the directory's order.
    """
    head, *contents = data.rstrip(b"\x1e").split(b"\x1e")
    # The leader may have any length, so the directory is read from its end.
    entries = [head[at : at + _ENTRY_SIZE] for at in range(len(head) % _ENTRY_SIZE, len(head), _ENTRY_SIZE)]
    directory = dropwhile(lambda entry: not re.fullmatch(rb"001\d{9}", entry), entries)
    tags = [each[:3].decode("latin-1") for each in directory]
    pairs = zip(chain(tags, repeat(UNPARSED)), contents, strict=False)
    fields = [_field(tag, content, lambda value: value.decode(errors="replace")) for tag, content in pairs]
    if re.match(rb"(?s).{5}[a-z]z", head):  # Of a broken leader, only that it is an authority record's is believed.
        fields.insert(0, ("LDR", [("_", "00000nz")]))
    return CatalogueRecord("marc", fields, fault=fault)


def _field(tag: str, content: bytes, decode: Callable[[bytes], str]) -> RawField:
    """Parse the bytes of one MARC field into its tag, with any indicators after a `/`, and its subfields.

    The content of a control field becomes a single subfield `_`.
    """
    if tag < "010" or b"\x1f" not in content:
        return tag, [("_", decode(content))]
    indicators, *subfields = content.split(b"\x1f")
    pairs = [(chr(each[0]), decode(each[1:])) for each in subfields if each]
    return f"{tag}/{indicators[:2].decode('latin-1'):2}", pairs
