"""The checks on a row of the rights table: how each column is read, and which columns go together."""

from collections.abc import Callable, Iterator, Mapping, Set
from functools import partial
from typing import TypeAlias

from sip_rights.base.language import Text
from sip_rights.sources.table import cells
from sip_rights.sources.table.columns import COLUMNS, INFORMATIONAL_COLUMNS
from sip_rights.sources.table.sheets import Cell
from sip_rights.wording.rights.vocabulary import Vocabulary

CellReader: TypeAlias = Callable[[Cell], str]
CellFault: TypeAlias = tuple[str, Text]
"""A column, and what is wrong there."""

SIGNATURE = frozenset({"decided_by", "note"})
"""The columns that say who wrote a row and why, and nothing about rights."""
COMPARED = ("lift", "to_year", "person")
"""The columns that `value_faults` compares with others. A row with none of them filled needs no such check."""

_NEEDS = {
    "contract": "contract_date",
    "contract_date": "contract",
    "file_number": "contract",
    "restriction_note": "restriction",
    "status": "package",
    "lift": "package",
    "person": "died",
    "died": "person",
    "from_year": "to_year",
    "to_year": "status",
}
"""For a column that is filled, the column that must be filled too."""
_IN_A_CUTOFF = {"package", "status", "from_year", "to_year", "restriction", "restriction_note", *SIGNATURE}
"""The columns allowed in a "cutoff": a row that decides on the issues of a serial in a range of years."""


def readers(vocabulary: Vocabulary, *, short_years: bool) -> dict[str, CellReader]:
    """Return, for each column of the rights table, the function that checks and normalises its cells.

    With `short_years` a date may have a year of two digits, since spreadsheets save dates that way unasked.
    """
    special: dict[str, CellReader] = {
        "status": cells.status,
        "license": partial(cells.license_, vocabulary=vocabulary),
        "orphaned": cells.yes_or_no,
        "out_of_print": cells.yes_or_no,
        "contract_date": partial(cells.day, short_years=short_years),
        "restriction": cells.restriction_kind,
        "lift": cells.restriction_kind,
        "person": cells.person,
        "died": cells.death_year,
        "from_year": cells.year,
        "to_year": cells.year,
        "harmless": cells.wording,
    }
    return dict.fromkeys(COLUMNS, cells.text) | dict.fromkeys((*SIGNATURE, *INFORMATIONAL_COLUMNS), str) | special


def column_faults(filled: Set[str]) -> Iterator[CellFault]:
    """Check that the filled columns of a rights table row go together, and yield (column, message) for each fault.

    Examples of faults are a contract without a date, and a row that names both a package and a workflow.
    """
    filled = filled - INFORMATIONAL_COLUMNS.keys()
    if "harmless" in filled:
        yield from _faults_beside_a_wording(filled)
        return
    for column, needed in _NEEDS.items():
        if column in filled and needed not in filled:
            yield needed, Text("cell-needed", by=column)
    keys = filled & {"package", "workflow"}
    is_for_a_person = "person" in filled and filled <= {"person", "died", *SIGNATURE}
    if len(keys) == 2 or (filled and not keys and not is_for_a_person and "status" not in filled):
        yield "package", Text("cell-one-key")
    if "workflow" in filled and "person" in filled:
        yield "person", Text("cell-person-and-workflow")


def _faults_beside_a_wording(filled: Set[str]) -> Iterator[CellFault]:
    """Yield the faults of a row that declares a wording harmless. It must say who and why, and decide nothing else."""
    for column in sorted(SIGNATURE - filled):
        yield column, Text("cell-harmless-unsigned")
    for column in sorted(filled - {"harmless", "package", "workflow", *SIGNATURE}):
        yield column, Text("cell-not-beside-harmless")
    if {"package", "workflow"} <= filled:
        yield "package", Text("cell-one-key")


def value_faults(row: Mapping[str, str]) -> Iterator[CellFault]:
    """Yield a column and an error message for each conflict within a rights table row, such as years in reverse order.

    `row` holds only the filled cells, each of which has passed its own check.
    """
    if "lift" in row and row["lift"] == row.get("restriction"):
        yield "lift", Text("cell-lift-and-restriction")
    if "person" in row and "package" not in row and not cells.person_number(row["person"]):
        yield "package", Text("cell-name-needs-package", name=row["person"])
    if "to_year" in row:
        if row.get("from_year", "") > row["to_year"]:
            yield "from_year", Text("cell-years-reversed", first=row["from_year"], last=row["to_year"])
        for column in (each for each in row if each not in _IN_A_CUTOFF and each not in INFORMATIONAL_COLUMNS):
            yield column, Text("cell-not-in-wall")


def conflicting_column(row: Mapping[str, str], other: Mapping[str, str]) -> str | None:
    """Return "died" or "status" if two rights table rows contradict each other in that column, and otherwise None.

    The caller passes rows for the same package or person. Years of death conflict only for the same person, and
    copyright statuses only if the rows cover the same issues of a serial, or neither is limited to certain years.
    """
    if "died" in row and "died" in other and row["died"] != other["died"] and _same_person(row, other):
        return "died"
    if "status" in row and "status" in other and row["status"] != other["status"] and _same_issues(row, other):
        return "status"
    return None


def _same_person(row: Mapping[str, str], other: Mapping[str, str]) -> bool:
    """Tell whether two rights table rows name the same person, by number or by name.

    A number without a numbering system (such as GND) fits any system.
    """
    ours, theirs = cells.person_number(row["person"]), cells.person_number(other["person"])
    if ours and theirs:
        return ours[1] == theirs[1] and (ours[0] == theirs[0] or "" in (ours[0], theirs[0]))
    return row["person"].casefold() == other["person"].casefold()


def _same_issues(row: Mapping[str, str], other: Mapping[str, str]) -> bool:
    """Tell whether two rights table rows both give a range of years and the ranges overlap, or neither gives one.

    For rows on the same work or serial, this means that they decide on the same issues.
    """
    if "to_year" in row and "to_year" in other:
        return row.get("from_year", "") <= other["to_year"] and other.get("from_year", "") <= row["to_year"]
    return "to_year" not in row and "to_year" not in other
