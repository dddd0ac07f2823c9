"""Reading a package's metadata files: each goes to the reader of its format, and then through the sweep."""

import io
import posixpath
from collections.abc import Callable
from dataclasses import replace

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import Element, EntityRefused, NotXml, XmlFile
from sip_rights.container.base import HEAD
from sip_rights.container.members import Member
from sip_rights.facts.catalogue_record import UnreadableExport
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation, Statement
from sip_rights.metadata import contents
from sip_rights.metadata.blocks import dublin_core, origin
from sip_rights.metadata.document import Document
from sip_rights.metadata.mets.item import MetsItem, describe_item
from sip_rights.metadata.mets.scope import records_in_place
from sip_rights.metadata.namespaces import M
from sip_rights.metadata.sweep import in_text, in_xml
from sip_rights.metadata.sweep.scanner import scanner_for
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.kinds import FileKind, kind_of
from sip_rights.sip.paths import PackagePaths, candidates
from sip_rights.sip.xml.holders import HolderSlot
from sip_rights.sip.xml.outline import outline

_NESTING = 4
"""A METS may name or embed another. One that lies deeper than this is not read, and so is a doubt."""


class Documents:
    """Each file gives its records, and the first of them has what the sweep found in the file."""

    def __init__(self, files: MetadataFiles, names: PackagePaths | None, settings: Settings) -> None:
        """`names` is None for a METS on its own."""
        self._files, self._names, self._settings = files, names, settings
        self._scanner = scanner_for(settings.policy.vocabulary)
        self._referenced: dict[tuple[Member, bool], list[Description] | None] = {}
        self._open: list[str] = []
        self.named_by_mdref: set[str] = set()
        self.findings: list[Finding] = []
        self.seen: set[str] = set()
        """The files that need no second reading."""
        self.holder_slots: dict[str, HolderSlot] = {}
        """In each MODS file, if rights holders are to be written."""

    def main_mets(self, element: Element, file: str) -> MetsItem:
        """The package's own METS, with the envelope around it."""
        self.seen.add(file)
        document = Document(file)
        item = describe_item(element, document, self, self._settings.formats)
        self.findings += item.findings
        (swept,) = self._swept([item.description], element.getroottree().getroot(), document)
        return replace(item, description=swept)

    def read(self, member: Member, wanted: Callable[[FileKind], bool]) -> list[Description]:
        """A file, if its first bytes show that it is of a wanted kind."""
        try:
            data = self._files.read_if(member, lambda head: wanted(kind_of(head)))
        except Stop as stop:
            return self._unreadable(member.name, stop)
        if data is None:
            return []
        self.seen.add(member.name)
        return self.embedded(data, member.name, for_rights=False) or []

    def referenced(self, href: str, beside: str, *, for_rights: bool) -> list[Description] | None:
        """Names are looked up among the members, so an mdRef cannot lead out of the package."""
        if not self._names or not href:
            return None
        folder = posixpath.dirname(beside.removeprefix(self._names.root))
        near = (posixpath.normpath(posixpath.join(folder, each)) for each in candidates(href) if folder)
        if (member := self._names.find((*near, *candidates(href)))) is None:
            return None
        if member.name == beside or member.name in self._open:
            return []  # A file that names itself says nothing new.
        self.named_by_mdref.add(member.name)
        key = (member, for_rights)
        if key not in self._referenced:
            self._referenced[key] = self._read_referenced(member, for_rights=for_rights)
        return self._referenced[key]

    def _read_referenced(self, member: Member, *, for_rights: bool) -> list[Description] | None:
        try:
            data = self._files.read_if(member, lambda head: b"<" in head[:64] or kind_of(head) is not FileKind.CONTENT)
        except Stop as stop:
            return self._unreadable(member.name, stop)
        self.seen.add(member.name)
        return None if data is None else self.embedded(data, member.name, for_rights=for_rights)

    def embedded_payload(self, data: bytes, name: str) -> list[Description]:
        found = self.embedded(data, name, for_rights=False) if kind_of(data[:HEAD]).is_metadata else None
        return as_strays(found or [])

    def embedded(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None:
        if len(self._open) >= _NESTING:
            return self._unreadable(name)
        self._open.append(name)
        try:
            return self._describe(data, name, for_rights=for_rights)
        except Stop as stop:
            return self._unreadable(name, stop)
        except UnreadableExport as error:
            return self._unreadable(name, line=error.line)
        finally:
            self._open.pop()

    def _describe(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None:
        kind = kind_of(data[:HEAD])
        if kind is FileKind.DESCRIPTION and data[:5].isdigit():
            return self._marc(data, name)
        if kind is FileKind.CONTENT and b"<" not in data[:64]:
            return None
        if kind is FileKind.TEXT:
            return self._text(data, name, for_rights=for_rights)
        try:
            source = XmlFile.of(name, data)
            root = outline(source, self._settings.limits.xml_depth)
        except (NotXml, EntityRefused):
            if kind is FileKind.OTHER_XML:  # HTML, mostly
                return self._text(data, name, for_rights=for_rights)
            raise
        return self._xml(source, root, for_rights=for_rights)

    def _marc(self, data: bytes, name: str) -> list[Description]:
        from sip_rights.sources.catalogue.exports.reading import read_stream

        entries = list(read_stream(io.BytesIO(data), name))
        if faults := [each.fault for each in entries if each.fault not in ("", "broken-no-number")]:
            raise UnreadableExport(Text(faults[0]))
        return [contents.catalogue_record(each, self._settings.formats) for each in entries]

    def _text(self, data: bytes, name: str, *, for_rights: bool) -> list[Description]:
        text = _decoded(data)
        if for_rights:
            statement = Statement(place=Place(name), value=excerpt(text, 2000), text=" ".join(text.split()))
            return [Description(facts=(statement,))]
        return [Description(facts=tuple(in_text.sweep(text, name, self._scanner)))]

    def _xml(self, source: XmlFile, root: Element, *, for_rights: bool) -> list[Description]:
        document, settings = Document(source.name), self._settings.formats
        if (inner := next(root.iter(f"{M}mets"), None)) is not None:
            item = describe_item(inner, document, self, settings)
            in_place = Description(facts=tuple(map(document.recorded, records_in_place(inner))))
            return self._swept([Description.joined([item.description, in_place])], root, document)
        found = contents.records(root, document, settings)
        beside = [contents.blocks(root, document), Description(facts=tuple(origin.read(root, source.name)))]
        if for_rights:
            beside.append(Description(facts=tuple(contents.unknown_rights(root, document))))
        elif not found:
            beside.append(Description(titles=dublin_core.titles(root)))
        if self._settings.add_rights_holder and (in_mods := contents.mods_in(root)):
            self.holder_slots[source.name] = HolderSlot(source, in_mods[0])
        return self._swept([Description.joined([*found[:1], *beside]), *found[1:]], root, document)

    def _swept(self, found: list[Description], root: Element, document: Document) -> list[Description]:
        signals = Description(facts=tuple(in_xml.sweep(root, document, self._scanner)))
        return [Description.joined([found[0], signals]), *found[1:]]

    def _unreadable(self, name: str, stop: Stop | None = None, line: int | None = None) -> list[Description]:
        """The package is valid all the same, unless a limit says otherwise. Nobody knows what this file would say."""
        place = stop.findings[0].place if stop else Place(name, line)
        if stop and not isinstance(stop, NotXml):
            self.findings += stop.findings
        self.findings.append(Finding("source-unreadable", place))
        self.seen.add(name)
        return [Description(facts=(Statement(place=place, value=name),))]


def as_strays(found: list[Description]) -> list[Description]:
    """Records in a file that nothing points to can protect the item, and never free it."""
    return [replace(each, numbers=()).about(Relation.HOST if each.is_whole else Relation.PART) for each in found]


def _decoded(data: bytes) -> str:
    """A wrong guess at the code page costs an umlaut, which the words of reservation mostly survive."""
    encoding, mark = marked_encoding(data)
    try:
        return data[mark:].decode(encoding or "utf-8")
    except UnicodeDecodeError:
        return data[mark:].decode(encoding or "cp1252", "replace")
