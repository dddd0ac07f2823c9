"""When and where a right holds. A permission counts only if it is known to hold, and a restriction if it may hold."""

from datetime import date

from msgspec import Struct

from sip_rights.facts.dates import Period
from sip_rights.facts.understood import Territories

_EVERYWHERE = Territories()


class Validity(Struct, frozen=True):
    """Whether a permission or restriction is known to hold on a certain day, and whether it may hold."""

    surely: bool
    """Whether the right is certain to hold on that day in Germany."""
    maybe: bool
    """Whether the right is not certain to have ended, in whatever territory."""


def validity(period: Period, day: date, territories: Territories = _EVERYWHERE) -> Validity:
    """Work out whether a permission or restriction is in force on `day`, from its period and territories.

    A period that has yet to begin gives `maybe`, because a future restriction must go into the rights record, which is
    kept for ever.
    """
    today = (day.year, day.month, day.day)
    surely = territories.include_germany and period.latest_start <= today <= period.earliest_end
    return Validity(surely=surely, maybe=today <= period.latest_end)
