"""The staff's rights table: decisions, contracts and rulings that are in no catalogue."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

from sip_rights.catalogue import table_cells as cells
from sip_rights.catalogue.numbers import Number, is_ppn
from sip_rights.catalogue.sheets import Cell, Sheet, read_sheets
from sip_rights.findings import Finding, SetupError
from sip_rights.language import Place, Text, printable
from sip_rights.record.model import Contract, Restriction
from sip_rights.record.serialise import xml_safe
from sip_rights.rules.facts import Fact, Relation, StaffEntry, Statement
from sip_rights.rules.statements import is_out_of_print_note, meanings
from sip_rights.rules.vocabulary import Vocabulary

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
_ENDINGS = re.compile(r"\.(?:zip|tar|tgz|tar\.gz|xml)$", re.I)


@dataclass
class Rows:
    """What the table holds for one package."""

    named: list[Fact] = field(default_factory=list)
    """From rows that name the package. They have its record built anew."""
    inherited: list[Fact] = field(default_factory=list)
    """From rows that name its host."""
    standing: list[Fact] = field(default_factory=list)
    """From rows for its workflow. They count only for a record that is built."""
    findings: list[Finding] = field(default_factory=list)


class Table:
    def __init__(self) -> None:
        self._packages: dict[str, list[Fact]] = {}
        self._workflows: dict[str, list[Fact]] = {}
        self._ignored: dict[str, Finding] = {}

    @classmethod
    def read(cls, path: Path, vocabulary: Vocabulary) -> "Table":
        """Raises SetupError with every fault, each with its row and column."""
        table, faults = cls(), list[Text]()
        sheets = [sheet for sheet in read_sheets(path, is_header) if any(map(is_header, sheet.rows))]
        if not sheets:
            raise SetupError(Text("table-no-header", file=str(path)))
        for sheet in sheets:
            file = f"{path.name} ({sheet.name})" if len(sheets) > 1 else path.name
            for place, row, ignored in _rows(sheet, file, faults):
                if ignored:
                    key = _key(str(row.get("package") or row.get("workflow")))
                    table._ignored[key] = Finding("table-column-ignored", place, columns=tuple(ignored))
                table._add(_values(row, place, vocabulary, faults), place, faults)
        if faults:
            raise SetupError(*dict.fromkeys(faults))
        return table

    def _add(self, values: dict[str, Any], place: Place, faults: list[Text]) -> None:
        if not (facts := _facts(values, place)):
            return
        if "package" not in values:
            self._workflows.setdefault(_key(values["workflow"]), []).extend(facts)
            return
        earlier = self._packages.setdefault(_key(values["package"]), [])
        for other in earlier:
            if isinstance(other, StaffEntry) and other.status and values.get("status", other.status) != other.status:
                faults.append(_fault(place, "status", Text("cell-decisions-differ", other=other.place)))
        earlier += facts

    @property
    def content(self) -> list[tuple[str, str]]:
        """Equal for two tables that say the same, however they are laid out."""
        return sorted((key, it.value) for rows in (self._packages, self._workflows) for key in rows for it in rows[key])

    def rows_for(self, name: str, external_id: str, workflow: str, numbers: Iterable[Number]) -> Rows:
        rows = Rows(standing=list(self._workflows.get(_key(workflow), [])))
        names = {_key(each) for each in (name, printable(name), _ENDINGS.sub("", name), external_id) if each}
        keys = dict.fromkeys(sorted(names), Relation.ITEM)
        for number in numbers:
            own = number.relation in (Relation.ITEM, Relation.ORIGINAL)
            # A spreadsheet drops leading zeros. The check digit makes it safe to find the number without them.
            bare = number.value.lstrip("0") if is_ppn(number.value) else number.value
            for key in map(_key, (number.value, bare, f"PPN{number.value}", f"PPN {number.value}")):
                if key not in names and keys.get(key, Relation.ITEM) is Relation.ITEM:
                    keys[key] = Relation.ITEM if own else number.relation
        for key, relation in keys.items():
            facts = [replace(fact, relation=relation) for fact in self._packages.get(key, [])]
            (rows.named if relation is Relation.ITEM else rows.inherited).extend(facts)
        rows.findings += [self._ignored[key] for key in (*keys, _key(workflow)) if key in self._ignored]
        for key in sorted(names):
            if key.isdigit() and (bare := key.lstrip("0")) not in keys and bare in self._packages:
                row = self._packages[bare][0].place
                rows.findings.append(Finding("table-key-uncertain", row, key=bare, name=key))
        return rows


def is_header(row: list[Cell]) -> bool:
    """A key column and one more, so that a title such as "Workflow" above the table is not taken for it."""
    return bool({"package", "workflow"} & set(map(cells.column_named, row))) and sum(map(bool, row)) > 1


def _key(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split())).casefold()


def _fault(place: Place, column: str, cause: Text) -> Text:
    return Text("table-fault", file=place.file, row=place.line or 0, column=column, cause=cause)


def _rows(sheet: Sheet, file: str, faults: list[Text]) -> Iterator[tuple[Place, dict[str, Cell], list[str]]]:
    """Each row's cells by column, and the headers of the staff's own columns in which it has something."""
    start = next(count for count, row in enumerate(sheet.rows, 1) if is_header(row))
    header = sheet.rows[start - 1]
    columns = [cells.column_named(each) or "" for each in header]
    for column in sorted({each for each in columns if each and columns.count(each) > 1}):
        faults.append(_fault(Place(file, start), column, Text("cell-column-twice")))
    for count, row in enumerate(sheet.rows[start:], start + 1):
        if row == header or (sum(map(bool, row)) == 1 and str(row[0]).startswith("#")):
            continue
        values, ignored = {}, []
        for index, (title, column, cell) in enumerate(zip_longest(header, columns, row, fillvalue=""), start=1):
            if not xml_safe(str(cell)).strip() or str(title).startswith("#") or column in cells.FOR_THE_EYE:
                continue
            if column:
                values[column] = cell
            elif not title:
                faults.append(_fault(Place(file, count), str(index), Text("cell-no-header", value=str(cell))))
            elif hint := cells.misnamed(str(title), str(cell)):
                faults.append(_fault(Place(file, start), str(title), Text("cell-column-unknown", hint=hint)))
            else:
                ignored.append(str(title))
        if values:
            yield Place(file, count), values, ignored


def _values(row: dict[str, Cell], place: Place, vocabulary: Vocabulary, faults: list[Text]) -> dict[str, Any]:
    """The row's cells as what they mean, or nothing if one of them is faulty."""
    values, found = {}, []
    for column, cell in row.items():
        try:
            values[column] = _READERS.get(column, cells.text)(cell)
        except cells.BadCell as bad:
            found.append(_fault(place, column, bad.cause))
        if column in _NEEDS and _NEEDS[column] not in row:
            found.append(_fault(place, _NEEDS[column], Text("cell-needed", by=column)))
    if ("package" in row) == ("workflow" in row) and ("package" in row or "status" not in row):
        found.append(_fault(place, "package", Text("cell-one-key")))
    stated = values.get("license", "")
    known = _OTHER_LICENSE.fullmatch(stated) or is_out_of_print_note(stated)
    if stated and not known and ("?" in stated or not meanings(_statement(stated, place), vocabulary)):
        found.append(_fault(place, "license", Text("cell-license", value=stated)))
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
