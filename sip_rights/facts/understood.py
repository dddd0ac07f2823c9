"""What is known of a work once its metadata has been understood. This is all that the rules get to see.

The texts in these facts are only for quoting. Whatever a text means is in the other attributes.
"""

from datetime import date
from enum import Enum, auto
from functools import cached_property
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.facts.dates import Edition, Period
from sip_rights.facts.model import (
    Citation,
    Clearance,
    ExistingRecord,
    Holder,
    Identity,
    Licensing,
    Link,
    RememberedFact,
    SerialCutoff,
    StaffEntry,
)
from sip_rights.facts.people import AddedWork, Creator, Credit
from sip_rights.record.model import License, Restriction


class OutOfPrintBasis(Enum):
    """The law under which a work is said to be out of print."""

    FRAMEWORK_CONTRACT = auto()
    """The old § 51 VGG, with the libraries' contract."""
    OTHER = auto()


class Meaning(Struct, frozen=True, kw_only=True):
    """What one licence or known statement, such as "In Copyright", says."""

    name: str = ""
    """The name of the statement in the vocabulary, or "" for a plain licence."""
    claim: Literal["free", "protected", "doubt", "none"] = "none"
    license: License | None = None
    restriction: Restriction | None = None
    orphaned: bool = False
    out_of_print: OutOfPrintBasis | None = None
    reserves: bool = False
    """Whether the statement contradicts a licence, as "Rechte vorbehalten" does."""
    access: Literal["", "open", "unknown", "restricted"] = ""
    asserted: bool = True
    """False if the text only mentions the licence or statement, as a label does. It can then protect, but not grant."""

    @property
    def grants(self) -> bool:
        """Whether the statement frees the work, licenses it, or permits its use as an out-of-print work."""
        return self.claim == "free" or bool(self.license or self.out_of_print)

    @property
    def limits(self) -> bool:
        """Whether the statement protects the work, casts doubt on it, restricts it, or restricts access to it."""
        return self.claim in ("protected", "doubt") or bool(self.restriction) or self.access == "restricted"


class Remainder(Struct, frozen=True, kw_only=True):
    """Words that are not understood, with what they sound like."""

    text: str
    restricts: bool = False
    """Whether the words sound as if they restricted access, or named a legal reason to do so."""
    reserves: bool = False
    """Whether the words sound as if they reserved rights, or named a rights holder or a legal reason."""
    is_notice: bool = False
    """Whether the words are a bare copyright notice, such as "© 2020 Erna Haubold"."""
    answered: bool = False
    """Whether staff have declared these very words harmless."""
    until: Period | None = None
    """The time up to the last day that the words name, if they may be an embargo."""


class Territories(Struct, frozen=True):
    """Where a right holds. A right that names no territory holds everywhere."""

    written: tuple[str, ...] = ()
    include_germany: bool = True
    """Whether the territories are certain to include Germany."""


class RightsStatement(Citation, frozen=True, kw_only=True):
    """What a field for licences and other rights statements says."""

    meanings: tuple[Meaning, ...] = ()
    remainders: tuple[Remainder, ...] = ()
    unknown_addresses: tuple[str, ...] = ()
    """Addresses that stand beside a known statement, such as that of the library's own page."""
    about_side_matter: bool = False
    """Whether the statement is for the metadata, a cover, an abstract or a preview, and not for the work."""
    period: Period = Period()
    territories: Territories = Territories()
    quotation: str = ""
    """The statement's words for a message, without the codes of subfields."""


class AccessStatement(Citation, frozen=True, kw_only=True):
    """What a field on who may see the work says."""

    meanings: tuple[Meaning, ...] = ()
    remainders: tuple[Remainder, ...] = ()
    denied: bool = False
    """Whether the field itself withholds access, whatever its words: an embargo, or a permission set to false."""
    granted: bool = False
    """Whether the field itself says that access is open."""
    period: Period = Period()
    quotation: str = ""


class Suspicion(Enum):
    """Why words that no reader has understood may concern rights."""

    LISTED = auto()
    """The lexicon lists some of the words, or they stand in a field that is made for rights."""
    LIKELY = auto()
    """The note resembles notes that restrict."""
    ANY_NOTE = auto()
    """The archive's policy makes every note a doubt."""


class Passage(Citation, frozen=True, kw_only=True):
    """What a passage says that was found by searching the metadata that no reader has understood."""

    meanings: tuple[Meaning, ...] = ()
    """The known statements in the passage that limit the work's use. Licences are not among them."""
    licenses: tuple[License, ...] = ()
    """The licences that the passage names. It is empty if the passage names one too vaguely to tell which."""
    wording: Remainder | None = None
    """The passage's text, or None if it stands for something without one, such as an unreadable file."""
    listed_words: tuple[str, ...] = ()
    """The wordings of the lexicon that the passage has, such as "gesperrt"."""
    suspicion: Suspicion | None = None
    """Why the passage's words may limit the work. None if they only name a licence or a known statement."""


class RightKind(Enum):
    """The kinds of right that PICA 4713 records in its form of 2014."""

    PERSONAL = auto()
    COPYRIGHT = auto()
    USE = auto()
    UNKNOWN = auto()


class RecordedRight(Citation, frozen=True, kw_only=True):
    """A right in the work that the catalogue records for a holder."""

    kind: RightKind
    code: str
    holder: str = ""
    held_by_the_archive: bool = False
    signed: date | None = None
    """The day on which the right was granted, if the field gives one."""
    period: Period = Period()
    territories: Territories = Territories()
    remark: str = ""


RightsFact: TypeAlias = (
    RightsStatement
    | AccessStatement
    | Passage
    | RecordedRight
    | ExistingRecord
    | Clearance
    | Licensing
    | Link
    | Holder
    | StaffEntry
    | RememberedFact
)
"""The facts that mean something on their own. mypy checks that `rules.determination.read_fact` handles each."""


class UnderstoodWork(Struct, frozen=True, kw_only=True, dict=True):
    """All that is known of one packaged work."""

    facts: tuple[RightsFact, ...]
    cutoffs: tuple[SerialCutoff, ...]
    identities: tuple[Identity, ...]
    edition: Edition
    everybody: tuple[Creator, ...]
    """The creators of the work and of related works, and persons who are only mentioned. Any of them can protect."""
    credits: tuple[Credit, ...]
    is_translation: bool
    additions: tuple[AddedWork, ...]
    has_ceased: bool
    """Whether the work is a serial that is known to have ended."""

    @cached_property
    def creators(self) -> list[Creator]:
        """The creators of what the package holds. Each of them must be long dead for life dates to free the work."""
        return [each for each in self.everybody if each.person.in_the_package]
