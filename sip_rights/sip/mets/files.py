"""Matching all that a METS lists against the package: files, byte ranges in them, and referenced metadata."""

import base64
import re
from collections.abc import Iterable
from itertools import chain

from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import Element, line_of
from sip_rights.container.base import leaves_package
from sip_rights.container.checksums import Checksums, digest
from sip_rights.container.fixity import mismatch
from sip_rights.container.members import Member
from sip_rights.metadata.namespaces import XLINK_HREF, M
from sip_rights.sip.mets import fixity
from sip_rights.sip.paths import PAYLOAD_FOLDERS, PackagePaths, candidates

_REMOTE = re.compile(r"\s*(?!file:)(?:[a-z][a-z0-9+.-]+://|(?:urn|doi|hdl|ark|info):)", re.I)
_FILE_NAME = re.compile(r"\.[A-Za-z]\w{1,7}$")
_IDENTIFIERS = ("ARK", "URN", "PURL", "HANDLE", "DOI")
_MASTERS = re.compile("LZA|MASTER|ORIGINAL|PRESERV|ARCHIV", re.I)
_FOR_VIEWERS = ("DEFAULT", "MIN", "MAX", "THUMBS", "TEASER", "DOWNLOAD", "PRESENTATION")
"""The file groups of the DFG Viewer. Their files are derived from the masters, and belong on a web server."""


def _href(pointer: Element) -> str:
    return pointer.get(XLINK_HREF, "")


def _is_in_payload(pointer: Element) -> bool:
    """Tell whether a METS FLocat or mdRef points into `data/` or `content/`, whether or not the file is there."""
    return not _escapes(pointer) and next(candidates(_href(pointer))).startswith(PAYLOAD_FOLDERS)


def _is_remote(pointer: Element) -> bool:
    """Tell whether a METS FLocat or mdRef holds a URL or an identifier, such as a handle, instead of a path."""
    is_identifier = pointer.get("LOCTYPE") in _IDENTIFIERS and not _is_in_payload(pointer)
    return is_identifier or bool(_REMOTE.match(_href(pointer)))


def _escapes(pointer: Element) -> bool:
    """Tell whether an FLocat or mdRef has a path that leads out of the package."""
    return leaves_package(re.sub(r"(?i)^file:(?://)?", "", _href(pointer)))


def _uses(file: Element) -> list[str]:
    """Return the USE attributes of a METS file element and of the file groups around it."""
    return [each.get("USE", "") for each in (file, *file.iterancestors(f"{M}fileGrp"))]


def _is_to_be_archived(file: Element) -> bool:
    """Tell whether a METS file element describes a file for the long-term archive: its USE marks it as a master, or it
    has a checksum and is not in a file group for web viewers, such as THUMBS.
    """
    uses = _uses(file)
    is_for_viewers = any(use.upper() in _FOR_VIEWERS for use in uses)
    return any(map(_MASTERS.search, uses)) or (bool(file.get("CHECKSUM")) and not is_for_viewers)


