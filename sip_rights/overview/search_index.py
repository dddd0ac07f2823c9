"""The search index: an SQLite file with a summary of each package's report.

With it, index.html and the web interface need not read all reports. It is a cache, and may be deleted at any time.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec

from sip_rights.base.language import Lang, printable
from sip_rights.base.log import log
from sip_rights.base.words import folded
from sip_rights.overview.causes import causes_of
from sip_rights.overview.summaries import PackageSummary
from sip_rights.overview.summary_table import summary_line
from sip_rights.overview.wordings import doubted_in
from sip_rights.register.folder import LATER, OutputFolder
from sip_rights.report.model import Report

INDEX_VERSION = 3
BUSY_SECONDS = 120
"""How long a command that writes the index and the web interface that reads it wait for each other."""
decode = msgspec.msgpack.Decoder(PackageSummary).decode

# `lines` holds each report's PackageSummary, and `summary` its line of summary.csv. What only the desk searches by is
# in `facets`, `causes` and `wordings`, so that making the overview does not have to read it. The column `heap` holds a
# Category, and `besides` holds `Cause.also_missing`.
_TABLES = """
    CREATE TABLE IF NOT EXISTS lines (file BLOB PRIMARY KEY, stamp TEXT, urgency INTEGER, data BLOB);
    CREATE INDEX IF NOT EXISTS in_order ON lines (urgency, file);
    CREATE INDEX IF NOT EXISTS stamps ON lines (file, stamp);
    CREATE TABLE IF NOT EXISTS summary (urgency INTEGER, file BLOB, de BLOB, en BLOB, PRIMARY KEY (urgency, file));
    CREATE TABLE IF NOT EXISTS facets (
        urgency INTEGER, file BLOB, status TEXT, release TEXT, workflow TEXT, free_year INTEGER, words TEXT,
        PRIMARY KEY (urgency, file)
    ) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS causes (
        heap TEXT, kind TEXT, key TEXT, file BLOB, label TEXT, besides TEXT, PRIMARY KEY (heap, kind, key, file)
    ) WITHOUT ROWID;
    CREATE INDEX IF NOT EXISTS of_file ON causes (file);
    CREATE TABLE IF NOT EXISTS wordings (file BLOB, key TEXT, wording TEXT, PRIMARY KEY (file, key)) WITHOUT ROWID;
    CREATE TRIGGER IF NOT EXISTS gone AFTER DELETE ON lines BEGIN
        DELETE FROM summary WHERE urgency = old.urgency AND file = old.file;
        DELETE FROM facets WHERE urgency = old.urgency AND file = old.file;
        DELETE FROM causes WHERE file = old.file;
        DELETE FROM wordings WHERE file = old.file;
    END;
"""


def report_files(folder: OutputFolder) -> Iterator[tuple[str, os.DirEntry[str]]]:
    """Yield the path below reports/ and the directory entry of each JSON report in an output folder.

    That includes reports/later/, for newer deliveries that have not replaced their published package.
    """
    for prefix in ("", f"{LATER}/"):
        if (folder.reports / prefix).is_dir():
            with os.scandir(folder.reports / prefix) as entries:
                yield from ((prefix + each.name, each) for each in entries if each.name.endswith(".json"))


def read_report(path: Path) -> Report | None:
    """Read a package's JSON report from `path`. If it is missing or damaged, log a warning and return None."""
    try:
        return Report.from_json(path.read_bytes())
    except (OSError, msgspec.DecodeError, UnicodeDecodeError) as error:
        log.warning("report left out of the overview", file=printable(str(path)), cause=str(error))
        return None


