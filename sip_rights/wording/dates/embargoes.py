"""Turns the date on which an embargo ends into an access status: the fact that access is denied until then."""

import re
from datetime import date, timedelta

from sip_rights.base import dates
from sip_rights.base.language import Place
from sip_rights.base.words import folded
from sip_rights.facts.raw import AccessStatus
from sip_rights.wording.word_lists import WordList

_BEFORE_AN_END, _BEFORE_A_RELEASE = (
    WordList("withholding", "before-an-end"),
    WordList("withholding", "before-a-release"),
)
_FROM = WordList("withholding", "from")
_TIME_OF_DAY = r"(?i)(?<=\d)(?:t[\d:.+z-]{1,30}| \d\d?:\d\d[\d:.]{0,12} ?(?:z|utc|[+-][\d:]{2,5})?|z|[+-]\d\d:\d\d)$"
_YEAR_OR_MONTH = r"\d{4}(?:-(?:0[1-9]|1[0-2]))?"


def embargo(place: Place, value: str, end: str) -> AccessStatus:
    """Turn the end date of an embargo into the fact that access is denied up to and including that day.

    Words such as "gesperrt bis" may stand before the date. After "frei ab", the day itself is open. An ambiguous date
    counts as the later day. A mere month or year denies access until that year ends. If `end` is not understood whole,
    the embargo may still run, so access is denied with no end.
    """
    return _denial(place, value, end, is_release=False)


def available_from(place: Place, value: str, start: str) -> AccessStatus:
    """Turn an "available from" date into the fact that access to the work is denied before that day.

    The day `start` itself is not covered, because repositories give the day of the deposit if there is no embargo. It
    is covered after a word such as "bis". In all else the date is read as by `embargo`.
    """
    return _denial(place, value, start, is_release=True)


def without_time(written: str) -> str:
    """Return a date without its time of day and its time zone. Any other addition stays."""
    return re.sub(_TIME_OF_DAY, "", written.strip())


def _denial(place: Place, value: str, text: str, *, is_release: bool) -> AccessStatus:
    """Return the denial of access that ends with a date. `is_release` says that a bare date is the first open day."""
    written = without_time(folded(text))
    if written[:1].isalpha():
        if found := _BEFORE_AN_END.compiled.match(written):
            is_release = False
        elif found := _BEFORE_A_RELEASE.compiled.match(written) or (
            _FROM.compiled.match(written) if is_release else None
        ):
            is_release = True
        written = written[found.end() :].strip(": ") if found else written
    if re.fullmatch(_YEAR_OR_MONTH, written):
        period = f"-{written[:4]}"
    elif last := max(dates.possible_days(written), default=None):
        period = f"-{last - timedelta(days=1) if is_release and last > date.min else last}"
    else:
        period = ""
    return AccessStatus(place=place, value=value, texts=() if period else (text,), denied=True, period=period)
