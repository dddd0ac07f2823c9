"""The facts: what sources say, in the same form whatever their format. Only the rules draw conclusions from them."""

from enum import StrEnum
from typing import Literal, TypeAlias

from msgspec import Struct

from sip_rights.base.language import Place
from sip_rights.record.model import Contract, Restriction, RestrictionKind, RightsRecord, Status


class Relation(StrEnum):
    """What a fact is about, seen from the packaged item."""

    ITEM = "item"
    """The thing that the package holds."""
    ORIGINAL = "original"
    """The print from which the item was scanned."""
    PART = "part"
    """Something within the item, such as an article or a picture."""
    HOST = "host"
    """What the item belongs to: the newspaper of an issue, or the multi-volume work of a volume."""
    UNCERTAIN = "uncertain"
    """A catalogue record that may or may not be the item's, or a block that has been superseded."""


THE_WORK = (Relation.ITEM, Relation.ORIGINAL)
"""The relations of facts about the work as a whole: the item and its print original."""
ITS_CONTENT = (*THE_WORK, Relation.PART)
"""The relations of facts about anything that the item contains: the work as a whole, and its parts."""


class CodedStatus(StrEnum):
    """A status that a format gives as a code instead of words. The value names the vocabulary's entry for it."""

    FREE_IN_GERMANY = "Public Domain Mark"
    FREE_SOMEWHERE = "public domain"
    """Free under another or an unnamed law, which says nothing about Germany."""
    COPYRIGHTED = "copyrighted"
    UNDETERMINED = "undetermined"
    OPEN_ACCESS = "Open Access"
    RESTRICTED_ACCESS = "Restricted Access"


class _Fact(Struct, frozen=True, kw_only=True):
    """What every kind of fact has: where it stands, how it is worded, and what it is about."""

    place: Place
    value: str
    """The fact as the source has it, for quoting in the report."""
    relation: Relation = Relation.ITEM


class Statement(_Fact, frozen=True, kw_only=True):
    """A rights statement: a licence, a mark, a reservation, or words that may turn out to be unreadable."""

    status: CodedStatus | None = None
    """Set instead of an address or words where the format has a code for the status."""
    uri: str = ""
    code: str = ""
    text: str = ""
    label: str = ""
    """The source's caption for the statement, which may name the material that the statement is for."""
    remark: str = ""
    period: str = ""
    territories: tuple[str, ...] = ()


class AccessStatus(_Fact, frozen=True, kw_only=True):
    """What a source says about who may see the work, such as "Open Access" or an embargo."""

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
    """A passage that may concern rights, which the sweep has found in metadata that no reader has understood.

    None of the sweep's exemptions covers the passage. The fact's `value` quotes it.
    """

    text: str = ""
    addresses: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """The words in the passage that reserve the work, such as "gesperrt"."""
    in_rights_field: bool = False
    """Whether the passage stands in a field that is made for rights, so that all of its text must be understood."""
    licenses_matter: bool = True
    """Whether a licence that the passage names matters. False where an exemption covers licences."""


class OutOfPrint(_Fact, frozen=True, kw_only=True):
    """A source marks the work as out of print."""

    note: str = ""


class ExistingRecord(_Fact, frozen=True, kw_only=True):
    """A rights record that the package already has, taken as one source among the others."""

    record: RightsRecord
    valid: bool = True
    superseded: bool = False
    """Whether the record's status may give way to other claims, so that an expired term can be recorded.

    `rules.recorded.without_superseded` says when it does.
    """


class Clearance(_Fact, frozen=True, kw_only=True):
    """The German National Library's copyright clearance: all PICA fields 4711 and 4712 of one catalogue record."""

    fields: int = 1
    """The number of fields 4711. A sound clearance has exactly one."""
    codes: tuple[str, ...] = ()
    """The results of the clearance, from `$s`."""
    years: tuple[str, ...] = ()
    """The years from which the term is counted, from `$j`."""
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
    """The address of further information on the work's rights: PICA 4715."""

    url: str


