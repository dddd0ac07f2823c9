"""Finding a package's rows in the staff's rights tables, which hold decisions, contracts and rulings."""

import hashlib
import operator
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import chain, combinations, compress
from pathlib import Path

from msgspec import Struct

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt, printable
from sip_rights.base.words import plain_words
from sip_rights.facts.model import ITS_CONTENT, KnownPerson, Relation
from sip_rights.facts.numbers import Number, is_ppn
from sip_rights.facts.raw import Contributor, Fact, PublicationDate
from sip_rights.sources.table import checks
from sip_rights.sources.table.reading import CheckedSheet, read_table
from sip_rights.sources.table.rows import Row, fault, key_of
from sip_rights.sources.table.rows_by_key import RowsByKey
from sip_rights.sources.table.wordings import facts_by_wording
from sip_rights.understanding.background import wording_key
from sip_rights.understanding.edition import edition_of
from sip_rights.wording.rights.vocabulary import Vocabulary

_ENDINGS = re.compile(r"\.(?:zip|tar|tgz|tar\.gz|xml)$", re.I)
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


class Reach(StrEnum):
    """How directly a row of the rights table applies to a package."""

    PACKAGE = "package"
    """The row names the package, or decides on years of a serial that include this issue. The package's rights record
    is then built anew.
    """
    RELATED = "related"
    """The row names the larger work that contains the packaged work, a part of it, or a contributor, or it may be meant
    for another package.
    """
    WORKFLOW = "workflow"
    """The row names the workflow by which the package was made."""
    WORDING = "wording"
    """The row declares a wording harmless that the package has. It decides nothing else about the package."""


class RowMatch(Struct, frozen=True):
    """A row of the rights table that applies to a package.

    `reach` says how directly it applies. `relation` says what it is about: the packaged work, or for example the
    newspaper that contains it.
    """

    row: Row
    reach: Reach
    relation: Relation = Relation.ITEM


class MatchingRows(Struct, frozen=True):
    """The rows of the rights tables that apply to one package, and the findings about them."""

    matches: tuple[RowMatch, ...]
    findings: tuple[Finding, ...]
    table: "Table"


