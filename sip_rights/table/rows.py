"""Reading the rows of a rights table. Every fault is named with its row and column."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sip_rights.language import Place, Text
from sip_rights.record.model import Contract, Restriction, Status
from sip_rights.record.serialise import xml_safe
from sip_rights.rules.facts import Fact, StaffEntry, Statement
from sip_rights.rules.statements import is_out_of_print_note, meanings
from sip_rights.rules.vocabulary import Vocabulary
from sip_rights.table import cells
from sip_rights.table.sheets import Cell, Sheet, read_sheets

_READERS: dict[str, Callable[[Cell], Any]] = {
    "status": cells.status,
    "orphaned": cells.yes_or_no,
    "out_of_print": cells.yes_or_no,
    "contract_date": cells.day,
    "restriction": cells.restriction_kind,
    "decided_by": cells.remark,
    "note": cells.remark,
}
_NEEDS = {
    "contract": "contract_date",
    "contract_date": "contract",
    "file_number": "contract",
    "restriction_note": "restriction",
    "status": "package",
}
_OTHER_LICENSE = re.compile(r"(?:other|sonstige)\s*:\s*(\S.*)", re.I | re.S)


@dataclass(frozen=True)
class Row:
    place: Place
    package: str
    workflow: str
    status: Status | None
    facts: tuple[Fact, ...]
    ignored: tuple[str, ...]
    """The staff's own columns in which it has something."""
    written_for: str | None
    """For a row that review.csv has offered: the title of the package that it was written for."""


def read_rows(path: Path, vocabulary: Vocabulary, faults: list[Text]) -> Iterator[Row]:
    """Raises SetupError if the file cannot be read at all."""
    sheets = [sheet for sheet in read_sheets(path, is_header) if any(map(is_header, sheet.rows))]
    if not sheets:
        faults.append(Text("table-no-header", file=str(path)))
    for sheet in sheets:
        file = f"{path.name} ({sheet.name})" if len(sheets) > 1 else path.name
        for place, row, ignored in _rows(sheet, file, faults):
            title, offered = str(row.pop("title", "")), bool(row.pop("reason", ""))
            # An offered row's key is a producer's name, however odd, and nobody's typing error.
            readers = _READERS | {"package": str} if offered else _READERS
            values = _values(row, place, readers, vocabulary, faults) if row else {}
            package, workflow = (key_of(values.get(column, "")) for column in ("package", "workflow"))
            facts = tuple(_facts(values, place))
            if facts or ignored:
                yield Row(
                    place, package, workflow, values.get("status"), facts, tuple(ignored), title if offered else None
                )


def is_header(row: list[Cell]) -> bool:
    """A key column and one more, so that a title such as "Workflow" above the table is not taken for it."""
    return bool({"package", "workflow"} & set(map(cells.column_named, row))) and sum(map(bool, row)) > 1


def key_of(text: str) -> str:
    """The form in which names are compared: case, white space and the Unicode form do not matter."""
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()


def fault(place: Place, column: str, cause: Text) -> Text:
    return Text("table-fault", file=place.file, row=place.line or 0, column=column, cause=cause)


def _rows(sheet: Sheet, file: str, faults: list[Text]) -> Iterator[tuple[Place, dict[str, Cell], list[str]]]:
    """Each row's cells by column, and the headers of the staff's own columns in which it has something."""
    start = next(count for count, row in enumerate(sheet.rows, 1) if is_header(row))
    header = sheet.rows[start - 1]
    columns = [cells.column_named(each) or "" for each in header]
    for column in sorted({each for each in columns if each and columns.count(each) > 1}):
        faults.append(fault(Place(file, start), column, Text("cell-column-twice")))
    for count, row in enumerate(sheet.rows[start:], start + 1):
        if row == header or (sum(map(bool, row)) == 1 and str(row[0]).startswith("#")):
            continue
        values, ignored = {}, []
        for index, (title, column, cell) in enumerate(zip_longest(header, columns, row, fillvalue=""), start=1):
            if not xml_safe(str(cell)).strip() or str(title).startswith("#"):
                continue
            if column:
                values[column] = cell
            elif not title:
                faults.append(fault(Place(file, count), str(index), Text("cell-no-header", value=str(cell))))
            elif hint := cells.misnamed(str(title), str(cell)):
                faults.append(fault(Place(file, start), str(title), Text("cell-column-unknown", hint=hint)))
            else:
                ignored.append(str(title))
        if values:
            yield Place(file, count), values, ignored


def _values(
    row: dict[str, Cell],
    place: Place,
    readers: dict[str, Callable[[Cell], Any]],
    vocabulary: Vocabulary,
    faults: list[Text],
) -> dict[str, Any]:
    """The row's cells as what they mean, or nothing if one of them is faulty."""
    values, found = {}, []
    for column, cell in row.items():
        try:
            values[column] = readers.get(column, cells.text)(cell)
        except cells.BadCell as bad:
            found.append(fault(place, column, bad.cause))
        if column in _NEEDS and _NEEDS[column] not in row:
            found.append(fault(place, _NEEDS[column], Text("cell-needed", by=column)))
    if ("package" in row) == ("workflow" in row) and ("package" in row or "status" not in row):
        found.append(fault(place, "package", Text("cell-one-key")))
    stated = values.get("license", "")
    known = _OTHER_LICENSE.fullmatch(stated) or is_out_of_print_note(stated)
    if stated and not known and ("?" in stated or not meanings(_statement(stated, place), vocabulary)):
        found.append(fault(place, "license", Text("cell-license", value=stated)))
    faults += found
    return {} if found else values


def _statement(text: str, place: Place) -> Statement:
    return Statement(place=replace(place, field="license"), value=text, text=text)


def _facts(values: dict[str, Any], place: Place) -> list[Fact]:
    """A row that has nothing but its key, or only a note, does nothing."""
    get = values.get
    other = _OTHER_LICENSE.fullmatch(get("license", ""))
    said = {column: value for column, value in values.items() if value and column not in ("package", "workflow")}
    if not said.keys() - {"decided_by", "note"}:
        return []
    entry = StaffEntry(
        place=place,
        value="; ".join(f"{column}: {value}" for column, value in said.items()),
        status=get("status"),
        other_license=other[1] if other else "",
        contract=Contract(get("contract_date", ""), get("contract", ""), get("file_number", ""))
        if get("contract")
        else None,
        orphaned=get("orphaned", False),
        out_of_print=get("out_of_print", False),
        restriction=Restriction(values["restriction"], get("restriction_note", "")) if get("restriction") else None,
        decided_by=get("decided_by", ""),
        note=get("note", ""),
    )
    return [entry, _statement(values["license"], place)] if get("license") and not other else [entry]
