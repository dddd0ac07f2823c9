"""What an authority record of the GND says of a person, whichever format it came in."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import TypeAlias

from sip_rights.base.language import Place
from sip_rights.wording.dates.authority_dates import AuthorityDateField

PersonNumbers: TypeAlias = tuple[tuple[str, str], ...]
"""Pairs of series and number that all mean one person, the GND's first."""


class Subject(Enum):
    INDIVIDUAL = auto()
    PSEUDONYM = auto()
    UNSURE = auto()
    """A mere name, a family, a collective pseudonym, a literary figure, or a record that has been split."""
    NO_PERSON = auto()
    """A work, a body or a place, whatever dates it has."""


def subject_of(kind: str, subtypes: set[str]) -> Subject:
    """`p` is a person and `n` a mere name; `piz` is an individual, `pik` a ruler and `pip` a pseudonym."""
    if kind not in ("p", "n", ""):
        return Subject.NO_PERSON
    if kind != "p" or not subtypes or not subtypes <= {"piz", "pik", "pip"}:
        return Subject.UNSURE
    return Subject.PSEUDONYM if "pip" in subtypes else Subject.INDIVIDUAL


@dataclass(frozen=True)
class Authority:
    place: Place
    """Of its dates."""
    subject: Subject
    names: tuple[str, ...]
    """The preferred one first."""
    spans: tuple[AuthorityDateField, ...]
    redirects: tuple[PersonNumbers, ...]
    real_names: tuple[PersonNumbers, ...]
