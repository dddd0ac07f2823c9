"""A line for each report, so that the overview need not read them all again. It is a cache: delete it at will."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import msgspec

from sip_rights.language import printable
from sip_rights.log import log
from sip_rights.register.folder import LATER, OutputFolder
from sip_rights.report.digest import Digest
from sip_rights.report.model import Report

LEDGER_VERSION = 1
_decode = msgspec.msgpack.Decoder(Digest).decode


def report_files(folder: OutputFolder) -> Iterator[tuple[str, os.DirEntry[str]]]:
    """Each report with its path below reports/."""
    for prefix in ("", f"{LATER}/"):
        if (folder.reports / prefix).is_dir():
            with os.scandir(folder.reports / prefix) as entries:
                yield from ((prefix + each.name, each) for each in entries if each.name.endswith(".json"))


def read_report(path: Path) -> Report | None:
    try:
        return Report.from_json(path.read_bytes())
    except (OSError, msgspec.DecodeError, UnicodeDecodeError) as error:
        log.warning("report left out of the overview", file=printable(str(path)), cause=str(error))
        return None


class Ledger:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def __iter__(self) -> Iterator[Digest]:
        """What needs attention comes first. Only one line is in memory at a time."""
        for (data,) in self._database.execute("SELECT data FROM lines ORDER BY urgency, file"):
            yield _decode(data)

    def catch_up(self, folder: OutputFolder) -> None:
        """Read the reports that are new or changed, and forget those that are gone."""
        run = self._database.execute
        run("CREATE TEMP TABLE present (file BLOB PRIMARY KEY, stamp TEXT) WITHOUT ROWID")
        self._database.executemany("INSERT OR REPLACE INTO present VALUES (?, ?)", _stamps(folder))
        run("DELETE FROM lines WHERE stamp IS NOT (SELECT stamp FROM present WHERE present.file = lines.file)")
        run("DELETE FROM present WHERE file IN (SELECT file FROM lines)")
        for file, stamp in run("SELECT file, stamp FROM present"):
            if report := read_report(folder.reports / os.fsdecode(file)):
                digest = Digest.of(report, file)
                run(
                    "INSERT INTO lines VALUES (?, ?, ?, ?)",
                    (file, stamp, digest.urgency, msgspec.msgpack.encode(digest)),
                )
        self._database.commit()


def _stamps(folder: OutputFolder) -> Iterator[tuple[bytes, str]]:
    for name, entry in report_files(folder):
        try:
            status = entry.stat()
        except FileNotFoundError:
            continue
        yield os.fsencode(name), f"{status.st_ino} {status.st_size} {status.st_mtime_ns}"


@contextmanager
def open_ledger(folder: OutputFolder, *, anew: bool) -> Iterator[Ledger]:
    """The caller holds the overview's lock. Raises sqlite3.Error or msgspec.DecodeError if the cache is damaged."""
    path = folder.work / f"ledger-{LEDGER_VERSION}.sqlite"
    if anew:
        for ending in ("", "-journal"):
            Path(f"{path}{ending}").unlink(missing_ok=True)
    with closing(sqlite3.connect(path)) as database:
        database.executescript("""
            PRAGMA synchronous = OFF;
            CREATE TABLE IF NOT EXISTS lines (file BLOB PRIMARY KEY, stamp TEXT, urgency INTEGER, data BLOB);
            CREATE INDEX IF NOT EXISTS in_order ON lines (urgency, file);
        """)
        yield Ledger(database)
