"""Reading PICA as text: PICA Plain and its variants, PICA3, the forms with control characters, and downloads from the
cataloguing program WinIBW.
"""

import re
from collections.abc import Iterable, Iterator

from sip_rights.base.files.charsets import decode_unmarked
from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RawField, RecordFault, tag_of
from sip_rights.metadata.pica.record import COPY_RIGHTS
from sip_rights.sources.catalogue.exports.serialisations.splitting import LINE_END, split, unparsed_field

_FIELD = re.compile(r"([012]\d\d[A-Z@])(?:/(\d{1,3}))?[ \t\xa0]*([$ƒ\x1f])(.*)", re.S)
_BARE_TAG = re.compile(r"[012]\d\d[A-Z@](?:/\d{1,3})?")
_BLANKS = " \t\r\n\xa0"
_SUBFIELD = {marker: re.compile(rf"{re.escape(marker)}([A-Za-z0-9])") for marker in "$ƒ"}
_NOISE = re.compile(r"#|(?:Eingabe|Warnung|Fehler):|\[\d{4}\b")
"""The start of a line that is no field and no fault: a comment, or what WinIBW adds to a download."""
_SET = re.compile(r"SET:(?:.*\b(?:PPN|IDN):\s*(\w+))?")
"""The heading of a record in a WinIBW download, with the record's number if it gives one."""

# For each PICA3 tag: the PICA+ tag, and the code of the subfield that is written without one. `30` stands for all tags
# that begin so. Persons and bodies are all taken as added entries, so that nobody is an author without a stated role.
_PICA3_TAGS = {
    "0100": ("003@", "0"),
    "0500": ("002@", "0"),
    "30": ("028C", "8"),
    "31": ("029F", "8"),
    "4000": ("021A", "a"),
    "4201": ("037A", "a"),
    "4711": ("047R", "f"),
    "4712": ("047T", "f"),
    "4713": ("047V", "a"),
    "4714": ("047X", "a"),
    "4715": ("047I", "u"),
    "4980": ("017M", "a"),
    "4985": ("017R", "a"),
    "7130": (COPY_RIGHTS, "a"),
}
_PICA3_LINE = re.compile(r"(\d{4}|E\d{3})[ \t]+(.*)")
_PICA3_START = re.compile(r"(?:\[([^\]]*)\])?\s*(?:!([^!]*)!)?\s*(.*)", re.S)
"""The text before a field's first subfield: an optional `[origin]`, an optional `!link!`, and the rest."""


def _parse_field(line: str) -> RawField | None:
    """Parse a line of PICA+, with `$`, `ƒ` or the byte 1F before each subfield. Return None if it is no field."""
    found = _FIELD.fullmatch(line)
    if not found:
        return (line, []) if _BARE_TAG.fullmatch(line) else None
    tag, occurrence, marker, rest = found.groups()
    if marker == "\x1f":
        return tag_of(tag, occurrence), [(each[0], each[1:].strip(_BLANKS)) for each in rest.split(marker) if each]
    before, subfields = _split_subfields(marker + rest, marker)
    return None if before else (tag_of(tag, occurrence), subfields)


def _parse_pica3(line: str) -> RawField | None:
    """Convert a line of PICA3 into a PICA+ field. Return None if the line is no PICA3 field.

    PICA3 is the form in which cataloguers see a record. The layout of its downloads is unconfirmed.
    """
    found = _PICA3_LINE.fullmatch(line)
    if not found:
        return None
    tag, unmarked = _PICA3_TAGS.get(found[1]) or _PICA3_TAGS.get(found[1][:2], (found[1], "a"))
    content = re.sub(r"(?:^|(?<=\s))=([a-z])[ _]|=([a-ey])[ _]", r"$\1\2", found[2]) if tag == "047I" else found[2]
    before, subfields = _split_subfields(content, "ƒ" if "ƒ" in content else "$")
    if tag in ("047V", "017M", "028C", "029F", COPY_RIGHTS) and (start := _PICA3_START.fullmatch(before)):
        origin, link, before = start.groups()
        subfields[:0] = [(code, value) for code, value in (("b", origin), ("9", link)) if value]
        unmarked = "8" if link else unmarked
    return tag, ([(unmarked, before)] if before else []) + subfields


