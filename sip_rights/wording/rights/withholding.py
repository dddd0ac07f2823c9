"""Finds metadata that denies access without saying so: by a release date, or by a state such as `private`."""

import re
from collections.abc import Iterator
from datetime import date, timedelta

from sip_rights.base import dates
from sip_rights.base.language import Place, excerpt
from sip_rights.base.words import folded
from sip_rights.facts.raw import AccessStatus
from sip_rights.wording.dates.embargoes import available_from, embargo
from sip_rights.wording.rights.addresses import without_addresses
from sip_rights.wording.word_lists import WordList

_DATE_NAME = WordList("withholding", "date-name")
_START_OF_EMBARGO = WordList("withholding", "start-of-embargo")
_ABOUT_ACCESS = WordList("withholding", "about-access")
_END_OF_EMBARGO = WordList("withholding", "end-of-embargo")
_FROM, _UNTIL = WordList("withholding", "from"), WordList("withholding", "until")
_YES, _NO, _NOBODY = WordList("withholding", "yes"), WordList("withholding", "no"), WordList("withholding", "nobody")
_BESIDE_A_DAY = WordList("withholding", "beside-a-day")
_EMBARGO, _DENIAL = WordList("withholding", "embargo"), WordList("clauses", "denial")
_STATE_NAME = WordList("withholding", "state-name")
_CLOSED = WordList("withholding", "closed")
_VISIBLE_NAME = WordList("withholding", "visible-name")
_ACCESS_NAME = WordList("withholding", "access-name")
_HIDDEN_NAME = WordList("withholding", "hidden-name")
_CLOSED_GROUP = WordList("withholding", "closed-group")
_DATE = (
    r"(?<![^\W_])(?:2[01]\d\d[./-]\d\d?[./-]\d\d?"
    r"|(?:\d\d?[./-] ?\d\d?[./-] ?|\d\d?\.? [a-z]{3,9}\.? |[a-z]{3,9}\.? \d\d?, )?2[01]\d\d)(?!\d)"
)
"""A day or a year of this millennium, in a folded text."""
_SHORT_DATE = r"(?<![\d.])\d\d?\.\d\d?\.\d\d(?![\d.])"
_REACH = 80
"""How many characters may stand between a word such as "ab" and its date."""


def name_may_withhold_access(name: str) -> bool:
    """Tell whether a metadata field's lower-case name, such as `embargo` or `visible`, suggests that it can deny
    access.
    """
    names = (_DATE_NAME, _STATE_NAME, _VISIBLE_NAME, _ACCESS_NAME, _HIDDEN_NAME)
    return name.endswith("filegrp use") or any(each.matches(name) for each in names)


def by_name(name: str, text: str, place: Place) -> AccessStatus | None:
    """Detect a metadata field that denies access by its name and value, such as `visible` set to `false`.

    Returns an AccessStatus that denies access, or None for any other field. A release date denies access only until
    that day. `name` is in lower case, and is the element's name followed by any words from its attributes.
    """
    value, quoted = text.strip().lower(), excerpt(f"{name.split()[-1]}: {text}") if name else ""
    if _DATE_NAME.matches(name) and not _START_OF_EMBARGO.matches(name):
        found = (embargo if _END_OF_EMBARGO.matches(name) else available_from)(place, quoted, text)
        if found.period:
            return found
    is_closed = (
        (_STATE_NAME.matches(name) and _CLOSED.matches(value))
        or (_VISIBLE_NAME.matches(name) and _NO.matches(value))
        or (_ACCESS_NAME.matches(name) and _NOBODY.matches(value))
        or (_HIDDEN_NAME.matches(name) and _YES.matches(value))
        or (name.endswith("filegrp use") and _CLOSED_GROUP.matches(value))
    )
    return AccessStatus(place=place, value=quoted, denied=True) if is_closed else None


def despite_other_words(name: str, text: str, place: Place) -> AccessStatus | None:
    """Return a denial of access with no end for a release date or a closed state that has unknown words beside it.

    Examples are "2030-01-01 (geplant)" and "private, for now". This is for a field in which `by_name` finds nothing.
    """
    if not name_may_withhold_access(name) or by_name(name, text, place):
        return None
    is_date = _DATE_NAME.matches(name) and not _START_OF_EMBARGO.matches(name)
    has_date = is_date and re.search(f"{_DATE}|{_SHORT_DATE}", folded(without_addresses(text)))
    if has_date or by_name(name, re.split("[,;(]", text)[0], place):
        return AccessStatus(place=place, value=excerpt(f"{name.split()[-1]}: {text}"), denied=True)
    return None


def by_wording(text: str, place: Place) -> AccessStatus | None:
    """Return the fact that access to a work is denied until a certain day, if a text gives such a day, or else None.

    An example is "Volltext ab 01.07.2028". A day that has passed is returned too, but withholds nothing, so the
    patterns can afford to match too much.
    """
    if not re.search(r"2[01]\d\d", text) or not _ABOUT_ACCESS.matches(without_addresses(text)):
        return None
    last = max((day - timedelta(days=1) if is_open else day for day, is_open in _days_in(text)), default=None)
    return AccessStatus(place=place, value=excerpt(text, 200), denied=True, period=f"-{last}") if last else None


def only_gives_a_day(text: str) -> bool:
    """Tell whether a text gives the day from which a work is available, as `by_wording` reads it, and says no more."""
    if len(text) > _REACH or not by_wording(text, Place("")):
        return False
    return not _BESIDE_A_DAY.removed_from(re.sub(_DATE, " ", folded(text))).strip()


def last_day_in(text: str) -> date | None:
    """Return the latest day of this millennium that a text names after a word such as "ab" or "until", or None.

    In a text about access, any year counts, with its last day.
    """
    days = [day for day, _ in _days_in(text)]
    if not days and _ABOUT_ACCESS.matches(words := without_addresses(text)):
        days = [date(int(each), 12, 31) for each in re.findall(r"\b2[01]\d\d\b", words)]
    return max(days, default=None)


def names_an_embargo(text: str) -> bool:
    """Tell whether a text speaks of an embargo, other than to say that there is none."""
    return _EMBARGO.matches(_DENIAL.removed_from(without_addresses(text)))


def _days_in(text: str) -> Iterator[tuple[date, bool]]:
    """Yield each day that a text names after a word such as "ab" or "bis", and whether the work is open on that day.

    It is open only on a complete date right after a word such as "ab". Other words in between do not hide the date. An
    ambiguous date gives its latest reading, and an incomplete one the end of its year.
    """
    text = folded(without_addresses(text))
    for found in re.finditer(_DATE, text):
        before = text[max(0, found.start() - _REACH) : found.end()]
        starts = list(_FROM.compiled.finditer(before))
        if not starts and not _UNTIL.compiled.search(before):
            continue
        if days := dates.possible_days(found[0]):
            yield max(days), bool(starts) and before[starts[-1].end() :].strip(": ") == found[0]
        else:
            yield date(int(re.findall(r"2[01]\d\d", found[0])[-1]), 12, 31), False
