"""The rows of several sheets by a key."""

from collections.abc import Iterable, Iterator, Mapping

from sip_rights.table.reading import CheckedSheet
from sip_rights.table.rows import Row


class RowsByKey(Mapping[str, list[Row]]):
    def __init__(self) -> None:
        self._rows: dict[str, list[tuple[CheckedSheet, int]]] = {}

    def add(self, sheet: CheckedSheet, keys: Iterable[tuple[int, str]]) -> None:
        """`keys` has each row's number and key. An empty key is none."""
        for number, key in keys:
            if key:
                self._rows.setdefault(key, []).append((sheet, number))

    def differing(self, column: str) -> Iterator[list[Row]]:
        """For each key whose rows do not all say the same in this column, those that say something there."""
        for rows in (each for each in self._rows.values() if len(each) > 1):
            if len({sheet.column(column)[number] for sheet, number in rows} - {""}) > 1:
                yield [sheet.row(number) for sheet, number in rows if sheet.column(column)[number]]

    def __getitem__(self, key: str) -> list[Row]:
        return [sheet.row(number) for sheet, number in self._rows[key]]

    def __contains__(self, key: object) -> bool:
        return key in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)
