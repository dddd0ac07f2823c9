"""Access that is withheld without a word of reservation: by a day that is yet to come, or by a repository's state."""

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
"""Each name and wording below holds one of these, or one of the words of reservation."""

_DATE_NAME = Words(r"available|release.?date|free.?to.?read|frei(?:schalt|gabe)|verf(?:ü|ue)gbar|embargo|sperrfrist")
_START_OF_EMBARGO = Words(r"(?:embargo|sperrfrist).*(?:start|beginn)|free.?to.?read.*end")
_OPENING = Words(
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
_SHOWN = Words(r"(?:^| )(?:is_?)?(?:visible\w*|sichtbar|discoverable|public|published)$")
_ACCESS_NAME = Words(r"(?:^| )(?:is_?)?(?:(?:open|public|free)_?)?(?:access(?:ible|_?rights)?|zugang|zugriff)$")
_NOT_SHOWN = Words(r"(?:^| )(?:is_?)?(?:withdrawn|hidden|private|suppressed)$")
_CLOSED_GROUP = Words(r"restricted|closed|gesperrt|private|embargo")


def may_be_named_so(name: str) -> bool:
    """Is a place of this name, in lower case, worth a look whatever it holds?"""
    names = (_DATE_NAME, _STATE_NAME, _SHOWN, _ACCESS_NAME, _NOT_SHOWN)
    return name.endswith("filegrp use") or any(each.occur_in(name) for each in names)


def by_name(name: str, text: str, place: Place) -> AccessStatus | None:
    """`name` is what the place is called, in lower case: an element's name, and what its attributes add to that."""
    value, quoted = text.strip().lower(), excerpt(f"{name.split()[-1]}: {text}") if name else ""
    if _DATE_NAME.occur_in(name) and not _START_OF_EMBARGO.occur_in(name):
        found = embargo(place, quoted, text) if "embargo" in name else available_from(place, quoted, text)
        if found.period:
            return found
    is_closed = (
        (_STATE_NAME.occur_in(name) and _CLOSED.occur_in(value))
        or (_SHOWN.occur_in(name) and value in ("0", "false", "no", "nein"))
        or (_ACCESS_NAME.occur_in(name) and value in ("false", "no", "none", "nein", "kein", "keiner"))
        or (_NOT_SHOWN.occur_in(name) and value in ("1", "true", "yes", "ja"))
        or (name.endswith("filegrp use") and _CLOSED_GROUP.occur_in(value))
    )
    return AccessStatus(place=place, value=quoted, denied=True) if is_closed else None


def by_wording(text: str, place: Place) -> AccessStatus | None:
    """Such as "Volltext ab 01.07.2028". A day that has passed holds nothing back, so the net can be wide."""
    words = folded(text)
    if not re.search(r"2[01]\d\d", words) or not _OPENING.occur_in(words):
        return None
    last = max((_latest_day(each) for each in _FROM_A_DAY.compiled.findall(words)), default=None)
    return available_from(place, excerpt(text, 200), last.isoformat()) if last else None


def _latest_day(written: str) -> date:
    written = re.sub(r"^ (?:dem|den|zum|the|du|de|del) ", "", written).strip(" ./-")
    return max(dates.possible_days(written), default=date(int(re.findall(r"2[01]\d\d", written)[-1]), 12, 31))
