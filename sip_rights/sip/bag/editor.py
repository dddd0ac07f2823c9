"""Putting a rights record into a bag, and updating bag-info.txt and the manifests to match."""

from itertools import zip_longest

from msgspec import Struct

from sip_rights.base.errors import Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.checksums import digest
from sip_rights.record import validation
from sip_rights.record.serialise import DECLARATION
from sip_rights.sip.bag.manifests import Manifest, Manifests, oxum
from sip_rights.sip.bag.tagfiles import TagFile
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.revision import Difference, RevisedFiles, Revision
from sip_rights.sip.xml.holders import HolderPlacement
from sip_rights.sip.xml.splice import ElementSpan, Splicer

PAYLOAD_RECORD = "data/metadata/slub-rights.xml"
"""The place inside the payload where some bags have their rights record."""
RIGHTS_VERSION = "SLUBArchiv-rightsVersion"


class RecordFile(Struct, frozen=True):
    """The file that holds a bag's delivered rights record, and the record's position in that file."""

    xml_file: XmlFile
    span: ElementSpan


class BagEditor(Struct, frozen=True):
    """Works out how a bag must change to take a new rights record and rights holders. Its private methods key files by
    their path in the bag.
    """

    paths: PackagePaths
    info: TagFile
    manifests: Manifests
    record_file: RecordFile | None
    holder_placement: HolderPlacement | None
    settings: Settings

    @property
    def _place(self) -> Place:
        """The file in which a new rights record belongs."""
        return Place(self.paths.root + self.settings.formats.bag_record)

    def revise(self, revision: Revision) -> RevisedFiles:
        """Work out the bag's new and changed files for a new rights record and rights holders. Nothing is written.

        The result has each file's new content, and the differences for the report. The files may be the rights record,
        a MODS file, bag-info.txt and the manifests. If the bag has no MODS file to take the holders, the result has a
        finding that says so.

        Raises Stop if the new rights record is invalid, or if a folder or file is in the way of its path.
        """
        files: dict[str, bytes] = {}
        differences: list[Difference] = []
        findings: list[Finding] = []
        if revision.holders and self.holder_placement:
            splicer, edits = self.holder_placement.splicer, [self.holder_placement.edit(revision.holders)]
            files[splicer.xml_file.name.removeprefix(self.paths.root)] = splicer.apply(edits)
            differences += splicer.differences(edits)
        elif revision.holders:
            findings.append(Finding("holder-not-written", self._place))
        if revision.xml is not None:
            path, data, changed = self._with_record(revision.xml, verbatim=revision.verbatim)
            self._check_result(path, data)
            files[path] = data
            differences += changed
        if files:
            differences += self._refresh_info(files, revision)
            differences += self._refresh_manifests(files)
        by_name = {self.paths.root + path: data for path, data in files.items()}
        return RevisedFiles(by_name, tuple(differences), tuple(findings))

    def _with_record(self, xml: str, *, verbatim: bool) -> tuple[str, bytes, list[Difference]]:
        """Build the file that holds the bag's new rights record `xml`.

        Returns the file's path in the bag, its content, and the differences for the report. If the bag came with a
        rights record, only that element is replaced in its file. Otherwise a new file is made.
        """
        if self.record_file is None:
            text = f"{DECLARATION}{xml}\n"
            return self.settings.formats.bag_record, text.encode(), [Difference(self._place.file, None, "", text)]
        splicer = Splicer(self.record_file.xml_file)
        edits = [splicer.instead_of(self.record_file.span, xml, verbatim=verbatim)]
        return splicer.xml_file.name.removeprefix(self.paths.root), splicer.apply(edits), splicer.differences(edits)

    def _check_result(self, path: str, data: bytes) -> None:
        """Raise Stop if the new rights record in `data` is invalid, or if it cannot be stored at `path` because the bag
        has a folder of that name, or a file where a parent folder is needed.
        """
        folders = {path[:at] for at, letter in enumerate(path) if letter == "/"}
        blocked = folders & self.paths.members.keys() or path in self.paths.folders
        if blocked or not validation.is_valid(XmlFile.of(path, data).parse(self.settings.limits.xml_depth)):
            raise Stop(Finding("edit-failed", self._place, fault=path))

    def _refresh_info(self, files: dict[str, bytes], revision: Revision) -> list[Difference]:
        """Bring bag-info.txt into line with a new rights record, and return the changed lines for the report.

        `SLUBArchiv-rightsVersion` is set to the record's schema version. An existing `Payload-Oxum` (the payload's size
        and number of files) is recomputed if the record lies in the payload. If bag-info.txt changes, its new content
        is added to `files`.
        """
        info = self.info.copy()
        if revision.xml is not None:
            info.set_value(RIGHTS_VERSION, revision.schema)
        if PAYLOAD_RECORD in files and "payload-oxum" in info.info([]):
            others = [each.size for each in self.manifests.payload if self.paths.path_of(each) != PAYLOAD_RECORD]
            info.set_value("Payload-Oxum", oxum([*others, len(files[PAYLOAD_RECORD])]))
        if info != self.info:
            files[info.name.removeprefix(self.paths.root)] = info.to_bytes()
        return _differences(self.info, info)

    def _refresh_manifests(self, files: dict[str, bytes]) -> list[Difference]:
        """Update the checksums in a bag's manifests for the changed and new `files`, and return the lines that differ.

        The new content of each manifest that changes is added to `files`.
        """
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
                    files[self.paths.path_of(manifest.member)] = file.to_bytes()
        return [each for manifest, file in changed.items() for each in _differences(delivered[manifest], file)]

    def _list_new_tag_files(self, manifest: Manifest, file: TagFile, files: dict[str, bytes]) -> None:
        """Add a line to a tag manifest for each tag file in `files` that the manifest does not list yet."""
        for path, data in files.items():
            if not path.startswith("data/") and not self.manifests.lines_of(path, manifest):
                file.add_checksum(digest(manifest.algorithm, data), path)

    def _update_checksums(self, manifest: Manifest, file: TagFile, files: dict[str, bytes]) -> None:
        """Put the new checksum on each line of a manifest that lists one of the `files`."""
        for path, data in files.items():
            for number in self.manifests.lines_of(path, manifest):
                file.set_checksum(number, digest(manifest.algorithm, data))


def _differences(before: TagFile, after: TagFile) -> list[Difference]:
    """Return a difference for each line that was changed in a tag file or added to it."""
    lines = zip_longest(before.lines, after.lines, fillvalue="")
    pairs = ((was.rstrip("\r\n"), now.rstrip("\r\n")) for was, now in lines)
    return [Difference(after.name, number, was, now) for number, (was, now) in enumerate(pairs, 1) if was != now]
