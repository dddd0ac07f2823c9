"""What one section of a METS says, whether its content is inline, in binData or in another file."""

import base64
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Protocol

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.base.settings import Formats
from sip_rights.base.xml.parsing import Element, local_name, raw_text
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation, Signal, Statement
from sip_rights.metadata import contents
from sip_rights.metadata.document import Document
from sip_rights.metadata.namespaces import XLINK_HREF, M

_ON_THE_WEB = re.compile(r"(?i)(?!file:)[a-z][a-z0-9+.-]+:|$")


class Opener(Protocol):
    """Reads what a METS does not hold as XML. Each gives the records found, or None if nothing could be read."""

    def referenced(self, href: str, beside: str, *, for_rights: bool) -> list[Description] | None: ...

    def embedded(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None: ...

    def embedded_payload(self, data: bytes, name: str) -> list[Description]: ...


class Sections:
    def __init__(self, document: Document, opener: Opener, settings: Formats) -> None:
        self._document, self._opener, self._settings = document, opener, settings
        self.findings: list[Finding] = []

    def descriptive(self, section: Element) -> list[Description]:
        """The records of a dmdSec. The first has what stands beside them."""
        found = contents.records(section, self._document, self._settings) + list(self._opened(section))
        beside = contents.blocks(section, self._document)
        return [Description.joined([*found[:1], beside]), *found[1:]]

    def administrative(self, block: Element) -> Description:
        """A MODS or MARC record among the administrative blocks is not the item's description."""
        document = self._document
        parts = [contents.blocks(block, document)]
        if local_name(block) == "rightsMD":
            parts.append(Description(facts=tuple(contents.unknown_rights(block, document))))
        for each in (*contents.records(block, document, self._settings), *self._opened(block)):
            is_description = each.titles or each.describes_a_thing
            parts.append(replace(each, numbers=()).about(Relation.PART) if is_description else each)
        return Description.joined(parts)

    def embedded_files(self, mets: Element) -> Iterator[Description]:
        """A payload file inside the METS is metadata by the same test as one beside it."""
        for holder in mets.iterfind(f"{M}fileSec//{M}FContent/{M}binData"):
            if (data := self._decoded(holder)) is not None:
                yield from self._opener.embedded_payload(data, self._name_of(holder))

    def _opened(self, section: Element) -> Iterator[Description]:
        kind = local_name(section)
        for reference in section.iterfind(f"{M}mdRef"):
            self._document.understand(reference)
            href = reference.get(XLINK_HREF, "").strip()
            found = self._opener.referenced(href, self._document.file, for_rights=kind == "rightsMD")
            yield from self._not_opened(reference, href, kind) if found is None else found
        for holder in section.iter(f"{M}binData"):
            data, name = self._decoded(holder), self._name_of(holder)
            found = None if data is None else self._opener.embedded(data, name, for_rights=kind == "rightsMD")
            if found is None and kind in ("dmdSec", "rightsMD"):
                yield self._unread(holder, f"{kind} binData")
            yield from found or ()

    def _not_opened(self, reference: Element, href: str, kind: str) -> Iterator[Description]:
        place = self._document.place(reference)
        if kind == "rightsMD" and href:  # The address may itself be a statement, such as that of a licence.
            self._document.attribute(reference, XLINK_HREF)
            yield Description(facts=(Statement(place=place, value=href, text=href),))
        elif kind == "rightsMD" or (kind == "dmdSec" and not _ON_THE_WEB.match(href)):
            yield self._unread(reference, f"{kind} mdRef {href}".strip())
        elif kind == "dmdSec" and href:
            self.findings.append(Finding("description-elsewhere", place, href=excerpt(href)))

    def _unread(self, element: Element, value: str) -> Description:
        return Description(facts=(Signal(place=self._document.place(element), value=value, words=(value,)),))

    def _decoded(self, holder: Element) -> bytes | None:
        """What is not Base64 stays for the sweep."""
        try:
            data = base64.b64decode("".join(raw_text(holder).split()), validate=True)
        except ValueError:
            return None
        self._document.text(holder)
        return data

    def _name_of(self, holder: Element) -> str:
        key = next((each.get("ID") for each in holder.iterancestors() if each.get("ID")), "binData")
        return f"{self._document.file}#{key}"
