"""A bag's manifests, matched against the files that it holds. They alone decide its fixity."""

import re
from dataclasses import dataclass, field

from sip_rights.container.base import leaves_package
from sip_rights.container.fixity import Checksum, algorithm_named
from sip_rights.container.members import Member
from sip_rights.findings import Effect, Finding, Stop
from sip_rights.language import Place, Text
from sip_rights.sip.metadata_files import MetadataFiles
from sip_rights.sip.names import Names
from sip_rights.sip.tagfiles import Declaration, ManifestLine, TagFile
from sip_rights.system_files import is_system_file

MANIFEST = re.compile(r"(tag)?manifest-([^/]+)\.txt")


@dataclass(frozen=True)
class Manifest:
    member: Member
    algorithm: str
    of_tags: bool
    file: TagFile
    lines: dict[Member, list[int]] = field(default_factory=dict)


class Manifests:
    def __init__(self, files: MetadataFiles, names: Names, declaration: Declaration) -> None:
        self.all: list[Manifest] = []
        self.checksums: dict[Member, list[Checksum]] = {}
        self.findings: list[Finding] = []
        self.payload = [member for path, member in names.members.items() if path.startswith("data/")]
        self._names, self._version = names, declaration.version
        self._missing: set[str] = set()
        stated = [(found, member) for path, member in names.members.items() if (found := MANIFEST.fullmatch(path))]
        for found, member in stated:
            if not (algorithm := algorithm_named(found[2])):
                self.findings.append(Finding("bag-algorithm-unknown", Place(member.name), algorithm=found[2]))
                continue
            try:
                file = TagFile.read(member.name, files.read(member), declaration.encoding)
            except Stop as stop:
                self.findings += stop.findings
            else:
                self._read(Manifest(member, algorithm, bool(found[1]), file))
        if all(found[1] for found, _ in stated):
            self.findings.append(Finding("bag-part-missing", Place(f"{names.root}manifest-sha512.txt")))
        self._find_unlisted()

    def _read(self, manifest: Manifest) -> None:
        self.all.append(manifest)
        seen: dict[Member, ManifestLine] = {}
        oddities: dict[Text, Place] = {}
        for line in manifest.file.manifest(self.findings):
            place, paths = Place(manifest.member.name, line.number), line.paths(self._version)
            if line.path.startswith(("*", "./")):
                oddities.setdefault(Text("oddity-asterisk") if line.path[0] == "*" else Text("oddity-dot"), place)
            if (
                leaves_package(paths[0])
                or paths[0].startswith("~")
                or not (manifest.of_tags or paths[0].startswith("data/"))
            ):
                self.findings.append(Finding("reference-escapes", place, href=line.path))
            elif (member := self._names.find(paths)) is None:
                self._note_missing(paths[0], place)
            else:
                if member in seen:
                    self.findings.append(self._listed_twice(seen[member], line, place))
                seen.setdefault(member, line)
                manifest.lines.setdefault(member, []).append(line.number)
                checksum = Checksum(manifest.algorithm, line.checksum, place.file, line.number)
                self.checksums.setdefault(member, []).append(checksum)
        self.findings += [Finding("bag-path-odd", place, oddity=oddity) for oddity, place in oddities.items()]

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
        of_payload = [each for each in self.all if not each.of_tags]
        for member in self.payload:
            lacking = tuple(each.member.name for each in of_payload if member not in each.lines)
            if lacking and (self._version >= (1, 0) or len(lacking) == len(of_payload)):
                self.findings.append(Finding("bag-file-unlisted", Place(member.name), manifests=lacking))


def oxum(sizes: list[int]) -> str:
    return f"{sum(sizes)}.{len(sizes)}"
