"""What may stand in a cell of the rights table. Each reader gives it in one spelling, or raises BadCell."""

import re
from collections.abc import Iterable
from datetime import date
from typing import TypeVar

from sip_rights.base import dates
from sip_rights.base.files.charsets import is_garbled
from sip_rights.base.language import Place, Text
from sip_rights.base.words import plain_words
from sip_rights.facts.model import GND, PersonNumber, Statement
from sip_rights.facts.numbers import PPN_SERIES, is_ppn, series_named
from sip_rights.record.licenses import from_text
from sip_rights.record.model import RestrictionKind, Status
from sip_rights.rules.statements import meanings
from sip_rights.sources.table.sheets import Cell
from sip_rights.wording.patterns import lazy
from sip_rights.wording.rights.reservations import is_out_of_print_note
from sip_rights.wording.rights.vocabulary import Vocabulary

_Meaning = TypeVar("_Meaning")

OTHER_LICENSE = re.compile(r"(?:other|sonstige)\s*:\s*(\S.*)", re.I | re.S)
CONTRACT_YEARS = 70
"""How far back a year of two digits is taken to lie."""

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
_ANSWERS = {True: "yes|y|ja|j|x|1|wahr", False: "no|n|nein|0|falsch"}
_SPREADSHEETS_OWN = lazy(
    r"(?P<number>\d[.,]\d+E\+\d+|#{3,})"
    r"|(?P<error>#(?:N/A|NV|DIV/0!|[A-ZÜ]+[!?])|(?-i:Err|Fehler):\d{3})"
    r"|(?P<formula>=[A-Z.]+\(.*\)|=\$?[A-Z]+\$?\d+)",
    re.I,
)
_PERSON_NUMBER = lazy(
    r"(?:\((?P<isil>DE-\d+)\)|(?P<gnd>(?:https?://)?d-nb\.info/gnd|gnd)[ :/-]|(?P<label>[a-z][a-z0-9]+):|PPN-?)?"
    r"\s*(?P<number>\d[\d-]*X?)(?:[.,]00?)?",
    re.I,
)


class BadCell(Exception):
    def __init__(self, cause: Text) -> None:
        self.cause = cause


def folded(text: str) -> str:
    return re.sub(r"([aou])e", r"\1", plain_words(text)).replace(" ", "")


def spellings(words_by_meaning: dict[_Meaning, str]) -> dict[str, _Meaning]:
    return {
        folded(word): meaning
        for meaning, words in words_by_meaning.items()
        for word in (str(meaning), *words.split("|"))
    }


def any_tells_rights(values: Iterable[Cell]) -> bool:
    """Is one of them a status, a kind of restriction or a licence?"""
    words = {*spellings(_STATUSES), *spellings(_RESTRICTIONS)}
    # Shelf marks and the like differ only in their numbers, of which no licence has one with two digits.
    kinds = re.sub(r"\d{2,}", "00", "\0".join(map(str, values))).split("\0")
    return any(folded(each) in words or from_text(each) for each in set(kinds))


def _one_of(cell: Cell, words_by_meaning: dict[_Meaning, str]) -> _Meaning:
    # A question mark is somebody's doubt, and must not be folded away with the other punctuation.
    meaning = None if "?" in text(cell) else spellings(words_by_meaning).get(folded(str(cell)))
    if meaning is None:
        allowed = tuple(f"{key} ({words.partition('|')[0]})" for key, words in words_by_meaning.items())
        raise BadCell(Text("cell-not-one-of", value=str(cell), allowed=allowed))
    return meaning


def status(cell: Cell) -> str:
    return _one_of(cell, _STATUSES).value


def restriction_kind(cell: Cell) -> str:
    return _one_of(cell, _RESTRICTIONS).value


def yes_or_no(cell: Cell) -> str:
    """No says nothing."""
    try:
        return "True" if cell != "-" and _one_of(cell, _ANSWERS) else ""
    except BadCell:
        raise BadCell(Text("cell-yes-or-no", value=str(cell))) from None


