"""Reading the rows of a rights table. Every fault is named with its row and column."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any, TypeAlias

from sip_rights.findings import SetupError
from sip_rights.language import Place, Text
from sip_rights.record.model import Contract, Restriction, RestrictionKind, Status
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
    "lift": cells.restriction_kind,
    "decided_by": cells.remark,
    "note": cells.remark,
}
_NEEDS = {
    "contract": "contract_date",
    "contract_date": "contract",
    "file_number": "contract",
    "restriction_note": "restriction",
    "status": "package",
    "lift": "package",
}
_OTHER_LICENSE = re.compile(r"(?:other|sonstige)\s*:\s*(\S.*)", re.I | re.S)


Said: TypeAlias = dict[str, str]
"""A row's checked cells by column, without its key, each in one spelling. The register stores them as they are."""


@dataclass(frozen=True)
class Row:
    place: Place
    package: str
    workflow: str
    said: Said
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
            said = _said(values)
            if said or ignored:
                yield Row(place, package, workflow, said, tuple(ignored), title if offered else None)


def checked(typed: Mapping[str, Cell], vocabulary: Vocabulary) -> Said:
    """What staff have typed elsewhere than in a table, held to the rules for a row. Raises SetupError."""
    row = {column: cell for column, cell in typed.items() if xml_safe(str(cell)).strip()}
    faults: list[Text] = []
    values = _values({"package": "-", **row}, Place(""), _READERS, vocabulary, faults)
    if faults:
        raise SetupError(*(Text("entry-fault", **dict(each.params)) for each in faults))
    return _said(values)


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
    if "lift" in values and values["lift"] == values.get("restriction"):
        found.append(fault(place, "lift", Text("cell-lift-and-restriction")))
    stated = values.get("license", "")
    known = _OTHER_LICENSE.fullmatch(stated) or is_out_of_print_note(stated)
    if stated and not known and ("?" in stated or not meanings(_statement(stated, place), vocabulary)):
        found.append(fault(place, "license", Text("cell-license", value=stated)))
    faults += found
    return {} if found else values


def _statement(text: str, place: Place) -> Statement:
    return Statement(place=replace(place, field="license"), value=text, text=text)


def _said(values: dict[str, Any]) -> Said:
    """A row that has nothing but its key, or only a note, says nothing."""
    said = {column: str(value) for column, value in values.items() if value and column not in ("package", "workflow")}
    return said if said.keys() - {"decided_by", "note"} else {}


def facts_of(said: Said, place: Place) -> list[Fact]:
    get = said.get
    other = _OTHER_LICENSE.fullmatch(get("license", ""))
    entry = StaffEntry(
        place=place,
        value="; ".join(f"{column}: {value}" for column, value in said.items()),
        status=Status(said["status"]) if "status" in said else None,
        other_license=other[1] if other else "",
        contract=Contract(said["contract_date"], said["contract"], get("file_number", ""))
        if "contract" in said
        else None,
        orphaned="orphaned" in said,
        out_of_print="out_of_print" in said,
        restriction=Restriction(RestrictionKind(said["restriction"]), get("restriction_note", ""))
        if "restriction" in said
        else None,
        lift=RestrictionKind(said["lift"]) if "lift" in said else None,
        decided_by=get("decided_by", ""),
        note=get("note", ""),
    )
    return [entry, _statement(said["license"], place)] if "license" in said and not other else [entry]
