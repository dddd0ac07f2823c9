"""A bag's manifests, matched against the files that the bag holds. The bag's fixity rests on the manifests alone."""

import re

from msgspec import Struct

from sip_rights.base.errors import Stop
from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text
from sip_rights.container.base import leaves_package
from sip_rights.container.checksums import Checksum, Checksums, algorithm_named
from sip_rights.container.members import Member
from sip_rights.sip.bag.tagfiles import Declaration, ManifestLine, TagFile
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.paths import PackagePaths

MANIFEST = re.compile(r"(tag)?manifest-([^/]+)\.txt")


class Manifest(Struct, frozen=True):
    """One manifest file of a bag. `of_tags` is true for a tag manifest, and false for a payload manifest."""

    member: Member
    algorithm: str
    of_tags: bool
    data: bytes
    encoding: str

    def tag_file(self) -> TagFile:
        """Decode the bytes of a bag's manifest into lines of text. Raises Stop if they do not fit the bag's encoding.

        The result is not stored, because the lines of a large manifest take more memory than its bytes.
        """
        return TagFile.read(self.member.name, self.data, self.encoding)


class Manifests:
    """Reads all manifests of a bag, and collects their checksums and the findings about missing and unlisted files."""

    def __init__(self, files: MetadataFiles, paths: PackagePaths, declaration: Declaration) -> None:
        self.all: list[Manifest] = []
        self.checksums = Checksums()
        self.findings: list[Finding] = []
        self.payload = [member for path, member in paths.members.items() if path.startswith("data/")]
        self._paths, self._version = paths, declaration.version
        self._missing: set[str] = set()
        """The listed paths that have already been reported as missing."""
        self._omitted_by: dict[Member, tuple[str, ...]] = {}
        """The payload files that some manifest omits, each with the names of those manifests."""
        stated = [(found, member) for path, member in paths.members.items() if (found := MANIFEST.fullmatch(path))]
        for found, member in stated:
            if not (algorithm := algorithm_named(found[2])):
                self.findings.append(Finding("bag-algorithm-unknown", Place(member.name), algorithm=found[2]))
                continue
            try:
                self._read(Manifest(member, algorithm, bool(found[1]), files.read(member), declaration.encoding))
            except Stop as stop:
                self.findings += stop.findings
        if all(found[1] for found, _ in stated):
            self.findings.append(Finding("bag-part-missing", Place(f"{paths.root}manifest-sha512.txt")))
        self._report_unlisted()

    def lines_of(self, path: str, manifest: Manifest) -> list[int]:
        """Return the numbers of the lines on which a manifest lists the file at this path in the bag."""
        member = self._paths.members.get(path)
        checksums = self.checksums.get(member, ()) if member else ()
        return [each.line for each in checksums if each.line and each.file == manifest.member.name]

    @property
    def lists_every_file(self) -> bool:
        """Whether a bag's manifests prove that none of its files is lost.

        They do if they have no errors, each has a tag manifest of the same algorithm, and together they list exactly
        the files that are there, apart from the tag manifests and system files.
        """
        of_tags = {each.algorithm for each in self.all if each.of_tags}
        unlisted = {member for member in self._paths.members.values() if member not in self.checksums}
        unlisted -= {each.member for each in self.all if each.of_tags}
        is_sound = not any(each.effect.blocks for each in self.findings)
        is_paired = all(each.algorithm in of_tags for each in self.all)
        return is_sound and is_paired and all(is_system_file(member.name) for member in unlisted)

    def _read(self, manifest: Manifest) -> None:
        """Read one manifest of a bag, and collect its checksums, the faults in its lines, and the payload files that it
        omits.

        Each kind of oddly written path, such as one with a leading `./`, is reported only once for a manifest.
        """
        file = manifest.tag_file()
        self.all.append(manifest)
        first_lines: dict[Member, int] = {}
        distinct_remarks: dict[object, Finding] = {}
        for line in file.manifest(self.findings):
            place = Place(file.name, line.number)
            member, remarks = self._find(line, place, of_tags=manifest.of_tags)
            for remark in remarks:
                distinct_remarks.setdefault((remark.code, dict(remark.params).get("oddity")), remark)
            if member is None:
                continue
            if member in first_lines and (first := file.manifest_line(first_lines[member])):
                self.findings.append(self._listed_twice(first, line, place))
            first_lines.setdefault(member, line.number)
            self.checksums.add(member, Checksum(manifest.algorithm, line.checksum, file.name, line.number))
        self.findings += distinct_remarks.values()
        if not manifest.of_tags:
            for member in self.payload:
                if member not in first_lines:
                    self._omitted_by[member] = (*self._omitted_by.get(member, ()), file.name)

    def _find(self, line: ManifestLine, place: Place, *, of_tags: bool) -> tuple[Member | None, list[Finding]]:
        """Find the file that a line of a bag's manifest names.

        Returns the file, and findings on oddities in the path, such as backslashes. If the file is missing or the path
        is not allowed, None stands for the file, and the error is added directly to `self.findings`.
        """
        spellings, remarks = line.paths(self._version), []
        if line.path.startswith(("*", "./")):
            oddity = Text("oddity-asterisk") if line.path[0] == "*" else Text("oddity-dot")
            remarks.append(Finding("bag-path-odd", place, oddity=oddity))
        if "\\" in spellings[0] and self._paths.find(spellings) is None and not leaves_package(spellings[0]):
            with_slashes = [each.replace("\\", "/").removeprefix("./") for each in spellings]
            if with_slashes[0].startswith("data/") or self._paths.find(with_slashes):
                remarks.append(Finding("bag-path-backslash", place, path=line.path))
                spellings = with_slashes
        is_misplaced = not (of_tags or spellings[0].startswith("data/"))
        if leaves_package(spellings[0]) or spellings[0].startswith("~") or is_misplaced:
            self.findings.append(Finding("reference-escapes", place, href=line.path))
            return None, remarks
        if (member := self._paths.find(spellings)) is None:
            self._report_missing(spellings[0], place)
        elif self._paths.is_garbled(spellings[0], member):
            remarks.append(Finding("bag-path-garbled", place, path=line.path, file=member.name))
        return member, remarks

    def _listed_twice(self, first: ManifestLine, again: ManifestLine, place: Place) -> Finding:
        """Return the error or warning for a file that one manifest of a bag lists twice.

        It rejects the bag, except for an exact repeat in a bag older than BagIt 1.0, which is only a warning.
        """
        if first.checksum != again.checksum:
            how, effect = Text("twice-different"), Effect.REJECTED
        elif first.paths(self._version) != again.paths(self._version):
            how, effect = Text("twice-normalisation"), Effect.REJECTED  # Outside macOS, one of the two is missing.
        else:
            how, effect = Text("twice-same"), Effect.REJECTED if self._version >= (1, 0) else Effect.WARNING
        return Finding("bag-duplicate-entry", place, effect, file=again.path, how=how)

    def _report_missing(self, path: str, listed: Place) -> None:
        """Report a file that a bag's manifest lists as missing, once for each path. Add a hint if it is a system file
        such as .DS_Store, or if the bag has a file whose path differs only in letter case.
        """
        if path in self._missing:
            return
        self._missing.add(path)
        place = Place(self._paths.root + path)
        self.findings.append(Finding("file-missing", place, listed=listed))
        if is_system_file(path):
            self.findings.append(Finding("system-file", place))
        elif twin := self._paths.differing_in_case(path):
            self.findings.append(Finding("bag-case-differs", listed, file=path, twin=twin))

    def _report_unlisted(self) -> None:
        """Report the payload files that the manifests do not list.

        From BagIt 1.0 on, every payload manifest must list every payload file. In older versions one manifest is
        enough.
        """
        count = sum(not each.of_tags for each in self.all)
        for member, manifests in self._omitted_by.items():
            if self._version >= (1, 0) or len(manifests) == count:
                self.findings.append(Finding("bag-file-unlisted", Place(member.name), manifests=manifests))


def oxum(sizes: list[int]) -> str:
    """Return the Payload-Oxum for files of these sizes: their total bytes, a dot, and their number."""
    return f"{sum(sizes)}.{len(sizes)}"
