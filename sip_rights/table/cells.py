"""The columns of the rights table, and what may stand in them."""

import difflib
import re
from datetime import date
from typing import TypeVar

from sip_rights import dates
from sip_rights.charsets import is_garbled
from sip_rights.language import Text
from sip_rights.record.licenses import from_text
from sip_rights.record.model import RestrictionKind, Status
from sip_rights.table.sheets import Cell
from sip_rights.words import plain_words

_Meaning = TypeVar("_Meaning")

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
    "decided_by": "entschieden von|Bearbeiter|Bearbeiterin",
    "note": "Notiz|Bemerkung|Anmerkung|Hinweis",
}
FOR_THE_EYE = {"title": "Titel", "reason": "Grund"}
"""Columns of review.csv that say nothing about rights."""

_STATUSES = {
    Status.PUBLIC_DOMAIN: "gemeinfrei",
    Status.COPYRIGHTED: "geschützt|urheberrechtlich geschützt|urheberrechtsbehaftet",
    Status.UNDEFINED: "ungeklärt",
}
_RESTRICTIONS = {
    RestrictionKind.CHILD_PROTECTION: "Jugendschutz",
    RestrictionKind.CONFIDENTIAL: "vertraulich|vertrauliche Inhalte|Vertraulichkeit",
    RestrictionKind.UNCONSTITUTIONAL: "verfassungswidrig|verfassungswidrige Inhalte",
    RestrictionKind.OTHER: "sonstige|sonstiges|sonstige Einschränkung",
    RestrictionKind.PERSONAL_RIGHT: "Persönlichkeitsrecht|Persönlichkeitsrechte|personalRights",
    RestrictionKind.PORNOGRAPHIC: "Pornografie|Pornographie|pornografische Inhalte",
    RestrictionKind.TRADEMARK: "Markenrecht|Marke",
}
_ABOUT_RIGHTS = re.compile("restri|schrank|sperr|embargo|schutz|recht|right|li[cz]en|vertrag|contract|urteil|status")
_ANSWERS = {True: "yes|y|ja|j|x|1|wahr", False: "no|n|nein|0|falsch"}


class BadCell(Exception):
    def __init__(self, cause: Text) -> None:
        self.cause = cause


def _folded(text: str) -> str:
    return re.sub(r"([aou])e", r"\1", plain_words(text)).replace(" ", "")


def _spellings(meanings: dict[_Meaning, str]) -> dict[str, _Meaning]:
    return {_folded(word): meaning for meaning, words in meanings.items() for word in (str(meaning), *words.split("|"))}


_HEADERS = _spellings(COLUMNS | FOR_THE_EYE)


def column_named(header: Cell) -> str | None:
    return None if str(header).startswith("#") else _HEADERS.get(_folded(str(header)))


def misnamed(header: str, value: str) -> Text | None:
    """A hint, if an unknown column looks like one of ours or as if it held rights: ignoring it could lose one."""
    ours = {spelling: column for spelling, column in _HEADERS.items() if column in COLUMNS}
    if close := difflib.get_close_matches(_folded(header), ours, n=1, cutoff=0.75):
        return Text("did-you-mean", name=ours[close[0]])
    telling = _folded(value) in {*_spellings(_STATUSES), *_spellings(_RESTRICTIONS)} or from_text(value)
    return Text("table-columns", names=tuple(COLUMNS)) if telling or _ABOUT_RIGHTS.search(_folded(header)) else None


def _one_of(cell: Cell, meanings: dict[_Meaning, str]) -> _Meaning:
    # A question mark is somebody's doubt, and must not be folded away with the other punctuation.
    meaning = None if "?" in str(cell) else _spellings(meanings).get(_folded(str(cell)))
    if meaning is None:
        allowed = tuple(f"{key} ({words.partition('|')[0]})" for key, words in meanings.items())
        raise BadCell(Text("cell-not-one-of", value=str(cell), allowed=allowed))
    return meaning


def status(cell: Cell) -> Status:
    return _one_of(cell, _STATUSES)


def restriction_kind(cell: Cell) -> RestrictionKind:
    return _one_of(cell, _RESTRICTIONS)


def yes_or_no(cell: Cell) -> bool:
    try:
        return cell != "-" and _one_of(cell, _ANSWERS)
    except BadCell:
        raise BadCell(Text("cell-yes-or-no", value=str(cell))) from None


def text(cell: Cell) -> str:
    if isinstance(cell, date):
        raise BadCell(Text("cell-became-date", value=cell.isoformat()))
    if re.fullmatch(r"\d[.,]\d+E\+\d+|#(?:N/A|NV|REF!|BEZUG!|VALUE!|WERT!|NAME\?)", cell, re.I):
        raise BadCell(Text("cell-mangled", value=cell))
    if is_garbled(cell):
        raise BadCell(Text("cell-garbled", value=cell))
    return cell


def remark(cell: Cell) -> str:
    return str(cell)


def day(cell: Cell) -> str:
    """YYYY-MM-DD. A date that can be read in two ways is refused."""
    if isinstance(cell, date):
        return cell.isoformat()
    days = dates.readings(re.sub(r"[ T]\d\d?:\d\d.*$", "", cell))
    if len(days) > 1:
        raise BadCell(Text("cell-date-ambiguous", value=cell))
    if not days:
        raise BadCell(Text("cell-date", value=cell))
    return days.pop().isoformat()
