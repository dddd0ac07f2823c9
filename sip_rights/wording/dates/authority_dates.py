"""Takes the trustworthy life dates from a person's authority record, such as one of the German authority file GND.

A year of death that is too early would wrongly make a work public domain, so every doubt is resolved towards a later
year.
"""

import re
from collections.abc import Iterable, Sequence

from msgspec import Struct

from sip_rights.facts.dates import UNCERTAINTY_YEARS, LifeDates
from sip_rights.wording.dates.years import LATEST_PLAUSIBLE

_OF_LIFE, _OF_ACTIVITY = ("datl", "datx"), ("datw", "datz")
"""The GND's codes for life dates and for dates of activity. In each pair one is for years and one for exact days."""
_VARIANT_YEARS = 25
"""A year in a remark that is at most this many years after the birth is taken for a variant year of birth."""

# These are compiled when first used: most runs meet no authority record, and start sooner so.
_PLAIN = r"(?i)(?:[\dX]{1,2}\.\s?){0,2}(\d[\dX]{2,3})|(\d{4})-[\dX]{2}-[\dX]{2}"
_YEAR = r"(?i)(?<![\dX])(\d{3,4}|\d{3}X|\d\dXX)(?:/(\d\d?))?(?![\dX])"
_CENTURY = r"(?i)(\d\d?)\.?\s*(?:Jh|Jahrh)"
_BEFORE_CHRIST = r"v\.\s*Chr|\bv\d"
_ACTIVITY = r"(?i)wirk|\bfl\b|\bflor|tätig|erwähn|nachgewiesen|nachweis|belegt|regierung|amtszeit"
_LOWER_BOUND = r"(?i)\b(?:nach|nicht vor|ab|after|post)\s+(?:dem\s+)?\d|frühestens|später|\bnoch\b"
_UNSURE = r"(?i)\bca\b|circa|\bum\b|etwa|ungef|unsicher|ungewiss|ungesichert|vermutl|wahrsch|geschätzt|\?"
_WENT_MISSING = r"(?i)vermi(?:ss|ß)t|verschollen|für tot"
_OF_BIRTH = r"(?i)geb"
_OF_DEATH = r"(?i)tod|sterbe|gest|lebens"


class AuthorityDateField(Struct, frozen=True):
    """One date field of an authority record, with its texts as they are written."""

    kind: str
    """The GND's code for the kind of dates, such as `datl` for years of life."""
    start: str = ""
    end: str = ""
    vague: str = ""
    """A single date instead of a range, or dates that are marked as approximate."""
    remark: str = ""

    @classmethod
    def written(cls, kind: str, text: str, remark: str = "") -> "AuthorityDateField":
        """Build an authority record's date field from one string such as `1850-1921`, as MARC has it.

        A range is split into `start` and `end`. Any other string goes into `vague`.
        """
        parts = re.split(r"[-–]", re.sub(r"(\d{4})-(\d\d)-(\d\d)(?!\d)", r"\3.\2.\1", text))
        if len(parts) != 2:
            return cls(kind, vague=text, remark=remark)
        return cls(kind, parts[0].strip(), parts[1].strip(), remark=remark)

    def __str__(self) -> str:
        dates = f"{self.start}-{self.end}" if self.start or self.end else ""
        return " ".join(filter(None, (dates, self.vague, self.remark and f"({self.remark})")))


