"""When and where a right holds. A permission counts only while it surely holds, a restriction while it may."""

import re
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

_DAY = r"(?:[\dX]{1,2}\.[\dX]{1,2}\.[\dX]{4}|\d{4}-\d\d-\d\d|[\dX]{4})"
"""`31.12.2030`, `2030-12-31` or `2030`."""
_PERIOD = re.compile(rf"\s*({_DAY})?\s*[-–]\s*({_DAY})?\s*")
_GERMANY = re.compile(r"(?:XA-)?DEU?|XA|XQ|EU|WW|WORLD(?:WIDE)?|WELT(?:WEIT)?|DEUTSCHLAND|GERMANY")
"""Or an area that holds it. In the GND's codes XA is Europe, and XQ the whole world."""
_EXCEPT = re.compile(r"\b(?:AUSSER\w*|AUSGENOMMEN|AUSNAHME|OHNE|NICHT|EXCEPT|EXCL\w*|WITHOUT|OUTSIDE|NOT|NON)\b")

_Day: TypeAlias = tuple[int, int, int]
"""Year, month and day. Unlike a `date` it may be the 31st of any month."""
_FIRST: _Day = (0, 1, 1)
_LAST: _Day = (9999, 12, 31)


@dataclass(frozen=True)
class Validity:
    surely: bool
    maybe: bool


_UNKNOWN = Validity(surely=False, maybe=True)


def validity(period: str, territories: tuple[str, ...], day: date) -> Validity:
    """A period is `DD.MM.YYYY-DD.MM.YYYY`, with X for unknown digits and 9999 for no end.

    A restriction that has yet to begin counts too, because the record is kept for ever.
    """
    here = _surely_include_germany(territories)
    if not period.strip():
        return Validity(surely=here, maybe=True)
    found = _PERIOD.fullmatch(period.upper())
    if not found or not any(found.groups()):
        return _UNKNOWN
    earliest_start, latest_start = _bounds(found[1]) if found[1] else (_FIRST, _FIRST)
    earliest_end, latest_end = _bounds(found[2]) if found[2] else (_LAST, _LAST)
    if latest_end < earliest_start:  # One of the two is mistyped.
        return _UNKNOWN
    today = (day.year, day.month, day.day)
    return Validity(surely=here and latest_start <= today <= earliest_end, maybe=today <= latest_end)


def _surely_include_germany(territories: tuple[str, ...]) -> bool:
    """A right that names no territory holds everywhere. An exception may be for Germany, however it is spelled."""
    stated = " ".join(territories).upper()
    codes = re.findall(r"[^\s,;]+", stated)
    return not codes or (any(map(_GERMANY.fullmatch, codes)) and not _EXCEPT.search(stated))


def _bounds(text: str) -> tuple[_Day, _Day]:
    """The earliest and the latest day that a date allows."""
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
    return int(digits.replace("X", "0"))


def _highest(digits: str) -> int:
    """There is no day, month or year 0, so zeros stand for an unknown one, as X does."""
    return int(digits.replace("X", "9")) or 9999
