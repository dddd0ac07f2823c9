"""PICA+ as text: Plain and its variants, WinIBW downloads, PICA3, and the forms with control characters."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.base.files.charsets import decode_unmarked
from sip_rights.facts.catalogue_record import UNPARSED, CatalogueRecord, RawField, tag_of
from sip_rights.sources.catalogue.exports.serialisations import pica3
from sip_rights.sources.catalogue.exports.serialisations.pieces import LINE_END, split

_FIELD = re.compile(r"([012]\d\d[A-Z@])(?:/(\d{1,3}))?[ \t\xa0]*([$ƒ\x1f])(.*)", re.S)
_BARE_TAG = re.compile(r"[012]\d\d[A-Z@](?:/\d{1,3})?")
_SUBFIELD = {marker: re.compile(rf"{re.escape(marker)}([A-Za-z0-9])") for marker in "$ƒ"}
_NOISE = re.compile(r"#|(?:Eingabe|Warnung|Fehler):|\[\d{4}\b")
_SET = re.compile(r"SET:(?:.*\b(?:PPN|IDN):\s*(\w+))?")
_BLANKS = " \t\r\n\xa0"


def parse_field(line: str) -> RawField | None:
    found = _FIELD.fullmatch(line)
    if not found:
        return (line, []) if _BARE_TAG.fullmatch(line) else None
    tag, occurrence, marker, rest = found.groups()
    if marker == "\x1f":
        return tag_of(tag, occurrence), [(each[0], each[1:].strip(_BLANKS)) for each in rest.split(marker) if each]
    before, subfields = split_subfields(marker + rest, marker)
    return None if before else (tag_of(tag, occurrence), subfields)


def split_subfields(text: str, marker: str) -> tuple[str, list[tuple[str, str]]]:
    """The text before the first subfield, and the subfields. `$$` is a dollar sign."""
    before, *parts = _SUBFIELD[marker].split(text.replace("$$", "\0") if marker == "$" else text)
    values = (each.replace("\0", "$").strip(_BLANKS) for each in parts[1::2])
    return before.replace("\0", "$").strip(_BLANKS), list(zip(parts[::2], values, strict=True))


def _decoded(data: bytes) -> str | None:
    try:
        return decode_unmarked(data)
    except UnicodeDecodeError:
        return None


def _unparsed(data: bytes) -> RawField:
    return UNPARSED, [("_", data.decode(errors="replace"))]


def read_lines(chunks: Iterable[bytes]) -> Iterator[CatalogueRecord]:
    """A field a line. A blank line ends a record, except in a download, where `SET:` starts the next."""
    entry, listed, download = CatalogueRecord("pica", []), "", False

    def finished() -> Iterator[CatalogueRecord]:
        if listed and entry.fields and not any(tag == "003@" for tag, _ in entry.fields):
            entry.fields.append(("003@", [("0", listed)]))
        if entry.fields or entry.fault:
            yield entry

    for number, (data, _) in enumerate(split(chunks, LINE_END), start=1):
        if not data and (download or not entry.fields):
            continue
        text = _decoded(data)
        line = (text or "").strip(_BLANKS + "\ufeff\x1a")
        heading = _SET.match(line)
        if heading or (not line and text is not None and not download):
            yield from finished()
            entry, listed, download = CatalogueRecord("pica", []), heading[1] or "" if heading else "", bool(heading)
        elif field := parse_field(line) or pica3.parse_field(line, split_subfields):
            entry.line = entry.line or number
            entry.fields.append(field)
        elif text is None or (line and not _NOISE.match(line)):
            entry.fields.append(_unparsed(data))
            if not entry.fault:
                entry.fault, entry.line = "broken-encoding" if text is None else "broken-line", number
    yield from finished()


def read_delimited(chunks: Iterable[bytes], *, imported: bool, binary: bool) -> Iterator[CatalogueRecord]:
    """1F opens a subfield. 1E ends a field, or in the import format opens it. 1D or a line feed parts records."""
    for number, (data, ended) in enumerate(split(chunks, b"\x1d" if imported else b"[\n\x1d]"), start=1):
        if not data:
            continue
        entry = CatalogueRecord("pica", [], line=None if imported or binary else number)
        pieces = data.split(b"\x1e")
        for index, piece in enumerate(pieces):
            text = _decoded(piece)
            if text and imported:
                text = re.sub(r"(?m)^(?:#.*|'\s*$)", "", text)
            line = (text or "").strip(_BLANKS + "\ufeff\x1a")
            if field := parse_field(line):
                entry.fields.append(field)
            elif text is None or (line and not (index == 0 and line.replace(" ", "").isdigit())):  # a dump has a leader
                entry.fault = entry.fault or ("broken-encoding" if text is None else "broken-field")
                entry.fields.append(_unparsed(piece))
        # A cut among the libraries' holdings, which come last, takes nothing from the title.
        in_title = bool(entry.fields) and entry.fields[-1][0].startswith(("0", UNPARSED))
        if not ended and not imported and in_title and (binary or pieces[-1].strip()):
            entry.fault = "broken-cut-off"
        if entry.fields or entry.fault:
            yield entry
