"""Parses a person's life dates, as they stand beside a name or in an authority record.

A text is first cut into signs, such as "a year" or "about". Life dates may show that a work is free only if every sign
is known, their order makes sense, and somebody can have lived so. Any other life dates can only protect.
"""

import re
from collections.abc import Sequence
from enum import StrEnum
from functools import cache, lru_cache

from msgspec import Struct

from sip_rights.facts.dates import UNCERTAINTY_YEARS, LifeDates
from sip_rights.wording.dates import year_words, years
from sip_rights.wording.word_lists import WordList

_POSSIBLE_AGES = range(10, 111)
"""The ages at which a creator may have died. A shorter span is more likely one of office or activity."""
_MAYBE_CUT_SHORT = range(180, 203)
"""Numbers that may be a recent year without its last figure, as in `1920-199`."""
_ANTIQUITY = 100
"""The year by which somebody with dates before Christ is taken to be born."""


class DateSign(StrEnum):
    """What a piece of life dates means. The values are single letters, so that a pattern can check their order."""

    YEAR = "Y"
    CENTURY = "C"
    UNKNOWN_YEAR = "U"
    ABOUT = "~"
    BEFORE = "<"
    AFTER = ">"
    OR = "o"
    AND = "/"
    UNTIL = "-"
    BORN = "b"
    DIED = "d"
    WENT_MISSING = "m"
    ESTIMATED = "E"
    ACTIVE = "A"
    BEFORE_CHRIST = "X"
    HARMLESS = "_"
    NOT_UNDERSTOOD = "!"


class DatePiece(Struct, frozen=True):
    """One sign in life dates. For a year or a century, `first` and `last` are the years that its spelling allows."""

    sign: DateSign
    first: int = 0
    last: int = 0


_WORDS = {
    DateSign.CENTURY: year_words.CENTURY,
    DateSign.BEFORE_CHRIST: WordList("dates", "before-christ"),
    DateSign.HARMLESS: WordList("dates", "beside-life-dates"),
    DateSign.BEFORE: year_words.BEFORE,
    DateSign.AFTER: year_words.AFTER,
    DateSign.ABOUT: year_words.ABOUT,
    DateSign.ESTIMATED: year_words.ESTIMATED,
    DateSign.OR: WordList("dates", "or"),
    DateSign.AND: WordList("dates", "and"),
    DateSign.UNTIL: WordList("dates", "until"),
    DateSign.BORN: WordList("dates", "born"),
    DateSign.DIED: WordList("dates", "died"),
    DateSign.WENT_MISSING: WordList("dates", "went-missing"),
    DateSign.ACTIVE: WordList("dates", "active"),
    DateSign.UNKNOWN_YEAR: WordList("dates", "unknown-year"),
}
"""The words for each sign. The first list that fits counts, so that the `B.` of `B.C.` is no birth."""
_SYMBOLS = {
    DateSign.YEAR: r"(?:1\d|20)(?:\d[xu?_.]|\d-(?=-|$)|[xu?_.]{2}|--)(?!\d)|[12][xu?]{3}|\d+",
    DateSign.HARMLESS: r"[ .,;:]+",
    DateSign.ABOUT: r"[?~]",
    DateSign.AND: "/",
    DateSign.UNTIL: "-+",
    DateSign.BORN: r"\*",
    DateSign.DIED: r"[†✝]|\+(?= ?\d)",
    DateSign.NOT_UNDERSTOOD: r"[^\W\d]+(?:-[^\W\d]+)*|.",
}
_OF_THE_WHOLE = (DateSign.ESTIMATED, DateSign.ACTIVE, DateSign.BEFORE_CHRIST)
"""The signs that apply to all of the life dates, wherever they stand."""
_EVENT = r"(?:[~<>]*[YC][~>]*(?:[o/][~<>]*[YC][~>]*)*|[U~]*)"
_ORDER = rf"b?{_EVENT}(?:(?:-[dm]?|[dm]){_EVENT}[dm]?)?"
"""The order of signs that makes sense: a birth, and perhaps a death. Each has alternative years, or none."""
_MOST_SIGNS = 30


@lru_cache(maxsize=1024)
def life_dates(text: str) -> LifeDates:
    """Parse a person's life dates, such as `1850-1921` or `geb. 1900, vermißt 1946`.

    A lone date such as `um 1783/1785` is no death year: all it shows is that the person was born by then. The same
    holds for years of activity. Dates that are not understood whole, or are impossible, give neither `born` nor `died`.
    """
    pieces = pieces_of(text)
    signs = _signs(pieces)
    birth, death = _birth_and_death(pieces)
    born, died = _last(birth), _last(death)
    is_uncertain = _has(death, DateSign.ABOUT, DateSign.OR) or _has(pieces, DateSign.ESTIMATED, DateSign.WENT_MISSING)
    margin = UNCERTAINTY_YEARS if is_uncertain else 0
    is_a_birth = len(birth) < len(pieces) or DateSign.BORN in signs
    born_from = _first(birth) if is_a_birth and not _has(birth, DateSign.BEFORE) else None

    is_in_order = len(signs) <= _MOST_SIGNS and re.fullmatch(_ORDER, _signs(pieces, without=_OF_THE_WHOLE))
    if is_in_order and DateSign.BEFORE_CHRIST in signs and 0 < (_last(pieces) or 0) < 1000:
        return LifeDates(born=_ANTIQUITY)
    if not is_in_order or DateSign.BEFORE_CHRIST in signs or not _is_possible(birth, death, signs):
        return _only_protecting(pieces if DateSign.ACTIVE in signs else birth, death, born_from, margin)
    if DateSign.ACTIVE in signs:
        return LifeDates(born=None if DateSign.AFTER in signs else _last(pieces), alive_in=_last_exact(pieces))

    has_latest_birth = not _has(birth, DateSign.AFTER)
    if not died or _has(death, DateSign.AFTER):
        return LifeDates(
            born=born if has_latest_birth else None,
            born_about=None if has_latest_birth else born,
            born_from=born_from,
            alive_in=_last_exact(death),
        )
    return LifeDates(
        born=min(born, died) if born and has_latest_birth else None,
        died=died + margin,
        exact=_signs(death) == DateSign.YEAR and _first(death) == died and not is_uncertain,
        uncertain=is_uncertain,
        born_from=born_from,
    )


