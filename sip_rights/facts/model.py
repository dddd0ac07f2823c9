"""Facts: single things that metadata, catalogue data or staff say about a work, in one form for all formats.

Only the rules draw conclusions from them.
"""

from enum import StrEnum
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.base.language import Place
from sip_rights.record.model import Contract, Restriction, RestrictionKind, RightsRecord, Status


class Relation(StrEnum):
    """What a fact is about: the packaged work (the "item"), or something that is related to it."""

    ITEM = "item"
    """The work that the package holds."""
    ORIGINAL = "original"
    """The print from which the item was scanned."""
    PART = "part"
    """Something within the item, such as an article or a picture."""
    HOST = "host"
    """The larger work that contains the item: the newspaper of an issue, or the multi-volume work of a volume."""
    UNCERTAIN = "uncertain"
    """A catalogue record that may or may not be the item's, or a block of metadata that has been superseded."""


THE_WORK = (Relation.ITEM, Relation.ORIGINAL)
"""The relations of facts about the work as a whole: the packaged work, and the print from which it was scanned."""
ITS_CONTENT = (*THE_WORK, Relation.PART)
"""The relations of facts about anything that the package contains: the work as a whole, and its parts."""


class CodedStatus(StrEnum):
    """A copyright or access status that metadata gives as a code. The value names its entry in vocabulary.toml."""

    FREE_IN_GERMANY = "Public Domain Mark"
    FREE_SOMEWHERE = "public domain"
    """In the public domain under a foreign or an unnamed law, which says nothing about Germany."""
    COPYRIGHTED = "copyrighted"
    UNDETERMINED = "undetermined"
    OPEN_ACCESS = "Open Access"
    RESTRICTED_ACCESS = "Restricted Access"


class _Fact(Struct, frozen=True, kw_only=True):
    """What every fact about a work has: where it was read, how it is worded, and what it is about."""

    place: Place
    value: str
    """The fact's original wording, for quoting in the report."""
    relation: Relation = Relation.ITEM


class Statement(_Fact, frozen=True, kw_only=True):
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


class AccessStatus(_Fact, frozen=True, kw_only=True):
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


class Signal(_Fact, frozen=True, kw_only=True):
    """A passage that may concern rights, found by searching the metadata that no parser has understood.

    None of the search's exemptions for harmless text covers the passage. The fact's `value` quotes it.
    """

    text: str = ""
    addresses: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """The words in the passage that reserve rights or bar access, such as "gesperrt"."""
    in_rights_field: bool = False
    """Whether the passage stands in a field that is made for rights, so that all of its text must be understood."""
    licenses_matter: bool = True
    """Whether a licence that the passage names matters. False where the search is set to ignore licences."""


class OutOfPrint(_Fact, frozen=True, kw_only=True):
    """A note in the metadata that the work is out of print."""

    note: str = ""


class ExistingRecord(_Fact, frozen=True, kw_only=True):
    """A rights record that the package already has, taken as one fact among the others."""

    record: RightsRecord
    valid: bool = True
    superseded: bool = False
    """Whether the record's copyright status may give way to other evidence, so that an expired term can be recorded.

    `rules.recorded.without_superseded` says when it does.
    """


class Clearance(_Fact, frozen=True, kw_only=True):
    """The German National Library's copyright clearance: all PICA fields 4711 and 4712 of one catalogue record."""

    fields: int = 1
    """The number of fields 4711. A sound clearance has exactly one."""
    codes: tuple[str, ...] = ()
    """The results of the clearance, from `$s`."""
    years: tuple[str, ...] = ()
    """The years from which the copyright term is counted, from `$j`."""
    missing: tuple[str, ...] = ()
    """Codes for the kinds of contributor who could not be identified, from `$k`."""
    remark: str = ""
    dates: tuple[str, ...] = ()
    """The date of the clearance, one for each field 4712."""


class HeldRight(_Fact, frozen=True, kw_only=True):
    """Who holds which right in the work: PICA 4713 in its form of 2014."""

    code: str
    holder: str = ""
    holder_ids: tuple[str, ...] = ()
    period: str = ""
    territories: tuple[str, ...] = ()
    remark: str = ""


class Licensing(_Fact, frozen=True, kw_only=True):
    """How far the licensing of an out-of-print work has come: PICA 4714."""

    code: str
    date: str = ""
    file_number: str = ""


class Link(_Fact, frozen=True, kw_only=True):
    """The URL of further information on the work's rights: PICA 4715."""

    url: str


class Holder(_Fact, frozen=True, kw_only=True):
    """A person or corporate body that is named as a rights holder."""

    name: str
    personal: bool | None = None
    """True for a person, False for a corporate body, and None if the metadata does not say."""
    gnd: str = ""
    well_formed: bool = True
    """Whether the metadata names the holder in the form that docs/rules.md asks for under "Rights holders"."""
    period: str = ""
    of_personal_right: bool = False


