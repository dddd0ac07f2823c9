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
from sip_rights.sources.table.columns import COLUMNS, columns_named, is_header, is_remark, misnamed
from sip_rights.sources.table.rows import KEYS, Row, fault, key_of, values_in
from sip_rights.sources.table.sheets import Cell, Sheet, read_sheets
from sip_rights.wording.rights.caveats import caveat_in
from sip_rights.wording.rights.vocabulary import Vocabulary


def read_table(path: Path, vocabulary: Vocabulary) -> list["CheckedSheet"]:
    """Raises SetupError if the file cannot be read at all. Other faults are in the sheets."""
    sheets = read_sheets(path, is_header)
    if not sheets:
        raise SetupError(Text("table-no-header", file=str(path)))
    readers = checks.readers(vocabulary, short_years=True)
    return [CheckedSheet(it, f"{path.name} ({it.name})" if len(sheets) > 1 else path.name, readers) for it in sheets]


class CheckedSheet:
    """Its rows are numbered from 0, below the header."""

    def __init__(self, sheet: Sheet, file: str, readers: dict[str, CellReader]) -> None:
        self._file, self._first_line = file, len(sheet.top) + 1
        self._faults: list[tuple[int, str, Text]] = []
        self._typed: dict[str, list[Cell]] = {}
        self._titles: dict[str, str] = {}
        self._own: list[tuple[str, list[Cell]]] = []
        self._blank = [""] * len(sheet.columns[0])
        _blank_out_remarks(sheet)
        self._sort_columns(sheet)
        self._values = {column: self._read(column, readers[column]) for column in self._typed}
        self._check_rows()
        self.keys = {column: self._keys(column) for column in KEYS}
        """The column `package` and the column `workflow`, in the form in which they are compared."""

    @property
    def faults(self) -> list[Text]:
        in_order = sorted(self._faults, key=lambda each: each[0])
        return [fault(self._place(number), self._shown(column), cause) for number, column, cause in in_order]

    def _shown(self, column: str) -> str:
        """As staff see it in their header, and then by the name that the manual uses."""
        title = self._titles.get(column, column)
        return column if cells.folded(title) == cells.folded(column) else f"{title} [{column}]"

    def column(self, name: str) -> list[str]:
        return self._values.get(name, self._blank)

    def row(self, number: int) -> Row:
        values = self._filled(number)
        day = self._typed.get("contract_date", self._blank)[number]
        return Row(
            place=self._place(number),
            package=self.keys["package"][number],
            workflow=self.keys["workflow"][number],
            values=values_in(values, (str(column[number]) for _, column in self._own)),
            ignored=tuple(title for title, column in self._own if column[number]),
            written_for=values.get("title", "") if "reason" in values else None,
            short_date=str(day) if day and cells.has_short_year(day) else "",
            reason=self.column("reason")[number],
        )

    @cached_property
    def speaking(self) -> list[bool]:
        """For each row: does it say anything?"""
        telling = [self.column(each) for each in COLUMNS if each in self._values.keys() - {*KEYS, *checks.SIGNATURE}]
        speaking = list(map(any, zip(self._blank, *telling, strict=True)))
        for number, texts in enumerate(zip(self.column("note"), *self._own_texts, strict=True)):
            if not speaking[number] and any(texts):
                speaking[number] = bool(caveat_in({}, texts))
        return speaking

    @property
    def _own_texts(self) -> list[Iterator[str]]:
        return [map(str, column) for _, column in self._own]

    def with_own_columns(self) -> Iterator[bool]:
        return map(any, zip(self._blank, *(column for _, column in self._own), strict=True))

    def lines(self) -> Iterable[str]:
        """One for each row that says something. The order of the columns, and empty ones, make no difference."""
        columns = self.keys | {each: self.column(each) for each in COLUMNS if each not in KEYS}
        if "reason" in self._values:
            offers = zip(self.column("title"), self.column("reason"), strict=True)
            columns["title"] = [title if reason else "" for title, reason in offers]
        used = {name: column for name, column in columns.items() if self._is_used(column)}
        lines = zip(repeat(" ".join(used)), *used.values(), *self._own_texts, strict=False)
        return map("\0".join, compress(lines, self.speaking))

    def _is_used(self, column: list[str]) -> bool:
        return column is not self._blank and any(compress(column, self.speaking))

    def _place(self, number: int) -> Place:
        return Place(self._file, self._first_line + number)

    def _filled(self, number: int) -> dict[str, str]:
        return {column: values[number] for column, values in self._values.items() if values[number]}

    def _sort_columns(self, sheet: Sheet) -> None:
        """Into ours and the staff's own."""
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
            elif hint := misnamed(title, set(column)):
                self._faults.append((-1, title, Text("cell-column-unknown", hint=hint)))
            else:
                self._own.append((title, column))

    def _read(self, column: str, reader: CellReader) -> list[str]:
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
        # The key of a row that review.csv has offered is a producer's name, however odd, and nobody's typing error.
        excused = self._typed.get("reason", self._blank) if column == "package" else self._blank
        for number in compress(count(), map(causes.get, typed)) if causes else ():
            if not excused[number]:
                self._faults.append((number, column, causes[typed[number]]))
        return list(map(changed.get, typed, typed))  # type: ignore[arg-type]  # Every date is among the changed.

    def _check_rows(self) -> None:
        def shapes() -> Iterator[tuple[bool, ...]]:
            return zip(*(map(bool, column) for column in self._typed.values()), strict=True)

        wrong = {shape: list(checks.on_columns(set(compress(self._typed, shape)))) for shape in set(shapes())}
        if any(wrong.values()):
            self._faults += [(number, *each) for number, shape in enumerate(shapes()) for each in wrong[shape]]
        compared = {number for column in checks.COMPARED for number in compress(count(), self.column(column))}
        for number in compared - {number for number, _, _ in self._faults}:
            self._faults += [(number, *each) for each in checks.on_values(self._filled(number))]

    def _keys(self, column: str) -> list[str]:
        """In one go, which is quicker. No cell holds a NUL."""
        return key_of("\0".join(self._values[column])).split("\0") if any(self.column(column)) else self._blank


def _blank_out_remarks(sheet: Sheet) -> None:
    """A row that repeats the header, and a remark."""
    width = len(sheet.columns)
    header = [*sheet.header, *[""] * (width - len(sheet.header))]
    marked = next(number for number, title in enumerate(header) if title)
    titled = [number for number, cell in enumerate(sheet.columns[marked]) if cell == header[marked]]
    hashed = [number for number, cell in enumerate(sheet.columns[0]) if "#" in str(cell)]
    for number in (*titled, *hashed):
        row = [column[number] for column in sheet.columns]
        if row == header or is_remark(row):
            for column in sheet.columns:
                column[number] = ""
