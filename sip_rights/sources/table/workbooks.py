"""Reading workbooks: xlsx, ods and xls.

The library calamine reads the values. It gives an error, or a formula that was never calculated, as an empty cell, and
knows no merged cells in ods. An empty cell means "no restriction", so such cells are looked up in the file itself.
"""

import io
import posixpath
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias

import python_calamine
from lxml import etree
from msgspec import Struct, field

from sip_rights.base.xml.parsing import Element, local_name, text_of

Position: TypeAlias = tuple[int, int]
"""A cell's row and column, each counted from 0."""

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


class UnreadableWorkbook(Exception):
    """The file is no workbook, is damaged, or has a password."""


class Worksheet(Struct):
    """One sheet of a workbook: its raw values, its merged cells, and its cells without a usable value."""

    name: str = ""
    values: list[list[object]] = field(default_factory=list)
    merged: list[tuple[Position, Position]] = field(default_factory=list)
    """The first and the last cell of each merged range."""
    broken: dict[Position, str] = field(default_factory=dict)
    """The error that each broken cell shows, such as `#N/A`, or `=` for a formula with no stored value."""


def read_workbook(data: bytes) -> list[Worksheet]:
    """Return all sheets of a workbook, in their order. Raises UnreadableWorkbook."""
    try:
        book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        with ThreadPoolExecutor(1) as executor:
            special_cells = executor.submit(_special_cells, data)
            loaded = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        sheets = special_cells.result()
        for name, loaded_sheet in loaded.items():
            sheet = sheets[name]
            sheet.name = name
            sheet.values = loaded_sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
            sheet.merged += loaded_sheet.merged_cell_ranges or []
    except (python_calamine.CalamineError, zipfile.BadZipFile, zlib.error, etree.XMLSyntaxError) as error:
        raise UnreadableWorkbook(str(error)) from error
    except (LookupError, ValueError, OverflowError) as error:
        raise UnreadableWorkbook(repr(error)) from error
    return [sheets[name] for name in book.sheet_names]


def _special_cells(data: bytes) -> defaultdict[str, Worksheet]:
    """Find in a workbook the cells that hold an error or an uncalculated formula, and in ods the merged cells.

    The library calamine, which reads the values, reports neither. The result has a Worksheet for each sheet name, with
    only those filled in. Raises UnreadableWorkbook for a zip that is neither xlsx nor ods.
    """
    sheets = defaultdict[str, Worksheet](Worksheet)
    if not data.startswith(b"PK"):
        _note_xls(data, sheets)
        return sheets
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

        def read(part: str) -> bytes:
            return archive.read(parts[part.lower()])

        if "content.xml" in parts:
            _note_ods(read("content.xml"), sheets)
        elif "xl/workbook.xml" in parts:
            for name, part in _xlsx_parts(read("xl/workbook.xml"), read("xl/_rels/workbook.xml.rels")):
                sheets[name].broken = dict(_broken_in_xlsx(read(part)))
        else:
            raise UnreadableWorkbook("xlsb")
    return sheets


def _elements(xml: bytes, *tags: str) -> Iterator[Element]:
    """Yield the XML elements with these tags. Each is emptied afterwards, so that a long sheet takes little memory."""
    for _, element in etree.iterparse(io.BytesIO(xml), tag=tags, resolve_entities=False):
        yield element
        element.clear()


def _xlsx_parts(workbook: bytes, relations: bytes) -> Iterator[tuple[str, str]]:
    """Yield the name of each sheet of an xlsx file, with the path of its XML inside the zip."""
    targets = {each.get("Id"): each.get("Target", "") for each in _elements(relations, "{*}Relationship")}
    for sheet in _elements(workbook, "{*}sheet"):
        attributes = {str(name).rpartition("}")[2]: str(value) for name, value in sheet.attrib.items()}
        yield attributes["name"], posixpath.normpath(posixpath.join("/xl", targets[attributes["id"]])).lstrip("/")


def _broken_in_xlsx(xml: bytes) -> Iterator[tuple[Position, str]]:
    """Yield the row and column of each cell in an xlsx sheet that holds an error or an uncalculated formula.

    Each comes with the error's text, or `=` for the formula. Rows and columns count from 0.
    """
    if not any(sign in xml for sign in (b'"e"', b"'e'", b"/f>", b":f>")):
        return  # The usual sheet has no error and no formula, and this search is much quicker than parsing it.
    row = 0
    for line in _elements(xml, "{*}row"):
        row, column = int(line.get("r") or row + 1), 0
        for cell in line.iterchildren("{*}c"):
            column = _column_number(cell.get("r", "")) or column + 1
            content = {local_name(each): each.text or "" for each in cell}
            # A formula may well give the empty text, which is then stored as one.
            is_stored = content.get("v") or "is" in content or ("v" in content and cell.get("t") == "str")
            if cell.get("t") == "e":
                yield (row - 1, column - 1), content.get("v") or "="
            elif "f" in content and not is_stored:
                yield (row - 1, column - 1), "="


def _column_number(reference: str) -> int:
    """Return the column of a cell reference as a number: 1 for A7, 27 for AA7, and 0 for an empty reference."""
    number = 0
    for letter in reference.rstrip("0123456789").upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


def _note_ods(xml: bytes, sheets: defaultdict[str, Worksheet]) -> None:
    """Add to `sheets` the merged ranges of an ods file, and its cells with an error or an uncalculated formula."""
    if not any(sign in xml for sign in (b"-spanned", b":formula", b'"error"')):
        return
    row = 0
    for line in _elements(xml, f"{_TABLE}table-row", f"{_TABLE}table"):
        if local_name(line) == "table":
            row = 0
            continue
        sheet, column = sheets[next(line.iterancestors(f"{_TABLE}table")).get(f"{_TABLE}name", "")], 0
        for cell in line.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                sheet.merged.append(((row, column), (row + height - 1, column + width - 1)))
            if shown := _broken_in_ods(cell):
                repeats = range(_count(cell, "columns-repeated"))
                sheet.broken.update({(row, column + offset): shown for offset in repeats})
            column += _count(cell, "columns-repeated")
        row += _count(line, "rows-repeated")


def _count(element: Element, what: str) -> int:
    """Return how many rows or columns an ods element spans or is repeated for. The default is 1."""
    return int(element.get(f"{_TABLE}number-{what}") or 1)


def _broken_in_ods(cell: Element) -> str:
    """Return the error that an ods cell shows, `=` for a formula with no stored value, or "" if the cell is usable."""
    if cell.get(f"{_CALC}value-type") == "error":
        return text_of(cell) or "="
    if cell.get(f"{_TABLE}formula") is None:
        return ""
    # Without LibreOffice's extensions, an error is a value of "" or 0 that is shown as something else.
    if text_of(cell).startswith(("#", "Err:")) and not cell.get(f"{_OFFICE}string-value"):
        return text_of(cell)
    # The empty text is stored as an empty paragraph, with no type.
    is_stored = len(cell) or any(cell.get(f"{_OFFICE}{kind}value") is not None for kind in ("", "string-", "date-"))
    return "" if is_stored else "="


def _note_xls(data: bytes, sheets: defaultdict[str, Worksheet]) -> None:
    """Add the cells of an xls file that hold an error to `sheets`."""
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO())
    except Exception as error:  # Damage shows as whatever exception it happens to cause.
        raise UnreadableWorkbook(str(error)) from error
    for sheet in book.sheets():
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in enumerate(cells):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    sheets[sheet.name].broken[row, column] = xlrd.error_text_from_code.get(cell.value, "=")