GND = "DE-588"
"""The ISIL of the GND, the common authority file."""
PersonNumber: TypeAlias = tuple[str, str]
"""The number of a person's authority record, as a pair of numbering system and number.

The numbering system is GND, the ISIL of a catalogue, or "" if the metadata does not say which.
"""


ET_AL = "et al."
"""The name of the contributor who stands for all those whom metadata mentions only as "and others"."""


class Naming(StrEnum):
    """How the metadata of a work names a person: as a contributor, in passing, or in another capacity."""

    ENTRY = "entry"
    """In a field of the person's own (an "entry"), as a contributor to the work."""
    MENTIONED = "mentioned"
    """As a contributor, but only in passing. The life dates can show protection, but never the public domain."""
    NAMESAKE = "namesake"
    """In another capacity, such as a subject.

    The life dates can show that the work is protected, but only if a creator of the same name has no dates.
    """


class Contributor(_Fact, frozen=True, kw_only=True):
    """A person or corporate body that metadata names. The roles decide whether it counts as a creator of the work."""

    name: str
    roles: tuple[str, ...] = ()
    """The contributor's roles, as relator codes or as words."""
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


class KnownPerson(_Fact, frozen=True, kw_only=True):
    """A person's names and life dates from an authority record or from staff.

    They count only for a work that names the person, or for whose package staff have entered them.
    """

    numbers: tuple[PersonNumber, ...] = ()
    """The authority record numbers by which a contributor can link to this person.

    Without any, the person is found by name alone. Only a row of the rights table for one package may have none.
    """
    names: tuple[str, ...] = ()
    """The preferred name, then its variants and pseudonyms, each in the form `Family, Given`."""
    born: int | None = None
    died: int | None = None
    """The year of death, given only if it can be trusted."""
    alive_in: int | None = None
    """A year until which the person may have lived. It can show that a work is protected, never that it is not."""
    trusted: bool = True
    """Whether the dates may show that a work is in the public domain.

    Those of an authority record for a mere name or for a collective pseudonym can only show protection.
    """


class ResponsibilityStatement(_Fact, frozen=True, kw_only=True):
    """Words that may name who made the work, such as "übersetzt von Erika Jung" on the title page."""

    text: str
    field: Literal["responsibility", "edition", "subtitle", "contents", "note", "other"] = "responsibility"
    """The kind of field in which the words stand. `other` is a title, an abstract or a collation."""


class Translation(_Fact, frozen=True, kw_only=True):
    """A note in the metadata that the work is a translation, or contains one."""


class Identity(_Fact, frozen=True, kw_only=True):
    """The catalogue number and title by which a catalogue record or a link calls the resource that it describes.

    They have no bearing on the copyright status, but tell staff which serial is meant.
    """

    number: str = ""
    title: str = ""


class PublicationDate(_Fact, frozen=True, kw_only=True):
    """A date of the original publication, never of the scan."""

    date: str
    starts: bool = False
    """Whether the metadata marks the date as the start of a range."""
    ends: bool = False
    """Whether the metadata marks the date as the end of a range."""
    calendar: str = ""
    only_later: bool = False
    """Whether the date can only move the year of publication later, and cannot date the work on its own."""


class WorkKind(StrEnum):
    """The kinds of work that the rules on the copyright term tell apart."""

    SINGLE = "single"
    ISSUE = "issue"
    """An issue or volume of a serial."""
    ARTICLE = "article"
    """One contribution to a serial, with creators of its own."""
    SERIAL = "serial"
    MULTIVOLUME = "multivolume"
    UNPUBLISHED = "unpublished"
    """Manuscripts, archival records and objects."""
    RECORDING = "recording"
    """Sound and film."""


class WorkForm(_Fact, frozen=True, kw_only=True):
    """What metadata says about the kind of a work, such as that it is a serial or a recording."""

    kind: WorkKind


class StaffEntry(_Fact, frozen=True, kw_only=True):
    """What staff have entered in one row of the rights table. A known licence in the row is a separate Statement."""

    status: Status | None = None
    other_license: str = ""
    contract: Contract | None = None
    orphaned: bool = False
    out_of_print: bool = False
    restriction: Restriction | None = None
    lift: RestrictionKind | None = None
    decided_by: str = ""
    note: str = ""


class SerialCutoff(_Fact, frozen=True, kw_only=True):
    """Staff's decision on the copyright status of all issues of a serial that appeared in certain years."""

    status: Status
    years: range


class RememberedFact(_Fact, frozen=True, kw_only=True):
    """What an earlier assessment of the package found in metadata or catalogue data that this run does not have."""

    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = RightsRecord(Status.UNDEFINED)
    """The permissions and restrictions that were found. The status of this rights record is not used."""


Fact: TypeAlias = (
    Statement
    | AccessStatus
    | Signal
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
    | Identity
    | PublicationDate
    | WorkForm
    | StaffEntry
    | SerialCutoff
    | RememberedFact
)
"""Every kind of fact. mypy checks that `rules.determination.read_fact` handles each of them."""
