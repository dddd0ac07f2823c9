"""Editing the rows of a CSV rights table that can apply to many packages.

Such a row gives a person's year of death, declares a wording harmless, or is a "cutoff": a copyright status for all
issues that a serial (a newspaper or journal) published in certain years.
"""

from collections.abc import Callable
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Place, Text
from sip_rights.sources.table import cells, checks
from sip_rights.sources.table.columns import column_named, columns_named, is_header
from sip_rights.sources.table.rows import checked_row, key_of
from sip_rights.sources.table.sheets import Cell, read_sheets, write_rows
from sip_rights.understanding.background import wording_key
from sip_rights.wording.rights.vocabulary import Vocabulary

_HEADER = ("person", "died", "package", "status", "from_year", "to_year", "decided_by", "note")
_READERS = {"person": cells.person, "died": cells.year, "status": cells.status, "from_year": cells.year}


def add_death(path: Path, person: str, died: str, by: str, *, package: str = "", note: str = "") -> None:
    """Add a person's year of death to a CSV rights table, in place of an earlier row for that person and package.

    Raises SetupError if the values are invalid or contradict a row that stays, and OSError.
    """
    row = _checked({"person": person, "died": died, "package": package, "decided_by": by, "note": note}, "person")
    _add(path, row, replaces=lambda old: key_of(old.get("person", "")) == key_of(row["person"]))


def add_cutoff(path: Path, serial: str, status: str, from_year: str, to_year: str, by: str, *, note: str = "") -> None:
    """Add a row to a CSV rights table that sets the copyright status of a serial's issues in a range of years.

    It replaces the serial's row whose range begins in the same year. Raises SetupError if the values are invalid or
    contradict a row that stays, and OSError.
    """
    typed = {"package": serial, "status": status, "from_year": from_year, "to_year": to_year}
    row = _checked(typed | {"decided_by": by, "note": note}, "to_year")
    _add(path, row, replaces=lambda old: "to_year" in old and old.get("from_year") == row.get("from_year"))


def add_wording(path: Path, wording: str, by: str, *, note: str) -> None:
    """Add a row to a CSV rights table that declares a wording harmless, in place of an earlier row for that wording.

    Raises SetupError if the values are invalid, and OSError.
    """
    row = _checked({"harmless": wording, "decided_by": by, "note": note}, "harmless")
    _add(path, row, replaces=lambda old: wording_key(old.get("harmless", "")) == wording_key(wording))


def listed(path: Path) -> list[dict[str, str]]:
    """Return the rows of a CSV rights table that give a year of death, a harmless wording or a cutoff for a serial.

    Each is a dict of its filled cells by column. Faulty rows are left out. Raises SetupError.
    """
    top, rows = _read(path)
    columns = columns_named(top[-1])
    return [values for row in rows if (values := _values(columns, row)).keys() & {"died", "to_year", "harmless"}]


def remove(path: Path, entry: dict[str, str]) -> None:
    """Rewrite a CSV rights table without the rows whose values equal `entry`, a row as `listed` returns it.

    Raises SetupError and OSError.
    """
    with _lock(path):
        top, rows = _read(path)
        columns = columns_named(top[-1])
        remaining = [row for row in rows if not entry or _values(columns, row) != entry]
        if remaining != rows:
            _write(path, [*top, *remaining])


def _checked(typed: dict[str, str], needed: str) -> dict[str, str]:
    """Check the values that a user entered for a new row of the rights table, and return them normalised.

    Raises SetupError if they are faulty or the column `needed` is empty.
    """
    if not typed[needed].strip():
        raise SetupError(Text("entry-fault", column=needed, cause=Text("cell-empty")))
    return checked_row({column: cell.strip() for column, cell in typed.items()}, Vocabulary(()))


def _add(path: Path, new: dict[str, str], replaces: Callable[[dict[str, str]], bool]) -> None:
    """Append the row `new` to a CSV rights table, and delete the older rows that it replaces.

    An older row is deleted if it has the same `package` and `replaces(row)` is true. A row that also fills other
    columns about rights, such as a restriction, is never deleted. Raises SetupError if a remaining row with the same
    `package` contradicts the new row.

    Missing columns are added to the header. The file is written atomically, under a lock.
    """
    with _lock(path):
        top, rows = _read(path)
        top[-1] += [column for column in new if column not in map(column_named, top[-1])]
        columns, remaining = columns_named(top[-1]), []
        for line, row in enumerate(rows, len(top) + 1):
            old = _values(columns, row)
            has_same_key = key_of(old.get("package", "")) == key_of(new.get("package", ""))
            # A row that also says something else, such as a restriction, is never replaced.
            if has_same_key and replaces(old) and old.keys() <= {*new, *checks.SIGNATURE}:
                continue
            if has_same_key and (column := checks.conflicting_column(new, old)):
                cause = Text("cell-rows-differ", other=Place(path.name, line))
                raise SetupError(Text("entry-fault", column=column, cause=cause))
            remaining.append(row)
        _write(path, [*top, *remaining, [new.get(column, "") for column in columns]])


def _lock(path: Path) -> durable.Lock:
    return durable.Lock(path.with_name(f".{path.name}.lock"))


def _write(path: Path, rows: list[list[Cell]]) -> None:
    with durable.replacing(path, path.with_name(f".{path.name}.draft")) as file:
        write_rows(file, rows)


def _read(path: Path) -> tuple[list[list[Cell]], list[list[Cell]]]:
    """Read a CSV rights table, and return its rows up to and including the header, and its rows below the header.

    A missing file counts as an empty table with the default header. Raises SetupError if the file is no CSV table.
    """
    if not path.exists():
        return [list(_HEADER)], []
    sheets = read_sheets(path, is_header)
    if not sheets or sheets[0].name:
        raise SetupError(Text("table-no-csv", file=str(path)))
    return sheets[0].top, sheets[0].rows[len(sheets[0].top) :]


def _values(columns: list[str], row: list[Cell]) -> dict[str, str]:
    """Return the filled cells of a rights table row by column name, with person, status and most years normalised.

    A faulty row gives an empty dict, so that it stays in the file for the next run to report.
    """
    try:
        filled = ((column, cell) for column, cell in zip(columns, row, strict=False) if column and cell)
        values = {column: _READERS.get(column, str)(cell) for column, cell in filled}
    except cells.BadCell:
        return {}
    return {} if any(checks.column_faults(values.keys())) else values
