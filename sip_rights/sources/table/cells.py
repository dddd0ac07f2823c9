"""Checking single cells of the rights table. Each column's function returns a normalised value, or raises BadCell."""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from typing import TypeVar

from sip_rights.base import dates
from sip_rights.base.files.charsets import is_garbled
from sip_rights.base.language import Text
from sip_rights.base.words import plain_words
from sip_rights.facts.model import GND, PersonNumber
from sip_rights.facts.numbers import PPN_SERIES, is_ppn, series_named
from sip_rights.record.licenses import from_text
from sip_rights.record.model import RestrictionKind, Status
from sip_rights.sources.table.sheets import Cell
from sip_rights.understanding.background import wording_key
from sip_rights.understanding.statements import names_anything_known
from sip_rights.wording.patterns import lazy
from sip_rights.wording.rights.reservations import is_out_of_print_note
from sip_rights.wording.rights.vocabulary import Vocabulary
from sip_rights.wording.word_lists import WordList

_Meaning = TypeVar("_Meaning")

CONTRACT_YEARS = 70
"""How many years back a contract's date with a year of two digits may lie."""

_STATUSES = {
    Status.PUBLIC_DOMAIN: WordList("table", "public-domain"),
    Status.COPYRIGHTED: WordList("table", "copyrighted"),
    Status.UNDEFINED: WordList("table", "undefined"),
}
_RESTRICTIONS = {
    RestrictionKind.CHILD_PROTECTION: WordList("table", "child-protection"),
    RestrictionKind.CONFIDENTIAL: WordList("table", "confidential"),
    RestrictionKind.UNCONSTITUTIONAL: WordList("table", "unconstitutional"),
    RestrictionKind.OTHER: WordList("table", "other-restriction"),
    RestrictionKind.PERSONAL_RIGHT: WordList("table", "personal-right"),
    RestrictionKind.PORNOGRAPHIC: WordList("table", "pornographic"),
    RestrictionKind.TRADEMARK: WordList("table", "trademark"),
}
_ANSWERS = {True: WordList("table", "yes"), False: WordList("table", "no")}
_OTHER_LICENSE = WordList("table", "other-license")
_SPREADSHEET_ERROR = WordList("table", "spreadsheet-error")
_MAY_BE_AN_ERROR = lazy(r"#|:\d{3}")
"""What every error of a spreadsheet has in it."""
_SPREADSHEET_ARTEFACT = lazy(r"\d[.,]\d+E\+\d+|#{3,}|(?P<formula>=[A-Z.]+\(.*\)|=\$?[A-Z]+\$?\d+)", re.I)
"""What else a spreadsheet leaves in place of a value: a number that has lost digits, or a bare formula."""
_PERSON_NUMBER = lazy(
    r"(?:\((?P<isil>DE-\d+)\)|(?P<gnd>(?:https?://)?d-nb\.info/gnd|gnd)[ :/-]|(?P<label>[a-z][a-z0-9]+):|PPN-?)?"
    r"\s*(?P<number>\d[\d-]*X?)(?:[.,]00?)?",
    re.I,
)


class BadCell(Exception):
    """A cell's content is not allowed in its column. `cause` tells staff why."""

    def __init__(self, cause: Text) -> None:
        self.cause = cause


def keyword_form(text: str) -> str:
    """Return the form in which a text is compared with the rights table's headers and keywords.

    That is the folded text without punctuation and blanks, in which `ä`, `ae` and `a` are the same.
    """
    return re.sub(r"([aou])e", r"\1", plain_words(text)).replace(" ", "")


def spellings(synonyms: Mapping[_Meaning, Iterable[str]]) -> dict[str, _Meaning]:
    """Turn values and their synonyms into a dict from each word, in its `keyword_form`, to its value.

    A value's own name counts as one of its words.
    """
    return {keyword_form(word): meaning for meaning, words in synonyms.items() for word in (str(meaning), *words)}


def _keywords(lists: Mapping[_Meaning, WordList]) -> dict[str, _Meaning]:
    return spellings({meaning: each.words for meaning, each in lists.items()})


def any_states_rights(values: Iterable[Cell]) -> bool:
    """Tell whether any of the spreadsheet cells names a copyright status, a kind of restriction or a licence."""
    words = {*_keywords(_STATUSES), *_keywords(_RESTRICTIONS)}
    # Shelf marks and the like differ only in their numbers, of which no licence has one with two digits.
    kinds = re.sub(r"\d{2,}", "00", "\0".join(map(str, values))).split("\0")
    return any(keyword_form(each) in words or from_text(each) for each in set(kinds))


def _one_of(cell: Cell, lists: Mapping[_Meaning, WordList]) -> _Meaning:
    """Return which of several allowed values a cell names, such as `publicdomain` for "gemeinfrei".

    `lists` has the synonyms of each allowed value. Raises BadCell, with the allowed words, if the cell names no such
    value or holds a question mark.
    """
    # A question mark is somebody's doubt, and must not be folded away with the other punctuation.
    meaning = None if "?" in text(cell) else _keywords(lists).get(keyword_form(str(cell)))
    if meaning is None:
        allowed = tuple(f"{key} ({each.definition.entry[0].words.split()[0]})" for key, each in lists.items())
        raise BadCell(Text("cell-not-one-of", value=str(cell), allowed=allowed))
    return meaning


