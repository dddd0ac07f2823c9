"""Editing a CSV table of entries that concern many packages: persons' years of death, and cutoffs for serials."""

from collections.abc import Callable
from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.files import durable
from sip_rights.base.language import Place, Text
from sip_rights.sources.table import cells, checks
from sip_rights.sources.table.columns import column_named, columns_named, is_header
from sip_rights.sources.table.rows import checked_row, key_of
from sip_rights.sources.table.sheets import Cell, read_sheets, write_rows
from sip_rights.wording.rights.vocabulary import Vocabulary

_HEADER = ("person", "died", "package", "status", "from_year", "to_year", "decided_by", "note")
_READERS = {"person": cells.person, "died": cells.year, "status": cells.status, "from_year": cells.year}


def add_death(path: Path, person: str, died: str, by: str, *, package: str = "", note: str = "") -> None:
    """Add a person's year of death to the table, in place of an earlier one for the same person and package.

    Raises SetupError and OSError.
    """
    row = _checked({"person": person, "died": died, "package": package, "decided_by": by, "note": note}, "person")
    _add(path, row, replaces=lambda old: key_of(old.get("person", "")) == key_of(row["person"]))


def add_cutoff(path: Path, serial: str, status: str, from_year: str, to_year: str, by: str, *, note: str = "") -> None:
    """Add a status for a serial's issues of some years to the table. Raises SetupError and OSError.

    The entry replaces the serial's cutoff that begins in the same year.
    """
    typed = {"package": serial, "status": status, "from_year": from_year, "to_year": to_year}
    row = _checked(typed | {"decided_by": by, "note": note}, "to_year")
    _add(path, row, replaces=lambda old: "to_year" in old and old.get("from_year") == row.get("from_year"))


def listed(path: Path) -> list[dict[str, str]]:
    """Return the years of death and the serials' cutoffs in the table, each as its values by column.

    Raises SetupError.
    """
    top, rows = _read(path)
    columns = columns_named(top[-1])
    return [values for row in rows if (values := _values(columns, row)).keys() & {"died", "to_year"}]


def remove(path: Path, entry: dict[str, str]) -> None:
    """Remove from the table an entry that `listed` has returned. Raises SetupError and OSError."""
    with _lock(path):
        top, rows = _read(path)
        columns = columns_named(top[-1])
        remaining = [row for row in rows if not entry or _values(columns, row) != entry]
        if remaining != rows:
            _write(path, [*top, *remaining])


def _checked(typed: dict[str, str], needed: str) -> dict[str, str]:
    """Check a typed entry like a row of a rights table, and return its values.

    Raises SetupError if the entry is faulty or its column `needed` is empty.
    """
    if not typed[needed].strip():
        raise SetupError(Text("entry-fault", column=needed, cause=Text("cell-empty")))
    return checked_row({column: cell.strip() for column, cell in typed.items()}, Vocabulary(()))


def _add(path: Path, new: dict[str, str], replaces: Callable[[dict[str, str]], bool]) -> None:
    """Append a row to the table, and drop the older rows with the same key for which `replaces` is true.

    The file is written under a lock, whole or not at all. Other rows that staff have typed into it stay. Raises
    SetupError if one of them contradicts the new row.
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
    """Return a table's rows down to the header, and its rows below the header.

    A missing file counts as an empty table. Raises SetupError if the file is no CSV table.
    """
    if not path.exists():
        return [list(_HEADER)], []
    sheets = read_sheets(path, is_header)
    if not sheets or sheets[0].name:
        raise SetupError(Text("table-no-csv", file=str(path)))
    return sheets[0].top, sheets[0].rows[len(sheets[0].top) :]


def _values(columns: list[str], row: list[Cell]) -> dict[str, str]:
    """Return a row's filled cells by column.

    A faulty row counts as empty, so that it stays in the file for the next run to report.
    """
    try:
        filled = ((column, cell) for column, cell in zip(columns, row, strict=False) if column and cell)
        values = {column: _READERS.get(column, str)(cell) for column, cell in filled}
    except cells.BadCell:
        return {}
    return {} if any(checks.column_faults(values.keys())) else values
