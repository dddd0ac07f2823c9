"""Reading a BagIt bag: SLUB's SIP v2020.1, or any other."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from sip_rights.base.errors import Stop
from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Settings
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.container.members import Member
from sip_rights.sip.bag.descriptions import BagSources
from sip_rights.sip.bag.editor import PAYLOAD_RECORD, RIGHTS_VERSION, BagEditor, RecordFile
from sip_rights.sip.bag.manifests import Manifests, oxum
from sip_rights.sip.bag.tagfiles import Declaration, TagFile, read_declaration
from sip_rights.sip.completeness import nothing_verified
from sip_rights.sip.delivery import ARCHIVE_KEYS, Delivery, FoundRecord
from sip_rights.sip.metadata_files.contents import MetadataFiles
from sip_rights.sip.paths import PackagePaths
from sip_rights.sip.xml.splice import locate


@dataclass(frozen=True)
class _Info:
    """bag-info.txt."""

    file: TagFile
    entries: dict[str, tuple[int, str]]
    findings: tuple[Finding, ...]

    def value(self, label: str) -> str:
        return self.entries.get(label.lower(), (0, ""))[1]


@dataclass(frozen=True)
class _Records:
    found: tuple[FoundRecord, ...]
    file: RecordFile | None
    unreadable: bool
    findings: tuple[Finding, ...]


def read_bag(name: str, files: MetadataFiles, names: PackagePaths, settings: Settings) -> Delivery:
    declaration = _read_declaration(files, names)
    manifests = Manifests(files, names, declaration)
    info = _read_info(files, names, declaration)
    record_members = [names.members[it] for it in (settings.formats.bag_record, PAYLOAD_RECORD) if it in names.members]
    records = _read_records(files, record_members, info, settings)
    sources = BagSources(files, names, record_members, settings)
    unverified = [] if manifests.checksums else nothing_verified(name, manifests.findings, settings.policy)
    return Delivery(
        name=name,
        place=Place(names.root + settings.formats.bag_record),
        findings=(
            *declaration.findings,
            *manifests.findings,
            *unverified,
            *info.findings,
            *records.findings,
            *sources.findings,
            *_on_the_whole(names, manifests.payload, info, has_record=bool(records.found)),
        ),
        description=sources.description,
        title=sources.title or info.value("Title"),
        external_id=info.value("SLUBArchiv-externalId"),
        workflow=info.value("SLUBArchiv-externalWorkflow"),
        records=records.found,
        record_unreadable=records.unreadable,
        default_schema="0.9" if info.value(RIGHTS_VERSION) == "0.9" else "1.0",
        replaces_archived_metadata=not manifests.payload,
        checksums=manifests.checksums,
        tag_files=frozenset(it for it in manifests.checksums if not names.path_of(it).startswith("data/")),
        lists_every_file=manifests.list_every_file,
        editor=BagEditor(names, info.file, manifests, records.file, sources.holder_slot, settings),
    )


def _read_declaration(files: MetadataFiles, names: PackagePaths) -> Declaration:
    if (member := names.members.get("bagit.txt")) is None:
        return Declaration(findings=(Finding("bag-part-missing", Place(f"{names.root}bagit.txt")),))
    return read_declaration(member.name, files.read(member))


def _read_info(files: MetadataFiles, names: PackagePaths, declaration: Declaration) -> _Info:
    path = "bag-info.txt" if declaration.version >= (0, 96) else "package-info.txt"
    member, findings = names.members.get(path), list[Finding]()
    try:
        data = files.read(member) if member else "".encode(declaration.encoding)
        file = TagFile.read(names.root + path, data, declaration.encoding)
    except Stop as stop:
        findings += stop.findings
        file = TagFile(names.root + path, declaration.encoding)
    entries = file.info(findings)
    return _Info(file, entries, tuple(findings))


def _read_records(files: MetadataFiles, members: list[Member], info: _Info, settings: Settings) -> _Records:
    records, record_file, findings = list[FoundRecord](), None, list[Finding]()
    declared = info.value(RIGHTS_VERSION)
    for member in members:
        try:
            source = XmlFile.of(member.name, files.read(member))
            root = source.parse(settings.limits.xml_depth)
            record_file = record_file or RecordFile(member, source, locate(source, [root])[0])
        except Stop as stop:
            findings += stop.findings
            continue
        findings += source.encoding_findings()
        records.append(found := FoundRecord.of(root, member.name))
        if declared and declared != found.schema and not found.errors:
            findings.append(
                Finding("bag-rights-version", Place(info.file.name), declared=declared, actual=found.schema)
            )
    return _Records(tuple(records), record_file, len(records) < len(members), tuple(findings))


def _on_the_whole(names: PackagePaths, payload: list[Member], info: _Info, *, has_record: bool) -> Iterator[Finding]:
    if "data" not in names.folders:
        yield Finding("bag-part-missing", Place(f"{names.root}data/"))

    line, stated = info.entries.get("payload-oxum", (0, ""))
    actual, found = oxum([each.size for each in payload]), re.fullmatch(r"0*([0-9]+)\.0*([0-9]+)", stated)
    if line and (not found or f"{found[1]}.{found[2]}" != actual):
        yield Finding("bag-oxum", Place(info.file.name, line), stated=stated, actual=actual)

    keys = [f"SLUBArchiv-{key}" for key in ("sipVersion", *ARCHIVE_KEYS)]
    if has_record:
        keys.append(RIGHTS_VERSION)
    if missing := tuple(key for key in keys if not info.value(key)):
        yield Finding("archive-keys-missing", Place(info.file.name), keys=missing)

    if "fetch.txt" in names.members:
        yield Finding("bag-fetch", Place(f"{names.root}fetch.txt"))
    for member in names.outside:
        if not is_system_file(member.name):
            yield Finding("file-unlisted", Place(member.name), listed=names.root)
    for member in (*names.members.values(), *names.outside):
        if is_system_file(member.name):
            yield Finding("system-file", Place(member.name))
