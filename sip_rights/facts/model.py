"""What sources say, in the same plain terms whatever their format. A fact draws no conclusion."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal, TypeAlias

from sip_rights.base.language import Place
from sip_rights.record.model import Contract, Restriction, RestrictionKind, RightsRecord, Status


class Relation(StrEnum):
    """What a fact is about, seen from the packaged item."""

    ITEM = "item"
    ORIGINAL = "original"
    """The print from which the item was scanned."""
    PART = "part"
    HOST = "host"
    """The newspaper of an issue, or the work of a volume."""
    UNCERTAIN = "uncertain"
    """A catalogue record that may or may not be the item's, or a block that has been superseded."""


THE_WORK = (Relation.ITEM, Relation.ORIGINAL)
ITS_CONTENT = (*THE_WORK, Relation.PART)


class CodedStatus(StrEnum):
    """A status that a format gives as a code instead of words. The value names the vocabulary's entry for it."""

    FREE_IN_GERMANY = "Public Domain Mark"
    FREE_SOMEWHERE = "public domain"
    """Free under another or an unnamed law, which says nothing about Germany."""
    COPYRIGHTED = "copyrighted"
    UNDETERMINED = "undetermined"
    OPEN_ACCESS = "Open Access"
    RESTRICTED_ACCESS = "Restricted Access"


@dataclass(frozen=True, kw_only=True)
class _Fact:
    place: Place
    value: str
    """As the source has it, for the report."""
    relation: Relation = Relation.ITEM


@dataclass(frozen=True, kw_only=True)
class Statement(_Fact):
    """A use statement: a licence, a mark, a reservation, or something nobody can read."""

    status: CodedStatus | None = None
    """Set instead of an address or words where the format has a code for the status."""
    uri: str = ""
    code: str = ""
    text: str = ""
    label: str = ""
    """What the source calls it, or the material that it is for."""
    remark: str = ""
    period: str = ""
    territories: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AccessStatus(_Fact):
    status: CodedStatus | None = None
    uri: str = ""
    texts: tuple[str, ...] = ()
    denied: bool = False
    """The field itself says that access is withheld, whatever its words: an embargo, a permission set to false."""
    granted: bool = False
    """The field itself says that access is open."""
    period: str = ""
    """While it holds."""


@dataclass(frozen=True, kw_only=True)
class Signal(_Fact):
    """What the sweep has found where no reader looks, and no exemption covers. Its value quotes the passage."""

    text: str = ""
    addresses: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    """Those that reserve the work."""
    in_rights_field: bool = False
    """It stands in a place that is made for rights, so all of its text must be understood."""
    licenses_count: bool = True


@dataclass(frozen=True, kw_only=True)
class OutOfPrint(_Fact):
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class ExistingRecord(_Fact):
    """A rights record that serves as a source."""

    record: RightsRecord
    valid: bool = True
    superseded: bool = False
    """Its status counts only if nothing else makes a claim, so that an expired term can be recorded."""


@dataclass(frozen=True, kw_only=True)
class Clearance(_Fact):
    """All fields 4711 and 4712 of one record."""

    fields: int = 1
    codes: tuple[str, ...] = ()
    years: tuple[str, ...] = ()
    missing: tuple[str, ...] = ()
    remark: str = ""
    dates: tuple[str, ...] = ()
    """One for each 4712."""


@dataclass(frozen=True, kw_only=True)
class HeldRight(_Fact):
    """4713 in its form of 2014: who holds which right."""

    code: str
    holder: str = ""
    holder_ids: tuple[str, ...] = ()
    period: str = ""
    territories: tuple[str, ...] = ()
    remark: str = ""


@dataclass(frozen=True, kw_only=True)
class Licensing(_Fact):
    """4714: how far the licensing of an out-of-print work has come."""

    code: str
    date: str = ""
    file_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Link(_Fact):
    url: str


@dataclass(frozen=True, kw_only=True)
class Holder(_Fact):
    name: str
    personal: bool | None = None
    gnd: str = ""
    well_formed: bool = True
    period: str = ""
    of_personal_right: bool = False


