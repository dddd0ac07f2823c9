"""What is known of a delivered package once it has been read, whether METS SIP or bag."""

from collections.abc import Iterable, Mapping, Sequence

from lxml import etree
from msgspec import Struct, field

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
"""The administrative values that SLUB's archive expects in every package."""


class FoundRecord(Struct, frozen=True):
    """A rights record that was found where a package should have one, with its errors against the schema."""

    place: Place
    schema: Schema
    record: RightsRecord
    xml: str
    errors: tuple[Finding, ...] = ()
    repaired: "FoundRecord | None" = None
    """The repaired rights record. None if the delivered one is valid, or cannot be repaired."""

    @classmethod
    def of(cls, root: Element, file: str) -> "FoundRecord":
        """Parse a rightsRecord element from `file`, and return it with its errors against the schema. If it has errors
        and can be repaired, the result also holds the repaired version.
        """
        errors = tuple(validation.errors(root, file))
        repaired = repair(root) if errors else None
        return cls(
            Place(file, line_of(root)),
            serialise.schema_of(root) or "0.9",
            serialise.read(root),
            etree.tostring(root, encoding="unicode", with_tail=False),
            errors,
            None if repaired is None else cls.of(repaired, file),
        )


class Delivery(Struct, frozen=True, kw_only=True):
    """A package as the producer delivered it, once parsed: its metadata, ids and checksums. It holds no open file."""

    name: str
    place: Place
    """The file in which the rights record belongs."""
    findings: tuple[Finding, ...] = ()
    readable: bool = True
    """Whether the package could be read. If not, the findings say why, and nothing else is known."""
    files: Mapping[str, bytes] = field(default_factory=dict)
    """The content of each metadata file that was read, by its name in the container."""
    description: Description = field(default_factory=Description)
    title: str = ""
    external_id: str = ""
    workflow: str = ""
    records: tuple[FoundRecord, ...] = ()
    record_unreadable: bool = False
    """Whether a bag has a file for its rights record that cannot be read as XML."""
    wrapper_missing: bool = False
    """Whether the rights record in a METS lacks the mdWrap or xmlData element around it."""
    default_schema: Schema = "0.9"
    replaces_archived_metadata: bool = False
    """Whether the package is a bag without payload, which updates the metadata of an archived package."""
    checksums: Mapping[Member, Sequence[Checksum]] = field(default_factory=dict)
    tag_files: frozenset[Member] = frozenset()
    """A bag's files outside `data/` that have a checksum. They are verified, but not counted as payload."""
    lists_every_file: bool = False
    """Whether a bag's manifests prove that no file is lost: they list every file, and every listed file is there."""
    editor: Editor | None = None
    """Puts a rights record into the package. None if the input is only a rights record or a catalogue number."""

    @classmethod
    def unreadable(cls, name: str, findings: Iterable[Finding]) -> "Delivery":
        """Return the result for a delivered package that could not be read: its name, and the errors that say why."""
        return cls(name=name, place=Place(name), findings=tuple(findings), readable=False)
