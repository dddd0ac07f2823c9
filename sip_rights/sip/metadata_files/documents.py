"""Parsing metadata files into descriptions: the titles, catalogue numbers and facts that they give for a work.

Each file goes to the reader of its format. Then whatever that reader has not understood is searched for words about
rights. That search is called the sweep, and what it finds are signals.
"""

import io
import posixpath

from msgspec.structs import replace

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import Element, EntityRefused, NotXml, XmlFile
from sip_rights.container.base import HEAD
from sip_rights.container.members import Member
from sip_rights.facts.catalogue_record import RecordFault, UnreadableExport
from sip_rights.facts.description import Description
from sip_rights.facts.model import Relation
from sip_rights.facts.raw import Signal, Statement
from sip_rights.metadata import contents
from sip_rights.metadata.blocks import dublin_core, origin
from sip_rights.metadata.document import Document
from sip_rights.metadata.mets.item import MetsItem, describe_item
from sip_rights.metadata.mets.scope import own_rights_records
from sip_rights.metadata.mets.sections import ESSENTIAL_SECTIONS
from sip_rights.metadata.namespaces import M
from sip_rights.metadata.sweep import in_text, in_xml
from sip_rights.metadata.sweep.scanner import scanner_for
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.metadata_files.kinds import METADATA_KINDS, FileKind, kind_of
from sip_rights.sip.paths import PackagePaths, candidates
from sip_rights.sip.xml.holders import HolderPlacement
from sip_rights.sip.xml.outline import outline

_MAX_NESTING = 4
"""How deep METS files may name or embed further files. A deeper file is not read, and so casts doubt on the rights."""


