"""Years as cataloguers spell them. Each spelling gives the latest year that it allows, or none."""

import re
from dataclasses import dataclass
from functools import lru_cache

from sip_rights.wording.dates import year_words
from sip_rights.wording.patterns import lazy

FIRST_PRINTS = 1460
"""An earlier year in an imprint is likelier to be one of the Hijra."""
MARGIN = 10
"""Years that are added to an uncertain death year."""

_DASHES = str.maketrans("–—‐‑−", "-----")
_UNBOUNDED = re.compile(
    r"(?<![^\W\d])(?:nach|after|après|post|ab|seit|since|not before|nicht vor|frühestens|ff|lfd|heute|später|later)\b",
    re.I,
)
_BOUNDED = re.compile(r"\b(?:nicht nach|not after|nach Christi?)\b", re.I)
_BEFORE = re.compile(r"\b(?:vor|before|avant|ante|nicht nach|not after|spätestens)\b", re.I)
_BEFORE_CHRIST = lazy(r"\bv\. ?Chr\b|\bB\. ?C\b|\bv\d{1,3}\b")
_UNCERTAIN = lazy(
    r"\d{4}\s*\?|\?\s*\d{4}|~|\b(?:ca?|[cz]irca|um|etwa|gegen|ungefähr|wohl|vermutl\w*|wahrsch\w*|unsicher|"
    r"approx\w*|about|around|probabl\w*|presum\w*|vers|env\w*|or|oder)(?![^\W\d])",
    re.I,
)
_MISSING = lazy(r"vermi[sß]+t|verschollen|missing|disappeared|disparu|für tot|todeserkl", re.I)
_PIECES = re.compile(r"[\[\]()=;]|\bi\. ?e\.|\bd\. ?[ih]\.")
_OTHER_ERA = lazy(r"\d\s*(?:a\.?\s?)?h\b|hi[gjǧ]r|hidschr|\d\s*š\b", re.I)
_CENTURY = re.compile(r"\b(\d\d?)(?:\.|st|nd|rd|th)\s*(?:jh|jahrh|cent)", re.I)
_FULL_DATE = re.compile(r"\b(\d{4})-[01]\d-[0-3]\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?|\b(\d{4})[01]\d[0-3]\d\b")
_DAY_AND_MONTH = re.compile(r"\b[\dXx]{1,2}\.\s?[\dXx]{1,2}\.\s?(?=[\dXx]{4})")
_YEAR = re.compile(
    r"(?<![\d.])(\d{4}|\d{3}(?:[Xxu?_.]|-(?!\s*\d))|\d\d(?:[Xxu?_.]{2}|--)|\d[Xxu?]{3}|\d{3})(?!\d)"
    r"(?:([/-])(\d\d?)(?![\dXxu?]))?"
)
LATEST_PLAUSIBLE = 2200


def _tidy(text: str) -> str:
    text = re.sub(r"[\[\]()]", "", text.translate(_DASHES))
    text = re.sub(r"(?<=\b\d{3})0(?:er|'?s)\b", "X", text)  # The 1950s
    text = _DAY_AND_MONTH.sub("", _FULL_DATE.sub(lambda found: found[1] or found[2], text))
    return re.sub(r"(?<=[^\d\s])\.(?=\d)|(?<=\d{4})\.(?=\d)", ". ", text).strip()


def latest_year(text: str) -> int | None:
    """`[zwischen 1856 und 1879]` gives 1879, `16XX` 1699, `5527 [1766/67]` 1767, `nach 1850` none."""
    text = _tidy(text)
    if _is_unbounded(text):
        return None
    latest = _latest_number(text)
    return None if latest and latest < 1500 and _OTHER_ERA().search(text) else latest


def _is_unbounded(text: str) -> bool:
    return bool(_UNBOUNDED.search(_BOUNDED.sub("", text)))


def _latest_number(text: str) -> int | None:
    years = [int(found[1]) * 100 for found in _CENTURY.finditer(text)]
    for digits, joint, short in _YEAR.findall(text):
        year = int(re.sub(r"\D", "9", digits))
        years.append(year)
        if short:
            unit = 10 ** len(short)
            later = year - year % unit + int(short)
            # 1899/00 runs into the next century; 1855-06 is a month.
            years.append(later + unit if later < year and (joint == "/" or int(short) > 12) else later)
    return max((year for year in years if year <= LATEST_PLAUSIBLE), default=None)


def earliest_year(text: str) -> int | None:
    """`19XX` gives 1900, and `vor 1850` none."""
    text = _tidy(text)
    years = [int(re.sub(r"\D", "0", digits)) for digits, _, _ in _YEAR.findall(text)]
    return None if _BEFORE.search(text) else min(years, default=None)


