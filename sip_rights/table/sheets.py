"""Spreadsheets as people save them: CSV in any dialect and encoding, xlsx and ods."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import IO, TypeAlias

from sip_rights.charsets import decode_unmarked, marked_encoding
from sip_rights.findings import SetupError
from sip_rights.language import Place, Text, excerpt, os_cause

Cell: TypeAlias = str | date
IsHeader: TypeAlias = Callable[[list[Cell]], bool]
Position: TypeAlias = tuple[int, int]

_DELIMITERS = ";,\t|"
_FORMULA = re.compile(r"\s*[=+\-@']|[\t\r]")
_CONVERTIBLE = re.compile(r"[\d\s.,:/%eE+-]*\d[\d\s.,:/%eE+-]*|(?i:true|false|wahr|falsch)")


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: list[list[Cell]]


def read_sheets(path: Path, is_header: IsHeader) -> list[Sheet]:
    """Raises SetupError. `is_header` settles which delimiter a CSV file uses."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return _workbook(path, data, is_header)
    text = _decode(path, data)
    for delimiter in _DELIMITERS:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        try:
            if any(is_header(list(line)) for line in lines):
                return [Sheet("", _rows(path, text, delimiter))]
        except csv.Error:
            continue
    return []


def _decode(path: Path, data: bytes) -> str:
    encoding, mark = marked_encoding(data)
    try:
        text = data[mark:].decode(encoding) if encoding else decode_unmarked(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SetupError(Text("table-encoding", place=Place(str(path), line))) from error
    return text.rstrip("\x1a\0").replace("\r\r\n", "\r\n")


def _rows(path: Path, text: str, delimiter: str) -> list[list[Cell]]:
    """Strictly, because a quotation mark that is never closed would swallow all later rows."""
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[list[Cell]] = []
    try:
        rows.extend([_cell(value) for value in line] for line in lines)
    except csv.Error as error:
        raise SetupError(Text("table-quotes", file=str(path), row=len(rows) + 1)) from error
    return rows


def _workbook(path: Path, data: bytes, is_header: IsHeader) -> list[Sheet]:
    from sip_rights.table.workbooks import Unreadable, read_workbook  # A CSV table needs none of its imports.

    try:
        worksheets = read_workbook(data)
    except Unreadable as error:
        raise SetupError(Text("table-workbook", file=str(path), cause=excerpt(str(error)))) from error
    sheets: list[Sheet] = []
    faults: list[Text] = []
    for each in worksheets:
        sheet = Sheet(each.name, [[_cell(value) for value in row] for row in each.values])
        sheets.append(sheet)
        start = next((index for index, row in enumerate(sheet.rows) if is_header(row)), None)
        if start is not None:
            unclear = {position: _broken(shown) for position, shown in each.broken.items()}
            unclear |= _unmerge(sheet.rows, start, each.merged)
            file = f"{path.name} ({sheet.name})" if len(worksheets) > 1 else path.name
            faults += _faults(file, sheet.rows[start], start, unclear)
    if faults:
        raise SetupError(*faults)
    return sheets


def _broken(shown: str) -> Text:
    return Text("cell-not-calculated") if shown.startswith("=") else Text("cell-error", value=shown)


def _unmerge(rows: list[list[Cell]], start: int, merged: list[tuple[Position, Position]]) -> dict[Position, Text]:
    """Gives a merged cell below the header to all its rows. Returns the cells that a merge hides, and that differ."""
    hidden = {}
    for (top, left), (bottom, right) in merged:
        if not (start < top < len(rows) and left < len(rows[top])):
            continue
        shown = rows[top][left]
        for number, row in enumerate(rows[top : bottom + 1], top):
            for column, cell in enumerate(row[left : right + 1], left):
                if cell not in ("", shown):
                    hidden[number, column] = Text("cell-hidden", value=str(cell))
            row[left] = shown
    return hidden


def _faults(file: str, header: list[Cell], start: int, unclear: dict[Position, Text]) -> Iterator[Text]:
    """What stands above the header, or in a column that is marked with `#`, is never read and may be as it likes."""
    for (row, column), cause in sorted(unclear.items()):
        title = str(header[column]) if column < len(header) else ""
        if row >= start and not title.startswith("#"):
            yield Text("table-fault", file=file, row=row + 1, column=title or str(column + 1), cause=cause)


def _cell(value: object) -> Cell:
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    text = unicodedata.normalize("NFC", re.sub("[\0\u200b\ufeff]", "", text)).replace("\xa0", " ").strip()
    if formula := re.fullmatch(r'="([^"]*)"', text):
        return formula[1]
    return text[1:].strip() if text.startswith("'") and as_text(text[1:]) == text else text


def as_text(value: str) -> str:
    """With an apostrophe before what a spreadsheet would run as a formula or turn into a number or a date."""
    return f"'{value}" if _FORMULA.match(value) or _CONVERTIBLE.fullmatch(value) else value


def write_rows(file: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    """CSV as a German Excel opens it: semicolons, a byte-order mark, and no cell that it would run or convert."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";")
    writer.writerows([as_text(cell) if cell and type(cell) is str else cell for cell in row] for row in rows)
