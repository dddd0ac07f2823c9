"""What an authority record of the GND says about a person, whether the record came as PICA or as MARC."""

from enum import Enum, auto
from typing import TypeAlias

from msgspec import Struct

from sip_rights.base.language import Place
from sip_rights.wording.dates.authority_dates import AuthorityDateField

PersonNumbers: TypeAlias = tuple[tuple[str, str], ...]
"""The numbers of one person, as pairs of numbering system (such as GND or K10plus) and number, the GND's first."""


class Subject(Enum):
    """What kind of entity an authority record describes."""

    INDIVIDUAL = auto()
    PSEUDONYM = auto()
    UNSURE = auto()
    """An undifferentiated name, a family, a collective pseudonym, a literary figure, or a record that was split."""
    NO_PERSON = auto()
    """A work, a corporate body or a place. Its dates are not life dates."""


def subject_of(kind: str, subtypes: set[str]) -> Subject:
    """Return what an authority record describes, given the GND's codes for its entity type and subtypes.

    The type `p` is a person and `n` an undifferentiated name. The subtype `piz` is an individual, `pik` a ruler and
    `pip` a pseudonym.
    """
    if kind not in ("p", "n", ""):
        return Subject.NO_PERSON
    if kind != "p" or not subtypes or not subtypes <= {"piz", "pik", "pip"}:
        return Subject.UNSURE
    return Subject.PSEUDONYM if "pip" in subtypes else Subject.INDIVIDUAL


class Authority(Struct, frozen=True):
    """The names, dates and links in one authority record."""

    place: Place
    """The file and field of the authority record's dates, for citing in the report."""
    subject: Subject
    names: tuple[str, ...]
    """The preferred name, and then its variants."""
    date_fields: tuple[AuthorityDateField, ...]
    """The record's date fields, such as life dates and dates of activity."""
    redirects: tuple[PersonNumbers, ...]
    """The numbers of the authority records that replace this one."""
    real_names: tuple[PersonNumbers, ...]
    """The numbers of the persons behind a pseudonym."""
