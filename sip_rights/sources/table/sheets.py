"""Spreadsheets as people save them: CSV in any dialect and encoding, xlsx and ods."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import zip_longest
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from msgspec import Struct

from sip_rights.base.errors import SetupError, as_setup_error
from sip_rights.base.files.charsets import decode_unmarked, marked_encoding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.wording.word_lists import WordList

if TYPE_CHECKING:
    from sip_rights.sources.table.workbooks import Position

Cell: TypeAlias = str | date
IsHeader: TypeAlias = Callable[[list[Cell]], bool]

_DELIMITERS = ";,\t|"
_FORMULA = re.compile(r"\s*[=+\-@']|[\t\r]")
"""The start of a text that a spreadsheet would run as a formula, or would change."""
_CONVERTIBLE = re.compile(r"[\d\s.,:/%eE+-]*\d[\d\s.,:/%eE+-]*")
"""A text that a spreadsheet would turn into a number or a date."""
_TRUTH_VALUE = WordList("table", "truth-value")
_INVISIBLE = re.compile("[\0\u200b\ufeff]")
_QUOTED_BY_FORMULA = re.compile(r'="([^"]*)"')
_HEAD_SIZE = 2**16
"""How many characters at the start of a CSV file are searched for the header first."""


class Sheet(Struct, frozen=True):
    """The cells of a CSV file, or of one sheet of a workbook. They are held by column, which makes checks quicker."""

    name: str
    """The sheet's name in its workbook. Empty for a CSV file."""
    top: list[list[Cell]]
    """The rows up to and including the header."""
    columns: list[list[Cell]]
    """The cells below the header, by column. All columns have the same length."""

    @property
    def header(self) -> list[Cell]:
        return self.top[-1]

    @property
    def rows(self) -> list[list[Cell]]:
        return [*self.top, *map(list, zip(*self.columns, strict=True))]


def read_sheets(path: Path, is_header: IsHeader) -> list[Sheet]:
    """Read a CSV file or a workbook, and return the sheets that have a header row. Raises SetupError.

    The header also shows which delimiter a CSV file has.
    """
    with as_setup_error("cannot-read"):
        data = path.read_bytes()
    if data.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return _workbook_sheets(path, data, is_header)
    text = _decode(path, data)
    delimiter = _delimiter(text[:_HEAD_SIZE], is_header) or _delimiter(text, is_header)
    sheet = _sheet("", _csv_rows(path, text, delimiter), is_header) if delimiter else None
    return [sheet] if sheet else []


def _decode(path: Path, data: bytes) -> str:
    """Return the text of a CSV file, whatever its encoding. Raises SetupError with the line that cannot be decoded."""
    encoding, mark = marked_encoding(data)
    try:
        text = data[mark:].decode(encoding) if encoding else decode_unmarked(data)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise SetupError(Text("table-encoding", place=Place(str(path), line))) from error
    return text.rstrip("\x1a\0").replace("\r\r\n", "\r\n")


def _delimiter(text: str, is_header: IsHeader) -> str | None:
    """Return the first delimiter with which some line of a CSV text is a header, or None if there is none."""
    for delimiter in _DELIMITERS:
        lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        with suppress(csv.Error):
            if any(len(line) > 1 and is_header(list(line)) for line in lines):
                return delimiter
    return None


def _csv_rows(path: Path, text: str, delimiter: str) -> list[list[str]]:
    """Split a CSV text into rows of cells. Raises SetupError at a misplaced quotation mark.

    The parsing is strict, because a quotation mark that is never closed would swallow all later rows.
    """
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    lines = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend(lines)
    except csv.Error as error:
        raise SetupError(Text("table-quotes", file=str(path), row=len(rows) + 1)) from error
    return rows