def text(cell: Cell) -> str:
    if isinstance(cell, date):
        raise BadCell(Text("cell-became-date", value=cell.isoformat()))
    if found := _SPREADSHEETS_OWN().fullmatch(cell):
        if found["formula"]:
            raise BadCell(Text("cell-not-calculated"))
        raise BadCell(Text("cell-error" if found["error"] else "cell-mangled", value=cell))
    if not cell.isascii() and is_garbled(cell):
        raise BadCell(Text("cell-garbled", value=cell))
    return cell


def are_plain_texts(column: list[Cell]) -> bool:
    """True only if `text` would take each as it is. One look at the whole tells that of most columns."""
    try:
        whole = "\n".join(column)  # type: ignore[arg-type]
    except TypeError:
        return False
    return not any(sign in whole for sign in ("#", "=", "E+", "e+", "Err:", "Fehler:")) and (
        whole.isascii() or not is_garbled(whole)
    )


def license_(cell: Cell, vocabulary: Vocabulary) -> str:
    stated = text(cell)
    if OTHER_LICENSE.fullmatch(stated) or is_out_of_print_note(stated):
        return stated
    if "?" in stated or not meanings(Statement(place=Place(""), value=stated, text=stated), vocabulary):
        raise BadCell(Text("cell-license", value=stated))
    return stated


def day(cell: Cell, *, short_years: bool = False) -> str:
    """YYYY-MM-DD. A date that can be read in two ways is refused."""
    if isinstance(cell, date):
        return cell.isoformat()
    days = dates.possible_days(_without_time(text(cell)))
    if short_years and not days:
        now = date.today().year
        days = dates.possible_days_within(_without_time(cell), range(now - CONTRACT_YEARS, now + 1))
    if len(days) > 1:
        raise BadCell(Text("cell-date-ambiguous", value=cell))
    if not days:
        raise BadCell(Text("cell-date", value=cell))
    return days.pop().isoformat()


def has_short_year(cell: Cell) -> bool:
    """For a cell that `day` has taken."""
    return isinstance(cell, str) and not dates.possible_days(_without_time(cell))


def _without_time(written: str) -> str:
    return re.sub(r",?[ T]\d\d?:\d\d.*$", "", written) if ":" in written else written


def year(cell: Cell) -> str:
    """Never that of a date: a spreadsheet that takes 1950 for one makes it 3 May 1905."""
    found = re.fullmatch(r"([12][0-9]{3})(?:[.,]00?)?", text(cell))
    if not found:
        raise BadCell(Text("cell-year", value=str(cell)))
    return found[1]


def death_year(cell: Cell) -> str:
    if int(died := year(cell)) > date.today().year:
        raise BadCell(Text("cell-year-to-come", value=died))
    return died


def person(cell: Cell) -> str:
    """A name as it is typed, or a number as `(DE-588)118540238`, bare if its series is not said."""
    number = person_number(written := text(cell))
    if number is None:
        if "?" in written or re.search(r"\d{5}|\d[.,' ]\d{3}\b", written) or not any(map(str.isalpha, written)):
            raise BadCell(Text("cell-person", value=written))
        return written
    series, value = number
    if series in (GND, *PPN_SERIES, "") and not is_ppn(value):
        raise BadCell(Text("cell-person", value=written))
    return f"({series}){value}" if series else value


def person_number(written: str) -> PersonNumber | None:
    """None for a name. Spreadsheets drop leading zeros; the check digit makes it safe to put them back."""
    found = _PERSON_NUMBER().fullmatch(written.rstrip("/"))
    if not found:
        return None
    series = GND if found["gnd"] else series_named(found["isil"] or found["label"] or "ppn")
    if series is None:
        return None
    value = found["number"].upper()
    return series, value.zfill(9) if len(value) > 5 and is_ppn(value.zfill(9)) else value
