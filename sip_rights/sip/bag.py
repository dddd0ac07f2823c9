"""A BagIt bag: SLUB's SIP v2020.1, or any other."""

import re

from sip_rights.container.base import Addition, Container, Member
from sip_rights.container.fixity import digest
from sip_rights.findings import Finding, Stop
from sip_rights.language import Place
from sip_rights.record import validation
from sip_rights.record.serialise import DECLARATION
from sip_rights.safexml import Source
from sip_rights.settings import Settings
from sip_rights.sip.bag_sources import BagSources
from sip_rights.sip.base import ARCHIVE_KEYS, Difference, FoundRecord, Revised, Revision, Sip
from sip_rights.sip.manifests import Manifests
from sip_rights.sip.names import Names, is_system_file
from sip_rights.sip.splice import Splicer, locate
from sip_rights.sip.tagfiles import Declaration, TagFile, read_declaration

PAYLOAD_RECORD = "data/metadata/slub-rights.xml"
_RIGHTS_VERSION = "SLUBArchiv-rightsVersion"


class Bag(Sip):
    def __init__(self, container: Container, names: Names, settings: Settings) -> None:
        super().__init__(Place(names.root + settings.formats.bag_record))
        self._container, self._names, self._settings = container, names, settings
        declaration = self._read_declaration()
        self._manifests = Manifests(container, names, declaration)
        self.checksums = self._manifests.checksums
        self.tag_files = self.checksums.keys() - set(self._manifests.payload)
        self.findings += self._manifests.findings
        self.replaces_archived_metadata = not self._manifests.payload

        self._info_path = "bag-info.txt" if declaration.version >= (0, 96) else "package-info.txt"
        self._info = self._read_info(declaration)
        values = self._info.info(self.findings)
        self.external_id = values.get("slubarchiv-externalid", (0, ""))[1]
        self.workflow = values.get("slubarchiv-externalworkflow", (0, ""))[1]
        declared = values.get(_RIGHTS_VERSION.lower(), (0, ""))[1]
        self.default_schema = "0.9" if declared == "0.9" else "1.0"

        paths = (settings.formats.bag_record, PAYLOAD_RECORD)
        self._record_members = [names.members[path] for path in paths if path in names.members]
        self._read_records(declared)
        self._sources = BagSources(container, names, self._record_members, settings)
        self.description = self._sources.description
        self.title = self._sources.title or values.get("title", (0, ""))[1]
        self.findings += self._sources.findings
        self._check(values)

    def _read_declaration(self) -> Declaration:
        if (member := self._names.members.get("bagit.txt")) is None:
            self.findings.append(Finding("bag-part-missing", Place(f"{self._names.root}bagit.txt")))
            return Declaration()
        declaration = read_declaration(member.name, self._container.read(member))
        self.findings += declaration.findings
        return declaration

    def _read_info(self, declaration: Declaration) -> TagFile:
        name, member = self._names.root + self._info_path, self._names.members.get(self._info_path)
        try:
            data = self._container.read(member) if member else "".encode(declaration.encoding)
            return TagFile.read(name, data, declaration.encoding)
        except Stop as stop:
            self.findings += stop.findings
            return TagFile(name, declaration.encoding)

    def _read_records(self, declared: str) -> None:
        for member in self._record_members:
            try:
                source = Source.of(member.name, self._container.read(member))
                root = source.parse(self._settings.limits.xml_depth)
                self._record_file = Splicer(source), locate(source, [root])[0]
            except Stop as stop:
                self.findings += stop.findings
                self.record_unreadable = True
                continue
            self.findings += source.encoding_findings()
            self.records.append(found := FoundRecord.of(root, member.name))
            if declared and declared != found.schema and not found.errors:
                place = Place(self._info.name)
                self.findings.append(Finding("bag-rights-version", place, declared=declared, actual=found.schema))

    def _check(self, values: dict[str, tuple[int, str]]) -> None:
        names, payload = self._names, self._manifests.payload
        if f"{names.root}data" not in self._container.folders:
            self.findings.append(Finding("bag-part-missing", Place(f"{names.root}data/")))
        line, stated = values.get("payload-oxum", (0, ""))
        actual, found = _oxum(payload, {}), re.fullmatch(r"0*([0-9]+)\.0*([0-9]+)", stated)
        if line and (not found or f"{found[1]}.{found[2]}" != actual):
            self.findings.append(Finding("bag-oxum", Place(self._info.name, line), stated=stated, actual=actual))
        keys = [f"SLUBArchiv-{key}" for key in ("sipVersion", *ARCHIVE_KEYS)] + [_RIGHTS_VERSION] * bool(self.records)
        if missing := tuple(key for key in keys if not values.get(key.lower(), (0, ""))[1]):
            self.findings.append(Finding("archive-keys-missing", Place(self._info.name), keys=missing))
        if "fetch.txt" in names.members:
            self.findings.append(Finding("bag-fetch", Place(f"{names.root}fetch.txt")))
        strays = (each for each in names.outside if not is_system_file(each.name))
        self.findings += [Finding("file-unlisted", Place(each.name), listed=names.root) for each in strays]
        members = (*names.members.values(), *names.outside)
        self.findings += [Finding("system-file", Place(it.name)) for it in members if is_system_file(it.name)]

    def revise(self, revision: Revision) -> Revised:
        revised, files = Revised(), dict[str, bytes]()
        if revision.holders and self._sources.holder_slot:
            member, slot = self._sources.holder_slot
            edits = [slot.edit(revision.holders)]
            files[self._names.path_of(member)] = slot.splicer.apply(edits)
            revised.differences += slot.splicer.differences(edits)
        elif revision.holders:
            revised.findings.append(Finding("holder-not-written", self.place))
        if revision.xml is not None:
            self._write_record(revision.xml, revision, files, revised)
        if files:
            self._refresh_tag_files(files, revised, revision)
        for path, data in files.items():
            if existing := self._names.members.get(path):
                revised.changes.replaced[existing] = data
            else:
                revised.changes.added.append(Addition(self._names.members["bagit.txt"], path, data))
        return revised

    def _write_record(self, xml: str, revision: Revision, files: dict[str, bytes], revised: Revised) -> None:
        if self._record_members:
            path, (splicer, span) = self._names.path_of(self._record_members[0]), self._record_file
            edits = [splicer.instead_of(span, xml, verbatim=revision.verbatim)]
            files[path] = splicer.apply(edits)
            revised.differences += splicer.differences(edits)
        else:
            path = self._settings.formats.bag_record
            files[path] = f"{DECLARATION}{xml}\n".encode()
            revised.differences.append(Difference(self.place.file, None, "", files[path].decode()))
        folders = {path[:at] for at, letter in enumerate(path) if letter == "/"}
        blocked = folders & self._names.members.keys() or self._names.root + path in self._container.folders
        if blocked or not validation.is_valid(Source.of(path, files[path]).parse(self._settings.limits.xml_depth)):
            raise Stop(Finding("edit-failed", self.place, fault=path))

    def _refresh_tag_files(self, files: dict[str, bytes], revised: Revised, revision: Revision) -> None:
        """Bring bag-info.txt and the manifests in line with `files`, to which they are added."""
        members, manifests = self._names.members, self._manifests.all
        before = {each.name: list(each.lines) for each in (self._info, *(it.file for it in manifests))}
        if revision.xml is not None:
            self._info.set_value(_RIGHTS_VERSION, revision.schema)
        if PAYLOAD_RECORD in files and "payload-oxum" in self._info.info([]):
            sizes = {members[PAYLOAD_RECORD]: len(files[PAYLOAD_RECORD])}
            self._info.set_value("Payload-Oxum", _oxum(self._manifests.payload, sizes))
        if self._info.lines != before[self._info.name]:
            files[self._info_path] = self._info.to_bytes()
        for manifest in (each for each in manifests if each.of_tags):
            for path, data in files.items():
                if not path.startswith("data/") and members.get(path) not in manifest.lines:
                    manifest.file.add_checksum(digest(manifest.algorithm, data), path)
        # Tag manifests list the other manifests, and those of some tools even each other: hence the rounds.
        for manifest in manifests * len(manifests):
            for path, data in list(files.items()):
                for number in manifest.lines.get(members[path], ()) if path in members else ():
                    manifest.file.set_checksum(number, digest(manifest.algorithm, data))
            if manifest.file.lines != before[manifest.file.name]:
                files[self._names.path_of(manifest.member)] = manifest.file.to_bytes()
        for file in (self._info, *(each.file for each in manifests)):
            revised.differences += _differences(file, before[file.name])


def _oxum(payload: list[Member], new_sizes: dict[Member, int]) -> str:
    return f"{sum(new_sizes.get(member, member.size) for member in payload)}.{len(payload)}"


def _differences(file: TagFile, before: list[str]) -> list[Difference]:
    old = [line.rstrip("\r\n") for line in before] + [""] * (len(file.lines) - len(before))
    pairs = enumerate(zip(old, (line.rstrip("\r\n") for line in file.lines), strict=True), start=1)
    return [Difference(file.name, number, was, now) for number, (was, now) in pairs if was != now]
