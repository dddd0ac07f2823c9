"""The rows of several sheets by a key."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from sip_rights.sources.table.reading import CheckedSheet
from sip_rights.sources.table.rows import Row

_Where: TypeAlias = tuple[CheckedSheet, int]


class RowsByKey(Mapping[str, list[Row]]):
    """The rows are made anew at each access. Most keys have one, so only the others get a list."""

    def __init__(self) -> None:
        self._first: dict[str, _Where] = {}
        self._further: dict[str, list[_Where]] = {}

    def add(self, sheet: CheckedSheet, keys: Iterable[tuple[int, str]]) -> None:
        """`keys` has each row's number and key. An empty key is none."""
        for number, key in keys:
            if key in self._first:
                self._further.setdefault(key, []).append((sheet, number))
            elif key:
                self._first[key] = sheet, number

    def differing(self, column: str) -> Iterator[list[Row]]:
        """For each key whose rows do not all say the same in this column, those that say something there."""
        for rows in map(self._where, self._further):
            if len({sheet.column(column)[number] for sheet, number in rows} - {""}) > 1:
                yield [sheet.row(number) for sheet, number in rows if sheet.column(column)[number]]

    def _where(self, key: str) -> list[_Where]:
        return [self._first[key], *self._further.get(key, ())]

    def __getitem__(self, key: str) -> list[Row]:
        return [sheet.row(number) for sheet, number in self._where(key)]

    def __contains__(self, key: object) -> bool:
        return key in self._first

    def __iter__(self) -> Iterator[str]:
        return iter(self._first)

    def __len__(self) -> int:
        return len(self._first)