def _split_subfields(text: str, marker: str) -> tuple[str, list[tuple[str, str]]]:
    """Split a PICA field's content into the text before its first subfield, and the subfields. `$$` is a dollar."""
    before, *parts = _SUBFIELD[marker].split(text.replace("$$", "\0") if marker == "$" else text)
    values = (each.replace("\0", "$").strip(_BLANKS) for each in parts[1::2])
    return before.replace("\0", "$").strip(_BLANKS), list(zip(parts[::2], values, strict=True))


def _decoded(data: bytes) -> str | None:
    """Decode bytes whose encoding is not marked. Return None if no known encoding fits."""
    try:
        return decode_unmarked(data)
    except UnicodeDecodeError:
        return None


def read_lines(chunks: Iterable[bytes]) -> Iterator[CatalogueRecord]:
    """Yield the catalogue records of an export with one field on each line, in PICA+ or PICA3.

    A blank line ends a record, except in a download from the cataloguing program WinIBW, where `SET:` starts the next.
    A line that is neither a field nor a comment marks its record as broken.
    """
    record, heading_ppn, in_download = CatalogueRecord("pica", []), "", False

    def finished() -> Iterator[CatalogueRecord]:
        """Yield the catalogue record read so far, unless it is empty.

        If it lacks a number, it gets the one in its `SET:` heading.
        """
        if heading_ppn and record.fields and not any(tag == "003@" for tag, _ in record.fields):
            record.fields.append(("003@", [("0", heading_ppn)]))
        if record.fields or record.fault:
            yield record

    for number, (data, _) in enumerate(split(chunks, LINE_END), start=1):
        if not data and (in_download or not record.fields):
            continue
        text = _decoded(data)
        line = (text or "").strip(_BLANKS + "\ufeff\x1a")
        heading = _SET.match(line)
        if heading or (not line and text is not None and not in_download):
            yield from finished()
            record, in_download = CatalogueRecord("pica", []), bool(heading)
            heading_ppn = (heading[1] or "") if heading else ""
        elif field := _parse_field(line) or _parse_pica3(line):
            record.line = record.line or number
            record.fields.append(field)
        elif text is None or (line and not _NOISE.match(line)):
            record.fields.append(unparsed_field(data))
            if not record.fault:
                record.fault, record.line = RecordFault.BAD_ENCODING if text is None else RecordFault.BAD_LINE, number
    yield from finished()


def read_delimited(chunks: Iterable[bytes], *, imported: bool, binary: bool) -> Iterator[CatalogueRecord]:
    """Yield the catalogue records of an export in normalized PICA+, binary PICA+, or PICA's import format (`imported`).

    The byte 1F opens a subfield. 1E ends a field, or in the import format opens it. 1D separates records, and so does a
    line feed except in the import format. A record that is malformed or cut off is marked as broken.
    """
    for number, (data, ended) in enumerate(split(chunks, b"\x1d" if imported else b"[\n\x1d]"), start=1):
        if not data:
            continue
        record = CatalogueRecord("pica", [], line=None if imported or binary else number)
        parts = data.split(b"\x1e")
        for index, part in enumerate(parts):
            text = _decoded(part)
            if text and imported:
                text = re.sub(r"(?m)^(?:#.*|'\s*$)", "", text)
            line = (text or "").strip(_BLANKS + "\ufeff\x1a")
            if field := _parse_field(line):
                record.fields.append(field)
            elif text is None or (line and not (index == 0 and line.replace(" ", "").isdigit())):  # a dump has a leader
                record.fault = record.fault or (RecordFault.BAD_ENCODING if text is None else RecordFault.BAD_FIELD)
                record.fields.append(unparsed_field(part))
        # A cut among the libraries' holdings, which come last, takes nothing from the title.
        in_title = bool(record.fields) and record.fields[-1][0].startswith(("0", UNPARSED))
        if not ended and not imported and in_title and (binary or parts[-1].strip()):
            record.fault = RecordFault.CUT_OFF
        if record.fields or record.fault:
            yield record
