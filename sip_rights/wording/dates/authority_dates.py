"""Which dates of an authority record may be trusted. A death that is too early is a wrong "free"."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sip_rights.wording.dates.years import LATEST_PLAUSIBLE, MARGIN, LifeDates

_OF_LIFE, _OF_ACTIVITY = ("datl", "datx"), ("datw", "datz")
"""The GND's codes: each for years, and for exact days."""
_VARIANT_YEARS = 25
"""A year in a remark that is so little after the birth is another year of birth."""

# These are compiled when first used: most runs meet no authority record, and start sooner so.
_PLAIN = r"(?i)(?:[\dX]{1,2}\.\s?){0,2}(\d[\dX]{2,3})|(\d{4})-[\dX]{2}-[\dX]{2}"
_YEAR = r"(?i)(?<![\dX])(\d{3,4}|\d{3}X|\d\dXX)(?:/(\d\d?))?(?![\dX])"
_CENTURY = r"(?i)(\d\d?)\.?\s*(?:Jh|Jahrh)"
_BEFORE_CHRIST = r"v\.\s*Chr|\bv\d"
_ACTIVITY = r"(?i)wirk|\bfl\b|\bflor|tätig|erwähn|nachgewiesen|nachweis|belegt|regierung|amtszeit"
_LOWER_BOUND = r"(?i)\b(?:nach|nicht vor|ab|after|post)\s+(?:dem\s+)?\d|frühestens|später|\bnoch\b"
_UNSURE = r"(?i)\bca\b|circa|\bum\b|etwa|ungef|unsicher|ungewiss|ungesichert|vermutl|wahrsch|geschätzt|\?"
_MISSING = r"(?i)vermi(?:ss|ß)t|verschollen|für tot"
_OF_BIRTH = r"(?i)geb"
_OF_DEATH = r"(?i)tod|sterbe|gest|lebens"


@dataclass(frozen=True)
class AuthorityDateField:
    """One field of dates."""

    kind: str
    start: str = ""
    end: str = ""
    vague: str = ""
    """A point in time, or dates that are marked as approximate."""
    remark: str = ""

    @classmethod
    def written(cls, kind: str, text: str, remark: str = "") -> "AuthorityDateField":
        """From one string, as MARC has it."""
        parts = re.split(r"[-–]", re.sub(r"(\d{4})-(\d\d)-(\d\d)(?!\d)", r"\3.\2.\1", text))
        if len(parts) != 2:
            return cls(kind, vague=text, remark=remark)
        return cls(kind, parts[0].strip(), parts[1].strip(), remark=remark)

    def __str__(self) -> str:
        dates = f"{self.start}-{self.end}" if self.start or self.end else ""
        return " ".join(filter(None, (dates, self.vague, self.remark and f"({self.remark})")))


def trusted_life_dates(spans: Sequence[AuthorityDateField]) -> LifeDates:
    of_life = [each for each in spans if each.kind in _OF_LIFE]
    sound = [each for each in of_life if not re.search(_ACTIVITY, f"{each.start} {each.end} {each.remark}")]
    born, died = _latest(map(_birth, sound)), _latest(map(_death, sound))
    mentioned = _latest(year for each in of_life for year in _years(each.start, each.end, each.vague, each.remark))
    if died:
        died = _latest([died, *(year for each in of_life for year in _years(each.remark))])
    if died and not any(map(_may_be_later, sound)) and died >= max(mentioned or 0, born or 0):
        return LifeDates(born, died + MARGIN if any(map(_is_uncertain, sound)) else died)
    active = (year for each in spans if each.kind in _OF_ACTIVITY for year in _years(each.start, each.end, each.vague))
    about = None if born else _latest(year for each in sound for year in _years(_start(each)))
    return LifeDates(born, alive_in=_latest([mentioned, died, *active]), born_about=about)


def _birth(span: AuthorityDateField) -> int | None:
    born = _plain_year(span.start)
    if not born or "X" in span.start[-4:].upper() or re.search(_LOWER_BOUND, span.remark):
        return None
    return max([born, *(year for year in _years(span.remark) if year <= born + _VARIANT_YEARS)])


def _death(span: AuthorityDateField) -> int | None:
    """Only the end of a span, only a plain one, and none before the birth."""
    died = _plain_year(span.end)
    return died if died and died >= (_plain_year(span.start.upper().replace("X", "0")) or 0) else None


def _start(span: AuthorityDateField) -> str:
    return span.start or AuthorityDateField.written(span.kind, span.vague).start


def _may_be_later(span: AuthorityDateField) -> bool:
    """A remark such as `Todesjahr nach 1950` is a lower bound, whatever the span's end says."""
    return any(re.search(_LOWER_BOUND, each) for each in (span.end, span.vague.rpartition("-")[2], *_on_death(span)))


def _is_uncertain(span: AuthorityDateField) -> bool:
    unsure = any(re.search(_UNSURE, each) for each in (span.end, *_on_death(span)))
    return unsure or bool(re.search(_MISSING, span.remark))


def _on_death(span: AuthorityDateField) -> list[str]:
    """The parts of the remark that are not about the birth alone."""
    return [
        part for part in re.split("[;%]", span.remark) if re.search(_OF_DEATH, part) or not re.search(_OF_BIRTH, part)
    ]


def _plain_year(text: str) -> int | None:
    found = re.fullmatch(_PLAIN, text.strip())
    year = int((found[1] or found[2]).upper().replace("X", "9")) if found else 0
    return year if 0 < year <= LATEST_PLAUSIBLE and not text.upper().endswith("XXX") else None


def _years(*texts: str) -> list[int]:
    """Every year at its latest. Of a century only the start is sure."""
    years = []
    for text in (each for each in texts if not re.search(_BEFORE_CHRIST, each.rpartition("-")[2])):
        years += [(int(century) - 1) * 100 for century in re.findall(_CENTURY, text)]
        for digits, short in re.findall(_YEAR, text):
            year = int(digits.upper().replace("X", "9"))
            unit = 10 ** len(short)
            years.append(year + (int(short) - year) % unit if short else year)
    return [year for year in years if 0 < year <= LATEST_PLAUSIBLE]


def _latest(years: Iterable[int | None]) -> int | None:
    return max(filter(None, years), default=None)
