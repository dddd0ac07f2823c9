"""The MODS, MARC and METS files in a bag, as sources of facts."""

import io
import re
from dataclasses import replace

from sip_rights.catalogue.exports import read_stream
from sip_rights.charsets import marked_encoding
from sip_rights.container.members import Member
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place, Text
from sip_rights.metadata import formats, mods, titles
from sip_rights.metadata.description import Description
from sip_rights.metadata.entry import Entry, Unreadable
from sip_rights.metadata.entry_xml import entry_of
from sip_rights.metadata.mets import describe as describe_mets
from sip_rights.metadata.mets_structure import M
from sip_rights.metadata.numbers import Number
from sip_rights.record.serialise import is_record
from sip_rights.rules.facts import Relation, Statement
from sip_rights.safexml import Element, Source
from sip_rights.settings import Settings
from sip_rights.sip.holders import HolderSlot
from sip_rights.sip.metadata_files import MetadataFiles
from sip_rights.sip.mets_slot import records_in_place
from sip_rights.sip.names import Names
from sip_rights.system_files import is_system_file

_WHERE = re.compile(r"(?:meta/.+|data/metadata/.+|data/[^/]+)\.(?:xml|mods|mets|mrc|marc|marcxml)", re.I)
_ROOT = re.compile(r"<(?![?!])(?:[\w.-]+:)?([\w.-]+)|<!DOCTYPE\s+(?:[\w.-]+:)?([\w.-]+)")
_MARC_ROOTS = ("record", "collection", "searchRetrieveResponse")


def _is_source(head: bytes) -> bool:
    """The same folders hold full texts by the thousand, which are not read beyond their start."""
    encoding, mark = marked_encoding(head)
    text = re.sub(r"(?s)<!--.*?-->", "", head[mark:].decode(encoding or "latin-1", "replace"))
    found = _ROOT.search(text)
    root = found and (found[1] or found[2])
    marc = root in _MARC_ROOTS and re.search("MARC21|leader|controlfield|/mods/v3|/METS/", text)
    return bool(
        marc or root in ("mets", "mods", "modsCollection", "OAI-PMH", "rightsRecord") or re.match(r"\d{5}[a-z]", text)
    )


def _rank(path: str) -> tuple[bool, int, int, str]:
    """Which file is likeliest to describe the whole: one called so, and one near the top."""
    usual = re.search(r"(?i)(?:mods|mets|marc)[^/]*$", path)
    return not usual, path.removeprefix("data/metadata/").removeprefix("meta/").count("/"), len(path), path


class BagSources:
    def __init__(self, files: MetadataFiles, names: Names, skipped: list[Member], settings: Settings) -> None:
        self.findings: list[Finding] = []
        self.holder_slot: tuple[Member, HolderSlot] | None = None
        """In the first MODS among the tag files. The payload is not ours to change."""
        self._settings, self._names = settings, names
        by_path: dict[str, list[Description]] = {}
        for path, member in names.members.items():  # in the container's order, which a tar.gz needs
            if _WHERE.fullmatch(path) and member not in skipped and not is_system_file(path):
                by_path[path] = self._read(files, member)
        found = [each for path in sorted(by_path, key=_rank) for each in by_path[path]]
        self.description = Description.joined(_related(found))
        self.title = next((title for each in (self.description, *found) for title in each.titles), "")

    def _read(self, files: MetadataFiles, member: Member) -> list[Description]:
        try:
            if (data := files.read_if(member, _is_source)) is None:
                return []
            if data[:5].isdigit():
                return _first_and_parts([self._marc(entry) for entry in read_stream(io.BytesIO(data), member.name)])
            source = Source.of(member.name, data)
            return self._describe(member, source, source.parse(self._settings.limits.xml_depth))
        except Stop as stop:
            if stop.findings[0].code not in ("xml-malformed", "xml-encoding"):
                self.findings += stop.findings
            place = stop.findings[0].place
        except Unreadable as error:
            place = Place(member.name, error.line)
        # The bag is valid all the same, but nobody knows what this file would have said.
        self.findings.append(Finding("source-unreadable", place))
        return [Description(facts=(Statement(place=place, value=member.name),))]

    def _marc(self, entry: Entry) -> Description:
        if entry.fault not in ("", "broken-no-number"):
            raise Unreadable(Text(entry.fault))
        described = formats.describe(entry, self._settings.formats)
        place = Place(entry.source, field="001")
        own = (Number(value, series, place, titles=described.titles) for series, value in formats.numbers(entry)[:1])
        return replace(described, numbers=(*own, *described.numbers))

    def _describe(self, member: Member, source: Source, root: Element) -> list[Description]:
        file = member.name
        if is_record(root):
            return [Description(facts=(mods.recorded(root, file),))]
        if (mets := next(root.iter(f"{M}mets"), None)) is not None:
            records = Description(facts=tuple(mods.recorded(each, file) for each in records_in_place(mets)))
            return [Description.joined([describe_mets(mets, file).description, records])]
        if found := list(root.iter("{*}mods")):
            if self._settings.add_rights_holder and not self._names.path_of(member).startswith("data/"):
                self.holder_slot = self.holder_slot or (member, HolderSlot(source, found[0]))
            return _first_and_parts([mods.describe(each, file) for each in found])
        entries = list(filter(None, map(entry_of, root.iter("{*}record"))))
        for entry in entries:
            entry.source = file
        return _first_and_parts([self._marc(each) for each in entries if each.format == "marc"])


def _first_and_parts(records: list[Description]) -> list[Description]:
    """Of several records in one file, only the first can speak for the whole."""
    return records[:1] + [each.about(Relation.PART) for each in records[1:]]


def _related(found: list[Description]) -> list[Description]:
    """An issue's bag also holds the records of its newspaper, and a book's may hold those of its chapters."""
    if any(each.is_piece for each in found):
        found = [each.about(Relation.HOST) if each.is_whole else each for each in found]
    first = next((each.titles for each in found if any(map(titles.is_telling, each.titles))), ())
    others = [any(map(titles.is_telling, it.titles)) and titles.agree(first, it.titles) is False for it in found]
    return [each.about(Relation.PART) if other else each for each, other in zip(found, others, strict=True)]
