"""Rows of the tables that no package of the folder answers to. A table may run ahead, but a slip must show."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

import msgspec

from sip_rights.language import Text, printable
from sip_rights.register.folder import OutputFolder
from sip_rights.report.digest import Digest
from sip_rights.table.lookup import Table, keys_of
from sip_rights.table.rows import key_of

_NAMED = 50
_SHORTEST = 5
"""Any two shorter keys are alike."""


class NearMiss(msgspec.Struct, frozen=True):
    file: str
    row: int
    key: str
    package: str

    @property
    def text(self) -> Text:
        return Text("row-nearly-matches", file=self.file, row=self.row, key=self.key, package=self.package)


class Unmatched(msgspec.Struct, frozen=True):
    rows: int = 0
    near: tuple[NearMiss, ...] = ()


def last(folder: OutputFolder) -> Unmatched:
    """As the last run that read the tables has found them. The file is a cache."""
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / "unmatched.json").read_bytes(), type=Unmatched)
    return Unmatched()


def note(folder: OutputFolder, table: Table, packages: Iterable[Digest]) -> None:
    """`packages` is gone through twice."""
    if (found := find(table, packages)) != last(folder):
        (folder.work / "unmatched.json").write_bytes(msgspec.json.encode(found))


def find(table: Table, packages: Iterable[Digest]) -> Unmatched:
    left = {key: rows for key, rows in table.package_rows.items() if any(each.said for each in rows)}
    as_numbers = {_as_number(key): key for key in left}
    for package in packages if left else ():
        for key in keys_of(package.package, package.external_id, ()):
            left.pop(key, None)
        for number in package.numbers:
            left.pop(as_numbers.get(_as_number(number), ""), None)
    near: dict[str, str] = {}
    by_shape = {shape: key for key in list(left)[:20_000] for shape in _shapes(key)}
    for package in packages if by_shape else ():
        names = keys_of(package.package, package.external_id, ())
        if len(near) < _NAMED and names.isdisjoint(table.package_rows):  # One that has its row is not the one meant.
            for shape in (each for name in names for each in _shapes(name)):
                if shape in by_shape:
                    near.setdefault(by_shape[shape], package.package)
    misses = (
        NearMiss(printable(left[key][0].place.file), left[key][0].place.line or 0, printable(key), name)
        for key, name in near.items()
    )
    return Unmatched(sum(map(len, left.values())), tuple(misses))


def _as_number(key: str) -> str:
    """A catalogue number without what people and spreadsheets put round it."""
    return re.sub(r"^\(.*?\)|^ppn|[.,]0{1,2}$|\W", "", key_of(key)).lstrip("0")


def _shapes(key: str) -> Iterator[str]:
    """Two keys share one if they differ in punctuation, and by one letter that is wrong, missing or swapped."""
    plain = re.sub(r"[\W_]", "", key)
    yield plain
    if len(plain) >= _SHORTEST:
        yield from (plain[:index] + plain[index + 1 :] for index in range(len(plain)))
