"""When and where a right holds. A permission counts only if it is known to hold, and a restriction if it may hold."""

import re
from datetime import date
from typing import TypeAlias

from msgspec import Struct

_DAY = r"(?:[\dX]{1,2}\.[\dX]{1,2}\.[\dX]{4}|\d{4}-\d\d-\d\d|[\dX]{4})"
"""A date in one of the forms `31.12.2030`, `2030-12-31` and `2030`. X stands for an unknown digit."""
_PERIOD = re.compile(rf"\s*({_DAY})?\s*[-–]\s*({_DAY})?\s*")
_GERMANY = re.compile(r"(?:XA-)?DEU?|XA|XQ|EU|WW|WORLD(?:WIDE)?|WELT(?:WEIT)?|DEUTSCHLAND|GERMANY")
"""A name or code of Germany, or of an area that includes it. In the GND's codes XA is Europe, and XQ the world."""
_EXCEPT = re.compile(r"\b(?:AUSSER\w*|AUSGENOMMEN|AUSNAHME|OHNE|NICHT|EXCEPT|EXCL\w*|WITHOUT|OUTSIDE|NOT|NON)\b")

_Day: TypeAlias = tuple[int, int, int]
"""A day as year, month and day. Unlike a `date` it may be the 31st of any month."""
_FIRST: _Day = (0, 1, 1)
_LAST: _Day = (9999, 12, 31)


class Validity(Struct, frozen=True):
    """Whether a permission or restriction is known to hold on a certain day, and whether it may hold."""

    surely: bool
    """Whether the right is certain to hold on that day in Germany."""
    maybe: bool
    """Whether the right is not certain to have ended, in whatever territory."""


_UNKNOWN = Validity(surely=False, maybe=True)


def validity(period: str, territories: tuple[str, ...], day: date) -> Validity:
    """Work out whether a permission or restriction is in force on `day`, from its period and territories.

    In the result, `surely` means that the right is certain to hold in Germany on that day. `maybe` means that the right
    is not certain to have ended, in whatever territory.

    A period is `DD.MM.YYYY-DD.MM.YYYY`, with X for unknown digits and 9999 for no end. An empty period sets no limit.
    An unreadable period gives only `maybe`. So does a period that has yet to begin, because a future restriction must
    go into the rights record, which is kept for ever.
    """
    here = _surely_include_germany(territories)
    if not period.strip():
        return Validity(surely=here, maybe=True)
    found = _PERIOD.fullmatch(period.upper())
    if not found or not any(found.groups()):
        return _UNKNOWN
    earliest_start, latest_start = _bounds(found[1]) if found[1] else (_FIRST, _FIRST)
    earliest_end, latest_end = _bounds(found[2]) if found[2] else (_LAST, _LAST)
    if latest_end < earliest_start:  # One of the two dates is mistyped.
        return _UNKNOWN
    today = (day.year, day.month, day.day)
    return Validity(surely=here and latest_start <= today <= earliest_end, maybe=today <= latest_end)


def _surely_include_germany(territories: tuple[str, ...]) -> bool:
    """Tell whether the territories of a right are certain to include Germany.

    A right that names no territory holds everywhere. Any exception may be for Germany, however that is spelled.
    """
    stated = " ".join(territories).upper()
    codes = re.findall(r"[^\s,;]+", stated)
    return not codes or (any(map(_GERMANY.fullmatch, codes)) and not _EXCEPT.search(stated))


def _bounds(text: str) -> tuple[_Day, _Day]:
    """Return the earliest and the latest day that a date with unknown digits, or a bare year, can stand for."""
    if "-" in text:
        year, month, day = text.split("-")
    elif "." in text:
        day, month, year = text.split(".")
    else:
        year, month, day = text, "XX", "XX"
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
