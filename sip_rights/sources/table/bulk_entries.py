"""Keeping a CSV table of the entries that concern many packages: persons' death years, and walls for serials."""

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
    """It takes the place of an earlier year for that person. Raises SetupError and OSError."""
    row = _checked({"person": person, "died": died, "package": package, "decided_by": by, "note": note}, "person")
    _add(path, row, replaces=lambda old: key_of(old.get("person", "")) == key_of(row["person"]))


def add_cutoff(path: Path, serial: str, status: str, from_year: str, to_year: str, by: str, *, note: str = "") -> None:
    """It takes the place of the serial's wall that begins in the same year. Raises SetupError and OSError."""
    typed = {"package": serial, "status": status, "from_year": from_year, "to_year": to_year}
    row = _checked(typed | {"decided_by": by, "note": note}, "to_year")
    _add(path, row, replaces=lambda old: "to_year" in old and old.get("from_year") == row.get("from_year"))


def listed(path: Path) -> list[dict[str, str]]:
    """The death years and walls in the table, each by column. Raises SetupError."""
    top, rows = _read(path)
    columns = columns_named(top[-1])
    return [values for row in rows if (values := _values(columns, row)).keys() & {"died", "to_year"}]


def remove(path: Path, entry: dict[str, str]) -> None:
    """Take out one that `listed` has given. Raises SetupError and OSError."""
    with _lock(path):
        top, rows = _read(path)
        columns = columns_named(top[-1])
        kept = [row for row in rows if not entry or _values(columns, row) != entry]
        if kept != rows:
            _write(path, [*top, *kept])


def _checked(typed: dict[str, str], needed: str) -> dict[str, str]:
    if not typed[needed].strip():
        raise SetupError(Text("entry-fault", column=needed, cause=Text("cell-empty")))
    return checked_row({column: cell.strip() for column, cell in typed.items()}, Vocabulary(()))


def _add(path: Path, new: dict[str, str], replaces: Callable[[dict[str, str]], bool]) -> None:
    """Whole or not at all, and under a lock. What staff have typed into the file by hand stays."""
    with _lock(path):
        top, rows = _read(path)
        top[-1] += [column for column in new if column not in map(column_named, top[-1])]
        columns, kept = columns_named(top[-1]), []
        for line, row in enumerate(rows, len(top) + 1):
            old = _values(columns, row)
            is_about_it = key_of(old.get("package", "")) == key_of(new.get("package", ""))
            # A row that also says something else, such as a restriction, is nobody's to replace.
            if is_about_it and replaces(old) and old.keys() <= {*new, *checks.SIGNATURE}:
                continue
            if is_about_it and (column := checks.at_odds(new, old)):
                cause = Text("cell-rows-differ", other=Place(path.name, line))
                raise SetupError(Text("entry-fault", column=column, cause=cause))
            kept.append(row)
        _write(path, [*top, *kept, [new.get(column, "") for column in columns]])


def _lock(path: Path) -> durable.Lock:
    return durable.Lock(path.with_name(f".{path.name}.lock"))


def _write(path: Path, rows: list[list[Cell]]) -> None:
    with durable.replacing(path, path.with_name(f".{path.name}.draft")) as file:
        write_rows(file, rows)


def _read(path: Path) -> tuple[list[list[Cell]], list[list[Cell]]]:
    """The rows down to the header, and those below it."""
    if not path.exists():
        return [list(_HEADER)], []
    sheets = read_sheets(path, is_header)
    if not sheets or sheets[0].name:
        raise SetupError(Text("table-no-csv", file=str(path)))
    return sheets[0].top, sheets[0].rows[len(sheets[0].top) :]


def _values(columns: list[str], row: list[Cell]) -> dict[str, str]:
    """A faulty row counts as empty: it is left as it is, for the next run to name."""
    try:
        filled = ((column, cell) for column, cell in zip(columns, row, strict=False) if column and cell)
        values = {column: _READERS.get(column, str)(cell) for column, cell in filled}
    except cells.BadCell:
        return {}
    return {} if any(checks.on_columns(values.keys())) else values
