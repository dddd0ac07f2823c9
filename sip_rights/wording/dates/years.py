"""Parses years as cataloguers spell them. A vague spelling gives the latest year that it allows, or none."""

import re
import unicodedata
from functools import lru_cache

from sip_rights.base.words import folded
from sip_rights.facts.dates import EARLIEST_IMPRINT_YEAR
from sip_rights.wording.dates import year_words
from sip_rights.wording.dates.year_words import has_letters
from sip_rights.wording.word_lists import WordList

_CORRECTION = WordList("dates", "correction")
_DAY = WordList("dates", "day")
_DECADE = WordList("dates", "decade")
_NEXT_YEAR = WordList("dates", "next-year")
_OPEN_RANGE = WordList("dates", "open-range")

_FULL_DATE = re.compile(r"\b(\d{4})-[01]\d-[0-3]\d(?:[Tt][\d:.]+(?:[Zz]|[+-][\d:]+)?)?|\b(\d{4})[01]\d[0-3]\d\b")
_DAY_AND_MONTH = re.compile(r"\b[\dXx]{1,2}([./])\s?[\dXx]{1,2}\1\s?(?=[\dXx]{4})")
_YEAR = re.compile(
    r"(?<![\d.])(\d{4}|\d{3}(?:[xu?_.]|-(?! ?\d))|\d\d(?:[xu?_.]{2}|--)|\d[xu?]{3}|\d{3})(?!\d)"
    r"(?:([/-])(\d\d?)(?![\dxu]|\?\?))?"
)
_OPEN_END = (
    r"(?:\d{4}|\d\d[xu?]{2}|\d{3}[xu?])[ ?]{0,3}(?:[-/](?:[ ?.,x]*9999)?|\+|\.\.\.)\D*$"
    r"|\d{4}[ ?]{0,3}[-/] ?(?:\d{3}(?![\dxu?_-])|\d{5})|^> ?\d"
)
"""A range whose last year is missing or has the wrong number of figures, or a sign for "and later"."""
LATEST_PLAUSIBLE = 2200
"""A number above this one is not taken for a year."""


def normalised(text: str) -> str:
    """Return a written date folded, with plain hyphens, no brackets or numeric days, and `1950s` as `195x`."""
    if not text.isascii():
        text = "".join(map(_plain_character, text))
    text = re.sub(r"(?<=\d{4})[\[\]()]{1,3}(?=\d)|(?<=\d)[\[\]()]{1,3}(?=\d{4})", " ", text)
    text = folded(re.sub(r"[\[\]()]", "", text))
    text = _DAY_AND_MONTH.sub("", _FULL_DATE.sub(r"\1\2", text))
    if has_letters(text):
        text = re.sub(r"\bl(?=\d{3}\b)", "1", text)  # Typewriters had no key for the figure 1.
        text = re.sub(r"0{1,2}\0", lambda zeros: "x" * (len(zeros[0]) - 1), _DECADE.compiled.sub("\0", text))
        text = re.sub(r"(?<=[^\W\d])(?=\d)", " ", text)
    return re.sub(r"(?<=[^\d\s])\.(?=\d)|(?<=\d{4})\.(?=\d)", ". ", text).strip()


def _plain_character(character: str) -> str:
    """Return a hyphen for any dash, nothing for an invisible mark, and a blank for a raised figure as in `1975²`."""
    return {"Pd": "-", "Cf": "", "No": " "}.get(unicodedata.category(character), character).replace("−", "-")


def _with_shortened_years_joined(text: str) -> str:
    """Return a normalised date with each shortened year joined to the one before it: `1855 or 56` becomes `1855/56`.

    A number that is soon followed by a full year is a day, as in `3. Mai 1850 bis 12. Juni 1851`.
    """
    shortened = r"(?=\d{1,3}\b(?!(?:\.| [^\W\d]).{0,15}\d{4}))"
    text = re.sub(rf"(?<=\d{{4}})[ ?]{{0,3}}([-/]) ?{shortened}", r"\1", text)
    if has_letters(text):
        text = re.sub(rf"(?<=\d{{4}})[ ,?]{{0,3}}{_NEXT_YEAR.pattern}\b[ .]{{0,2}}{shortened}", "/", text)
    return text


def latest_year(text: str) -> int | None:
    """Return the latest year that a written date allows, or None if it has no year or no upper bound.

    `[zwischen 1856 und 1879]` gives 1879, `16XX` 1699, `5527 [1766/67]` 1767, and `nach 1850` None. A year before 1500
    that is marked as one of another era also gives None.
    """
    text = normalised(text)
    if _is_unbounded(text):
        return None
    latest = _latest_number(text)
    return None if latest and latest < 1500 and year_words.names_another_calendar(text) else latest


