"""Questions to the ledger, as the desk asks them. Each is answered from SQLite, and opens no report."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass

from sip_rights.base.findings import Outcome
from sip_rights.overview.causes import Category, Cause
from sip_rights.overview.search_index import BUSY_SECONDS, decode, folded, index_path
from sip_rights.overview.summaries import URGENCY, PackageSummary
from sip_rights.register.folder import OutputFolder

_MOST_WORDS = 20


@dataclass(frozen=True)
class SearchFilter:
    """What is empty does not narrow."""

    words: str = ""
    outcome: Outcome | None = None
    status: str = ""
    release: str = ""
    workflow: str = ""
    free_by: int = 0
    """The term ends by 1 January of this year."""
    heap: Category | None = None
    kind: str = ""
    """With a heap: only the packages of one job, whose cause has this kind and `key`."""
    key: str = ""


@dataclass(frozen=True)
class SearchHit:
    file: bytes
    """The report's path below reports/."""
    digest: PackageSummary


@dataclass(frozen=True)
class CaseGroup:
    cause: Cause
    packages: int
    alone: int
    """How many of them lack nothing else."""
    first: SearchHit


class Search:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._run = database.execute

    def count(self, wanted: SearchFilter) -> int:
        condition, values = _condition(wanted)
        return int(self._run(f"SELECT count(*) FROM facets WHERE {condition}", values).fetchone()[0])

    def lines(self, wanted: SearchFilter, offset: int, limit: int) -> list[SearchHit]:
        """What needs attention comes first."""
        condition, values = _condition(wanted)
        query = f"SELECT file FROM facets WHERE {condition} ORDER BY urgency, file LIMIT ? OFFSET ?"
        return [line for (file,) in self._run(query, (*values, limit, offset)) if (line := self.line(file))]

    def line(self, file: bytes) -> SearchHit | None:
        row = self._run("SELECT data FROM lines WHERE file = ?", (file,)).fetchone()
        return SearchHit(file, decode(row[0])) if row else None

    def workflows(self) -> list[str]:
        return sorted(name for (name,) in self._run("SELECT DISTINCT workflow FROM facets") if name)

    def heaps(self) -> Counter[Category]:
        """How many packages each has."""
        rows = self._run("SELECT heap, count(DISTINCT file) FROM causes GROUP BY heap")
        return Counter({Category(heap): count for heap, count in rows})

    def kinds(self, heap: Category) -> Counter[str]:
        """How many jobs of each kind a heap has."""
        query = "SELECT kind, count(*) FROM (SELECT DISTINCT kind, key FROM causes WHERE heap = ?) GROUP BY kind"
        return Counter(dict(self._run(query, (heap.value,))))

    def jobs(self, heap: Category, offset: int, limit: int, *, kinds: Sequence[str] = ()) -> list[CaseGroup]:
        """Those come first that are all that most packages lack."""
        of_the_kinds = f"kind IN ({', '.join('?' * len(kinds))})" if kinds else "1"
        query = f"""
            SELECT kind, key, max(label) AS name, max(besides),
                count(*) AS packages, sum(besides = '') AS alone, min(file)
            FROM causes WHERE heap = ? AND {of_the_kinds}
            GROUP BY kind, key ORDER BY alone DESC, packages DESC, kind, name, key LIMIT ? OFFSET ?
        """
        return [
            CaseGroup(Cause(heap, *cause), packages, alone, first)
            for *cause, packages, alone, file in self._run(query, (heap.value, *kinds, limit, offset))
            if (first := self.line(file))
        ]

    def besides(self, cause: Cause) -> Counter[str]:
        """How many of a job's packages lack something else too, by its kind."""
        query = "SELECT besides FROM causes WHERE heap = ? AND kind = ? AND key = ? AND besides != ''"
        return Counter(kind for (kind,) in self._run(query, (cause.heap.value, cause.kind, cause.key)))

    def digests(self) -> Iterator[PackageSummary]:
        return (decode(data) for (data,) in self._run("SELECT data FROM lines"))

    def cause(self, heap: Category, kind: str, key: str) -> Cause | None:
        """With its label, if a package still has it."""
        query = "SELECT label FROM causes WHERE heap = ? AND kind = ? AND key = ? ORDER BY label DESC LIMIT 1"
        row = self._run(query, (heap.value, kind, key)).fetchone()
        return Cause(heap, kind, key, row[0]) if row else None


def _condition(wanted: SearchFilter) -> tuple[str, list[str | int]]:
    tests: list[tuple[str, tuple[str | int, ...]]] = [
        ("instr(words, ?)", (word,)) for word in folded(wanted.words).split()[:_MOST_WORDS]
    ]
    for column, value in (("status", wanted.status), ("release", wanted.release), ("workflow", wanted.workflow)):
        if value:
            tests.append((f"{column} = ?", (value,)))
    if wanted.outcome:
        tests.append(("urgency = ?", (URGENCY.index(wanted.outcome),)))
    if wanted.free_by:
        tests.append(("free_year BETWEEN 1 AND ?", (wanted.free_by,)))
    if wanted.heap and wanted.kind:
        job = (wanted.heap.value, wanted.kind, wanted.key)
        tests.append(("file IN (SELECT file FROM causes WHERE heap = ? AND kind = ? AND key = ?)", job))
    elif wanted.heap:
        tests.append(("file IN (SELECT file FROM causes WHERE heap = ?)", (wanted.heap.value,)))
    return " AND ".join(test for test, _ in tests) or "1", [value for _, values in tests for value in values]


@contextmanager
def open_search(folder: OutputFolder) -> Iterator[Search]:
    """It needs no lock. Raises sqlite3.Error or msgspec.DecodeError if the ledger is missing or damaged."""
    address = f"{index_path(folder).absolute().as_uri()}?mode=rw"
    with closing(sqlite3.connect(address, uri=True, timeout=BUSY_SECONDS)) as database:
        yield Search(database)
