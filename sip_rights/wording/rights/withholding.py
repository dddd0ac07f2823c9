"""Finds metadata that denies access without saying so: by a release date, or by a state such as `private`."""

import re
from datetime import date

from sip_rights.base import dates
from sip_rights.base.language import Place, excerpt
from sip_rights.facts.model import AccessStatus
from sip_rights.wording.dates.embargoes import available_from, embargo
from sip_rights.wording.patterns import Words
from sip_rights.wording.rights.reservations import folded

STEMS = (
    *("avail", "release", "free_to", "freetoread", "freisch", "freige", "freiga", "verf", "dispon", "beschikb"),
    *("volltext", "full text", "fulltext", "state", "status", "visib", "sichtbar", "discover", "withdraw"),
    *("published", "public=", "public>", 'public"', "public:"),
    *("closed", "intern", "privat", "hidden", "suppress", "categid", "zugä", "zuga"),
)
"""Parts of words for a quick first test. Each name and wording below has one of these, or of `reservations.STEMS`."""

_DATE_NAME = Words(r"available|release.?date|free.?to.?read|frei(?:schalt|gabe)|verf(?:ü|ue)gbar|embargo|sperrfrist")
_START_OF_EMBARGO = Words(r"(?:embargo|sperrfrist).*(?:start|beginn)|free.?to.?read.*end")
_ABOUT_ACCESS = Words(
    r"available|release|verfugbar|zuganglich|frei(?:ge)?schalt|freigabe|freigegeben|volltext|full ?text|zugriff|zugang",
    r"online|access|offentlich|disponib|beschikbaar",
)
_FROM_A_DAY = Words(
    r"\b(?:ab|am|bis|nach|from|on|after|until|starting|partir|dal|vanaf)\b"
    r"((?: [\w.]+,?){0,3}? [\d./-]*2[01]\d\d[\d./-]*)"
)
_STATE_NAME = Words(r"(?:state|status|visibility|sichtbarkeit|access|availability)(?: categid| value)?$")
_CLOSED = Words(
    r"^(?:unpublished|blocked|deleted|restricted|private?|hidden|withdrawn|closed|intern(?:al)?|locked|dark|suppressed)$"
)
_VISIBLE_NAME = Words(r"(?:^| )(?:is_?)?(?:visible\w*|sichtbar|discoverable|public|published)$")
_ACCESS_NAME = Words(r"(?:^| )(?:is_?)?(?:(?:open|public|free)_?)?(?:access(?:ible|_?rights)?|zugang|zugriff)$")
_HIDDEN_NAME = Words(r"(?:^| )(?:is_?)?(?:withdrawn|hidden|private|suppressed)$")
_CLOSED_GROUP = Words(r"restricted|closed|gesperrt|private|embargo")


def name_may_withhold_access(name: str) -> bool:
    """Tell whether a metadata field's lower-case name, such as `embargo` or `visible`, suggests that it can deny
    access.
    """
    names = (_DATE_NAME, _STATE_NAME, _VISIBLE_NAME, _ACCESS_NAME, _HIDDEN_NAME)
    return name.endswith("filegrp use") or any(each.occur_in(name) for each in names)


def by_name(name: str, text: str, place: Place) -> AccessStatus | None:
    """Detect a metadata field that denies access by its name and value, such as `visible` set to `false`.

    Returns an AccessStatus that denies access, or None for any other field. A release date denies access only until
    that day. `name` is in lower case, and is the element's name followed by any words from its attributes.
    """
    value, quoted = text.strip().lower(), excerpt(f"{name.split()[-1]}: {text}") if name else ""
    if _DATE_NAME.occur_in(name) and not _START_OF_EMBARGO.occur_in(name):
        found = embargo(place, quoted, text) if "embargo" in name else available_from(place, quoted, text)
        if found.period:
            return found
    is_closed = (
        (_STATE_NAME.occur_in(name) and _CLOSED.occur_in(value))
        or (_VISIBLE_NAME.occur_in(name) and value in ("0", "false", "no", "nein"))
        or (_ACCESS_NAME.occur_in(name) and value in ("false", "no", "none", "nein", "kein", "keiner"))
        or (_HIDDEN_NAME.occur_in(name) and value in ("1", "true", "yes", "ja"))
        or (name.endswith("filegrp use") and _CLOSED_GROUP.occur_in(value))
    )
    return AccessStatus(place=place, value=quoted, denied=True) if is_closed else None


def by_wording(text: str, place: Place) -> AccessStatus | None:
    """Return the fact that access to a work is denied until a certain day, if a text gives such a day, or else None.

    An example is "Volltext ab 01.07.2028". A day that has passed is returned too, but withholds nothing, so the
    patterns can afford to match too much.
    """
    words = folded(text)
    if not re.search(r"2[01]\d\d", words) or not _ABOUT_ACCESS.occur_in(words):
        return None
    last = max((_latest_day(each) for each in _FROM_A_DAY.compiled.findall(words)), default=None)
    return available_from(place, excerpt(text, 200), last.isoformat()) if last else None


def _latest_day(written: str) -> date:
    """Parse a release date from free text, and take the latest reading if the date is ambiguous.

    `03/10/2028` gives 3 October rather than 10 March. An incomplete date, such as `2028`, gives 31 December of that
    year.
    """
    written = re.sub(r"^ (?:dem|den|zum|the|du|de|del) ", "", written).strip(" ./-")
    return max(dates.possible_days(written), default=date(int(re.findall(r"2[01]\d\d", written)[-1]), 12, 31))
