"""What sources say, in the same plain terms whatever their format. A fact draws no conclusion."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from sip_rights.language import Place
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
    """A catalogue record that may or may not be the item's."""


THE_WORK = (Relation.ITEM, Relation.ORIGINAL)
ITS_CONTENT = (*THE_WORK, Relation.PART)


@dataclass(frozen=True, kw_only=True)
class _Fact:
    place: Place
    value: str
    """As the source has it, for the report."""
    relation: Relation = Relation.ITEM


@dataclass(frozen=True, kw_only=True)
class Statement(_Fact):
    """A use statement: a licence, a mark, a reservation, or something nobody can read."""

    uri: str = ""
    code: str = ""
    text: str = ""
    remark: str = ""
    period: str = ""
    territories: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class AccessStatus(_Fact):
    uri: str = ""
    texts: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class OutOfPrint(_Fact):
    note: str = ""


@dataclass(frozen=True, kw_only=True)
class Recorded(_Fact):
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


@dataclass(frozen=True, kw_only=True)
class Contributor(_Fact):
    name: str
    roles: tuple[str, ...] = ()
    """Relator codes or words."""
    dates: str = ""
    gnd: str = ""
    corporate: bool = False


@dataclass(frozen=True, kw_only=True)
class Issued(_Fact):
    """A date of the original publication, never of the scan."""

    date: str
    starts: bool = False
    ends: bool = False


class Kind(StrEnum):
    SINGLE = "single"
    ISSUE = "issue"
    """An issue or volume of a serial."""
    SERIAL = "serial"
    MULTIVOLUME = "multivolume"
    UNPUBLISHED = "unpublished"
    """Manuscripts, archival records and objects."""
    RECORDING = "recording"
    """Sound and film."""


@dataclass(frozen=True, kw_only=True)
class Form(_Fact):
    kind: Kind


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
class Remembered(_Fact):
    """What an earlier report says of a source that is not at hand now."""

    claim: str = "none"
    free_from: int | None = None
    terms: RightsRecord = RightsRecord(Status.UNDEFINED)  # noqa: RUF009 - it is frozen
    """Its permissions and restrictions. The status is not used."""


Fact: TypeAlias = (
    Statement
    | AccessStatus
    | OutOfPrint
    | Recorded
    | Clearance
    | HeldRight
    | Licensing
    | Link
    | Holder
    | Contributor
    | Issued
    | Form
    | StaffEntry
    | Remembered
)
"""Every kind of fact. mypy holds `rules.decision.read_fact` to this list."""