class Table:
    """All rights tables of a run, checked, with their rows found by package, workflow, person or wording."""

    def __init__(self, paths: Iterable[Path], vocabulary: Vocabulary) -> None:
        """Read and check the rights tables at `paths`, and index their rows.

        Raises SetupError with every fault, or else with every contradiction between rows.
        """
        self._packages, self._workflows, self._persons = RowsByKey(), RowsByKey(), RowsByKey()
        self._wordings = RowsByKey()
        self.has_wordings = False
        """Whether any row declares a wording harmless."""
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
        """A checksum that is equal for tables that say the same, however they are laid out."""

    def _add(self, sheet: CheckedSheet) -> None:
        """Add a sheet's rows to the indexes by package, by workflow, by person's number and by wording.

        Only rows that name no package and no workflow go into the last two. A row that says nothing about rights is
        left out of the first two, unless it has text in a column that staff have added.
        """
        used = list(map(operator.or_, sheet.has_content, sheet.has_own_cells()))
        self._packages.add(sheet, compress(enumerate(sheet.keys["package"]), used))
        self._workflows.add(sheet, compress(enumerate(sheet.keys["workflow"]), used))
        persons = compress(enumerate(sheet.column("person")), sheet.column("person"))
        self._persons.add(sheet, ((at, it.rpartition(")")[2]) for at, it in persons if not sheet.keys["package"][at]))
        if any(wordings := sheet.column("harmless")):
            self.has_wordings = True
            for_all = (at for at, keys in enumerate(zip(*sheet.keys.values(), strict=True)) if not any(keys))
            self._wordings.add(sheet, ((at, wording_key(wordings[at])) for at in for_all if wordings[at]))

    def _contradictions(self) -> Iterator[Text]:
        """Yield an error message for each pair of rows in the rights tables that contradict each other.

        Such rows give different copyright statuses for one work, or different years of death for one person.
        """
        packages, persons = self._packages, self._persons
        differing = chain(packages.differing("status"), packages.differing("died"), persons.differing("died"))
        for earlier, row in (pair for rows in differing for pair in combinations(rows, 2)):
            same_work = row.written_for is None or is_written_for(earlier.written_for, row.written_for)
            if same_work and (column := checks.conflicting_column(row.values, earlier.values)):
                is_decision = column == "status" and "to_year" not in row.values
                cause = Text("cell-decisions-differ" if is_decision else "cell-rows-differ", other=earlier.place)
                yield fault(row.place, column, cause)

    @property
    def package_rows(self) -> Mapping[str, Sequence[Row]]:
        """The rows of the rights tables, by the normalised name or number in their column `package`."""
        return self._packages

    def rows_under(self, key: str) -> list[Row]:
        """Return the rows of the rights tables whose column `package` or `workflow` holds this normalised text."""
        return [*self._packages.get(key, []), *self._workflows.get(key, [])]

    def row_counts(self) -> Counter[str]:
        """Count the table rows that say something about rights, for each name or number in the column `package`."""
        return Counter(filter(None, chain(*(compress(it.keys["package"], it.has_content) for it in self._sheets))))

    def rows_for(
        self, name: str, title: str, external_id: str, workflow: str, numbers: Iterable[Number], facts: Sequence[Fact]
    ) -> MatchingRows:
        """Return the rows of the rights tables that apply to a package, and findings about those rows.

        A row is found by the package's name, external id, workflow or catalogue numbers, by a contributor's number, or
        by a wording. `facts` give the work's year, contributors and wordings. Rows that say nothing are left out.

        A row of review.csv (the list of packages awaiting a decision) is only an uncertain match if its title differs
        from `title`. The findings report such doubtful matches, ignored columns and two-digit years.
        """
        exact_keys, names = _exact_keys(name), name_keys(name, external_id)
        keys = _number_keys(numbers) | dict.fromkeys(sorted(names), Relation.ITEM)
        matches = [RowMatch(row, Reach.WORKFLOW) for row in self._workflows.get(key_of(workflow), [])]
        findings = []
        for key, relation in (each for each in keys.items() if each[0] in self._packages):
            # A row of review.csv is for the package of exactly its name, not for one with such an id.
            for row in (each for each in self._packages[key] if each.written_for is None or key in exact_keys):
                if not is_written_for(row.written_for, title):
                    matches.append(RowMatch(row, Reach.RELATED, Relation.UNCERTAIN))
                    findings.append(Finding("table-title-differs", row.place, title=excerpt(row.written_for or "")))
                elif "to_year" in row.values:
                    matches += _match_cutoff(row, relation, facts)
                else:
                    reach = Reach.PACKAGE if relation is Relation.ITEM else Reach.RELATED
                    matches.append(RowMatch(row, reach, relation))
        matches += [RowMatch(row, Reach.RELATED) for row in self._person_rows(facts)]
        if self.has_wordings:
            matches = self._with_wordings(matches, facts)
        findings += [finding for each in matches for finding in _row_findings(each.row)]
        for key in sorted(names):
            if key.isdigit() and (bare := key.lstrip("0")) not in keys:
                typed = [each for each in self._packages.get(bare, []) if each.written_for is None]
                findings += [Finding("table-key-uncertain", it.place, key=bare, name=key) for it in typed[:1]]
        return MatchingRows(tuple(each for each in matches if each.row.values), tuple(findings), self)

    def _with_wordings(self, matches: list[RowMatch], facts: Sequence[Fact]) -> list[RowMatch]:
        """Return a package's matches with the rows that declare one of its wordings harmless, and no others of them.

        Such a row may name the package, its workflow, the larger work that contains it, or nothing at all.
        """
        present = facts_by_wording(facts)
        named = (each for each in matches if each.relation in (Relation.ITEM, Relation.HOST))
        rows = [each.row for each in named if wording_key(each.row.values.get("harmless", "")) in present]
        rows += [row for key in sorted(present) for row in self._wordings.get(key, [])]
        others = [each for each in matches if "harmless" not in each.row.values]
        return [*others, *(RowMatch(row, Reach.WORDING) for row in rows)]

    def _person_rows(self, facts: Sequence[Fact]) -> list[Row]:
        """Return the rights table's rows with a year of death for the persons in `facts`.

        A person is found by authority number, among the rows that name no package. The number's prefix, such as
        `(DE-588)` for the GND, is ignored here. The copyright rules check later that the numbering systems agree.
        """
        linked = (number for it in facts if isinstance(it, Contributor | KnownPerson) for _, number in it.numbers)
        return [row for number in dict.fromkeys(linked) for row in self._persons.get(number.upper(), [])]


