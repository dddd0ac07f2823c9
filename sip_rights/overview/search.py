"""The web interface's queries to the search index of packages. Each is answered by SQLite, without opening a report."""

import os
import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager

from msgspec import Struct

from sip_rights.base.findings import Outcome
from sip_rights.overview.causes import Category, Cause
from sip_rights.overview.search_index import BUSY_SECONDS, decode, index_path, search_form
from sip_rights.overview.summaries import URGENCY, PackageSummary
from sip_rights.overview.wordings import WORDING
from sip_rights.register.folder import LATER, OutputFolder

_MAX_WORDS = 20


class SearchFilter(Struct, frozen=True):
    """The conditions that a package must meet to be found. A field that is empty sets no condition."""

    words: str = ""
    outcome: Outcome | None = None
    status: str = ""
    release: str = ""
    workflow: str = ""
    free_by: int = 0
    """Only packages whose term of copyright has ended by 1 January of this year."""
    category: Category | None = None
    kind: str = ""
    """Together with a category: only the packages whose reason for waiting (`Cause`) has this kind and `key`."""
    key: str = ""


class SearchHit(Struct, frozen=True):
    """One result of a search for packages: the path of the package's report, and a summary of that report."""

    file: bytes
    """The report's path below reports/."""
    summary: PackageSummary

    @property
    def name(self) -> str:
        """The package's name as the file system has it. The name in the summary is made printable instead."""
        return os.fsdecode(self.file.removesuffix(b".json").rpartition(b"/")[2])

    @property
    def is_later(self) -> bool:
        """Whether the report lies in the folder for newer deliveries that have not replaced the archived package."""
        return self.file.startswith(f"{LATER}/".encode())

    @property
    def can_be_decided(self) -> bool:
        """Whether staff can decide the rights of this delivered package.

        A rejected package cannot be decided, because no decision repairs it. Nor can a newer delivery that has not
        replaced the package already handed to the archive, because a decision under their shared name applies to the
        older package.
        """
        return self.summary.outcome is not Outcome.REJECTED and not self.is_later


class CaseGroup(Struct, frozen=True):
    """The packages that wait for staff for the same reason: how many there are, and the first of them as an example."""

    cause: Cause
    packages: int
    missing_nothing_else: int
    """How many of the packages miss no other information than what `cause` names."""
    first: SearchHit