GND = "DE-588"
PersonNumber: TypeAlias = tuple[str, str]
"""A series and a number in it. The series is GND, the ISIL of a catalogue, or empty if nobody has said which."""


ET_AL = "et al."
"""The name of the contributor who stands for all those whom a record mentions only as "and others"."""


class Naming(StrEnum):
    """How a record names a person."""

    ENTRY = "entry"
    MENTIONED = "mentioned"
    """As a maker, but in passing. The dates can only protect."""
    NAMESAKE = "namesake"
    """As somebody else, such as a subject. The dates protect only if a creator of that name has none."""


@dataclass(frozen=True, kw_only=True)
class Contributor(_Fact):
    name: str
    roles: tuple[str, ...] = ()
    """Relator codes or words."""
    dates: str = ""
    gnd: str = ""
    corporate: bool = False
    fuller_name: str = ""
    """What an entry adds to the name: given names in full, a ruler's number and land."""
    catalogue_numbers: tuple[PersonNumber, ...] = ()
    """Those of the person's authority record in a catalogue, such as a bare PICA `$9`."""
    linked_by_machine: bool = False
    naming: Naming = Naming.ENTRY

    @property
    def is_one_person(self) -> bool:
        """Whether this is a single human being, and neither a corporate body nor "et al."."""
        return not self.corporate and self.name != ET_AL

    @property
    def numbers(self) -> tuple[PersonNumber, ...]:
        """Every link to an authority record."""
        return ((GND, self.gnd), *self.catalogue_numbers) if self.gnd else self.catalogue_numbers


@dataclass(frozen=True, kw_only=True)
class KnownPerson(_Fact):
    """What an authority record or the staff know of a person. It counts only where the work names that person."""

    numbers: tuple[PersonNumber, ...] = ()
    """Without any, the name alone finds the person. Only a row of the table for one package may be like that."""
    names: tuple[str, ...] = ()
    """As `Family, Given`: the preferred name, then its variants and pseudonyms."""
    born: int | None = None
    died: int | None = None
    """Only a year that can be trusted."""
    alive_in: int | None = None
    """A year before which the person may not have died. It can only protect."""
    trusted: bool = True
    """If not, as for a mere name or a collective pseudonym, all its dates can only protect."""


@dataclass(frozen=True, kw_only=True)
class ResponsibilityStatement(_Fact):
    """Words that may name who made the work."""

    text: str
    field: Literal["responsibility", "edition", "subtitle", "contents", "note", "other"] = "responsibility"
    """`other` is a title, an abstract or a collation."""


@dataclass(frozen=True, kw_only=True)
class Translation(_Fact):
    """The work is a translation, or holds one."""


@dataclass(frozen=True, kw_only=True)
class Identity(_Fact):
    """What a record or a link calls its resource. It decides nothing, but tells staff which serial is meant."""

    number: str = ""
    title: str = ""


@dataclass(frozen=True, kw_only=True)
class PublicationDate(_Fact):
    """A date of the original publication, never of the scan."""

    date: str
    starts: bool = False
    ends: bool = False
    calendar: str = ""
    only_later: bool = False
    """It can make the edition later than other dates do, but does not date it alone."""


class WorkKind(StrEnum):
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


@dataclass(frozen=True, kw_only=True)
class WorkForm(_Fact):
    kind: WorkKind


@dataclass(frozen=True, kw_only=True)
class StaffEntry(_Fact):
    """One row of the rights table. Its licence is a Statement of its own."""

    status: Status | None = None
    other_license: str = ""
    contract: Contract | None = None
    orphaned: bool = False
    out_of_print: bool = False
    restriction: Restriction | None = None
    lift: RestrictionKind | None = None
    decided_by: str = ""
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class SerialCutoff(_Fact):
    """Staff's decision on the issues of a serial in certain years."""

    status: Status
    years: range


@dataclass(frozen=True, kw_only=True)
class RememberedFact(_Fact):
    """What an earlier report says of a source that is not at hand now."""

    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = RightsRecord(Status.UNDEFINED)  # noqa: RUF009 - it is frozen
    """Its permissions and restrictions. The status is not used."""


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
"""Every kind of fact. mypy holds `rules.decision.read_fact` to this list."""
