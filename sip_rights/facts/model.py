"""Facts: single things that metadata, catalogue data or staff say about a work, in one form for all formats.

The facts in this module need no interpreting, so they go from the readers to the rules as they are. Facts that hold
people's words are in `raw`, and the rules get them only as the types in `understood`.
"""

from datetime import date
from enum import StrEnum
from typing import TypeAlias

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


class Citation(Struct, frozen=True, kw_only=True):
    """What every fact about a work has: where it was read, how it is worded, and what it is about."""

    place: Place
    value: str
    """The fact's original wording, for quoting in the report."""
    relation: Relation = Relation.ITEM


class ExistingRecord(Citation, frozen=True, kw_only=True):
    """A rights record that the package already has, taken as one fact among the others."""

    record: RightsRecord
    valid: bool = True
    superseded: bool = False
    """Whether the record's copyright status may give way to other evidence, so that an expired term can be recorded.

    `rules.recorded.without_superseded` says when it does.
    """


class Clearance(Citation, frozen=True, kw_only=True):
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


class Licensing(Citation, frozen=True, kw_only=True):
    """How far the licensing of an out-of-print work has come: PICA 4714."""

    code: str
    day: date | None = None
    file_number: str = ""


class Link(Citation, frozen=True, kw_only=True):
    """The URL of further information on the work's rights: PICA 4715."""

    url: str


class Holder(Citation, frozen=True, kw_only=True):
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


class KnownPerson(Citation, frozen=True, kw_only=True):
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


class Identity(Citation, frozen=True, kw_only=True):
    """The catalogue number and title by which a catalogue record or a link calls the resource that it describes.

    They have no bearing on the copyright status, but tell staff which serial is meant.
    """

    number: str = ""
    title: str = ""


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


OWN_TERMS = (WorkKind.UNPUBLISHED, WorkKind.RECORDING)
"""The kinds of work that neither life dates nor age can put in the public domain.

A first publication (UrhG § 71), a performance (§ 82) and a recording (§§ 85, 94) have terms of their own.
"""


class WorkForm(Citation, frozen=True, kw_only=True):
    """What metadata says about the kind of a work, such as that it is a serial or a recording."""

    kind: WorkKind


class StaffEntry(Citation, frozen=True, kw_only=True):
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


class SerialCutoff(Citation, frozen=True, kw_only=True):
    """Staff's decision on the copyright status of all issues of a serial that appeared in certain years."""

    status: Status
    years: range


class RememberedFact(Citation, frozen=True, kw_only=True):
    """What an earlier assessment of the package found in metadata or catalogue data that this run does not have."""

    claim: str = "none"
    free_from: int | None = None
    rights: RightsRecord = RightsRecord(Status.UNDEFINED)
    """The permissions and restrictions that were found. The status of this rights record is not used."""
