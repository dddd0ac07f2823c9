"""An SQLite file in which catalogue records are found by number.

It stores the records' fields and no conclusions, so new rules need no new index.
"""

import os
import sqlite3
import threading
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

import msgspec
from isal import isal_zlib
from msgspec import Struct

from sip_rights.base.errors import SetupError, as_setup_error
from sip_rights.base.files import durable
from sip_rights.base.language import Text, printable
from sip_rights.base.log import log
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.numbers import Number
from sip_rights.metadata import formats
from sip_rights.sources.catalogue.exports.reading import files_in, read_export

INDEX_VERSION = 2
"""Version 1 compressed each record alone. Version 2 compresses blocks of them."""
_BLOCK_BYTES = 2**15
_APPLICATION_ID = int.from_bytes(b"SIPr")
_SCHEMA = f"""
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {INDEX_VERSION};
    CREATE TABLE entries (id INTEGER PRIMARY KEY, data BLOB NOT NULL);
    CREATE TABLE numbers (value TEXT NOT NULL, entry INTEGER NOT NULL, position INTEGER NOT NULL);
"""
_encode, _decode = msgspec.msgpack.Encoder().encode, msgspec.msgpack.Decoder(CatalogueRecord).decode
_decode_block = msgspec.msgpack.Decoder(list[msgspec.Raw]).decode


def is_index(path: Path) -> bool:
    """Tell whether a file is an SQLite database, and so a catalogue index rather than an export.

    Raises SetupError if the file cannot be read.
    """
    with as_setup_error("cannot-read"), path.open("rb") as file:
        return file.read(16) == b"SQLite format 3\0"


class Index:
    """An SQLite file of catalogue records, open for looking them up by number.

    Such an index is replaced as a whole and never changed, so readers take no file locks.
    """

    def __init__(self, path: Path) -> None:
        """Open an SQLite index of catalogue records for reading.

        Raises SetupError if the file is damaged, another program's, or of an unknown version.
        """
        self.path = path
        self._connections: dict[int, sqlite3.Connection] = {}
        self._lock = threading.Lock()
        (application,), (version,) = (self._query(f"PRAGMA {name}")[0] for name in ("application_id", "user_version"))
        self._has_blocks = version > 1
        if application != _APPLICATION_ID or not 1 <= version <= INDEX_VERSION:
            self.close()
            raise SetupError(Text("index-foreign", file=str(path)))
        self._query("SELECT max(value) FROM numbers")

    def close(self) -> None:
        if connection := self._connections.pop(os.getpid(), None):
            connection.close()

    def _query(self, sql: str, *values: object) -> list[Any]:
        """Run an SQL statement and return all its rows. Raises SetupError if the index is damaged.

        A connection must not cross a fork, so each process opens its own.
        """
        try:
            with self._lock:
                if os.getpid() not in self._connections:
                    uri = f"file:{quote(os.fsencode(self.path.absolute()))}?immutable=1&mode=ro"
                    self._connections[os.getpid()] = sqlite3.connect(uri, uri=True, check_same_thread=False)
                return self._connections[os.getpid()].execute(sql, values).fetchall()
        except sqlite3.Error as error:
            raise SetupError(Text("index-damaged", file=str(self.path), cause=str(error))) from error

    def _unpack(self, data: bytes, position: int | None = None) -> list[CatalogueRecord]:
        """Decompress and decode a stored block of catalogue records: all of them, or only the one at `position`.

        `data` comes from one row of the SQL table `entries`. Raises SetupError if it is damaged.
        """
        try:
            content = zlib.decompress(data)
            block = _decode_block(content) if self._has_blocks else [msgspec.Raw(content)]
            return list(map(_decode, block if position is None else [block[position]]))
        except (zlib.error, msgspec.DecodeError, IndexError, TypeError) as error:
            raise SetupError(Text("index-damaged", file=str(self.path), cause=str(error))) from error

    def find(self, number: Number) -> list[CatalogueRecord]:
        """Return the catalogue records in the index that have this number.

        The same digits in another numbering system (such as GND instead of K10plus) do not match. The SQL table
        `numbers` holds only the digits, so the system is checked on each record found. That way persons are also found
        in an index that an older version built.
        """
        places = f"SELECT DISTINCT entry, {'position' if self._has_blocks else 0} AS place FROM numbers WHERE value = ?"
        query = f"SELECT data, place FROM ({places}) JOIN entries ON id = entry ORDER BY entry, place"
        rows = self._query(query, printable(number.value))
        return [record for row in rows for record in self._unpack(*row) if formats.is_found_by(record, number)]

    def __iter__(self) -> Iterator[CatalogueRecord]:
        """Yield all catalogue records in the index, in the order in which they were stored."""
        start = 0
        while rows := self._query("SELECT data FROM entries WHERE id > ? ORDER BY id LIMIT 100", start):
            yield from (record for (data,) in rows for record in self._unpack(data))
            start += len(rows)


