"""Rows of the tables that no package of the folder answers to. A table may run ahead, but a slip must show."""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import msgspec

from sip_rights.base.language import Text, printable
from sip_rights.overview.summaries import PackageSummary
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.table.lookup import Table, name_keys
from sip_rights.sources.table.rows import key_of

_NAMED = 50
_NUMBER = re.compile(r"[(\d]|ppn")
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


def note(folder: OutputFolder, table: Table, packages: Iterable[PackageSummary]) -> None:
    if (found := find(table, packages)) != last(folder):
        (folder.work / "unmatched.json").write_bytes(msgspec.json.encode(found))


def find(table: Table, packages: Iterable[PackageSummary]) -> Unmatched:
    rows, counts = table.package_rows, table.row_counts()
    left, rowless, numbers = set(counts), dict[str, str](), set[str]()
    for package in packages if left else ():
        names = name_keys(package.package, package.external_id)
        if counts.keys().isdisjoint(names):  # One that has its row is not the one that another row means.
            rowless |= dict.fromkeys(names, package.package)
        left -= names
        numbers.update(package.numbers)
    if numbers and left:
        known = set(map(_as_number, numbers))
        left -= {key for key in left if _NUMBER.match(key) and _as_number(key) in known}
    misses = [
        NearMiss(printable(rows[key][0].place.file), rows[key][0].place.line or 0, printable(key), rowless[name])
        for key, name in islice(_alike(left, rowless.keys()), _NAMED)
    ]
    return Unmatched(sum(counts[key] for key in left), tuple(sorted(misses, key=lambda each: (each.file, each.row))))


def _alike(keys: Collection[str], names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Each key with a name that is nearly the same. The shapes of the smaller side are kept in memory."""
    if len(keys) < len(names):
        by_shape, found = {shape: key for key in sorted(keys) for shape in _shapes(key)}, set[str]()
        for name in names if keys else ():
            for key in {by_shape[shape] for shape in _shapes(name) if shape in by_shape} - found:
                found.add(key)
                yield key, name
        return
    by_shape = {shape: name for name in sorted(names) for shape in _shapes(name)}
    # One slip leaves the beginning or the end as it is, which rules out most of a long table at once.
    starts, ends = {each[:2] for each in names}, {each[-2:] for each in names}
    for key in sorted(each for each in keys if each[:2] in starts or each[-2:] in ends):
        if name := next((by_shape[shape] for shape in _shapes(key) if shape in by_shape), ""):
            yield key, name


def _as_number(key: str) -> str:
    """A catalogue number without what people and spreadsheets put round it."""
    return re.sub(r"^\(.*?\)|^ppn|[.,]0{1,2}$|\W", "", key_of(key)).lstrip("0")


def _shapes(key: str) -> Iterator[str]:
    """Two keys share one if they differ in punctuation, and by one letter that is wrong, missing or swapped."""
    plain = re.sub(r"[\W_]", "", key)
    yield plain
    if len(plain) >= _SHORTEST:
        yield from (plain[:index] + plain[index + 1 :] for index in range(len(plain)))
