"""The staff's rights tables: decisions, contracts and rulings that are in no catalogue, and whose they are."""

import hashlib
import operator
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from itertools import chain, combinations, compress
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.facts.model import ITS_CONTENT, Contributor, Fact, KnownPerson, PublicationDate, Relation
from sip_rights.facts.numbers import Number, is_ppn
from sip_rights.rules.serial_cutoffs import year_of_issue
from sip_rights.sources.table import checks
from sip_rights.sources.table.reading import CheckedSheet, read_table
from sip_rights.sources.table.rows import Row, fault, key_of
from sip_rights.sources.table.rows_by_key import RowsByKey
from sip_rights.wording.rights.vocabulary import Vocabulary

_ENDINGS = re.compile(r"\.(?:zip|tar|tgz|tar\.gz|xml)$", re.I)
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


class Reach(StrEnum):
    """How a row comes to concern a package."""

    PACKAGE = "package"
    """It names the package, whose record is then built anew."""
    RELATED = "related"
    """It names its host or a part, or may be meant for another package."""
    WORKFLOW = "workflow"


@dataclass(frozen=True)
class RowMatch:
    row: Row
    reach: Reach
    relation: Relation = Relation.ITEM


@dataclass(frozen=True)
class MatchingRows:
    """What the tables hold for one package."""

    matches: tuple[RowMatch, ...]
    findings: tuple[Finding, ...]
    table: "Table"


class Table:
    def __init__(self, paths: Iterable[Path], vocabulary: Vocabulary) -> None:
        """Raises SetupError with every fault."""
        self._packages, self._workflows, self._persons = RowsByKey(), RowsByKey(), RowsByKey()
        paths = list(paths)
        self.files = {printable(os.path.abspath(path)): printable(path.name) for path in paths}
        """The name of each file that was read, by its path."""
        sheets: list[CheckedSheet] = []
        faults: list[Text] = []
        for path in paths:
            try:
                sheets += read_table(path, vocabulary)
            except SetupError as error:
                faults += error.causes
        faults += [each for sheet in sheets for each in sheet.faults]
        if not faults:
            for sheet in sheets:
                self._add(sheet)
            faults += self._contradictions()
        if faults:
            raise SetupError(*dict.fromkeys(faults))
        self._sheets = sheets
        lines = sorted(chain.from_iterable(sheet.lines() for sheet in sheets))
        self.content = hashlib.sha256("\0".join(lines).encode(errors="backslashreplace")).hexdigest()
        """Equal for two tables that say the same, however they are laid out."""

    def _add(self, sheet: CheckedSheet) -> None:
        used = list(map(operator.or_, sheet.speaking, sheet.with_own_columns()))
        self._packages.add(sheet, compress(enumerate(sheet.keys["package"]), used))
        self._workflows.add(sheet, compress(enumerate(sheet.keys["workflow"]), used))
        persons = compress(enumerate(sheet.column("person")), sheet.column("person"))
        self._persons.add(sheet, ((at, it.rpartition(")")[2]) for at, it in persons if not sheet.keys["package"][at]))

    def _contradictions(self) -> Iterator[Text]:
        differing = (
            self._packages.differing("status"),
            self._packages.differing("died"),
            self._persons.differing("died"),
        )
        for earlier, row in (pair for rows in chain(*differing) for pair in combinations(rows, 2)):
            same_work = row.written_for is None or is_written_for(earlier.written_for, row.written_for)
            if same_work and (column := checks.at_odds(row.values, earlier.values)):
                is_decision = column == "status" and "to_year" not in row.values
                cause = Text("cell-decisions-differ" if is_decision else "cell-rows-differ", other=earlier.place)
                yield fault(row.place, column, cause)

    @property
    def package_rows(self) -> Mapping[str, Sequence[Row]]:
        """By the key that they name."""
        return self._packages

    def rows_under(self, key: str) -> list[Row]:
        """Whether it names a package or a workflow."""
        return [*self._packages.get(key, []), *self._workflows.get(key, [])]

    def row_counts(self) -> Counter[str]:
        """How many rows say something under each key of the column `package`."""
        return Counter(filter(None, chain(*(compress(it.keys["package"], it.speaking) for it in self._sheets))))

    def rows_for(
        self,
        name: str,
        title: str,
        external_id: str,
        workflow: str,
        numbers: Iterable[Number],
        facts: Sequence[Fact] = (),
    ) -> MatchingRows:
        """`facts` tell the item's year and persons."""
        own, names = _own_keys(name), name_keys(name, external_id)
        keys = _number_keys(numbers) | dict.fromkeys(sorted(names), Relation.ITEM)
        matches = [RowMatch(row, Reach.WORKFLOW) for row in self._workflows.get(key_of(workflow), [])]
        findings = []
        for key, relation in (each for each in keys.items() if each[0] in self._packages):
            # A row of review.csv is for the package of exactly its name, not for one with such an id.
            for row in (each for each in self._packages[key] if each.written_for is None or key in own):
                if not is_written_for(row.written_for, title):
                    matches.append(RowMatch(row, Reach.RELATED, Relation.UNCERTAIN))
                    findings.append(Finding("table-title-differs", row.place, title=excerpt(row.written_for or "")))
                elif "to_year" in row.values:
                    matches += _by_cutoff(row, relation, facts)
                else:
                    matches.append(
                        RowMatch(row, Reach.PACKAGE if relation is Relation.ITEM else Reach.RELATED, relation)
                    )
        matches += [RowMatch(row, Reach.RELATED) for row in self._about_persons(facts)]
        findings += [finding for each in matches for finding in _on_row(each.row)]
        for key in sorted(names):
            if key.isdigit() and (bare := key.lstrip("0")) not in keys:
                typed = [each for each in self._packages.get(bare, []) if each.written_for is None]
                findings += [Finding("table-key-uncertain", it.place, key=bare, name=key) for it in typed[:1]]
        return MatchingRows(tuple(each for each in matches if each.row.values), tuple(findings), self)

    def _about_persons(self, facts: Sequence[Fact]) -> list[Row]:
        """The rows with a number that the work links to. The rules see to it that the series fits."""
        linked = (number for it in facts if isinstance(it, Contributor | KnownPerson) for _, number in it.numbers)
        return [row for number in dict.fromkeys(linked) for row in self._persons.get(number.upper(), [])]


