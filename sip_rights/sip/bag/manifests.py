"""A bag's manifests, matched against the files that it holds. They alone decide its fixity."""

import re
from dataclasses import dataclass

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


@dataclass(frozen=True)
class Manifest:
    member: Member
    algorithm: str
    of_tags: bool
    data: bytes
    encoding: str

    def tag_file(self) -> TagFile:
        """Made when it is needed: the lines of a large manifest take more memory than its bytes. Raises Stop."""
        return TagFile.read(self.member.name, self.data, self.encoding)


class Manifests:
    def __init__(self, files: MetadataFiles, names: PackagePaths, declaration: Declaration) -> None:
        self.all: list[Manifest] = []
        self.checksums = Checksums()
        self.findings: list[Finding] = []
        self.payload = [member for path, member in names.members.items() if path.startswith("data/")]
        self._names, self._version = names, declaration.version
        self._missing: set[str] = set()
        self._lacking: dict[Member, tuple[str, ...]] = {}
        stated = [(found, member) for path, member in names.members.items() if (found := MANIFEST.fullmatch(path))]
        for found, member in stated:
            if not (algorithm := algorithm_named(found[2])):
                self.findings.append(Finding("bag-algorithm-unknown", Place(member.name), algorithm=found[2]))
                continue
            try:
                self._read(Manifest(member, algorithm, bool(found[1]), files.read(member), declaration.encoding))
            except Stop as stop:
                self.findings += stop.findings
        if all(found[1] for found, _ in stated):
            self.findings.append(Finding("bag-part-missing", Place(f"{names.root}manifest-sha512.txt")))
        self._find_unlisted()

    def lines_of(self, member: Member, manifest: Manifest) -> list[int]:
        """The numbers of the lines on which the manifest lists it."""
        return [it.line for it in self.checksums.get(member, ()) if it.line and it.file == manifest.member.name]

    @property
    def list_every_file(self) -> bool:
        """Each manifest has its tag manifest, and together they name just the files that are there."""
        of_tags = {each.algorithm for each in self.all if each.of_tags}
        unlisted = {member for member in self._names.members.values() if member not in self.checksums}
        unlisted -= {each.member for each in self.all if each.of_tags}
        is_sound = not any(each.effect.blocks for each in self.findings)
        is_paired = all(each.algorithm in of_tags for each in self.all)
        return is_sound and is_paired and all(is_system_file(member.name) for member in unlisted)

    def _read(self, manifest: Manifest) -> None:
        file = manifest.tag_file()
        self.all.append(manifest)
        first_lines: dict[Member, int] = {}
        once: dict[object, Finding] = {}
        for line in file.manifest(self.findings):
            place = Place(file.name, line.number)
            member, remarks = self._find(line, place, of_tags=manifest.of_tags)
            for remark in remarks:
                once.setdefault((remark.code, dict(remark.params).get("oddity")), remark)
            if member is None:
                continue
            if member in first_lines and (first := file.manifest_line(first_lines[member])):
                self.findings.append(self._listed_twice(first, line, place))
            first_lines.setdefault(member, line.number)
            self.checksums.add(member, Checksum(manifest.algorithm, line.checksum, file.name, line.number))
        self.findings += once.values()
        if not manifest.of_tags:
            for member in self.payload:
                if member not in first_lines:
                    self._lacking[member] = (*self._lacking.get(member, ()), file.name)

    def _find(self, line: ManifestLine, place: Place, *, of_tags: bool) -> tuple[Member | None, list[Finding]]:
        """The member that a line means, and what is odd in its spelling. That is said once for a manifest."""
        paths, remarks = line.paths(self._version), []
        if line.path.startswith(("*", "./")):
            oddity = Text("oddity-asterisk") if line.path[0] == "*" else Text("oddity-dot")
            remarks.append(Finding("bag-path-odd", place, oddity=oddity))
        if "\\" in paths[0] and self._names.find(paths) is None and not leaves_package(paths[0]):
            slashed = [each.replace("\\", "/").removeprefix("./") for each in paths]
            if slashed[0].startswith("data/") or self._names.find(slashed):
                remarks.append(Finding("bag-path-backslash", place, path=line.path))
                paths = slashed
        if leaves_package(paths[0]) or paths[0].startswith("~") or not (of_tags or paths[0].startswith("data/")):
            self.findings.append(Finding("reference-escapes", place, href=line.path))
            return None, remarks
        if (member := self._names.find(paths)) is None:
            self._note_missing(paths[0], place)
        elif self._names.is_garbled(paths[0], member):
            remarks.append(Finding("bag-path-garbled", place, path=line.path, file=member.name))
        return member, remarks

    def _listed_twice(self, first: ManifestLine, again: ManifestLine, place: Place) -> Finding:
        if first.checksum != again.checksum:
            how, effect = Text("twice-different"), Effect.REJECTED
        elif first.paths(self._version) != again.paths(self._version):
            how, effect = Text("twice-normalisation"), Effect.REJECTED  # Outside macOS, one of the two is missing.
        else:
            how, effect = Text("twice-same"), Effect.REJECTED if self._version >= (1, 0) else Effect.WARNING
        return Finding("bag-duplicate-entry", place, effect, file=again.path, how=how)

    def _note_missing(self, path: str, listed: Place) -> None:
        if path in self._missing:
            return
        self._missing.add(path)
        place = Place(self._names.root + path)
        self.findings.append(Finding("file-missing", place, listed=listed))
        if is_system_file(path):
            self.findings.append(Finding("system-file", place))
        elif twin := self._names.differing_in_case(path):
            self.findings.append(Finding("bag-case-differs", listed, file=path, twin=twin))

    def _find_unlisted(self) -> None:
        """Since 1.0 every manifest must list every payload file; before, one of them was enough."""
        count = sum(not each.of_tags for each in self.all)
        for member, lacking in self._lacking.items():
            if self._version >= (1, 0) or len(lacking) == count:
                self.findings.append(Finding("bag-file-unlisted", Place(member.name), manifests=lacking))


def oxum(sizes: list[int]) -> str:
    return f"{sum(sizes)}.{len(sizes)}"