class Search:
    """Runs queries on an open search index, the SQLite file with a summary of each package's report."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._execute = database.execute

    def count(self, wanted: SearchFilter) -> int:
        condition, values = _condition(wanted)
        return int(self._execute(f"SELECT count(*) FROM facets WHERE {condition}", values).fetchone()[0])

    def hits(self, wanted: SearchFilter, offset: int, limit: int) -> list[SearchHit]:
        """Return one page of the packages that match the filter, with those that need attention first."""
        condition, values = _condition(wanted)
        query = f"SELECT file FROM facets WHERE {condition} ORDER BY urgency, file LIMIT ? OFFSET ?"
        return [hit for (file,) in self._execute(query, (*values, limit, offset)) if (hit := self.hit(file))]

    def hit(self, file: bytes) -> SearchHit | None:
        """Return the search result for the package report at this path below reports/, or None if it is not indexed."""
        row = self._execute("SELECT data FROM lines WHERE file = ?", (file,)).fetchone()
        return SearchHit(file, decode(row[0])) if row else None

    def workflows(self) -> list[str]:
        return sorted(name for (name,) in self._execute("SELECT DISTINCT workflow FROM facets") if name)

    def category_sizes(self) -> Counter[Category]:
        """Count the packages that wait for staff, by category: in review, rejected, deferred, or status undefined."""
        rows = self._execute("SELECT heap, count(DISTINCT file) FROM causes GROUP BY heap")
        return Counter({Category(category): count for category, count in rows})

    def group_counts(self, category: Category) -> Counter[str]:
        """Count the distinct reasons why the packages of one category wait for staff, by kind of reason.

        For example, the missing years of death of three persons count as three of the kind `death-year`.
        """
        query = "SELECT kind, count(*) FROM (SELECT DISTINCT kind, key FROM causes WHERE heap = ?) GROUP BY kind"
        return Counter(dict(self._execute(query, (category.value,))))

    def case_groups(self, category: Category, offset: int, limit: int, *, kinds: Sequence[str] = ()) -> list[CaseGroup]:
        """Return one page of the groups of packages that wait for staff for the same reason, within one category.

        If `kinds` is given, only reasons of those kinds count. The groups are ranked by the number of packages that
        miss no other information, and then by their size.
        """
        of_the_kinds = f"kind IN ({', '.join('?' * len(kinds))})" if kinds else "1"
        query = f"""
            SELECT kind, key, max(label) AS name, max(besides),
                count(*) AS packages, sum(besides = '') AS alone, min(file)
            FROM causes WHERE heap = ? AND {of_the_kinds}
            GROUP BY kind, key ORDER BY alone DESC, packages DESC, kind, name, key LIMIT ? OFFSET ?
        """
        return [
            CaseGroup(Cause(category, *cause), packages, missing_nothing_else, first)
            for *cause, packages, missing_nothing_else, file in self._execute(
                query, (category.value, *kinds, limit, offset)
            )
            if (first := self.hit(file))
        ]

    def stock_phrases(self, limit: int) -> list[CaseGroup]:
        """Return the wordings that are not understood in several waiting packages, with the most frequent first."""
        query = """
            SELECT key, max(wording) AS name, count(*) AS packages, min(file) FROM wordings
            GROUP BY key HAVING packages > 1 ORDER BY packages DESC, name LIMIT ?
        """
        return [
            CaseGroup(Cause(Category.REVIEW, WORDING, key, wording), packages, packages, first)
            for key, wording, packages, file in self._execute(query, (limit,))
            if (first := self.hit(file))
        ]

    def wording(self, key: str) -> Cause | None:
        """Look up a wording that packages wait for by its hash. Return None if no waiting package has it."""
        (wording,) = self._execute("SELECT max(wording) FROM wordings WHERE key = ?", (key,)).fetchone()
        return Cause(Category.REVIEW, WORDING, key, wording) if wording else None

    def also_missing(self, cause: Cause) -> Counter[str]:
        """Count what else is missing for the packages that wait for `cause`, such as one person's year of death.

        The result maps each kind of further missing information to its number of packages. Packages that miss nothing
        else are not counted.
        """
        query = "SELECT besides FROM causes WHERE heap = ? AND kind = ? AND key = ? AND besides != ''"
        return Counter(kind for (kind,) in self._execute(query, (cause.category.value, cause.kind, cause.key)))

    def summaries(self) -> Iterator[PackageSummary]:
        return (decode(data) for (data,) in self._execute("SELECT data FROM lines"))

    def cause(self, category: Category, kind: str, key: str) -> Cause | None:
        """Look up a reason why packages wait for staff by its category, kind and key. Return None if no package has it.

        The result includes the label, which is the person's name or the serial's title.
        """
        query = "SELECT label FROM causes WHERE heap = ? AND kind = ? AND key = ? ORDER BY label DESC LIMIT 1"
        row = self._execute(query, (category.value, kind, key)).fetchone()
        return Cause(category, kind, key, row[0]) if row else None


def _condition(wanted: SearchFilter) -> tuple[str, list[str | int]]:
    """Translate a search filter into an SQL condition on the table `facets`, and the values for its placeholders."""
    conditions: list[tuple[str, tuple[str | int, ...]]] = [
        ("instr(words, ?)", (word,)) for word in search_form(wanted.words).split()[:_MAX_WORDS]
    ]
    for column, value in (("status", wanted.status), ("release", wanted.release), ("workflow", wanted.workflow)):
        if value:
            conditions.append((f"{column} = ?", (value,)))
    if wanted.outcome:
        conditions.append(("urgency = ?", (URGENCY.index(wanted.outcome),)))
    if wanted.free_by:
        conditions.append(("free_year BETWEEN 1 AND ?", (wanted.free_by,)))
    if wanted.kind == WORDING:
        conditions.append(("file IN (SELECT file FROM wordings WHERE key = ?)", (wanted.key,)))
    elif wanted.category and wanted.kind:
        cause = (wanted.category.value, wanted.kind, wanted.key)
        conditions.append(("file IN (SELECT file FROM causes WHERE heap = ? AND kind = ? AND key = ?)", cause))
    elif wanted.category:
        conditions.append(("file IN (SELECT file FROM causes WHERE heap = ?)", (wanted.category.value,)))
    return " AND ".join(condition for condition, _ in conditions) or "1", [
        value for _, values in conditions for value in values
    ]


@contextmanager
def open_search(folder: OutputFolder) -> Iterator[Search]:
    """Open the output folder's search index (an SQLite file of package summaries) for queries, which needs no lock.

    Opening or querying raises sqlite3.Error or msgspec.DecodeError if the index is missing or damaged.
    """
    address = f"{index_path(folder).absolute().as_uri()}?mode=rw"
    with closing(sqlite3.connect(address, uri=True, timeout=BUSY_SECONDS)) as database:
        yield Search(database)