class Holder(_Fact, frozen=True, kw_only=True):
    """A person or corporate body that is named as a rights holder."""

    name: str
    personal: bool | None = None
    """True for a person, False for a corporate body, and None if the source does not say."""
    gnd: str = ""
    well_formed: bool = True
    """Whether the source names the holder in the form that docs/rules.md asks for under "Rights holders"."""
    period: str = ""
    of_personal_right: bool = False


GND = "DE-588"
"""The ISIL of the GND, the common authority file."""
PersonNumber: TypeAlias = tuple[str, str]
"""The number of a person's authority record, as a pair of series and number.

The series is GND, the ISIL of a catalogue, or "" if the source does not say which.
"""


ET_AL = "et al."
"""The name of the contributor who stands for all those whom a record mentions only as "and others"."""


class Naming(StrEnum):
    """How a record names a person."""

    ENTRY = "entry"
    """In an entry of the person's own, as a contributor to the work."""
    MENTIONED = "mentioned"
    """As a contributor, but only in passing. The person's life dates can protect the work, but never free it."""
    NAMESAKE = "namesake"
    """In another capacity, such as a subject. The life dates protect only if a creator of that name has none."""


class Contributor(_Fact, frozen=True, kw_only=True):
    """A person or corporate body that a source names. The roles decide whether the contributor is a creator."""

    name: str
    roles: tuple[str, ...] = ()
    """The contributor's roles, as relator codes or as words."""
    dates: str = ""
    """The life dates as the source spells them, such as `1880-ca. 1946`."""
    gnd: str = ""
    corporate: bool = False
    fuller_name: str = ""
    """What the entry adds to the name: the given names in full, or a ruler's number and land."""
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
    """What an authority record or the staff know of a person. It counts only where the work names that person."""

    numbers: tuple[PersonNumber, ...] = ()
    """The numbers by which a contributor can link to this person.

    Without any, the person is found by name alone. Only a row of the rights table for one package may have none.
    """
    names: tuple[str, ...] = ()
    """The preferred name, then its variants and pseudonyms, each in the form `Family, Given`."""
    born: int | None = None
    died: int | None = None
    """The year of death, given only if it can be trusted."""
    alive_in: int | None = None
    """A year until which the person may have lived. It can protect a work, but never free one."""
    trusted: bool = True
    """Whether the dates may free a work. Those of a mere name or a collective pseudonym can only protect."""


class ResponsibilityStatement(_Fact, frozen=True, kw_only=True):
    """Words that may name who made the work, such as "übersetzt von Erika Jung" on the title page."""

    text: str
    field: Literal["responsibility", "edition", "subtitle", "contents", "note", "other"] = "responsibility"
    """The kind of field in which the words stand. `other` is a title, an abstract or a collation."""


class Translation(_Fact, frozen=True, kw_only=True):
    """A source says that the work is a translation, or contains one."""


class Identity(_Fact, frozen=True, kw_only=True):
    """The number and title by which a record or a link calls its resource.

    They have no bearing on the status, but tell staff which serial is meant.
    """

    number: str = ""
    title: str = ""


class PublicationDate(_Fact, frozen=True, kw_only=True):
    """A date of the original publication, never of the scan."""

    date: str
    starts: bool = False
    """Whether the source marks the date as the start of a range."""
    ends: bool = False
    """Whether the source marks the date as the end of a range."""
    calendar: str = ""
    only_later: bool = False
    """Whether the date can only make the edition later than other dates do, and cannot date the edition alone."""


class WorkKind(StrEnum):
    """The kinds of work that the rules on the term tell apart."""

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
    """A source says what kind of work the resource is."""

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
    """Staff's decision on the status of all issues of a serial that appeared in certain years."""

    status: Status
    years: range


class RememberedFact(_Fact, frozen=True, kw_only=True):
    """What an earlier assessment found in a source that is not at hand in this run."""

    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = RightsRecord(Status.UNDEFINED)
    """The permissions and restrictions that the source gave. The status of this record is not used."""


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
