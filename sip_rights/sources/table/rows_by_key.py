"""Finding rows in the sheets of the rights tables by a key, such as the package name."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from sip_rights.sources.table.reading import CheckedSheet
from sip_rights.sources.table.rows import Row

_RowRef: TypeAlias = tuple[CheckedSheet, int]
"""A sheet, and the number of a row in it."""


class RowsByKey(Mapping[str, list[Row]]):
    """Maps a key, such as a package name, to its rows in the rights tables. The rows are built anew at each access.

    Most keys have one row, so only the further rows are held in lists.
    """

    def __init__(self) -> None:
        self._first: dict[str, _RowRef] = {}
        self._further: dict[str, list[_RowRef]] = {}

    def add(self, sheet: CheckedSheet, keys: Iterable[tuple[int, str]]) -> None:
        """Index rows of a sheet, each given as its row number and look-up key. A row with an empty key is skipped."""
        for number, key in keys:
            if key in self._first:
                self._further.setdefault(key, []).append((sheet, number))
            elif key:
                self._first[key] = sheet, number

    def differing(self, column: str) -> Iterator[list[Row]]:
        """Yield each group of table rows that share a key, such as a package name, but differ in the given column.

        Rows in which that column is empty are left out.
        """
        for rows in map(self._refs, self._further):
            if len({sheet.column(column)[number] for sheet, number in rows} - {""}) > 1:
                yield [sheet.row(number) for sheet, number in rows if sheet.column(column)[number]]

    def _refs(self, key: str) -> list[_RowRef]:
        return [self._first[key], *self._further.get(key, ())]

    def __getitem__(self, key: str) -> list[Row]:
        return [sheet.row(number) for sheet, number in self._refs(key)]

    def __contains__(self, key: object) -> bool:
        return key in self._first

    def __iter__(self) -> Iterator[str]:
        return iter(self._first)

    def __len__(self) -> int:
        return len(self._first)
