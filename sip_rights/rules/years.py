"""Years as cataloguers spell them. Each spelling gives the latest year that it allows, or none."""

import re
from dataclasses import dataclass

_DASHES = str.maketrans("–—‐‑−", "-----")
_UNBOUNDED = re.compile(
    r"(?<![^\W\d])(?:nach|after|après|post|ab|seit|since|not before|nicht vor|frühestens|ff|lfd|heute|später|later)\b",
    re.I,
)
_BOUNDED = re.compile(r"\b(?:nicht nach|not after)\b", re.I)
_OTHER_ERA = re.compile(r"\d\s*(?:a\.?\s?)?h\b|hi[gjǧ]r|hidschr|\d\s*š\b", re.I)
_CENTURY = re.compile(r"\b(\d\d?)(?:\.|st|nd|rd|th)\s*(?:jh|jahrh|cent)", re.I)
_FULL_DATE = re.compile(r"\b(\d{4})-[01]\d-[0-3]\d(?:T[\d:.]+(?:Z|[+-][\d:]+)?)?|\b(\d{4})[01]\d[0-3]\d\b")
_DAY_AND_MONTH = re.compile(r"\b[\dXx]{1,2}\.\s?[\dXx]{1,2}\.\s?(?=[\dXx]{4})")
_YEAR = re.compile(
    r"(?<![\d.])(\d{4}|\d{3}(?:[Xxu?_.]|-(?!\s*\d))|\d\d(?:[Xxu?_.]{2}|--)|\d[Xxu?]{3}|\d{3})(?!\d)"
    r"(?:([/-])(\d\d?)(?![\dXxu?]))?"
)
_LATEST_PLAUSIBLE = 2200


def _tidy(text: str) -> str:
    text = re.sub(r"[\[\]()]", "", text.translate(_DASHES))
    text = _DAY_AND_MONTH.sub("", _FULL_DATE.sub(lambda found: found[1] or found[2], text))
    return re.sub(r"(?<=[^\d\s])\.(?=\d)|(?<=\d{4})\.(?=\d)", ". ", text).strip()


def latest_year(text: str) -> int | None:
    """`[zwischen 1856 und 1879]` gives 1879, `16XX` 1699, `5527 [1766/67]` 1767, `nach 1850` none."""
    text = _tidy(text)
    if _UNBOUNDED.search(_BOUNDED.sub("", text)):
        return None
    years = [int(found[1]) * 100 for found in _CENTURY.finditer(text)]
    for digits, joint, short in _YEAR.findall(text):
        year = int(re.sub(r"\D", "9", digits))
        years.append(year)
        if short:
            unit = 10 ** len(short)
            later = year - year % unit + int(short)
            # 1899/00 runs into the next century; 1855-06 is a month.
            years.append(later + unit if later < year and (joint == "/" or int(short) > 12) else later)
    latest = max((year for year in years if year <= _LATEST_PLAUSIBLE), default=None)
    return None if latest and latest < 1500 and _OTHER_ERA.search(text) else latest


def year_of_issue(text: str) -> int | None:
    """A number of three digits in an imprint is a print run or a year of another calendar."""
    year = latest_year(text)
    return year if year and year >= 1000 else None


def is_open(text: str) -> bool:
    """`1834-` and `nach 1850` have no latest year."""
    text = _tidy(text)
    open_end = re.search(r"(?:\d{4}|\d\d[Xxu?]{2}|\d{3}[Xxu?])\??\s*[-/][\s?.,Xx]*(?:9999|uuuu|\D*)$", text)
    return bool(open_end or _UNBOUNDED.search(_BOUNDED.sub("", text)))


def is_range(text: str) -> bool:
    return bool(re.search(r"\d{4}\??\s*-\s*\d{4}", _tidy(text)))


@dataclass(frozen=True)
class Life:
    born: int | None = None
    died: int | None = None
    exact: bool = False
    """The death year is a plain year, and not the latest that `19XX` allows."""


def life_dates(text: str) -> Life:
    """A lone date such as `um 1783/1785` is no death year: all it shows is that the person was born by then."""
    text = _tidy(text).strip("* ,")
    if re.search(r"\b(?:fl|flor|active|aktiv|tätig|wirk\w*|erw|erwähnt|nachgew\w*)\b", text, re.I):
        return Life(born=latest_year(text))
    parts = re.split(r"†|\+|\b(?:gest|d)\.|\b(?:gestorben|died)\b", text, maxsplit=1)
    if len(parts) == 1:
        parts = re.split(r"(?<!-)-(?!-)|\bbis\b", text, maxsplit=1)
    born, died = parts[0], parts[1].strip() if len(parts) == 2 else ""
    # In `1850-03` the second number is a month; in `1850-21`, a year whose century is anybody's guess.
    return Life(latest_year(born), latest_year(died), bool(re.fullmatch(r"\d{3,4}\.?", died)))
