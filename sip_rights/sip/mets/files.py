"""All that a METS lists, matched against what the package holds: files, their parts, and metadata by reference."""

import base64
import re
from collections.abc import Iterable
from itertools import chain

from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of
from sip_rights.container.base import leaves_package
from sip_rights.container.checksums import Checksums
from sip_rights.container.members import Member
from sip_rights.metadata.namespaces import XLINK_HREF, M
from sip_rights.sip.mets import fixity as stated
from sip_rights.sip.paths import PAYLOAD_FOLDERS, PackagePaths, candidates

_REMOTE = re.compile(r"\s*(?!file:)(?:[a-z][a-z0-9+.-]+://|(?:urn|doi|hdl|ark|info):)", re.I)
_FILE_NAME = re.compile(r"\.[A-Za-z]\w{1,7}$")
_IDENTIFIERS = ("ARK", "URN", "PURL", "HANDLE", "DOI")
_MASTERS = re.compile("LZA|MASTER|ORIGINAL|PRESERV|ARCHIV", re.I)
_FOR_VIEWERS = ("DEFAULT", "MIN", "MAX", "THUMBS", "TEASER", "DOWNLOAD", "PRESENTATION")
"""The DFG Viewer's groups. Their files are made from the masters, and belong on a web server."""


def _href(pointer: Element) -> str:
    return pointer.get(XLINK_HREF, "")


def _is_in_payload(pointer: Element) -> bool:
    return not _escapes(pointer) and next(candidates(_href(pointer))).startswith(PAYLOAD_FOLDERS)


def _is_remote(pointer: Element) -> bool:
    """An address, or an identifier such as a handle."""
    is_identifier = pointer.get("LOCTYPE") in _IDENTIFIERS and not _is_in_payload(pointer)
    return is_identifier or bool(_REMOTE.match(_href(pointer)))


def _escapes(pointer: Element) -> bool:
    return leaves_package(re.sub(r"(?i)^file:(?://)?", "", _href(pointer)))


def _uses(file: Element) -> list[str]:
    return [each.get("USE", "") for each in (file, *file.iterancestors(f"{M}fileGrp"))]


def _is_to_be_archived(file: Element) -> bool:
    uses = _uses(file)
    is_for_viewers = any(use.upper() in _FOR_VIEWERS for use in uses)
    return any(map(_MASTERS.search, uses)) or (bool(file.get("CHECKSUM")) and not is_for_viewers)


