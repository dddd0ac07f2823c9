"""What is to be written into a package, and what that changes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Protocol

from sip_rights.base.findings import Finding
from sip_rights.facts.model import Holder
from sip_rights.record.model import Schema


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


@dataclass(frozen=True)
class RevisedFiles:
    files: Mapping[str, bytes] = field(default_factory=dict)
    """The content of each file that changes or is added, by its name in the container."""
    differences: tuple[Difference, ...] = ()
    findings: tuple[Finding, ...] = ()


class Editor(Protocol):
    def revise(self, revision: Revision) -> RevisedFiles:
        """Touches no file, and may be asked any number of times. Raises Stop if the result would be faulty."""
