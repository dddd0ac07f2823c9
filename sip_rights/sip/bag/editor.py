"""Putting a record into a bag, and bringing its tag files in line."""

from dataclasses import dataclass
from itertools import zip_longest

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.checksums import digest
from sip_rights.container.members import Member
from sip_rights.record import validation
from sip_rights.record.serialise import DECLARATION
from sip_rights.sip.bag.manifests import Manifest, Manifests, oxum
from sip_rights.sip.bag.tagfiles import TagFile
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.revision import Difference, RevisedFiles, Revision
from sip_rights.sip.xml.holders import HolderSlot
from sip_rights.sip.xml.splice import ElementSpan, Splicer

PAYLOAD_RECORD = "data/metadata/slub-rights.xml"
RIGHTS_VERSION = "SLUBArchiv-rightsVersion"


@dataclass(frozen=True)
class RecordFile:
    """The file in which the bag's record came."""

    member: Member
    source: XmlFile
    span: ElementSpan


@dataclass(frozen=True)
class BagEditor:
    """Inside, files are known by their path in the bag."""

    names: PackagePaths
    info: TagFile
    manifests: Manifests
    record_file: RecordFile | None
    holder_slot: tuple[Member, HolderSlot] | None
    settings: Settings

    @property
    def _place(self) -> Place:
        return Place(self.names.root + self.settings.formats.bag_record)

    def revise(self, revision: Revision) -> RevisedFiles:
        files: dict[str, bytes] = {}
        differences: list[Difference] = []
        findings: list[Finding] = []
        if revision.holders and self.holder_slot:
            member, slot = self.holder_slot
            edits = [slot.edit(revision.holders)]
            files[self.names.path_of(member)] = slot.splicer.apply(edits)
            differences += slot.splicer.differences(edits)
        elif revision.holders:
            findings.append(Finding("holder-not-written", self._place))
        if revision.xml is not None:
            path, data, changed = self._with_record(revision.xml, verbatim=revision.verbatim)
            self._prove(path, data)
            files[path] = data
            differences += changed
        if files:
            differences += self._refresh_info(files, revision)
            differences += self._refresh_manifests(files)
        by_name = {self.names.root + path: data for path, data in files.items()}
        return RevisedFiles(by_name, tuple(differences), tuple(findings))

    def _with_record(self, xml: str, *, verbatim: bool) -> tuple[str, bytes, list[Difference]]:
        """The record's path, its new content, and what differs."""
        if self.record_file is None:
            text = f"{DECLARATION}{xml}\n"
            return self.settings.formats.bag_record, text.encode(), [Difference(self._place.file, None, "", text)]
        splicer = Splicer(self.record_file.source)
        edits = [splicer.instead_of(self.record_file.span, xml, verbatim=verbatim)]
        return self.names.path_of(self.record_file.member), splicer.apply(edits), splicer.differences(edits)

    def _prove(self, path: str, data: bytes) -> None:
        folders = {path[:at] for at, letter in enumerate(path) if letter == "/"}
        blocked = folders & self.names.members.keys() or path in self.names.folders
        if blocked or not validation.is_valid(XmlFile.of(path, data).parse(self.settings.limits.xml_depth)):
            raise Stop(Finding("edit-failed", self._place, fault=path))

    def _refresh_info(self, files: dict[str, bytes], revision: Revision) -> list[Difference]:
        """Adds bag-info.txt to `files` if it changes."""
        info = self.info.copy()
        if revision.xml is not None:
            info.set_value(RIGHTS_VERSION, revision.schema)
        if PAYLOAD_RECORD in files and "payload-oxum" in info.info([]):
            others = [each.size for each in self.manifests.payload if self.names.path_of(each) != PAYLOAD_RECORD]
            info.set_value("Payload-Oxum", oxum([*others, len(files[PAYLOAD_RECORD])]))
        if info != self.info:
            files[info.name.removeprefix(self.names.root)] = info.to_bytes()
        return _differences(self.info, info)

    def _refresh_manifests(self, files: dict[str, bytes]) -> list[Difference]:
        """Adds each manifest that changes to `files`."""
        of_payload = any(path.startswith("data/") for path in files)
        delivered = {each: each.tag_file() for each in self.manifests.all if each.of_tags or of_payload}
        changed = {manifest: file.copy() for manifest, file in delivered.items()}
        for manifest, file in changed.items():
            if manifest.of_tags:
                self._list_new_tag_files(manifest, file, files)
        # Tag manifests list the other manifests, and those of some tools even each other. A change travels
        # at least one manifest further in each round.
        for _round in range(len(self.manifests.all)):
            for manifest, file in changed.items():
                self._update_checksums(manifest, file, files)
                if file != delivered[manifest]:
                    files[self.names.path_of(manifest.member)] = file.to_bytes()
        return [each for manifest, file in changed.items() for each in _differences(delivered[manifest], file)]

    def _lines_of(self, path: str, manifest: Manifest) -> list[int]:
        member = self.names.members.get(path)
        return self.manifests.lines_of(member, manifest) if member else []

    def _list_new_tag_files(self, manifest: Manifest, file: TagFile, files: dict[str, bytes]) -> None:
        for path, data in files.items():
            if not path.startswith("data/") and not self._lines_of(path, manifest):
                file.add_checksum(digest(manifest.algorithm, data), path)

    def _update_checksums(self, manifest: Manifest, file: TagFile, files: dict[str, bytes]) -> None:
        for path, data in files.items():
            for number in self._lines_of(path, manifest):
                file.set_checksum(number, digest(manifest.algorithm, data))


def _differences(before: TagFile, after: TagFile) -> list[Difference]:
    lines = zip_longest(before.lines, after.lines, fillvalue="")
    pairs = ((was.rstrip("\r\n"), now.rstrip("\r\n")) for was, now in lines)
    return [Difference(after.name, number, was, now) for number, (was, now) in enumerate(pairs, 1) if was != now]