class SearchIndex:
    """Updates an open search index (the SQLite cache of the reports), and reads it for index.html and the CSV files."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def __iter__(self) -> Iterator[PackageSummary]:
        """Yield the summary of each package, those that need attention first. Only one is in memory at a time."""
        for (data,) in self._database.execute("SELECT data FROM lines ORDER BY urgency, file"):
            yield decode(data)

    def summary_lines(self, lang: Lang) -> Iterator[bytes]:
        """Yield each package's line of summary.csv in `lang`, those that need attention first."""
        return (line for (line,) in self._database.execute(f"SELECT {lang} FROM summary ORDER BY urgency, file"))

    def catch_up(self, folder: OutputFolder) -> None:
        """Add new or changed package reports to the search index, remove those that are gone, and commit."""
        run = self._database.execute
        run("CREATE TEMP TABLE present (file BLOB PRIMARY KEY, stamp TEXT) WITHOUT ROWID")
        self._database.executemany("INSERT OR REPLACE INTO present VALUES (?, ?)", _stamps(folder))
        run(f"DELETE FROM lines WHERE file IN (SELECT file FROM ({_only_in('lines', 'present')}))")
        run(f"CREATE TEMP TABLE unread AS {_only_in('present', 'lines')}")
        for file, stamp in run("SELECT file, stamp FROM unread"):
            if report := read_report(folder.reports / os.fsdecode(file)):
                self._add(file, stamp, report)
        self._database.commit()

    def _add(self, file: bytes, stamp: str, report: Report) -> None:
        """Insert the rows for one package's report into all tables of the search index."""
        run, it = self._database.execute, PackageSummary.of(report, file)
        run("INSERT INTO lines VALUES (?, ?, ?, ?)", (file, stamp, it.urgency, msgspec.msgpack.encode(it)))
        csv_lines = (summary_line(it, "de"), summary_line(it, "en"))
        run("INSERT INTO summary VALUES (?, ?, ?, ?)", (it.urgency, file, *csv_lines))
        facets = (it.status, it.release, it.workflow, int(it.free_from[:4] or 0), _searchable_text(report, it))
        run("INSERT INTO facets VALUES (?, ?, ?, ?, ?, ?, ?)", (it.urgency, file, *facets))
        for cause in causes_of(report):
            row = (cause.category.value, cause.kind, cause.key, file, cause.label, cause.also_missing)
            run("INSERT OR IGNORE INTO causes VALUES (?, ?, ?, ?, ?, ?)", row)
        for key, wording in doubted_in(report).items():
            run("INSERT INTO wordings VALUES (?, ?, ?)", (file, key, wording))


def _only_in(one: str, other: str) -> str:
    """Return an SQL query for the (file, stamp) pairs that are in table `one` but not in table `other`.

    A stamp is a string that changes whenever the file does. The ORDER BY lets SQLite walk the two tables' indexes side
    by side.
    """
    return f"SELECT file, stamp FROM {one} EXCEPT SELECT file, stamp FROM {other} ORDER BY file, stamp LIMIT -1"


def _searchable_text(report: Report, summary: PackageSummary) -> str:
    """Return the words by which a search can find a package, as one string without case and accents.

    Catalogue numbers stand between bars, as in `|123|`, so that one can search for a whole number.
    """
    words = [summary.package, summary.title, summary.external_id, summary.workflow, summary.decided_by]
    words += [*summary.licenses, *summary.codes]
    words += [f"|{each.value}|" for each in report.numbers]
    words += [each.name for each in report.timeline] + [each.name for each in report.missing]
    return search_form(" ".join(filter(None, words)))


def search_form(text: str) -> str:
    """Normalise a text for searching, so that case and accents do not matter, and ü, ue and u are the same."""
    return folded(text).replace("ae", "a").replace("oe", "o").replace("ue", "u")


def _stamps(folder: OutputFolder) -> Iterator[tuple[bytes, str]]:
    """Yield each package report's path below reports/, with its inode, size and modification time as one string.

    That string (the stamp) changes whenever the file does.
    """
    for name, entry in report_files(folder):
        try:
            status = entry.stat()
        except FileNotFoundError:
            continue
        yield os.fsencode(name), f"{status.st_ino} {status.st_size} {status.st_mtime_ns}"


def index_path(folder: OutputFolder) -> Path:
    return folder.work / f"ledger-{INDEX_VERSION}.sqlite"


@contextmanager
def open_search_index(folder: OutputFolder, *, anew: bool) -> Iterator[SearchIndex]:
    """Open the output folder's SQLite search index for updating, and create it if needed. `anew` deletes it first.

    The caller must hold the folder's lock "overview". Raises sqlite3.Error or msgspec.DecodeError if the index is
    damaged.
    """
    path = index_path(folder)
    if anew:
        for ending in ("", "-journal"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
    with closing(sqlite3.connect(path, timeout=BUSY_SECONDS)) as database:
        database.executescript(f"PRAGMA synchronous = OFF; BEGIN; {_TABLES} COMMIT;")
        yield SearchIndex(database)
