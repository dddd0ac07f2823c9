"""Parses complete dates (day, month and year) in the forms that people and spreadsheets write."""

import re
from contextlib import suppress
from datetime import date

from sip_rights.base.words import plain_words

# These patterns are compiled on first use, because most runs read no date.
_YEAR_FIRST = r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d{4})(\d\d)(\d\d)"
_YEAR_LAST = r"(\d\d?)([./-])\s*(\d\d?)\2\s*(\d{4})"
_MONTH_IN_WORDS = r"(?:(\d\d?) ([a-z]+)|([a-z]+) (\d\d?)) (\d{4})"
_WEEKDAY = r"(?i)^(?:mon?|die?|tue|mit?|wed|don?|thu|fr[ei]?|sa[mt]?|son?|sun)(?:[a-z]*(?:tag|day|woch))?[.,]* "
_TWO_DIGIT_YEAR = r"(.*\D)(\d\d)"
_IN_A_TEXT = r"(?<!\d)(?:\d\d?\.\s?\d\d?\.\s?\d{4}|\d{4}-\d\d-\d\d)(?!\d)"
_MONTHS = {
    "jan": 1, "feb": 2, "mar": 3, "mrz": 3, "apr": 4, "mai": 5, "may": 5, "jun": 6,
    "jul": 7, "aug": 8, "sep": 9, "okt": 10, "oct": 10, "nov": 11, "dez": 12, "dec": 12,
}  # fmt: skip


def possible_days(written: str) -> set[date]:
    """Return every day that a written date may mean.

    The set is empty if the text is not a complete date. `03/10/2017` gives two days, since day and month may come in
    either order.
    """
    days = set()
    for year, month, day in _year_month_day(re.sub(_WEEKDAY, "", written.strip())):
        with suppress(ValueError):
            days.add(date(year, month, day))
    return days


def possible_days_within(written: str, years: range) -> set[date]:
    """Return every day in the given years that a date with a two-digit year, such as `03.10.17`, may mean."""
    found = re.fullmatch(_TWO_DIGIT_YEAR, written.strip())
    if not found:
        return set()
    spelled_out = [f"{found[1]}{year}" for year in years if year % 100 == int(found[2])]
    if re.fullmatch(r"\d\d-\d\d-\d\d", found[0]):  # With hyphens, the year may as well come first.
        spelled_out += [f"{year}{found[0][2:]}" for year in years if year % 100 == int(found[0][:2])]
    return {day for each in spelled_out for day in possible_days(each)}


def unambiguous_day(written: str) -> date | None:
    """Return the day that a written date means, or None if the text is no date or may mean several days."""
    days = possible_days(written)
    return days.pop() if len(days) == 1 else None


def _year_month_day(written: str) -> list[tuple[int, int, int]]:
    """Return each way to read a written date as (year, month, day), without checking that such a day exists."""
    if found := re.fullmatch(_YEAR_FIRST, written):
        year, month, day = (int(each) for each in found.groups() if each)
        return [(year, month, day)]
    if found := re.fullmatch(_YEAR_LAST, written):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] == ".":
            return [(year, second, first)]
        return [(year, second, first), (year, first, second)]
    if found := re.fullmatch(_MONTH_IN_WORDS, plain_words(written)):
        day, name, year = int(found[1] or found[4]), (found[2] or found[3])[:3], int(found[5])
        if name in _MONTHS:
            return [(year, _MONTHS[name], day)]
    return []


def first_in(text: str) -> date | None:
    """Return the first valid date such as `3.10.2017` or `2017-10-03` in a longer text, or None."""
    return next((day for written in re.findall(_IN_A_TEXT, text) for day in possible_days(written)), None)
