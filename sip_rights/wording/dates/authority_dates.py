"""Takes the trustworthy life dates from a person's authority record, such as one of the German authority file GND.

Each date field is parsed like the dates beside a name. This module weighs the fields and their remarks against each
other. A year of death that is too early would wrongly make a work public domain, so every doubt is resolved towards a
later year.
"""

import re
from collections.abc import Iterable, Sequence

from msgspec import Struct

from sip_rights.facts.dates import UNCERTAINTY_YEARS, LifeDates
from sip_rights.wording.dates.life_dates import DatePiece, DateSign, life_dates, pieces_of
from sip_rights.wording.word_lists import WordList

_OF_LIFE, _OF_ACTIVITY = ("datl", "datx"), ("datw", "datz")
"""The GND's codes for life dates and for dates of activity. In each pair one is for years and one for exact days."""
_VARIANT_YEARS = 25
"""A year in a remark that is at most this many years after the birth is taken for a variant year of birth."""

_ON_BIRTH = WordList("dates", "remark-on-birth")
_ON_DEATH = WordList("dates", "remark-on-death")
_ON_SOURCES = WordList("dates", "beside-a-remark")
_NOT_IN_A_REMARK = (DateSign.NOT_UNDERSTOOD, DateSign.AFTER, DateSign.ACTIVE, DateSign.UNKNOWN_YEAR)
"""The signs with which a remark may say that the field's years are not those of birth and death."""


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

    No year is trusted unless all life dates and their remarks are understood whole. A year of death is not trusted if
    other life dates give a later year or a lower bound (`nach 1950`). A later year in a remark replaces the year of
    death instead. An uncertain year of death is moved later by UNCERTAINTY_YEARS.

    Without a trusted year of death, `alive_in` is the last year in which the fields show that the person may have
    lived. If there is no exact year of birth either, `born_about` holds any approximate one.
    """
    of_life = [each for each in fields if each.kind in _OF_LIFE]
    texts = [text for each in of_life for text in _texts(each)]
    lives = [life_dates(text) for text in texts]
    is_understood = all(each.understood for each in lives) and all(_is_understood(each.remark) for each in of_life)
    born = _latest(map(_birth, of_life)) if is_understood else None
    in_remarks = _latest(_last_year(each.remark) for each in of_life)
    mentioned = _latest([in_remarks, *map(_last_year, texts)])

    died = _latest(map(_death, of_life))
    if died:
        died = max(died, in_remarks or 0)
        is_last = died >= max(mentioned or 0, born or 0) and not any(map(_has_no_latest_death, texts))
        if any(each.uncertain for each in lives) or any(_doubts_the_death(each.remark) for each in of_life):
            died += UNCERTAINTY_YEARS
        if is_understood and is_last:
            return LifeDates(born, died)

    active = (_last_year(text) for each in fields if each.kind in _OF_ACTIVITY for text in _texts(each))
    alive_in = _latest([mentioned, died, *active, *(each.last_year for each in lives)])
    about = None if born else _latest(each.latest_birth for each in lives if each.born_from)
    return LifeDates(born, alive_in=alive_in, born_about=about, understood=is_understood)


def _texts(field: AuthorityDateField) -> list[str]:
    """Return the range and the approximate dates of a date field, as far as it has them."""
    return [text for text in (_range(field), field.vague) if text]


def _range(field: AuthorityDateField) -> str:
    return f"{field.start} - {field.end}" if field.start or field.end else ""


def _birth(field: AuthorityDateField) -> int | None:
    """Return the latest year of birth that a date field allows, counting variants in its remark.

    Returns None unless the start of the range is one plain year or day.
    """
    life = life_dates(_range(field))
    if not life.born or life.born != life.born_from or not _is_plain(field.start):
        return None
    variants = (each.last for each in _remark_pieces(field.remark) if each.last <= life.born + _VARIANT_YEARS)
    return max([life.born, *variants])


def _death(field: AuthorityDateField) -> int | None:
    """Return the year of death from the end of a date field's range, or None unless that is a plain year or day."""
    return life_dates(_range(field)).died if _is_plain(field.end) else None


def _is_plain(text: str) -> bool:
    """Tell whether a date has only figures, known or unknown (`X`), as the GND's rules ask of a range."""
    return bool(re.fullmatch(r"[\dXx. -]+", text))


def _has_no_latest_death(text: str) -> bool:
    """Tell whether life dates end with a lower bound, as `ca. 1710 - nach 1770` does."""
    return any(each.sign is DateSign.AFTER for each in pieces_of(text.rpartition("-")[2]))


def _remark_pieces(remark: str) -> list[DatePiece]:
    """Return the signs in a remark, leaving out its words for birth, death and sources. `%` separates remarks."""
    if not remark:
        return []
    return pieces_of(_ON_BIRTH.removed_from(_ON_DEATH.removed_from(_ON_SOURCES.removed_from(remark))).replace("%", ";"))


def _is_understood(remark: str) -> bool:
    """Tell whether a remark only gives other years, names their sources, or calls the dates uncertain."""
    return not any(each.sign in _NOT_IN_A_REMARK or 0 < each.last < 100 for each in _remark_pieces(remark))


def _doubts_the_death(remark: str) -> bool:
    """Tell whether a remark calls the year of death an estimate, or the person missing.

    The remark is split at `;` and `%`. A part is left out only if it mentions the birth and not the death.
    """
    parts = (part for part in re.split("[;%]", remark) if _ON_DEATH.matches(part) or not _ON_BIRTH.matches(part))
    doubts = (DateSign.ABOUT, DateSign.ESTIMATED, DateSign.WENT_MISSING)
    return any(each.sign in doubts for part in parts for each in pieces_of(part))


def _last_year(text: str) -> int | None:
    """Return the latest year that a text mentions, as late as its spelling allows: 1929 for `192X`.

    A century gives only the year in which it starts, since no later one is sure. Dates before Christ give None.
    """
    pieces = pieces_of(text)
    year = _latest(each.last - 100 if each.sign is DateSign.CENTURY else each.last for each in pieces)
    return None if year and year < 1000 and any(each.sign is DateSign.BEFORE_CHRIST for each in pieces) else year


def _latest(years: Iterable[int | None]) -> int | None:
    return max(filter(None, years), default=None)
