"""Finding the rows of the rights tables that match no package in the output folder.

A table may name packages that have not been delivered yet, but staff must be shown a name that looks mistyped.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from itertools import islice

import msgspec
from msgspec import Struct

from sip_rights.base.language import Text, printable
from sip_rights.overview.summaries import PackageSummary
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.table.lookup import Table, name_keys
from sip_rights.sources.table.rows import key_of

_MAX_NEAR_MISSES = 50
_NUMBER = re.compile(r"[(\d]|ppn")
_MIN_LENGTH_FOR_TYPOS = 5
"""Shorter keys are not compared for typos, because nearly any two of them would be alike."""


class NearMiss(Struct, frozen=True):
    """A row of a rights table that matches no package, together with the package whose name it nearly matches."""

    file: str
    row: int
    key: str
    package: str

    @property
    def text(self) -> Text:
        return Text("row-nearly-matches", file=self.file, row=self.row, key=self.key, package=self.package)


class Unmatched(Struct, frozen=True):
    """The number of rights table rows that match no package, and the first of them that nearly match one."""

    rows: int = 0
    near: tuple[NearMiss, ...] = ()


def load(folder: OutputFolder) -> Unmatched:
    """Load the saved summary of the rights table rows that match no package.

    The last command that read the tables has saved the summary in the output folder. If that file is missing or
    unreadable, the result is empty.
    """
    with suppress(OSError, msgspec.DecodeError):
        return msgspec.json.decode((folder.work / "unmatched.json").read_bytes(), type=Unmatched)
    return Unmatched()


def store(folder: OutputFolder, table: Table, packages: Iterable[PackageSummary]) -> None:
    """Find the rows of the rights table that match no package, and cache the result if it has changed."""
    if (found := find(table, packages)) != load(folder):
        (folder.work / "unmatched.json").write_bytes(msgspec.json.encode(found))


def find(table: Table, packages: Iterable[PackageSummary]) -> Unmatched:
    """Count the rows of a rights table that match no package, and list likely typos among these rows.

    A row can match a package by name, external id or catalogue number. A likely typo is a row that nearly matches a
    package which has no row of its own. At most `_MAX_NEAR_MISSES` are listed.
    """
    rows, counts = table.package_rows, table.row_counts()
    unmatched, without_row, numbers = set(counts), dict[str, str](), set[str]()
    for package in packages if unmatched else ():
        names = name_keys(package.package, package.external_id)
        if counts.keys().isdisjoint(names):  # A package that has its own row is not what a mistyped row means.
            without_row |= dict.fromkeys(names, package.package)
        unmatched -= names
        numbers.update(package.numbers)
    if numbers and unmatched:
        known = set(map(_bare_number, numbers))
        unmatched -= {key for key in unmatched if _NUMBER.match(key) and _bare_number(key) in known}
    misses = [
        NearMiss(printable(rows[key][0].place.file), rows[key][0].place.line or 0, printable(key), without_row[name])
        for key, name in islice(_near_matches(unmatched, without_row.keys()), _MAX_NEAR_MISSES)
    ]
    return Unmatched(
        sum(counts[key] for key in unmatched), tuple(sorted(misses, key=lambda each: (each.file, each.row)))
    )


def _near_matches(keys: Collection[str], names: Collection[str]) -> Iterator[tuple[str, str]]:
    """Find likely typos: yield (key, name) for each table row's key that nearly equals one of the packages' `names`.

    "Nearly" means that the two differ only in punctuation or in one character. To save memory, spelling variants are
    stored only for the smaller of the two collections.
    """
    if len(keys) < len(names):
        by_variant, found = {variant: key for key in sorted(keys) for variant in _variants(key)}, set[str]()
        for name in names if keys else ():
            for key in {by_variant[variant] for variant in _variants(name) if variant in by_variant} - found:
                found.add(key)
                yield key, name
        return
    by_variant = {variant: name for name in sorted(names) for variant in _variants(name)}
    # One typo leaves the beginning or the end as it is, which rules out most of a long table at once.
    starts, ends = {each[:2] for each in names}, {each[-2:] for each in names}
    for key in sorted(each for each in keys if each[:2] in starts or each[-2:] in ends):
        if name := next((by_variant[variant] for variant in _variants(key) if variant in by_variant), ""):
            yield key, name


def _bare_number(key: str) -> str:
    """Strip a catalogue number of what people and spreadsheets add: prefix, decimals, punctuation, leading zeros."""
    return re.sub(r"^\(.*?\)|^ppn|[.,]0{1,2}$|\W", "", key_of(key)).lstrip("0")


def _variants(key: str) -> Iterator[str]:
    """Yield a string without punctuation and then, unless it is short, with each character left out in turn.

    This finds typos: two strings share a variant if they differ only in punctuation and in one character that is wrong,
    missing or swapped.
    """
    plain = re.sub(r"[\W_]", "", key)
    yield plain
    if len(plain) >= _MIN_LENGTH_FOR_TYPOS:
        yield from (plain[:index] + plain[index + 1 :] for index in range(len(plain)))
