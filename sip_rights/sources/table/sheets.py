"""Spreadsheets as people save them: CSV in any dialect and encoding, xlsx and ods."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from itertools import zip_longest
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from sip_rights.base.errors import SetupError
from sip_rights.base.files.charsets import decode_unmarked, marked_encoding
from sip_rights.base.language import Place, Text, excerpt, os_cause

if TYPE_CHECKING:
    from sip_rights.sources.table.workbooks import Position

Cell: TypeAlias = str | date
IsHeader: TypeAlias = Callable[[list[Cell]], bool]

_DELIMITERS = ";,\t|"
_FORMULA = re.compile(r"\s*[=+\-@']|[\t\r]")
_CONVERTIBLE = re.compile(r"[\d\s.,:/%eE+-]*\d[\d\s.,:/%eE+-]*|(?i:true|false|wahr|falsch)")
_INVISIBLE = re.compile("[\0\u200b\ufeff]")
_QUOTED_BY_FORMULA = re.compile(r'="([^"]*)"')
_HEAD = 2**16


@dataclass(frozen=True)
class Sheet:
    """A table. It is held by columns, since a long one is checked far quicker that way."""

    name: str
    """Empty for a CSV file."""
    top: list[list[Cell]]
    """The rows down to the header."""
    columns: list[list[Cell]]
    """What stands below the header. All are of one length."""

    @property
    def header(self) -> list[Cell]:
        return self.top[-1]

    @property
    def rows(self) -> list[list[Cell]]:
        return [*self.top, *map(list, zip(*self.columns, strict=True))]


def read_sheets(path: Path, is_header: IsHeader) -> list[Sheet]:
    """Those that have a header, which also settles the delimiter of a CSV file. Raises SetupError."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return _workbook(path, data, is_header)
    text = _decode(path, data)
    delimiter = _delimiter(text[:_HEAD], is_header) or _delimiter(text, is_header)
    sheet = _sheet("", _rows(path, text, delimiter), is_header) if delimiter else None
    return [sheet] if sheet else []


def _decode(path: Path, data: bytes) -> str:
    encoding, mark = marked_encoding(data)
    try:
        text = data[mark:].decode(encoding) if encoding else decode_unmarked(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SetupError(Text("table-encoding", place=Place(str(path), line))) from error
    return text.rstrip("\x1a\0").replace("\r\r\n", "\r\n")


def _delimiter(text: str, is_header: IsHeader) -> str | None:
    for delimiter in _DELIMITERS:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        with suppress(csv.Error):
            if any(len(line) > 1 and is_header(list(line)) for line in lines):
                return delimiter
    return None


def _rows(path: Path, text: str, delimiter: str) -> list[list[str]]:
    """Strictly, because a quotation mark that is never closed would swallow all later rows."""
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(lines)
    except csv.Error as error:
        raise SetupError(Text("table-quotes", file=str(path), row=len(rows) + 1)) from error
    return rows


def _sheet(name: str, rows: Sequence[Sequence[object]], is_header: IsHeader) -> Sheet | None:
    top = []
    for row in rows:
        top.append(_cells(row))
        if is_header(top[-1]):
            columns = zip_longest(top[-1], *rows[len(top) :], fillvalue="")
            return Sheet(name, top, [_cells(column[1:]) for column in columns])
    return None


def _workbook(path: Path, data: bytes, is_header: IsHeader) -> list[Sheet]:
    from sip_rights.sources.table.workbooks import UnreadableWorkbook, read_workbook

    try:
        worksheets = read_workbook(data)
    except UnreadableWorkbook as error:
        raise SetupError(Text("table-workbook", file=str(path), cause=excerpt(str(error)))) from error
    sheets: list[Sheet] = []
    faults: list[Text] = []
    for each in worksheets:
        if sheet := _sheet(each.name, each.values, is_header):
            sheets.append(sheet)
            unclear = {position: _broken(shown) for position, shown in each.broken.items()}
            unclear |= _unmerge(sheet, each.merged)
            faults += _faults(f"{path.name} ({sheet.name})" if len(worksheets) > 1 else path.name, sheet, unclear)
    if faults:
        raise SetupError(*faults)
    return sheets


def _broken(shown: str) -> Text:
    return Text("cell-not-calculated") if shown.startswith("=") else Text("cell-error", value=shown)


def _unmerge(sheet: Sheet, merged: list[tuple["Position", "Position"]]) -> dict["Position", Text]:
    """Gives a merged cell below the header to all its rows. Returns the cells that a merge hides, and that differ."""
    hidden, start = {}, len(sheet.top)
    for (top, left), (bottom, right) in merged:
        if top < start or left >= len(sheet.columns):
            continue
        rows = slice(top - start, bottom + 1 - start)
        first = sheet.columns[left][rows]
        for number, column in enumerate(sheet.columns[left : right + 1], left):
            for row, cell in enumerate(column[rows], top):
                if cell not in ("", first[0]):
                    hidden[row, number] = Text("cell-hidden", value=str(cell))
        sheet.columns[left][rows] = first[:1] * len(first)
    return hidden


def _faults(file: str, sheet: Sheet, unclear: dict["Position", Text]) -> Iterator[Text]:
    """What stands above the header, or in a column that is marked with `#`, is never read and may be as it likes."""
    for (row, column), cause in sorted(unclear.items()):
        title = str(sheet.header[column]) if column < len(sheet.header) else ""
        if row + 1 >= len(sheet.top) and not title.startswith("#"):
            yield Text("table-fault", file=file, row=row + 1, column=title or str(column + 1), cause=cause)


def _cells(values: Sequence[Any]) -> list[Cell]:
    """Most columns hold plain text and nothing else, which one look at the whole shows."""
    with suppress(TypeError):
        if _is_plain("".join(values)):
            return list(map(str.strip, values))
    if bool in set(map(type, values)):  # A set would take TRUE for 1.
        return list(map(_cell, values))
    cleaned = {value: _cell(value) for value in set(values)}
    return list(map(cleaned.__getitem__, values))


def _is_plain(text: str) -> bool:
    return text.isprintable() and "'" not in text and '="' not in text and unicodedata.is_normalized("NFC", text)


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    if isinstance(value, float):
        return str(int(value) if value.is_integer() else value)
    text = str(value)
    if _is_plain(text):
        return text.strip()
    text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).replace("\xa0", " ").strip()
    if not any(each.isprintable() and not each.isspace() for each in text):
        return ""
    if formula := _QUOTED_BY_FORMULA.fullmatch(text):
        return formula[1].strip()
    return text[1:].strip() if text.startswith("'") and as_text(text[1:]) == text else text


def as_text(value: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula or turn into a number or a date."""
    return f"'{value}" if _FORMULA.match(value) or _CONVERTIBLE.fullmatch(value) else value


def write_rows(file: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    """CSV as a German Excel opens it: semicolons, a byte-order mark, and no cell that it would run or convert."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";")
    writer.writerows([as_text(cell) if cell and type(cell) is str else cell for cell in row] for row in rows)