class FileSection:
    """`names` is None for a METS on its own, of which only what it embeds can be verified."""

    def __init__(self, sip_xml: Member, names: PackagePaths | None) -> None:
        self.checksums = Checksums()
        self.findings: list[Finding] = []
        self.listed: frozenset[Member] = frozenset()
        """The members that the fileSec lists, once it is finished."""
        self._file, self._names = sip_xml.name, names
        self._without_checksum: set[Member] = set()
        self._embedded_compared = False

    @property
    def compares_anything(self) -> bool:
        return bool(self.checksums) or self._embedded_compared

    def take(self, entries: Iterable[Element]) -> None:
        """The files among these elements, with those nested in them."""
        for entry in entries:
            if entry.tag == f"{M}file":
                self._take_file(entry, None)

    def finish(self, mets: Element) -> None:
        """Take what is left in the outline, and name the members that nothing lists."""
        files = mets.iterfind(f"{M}fileSec//{M}file")
        self.take(each for each in files if next(each.iterancestors(f"{M}file"), None) is None)
        self.listed = frozenset(chain(self.checksums, self._without_checksum))
        for wrap in mets.iter(f"{M}mdWrap"):
            if wrap.get("CHECKSUM") and (data := wrap.find(f"{M}binData")) is not None:
                self._compare_embedded(wrap, data)
        if self._names is None:
            return
        for reference in mets.iter(f"{M}mdRef"):
            self._take_reference(reference, is_own=list(reference.iterancestors(f"{M}mets")) == [mets])
        for member in (*self._names.members.values(), *self._names.outside):
            if is_system_file(member.name):
                self.findings.append(Finding("system-file", Place(member.name)))
            elif member.name != self._file and member not in self.checksums and member not in self._without_checksum:
                self.findings.append(Finding("file-unlisted", Place(member.name), listed=self._file))

    def _take_file(self, file: Element, around: stated.OuterFile | None) -> None:
        """`around` is where the file lies in which this one is nested."""
        if (data := file.find(f"{M}FContent/{M}binData")) is not None:
            self._compare_embedded(file, data)
        host = self._locate(file, around) if self._names else None
        for nested in file.iterchildren(f"{M}file"):
            self._take_file(nested, host)

    def _locate(self, file: Element, around: stated.OuterFile | None) -> stated.OuterFile | None:
        """Expect the file in each place that the package has for it, and say where its nested files lie."""
        found = {location: self._find(_href(location)) for location in file.iterchildren(f"{M}FLocat")}
        own = [it for it in dict.fromkeys(found.values()) if it and not (around and it is around.member)]
        absent = [location for location, member in found.items() if member is None]
        for member in own:
            self._expect(member, file)
        if not own and around and _lies_inside(file, around, absent):
            return self._expect_inside(around, file)
        content = file.find(f"{M}FContent")
        if own or content is not None:
            self._on_further_places(file, absent)
            if not own and file.get("CHECKSUM") and file.find(f"{M}FContent/{M}binData") is None:
                self._on_no_checksum(self._embedded_name(file), file)  # Embedded XML has no bytes of its own.
            return stated.OuterFile.of(own[0] if own else None, file)
        self._on_no_place(file, absent)
        return stated.OuterFile(None, None) if absent else None

    def _find(self, href: str) -> Member | None:
        return None if self._names is None or _REMOTE.match(href) else self._names.find(candidates(href))

    def _on_further_places(self, file: Element, absent: list[Element]) -> None:
        """The file is here. Its other places are only further ways to it, unless they promise a copy in the payload."""
        for location in absent:
            if _is_in_payload(location):
                self._on_missing(file, location)
            elif not _is_remote(location):
                self._on_elsewhere(file, location)

    def _on_no_place(self, file: Element, absent: list[Element]) -> None:
        if not absent and _is_to_be_archived(file) and file.find(f"{M}file") is None:
            self.findings.append(Finding("file-without-place", self._place(file), id=file.get("ID", "")))
        for location in absent:
            if _is_remote(location):
                if _is_to_be_archived(file):
                    self._on_elsewhere(file, location)
            elif _escapes(location) and "LZA" not in _uses(file) and not file.get("CHECKSUM"):
                self._on_elsewhere(file, location)
            else:
                self._on_missing(file, location)

    def _take_reference(self, reference: Element, *, is_own: bool) -> None:
        """One in a METS that is embedded as metadata promises nothing about this package."""
        href = _href(reference)
        path = href.partition("#")[0].strip()
        is_measured = bool(reference.get("CHECKSUM") or reference.get("SIZE"))
        if member := self._find(href) or self._find(path):
            self._without_checksum.add(member)
            if reference.get("CHECKSUM"):
                self._expect(member, reference)
            else:
                self._compare_size(member.name, member.size, reference)
        elif not path or not is_own:
            return
        elif _is_remote(reference):
            if reference.get("CHECKSUM"):
                self._on_elsewhere(reference, reference)
        elif is_measured or (_FILE_NAME.search(path) and not _escapes(reference) and not _is_a_doubt(reference)):
            self._on_missing(reference, reference)
        else:
            self._on_elsewhere(reference, reference)

    def _expect(self, member: Member, entry: Element) -> None:
        self._compare_size(member.name, member.size, entry)
        if checksum := stated.checksum(entry, self._file):
            self.checksums.add(member, checksum)
        else:
            self._without_checksum.add(member)
            self._on_no_checksum(member.name, entry)

    def _expect_inside(self, around: stated.OuterFile, file: Element) -> stated.OuterFile:
        part = around.part(file)
        if around.member and part and part.stops[0] > around.member.size:
            self.findings.append(Finding("range-outside", Place(around.member.name), listed=self._place(file)))
        elif around.member and part and (checksum := stated.checksum(file, self._file, part)):
            self.checksums.add(around.member, checksum)
        elif around.member and file.get("CHECKSUM"):
            self.findings.append(Finding("part-unchecked", self._place(file), file=around.member.name))
        return stated.OuterFile.of(around.member, file, part.start) if part else stated.OuterFile(around.member, None)

    def _compare_embedded(self, entry: Element, data: Element) -> None:
        name = self._embedded_name(entry)
        try:
            content = base64.b64decode("".join("".join(map(str, data.itertext())).split()), validate=True)
        except ValueError:
            self.findings.append(Finding("embedded-damaged", self._place(entry)))
            return
        self._compare_size(name, len(content), entry)
        if checksum := stated.checksum(entry, self._file):
            self._embedded_compared = True
            self.findings += stated.mismatches(name, checksum, content)
        elif self._names:
            self._on_no_checksum(name, entry)

    def _embedded_name(self, entry: Element) -> str:
        identified = (each.get("ID") for each in (entry, *entry.iterancestors()))
        return f"{self._file}#{next(filter(None, identified), '')}"

    def _compare_size(self, name: str, actual: int, entry: Element) -> None:
        if (size := stated.number(entry, "SIZE")) not in (None, actual):
            listed = self._place(entry)
            self.findings.append(Finding("size-mismatch", Place(name), actual=actual, stated=str(size), listed=listed))

    def _place(self, entry: Element) -> Place:
        return Place(self._file, line_of(entry))

    def _on_no_checksum(self, name: str, entry: Element) -> None:
        self.findings.append(Finding("checksum-missing", Place(name), listed=self._place(entry)))

    def _on_elsewhere(self, entry: Element, pointer: Element) -> None:
        self.findings.append(Finding("file-elsewhere", self._place(entry), href=_href(pointer)))

    def _on_missing(self, entry: Element, pointer: Element) -> None:
        href, listed = _href(pointer), self._place(entry)
        if _escapes(pointer):
            self.findings.append(Finding("reference-escapes", listed, href=href))
        else:
            self.findings.append(Finding("file-missing", Place(next(candidates(href)) or '""'), listed=listed))


def _lies_inside(file: Element, around: stated.OuterFile, absent: list[Element]) -> bool:
    """A nested file lies in the one around it, unless all that it says is that it has a place in the payload."""
    if file.get("BEGIN") or around.is_packed:
        return True
    name = around.member.name.rpartition("/")[2] if around.member else None
    return not any(_is_in_payload(each) and not (name and name in _href(each)) for each in absent)


def _is_a_doubt(reference: Element) -> bool:
    """A description or a rights block that cannot be opened holds the release back, which the rules see to."""
    return next(reference.iterancestors(f"{M}dmdSec", f"{M}rightsMD"), None) is not None
