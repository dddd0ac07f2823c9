"""What would have to be known to decide a work's copyright status, as data that can be counted over many packages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from sip_rights.base.language import Text
from sip_rights.facts.model import THE_WORK, Identity, Relation
from sip_rights.facts.people import Person


class MissingKind(StrEnum):
    """The kinds of missing knowledge. docs/terms.md explains each under "What is missing"."""

    DEATH_YEAR = "death-year"
    YEAR = "year"
    AUTHOR = "author"
    ILLUSTRATOR = "illustrator"
    """Who made the pictures of an illustrated edition, and when that person died."""
    CATALOGUE_RECORD = "catalogue-record"
    SERIAL = "serial"
    """Staff's decision on the serial of which the work is an issue."""
    OTHER = "other"


_IN_A_CATALOGUE = (MissingKind.DEATH_YEAR, MissingKind.YEAR, MissingKind.AUTHOR, MissingKind.ILLUSTRATOR)


@dataclass(frozen=True)
class Missing:
    """A piece of knowledge, such as a year of death, that is lacking to show that a work is in the public domain."""

    reason: Text = field(compare=False)
    """The explanation for staff. Several missing death years share one."""
    kind: MissingKind = MissingKind.OTHER
    name: str = ""
    """The person's name, or the serial's title."""
    numbers: tuple[str, ...] = ()
    """A person's numbers in the form `(DE-588)118540238`, with the GND number first, or a serial's bare numbers."""


def death_year(reason: Text, person: Person, name: str) -> Missing:
    """Return a note that a creator's year of death is missing, with the name and authority record numbers to look up.

    The numbers are left out if a machine has linked them to the name, since the link may be wrong. A corporate body or
    "et al." has no year that staff could find, so its note has only the reason.
    """
    if not person.is_one_person:
        return Missing(reason)
    if person.linked_by_machine:  # A death year for that number would not be trusted either.
        return Missing(reason, MissingKind.DEATH_YEAR, name)
    numbers = tuple(f"({series}){number}" if series else number for series, number in person.numbers)
    return Missing(reason, MissingKind.DEATH_YEAR, name, numbers)


def serial(reason: Text, identities: Sequence[Identity]) -> Missing:
    """Return a note that staff have yet to decide on the serial that contains an issue, with its title and numbers."""
    hosts = [each for each in identities if each.relation is Relation.HOST]
    # Prefer the catalogue's title, which is the same for every issue, whatever the packages call the serial.
    titled = sorted((not each.place.record, each.title) for each in hosts if each.title)
    numbers = tuple(sorted({each.number for each in hosts if each.number}))
    return Missing(reason, MissingKind.SERIAL, titled[0][1] if titled else "", numbers)


def summary(missing: Sequence[Missing], identities: Sequence[Identity]) -> tuple[Missing, ...]:
    """List the information that is missing to decide a work's copyright status, without duplicates.

    A catalogue record might supply a missing author, illustrator, year of publication or year of death. So if any of
    these is missing and the work has no catalogue record, the record is listed as missing too.
    """
    distinct = list(dict.fromkeys(missing))
    catalogued = any(it.relation in THE_WORK and it.place.record for it in identities)
    answerable = [it for it in missing if it.kind in _IN_A_CATALOGUE]
    if answerable and not catalogued:
        distinct.append(Missing(answerable[0].reason, MissingKind.CATALOGUE_RECORD))
    return tuple(distinct)
