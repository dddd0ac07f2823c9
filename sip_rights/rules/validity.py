"""When and where a right holds. A permission counts only while it surely holds, a restriction while it may."""

import re
from dataclasses import dataclass
from datetime import date

_DAY = r"(?:[\dX]{1,2}\.[\dX]{1,2}\.[\dX]{4}|\d{4}-\d\d-\d\d|[\dX]{4})"
_PERIOD = re.compile(rf"\s*({_DAY})?\s*[-–]\s*({_DAY})?\s*")
_GERMANY = re.compile(r"(?:XA-)?DEU?|XA|XQ|EU|WW|WORLD(?:WIDE)?|WELT(?:WEIT)?|DEUTSCHLAND|GERMANY")


@dataclass(frozen=True)
class Validity:
    surely: bool
    maybe: bool


def validity(period: str, territories: tuple[str, ...], day: date) -> Validity:
    """A period is `DD.MM.YYYY-DD.MM.YYYY`, with X for unknown digits and 9999 for no end.

    A restriction that has yet to begin counts too, because the record is kept for ever.
    """
    codes = [code for each in territories for code in re.split(r"[\s,;]+", each.upper()) if code]
    here = not codes or any(_GERMANY.fullmatch(code) for code in codes)
    if not period.strip():
        return Validity(surely=here, maybe=True)
    found = _PERIOD.fullmatch(period.upper())
    if not found or not any(found.groups()):
        return Validity(surely=False, maybe=True)
    today = (day.year, day.month, day.day)
    _, latest_start = _bounds(found[1] or "0000")
    earliest_end, latest_end = _bounds(found[2] or "9999")
    return Validity(surely=here and latest_start <= today <= earliest_end, maybe=today <= latest_end)


def _bounds(text: str) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The earliest and the latest (year, month, day) that a date allows."""
    parts = text.split("-") if "-" in text else [*reversed(text.split(".")), "XX", "XX"][:3]
    year, month, day = (int(part.replace("X", "0")) for part in parts)
    latest = [int(part.replace("X", "9")) for part in parts]
    return (year, max(month, 1), max(day, 1)), (latest[0], min(latest[1], 12), min(latest[2], 31))