def _sheet(name: str, rows: Sequence[Sequence[object]], is_header: IsHeader) -> Sheet | None:
    """Build a Sheet with cleaned cells from raw spreadsheet rows, split at the first row that `is_header` accepts.

    Return None if there is no such row.
    """
    top = []
    for row in rows:
        top.append(_clean_cells(row))
        if is_header(top[-1]):
            columns = zip_longest(top[-1], *rows[len(top) :], fillvalue="")
            return Sheet(name, top, [_clean_cells(column[1:]) for column in columns])
    return None


def _workbook_sheets(path: Path, data: bytes, is_header: IsHeader) -> list[Sheet]:
    """Return the sheets of a workbook that have a header row, with each merged cell's value copied into all its rows.

    Raises SetupError if the workbook cannot be opened, or a cell holds an error, an uncalculated formula, or a value
    that a merge hides.
    """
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
            unclear = {position: _broken_cell_cause(shown) for position, shown in each.broken.items()}
            unclear |= _unmerge(sheet, each.merged)
            faults += _faults(f"{path.name} ({sheet.name})" if len(worksheets) > 1 else path.name, sheet, unclear)
    if faults:
        raise SetupError(*faults)
    return sheets


def _broken_cell_cause(shown: str) -> Text:
    """Return the cause to report for a cell that holds an error, or a formula that was never calculated."""
    return Text("cell-not-calculated") if shown.startswith("=") else Text("cell-error", value=shown)


def _unmerge(sheet: Sheet, merged: list[tuple["Position", "Position"]]) -> dict["Position", Text]:
    """Copy the value of each merged range below a sheet's header into all its rows, in the range's first column.

    Return, by position, an error message for each cell that a merge hides and that holds a different value.
    """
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
    """Yield an error message with file, row and column for each unusable spreadsheet cell in `unclear`.

    Cells above the header, or in a column whose header begins with `#`, are skipped. They are never read, so they may
    hold anything.
    """
    for (row, column), cause in sorted(unclear.items()):
        title = str(sheet.header[column]) if column < len(sheet.header) else ""
        if row + 1 >= len(sheet.top) and not title.startswith("#"):
            yield Text("table-fault", file=file, row=row + 1, column=title or str(column + 1), cause=cause)


def _clean_cells(values: Sequence[Any]) -> list[Cell]:
    """Convert each raw value of a spreadsheet row or column to a date, or to trimmed text without invisible characters.

    For speed, all values are first checked together. Most rows and columns hold only plain text, which needs only
    trimming.
    """
    with suppress(TypeError):
        if _is_plain("".join(values)):
            return list(map(str.strip, values))
    if bool in set(map(type, values)):  # A set would take TRUE for 1.
        return list(map(_clean_cell, values))
    cleaned = {value: _clean_cell(value) for value in set(values)}
    return list(map(cleaned.__getitem__, values))


def _is_plain(text: str) -> bool:
    """Tell whether a spreadsheet cell's text needs no cleaning other than trimming white space.

    Such a text is printable, is in Unicode NFC, and contains neither `'` nor `="`.
    """
    return text.isprintable() and "'" not in text and '="' not in text and unicodedata.is_normalized("NFC", text)


def _clean_cell(value: object) -> Cell:
    """Convert the raw value of a spreadsheet cell to a date, or else to trimmed text in Unicode NFC.

    Invisible characters are removed, and so is the `="…"` or the apostrophe that keeps a spreadsheet from converting a
    text. A whole number loses its `.0`.
    """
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
    """Return a text with an apostrophe before it if a spreadsheet would run it, or turn it into a number or a date."""
    would_change = _FORMULA.match(value) or _CONVERTIBLE.fullmatch(value) or value.lower() in _TRUTH_VALUE.words
    return f"'{value}" if would_change else value


def write_rows(file: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    """Write rows as CSV for a German Excel: with semicolons, a byte-order mark, and no text that it would convert."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";")
    writer.writerows([as_text(cell) if cell and type(cell) is str else cell for cell in row] for row in rows)