def trusted_life_dates(fields: Sequence[AuthorityDateField]) -> LifeDates:
    """Return the years of birth and death that the date fields of a person's authority record reliably show.

    A year of death is not trusted if it is only a lower bound (`nach 1950`), or if the life dates give a later year
    elsewhere. A later year in a remark replaces the year of death instead. An uncertain year of death is moved later by
    UNCERTAINTY_YEARS.

    Without a trusted year of death, `alive_in` is the last year in which the fields show that the person may have
    lived. If there is no exact year of birth either, `born_about` holds any approximate one.
    """
    of_life = [each for each in fields if each.kind in _OF_LIFE]
    trusted = [each for each in of_life if not re.search(_ACTIVITY, f"{each.start} {each.end} {each.remark}")]
    born, died = _latest(map(_birth, trusted)), _latest(map(_death, trusted))
    mentioned = _latest(year for each in of_life for year in _years(each.start, each.end, each.vague, each.remark))
    if died:
        died = _latest([died, *(year for each in of_life for year in _years(each.remark))])
    if died and not any(map(_may_be_later, trusted)) and died >= max(mentioned or 0, born or 0):
        return LifeDates(born, died + UNCERTAINTY_YEARS if any(map(_is_uncertain, trusted)) else died)
    active = (year for each in fields if each.kind in _OF_ACTIVITY for year in _years(each.start, each.end, each.vague))
    about = None if born else _latest(year for each in trusted for year in _years(_written_start(each)))
    return LifeDates(born, alive_in=_latest([mentioned, died, *active]), born_about=about)


def _birth(field: AuthorityDateField) -> int | None:
    """Return the latest year of birth that an authority record's date field allows, counting variants in its remark.

    Returns None if the year is missing or vague (`185X`), or if the remark gives a lower bound (`nach 1850`).
    """
    born = _plain_year(field.start)
    if not born or "X" in field.start[-4:].upper() or re.search(_LOWER_BOUND, field.remark):
        return None
    return max([born, *(year for year in _years(field.remark) if year <= born + _VARIANT_YEARS)])


def _death(field: AuthorityDateField) -> int | None:
    """Return the year of death from an authority record's range of life dates, such as 1921 from `1850-1921`.

    Returns None if the end of the range is anything but a year or a date, or lies before the birth.
    """
    died = _plain_year(field.end)
    return died if died and died >= (_plain_year(field.start.upper().replace("X", "0")) or 0) else None


def _written_start(field: AuthorityDateField) -> str:
    """Return the text before the dash in an authority record's range of dates, such as `1850` from `1850-1921`.

    If the field has no such text, its approximate dates are used: `ca. 1850-1921` gives `ca. 1850`.
    """
    return field.start or AuthorityDateField.written(field.kind, field.vague).start


def _may_be_later(field: AuthorityDateField) -> bool:
    """Tell whether an authority record's date field says that the person may have died later than the year it gives.

    A remark such as `Todesjahr nach 1950` does so, whatever the end of the range says.
    """
    texts = (field.end, field.vague.rpartition("-")[2], *_remarks_on_death(field))
    return any(re.search(_LOWER_BOUND, each) for each in texts)


def _is_uncertain(field: AuthorityDateField) -> bool:
    """Tell whether an authority record's date field calls the death year an estimate, or the person missing."""
    unsure = any(re.search(_UNSURE, each) for each in (field.end, *_remarks_on_death(field)))
    return unsure or bool(re.search(_WENT_MISSING, field.remark))


def _remarks_on_death(field: AuthorityDateField) -> list[str]:
    """Return the parts of a date field's remark that may concern the person's death.

    The remark is split at `;` and `%`. A part is left out only if it mentions the birth and not the death.
    """
    parts = re.split("[;%]", field.remark)
    return [part for part in parts if re.search(_OF_DEATH, part) or not re.search(_OF_BIRTH, part)]


def _plain_year(text: str) -> int | None:
    """Return the year of a text that is only a year or a date, or else None. An unknown digit `X` counts as 9."""
    found = re.fullmatch(_PLAIN, text.strip())
    year = int((found[1] or found[2]).upper().replace("X", "9")) if found else 0
    return year if 0 < year <= LATEST_PLAUSIBLE and not text.upper().endswith("XXX") else None


def _years(*texts: str) -> list[int]:
    """Return all years in the texts, each as late as its spelling allows: `192X` gives 1929, and `1920/21` gives 1921.

    A century gives only the year in which it starts, since no later one is sure. Texts whose last date is before Christ
    are skipped.
    """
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