class FileSection:
    """Matches the files that a METS lists with those in the package, and collects their checksums and the findings
    about missing, unlisted or mismatched files.

    `paths` is None for a METS that was submitted without a package. Then only the data that it embeds can be verified.
    """

    def __init__(self, file: str, paths: PackagePaths | None) -> None:
        self.checksums = Checksums()
        self.findings: list[Finding] = []
        self.listed: frozenset[Member] = frozenset()
        """The package's files that the fileSec lists. `finish` sets it."""
        self._file, self._paths = file, paths
        self._without_checksum: set[Member] = set()
        self._embedded_compared = False

    @property
    def compares_anything(self) -> bool:
        """Whether the METS has a usable checksum for any file of the package, or for any embedded data."""
        return bool(self.checksums) or self._embedded_compared

    def take(self, entries: Iterable[Element]) -> None:
        """Match each METS file element among `entries`, and those nested in it, with the package's files, and collect
        its checksum and any faults. Other elements are ignored.
        """
        for entry in entries:
            if entry.tag == f"{M}file":
                self._check_file(entry, None)

    def finish(self, mets: Element) -> None:
        """Finish comparing a METS with its package, and add the faults to `findings`.

        This checks the file elements that are still in the tree, the checksums of embedded metadata, and the files that
        mdRefs name. It then reports system files such as .DS_Store, and files that the METS does not list. It also sets
        `listed`.
        """
        files = mets.iterfind(f"{M}fileSec//{M}file")
        self.take(each for each in files if next(each.iterancestors(f"{M}file"), None) is None)
        self.listed = frozenset(chain(self.checksums, self._without_checksum))
        for wrap in mets.iter(f"{M}mdWrap"):
            if wrap.get("CHECKSUM") and (data := wrap.find(f"{M}binData")) is not None:
                self._compare_embedded(wrap, data)
        if self._paths is None:
            return
        for reference in mets.iter(f"{M}mdRef"):
            self._check_reference(reference, is_own=list(reference.iterancestors(f"{M}mets")) == [mets])
        for member in (*self._paths.members.values(), *self._paths.outside):
            if is_system_file(member.name):
                self.findings.append(Finding("system-file", Place(member.name)))
            elif member.name != self._file and member not in self.checksums and member not in self._without_checksum:
                self.findings.append(Finding("file-unlisted", Place(member.name), listed=self._file))

    def _check_file(self, file: Element, outer: fixity.OuterFile | None) -> None:
        """Check a METS file element, and all file elements nested in it, against the package.

        Embedded data is verified at once. The checksums of the package's files are kept for later, and faults are added
        to `findings`. If `file` is itself nested, `outer` says where the bytes of the enclosing file lie.
        """
        if (data := file.find(f"{M}FContent/{M}binData")) is not None:
            self._compare_embedded(file, data)
        for_nested = self._locate(file, outer) if self._paths else None
        for nested in file.iterchildren(f"{M}file"):
            self._check_file(nested, for_nested)

    def _locate(self, file: Element, outer: fixity.OuterFile | None) -> fixity.OuterFile | None:
        """Find the package's files that a METS file element names, and report those that are absent.

        The element's checksum is kept for later verification. `outer` describes the enclosing file, if the element is
        nested.

        Returns where the element's bytes lie, which is needed to check the elements nested in it. Returns None if the
        element has no FLocat and no content, and is not stored inside `outer`.
        """
        found = {location: self._find(_href(location)) for location in file.iterchildren(f"{M}FLocat")}
        own = [it for it in dict.fromkeys(found.values()) if it and not (outer and it is outer.member)]
        absent = [location for location, member in found.items() if member is None]
        for member in own:
            self._expect(member, file)
        if not own and outer and _lies_inside(file, outer, absent):
            return self._expect_inside(outer, file)
        content = file.find(f"{M}FContent")
        if own or content is not None:
            self._report_further_locations(file, absent)
            if not own and file.get("CHECKSUM") and file.find(f"{M}FContent/{M}binData") is None:
                self._report_no_checksum(self._embedded_name(file), file)  # Embedded XML has no bytes of its own.
            return fixity.OuterFile.of(own[0] if own else None, file)
        self._report_absent_file(file, absent)
        return fixity.OuterFile(None, None) if absent else None

    def _find(self, href: str) -> Member | None:
        """Return the package's file that an href in the METS names, or None if the href is remote or there is no such
        file.
        """
        return None if self._paths is None or _REMOTE.match(href) else self._paths.find(candidates(href))

    def _report_further_locations(self, file: Element, absent: list[Element]) -> None:
        """Report the dead extra locations (FLocats) of a file that the package holds elsewhere, or that the METS
        embeds.

        `absent` holds the FLocats that match no file in the package. A path in the payload folder promises a copy
        there, so that copy is reported as missing. Any other path gives a warning. A URL or identifier is only another
        way to reach the file, and is not reported.
        """
        for location in absent:
            if _is_in_payload(location):
                self._report_missing(file, location)
            elif not _is_remote(location):
                self._report_elsewhere(file, location)

    def _report_absent_file(self, file: Element, absent: list[Element]) -> None:
        """Report a file that the METS lists but the package does not contain.

        `absent` holds the file's FLocats. A path inside the package is reported as a missing file, and a URL or a path
        that leaves the package as lying outside. A file with a URL, or with no FLocat at all, is reported only if it is
        meant for the long-term archive.
        """
        if not absent and _is_to_be_archived(file) and file.find(f"{M}file") is None:
            self.findings.append(Finding("file-without-place", self._place(file), id=file.get("ID", "")))
        for location in absent:
            if _is_remote(location):
                if _is_to_be_archived(file):
                    self._report_elsewhere(file, location)
            elif _escapes(location) and "LZA" not in _uses(file) and not file.get("CHECKSUM"):
                self._report_elsewhere(file, location)
            else:
                self._report_missing(file, location)

    def _check_reference(self, reference: Element, *, is_own: bool) -> None:
        """Check the metadata file that a METS mdRef names against the package.

        If the package has the file, its size is compared and its checksum is kept for later verification. Otherwise the
        file is reported as missing or as lying outside the package. A remote file is reported only if the mdRef states
        a checksum.

        `is_own` is false for an mdRef in an embedded METS. An embedded METS promises nothing about this package, so its
        absent files are not reported.
        """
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
                self._report_elsewhere(reference, reference)
        elif is_measured or (_FILE_NAME.search(path) and not _escapes(reference) and not _is_dmd_or_rights(reference)):
            self._report_missing(reference, reference)
        else:
            self._report_elsewhere(reference, reference)

    def _expect(self, member: Member, entry: Element) -> None:
        """Keep the checksum that a METS element states for one of the package's files, to be verified when the package
        is copied. Report it if there is no usable checksum, or if the stated size is wrong.
        """
        self._compare_size(member.name, member.size, entry)
        if checksum := fixity.checksum(entry, self._file):
            self.checksums.add(member, checksum)
        else:
            self._without_checksum.add(member)
            self._report_no_checksum(member.name, entry)

    def _expect_inside(self, outer: fixity.OuterFile, file: Element) -> fixity.OuterFile:
        """Keep the checksum of a file that is stored as a byte range inside the file `outer`, for later verification.

        `file` is the nested METS file element. A finding is added instead if the range ends beyond the outer file, or
        if the stated checksum cannot be checked.

        Returns where the nested file's bytes lie, which is needed to check elements that are nested deeper.
        """
        part = outer.part(file)
        if outer.member and part and part.stops[0] > outer.member.size:
            self.findings.append(Finding("range-outside", Place(outer.member.name), listed=self._place(file)))
        elif outer.member and part and (checksum := fixity.checksum(file, self._file, part)):
            self.checksums.add(outer.member, checksum)
        elif outer.member and file.get("CHECKSUM"):
            self.findings.append(Finding("part-unchecked", self._place(file), file=outer.member.name))
        return fixity.OuterFile.of(outer.member, file, part.start) if part else fixity.OuterFile(outer.member, None)

    def _compare_embedded(self, entry: Element, data: Element) -> None:
        """Decode the Base64 in a METS binData element, and compare it with the size and checksum that `entry`, the file
        or mdWrap around it, states.

        Invalid Base64 and mismatches are reported. So is a missing checksum, unless the METS came without a package.
        """
        name = self._embedded_name(entry)
        try:
            content = base64.b64decode("".join("".join(map(str, data.itertext())).split()), validate=True)
        except ValueError:
            self.findings.append(Finding("embedded-damaged", self._place(entry)))
            return
        self._compare_size(name, len(content), entry)
        if checksum := fixity.checksum(entry, self._file):
            self._embedded_compared = True
            if not checksum.matches(digest(checksum.algorithm, content)):
                self.findings.append(mismatch(name, checksum))
        elif self._paths:
            self._report_no_checksum(name, entry)

    def _embedded_name(self, entry: Element) -> str:
        """Return a name for data embedded in a METS, such as `sip.xml#LOG`, from the nearest ID at or above its
        element.
        """
        identified = (each.get("ID") for each in (entry, *entry.iterancestors()))
        return f"{self._file}#{next(filter(None, identified), '')}"

    def _compare_size(self, name: str, actual: int, entry: Element) -> None:
        """Report a mismatch if a METS element states a SIZE other than the actual size of the file `name`."""
        if (size := fixity.number(entry, "SIZE")) not in (None, actual):
            listed = self._place(entry)
            self.findings.append(Finding("size-mismatch", Place(name), actual=actual, stated=str(size), listed=listed))

    def _place(self, entry: Element) -> Place:
        return Place(self._file, line_of(entry))

    def _report_no_checksum(self, name: str, entry: Element) -> None:
        self.findings.append(Finding("checksum-missing", Place(name), listed=self._place(entry)))

    def _report_elsewhere(self, entry: Element, pointer: Element) -> None:
        self.findings.append(Finding("file-elsewhere", self._place(entry), href=_href(pointer)))

    def _report_missing(self, entry: Element, pointer: Element) -> None:
        """Report the file that a METS FLocat or mdRef names as missing, or its path as leading out of the package."""
        href, listed = _href(pointer), self._place(entry)
        if _escapes(pointer):
            self.findings.append(Finding("reference-escapes", listed, href=href))
        else:
            self.findings.append(Finding("file-missing", Place(next(candidates(href)) or '""'), listed=listed))


def _lies_inside(file: Element, outer: fixity.OuterFile, absent: list[Element]) -> bool:
    """Tell whether a nested METS file element describes bytes inside the enclosing file, rather than a missing file.

    The caller has found no separate file for the element. The bytes are inside if the element has a BEGIN offset, or if
    the enclosing file must be unpacked first. Otherwise they are assumed to be inside, unless one of the FLocats in
    `absent` names a path in the payload folder without the enclosing file's name in it.
    """
    if file.get("BEGIN") or outer.is_packed:
        return True
    name = outer.member.name.rpartition("/")[2] if outer.member else None
    return not any(_is_in_payload(each) and not (name and name in _href(each)) for each in absent)


def _is_dmd_or_rights(reference: Element) -> bool:
    """Tell whether a METS mdRef stands in a dmdSec or rightsMD.

    A package need not be rejected for lacking descriptive or rights metadata that it refers to. The rights assessment
    already treats the absent file as a doubt, and does not release the work.
    """
    return next(reference.iterancestors(f"{M}dmdSec", f"{M}rightsMD"), None) is not None