def pieces_of(text: str) -> list[DatePiece]:
    """Cut life dates into their signs, leaving out punctuation and harmless words such as months."""
    text = years.normalised(text).rstrip(" ,;:/=*")
    if text.startswith("<") and text.rstrip(".").endswith(">"):
        text = text.rstrip(".")[1:-1]
    scanner, signs = _scanner(with_words=year_words.has_letters(text))
    pieces: list[DatePiece] = []
    for found in scanner.finditer(text):
        sign = signs[(found.lastindex or 0) - 1]
        if sign is DateSign.YEAR:
            pieces.append(_year(found[0], pieces[-2:]))
        elif sign is DateSign.CENTURY:
            pieces.append(DatePiece(sign, *year_words.years_of_century(found[0])))
        elif sign is not DateSign.HARMLESS:
            pieces.append(DatePiece(sign))
    return pieces


@cache
def _scanner(*, with_words: bool) -> tuple[re.Pattern[str], list[DateSign]]:
    """Return the pattern that finds the next sign, and the sign for each of its groups.

    Most life dates are mere figures, for which the lexicon need not be loaded.
    """
    words = [(sign, rf"\b{each.pattern}\b") for sign, each in _WORDS.items()] if with_words else []
    groups = [*words, *_SYMBOLS.items()]
    return re.compile("|".join(f"({pattern})" for _, pattern in groups)), [sign for sign, _ in groups]


def _year(written: str, before: Sequence[DatePiece]) -> DatePiece:
    """Return the years that a number such as `185X` allows. `before` shows if it is shortened, as in `1829 or 30`."""
    if len(written) > 4:
        return DatePiece(DateSign.NOT_UNDERSTOOD)
    first, last = (int(re.sub(r"\D", figure, written)) for figure in "09")
    if _signs(before) in ("Yo", "Y/") and len(written) < len(str(before[0].last)):
        first = last = before[0].last + (last - before[0].last) % 10 ** len(written)
    is_a_year = 0 < first <= years.LATEST_PLAUSIBLE
    return DatePiece(DateSign.YEAR, first, last) if is_a_year else DatePiece(DateSign.NOT_UNDERSTOOD)


def _birth_and_death(pieces: list[DatePiece]) -> tuple[list[DatePiece], list[DatePiece]]:
    """Split life dates at their last dash, or else at a word such as "died". Without either, all is of the birth."""
    signs = _signs(pieces)
    places = (signs.rfind(sign) for sign in (DateSign.UNTIL, DateSign.DIED, DateSign.WENT_MISSING))
    place = next((each for each in places if each >= 0), len(pieces))
    return pieces[:place], pieces[place + 1 :]


def _is_possible(birth: list[DatePiece], death: list[DatePiece], signs: str) -> bool:
    """Tell whether somebody can have lived or worked in these years, and they are more than fragments of years."""
    numbers = [each.last for each in (*birth, *death) if each.last]
    if numbers and all(each < 100 or each in _MAYBE_CUT_SHORT for each in numbers):
        return False
    born_from, born, died_from, died = _first(birth), _last(birth), _first(death), _last(death)
    if not (born_from and born and died_from and died):
        return True
    shortest = 0 if DateSign.ACTIVE in signs or DateSign.AFTER in signs else _POSSIBLE_AGES[0]
    return died - born_from >= shortest and died_from - born <= _POSSIBLE_AGES[-1]


def _only_protecting(birth: list[DatePiece], death: list[DatePiece], born_from: int | None, margin: int) -> LifeDates:
    """Return life dates that protect at least as long as they would if they were understood, but free nothing."""

    def completed(pieces: list[DatePiece]) -> int:
        return max((each.last * 10 + 9 if each.last in _MAYBE_CUT_SHORT else each.last for each in pieces), default=0)

    died = completed(death)
    return LifeDates(
        born_about=completed(birth) or None,
        born_from=born_from,
        alive_in=max(_last_exact(birth) or 0, died and died + margin) or None,
        understood=False,
    )


def _signs(pieces: Sequence[DatePiece], without: Sequence[DateSign] = ()) -> str:
    return "".join(each.sign for each in pieces if each.sign not in without)


def _has(pieces: Sequence[DatePiece], *signs: DateSign) -> bool:
    return any(each.sign in signs for each in pieces)


def _first(pieces: Sequence[DatePiece]) -> int | None:
    return min((each.first for each in pieces if each.last), default=None)


def _last(pieces: Sequence[DatePiece]) -> int | None:
    return max((each.last for each in pieces if each.last), default=None)


def _last_exact(pieces: Sequence[DatePiece]) -> int | None:
    """Return the latest year that is written out in full, or None."""
    return _last([each for each in pieces if each.first == each.last])
