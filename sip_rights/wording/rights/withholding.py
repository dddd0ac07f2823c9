"""Finds metadata that denies access without saying so: by a release date, or by a state such as `private`."""

import re
from datetime import date

from sip_rights.base import dates
from sip_rights.base.language import Place, excerpt
from sip_rights.facts.raw import AccessStatus
from sip_rights.wording.dates.embargoes import available_from, embargo
from sip_rights.wording.rights.addresses import without_addresses
from sip_rights.wording.word_lists import WordList

_DATE_NAME = WordList("withholding", "date-name")
_START_OF_EMBARGO = WordList("withholding", "start-of-embargo")
_ABOUT_ACCESS = WordList("withholding", "about-access")
_FROM_A_DAY = WordList("withholding", "from-a-day")
_STATE_NAME = WordList("withholding", "state-name")
_CLOSED = WordList("withholding", "closed")
_VISIBLE_NAME = WordList("withholding", "visible-name")
_ACCESS_NAME = WordList("withholding", "access-name")
_HIDDEN_NAME = WordList("withholding", "hidden-name")
_CLOSED_GROUP = WordList("withholding", "closed-group")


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
        found = embargo(place, quoted, text) if "embargo" in name else available_from(place, quoted, text)
        if found.period:
            return found
    is_closed = (
        (_STATE_NAME.matches(name) and _CLOSED.matches(value))
        or (_VISIBLE_NAME.matches(name) and value in ("0", "false", "no", "nein"))
        or (_ACCESS_NAME.matches(name) and value in ("false", "no", "none", "nein", "kein", "keiner"))
        or (_HIDDEN_NAME.matches(name) and value in ("1", "true", "yes", "ja"))
        or (name.endswith("filegrp use") and _CLOSED_GROUP.matches(value))
    )
    return AccessStatus(place=place, value=quoted, denied=True) if is_closed else None


def by_wording(text: str, place: Place) -> AccessStatus | None:
    """Return the fact that access to a work is denied until a certain day, if a text gives such a day, or else None.

    An example is "Volltext ab 01.07.2028". A day that has passed is returned too, but withholds nothing, so the
    patterns can afford to match too much.
    """
    last = (
        last_day_in(text) if re.search(r"2[01]\d\d", text) and _ABOUT_ACCESS.matches(without_addresses(text)) else None
    )
    return available_from(place, excerpt(text, 200), last.isoformat()) if last else None


def last_day_in(text: str) -> date | None:
    """Return the latest day of this millennium that a text names after a word such as "ab" or "until", or None."""
    passages = _FROM_A_DAY.found_in(without_addresses(text))
    return max((_latest_day(each[each.index(" ") :]) for each in passages), default=None)


def _latest_day(written: str) -> date:
    """Parse a release date from free text, and take the latest reading if the date is ambiguous.

    `03/10/2028` gives 3 October rather than 10 March. An incomplete date, such as `2028`, gives 31 December of that
    year.
    """
    written = re.sub(r"^ (?:dem|den|zum|the|du|de|del) ", "", written).strip(" ./-")
    return max(dates.possible_days(written), default=date(int(re.findall(r"2[01]\d\d", written)[-1]), 12, 31))