class Documents:
    """Reads the metadata files of one package, and follows their references to further files.

    A file gives one `Description` (parsed metadata) for each metadata record in it. Words about rights that are found
    elsewhere in the file are added to the first one.
    """

    def __init__(self, files: MetadataFiles, paths: PackagePaths | None, settings: Settings) -> None:
        """Prepare to read a package's metadata files. `paths` is None for a METS submitted without a package."""
        self._files, self._paths, self._settings = files, paths, settings
        self._scanner = scanner_for(settings.policy.vocabulary)
        self._referenced: dict[tuple[Member, bool], list[Description] | None] = {}
        self._being_read: list[str] = []
        """The names of the files that are being read, from the outermost to the innermost."""
        self.named_by_mdref: set[str] = set()
        self.findings: list[Finding] = []
        self.seen: set[str] = set()
        """The names of the files that have been dealt with, which the search for unreferenced metadata skips."""
        self._doubted: set[str] = set()
        """The names of the files that already count as a doubt, because they could not be read."""
        self.holder_placements: dict[str, HolderPlacement] = {}
        """Where rights holders would go in each MODS file, by its name. Empty unless holders are to be written."""

    def main_mets(self, element: Element, file: str) -> MetsItem:
        """Return what the package's own METS says about the packaged work, and add the faults found to `findings`.

        The rest of the file, including any envelope such as OAI-PMH, is searched for words about rights, which are
        added to the result. The file is marked as seen.
        """
        self.seen.add(file)
        document = Document(file)
        item = describe_item(element, document, self, self._settings.formats)
        self.findings += item.findings
        (swept,) = self._with_signals([item.description], element.getroottree().getroot(), document)
        return replace(item, description=swept)

    def read(self, member: Member, wanted: tuple[FileKind, ...]) -> list[Description]:
        """Return the parsed metadata records in one of the package's files, and mark the file as seen. Return an empty
        list if its first bytes show that it is not of a `wanted` kind.

        An unreadable file is reported, and gives one record that casts doubt on the work's rights.
        """
        try:
            data = self._files.read_if(member, lambda head: kind_of(head) in wanted)
        except Stop as stop:
            return self._unreadable(member.name, stop)
        if data is None:
            return []
        self.seen.add(member.name)
        return self.embedded(data, member.name, for_rights=False) or []

    def is_accounted_for(self, member: Member) -> bool:
        """Tell whether a file has been read, or already counts as a doubt."""
        return member.name in self._files.contents or member.name in self._doubted

    def not_read(self, member: Member, path: str) -> Description:
        """Add a finding that a file which may concern rights is not read, and return the doubt that this raises.

        `path` is the file's path within the package, which stays the same however the package is wrapped.
        """
        self.findings.append(Finding("source-not-read", Place(member.name)))
        return Description(facts=(Signal(place=Place(member.name), value=path, words=(path,)),))

    def referenced(self, href: str, beside: str, *, section: str) -> list[Description] | None:
        """Find the file that a METS mdRef names with `href`, and return the parsed metadata records in it.

        The result is None if the package has no such file, or the file is binary data. A circular reference gives an
        empty list. Results are cached, and the file's name is added to `named_by_mdref`.

        `beside` is the name of the METS, whose folder is searched first. Only the package's own files are searched, so
        `href` cannot lead out of the package. `section` is the name of the element that holds the mdRef.
        """
        if not self._paths or not href:
            return None
        folder = posixpath.dirname(beside.removeprefix(self._paths.root))
        near = (posixpath.normpath(posixpath.join(folder, each)) for each in candidates(href) if folder)
        if (member := self._paths.find((*near, *candidates(href)))) is None:
            return None
        if member.name == beside or member.name in self._being_read:
            return []  # A file that names itself says nothing new.
        self.named_by_mdref.add(member.name)
        if section in ESSENTIAL_SECTIONS:
            self._doubted.add(member.name)  # If the file cannot be read, its section raises the doubt.
        for_rights = section == "rightsMD"
        key = (member, for_rights)
        if key not in self._referenced:
            self._referenced[key] = self._read_referenced(member, for_rights=for_rights)
        return self._referenced[key]

    def _read_referenced(self, member: Member, *, for_rights: bool) -> list[Description] | None:
        """Return the parsed metadata records in a file that a METS mdRef names, or None if it is not XML, MARC or text.
        The file is marked as seen.

        An unreadable file is reported, and gives one record that casts doubt on the work's rights.
        """
        try:
            data = self._files.read_if(member, lambda head: b"<" in head[:64] or kind_of(head) is not FileKind.CONTENT)
        except Stop as stop:
            return self._unreadable(member.name, stop)
        self.seen.add(member.name)
        return None if data is None else self.embedded(data, member.name, for_rights=for_rights)

    def embedded_payload(self, data: bytes, name: str) -> list[Description]:
        """Return the parsed metadata records in a payload file that is embedded in a METS, or an empty list if it is
        not metadata.

        Like all metadata that nothing points to, they can show that the work is protected, but never that it is in the
        public domain.
        """
        found = self.embedded(data, name, for_rights=False) if kind_of(data[:HEAD]) in METADATA_KINDS else None
        return as_unreferenced(found or [])

    def embedded(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None:
        """Parse the bytes of a file or of a METS binData element, and return the metadata records in them.

        The result is None if the data is not XML, MARC or text. Data that is malformed, or nested too deeply in other
        files, adds a finding and gives one record that casts doubt on the work's rights.

        `for_rights` says that the data belongs to a rightsMD.
        """
        if len(self._being_read) >= _MAX_NESTING:
            return self._unreadable(name)
        self._being_read.append(name)
        try:
            return self._describe(data, name, for_rights=for_rights)
        except Stop as stop:
            return self._unreadable(name, stop)
        except UnreadableExport as error:
            return self._unreadable(name, line=error.line)
        finally:
            self._being_read.pop()

    def _describe(self, data: bytes, name: str, *, for_rights: bool) -> list[Description] | None:
        """Parse a file's bytes as binary MARC, plain text or XML, and return the metadata records in them, or None if
        they are none of these.

        Markup of an unknown kind that cannot be parsed as XML, such as HTML, is read as text.
        """
        kind = kind_of(data[:HEAD])
        if kind is FileKind.DESCRIPTION and data[:5].isdigit():
            return self._describe_marc(data, name)
        if kind is FileKind.CONTENT and b"<" not in data[:64]:
            return None
        if kind is FileKind.TEXT:
            return self._describe_text(data, name, for_rights=for_rights)
        try:
            xml_file = XmlFile.of(name, data)
            root = outline(xml_file, self._settings.limits.xml_depth)
        except (NotXml, EntityRefused):
            if kind is FileKind.OTHER_XML:  # HTML, mostly
                return self._describe_text(data, name, for_rights=for_rights)
            raise
        return self._describe_xml(xml_file, root, for_rights=for_rights)

    def _describe_marc(self, data: bytes, name: str) -> list[Description]:
        """Return the parsed metadata of each catalogue record in binary MARC data. Raises UnreadableExport if one is
        broken.
        """
        from sip_rights.sources.catalogue.exports.reading import read_stream

        records = list(read_stream(io.BytesIO(data), name))
        if faults := [each.fault for each in records if each.fault not in ("", RecordFault.NO_NUMBER)]:
            raise UnreadableExport(Text(faults[0]))
        return [contents.catalogue_record(each, self._settings.formats) for each in records]

    def _describe_text(self, data: bytes, name: str, *, for_rights: bool) -> list[Description]:
        """Return what a plain text file says about rights, as a list of one metadata record.

        If the file belongs to a METS rightsMD (`for_rights`), its whole text is one rights statement. Otherwise it is
        searched for words about rights.
        """
        text = _decoded(data)
        if for_rights:
            statement = Statement(place=Place(name), value=excerpt(text, 2000), text=" ".join(text.split()))
            return [Description(facts=(statement,))]
        return [Description(facts=tuple(in_text.sweep(text, name, self._scanner)))]

    def _describe_xml(self, xml_file: XmlFile, root: Element, *, for_rights: bool) -> list[Description]:
        """Return the parsed metadata records in an XML file, such as MODS or MARC records.

        A METS gives a single record, and so does a file without any known record. What the rest of the file says about
        rights is added to the first record. If the file belongs to a rightsMD (`for_rights`), unknown content counts as
        a rights statement.

        If rights holders are to be written, their place in a MODS file is noted in `holder_placements`.
        """
        document, formats = Document(xml_file.name), self._settings.formats
        if (inner := next(root.iter(f"{M}mets"), None)) is not None:
            item = describe_item(inner, document, self, formats)
            in_place = Description(facts=tuple(map(document.read_rights_record, own_rights_records(inner))))
            return self._with_signals([Description.joined([item.description, in_place])], root, document)
        found = contents.records(root, document, formats)
        beside = [contents.blocks(root, document), Description(facts=tuple(origin.read(root, xml_file.name)))]
        if for_rights:
            beside.append(Description(facts=tuple(contents.unknown_rights(root, document))))
        elif not found:
            beside.append(Description(titles=dublin_core.titles(root)))
        if self._settings.add_rights_holder and (in_mods := contents.mods_in(root)):
            self.holder_placements[xml_file.name] = HolderPlacement(xml_file, in_mods[0])
        return self._with_signals([Description.joined([*found[:1], *beside]), *found[1:]], root, document)

    def _with_signals(self, found: list[Description], root: Element, document: Document) -> list[Description]:
        """Search the text of an XML file that no reader has understood for words about rights. Return the file's parsed
        metadata records (`found`), with the matches added to the first.
        """
        signals = Description(facts=tuple(in_xml.sweep(root, document, self._scanner)))
        return [Description.joined([found[0], signals]), *found[1:]]

    def _unreadable(self, name: str, stop: Stop | None = None, line: int | None = None) -> list[Description]:
        """Add a finding that a metadata file is unreadable, and return a placeholder record that casts doubt on the
        rights.

        The placeholder has a rights statement of unknown meaning, because nobody knows what the file would say. The
        file is marked as seen.

        Malformed XML does not make the package invalid. For any other cause, such as an exceeded limit, the findings of
        `stop` are added too.
        """
        place = stop.findings[0].place if stop else Place(name, line)
        if stop and not isinstance(stop, NotXml):
            self.findings += stop.findings
        self.findings.append(Finding("source-unreadable", place))
        self.seen.add(name)
        self._doubted.add(name)
        return [Description(facts=(Statement(place=place, value=name),))]


def as_unreferenced(found: list[Description]) -> list[Description]:
    """Weaken the metadata records from a file that nothing in the package points to, and return them.

    The weakened records can show that the packaged work is protected, but never that it is in the public domain. They
    lose their titles and catalogue numbers.

    A record of a whole serial or multi-volume work is taken to describe the larger work that contains the packaged
    work. Any other record is taken to describe a part.
    """
    return [replace(each, numbers=()).about(Relation.HOST if each.is_whole else Relation.PART) for each in found]


def _decoded(data: bytes) -> str:
    """Decode text by its byte-order mark, else as UTF-8, else as Windows-1252.

    A wrong guess at the code page garbles only umlauts, and most phrases that reserve rights are still recognised.
    """
    encoding, mark = marked_encoding(data)
    try:
        return data[mark:].decode(encoding or "utf-8")
    except UnicodeDecodeError:
        return data[mark:].decode(encoding or "cp1252", "replace")
