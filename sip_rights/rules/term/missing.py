"""What would have to be known to settle a work, as data that can be counted over many packages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from sip_rights.base.language import Text
from sip_rights.facts.model import THE_WORK, Contributor, Fact, Identity, Relation
from sip_rights.wording.people.roles import ET_AL


class MissingKind(StrEnum):
    DEATH_YEAR = "death-year"
    YEAR = "year"
    AUTHOR = "author"
    CATALOGUE_RECORD = "catalogue-record"
    SERIAL = "serial"
    """A decision on the serial of which the item is an issue."""
    OTHER = "other"


@dataclass(frozen=True, order=True)
class Missing:
    kind: MissingKind
    name: str = ""
    """The person's, or the serial's title."""
    numbers: tuple[str, ...] = ()
    """A person's as `(DE-588)118540238`, the GND number first; a serial's as it is."""


@dataclass(frozen=True)
class Gap:
    """What keeps a rule from showing that the work is free."""

    text: Text
    missing: tuple[Missing, ...] = (Missing(MissingKind.OTHER),)


def death_year(person: Contributor, name: str) -> Missing:
    """A body or "et al." has none that staff could find."""
    if person.corporate or person.name == ET_AL:
        return Missing(MissingKind.OTHER)
    if person.linked_by_machine:  # A death year for that number would not be trusted either.
        return Missing(MissingKind.DEATH_YEAR, name)
    numbers = tuple(f"({series}){number}" if series else number for series, number in person.numbers)
    return Missing(MissingKind.DEATH_YEAR, name, numbers)


def serial(facts: Sequence[Fact]) -> Missing:
    hosts = [fact for fact in facts if isinstance(fact, Identity) and fact.relation is Relation.HOST]
    # The catalogue's title is the same for every issue, whatever their packages call it.
    titled = sorted((not each.place.record, each.title) for each in hosts if each.title)
    numbers = tuple(sorted({each.number for each in hosts if each.number}))
    return Missing(MissingKind.SERIAL, titled[0][1] if titled else "", numbers)


def summed_up(gaps: Iterable[Gap], facts: Sequence[Fact]) -> tuple[Missing, ...]:
    """Each once. The catalogue record is missing where there is none and it might have the answer."""
    missing = list(dict.fromkeys(each for gap in gaps for each in gap.missing))
    catalogued = any(isinstance(it, Identity) and it.relation in THE_WORK and it.place.record for it in facts)
    if not catalogued and any(
        each.kind in (MissingKind.DEATH_YEAR, MissingKind.YEAR, MissingKind.AUTHOR) for each in missing
    ):
        missing.append(Missing(MissingKind.CATALOGUE_RECORD))
    return tuple(missing)
