"""What is known of a package once it has been read, whichever kind it is."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from lxml import etree

from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of
from sip_rights.container.checksums import Checksum
from sip_rights.container.members import Member
from sip_rights.facts.description import Description
from sip_rights.record import serialise, validation
from sip_rights.record.model import RightsRecord, Schema
from sip_rights.record.repair import repair
from sip_rights.sip.revision import Editor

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


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """A package as it came: its metadata, ids and checksums. It holds no open file."""

    name: str
    place: Place
    """Where the record belongs."""
    findings: tuple[Finding, ...] = ()
    readable: bool = True
    """If not, the findings say why, and nothing else is known."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """Each metadata file, by its name in the container."""
    description: Description = field(default_factory=Description)
    title: str = ""
    external_id: str = ""
    workflow: str = ""
    records: tuple[FoundRecord, ...] = ()
    record_unreadable: bool = False
    wrapper_missing: bool = False
    default_schema: Schema = "0.9"
    replaces_archived_metadata: bool = False
    checksums: Mapping[Member, Sequence[Checksum]] = field(default_factory=dict)
    tag_files: frozenset[Member] = frozenset()
    """Verified like the payload, but not counted with it."""
    lists_every_file: bool = False
    """Every file that it should have is listed with a checksum, and is there; so none can have been lost."""
    editor: Editor | None = None
    """None for what is no package: a lone record, or a number."""

    @classmethod
    def unreadable(cls, name: str, findings: Iterable[Finding]) -> "Delivery":
        return cls(name=name, place=Place(name), findings=tuple(findings), readable=False)