def _match_cutoff(row: Row, relation: Relation, facts: Sequence[Fact]) -> list[RowMatch]:
    """Check whether a newspaper or journal issue falls in the range of years for which a table row sets the rights.

    Return a list with one match, or an empty list if the issue is outside the range. A match counts as being about the
    whole serial, so that it never replaces a decision on the issue itself.

    If it is unclear whether the row covers the issue, as when the issue's year is unknown, the match is marked as
    uncertain. The row's restriction then applies, but its copyright status does not.
    """
    first, last = int(row.values.get("from_year", 0)), int(row.values["to_year"])
    year = edition_of(facts).final_year
    if year and first <= year <= last and relation in (Relation.ITEM, Relation.HOST):
        return [RowMatch(row, Reach.PACKAGE, Relation.HOST)]
    dates = " ".join(it.date for it in facts if isinstance(it, PublicationDate) and it.relation in ITS_CONTENT)
    if year is None or (year >= first and min([year, *map(int, _YEAR.findall(dates))]) <= last):
        return [RowMatch(row, Reach.RELATED, Relation.UNCERTAIN)]
    return []


def _row_findings(row: Row) -> Iterator[Finding]:
    """Yield a finding if a rights table row has text in ignored columns, and one if its date has a two-digit year."""
    if row.ignored:
        yield Finding("table-column-ignored", row.place, columns=row.ignored)
    if row.short_date:
        year, month, day = row.values["contract_date"].split("-")
        read_as = Text("whole-date", year=year, month=month, day=day)
        yield Finding("table-year-short", row.place, typed=row.short_date, reading=read_as)


def _exact_keys(name: str) -> set[str]:
    """Return the normalised keys under which a package's exact name is looked up in the rights table.

    A name with control characters or undecodable bytes has a second key, with these escaped as in reports.
    """
    return {key_of(name), key_of(printable(name))}


def name_keys(name: str, external_id: str) -> set[str]:
    """Return the normalised names by which a row of the rights table may refer to a package.

    They are the package name, with and without an extension such as `.zip`, and the external id. Catalogue numbers are
    not included.
    """
    return _exact_keys(name) | {key_of(each) for each in (_ENDINGS.sub("", name), external_id) if each}


def is_written_for(title_in_row: str | None, title: str) -> bool:
    """Tell whether the title in a row of review.csv (the list of packages awaiting a decision) matches `title`.

    Producers reuse package names, so such a row applies only to a package with the row's title. For a row of any other
    table `title_in_row` is None, and the answer is True.

    Excel saves a letter that its code page lacks as question marks. So if the row's title has a question mark, only
    ASCII letters and digits are compared.
    """
    if title_in_row is None:
        return True
    ours, theirs = key_of(printable(excerpt(title, 300))), key_of(title_in_row)
    if "?" in theirs:
        return _ascii_only(ours) == _ascii_only(theirs)
    return plain_words(ours) == plain_words(theirs)


def _ascii_only(title: str) -> str:
    """Remove all characters but `a` to `z` and the digits from a title that is already in lower case."""
    return re.sub(r"[^a-z0-9]", "", title)


def _number_keys(numbers: Iterable[Number]) -> dict[str, Relation]:
    """Return the keys under which a package's catalogue numbers are looked up in the rights table.

    Each number gets several spellings: those that people write (`PPN 123…`), and those that spreadsheets show. A valid
    PPN also matches without leading zeros, which its check digit makes safe.

    Each key maps to what the number identifies, such as the packaged work or its newspaper. The print original counts
    as the packaged work.
    """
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