def status(cell: Cell) -> str:
    return _one_of(cell, _STATUSES).value


def restriction_kind(cell: Cell) -> str:
    return _one_of(cell, _RESTRICTIONS).value


def yes_or_no(cell: Cell) -> str:
    """Return "True" for a cell that says yes, and "" for a no or a dash, which count like an empty cell.

    Raises BadCell for anything else.
    """
    try:
        return "True" if cell != "-" and _one_of(cell, _ANSWERS) else ""
    except BadCell:
        raise BadCell(Text("cell-yes-or-no", value=str(cell))) from None


def text(cell: Cell) -> str:
    """Return a cell's text, unless a spreadsheet has spoiled it.

    Raises BadCell for a date, an error, a bare formula, a number that has lost digits, or garbled letters.
    """
    if isinstance(cell, date):
        raise BadCell(Text("cell-became-date", value=cell.isoformat()))
    if _MAY_BE_AN_ERROR().search(cell) and _SPREADSHEET_ERROR.matches(cell):
        raise BadCell(Text("cell-error", value=cell))
    if found := _SPREADSHEET_ARTEFACT().fullmatch(cell):
        raise BadCell(Text("cell-not-calculated") if found["formula"] else Text("cell-mangled", value=cell))
    if not cell.isascii() and is_garbled(cell):
        raise BadCell(Text("cell-garbled", value=cell))
    return cell


def wording(cell: Cell) -> str:
    """Return the wording that a cell declares harmless. It is a producer's text, and so may look like anything.

    Raises BadCell if a spreadsheet has made a date or an error of it, or if it has nothing but markup.
    """
    if isinstance(cell, date) or (cell.isupper() and _SPREADSHEET_ERROR.matches(cell)):
        return text(cell)
    if not wording_key(cell):
        raise BadCell(Text("cell-empty"))
    return cell


def are_plain_texts(column: list[Cell]) -> bool:
    """Tell quickly whether a whole column is text with no sign of spreadsheet errors, formulas or garbled letters.

    If so, the function `text` would accept every cell as it is. False only means that each cell must be checked.
    """
    try:
        whole = "\n".join(column)  # type: ignore[arg-type]
    except TypeError:
        return False
    if _MAY_BE_AN_ERROR().search(whole) or any(sign in whole for sign in ("=", "E+", "e+")):
        return False
    return whole.isascii() or not is_garbled(whole)


def other_license(stated: str) -> str:
    """Return the description in a licence that staff have written as `other: DESCRIPTION`, or "" for any other text."""
    label, _, description = stated.partition(":")
    return description.strip() if description and _OTHER_LICENSE.matches(label) else ""


def license_(cell: Cell, vocabulary: Vocabulary) -> str:
    """Check a cell of the licence column, and return its text.

    It must be a known licence or other rights statement, a note that the work is out of print, or `other:` with free
    text. Raises BadCell otherwise.
    """
    stated = text(cell)
    if other_license(stated) or is_out_of_print_note(stated):
        return stated
    if "?" in stated or not names_anything_known(stated, vocabulary):
        raise BadCell(Text("cell-license", value=stated))
    return stated


def day(cell: Cell, *, short_years: bool = False) -> str:
    """Return the date in a cell as YYYY-MM-DD. Raises BadCell if there is none, or it can be read in two ways.

    With `short_years`, a year of two digits is taken from the last CONTRACT_YEARS years.
    """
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
    """Tell whether a cell that is known to hold a valid date gives the year with only two digits."""
    return isinstance(cell, str) and not dates.possible_days(_without_time(cell))


def _without_time(written: str) -> str:
    return re.sub(r",?[ T]\d\d?:\d\d.*$", "", written) if ":" in written else written


def year(cell: Cell) -> str:
    """Return the year of four digits in a cell, or raise BadCell.

    The year of a date is never taken: a spreadsheet that mistakes 1950 for a date makes it 3 May 1905.
    """
    found = re.fullmatch(r"([12][0-9]{3})(?:[.,]00?)?", text(cell))
    if not found:
        raise BadCell(Text("cell-year", value=str(cell)))
    return found[1]


def death_year(cell: Cell) -> str:
    """Return the year in a cell. Raises BadCell if it is no year or lies in the future."""
    if int(died := year(cell)) > date.today().year:
        raise BadCell(Text("cell-year-to-come", value=died))
    return died


def person(cell: Cell) -> str:
    """Check a cell that identifies a person by name or by number, and return its normalised text.

    A name is returned unchanged. A number gets its numbering system as a prefix, as in `(DE-588)118540238`, if the cell
    names a system. Raises BadCell for a wrong check digit. Also raises it for other text that has a question mark, no
    letters, five digits in a row or grouped digits such as `118.540.238`, since a spreadsheet may have spoiled a
    number.
    """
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
    """Parse a person's identifier, such as a GND number or URL, into its numbering system and number.

    Returns None for any other text, such as a name. The system is "" if the text names none. Spreadsheets drop leading
    zeros, which are put back where the check digit confirms it.
    """
    found = _PERSON_NUMBER().fullmatch(written.rstrip("/"))
    if not found:
        return None
    series = GND if found["gnd"] else series_named(found["isil"] or found["label"] or "ppn")
    if series is None:
        return None
    value = found["number"].upper()
    return series, value.zfill(9) if len(value) > 5 and is_ppn(value.zfill(9)) else value