def _by_cutoff(row: Row, relation: Relation, facts: Sequence[Fact]) -> list[RowMatch]:
    """As the host's, so that it never takes the place of a decision on the issue itself.

    An issue that may be of those years is not decided, but gets the wall's restriction.
    """
    first, last = int(row.values.get("from_year", 0)), int(row.values["to_year"])
    year = year_of_issue(facts)
    if year and first <= year <= last and relation in (Relation.ITEM, Relation.HOST):
        return [RowMatch(row, Reach.PACKAGE, Relation.HOST)]
    dates = " ".join(it.date for it in facts if isinstance(it, PublicationDate) and it.relation in ITS_CONTENT)
    if year is None or (year >= first and min([year, *map(int, _YEAR.findall(dates))]) <= last):
        return [RowMatch(row, Reach.RELATED, Relation.UNCERTAIN)]
    return []


def _on_row(row: Row) -> Iterator[Finding]:
    if row.ignored:
        yield Finding("table-column-ignored", row.place, columns=row.ignored)
    if row.short_date:
        year, month, day = row.values["contract_date"].split("-")
        reading = Text("whole-date", year=year, month=month, day=day)
        yield Finding("table-year-short", row.place, typed=row.short_date, reading=reading)


def _own_keys(name: str) -> set[str]:
    return {key_of(name), key_of(printable(name))}


def name_keys(name: str, external_id: str) -> set[str]:
    """Every key under which a row finds this package, but for its catalogue numbers."""
    return _own_keys(name) | {key_of(each) for each in (_ENDINGS.sub("", name), external_id) if each}


def is_written_for(title_in_row: str | None, title: str) -> bool:
    """Producers use names again, so a row of review.csv binds only the title that it shows.

    Excel saves a letter that its code page lacks as one or two question marks, which then stand for any such letter.
    """
    if title_in_row is None:
        return True
    ours, theirs = key_of(printable(excerpt(title, 300))), key_of(title_in_row)
    if "?" in theirs:
        return _skeleton(ours) == _skeleton(theirs)
    return plain_words(ours) == plain_words(theirs)


def _skeleton(title: str) -> str:
    return re.sub(r"[^a-z0-9]", "", title)


def _number_keys(numbers: Iterable[Number]) -> dict[str, Relation]:
    """Each number as people write it and as spreadsheets show it; its check digit makes that safe."""
    keys: dict[str, Relation] = {}
    for number in numbers:
        value = number.value
        spellings = [value, f"({number.series}){value}", *(f"PPN{joint}{value}" for joint in ("", " ", "-", ": "))]
        if is_ppn(value):
            spellings.append(value.lstrip("0"))
        if is_ppn(value) and value.isdigit():
            spellings += [f"{int(value):,}".replace(",", mark) for mark in ".,' "]
            spellings += [f"{int(value)}{decimals}" for decimals in (".0", ",0", ".00", ",00")]
        for key in map(key_of, spellings):
            if keys.get(key, Relation.ITEM) is Relation.ITEM:
                keys[key] = Relation.ITEM if number.relation is Relation.ORIGINAL else number.relation
    return keys
