"""Turns the date on which an embargo ends into an access status: the fact that access is denied until then."""

import re
from datetime import date, timedelta

from msgspec.structs import replace

from sip_rights.base import dates
from sip_rights.base.language import Place
from sip_rights.facts.raw import AccessStatus

_AROUND_THE_DATE = re.compile(r"(?i)^(?:(?:embargo|gesperrt|sperrfrist|bis|zum|until|ends?)\b[\s:]*)*|T[\d:.+Z-]+$")


def embargo(place: Place, value: str, end: str) -> AccessStatus:
    """Turn the end date of an embargo into the fact that access is denied up to and including that day.

    Words such as "gesperrt bis" before the date are ignored. An ambiguous date counts as the later day. A mere month or
    year denies access until that year ends. If `end` cannot be read, the embargo may still run, so access is denied
    with no end.
    """
    written = _AROUND_THE_DATE.sub("", end.strip())
    if re.fullmatch(r"\d{4}(?:-\d\d)?", written):
        period = f"-{written[:4]}"
    else:
        last = max(dates.possible_days(written), default=None)
        period = f"-{last.isoformat()}" if last else ""
    return AccessStatus(place=place, value=value, texts=() if period else (end,), denied=True, period=period)


def available_from(place: Place, value: str, start: str) -> AccessStatus:
    """Turn an "available from" date into the fact that access to the work is denied before that day.

    The day `start` itself is not covered, because repositories give the day of the deposit if there is no embargo. A
    mere month or year denies access until that year ends. An unreadable date denies access with no end.
    """
    found = embargo(place, value, start)
    day = max(dates.possible_days(found.period[1:]), default=date.min)
    return replace(found, period=f"-{day - timedelta(days=1)}") if day > date.min else found
