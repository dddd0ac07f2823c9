"""Parses CSV and TSV, whether the labels stand above the values or in the column before them."""

import csv
import io
from collections.abc import Iterator
from itertools import zip_longest

from sip_rights.metadata.sweep.text_files import prose
from sip_rights.metadata.sweep.text_files.trees import Node, Pairs, Scalar, values_in
from sip_rights.metadata.sweep.text_files.values import LabelledValue, NotThisFormat, is_telling_label, without_language
from sip_rights.wording.word_lists import WordList

_COMMON_NAME = WordList("labels", "common-name")
_VALUE = WordList("labels", "value-key")
_DELIMITERS = ",;\t"
_Row = list[Scalar]


def parse(text: str) -> list[LabelledValue]:
    """Return the filled cells of a table with their labels. Raises NotThisFormat.

    A table with faulty quotation marks is split at every delimiter, and is read as prose as well.
    """
    lines = (line for line in text.split("\n", 5)[:5] if any(each in line for each in _DELIMITERS))
    delimiter = max(_DELIMITERS, key=next(lines, "").count)
    try:
        return _cells(list(_rows(text, delimiter)))
    except csv.Error:
        numbered = enumerate(text.split("\n"), start=1)
        rows = [[Scalar(number, each.strip('" ')) for each in line.split(delimiter)] for number, line in numbered]
        return [*_cells(rows), *prose.parse(text)]


def _cells(rows: list[_Row]) -> list[LabelledValue]:
    """Return the filled cells with their labels. A single cell above the header, such as a title, gets none."""
    rows = list(filter(_filled, rows))
    if sum(map(_filled, rows)) < 2:
        raise NotThisFormat
    start = next((index for index, row in enumerate(rows[:4]) if _filled(row) > 1 or _has_a_label(row)), 0)
    above: list[Node] = [cell for row in rows[:start] for cell in row]
    header, *body = rows[start:]
    records: list[Node]
    if _has_labels_on_the_left(header, body):
        records = [Pairs([(row[0], [*row[1:]])]) for row in (header, *body)]
    else:
        records = [Pairs([(cell, []) for cell in header]), *(_record(header, row) for row in body)]
    return values_in([*above, *records], most=2 * sum(map(len, rows)))


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    reader, line = csv.reader(io.StringIO(text), delimiter=delimiter, strict=True), 1
    for cells in reader:
        yield [Scalar(line, each.strip()) for each in cells]
        line = reader.line_num + 1


def _filled(row: _Row) -> int:
    return sum(bool(cell.text) for cell in row)


def _has_a_label(row: _Row) -> bool:
    return any(_is_label(cell.text) for cell in row)


def _record(header: _Row, row: _Row) -> Pairs:
    """Pair the filled cells of a row with the header's. A cell beyond the header gets the last column's label.

    Such a cell is usually the rest of a text with a delimiter that was not quoted.
    """
    pairs = zip_longest(header[: len(row)], row, fillvalue=header[-1])
    return Pairs([(label, cell) for label, cell in pairs if cell.text])


def _has_labels_on_the_left(first: _Row, others: list[_Row]) -> bool:
    """Tell whether a table has its labels in the first column, and so no header.

    That is so if the second cell of the first row is no label, and the first column has one below that row. A first
    row such as `available;2030-01-01` is enough too.
    """
    if len(first) < 2 or any(_is_label(cell.text) or _VALUE.matches(cell.text) for cell in first[1:]):
        return False
    return any(_is_label(row[0].text) for row in others) or (
        len(first) == 2 and (not others or _starts_with_a_date(first[1]))
    )


def _starts_with_a_date(cell: Scalar) -> bool:
    return cell.text[:4].replace(".", "").isdigit()


def _is_label(text: str) -> bool:
    return is_telling_label(text) or _COMMON_NAME.matches(without_language(text))
