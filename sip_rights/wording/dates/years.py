"""Parses years as cataloguers spell them. A vague spelling gives the latest year that it allows, or none."""

import re
from functools import lru_cache

from sip_rights.facts.dates import EARLIEST_IMPRINT_YEAR, UNCERTAINTY_YEARS, LifeDates
from sip_rights.wording.dates import year_words
from sip_rights.wording.patterns import lazy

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
_WENT_MISSING = lazy(r"vermi[sß]+t|verschollen|missing|disappeared|disparu|für tot|todeserkl", re.I)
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
"""A number above this one is not taken for a year."""


def _normalised(text: str) -> str:
    """Return a written date without brackets, days and months, with plain hyphens, and with `1950s` as `195X`."""
    text = re.sub(r"[\[\]()]", "", text.translate(_DASHES))
    text = re.sub(r"(?<=\b\d{3})0(?:er|'?s)\b", "X", text)  # The 1950s
    text = _DAY_AND_MONTH.sub("", _FULL_DATE.sub(r"\1\2", text))
    return re.sub(r"(?<=[^\d\s])\.(?=\d)|(?<=\d{4})\.(?=\d)", ". ", text).strip()


def latest_year(text: str) -> int | None:
    """Return the latest year that a written date allows, or None if it has no year or no upper bound.

    `[zwischen 1856 und 1879]` gives 1879, `16XX` 1699, `5527 [1766/67]` 1767, and `nach 1850` None. A year before 1500
    that is marked as one of another era also gives None.
    """
    text = _normalised(text)
    if _is_unbounded(text):
        return None
    latest = _latest_number(text)
    return None if latest and latest < 1500 and _OTHER_ERA().search(text) else latest


def _is_unbounded(text: str) -> bool:
    """Tell whether a written date has a word such as `nach` or `since`, which leaves it without an upper bound."""
    return bool(_UNBOUNDED.search(_BOUNDED.sub("", text)))


def _latest_number(text: str) -> int | None:
    """Return the latest plausible year in a written date, or None. A century counts as its last year.

    Words such as `nach` ("after") are ignored.
    """
    years = [int(found[1]) * 100 for found in _CENTURY.finditer(text)]
    for digits, separator, short in _YEAR.findall(text):
        year = int(re.sub(r"\D", "9", digits))
        years.append(year)
        if short:
            unit = 10 ** len(short)
            later = year - year % unit + int(short)
            # 1899/00 runs into the next century; 1855-06 is a month.
            years.append(later + unit if later < year and (separator == "/" or int(short) > 12) else later)
    return max((year for year in years if year <= LATEST_PLAUSIBLE), default=None)


def earliest_year(text: str) -> int | None:
    """Return the earliest year that a written date allows: 1900 for `19XX`, and None for `vor 1850`."""
    text = _normalised(text)
    years = [int(re.sub(r"\D", "0", digits)) for digits, _, _ in _YEAR.findall(text)]
    return None if _BEFORE.search(text) else min(years, default=None)


@lru_cache(maxsize=1024)
def year_of_issue(text: str) -> int | None:
    """Return the latest year that a written date of publication allows, such as 1650 for `Anno M.DC.L.`

    Returns None if there is no year, no upper bound (`nach 1850`), or only a year that may be of another calendar: one
    from before printing, or one beside an unknown word (`1850 [Śaka]`).
    """
    joined = re.sub(r"\[(\d{1,3})\](?=\d)|(?<=\d)\[(\d{1,3})\]", r"\1\2", year_words.with_arabic_numerals(text))
    pieces = [_FULL_DATE.sub(r"\1\2", each) for each in _PIECES.split(joined)]
    unknown = [each for each in pieces if not year_words.are_harmless(each)]
    # In `Śaka 1850 [1928]` the unknown word has its own number, so 1928 counts. In `1850 [Śaka]` it qualifies 1850.
    if not all(re.search(r"\d|\b[IVX]+\b", each) for each in unknown) or _is_unbounded(text):
        return None
    year = latest_year(" ; ".join(each for each in pieces if each not in unknown))
    return year if year and year >= EARLIEST_IMPRINT_YEAR else None


@lru_cache(maxsize=1024)
def latest_possible(text: str) -> int | None:
    """Return the latest year in a written date of publication, whatever words stand beside it, or None if it has none.

    Roman numerals are read too, and `nach 1850` gives 1850.
    """
    return _latest_number(_normalised(year_words.with_arabic_numerals(text)))


def is_day(text: str) -> bool:
    """Tell whether a written date is one single day, such as `1847-12-15` or `15. Dezember 1847`."""
    day = _FULL_DATE.search(text) or _DAY_AND_MONTH.search(text) or year_words.DAY_IN_WORDS().search(text)
    return bool(day) and not is_open(text) and not is_range(text)


def is_open(text: str) -> bool:
    """Tell whether a written date has no latest year, like `1834-` and `nach 1850`."""
    text = _normalised(text)
    open_end = re.search(r"(?:\d{4}|\d\d[Xxu?]{2}|\d{3}[Xxu?])\??\s*[-/][\s?.,Xx]*(?:9999|uuuu|\D*)$", text)
    return bool(open_end) or _is_unbounded(text)


def is_range(text: str) -> bool:
    """Tell whether a written date has a range of two full years, such as `1695-1697`."""
    return bool(re.search(r"\d{4}\??\s*-\s*\d{4}", _normalised(text)))


@lru_cache(maxsize=1024)
def life_dates(text: str) -> LifeDates:
    """Parse a person's life dates, such as `1850-1921` or `geb. 1900, vermißt 1946`.

    A lone date such as `um 1783/1785` is no death year: all it shows is that the person was born by then.
    """
    marked_as_birth = bool(re.match(r"\s*(?:\*|geb|b\.|born)", text))
    text = _normalised(text).strip("* ,")
    if re.search(r"\b(?:fl|flor|active|aktiv|tätig|wirk\w*|erw|erwähnt|nachgew\w*)\b", text, re.I):
        return LifeDates(born=latest_year(text), alive_in=_last_plain_year(text))
    if _BEFORE_CHRIST().search(text) and (latest_year(text) or 0) < 1000:
        return LifeDates(born=100)
    parts = re.split(r"†|\+|\b(?:gest|d)\.|\b(?:gestorben|died)\b", text, maxsplit=1)
    if len(parts) == 1:
        parts = re.split(r"(?<!-)-(?!-)|\bbis\b|\b(?=(?:vermi[sß]+t|verschollen) \d)", text, maxsplit=1)
    birth, death = parts[0], parts[1].strip() if len(parts) == 2 else ""
    # In `1850-03` the second number is a month; in `1850-21`, a year of an unknown century.
    died = latest_year(death)
    uncertain = bool(died and (_UNCERTAIN().search(death) or _WENT_MISSING().search(text)))
    return LifeDates(
        born=latest_year(birth),
        died=died + UNCERTAINTY_YEARS if died and uncertain else died,
        exact=bool(re.fullmatch(r"\d{3,4}\.?", death)) and not uncertain,
        uncertain=uncertain,
        born_from=earliest_year(birth) if len(parts) == 2 or marked_as_birth else None,
        alive_in=None if died else _last_plain_year(death),
    )


def _last_plain_year(text: str) -> int | None:
    """Return the latest year that a text writes out in four digits, or None."""
    return max((int(each) for each in re.findall(r"\b(?:1\d|20)\d\d\b", text)), default=None)
