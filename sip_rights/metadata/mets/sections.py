"""Reads one section of a METS, whether its content is inline XML, Base64 in binData, or in another file."""

import base64
import re
from collections.abc import Iterator
from typing import Protocol

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, local_name, raw_text
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Signal, Statement
from sip_rights.metadata import contents
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import XLINK_HREF, M

_ON_THE_WEB = re.compile(r"(?i)(?!file:)[a-z][a-z0-9+.-]+:|$")
"""Matches a URL that names no file of the package: one with a scheme other than `file:`, or an empty one."""
ESSENTIAL_SECTIONS = ("dmdSec", "rightsMD")
"""The sections that are a doubt if their content cannot be read."""


class Opener(Protocol):
    """Reads the metadata that a METS does not hold as XML, but refers to in another file or embeds as Base64.

    `for_rights` says that the content belongs to a rightsMD, and so is a rights statement whatever its format.
    """

    def referenced(self, href: str, beside: str, *, section: str) -> list[Description] | None:
        """Return the parsed metadata of the file that a METS mdRef points to, or None if it cannot be read.

        `href` is the reference, and `beside` is the METS file in which it stands. `section` is the name of the
        element that holds the mdRef.
        """

    def embedded(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None:
        """Return the parsed metadata in the decoded content of a METS binData, or None if it cannot be read."""

    def embedded_payload(self, data: bytes, name: str) -> list[Description]:
        """Return the parsed metadata in a content file that a METS embeds, or [] if the file is not metadata."""


class Sections:
    """Reads the metadata sections of one METS, and collects findings for the report about those it cannot read."""

    def __init__(self, document: Document, opener: Opener, settings: Formats) -> None:
        self._document, self._opener, self._settings = document, opener, settings
        self.findings: list[Finding] = []

    def read_descriptive(self, section: Element) -> list[Description]:
        """Read a METS dmdSec, and return one `Description` for each metadata record in it, such as a MODS record.

        A record may be inline XML, embedded as Base64, or in another file. Facts from the section's other rights
        metadata, such as Dublin Core, are added to the first `Description`. A section without records still gives one
        `Description`, which may be empty.
        """
        found = contents.records(section, self._document, self._settings) + list(self._read_external(section))
        blocks = contents.blocks(section, self._document)
        return [Description.joined([*found[:1], blocks]), *found[1:]]

    def read_administrative(self, block: Element) -> Description:
        """Read one child of a METS amdSec, such as a rightsMD, and return the facts in it.

        The content may be inline XML, embedded as Base64, or in another file. A MODS or MARC record in an amdSec is not
        the description of the packaged work. So such a record's facts are marked as being about only a part of the
        work, and its catalogue numbers are dropped.
        """
        document = self._document
        parts = [contents.blocks(block, document)]
        if local_name(block) == "rightsMD":
            parts.append(Description(facts=tuple(contents.unknown_rights(block, document))))
        for each in (*contents.records(block, document, self._settings), *self._read_external(block)):
            is_description = each.titles or each.describes_a_resource
            parts.append(replace(each, numbers=()).about(Relation.PART) if is_description else each)
        return Description.joined(parts)

    def embedded_files(self, mets: Element) -> Iterator[Description]:
        """Yield the parsed metadata in the content files that a METS embeds as Base64 in its fileSec.

        An embedded file counts as metadata by the same test as a file beside the METS.
        """
        for bin_data in mets.iterfind(f"{M}fileSec//{M}FContent/{M}binData"):
            if (data := self._decoded(bin_data)) is not None:
                yield from self._opener.embedded_payload(data, self._name_of(bin_data))

    def _read_external(self, section: Element) -> Iterator[Description]:
        """Yield the parsed metadata that a METS section refers to (mdRef) or embeds as Base64 (binData).

        Embedded descriptive or rights metadata that cannot be read gives a fact that says so, which puts a release of
        the work in doubt. For an mdRef that cannot be read, see `_unreadable_reference`.
        """
        kind = local_name(section)
        for reference in section.iterfind(f"{M}mdRef"):
            self._document.mark_understood(reference)
            href = reference.get(XLINK_HREF, "").strip()
            found = self._opener.referenced(href, self._document.file, section=kind)
            yield from self._unreadable_reference(reference, href, kind) if found is None else found
        for bin_data in section.iter(f"{M}binData"):
            data, name = self._decoded(bin_data), self._name_of(bin_data)
            found = None if data is None else self._opener.embedded(data, name, for_rights=kind == "rightsMD")
            if found is None and kind in ESSENTIAL_SECTIONS:
                yield self._unread(bin_data, f"{kind} binData")
            yield from found or ()

    def _unreadable_reference(self, reference: Element, href: str, kind: str) -> Iterator[Description]:
        """Yield substitute metadata for a METS mdRef whose target cannot be read.

        `kind` is the name of the section that holds the mdRef. In a `rightsMD`, the URL itself is yielded as a rights
        statement. A `rightsMD` without a URL gives a fact that says "unreadable metadata", which puts a release of the
        work in doubt. So does a `dmdSec` that refers to a file of the package.

        A `dmdSec` that refers to the web yields nothing, but adds a finding to `self.findings`. Other sections are
        ignored.
        """
        place = self._document.place(reference)
        if kind == "rightsMD" and href:  # The URL may itself be a rights statement, such as that of a licence.
            self._document.attribute(reference, XLINK_HREF)
            yield Description(facts=(Statement(place=place, value=href, text=href),))
        elif kind == "rightsMD" or (kind == "dmdSec" and not _ON_THE_WEB.match(href)):
            yield self._unread(reference, f"{kind} mdRef {href}".strip())
        elif kind == "dmdSec" and href:
            self.findings.append(Finding("description-elsewhere", place, href=excerpt(href)))

    def _unread(self, element: Element, value: str) -> Description:
        """Return parsed metadata whose only fact, a Signal, says that the metadata at an XML element is unreadable."""
        return Description(facts=(Signal(place=self._document.place(element), value=value, words=(value,)),))

    def _decoded(self, bin_data: Element) -> bytes | None:
        """Return the decoded content of a METS binData, and mark its text as read.

        If the text is not Base64, the result is None, and the text is left to the later search of unread text.
        """
        try:
            data = base64.b64decode("".join(raw_text(bin_data).split()), validate=True)
        except ValueError:
            return None
        self._document.text(bin_data)
        return data

    def _name_of(self, bin_data: Element) -> str:
        """Make up a file name, such as `mets.xml#DMD1`, for the content that a METS embeds in a binData element.

        The part after `#` is the ID of the nearest ancestor that has one, or else `binData`.
        """
        key = next((each.get("ID") for each in bin_data.iterancestors() if each.get("ID")), "binData")
        return f"{self._document.file}#{key}"
