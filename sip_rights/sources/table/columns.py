"""The columns of the rights table, and the headers by which they are known."""

from collections.abc import Sequence
from difflib import get_close_matches

from sip_rights.base.language import Text
from sip_rights.sources.table import cells
from sip_rights.sources.table.sheets import Cell
from sip_rights.wording.word_lists import WordList

COLUMNS = {
    "package": "Paket|Paketname",
    "workflow": "Arbeitsablauf",
    "status": "Rechtsstatus|Urheberrechtsstatus|Entscheidung",
    "license": "Lizenz|licence",
    "orphaned": "verwaist|verwaistes Werk",
    "out_of_print": "vergriffen|vergriffenes Werk",
    "contract": "Vertrag",
    "contract_date": "Vertragsdatum",
    "file_number": "Aktenzeichen|Vertragsnummer",
    "restriction": "Einschränkung|Beschränkung",
    "restriction_note": "Einschränkungstext|Einschränkungshinweis|Einschränkungsnotiz|Einschränkung Hinweis",
    "lift": "aufheben|Aufhebung|Einschränkung aufheben|aufgehoben",
    "person": "Person",
    "died": "Todesjahr|Sterbejahr|gestorben",
    "from_year": "ab Jahr|von Jahr|Jahr von|Jahr ab",
    "to_year": "bis Jahr|Jahr bis",
    "harmless": "unbedenklich",
    "decided_by": "entschieden von|Bearbeiter|Bearbeiterin",
    "note": "Notiz|Bemerkung|Anmerkung|Hinweis",
}
"""The name of each column, with its other headers joined by `|`."""
INFORMATIONAL_COLUMNS = {"title": "Titel", "reason": "Grund"}
"""Columns that say nothing about rights. They come from review.csv, the list of packages awaiting a decision."""

_HEADERS = cells.spellings({name: others.split("|") for name, others in (COLUMNS | INFORMATIONAL_COLUMNS).items()})
_DEATH_COLUMNS = {"person", "died"}
_EVERYDAY = {*_DEATH_COLUMNS, "from_year", "to_year"}
"""Columns that resemble by chance the headers of columns that staff add (Jahr, Personen). A header must be closer to
these to count as a misspelling.
"""
_ABOUT_RIGHTS = WordList("table", "header-about-rights")


def column_named(header: Cell) -> str | None:
    """Return the standard name of the rights table's column for a header cell, such as `license` for `Lizenz`.

    Returns None if the header is unknown or begins with `#`.
    """
    return None if str(header).startswith("#") else _HEADERS.get(cells.keyword_form(str(header)))


def columns_named(header: Sequence[Cell]) -> list[str]:
    """Return the standard column name for each cell of a rights table's header row, with "" for an unknown one.

    The columns for a person and a year of death are recognised only together, or if a cell is exactly `died`. Staff may
    keep a lone `Person` or `Todesjahr` for their own use.
    """
    names = [column_named(each) or "" for each in header]
    if _DEATH_COLUMNS.issubset(names) or "died" in header:
        return names
    return ["" if name in _DEATH_COLUMNS else name for name in names]


def is_header(row: list[Cell]) -> bool:
    """Tell whether a row is a rights table's header: it names the column `package`, `workflow`, `person` or `harmless`.

    It must have a second filled cell too, so that a title such as "Workflow" above the table is not taken for the
    header.
    """
    return sum(map(bool, row)) > 1 and not {"package", "workflow", "person", "harmless"}.isdisjoint(columns_named(row))


def is_remark(row: Sequence[Cell]) -> bool:
    """Tell whether a row is a remark: its first cell begins with `#`, and all others are empty."""
    return bool(row) and str(row[0]).startswith("#") and not any(row[1:])


def hint_if_misnamed(header: str, values: set[Cell]) -> Text | None:
    """Return a hint for staff if a rights table's unknown column looks misspelled, or seems to be about rights.

    Both the header and the values are examined, since ignoring such a column could lose a restriction. None means that
    the column can be ignored.
    """
    spelling = cells.keyword_form(header)
    for columns, likeness in ((COLUMNS.keys() - _EVERYDAY, 0.75), (_EVERYDAY, 0.88)):
        known = {each: column for each, column in _HEADERS.items() if column in columns}
        if spelling not in known and (close := get_close_matches(spelling, known, n=1, cutoff=likeness)):
            return Text("did-you-mean", name=known[close[0]])
    if _ABOUT_RIGHTS.matches(spelling) or cells.any_states_rights(values):
        return Text("table-columns", names=tuple(COLUMNS))
    return None
