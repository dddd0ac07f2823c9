"""Dates that have been understood: a person's life, the years of an edition, and the period in which a right holds."""

from typing import TypeAlias

from msgspec import Struct

from sip_rights.facts.model import Citation, WorkKind

EARLIEST_IMPRINT_YEAR = 1460
"""The earliest year of publication that is believed. An earlier one is more likely a year of the Islamic calendar."""


UNCERTAINTY_YEARS = 10
"""Years that are added to an uncertain year of death or of publication."""


class LifeDates(Struct, frozen=True):
    """What is known of the years of a person's birth and death."""

    born: int | None = None
    """The latest possible year of birth."""
    died: int | None = None
    """The latest possible year of death."""
    exact: bool = False
    """Whether the death year is a plain year, and not just the latest that a spelling such as `19XX` allows."""
    uncertain: bool = False
    """Whether the death year is an estimate, to which UNCERTAINTY_YEARS have been added."""
    born_from: int | None = None
    """The earliest possible year of birth."""
    alive_in: int | None = None
    """A year before which the person did not die."""
    born_about: int | None = None
    """A year of birth that can protect a work, but is too doubtful to show that it is public domain."""
    understood: bool = True
    """Whether the dates are possible and all their words are known. If not, there is neither `born` nor `died`."""

    @property
    def latest_birth(self) -> int | None:
        """The latest year of birth, however doubtful. It must be used only to hold a work back."""
        return self.born or self.born_about

    @property
    def last_year(self) -> int:
        """The year of death, or else the last year in which the person is shown alive, or else 0."""
        return self.died or self.alive_in or 0

    @property
    def stated_death(self) -> int:
        """The year of death as the source gives it, or 0 if unknown.

        Unlike `died`, this year never includes the safety margin that is added to an estimate.
        """
        return (self.died or 0) - (UNCERTAINTY_YEARS if self.uncertain else 0)


class Edition(Struct, frozen=True):
    """What all metadata together says about when the packaged work appeared, and what kind of work it is."""

    year: int | None
    """The latest year that any date allows, or None if no date of the work itself is understood."""
    source: Citation | None
    """The date from which `year` is taken."""
    not_before: int | None
    """The year before which the work's own dates show that it did not appear: 1900 for `19XX`."""
    kinds: frozenset[WorkKind]
    has_last_year: bool
    """Whether the work's own dates give a range of years, or the end of one."""
    is_open: bool
    """Whether some date, such as `1834-`, leaves the end open."""
    has_ended: bool
    """Whether one of the work's own dates is marked as its last."""
    year_with_margin: int
    """Like `year`, but a probable year such as `1892?` counts as UNCERTAINTY_YEARS later. It is 0 if `year` is None."""

    @property
    def may_have_gone_on(self) -> bool:
        """Whether further volumes or issues may have appeared after `year`."""
        if WorkKind.MULTIVOLUME in self.kinds and not self.has_last_year:
            return True
        return self.is_open and not self.has_ended

    @property
    def final_year(self) -> int | None:
        """The latest year in which the work may have appeared, or None if it is undated or has a date like `1834-`."""
        return None if self.is_open else self.year


Day: TypeAlias = tuple[int, int, int]
"""A day as year, month and day. Unlike a `date` it may be the 31st of any month."""
FIRST_DAY: Day = (0, 1, 1)
LAST_DAY: Day = (9999, 12, 31)


class Period(Struct, frozen=True):
    """The time in which a permission or restriction holds. The defaults set no limit."""

    written: str = ""
    latest_start: Day = FIRST_DAY
    """The day by which the period has surely begun. That is LAST_DAY for a period that is not understood."""
    earliest_end: Day = LAST_DAY
    latest_end: Day = LAST_DAY
