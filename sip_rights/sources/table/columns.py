"""The columns of the rights table, and the headers by which they are known."""

import re
from collections.abc import Sequence
from difflib import get_close_matches

from sip_rights.base.language import Text
from sip_rights.sources.table import cells
from sip_rights.sources.table.sheets import Cell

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
    "decided_by": "entschieden von|Bearbeiter|Bearbeiterin",
    "note": "Notiz|Bemerkung|Anmerkung|Hinweis",
}
INFORMATIONAL_COLUMNS = {"title": "Titel", "reason": "Grund"}
"""Columns of review.csv that say nothing about rights."""

_HEADERS = cells.spellings(COLUMNS | INFORMATIONAL_COLUMNS)
_LIFE = {"person", "died"}
_EVERYDAY = {*_LIFE, "from_year", "to_year"}
"""Staff's own columns resemble these by chance: Jahr, Personen."""
_ABOUT_RIGHTS = "restri|schrank|sperr|embargo|schutz|recht|right|li[cz]en|vertrag|contract|urteil|status|freig[ae]"


def column_named(header: Cell) -> str | None:
    return None if str(header).startswith("#") else _HEADERS.get(cells.folded(str(header)))


def columns_named(header: Sequence[Cell]) -> list[str]:
    """Empty for one that is not ours. `Person` or `Todesjahr` without the other is a column of the staff's own."""
    names = [column_named(each) or "" for each in header]
    if _LIFE.issubset(names) or "died" in header:
        return names
    return ["" if name in _LIFE else name for name in names]


def is_header(row: list[Cell]) -> bool:
    """A key column and one more, so that a title such as "Workflow" above the table is not taken for it."""
    return sum(map(bool, row)) > 1 and not {"package", "workflow", "person"}.isdisjoint(columns_named(row))


def is_remark(row: Sequence[Cell]) -> bool:
    """It has nothing but a first cell that begins with `#`."""
    return bool(row) and str(row[0]).startswith("#") and not any(row[1:])


def misnamed(header: str, values: set[Cell]) -> Text | None:
    """A hint, if an unknown column looks like one of ours or as if it held rights: ignoring it could lose one."""
    spelling = cells.folded(header)
    for columns, likeness in ((COLUMNS.keys() - _EVERYDAY, 0.75), (_EVERYDAY, 0.88)):
        ours = {each: column for each, column in _HEADERS.items() if column in columns}
        if spelling not in ours and (close := get_close_matches(spelling, ours, n=1, cutoff=likeness)):
            return Text("did-you-mean", name=ours[close[0]])
    if re.search(_ABOUT_RIGHTS, spelling) or cells.any_tells_rights(values):
        return Text("table-columns", names=tuple(COLUMNS))
    return None
