"""What is to be written into a package, and which files change as a result."""

from collections.abc import Mapping
from typing import Protocol

from msgspec import Struct, field

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Holder
from sip_rights.record.model import Schema


class Revision(Struct, frozen=True):
    """The rights record and the rights holders that are to be written into a package."""

    schema: Schema
    xml: str | None = None
    """The rightsRecord element, or None to leave the package's rights record as it is."""
    verbatim: bool = False
    """Whether the XML is the producer's own rights record after a repair, whose layout must be preserved."""
    holders: tuple[Holder, ...] = ()


class Difference(Struct, frozen=True):
    """One change to a file of the package, as the report shows it. `line` is None if the whole file is new."""

    file: str
    line: int | None
    before: str
    after: str


class RevisedFiles(Struct, frozen=True):
    """The files that change when a rights record or rights holders are put into a package, as yet unwritten."""

    files: Mapping[str, bytes] = field(default_factory=dict)
    """The content of each file that changes or is added, by its name in the container."""
    differences: tuple[Difference, ...] = ()
    findings: tuple[Finding, ...] = ()


class Editor(Protocol):
    """Works out how a METS SIP or a bag must change to take a new rights record and rights holders."""

    def revise(self, revision: Revision) -> RevisedFiles:
        """Work out how the files of a package change when the rights record and holders in `revision` are put in.

        The result holds the content of the files that change or are added. Nothing is written, so the method may be
        called any number of times. Raises Stop if the revised package would be faulty.
        """
