"""What the pipeline needs to know of a package, whichever kind it is."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from lxml import etree

from sip_rights.catalogue.description import Description
from sip_rights.container.base import Changes, Member
from sip_rights.container.fixity import Checksum
from sip_rights.findings import Finding
from sip_rights.language import Place
from sip_rights.record import serialise, validation
from sip_rights.record.model import RightsRecord, Schema
from sip_rights.record.repair import repair
from sip_rights.rules.facts import Holder
from sip_rights.safexml import Element, line_of

ARCHIVE_KEYS = (
    "exportToArchiveDate",
    "externalId",
    "externalWorkflow",
    "hasConservationReason",
    "archivalValueDescription",
)


@dataclass(frozen=True)
class FoundRecord:
    """A rights record in the place where the package should have it."""

    place: Place
    schema: Schema
    record: RightsRecord
    xml: str
    errors: tuple[Finding, ...] = ()
    mended: "FoundRecord | None" = None

    @classmethod
    def of(cls, root: Element, file: str) -> "FoundRecord":
        errors = tuple(validation.errors(root, file))
        mended = repair(root) if errors else None
        return cls(
            Place(file, line_of(root)),
            serialise.schema_of(root) or "0.9",
            serialise.read(root),
            etree.tostring(root, encoding="unicode", with_tail=False),
            errors,
            None if mended is None else cls.of(mended, file),
        )


@dataclass(frozen=True)
class Revision:
    """What is to be written into a package."""

    schema: Schema
    xml: str | None = None
    """The rightsRecord element, or None to leave the record alone."""
    verbatim: bool = False
    """The XML is the producer's own, mended, and must not be laid out anew."""
    holders: tuple[Holder, ...] = ()


@dataclass(frozen=True)
class Difference:
    file: str
    line: int | None
    before: str
    after: str


@dataclass
class Revised:
    changes: Changes = field(default_factory=Changes)
    differences: list[Difference] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)


class Sip(ABC):
    def __init__(self, place: Place) -> None:
        self.place = place
        """Where the record belongs."""
        self.default_schema: Schema = "0.9"
        self.description = Description()
        self.title = self.external_id = self.workflow = ""
        self.records: list[FoundRecord] = []
        self.checksums: dict[Member, list[Checksum]] = {}
        self.tag_files: set[Member] = set()
        """Verified like the payload, but not counted with it."""
        self.findings: list[Finding] = []
        self.record_unreadable = False
        self.wrapper_missing = False
        self.replaces_archived_metadata = False

    @abstractmethod
    def revise(self, revision: Revision) -> Revised:
        """The members that must change, with their new content. Raises Stop if the result would be faulty."""
