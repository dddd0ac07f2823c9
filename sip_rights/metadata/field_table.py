"""The kind of table that says which field of MODS, MARC or PICA gives which fact, and the reading of a record by it.

Each format has its table in its `fields.py`, and `make docs` turns the three into docs/fields.md. A field that is in no
row gives no fact, and is only searched for words about rights.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from functools import cache, cached_property, wraps
from itertools import groupby
from typing import Any, Generic, TypeAlias, TypeVar

from msgspec import Struct

from sip_rights.base.language import Place
from sip_rights.facts.raw import Fact


class Gives(Enum):
    """What a field says about a work. Each value is the description that the manual prints."""

    TITLE = "A title, by which a catalogue record is compared with its package."
    NUMBER = "A catalogue number, under which the work is looked up."
    IDENTITY = "The number and title by which staff are told which work or serial is meant."
    RELATED_RECORD = "The print that was scanned, the larger work that contains the item, or a part of the item."
    KIND = "The kind of work, such as a serial, a manuscript or a recording."
    RECORD_SIGN = "A sign that the record describes a book, a print, a scan or a new edition."
    DATE = "A date of publication."
    LATER_YEAR = "A year that can move the date of publication later, but cannot date the work."
    PUBLISHER = "The name of a publisher, which a rights statement may repeat."
    PERSON = "A person who took part in the work. The roles decide whether the person is a creator."
    BODY = "A corporate body or conference. With a creator's role it stands for people who are not named."
    MACHINE_LINK = "The note that a program, and no cataloguer, linked a name to an authority record."
    MENTION = "A person who is named in passing. The life dates can protect the work, but never free it."
    NAMESAKE = "A subject with life dates. They protect the work only if a creator of that name has no dates."
    RESPONSIBILITY = "A statement of responsibility. Everybody whom it names must be a known creator."
    EDITION = "An edition statement, which may credit somebody or give a later year."
    SUBTITLE = "A subtitle, which may credit somebody."
    CONTENTS = "A list of contents, which may name further creators."
    CREDIT = "A title, a summary or a collation, which counts only where it credits somebody."
    NOTE = "A note, which may credit somebody, give a later year, or show a translation or a recording."
    TRANSLATION = "A sign that the work is a translation, or contains one."
    ILLUSTRATIONS = "A sign that the edition is illustrated."
    ARRANGEMENT = "A sign that the work is an arrangement of another."
    STATEMENT = "A rights statement, such as a licence, or a rights holder."
    ACCESS = "An access status or an embargo."
    PAYWALL = "A note that a link needs a licence. It counts unless another link is free."
    OUT_OF_PRINT = "A note that the work is out of print."
    CLEARANCE = "The result of the German National Library's copyright clearance."
    CLEARANCE_DATE = "The date of the copyright clearance."
    LICENSING = "How far the licensing of an out-of-print work has come."
    RIGHTS_LINK = "The address of further information on the rights."
    RIGHTS_WORDS = "Words in a field that is made for rights. Those that no other row has read must be harmless."


_NO_FACTS = frozenset((Gives.NUMBER, Gives.RELATED_RECORD, Gives.RECORD_SIGN))
"""The rows whose readers yield something other than facts, and are run by `RecordByTable.read`."""

FieldReader: TypeAlias = Callable[[Any, Any], Iterable[object]]
"""A function that is given one field and its record. `joined` and `each` make one from a reader of plain text."""
_TextReader: TypeAlias = Callable[[str, Place], Iterable[Fact]]


class Together(Struct, frozen=True):
    """A reader that is given the list of all fields of its row, even an empty one, and their record."""

    function: FieldReader


class Condition(Struct, frozen=True):
    """A test of a field and its record, with the words in which the manual states it."""

    words: str
    holds: Callable[[Any, Any], bool]


class FieldRule(Struct, frozen=True):
    """One row of a table: which fields give what, and the function that reads them."""

    fields: str
    """Tags, or paths of MODS elements, separated by blanks. `028?` is each tag of that form that no row names."""
    subfields: str
    """What the reader gets to see, or "" for the whole field.

    In MARC and PICA these are codes (`ab`), all codes but some (`!25`), or positions of a control field (`18-21`). In
    MODS they are the names of children, separated by blanks.
    """
    gives: Gives
    reader: FieldReader | Together | None = None
    """None if the fields are used as they are, by code that asks `RecordByTable.fields` for them."""
    only: Condition | None = None


def joined(reader: _TextReader, separator: str = " ") -> FieldReader:
    """Return a reader that joins the subfields of a field into one text, and passes that to `reader`."""

    @wraps(reader)
    def read(field: Any, record: "RecordByTable[Any]") -> Iterable[Fact]:
        text = separator.join(record.texts(field))
        return reader(text, record.place(field)) if text else ()

    return read


def each(reader: _TextReader) -> FieldReader:
    """Return a reader that passes the text of each subfield, or of a MODS element, to `reader` on its own."""

    @wraps(reader)
    def read(field: Any, record: "RecordByTable[Any]") -> Iterable[Fact]:
        return (fact for text in record.texts(field) for fact in reader(text, record.place(field)))

    return read


class FieldTable:
    """The rows of one format. Their order is the order of the facts."""

    def __init__(self, *rows: FieldRule) -> None:
        self.rows = rows

    @cached_property
    def tags(self) -> frozenset[str]:
        """All tags or paths that the rows name."""
        return frozenset(tag for row in self.rows for tag in row.fields.split())

    def listed_as(self, tag: str) -> tuple[str, ...]:
        """Return the forms in which rows may list a tag: the tag itself if a row names it, and otherwise patterns."""
        return (tag,) if tag in self.tags else (f"{tag[:3]}?", f"{tag[:2]}??")


@cache
def _runs(table: FieldTable, wanted: frozenset[Gives]) -> list[tuple[str, list[FieldRule]]]:
    """Return the rows that give one of the wanted things. Neighbours that are for the same fields form one run."""
    rows = (row for row in table.rows if row.gives in wanted)
    return [(fields, list(run)) for fields, run in groupby(rows, key=lambda row: row.fields)]


_Field = TypeVar("_Field")
_FACTS = frozenset(Gives) - _NO_FACTS


class RecordByTable(ABC, Generic[_Field]):
    """A record whose fields can be reached only through its format's table, so that no reader needs to know a tag."""

    def __init__(self, table: FieldTable) -> None:
        self.table = table

    @abstractmethod
    def _select(self, fields: str) -> Sequence[_Field]:
        """Return the record's fields that have one of a row's tags or paths."""

    @abstractmethod
    def _subfields(self, field: _Field, row: FieldRule) -> Iterable[_Field]:
        """Return what a row's reader gets to see of a field."""

    @abstractmethod
    def texts(self, field: _Field) -> Sequence[str]:
        """Return the texts in a field that are not empty."""

    @abstractmethod
    def place(self, field: _Field) -> Place:
        """Return where a field stands."""

    def facts(self, without: frozenset[Gives] = frozenset()) -> list[Fact]:
        """Return all facts that the table finds in the record, except for those of the rows that give `without`."""
        return list(self._read(_FACTS - without if without else _FACTS))

    def read(self, gives: Gives) -> Iterator[Any]:
        """Yield what the readers of the rows for one thing find, such as the numbers of related records."""
        return self._read(frozenset((gives,)))

    def fields(self, gives: Gives) -> list[_Field]:
        """Return the record's fields that give one thing, such as a title."""
        rows = (row for _, run in _runs(self.table, frozenset((gives,))) for row in run)
        return [part for row in rows for part in self._seen_by(row, self._select(row.fields))]

    def _seen_by(self, row: FieldRule, fields: Iterable[_Field]) -> list[_Field]:
        admitted = (field for field in fields if not row.only or row.only.holds(field, self))
        return [part for field in admitted for part in self._subfields(field, row)]

    def _read(self, wanted: frozenset[Gives]) -> Iterator[Any]:
        for tags, run in _runs(self.table, wanted):
            fields = self._select(tags)
            for field in fields:
                for row in run:
                    if callable(row.reader):
                        for part in self._seen_by(row, [field]):
                            yield from row.reader(part, self)
            for row in run:
                if isinstance(row.reader, Together):
                    yield from row.reader.function(self._seen_by(row, fields), self)
