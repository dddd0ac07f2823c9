"""Reading a BagIt bag: SLUB's SIP v2020.1, or any other."""

import re
from collections.abc import Iterator

from msgspec import Struct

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


class _Info(Struct, frozen=True):
    """A bag's bag-info.txt: the file, the line and value of each label in lower case, and the findings about it."""

    file: TagFile
    entries: dict[str, tuple[int, str]]
    findings: tuple[Finding, ...]

    def value(self, label: str) -> str:
        """Return the value of a bag-info.txt label, whatever the label's letter case, or "" if the label is absent."""
        return self.entries.get(label.lower(), (0, ""))[1]


class _Records(Struct, frozen=True):
    """The rights records of a bag, the file of the first readable one, and whether any such file was unreadable."""

    found: tuple[FoundRecord, ...]
    file: RecordFile | None
    unreadable: bool
    findings: tuple[Finding, ...]


def read_bag(name: str, files: MetadataFiles, paths: PackagePaths, settings: Settings) -> Delivery:
    """Parse a BagIt bag, and return its rights records, its metadata about the work, its stated checksums and its
    faults.

    The payload is matched with the manifests, but not hashed.
    """
    declaration = _read_declaration(files, paths)
    manifests = Manifests(files, paths, declaration)
    info = _read_info(files, paths, declaration)
    record_members = [paths.members[it] for it in (settings.formats.bag_record, PAYLOAD_RECORD) if it in paths.members]
    records = _read_records(files, record_members, info, settings)
    sources = BagSources(files, paths, record_members, settings)
    unverified = [] if manifests.checksums else nothing_verified(name, manifests.findings, settings.policy)
    return Delivery(
        name=name,
        place=Place(paths.root + settings.formats.bag_record),
        findings=(
            *declaration.findings,
            *manifests.findings,
            *unverified,
            *info.findings,
            *records.findings,
            *sources.findings,
            *_check_bag(paths, manifests.payload, info, has_record=bool(records.found)),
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
        tag_files=frozenset(it for it in manifests.checksums if not paths.path_of(it).startswith("data/")),
        lists_every_file=manifests.lists_every_file,
        editor=BagEditor(paths, info.file, manifests, records.file, sources.holder_placement, settings),
    )


def _read_declaration(files: MetadataFiles, paths: PackagePaths) -> Declaration:
    """Return the version and tag file encoding that a bag's bagit.txt declares. If that file is missing, return BagIt
    1.0 and UTF-8 with an error that says so.
    """
    if (member := paths.members.get("bagit.txt")) is None:
        return Declaration(findings=(Finding("bag-part-missing", Place(f"{paths.root}bagit.txt")),))
    return read_declaration(member.name, files.read(member))


def _read_info(files: MetadataFiles, paths: PackagePaths, declaration: Declaration) -> _Info:
    """Read bag-info.txt, or package-info.txt before BagIt 0.96. A missing or unreadable file counts as empty."""
    path = "bag-info.txt" if declaration.version >= (0, 96) else "package-info.txt"
    member, findings = paths.members.get(path), list[Finding]()
    try:
        data = files.read(member) if member else "".encode(declaration.encoding)
        file = TagFile.read(paths.root + path, data, declaration.encoding)
    except Stop as stop:
        findings += stop.findings
        file = TagFile(paths.root + path, declaration.encoding)
    entries = file.info(findings)
    return _Info(file, entries, tuple(findings))


def _read_records(files: MetadataFiles, members: list[Member], info: _Info, settings: Settings) -> _Records:
    """Parse and validate the rights record in each of these files of a bag, and return the records with the faults
    found.

    A file that cannot be read as XML is reported and skipped. A valid record is reported if its schema version is not
    the one that bag-info.txt declares.
    """
    records, record_file, findings = list[FoundRecord](), None, list[Finding]()
    declared = info.value(RIGHTS_VERSION)
    for member in members:
        try:
            xml_file = XmlFile.of(member.name, files.read(member))
            root = xml_file.parse(settings.limits.xml_depth)
            record_file = record_file or RecordFile(xml_file, locate(xml_file, [root])[0])
        except Stop as stop:
            findings += stop.findings
            continue
        findings += xml_file.encoding_findings()
        records.append(found := FoundRecord.of(root, member.name))
        if declared and declared != found.schema and not found.errors:
            place = Place(info.file.name)
            findings.append(Finding("bag-rights-version", place, declared=declared, actual=found.schema))
    return _Records(tuple(records), record_file, len(records) < len(members), tuple(findings))


def _check_bag(paths: PackagePaths, payload: list[Member], info: _Info, *, has_record: bool) -> Iterator[Finding]:
    """Yield the errors, warnings and notes about a bag as a whole.

    They concern a missing `data` folder, a wrong Payload-Oxum, missing bag-info.txt keys that the SLUB archive expects,
    a fetch.txt, files outside the bag's folder, and system files such as .DS_Store.
    """
    if "data" not in paths.folders:
        yield Finding("bag-part-missing", Place(f"{paths.root}data/"))

    line, stated = info.entries.get("payload-oxum", (0, ""))
    actual, found = oxum([each.size for each in payload]), re.fullmatch(r"0*([0-9]+)\.0*([0-9]+)", stated)
    if line and (not found or f"{found[1]}.{found[2]}" != actual):
        yield Finding("bag-oxum", Place(info.file.name, line), stated=stated, actual=actual)

    keys = [f"SLUBArchiv-{key}" for key in ("sipVersion", *ARCHIVE_KEYS)]
    if has_record:
        keys.append(RIGHTS_VERSION)
    if missing := tuple(key for key in keys if not info.value(key)):
        yield Finding("archive-keys-missing", Place(info.file.name), keys=missing)

    if "fetch.txt" in paths.members:
        yield Finding("bag-fetch", Place(f"{paths.root}fetch.txt"))
    for member in paths.outside:
        if not is_system_file(member.name):
            yield Finding("file-unlisted", Place(member.name), listed=paths.root)
    for member in (*paths.members.values(), *paths.outside):
        if is_system_file(member.name):
            yield Finding("system-file", Place(member.name))
