"""Facts that still hold people's words, as the readers of metadata give them.

The package `understanding` turns them into the types in `understood`. The rules never see this module.
"""

from typing import Literal, TypeAlias

from sip_rights.facts.model import (
    ET_AL,
    GND,
    Citation,
    Clearance,
    CodedStatus,
    ExistingRecord,
    Holder,
    Identity,
    KnownPerson,
    Licensing,
    Link,
    Naming,
    PersonNumber,
    RememberedFact,
    SerialCutoff,
    StaffEntry,
    WorkForm,
)


class Statement(Citation, frozen=True, kw_only=True):
    """A rights statement in metadata: a licence, a Public Domain Mark, "All rights reserved", or unknown words."""

    status: CodedStatus | None = None
    """Set instead of a URI or words where the metadata format has a code for the status."""
    uri: str = ""
    code: str = ""
    text: str = ""
    label: str = ""
    """The caption of the rights statement, which may name the material that the statement is for."""
    remark: str = ""
    period: str = ""
    territories: tuple[str, ...] = ()


class AccessStatus(Citation, frozen=True, kw_only=True):
    """What metadata says about who may see the work, such as "Open Access" or an embargo."""

    status: CodedStatus | None = None
    uri: str = ""
    texts: tuple[str, ...] = ()
    denied: bool = False
    """Whether the field itself withholds access, whatever its words: an embargo, or a permission set to false."""
    granted: bool = False
    """Whether the field itself says that access is open."""
    period: str = ""
    """The period during which the status holds."""


class Signal(Citation, frozen=True, kw_only=True):
    """A passage that may concern rights, found by searching the metadata that no reader has understood.

    The fact's `value` quotes the passage, and shortens a long one.
    """

    text: str = ""
    """The whole passage. It is empty if the fact stands for something without a wording, such as an unreadable file."""
    addresses: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """The words in the passage that reserve rights or bar access, such as "gesperrt"."""
    names_license: bool = False
    """Whether the passage names a licence in words, in a place where that matters."""
    in_rights_field: bool = False
    """Whether the passage stands in a field that is made for rights, so that all of its text must be understood."""
    in_embargo_field: bool = False
    is_note: bool = False
    """Whether the passage is a general note or another free remark, which may restrict the work in any words."""
    of_a_copy: bool = False
    """Whether the passage stands in a field that describes one library's copy of the work."""
    licenses_matter: bool = True
    """Whether a licence that the passage names matters. False where the search is set to ignore licences."""


class HarmlessWording(Citation, frozen=True, kw_only=True):
    """Staff's decision that a wording, wherever it stands, limits nothing."""

    wording: str


class Provider(Citation, frozen=True, kw_only=True):
    """The name of a publisher or of the library that offers the work. A rights statement may repeat that name."""

    name: str


class OutOfPrint(Citation, frozen=True, kw_only=True):
    """A note in the metadata that the work is out of print."""

    note: str = ""


class HeldRight(Citation, frozen=True, kw_only=True):
    """Who holds which right in the work: PICA 4713 in its form of 2014."""

    code: str
    holder: str = ""
    holder_ids: tuple[str, ...] = ()
    period: str = ""
    territories: tuple[str, ...] = ()
    remark: str = ""


class Contributor(Citation, frozen=True, kw_only=True):
    """A person or corporate body that metadata names. The roles decide whether it counts as a creator of the work."""

    name: str
    roles: tuple[str, ...] = ()
    """The contributor's roles, as relator codes or as words."""
    role_is_assumed: bool = False
    """Whether the field states no role, and the reader has put in `aut` because the name is the main entry."""
    dates: str = ""
    """The life dates as the metadata spells them, such as `1880-ca. 1946`."""
    gnd: str = ""
    corporate: bool = False
    fuller_name: str = ""
    """What the person's field adds to the name: the given names in full, or a ruler's number and land."""
    catalogue_numbers: tuple[PersonNumber, ...] = ()
    """The numbers of the person's authority record in a catalogue, such as a bare PICA `$9`."""
    linked_by_machine: bool = False
    """Whether a program, and no cataloguer, linked the name to the authority record."""
    naming: Naming = Naming.ENTRY

    @property
    def is_one_person(self) -> bool:
        """Whether this is a single human being, and neither a corporate body nor "et al."."""
        return not self.corporate and self.name != ET_AL

    @property
    def numbers(self) -> tuple[PersonNumber, ...]:
        """The numbers of all authority records that the name links to, with the GND number first."""
        return ((GND, self.gnd), *self.catalogue_numbers) if self.gnd else self.catalogue_numbers


class ResponsibilityStatement(Citation, frozen=True, kw_only=True):
    """Words that may name who made the work, such as "übersetzt von Erika Jung" on the title page."""

    text: str
    field: Literal["responsibility", "edition", "subtitle", "contents", "note", "other"] = "responsibility"
    """The kind of field in which the words stand. `other` is a title, an abstract or a collation."""
    is_whole_field: bool = False
    """Whether the words fill a field that is made for a credit line, and are no passage from a note or a heading."""


class Translation(Citation, frozen=True, kw_only=True):
    """A note in the metadata that the work is a translation, or contains one."""


class Illustrations(Citation, frozen=True, kw_only=True):
    """A sign in the metadata that the work has pictures, such as `Ill.` in its collation."""

    only_maps: bool = False


class Arrangement(Citation, frozen=True, kw_only=True):
    """A sign in the metadata that the work is an arrangement of music, such as `arr.` in its uniform title."""


class PublicationDate(Citation, frozen=True, kw_only=True):
    """A date of the original publication, never of the scan."""

    date: str
    starts: bool = False
    """Whether the metadata marks the date as the start of a range."""
    ends: bool = False
    """Whether the metadata marks the date as the end of a range."""
    probable: bool = False
    """Whether the metadata marks the date as an estimate, by a code or an attribute."""
    calendar: str = ""
    only_later: bool = False
    """Whether the date can only move the year of publication later, and cannot date the work on its own."""


Fact: TypeAlias = (
    Statement
    | AccessStatus
    | Signal
    | HarmlessWording
    | Provider
    | OutOfPrint
    | ExistingRecord
    | Clearance
    | HeldRight
    | Licensing
    | Link
    | Holder
    | Contributor
    | KnownPerson
    | ResponsibilityStatement
    | Translation
    | Illustrations
    | Arrangement
    | Identity
    | PublicationDate
    | WorkForm
    | StaffEntry
    | SerialCutoff
    | RememberedFact
)
"""Every kind of fact that a reader can give. mypy checks that `understanding.step` handles each of them."""
