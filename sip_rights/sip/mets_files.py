"""The files that a METS lists, matched against those that the package holds."""

import re
from collections.abc import Iterator
from urllib.parse import unquote

from sip_rights.container.base import leaves_package
from sip_rights.container.fixity import Checksum, algorithm_named, digest
from sip_rights.container.members import Member
from sip_rights.findings import Finding
from sip_rights.language import Place
from sip_rights.metadata.mets_structure import M
from sip_rights.metadata.mods import XLINK_HREF
from sip_rights.safexml import Element, line_of
from sip_rights.sip.names import Names
from sip_rights.system_files import is_system_file

_REMOTE = re.compile(r"(?!file:)(?:[a-z][a-z0-9+.-]+://|(?:urn|doi|hdl|ark|info):)", re.I)
_PAYLOAD = ("data/", "content/")
_BY_LENGTH = {len(digest(each, b"")): each for each in ("md5", "sha1", "sha256", "sha384", "sha512")}


def candidates(href: str) -> Iterator[str]:
    """The paths that an href may mean. SLUB's are not escaped, so it is no URL, and the literal name comes first."""
    path = re.sub(r"(?i)^file:/*", "", href)
    for spelling in dict.fromkeys((path, unquote(path), path.strip().replace("\\", "/"))):
        plain = re.sub(r"^(?:\./)+", "", spelling)
        inside = [folder + plain for folder in _PAYLOAD]
        yield from [*inside, plain] if path != href and not plain.startswith(_PAYLOAD) else [plain, *inside]


class FileSection:
    def __init__(self, mets: Element, sip_xml: Member, names: Names) -> None:
        self.checksums: dict[Member, list[Checksum]] = {}
        self.findings: list[Finding] = []
        self._file, self._names = sip_xml.name, names
        listed = {sip_xml}
        for file in mets.iterfind(f"{M}fileSec//{M}file"):
            for location in file.iterchildren(f"{M}FLocat"):
                if member := self._locate(file, location.get(XLINK_HREF, "")):
                    listed.add(member)
                    self._expect(member, file)
        for reference in mets.iter(f"{M}mdRef"):
            if member := names.find(candidates(reference.get(XLINK_HREF, ""))):
                listed.add(member)
                if reference.get("CHECKSUM"):
                    self._expect(member, reference)
        for member in (*names.members.values(), *names.outside):
            if is_system_file(member.name):
                self.findings.append(Finding("system-file", Place(member.name)))
            elif member not in listed:
                self.findings.append(Finding("file-unlisted", Place(member.name), listed=self._file))

    def _locate(self, file: Element, href: str) -> Member | None:
        if not _REMOTE.match(href.strip()) and (member := self._names.find(candidates(href))):
            return member
        listed = Place(self._file, line_of(file))
        archival = any(group.get("USE") == "LZA" for group in file.iterancestors(f"{M}fileGrp"))
        if _REMOTE.match(href.strip()):
            if archival:
                self.findings.append(Finding("file-elsewhere", listed, href=href))
            return None
        path = re.sub(r"(?i)^file:(?://)?", "", href)
        if leaves_package(path) and not archival and not file.get("CHECKSUM"):
            self.findings.append(Finding("file-elsewhere", listed, href=href))
        elif leaves_package(path):
            self.findings.append(Finding("reference-escapes", listed, href=href))
        else:
            self.findings.append(Finding("file-missing", Place(next(candidates(href)) or '""'), listed=listed))
        return None

    def _expect(self, member: Member, entry: Element) -> None:
        line, size = line_of(entry), entry.get("SIZE", "").strip()
        if re.fullmatch("[0-9]{1,20}", size) and int(size) != member.size:
            listed = Place(self._file, line)
            self.findings.append(
                Finding("size-mismatch", Place(member.name), actual=member.size, stated=size, listed=listed)
            )
        value, kind = entry.get("CHECKSUM", "").strip().lower(), entry.get("CHECKSUMTYPE", "")
        algorithm = algorithm_named(kind) if kind else _BY_LENGTH.get(len(value))
        if value and algorithm:
            self.checksums.setdefault(member, []).append(Checksum(algorithm, value, self._file, line))
        else:
            self.findings.append(Finding("checksum-missing", Place(member.name), listed=Place(self._file, line)))
