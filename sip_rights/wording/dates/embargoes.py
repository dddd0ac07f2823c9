"""Turns the date on which an embargo ends into an access status: the fact that access is denied until then."""

import re
from datetime import date, timedelta

from msgspec.structs import replace

from sip_rights.base import dates
from sip_rights.base.language import Place
from sip_rights.facts.model import AccessStatus

_AROUND_THE_DATE = re.compile(r"(?i)^(?:(?:embargo|gesperrt|sperrfrist|bis|zum|until|ends?)\b[\s:]*)*|T[\d:.+Z-]+$")


def embargo(place: Place, value: str, end: str) -> AccessStatus:
    """Return the fact that access to a work is denied up to and including the written date `end`.

    A month counts until the end of its year. If `end` is anything but a plain date, month or year, the embargo may
    still run, so access is denied with no end.
    """
    written = _AROUND_THE_DATE.sub("", end.strip())
    if re.fullmatch(r"\d{4}(?:-\d\d)?", written):
        period = f"-{written[:4]}"
    else:
        last = max(dates.possible_days(written), default=None)
        period = f"-{last.isoformat()}" if last else ""
    return AccessStatus(place=place, value=value, texts=() if period else (end,), denied=True, period=period)


def available_from(place: Place, value: str, start: str) -> AccessStatus:
    """Return the fact that access to a work is denied until the day before the written date `start`.

    The work is available on that day itself, because repositories give the day of the deposit where there is no
    embargo. A mere month or year denies access until that year ends, and an unreadable date denies it with no end.
    """
    found = embargo(place, value, start)
    day = max(dates.possible_days(found.period[1:]), default=date.min)
    return replace(found, period=f"-{day - timedelta(days=1)}") if day > date.min else found