@lru_cache(maxsize=1024)
def year_of_issue(text: str) -> int | None:
    """The year of an imprint. One from before printing, or beside an unknown word, may be of another calendar."""
    pieces = _PIECES.split(re.sub(r"\[(\d{1,3})\](?=\d)|(?<=\d)\[(\d{1,3})\]", r"\1\2", year_words.in_figures(text)))
    pieces = [_FULL_DATE.sub(lambda found: found[1] or found[2], each) for each in pieces]
    strange = [each for each in pieces if not year_words.are_harmless(each)]
    # In `Śaka 1850 [1928]` the word has a number of its own; in `1850 [Śaka]` it speaks of the other.
    if not all(re.search(r"\d|\b[IVX]+\b", each) for each in strange) or _is_unbounded(text):
        return None
    year = latest_year(" ; ".join(each for each in pieces if each not in strange))
    return year if year and year >= FIRST_PRINTS else None


@lru_cache(maxsize=1024)
def latest_possible(text: str) -> int | None:
    """The latest year that an imprint could mean, whatever stands beside it."""
    return _latest_number(_tidy(year_words.in_figures(text)))


def is_day(text: str) -> bool:
    """One day, such as `1847-12-15` or `15. Dezember 1847`."""
    day = _FULL_DATE.search(text) or _DAY_AND_MONTH.search(text) or year_words.DAY_IN_WORDS().search(text)
    return bool(day) and not is_open(text) and not is_range(text)


def is_open(text: str) -> bool:
    """`1834-` and `nach 1850` have no latest year."""
    text = _tidy(text)
    open_end = re.search(r"(?:\d{4}|\d\d[Xxu?]{2}|\d{3}[Xxu?])\??\s*[-/][\s?.,Xx]*(?:9999|uuuu|\D*)$", text)
    return bool(open_end) or _is_unbounded(text)


def is_range(text: str) -> bool:
    return bool(re.search(r"\d{4}\??\s*-\s*\d{4}", _tidy(text)))


@dataclass(frozen=True)
class LifeDates:
    born: int | None = None
    """At the latest."""
    died: int | None = None
    """At the latest."""
    exact: bool = False
    """The death year is a plain year, and not the latest that `19XX` allows."""
    uncertain: bool = False
    """The death year is an estimate, and MARGIN has been added to it."""
    born_from: int | None = None
    """At the earliest."""
    alive_in: int | None = None
    """The person died in that year or later."""
    born_about: int | None = None
    """A year of birth that an authority record gives too vaguely to free anything."""

    @property
    def stated_death(self) -> int:
        return (self.died or 0) - (MARGIN if self.uncertain else 0)


@lru_cache(maxsize=1024)
def life_dates(text: str) -> LifeDates:
    """A lone date such as `um 1783/1785` is no death year: all it shows is that the person was born by then."""
    marked_as_birth = bool(re.match(r"\s*(?:\*|geb|b\.|born)", text))
    text = _tidy(text).strip("* ,")
    if re.search(r"\b(?:fl|flor|active|aktiv|tätig|wirk\w*|erw|erwähnt|nachgew\w*)\b", text, re.I):
        return LifeDates(born=latest_year(text), alive_in=_last_plain_year(text))
    if _BEFORE_CHRIST().search(text) and (latest_year(text) or 0) < 1000:
        return LifeDates(born=100)
    parts = re.split(r"†|\+|\b(?:gest|d)\.|\b(?:gestorben|died)\b", text, maxsplit=1)
    if len(parts) == 1:
        parts = re.split(r"(?<!-)-(?!-)|\bbis\b|\b(?=(?:vermi[sß]+t|verschollen) \d)", text, maxsplit=1)
    birth, death = parts[0], parts[1].strip() if len(parts) == 2 else ""
    # In `1850-03` the second number is a month; in `1850-21`, a year whose century is anybody's guess.
    died = latest_year(death)
    uncertain = bool(died and (_UNCERTAIN().search(death) or _MISSING().search(text)))
    return LifeDates(
        born=latest_year(birth),
        died=died + MARGIN if died and uncertain else died,
        exact=bool(re.fullmatch(r"\d{3,4}\.?", death)) and not uncertain,
        uncertain=uncertain,
        born_from=earliest_year(birth) if len(parts) == 2 or marked_as_birth else None,
        alive_in=None if died else _last_plain_year(death),
    )


def _last_plain_year(text: str) -> int | None:
    return max((int(each) for each in re.findall(r"\b(?:1\d|20)\d\d\b", text)), default=None)
