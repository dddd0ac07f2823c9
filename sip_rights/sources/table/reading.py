"""Checking the sheets of a rights table. Every fault is named with its row and column.

A table may have 100,000 rows, of which a run needs a few. So each distinct value of a column is checked once, and so
is each combination of filled columns; a Row is made only when somebody asks for it.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import compress, count, repeat, zip_longest
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Place, Text
from sip_rights.sources.table import cells, checks
from sip_rights.sources.table.checks import CellReader
from sip_rights.sources.table.columns import COLUMNS, columns_named, hint_if_misnamed, is_header, is_remark
from sip_rights.sources.table.rows import KEYS, Row, fault, key_of, values_in
from sip_rights.sources.table.sheets import Cell, Sheet, read_sheets
from sip_rights.wording.rights.caveats import caveat_in
from sip_rights.wording.rights.vocabulary import Vocabulary


def read_table(path: Path, vocabulary: Vocabulary) -> list["CheckedSheet"]:
    """Read and check each sheet of a rights table.

    Raises SetupError if the file cannot be read or has no header. Faults in rows and columns are in each sheet's
    `faults`.
    """
    sheets = read_sheets(path, is_header)
    if not sheets:
        raise SetupError(Text("table-no-header", file=str(path)))
    readers = checks.readers(vocabulary, short_years=True)
    return [CheckedSheet(it, f"{path.name} ({it.name})" if len(sheets) > 1 else path.name, readers) for it in sheets]


class CheckedSheet:
    """A sheet of a rights table with its checked values and its faults. Rows are numbered from 0, below the header."""

    def __init__(self, sheet: Sheet, file: str, readers: dict[str, CellReader]) -> None:
        self._file, self._first_line = file, len(sheet.top) + 1
        self._faults: list[tuple[int, str, Text]] = []
        """The row, the column and the cause of each fault. The header is row -1."""
        self._typed: dict[str, list[Cell]] = {}
        """The cells of each known column, as staff have entered them."""
        self._titles: dict[str, str] = {}
        self._own_columns: list[tuple[str, list[Cell]]] = []
        """The header and the cells of each unknown column that staff have added for their own use."""
        self._blank = [""] * len(sheet.columns[0])
        _blank_out_remarks(sheet)
        self._classify_columns(sheet)
        self._values = {column: self._read_column(column, readers[column]) for column in self._typed}
        self._check_rows()
        self.keys = {column: self._keys(column) for column in KEYS}
        """The values of the columns `package` and `workflow`, normalised for comparison."""

    @property
    def faults(self) -> list[Text]:
        """An error message for each fault in this sheet of the rights table, in the order of the rows."""
        in_order = sorted(self._faults, key=lambda each: each[0])
        return [fault(self._place(number), self._column_label(column), cause) for number, column, cause in in_order]

    def _column_label(self, column: str) -> str:
        """Return a column's name for an error message, as in `Lizenz [license]`.

        That is the header in the sheet followed by the standard name, or only the standard name if the two are alike.
        """
        title = self._titles.get(column, column)
        return column if cells.keyword_form(title) == cells.keyword_form(column) else f"{title} [{column}]"

    def column(self, name: str) -> list[str]:
        """Return one column of this sheet of the rights table, as a checked and normalised value for each row.

        If the sheet has no such column, every value is "".
        """
        return self._values.get(name, self._blank)

    def row(self, number: int) -> Row:
        """Build the Row object for one row of this sheet of the rights table. Row 0 is the first below the header."""
        values = self._filled(number)
        day = self._typed.get("contract_date", self._blank)[number]
        return Row(
            place=self._place(number),
            package=self.keys["package"][number],
            workflow=self.keys["workflow"][number],
            values=values_in(values, (str(column[number]) for _, column in self._own_columns)),
            ignored=tuple(title for title, column in self._own_columns if column[number]),
            written_for=values.get("title", "") if "reason" in values else None,
            short_date=str(day) if day and cells.has_short_year(day) else "",
            reason=self.column("reason")[number],
        )

    @cached_property
    def has_content(self) -> list[bool]:
        """For each row of the sheet, whether it says anything about rights.

        A note, or text in a column that staff have added, counts only if it sounds like a restriction.
        """
        rights_columns = map(self.column, COLUMNS.keys() & (self._values.keys() - {*KEYS, *checks.SIGNATURE}))
        speaking = list(map(any, zip(self._blank, *rights_columns, strict=True)))
        for number, texts in enumerate(zip(self.column("note"), *self._own_texts, strict=True)):
            if not speaking[number] and any(texts):
                speaking[number] = bool(caveat_in({}, texts))
        return speaking

    @property
    def _own_texts(self) -> list[Iterator[str]]:
        return [map(str, column) for _, column in self._own_columns]

    def has_own_cells(self) -> Iterator[bool]:
        """Yield for each row whether it has anything in an unknown column, which staff have added for their own use."""
        return map(any, zip(self._blank, *(column for _, column in self._own_columns), strict=True))

    def lines(self) -> Iterable[str]:
        """Return this sheet's content as one string per row, for computing the rights table's checksum.

        Rows that say nothing about rights are left out, and so are known columns that are empty in all remaining rows.
        The known columns come in a fixed order, so that moving them does not change the checksum.
        """
        columns = self.keys | {each: self.column(each) for each in COLUMNS if each not in KEYS}
        if "reason" in self._values:
            review_rows = zip(self.column("title"), self.column("reason"), strict=True)
            columns["title"] = [title if reason else "" for title, reason in review_rows]
        used = {name: column for name, column in columns.items() if self._is_used(column)}
        lines = zip(repeat(" ".join(used)), *used.values(), *self._own_texts, strict=False)
        return map("\0".join, compress(lines, self.has_content))

    def _is_used(self, column: list[str]) -> bool:
        """Tell whether a column is filled in any row that says something about rights."""
        return column is not self._blank and any(compress(column, self.has_content))

    def _place(self, number: int) -> Place:
        return Place(self._file, self._first_line + number)

    def _filled(self, number: int) -> dict[str, str]:
        """Return the filled cells of one row of the rights table, as a dict from column name to checked value."""
        return {column: values[number] for column, values in self._values.items() if values[number]}

    def _classify_columns(self, sheet: Sheet) -> None:
        """Sort a sheet's columns into those that the rights table defines and those that staff have added, and store
        both.

        Empty unknown columns and those whose header begins with `#` are skipped. A fault is recorded if a known column
        occurs twice, a filled one has no header, or an unknown one seems misspelled or about rights.
        """
        titles = zip_longest(map(str, sheet.header), columns_named(sheet.header), fillvalue="")
        for position, column in enumerate(sheet.columns, start=1):
            title, name = next(titles, ("", ""))
            if name in self._typed:
                self._faults.append((-1, name, Text("cell-column-twice")))
            elif name:
                self._typed[name], self._titles[name] = column, title
            elif title.startswith("#") or not any(column):
                continue
            elif not title:
                for number in compress(count(), column):
                    self._faults.append((number, str(position), Text("cell-no-header", value=str(column[number]))))
            elif hint := hint_if_misnamed(title, set(column)):
                self._faults.append((-1, title, Text("cell-column-unknown", hint=hint)))
            else:
                self._own_columns.append((title, column))

    def _read_column(self, column: str, reader: CellReader) -> list[str]:
        """Check and normalise the filled cells of a rights table's column with `reader`, and return all its values.

        If `reader` refuses a cell, a fault is recorded and the cell's text is returned as it is. No fault is recorded
        for a package's name in a row from review.csv, because the producer chose that name. `reader` is called only
        once for each distinct value.
        """
        typed = self._typed[column]
        if reader is str or (reader is cells.text and cells.are_plain_texts(typed)):
            return list(map(str, typed))
        changed: dict[Cell, str] = {}
        causes: dict[Cell, Text] = {}
        for cell in set(typed) - {""}:
            try:
                if (value := reader(cell)) != cell:
                    changed[cell] = value
            except cells.BadCell as bad:
                changed[cell], causes[cell] = str(cell), bad.cause
        # In a row of review.csv the key is the name that a producer gave. However odd, it is no typing error.
        excused = self._typed.get("reason", self._blank) if column == "package" else self._blank
        for number in compress(count(), map(causes.get, typed)) if causes else ():
            if not excused[number]:
                self._faults.append((number, column, causes[typed[number]]))
        return list(map(changed.get, typed, typed))  # type: ignore[arg-type]  # Every date is among the changed.

    def _check_rows(self) -> None:
        """Record a fault for each row of the sheet whose filled columns, or whose values, do not go together."""

        def shapes() -> Iterator[tuple[bool, ...]]:
            """Yield a tuple for each row of the sheet, with one flag per known column: whether that cell is filled."""
            return zip(*(map(bool, column) for column in self._typed.values()), strict=True)

        faults = {shape: list(checks.column_faults(set(compress(self._typed, shape)))) for shape in set(shapes())}
        if any(faults.values()):
            self._faults += [(number, *each) for number, shape in enumerate(shapes()) for each in faults[shape]]
        compared = {number for column in checks.COMPARED for number in compress(count(), self.column(column))}
        for number in compared - {number for number, _, _ in self._faults}:
            self._faults += [(number, *each) for each in checks.value_faults(self._filled(number))]

    def _keys(self, column: str) -> list[str]:
        """Return the column `package` or `workflow`, with letter case and white space normalised for comparison.

        For speed, the cells are joined by NUL characters, normalised in one call, and split again. No cell contains a
        NUL.
        """
        return key_of("\0".join(self._values[column])).split("\0") if any(self.column(column)) else self._blank


def _blank_out_remarks(sheet: Sheet) -> None:
    """Empty, in place, each row of a sheet that repeats the header or is a comment (a lone first cell with `#`)."""
    width = len(sheet.columns)
    header = [*sheet.header, *[""] * (width - len(sheet.header))]
    first_titled = next(number for number, title in enumerate(header) if title)
    like_header = [number for number, cell in enumerate(sheet.columns[first_titled]) if cell == header[first_titled]]
    like_remark = [number for number, cell in enumerate(sheet.columns[0]) if "#" in str(cell)]
    for number in (*like_header, *like_remark):
        row = [column[number] for column in sheet.columns]
        if row == header or is_remark(row):
            for column in sheet.columns:
                column[number] = ""
