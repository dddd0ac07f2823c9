"""Understands when and where a right holds."""

import re

from sip_rights.facts.dates import FIRST_DAY, LAST_DAY, Day, Period
from sip_rights.facts.understood import Territories
from sip_rights.wording.rights import withholding
from sip_rights.wording.word_lists import WordList

_DAY = r"(?:[\dX]{1,2}\.[\dX]{1,2}\.[\dX]{4}|\d{4}-\d\d-\d\d|[\dX]{8}|[\dX]{4})"
"""A date in one of the forms `31.12.2030`, `2030-12-31`, `20301231` and `2030`. X stands for an unknown digit."""
_PERIOD = rf"({_DAY})? ?[-–] ?({_DAY})?"
_WITH_GERMANY = WordList("rights", "territory-with-germany")
_OTHER_COUNTRY = WordList("rights", "other-country")


def period_of(written: str) -> Period:
    """Understand a period such as `01.01.2017-31.12.2030`, in which X is an unknown digit and 9999 means no end.

    An empty period sets no limit. One that is not understood whole is never sure to have begun or to have ended.
    """
    if not written.strip():
        return Period(written)
    found = re.fullmatch(_PERIOD, " ".join(written.upper().split()))
    if not found or not any(found.groups()):
        return Period(written, latest_start=LAST_DAY)
    earliest_start, latest_start = _bounds(found[1]) if found[1] else (FIRST_DAY, FIRST_DAY)
    earliest_end, latest_end = _bounds(found[2]) if found[2] else (LAST_DAY, LAST_DAY)
    if latest_end < earliest_start:  # One of the two dates is mistyped.
        return Period(written, latest_start=LAST_DAY)
    return Period(written, latest_start, earliest_end, latest_end)


def embargo_in(text: str) -> Period | None:
    """Return the time for which a text may withhold a work, or None if it names neither an embargo nor a day.

    An embargo whose end cannot be read has none.
    """
    if last := withholding.last_day_in(text):
        return period_of(f"-{last.isoformat()}")
    return Period() if withholding.names_an_embargo(text) else None


def territories_of(written: tuple[str, ...]) -> Territories:
    """Understand the territories of a right, such as `XA-DE` or `Deutschland, Österreich`.

    They are certain to include Germany only if they name it or an area around it, and all else in them names a country.
    An unknown word may make an exception for Germany.
    """
    names = re.findall(r"[^\s,;]+", " ".join(written))
    others = [each for each in names if not _WITH_GERMANY.matches(each)]
    return Territories(written, not names or (len(others) < len(names) and all(map(_OTHER_COUNTRY.matches, others))))


def _bounds(text: str) -> tuple[Day, Day]:
    """Return the earliest and the latest day that a date with unknown digits, or a bare year, can stand for."""
    if "-" in text:
        year, month, day = text.split("-")
    elif "." in text:
        day, month, year = text.split(".")
    else:
        year, month, day = text[:4], text[4:6] or "XX", text[6:] or "XX"
    earliest = _lowest(year), max(_lowest(month), 1), max(_lowest(day), 1)
    latest = _highest(year), min(_highest(month), 12), min(_highest(day), 31)
    return earliest, latest


def _lowest(digits: str) -> int:
    """Return the lowest number that digits can stand for if X is an unknown digit: 1900 for `19XX`."""
    return int(digits.replace("X", "0"))


def _highest(digits: str) -> int:
    """Return the highest number that the digits of a day, month or year can stand for: 1999 for `19XX`.

    There is no day, month or year 0, so all zeros stand for an unknown one, and give 9999.
    """
    return int(digits.replace("X", "9")) or 9999