def _is_unbounded(text: str) -> bool:
    """Tell whether a normalised date has a word such as `nach` or `since`, which leaves it without an upper bound."""
    return has_letters(text) and year_words.AFTER.matches(re.sub(r"\d+", r" \g<0> ", text))


def _latest_number(text: str) -> int | None:
    """Return the latest plausible year in a normalised date, or None. A century counts as its last year.

    Words such as `nach` ("after") are ignored.
    """
    centuries = year_words.CENTURY.found_in(text) if has_letters(text) else ()
    years = [year_words.years_of_century(each)[1] for each in centuries]
    for digits, separator, short in _YEAR.findall(_with_shortened_years_joined(text)):
        year = int(re.sub(r"\D", "9", digits))
        years.append(year)
        if short:
            unit = 10 ** len(short)
            later = year - year % unit + int(short)
            # 1899/00 runs into the next century; 1855-06 is a month.
            years.append(later + unit if later < year and (separator == "/" or int(short) > 12) else later)
    return max((year for year in years if year <= LATEST_PLAUSIBLE), default=None)


def earliest_year(text: str) -> int | None:
    """Return the earliest year that a written date allows: 1900 for `19XX`, and None for `vor 1850`."""
    text = normalised(text)
    years = [int(re.sub(r"\D", "0", digits)) for digits, _, _ in _YEAR.findall(text)]
    return None if has_letters(text) and year_words.BEFORE.matches(text) else min(years, default=None)


@lru_cache(maxsize=1024)
def year_of_issue(text: str) -> int | None:
    """Return the latest year that a written date of publication allows, such as 1650 for `Anno M.DC.L.`

    Returns None if the date has a word that is not understood, no year, no upper bound (`nach 1850`), or only a year
    that may be of another calendar: one from before printing, or one that is marked so (`1850 [Śaka]`).
    """
    joined = re.sub(r"\[(\d{1,3})\](?=\d)|(?<=\d)\[(\d{1,3})\]", r"\1\2", year_words.with_arabic_numerals(text))
    joined = _FULL_DATE.sub(r"\1\2", joined)
    if has_letters(joined):
        joined = re.sub(rf"(?i)\b{_CORRECTION.pattern}\b", ";", joined)
    # In `Śaka 1850 [1928]` the other calendar has its own number, so 1928 counts. In `1850 [Śaka]` it qualifies 1850.
    pieces = re.split(r"[\[\]()=;]", joined)
    ours = [each for each in pieces if not year_words.is_year_of_another_calendar(each)]
    if not all(map(year_words.are_harmless, ours)) or _is_unbounded(normalised(text)):
        return None
    year = latest_year(" ; ".join(ours)) if len(ours) < len(pieces) else latest_possible(text)
    return year if year and year >= EARLIEST_IMPRINT_YEAR else None


@lru_cache(maxsize=1024)
def latest_possible(text: str) -> int | None:
    """Return the latest year in a written date of publication, whatever words stand beside it, or None if it has none.

    Roman numerals are read too, and `nach 1850` gives 1850.
    """
    return _latest_number(normalised(year_words.with_arabic_numerals(text)))


def is_estimate(text: str) -> bool:
    """Tell whether the last year in a written date is only probable, as in `[1892?]` and `ca. 1892`.

    A decade such as `[189-?]` is not, because it already counts as its last year.
    """
    text = normalised(year_words.with_arabic_numerals(text))
    if not re.search(r"\d{4}", text):
        return False
    has_word = has_letters(text) and (year_words.ABOUT.matches(text) or year_words.ESTIMATED.matches(text))
    return has_word or bool(re.search(r"\d{4}(?:[-/]\d\d?)?[ .]{0,2}\?(?! ?- ?\d{4})|[~?] ?\d{4}", text))


def is_day(text: str) -> bool:
    """Tell whether a written date is one single day, such as `1847-12-15` or `15. Dezember 1847`."""
    day = _FULL_DATE.search(text) or _DAY_AND_MONTH.search(text) or (has_letters(text) and _DAY.matches(text))
    return bool(day) and not is_open(text) and not is_range(text)


def is_open(text: str) -> bool:
    """Tell whether a written date has no latest year, like `1834-`, `1834-195` and `nach 1850`."""
    text = normalised(text)
    in_words = has_letters(text) and (_is_unbounded(text) or _OPEN_RANGE.matches(text))
    return in_words or bool(re.search(_OPEN_END, _with_shortened_years_joined(text)))


def is_range(text: str) -> bool:
    """Tell whether a written date has a range of two full years, such as `1695-1697`."""
    return bool(re.search(r"\d{4}\??\s*-\s*\d{4}", normalised(text)))