class IndexCounts(Struct):
    """How many catalogue records went into an index, how many of those are broken, and how many were left out."""

    records: int = 0
    broken: int = 0
    lost: int = 0
    """Broken records that were left out because no number is legible in them."""


def fill(target: Path, records: Iterable[CatalogueRecord]) -> IndexCounts:
    """Write catalogue records into a new SQLite index file, and return the counts of stored, broken and lost ones.

    A record without any number is lost. Raises SetupError.
    """
    counts = IndexCounts()
    try:
        with closing(sqlite3.connect(target)) as database:
            database.executescript(_SCHEMA)
            for row, block in enumerate(_blocks(_encoded(records, counts)), start=1):
                data = isal_zlib.compress(_encode([each.data for each in block]), 1)
                keys = [(value, row, position) for position, each in enumerate(block) for value in each.values]
                database.execute("INSERT INTO entries VALUES (?, ?)", (row, data))
                database.executemany("INSERT INTO numbers VALUES (?, ?, ?)", keys)
            database.execute("CREATE INDEX by_value ON numbers (value, entry, position)")
            database.commit()
    except sqlite3.Error as error:
        raise SetupError(Text("cannot-write", cause=Text("cause-at", cause=str(error), file=str(target)))) from error
    return counts


class _EncodedRecord(NamedTuple):
    """A catalogue record serialised for the index, with the numbers by which it is found."""

    data: msgspec.Raw
    values: list[str]


def _encoded(records: Iterable[CatalogueRecord], counts: IndexCounts) -> Iterator[_EncodedRecord]:
    """Yield each catalogue record serialised for the index, with its numbers, and count it in `counts`.

    An authority record keeps only the fields that are needed. Broken records are logged. A record without any number is
    left out.
    """
    for record in map(formats.essentials, records):
        record.source = printable(record.source)
        values = sorted(map(printable, {value for _, value in formats.keys(record)}))
        if record.fault:
            log.warning("broken record", place=str(record.place), cause=Text(record.fault).render("en"))
        if not values:
            counts.lost += 1
            continue
        counts.records += 1
        counts.broken += bool(record.fault)
        yield _EncodedRecord(msgspec.Raw(_encode(record)), values)


def _blocks(encoded_records: Iterable[_EncodedRecord]) -> Iterator[list[_EncodedRecord]]:
    """Group serialised catalogue records into blocks of about 32 KiB, for the caller to compress each as a whole."""
    block, size = list[_EncodedRecord](), 0
    for encoded in encoded_records:
        block.append(encoded)
        size += len(encoded.data)
        if size >= _BLOCK_BYTES:
            yield block
            block, size = [], 0
    if block:
        yield block


def build(
    sources: Sequence[Path], target: Path, *, keep_going: bool, progress: Callable[[int, int], None] | None = None
) -> IndexCounts:
    """Build an SQLite index of the catalogue records in export files and other indexes, and return the record counts.

    The new index replaces `target` atomically. Raises SetupError if `target` exists and is neither an index nor an
    empty file, or if reading or writing fails. A broken record is an error too, unless `keep_going` is set.

    `progress` is called with the number of bytes read so far and the total number of bytes.
    """
    if target.exists() and (target.is_dir() or (target.stat().st_size and not is_index(target))):
        raise SetupError(Text("index-would-overwrite", file=str(target)))
    named = {path.resolve() for path in sources}
    files = [path for path in files_in(sources) if path.resolve() != target.resolve() or path.resolve() in named]
    indexes = {path for path in files if is_index(path)}
    sizes = [path.stat().st_size for path in files]

    def all_records() -> Iterator[CatalogueRecord]:
        """Yield the catalogue records of all export files and indexes in their order, and report progress."""
        for count, path in enumerate(files):
            if path in indexes:
                with closing(Index(path)) as older:
                    yield from older
                continue

            def report(position: int, before: int = sum(sizes[:count])) -> None:
                if progress:
                    progress(before + position, sum(sizes))

            yield from read_export(path, keep_going=keep_going, at=report)

    with as_setup_error("cannot-write"):
        durable.make_folder(target.parent)
        with durable.scratch_folder(target.parent) as scratch:
            counts = fill(scratch / "index", all_records())
            durable.sync(scratch / "index")
            durable.rename(scratch / "index", target)
    return counts
