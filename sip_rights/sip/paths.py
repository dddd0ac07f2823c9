"""From the names that a manifest gives to the members of the container."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cached_property
from urllib.parse import unquote

from sip_rights.base.files.system_files import is_system_file
from sip_rights.container.base import Container
from sip_rights.container.members import Member
from sip_rights.container.spelling import CODE_PAGES, in_code_page

PAYLOAD_FOLDERS = ("data/", "content/")
_MARKS = ("sip.xml", "bagit.txt")
_FILE_SCHEME, _HERE = re.compile(r"^file:/*", re.I), re.compile(r"^(?:\./)+")


def package_root(container: Container) -> str:
    """The folders that wrap the package, with a final slash. People zip with and without the top folder."""
    names = [member.name for member in container.members if not is_system_file(member.name)]
    root = ""
    while container.kind != "folder" and names:
        tops = _tops(name[len(root) :] for name in names)
        if len(tops) != 1 or "" in tops:
            break
        root += f"{tops.pop()}/"
        names = [name for name in names if name.startswith(root)]
    return root


def _tops(paths: Iterable[str]) -> set[str]:
    """The folders that may be the package, and "" for the level of the paths themselves."""
    marked, every = set(), set()
    for path in paths:
        top, slash, rest = path.partition("/")
        if not slash and (top in _MARKS or top.startswith("manifest-")):
            return {""}
        every.add(top if slash else "")
        if rest in _MARKS:
            marked.add(top)
    return marked or every  # A letter or a README may lie beside the one folder that is the package.


class PackagePaths:
    """Members by their path inside the package. A lookup never touches the disk, so it cannot leave the package."""

    def __init__(self, container: Container) -> None:
        self.root = package_root(container)
        self._readings: dict[str | None, dict[str, Member]] = {}
        self._states_no_encoding = container.kind == "zip"
        self.members = {it.name[len(self.root) :]: it for it in container.members if it.name.startswith(self.root)}
        self.folders = {name[len(self.root) :] for name in container.folders if name.startswith(self.root)}
        self.outside = [member for member in container.members if not member.name.startswith(self.root)]

    def _other_readings(self, code_page: str | None) -> dict[str, Member]:
        """Members by their names in NFC, or read in a code page. Most packages never need any of these."""
        if code_page not in self._readings:
            depth, readings = self.root.count("/"), self._readings.setdefault(code_page, {})
            for member in self.members.values():
                spelled = (member.name, *member.aliases)
                for name in spelled if code_page is None else [in_code_page(spelled[-1], code_page)]:
                    if (path := unicodedata.normalize("NFC", name.split("/", depth)[-1])) not in self.members:
                        readings[path] = member
        return self._readings[code_page]

    def find(self, candidates: Iterable[str]) -> Member | None:
        """The first candidate that is there: as it is written, in the other Unicode form, or in another code page."""
        for name in candidates:
            member = self.members.get(name)
            if member is None and not name.isascii():
                member = self._find_otherwise(unicodedata.normalize("NFC", name))
            if member is not None:
                return member
        return None

    def _find_otherwise(self, composed: str) -> Member | None:
        found = (self._other_readings(code_page).get(composed) for code_page in (None, *CODE_PAGES))
        return self.members.get(composed) or next(filter(None, found), None)

    def is_garbled(self, listed: str, member: Member) -> bool:
        """Is it listed as its UTF-8 name would read in another code page? Only in a zip may that be what it means."""
        if self._states_no_encoding or listed.isascii() or listed == self.path_of(member):
            return False
        is_utf8 = not any("\udc80" <= letter <= "\udcff" for letter in (member.name, *member.aliases)[-1])
        return is_utf8 and any(listed == in_code_page(self.path_of(member), each) for each in CODE_PAGES)

    @cached_property
    def _in_lower_case(self) -> dict[str, str]:
        return {path.casefold(): path for path in self.members}

    def differing_in_case(self, path: str) -> str | None:
        return self._in_lower_case.get(path.casefold())

    def path_of(self, member: Member) -> str:
        return member.name.removeprefix(self.root)


def candidates(href: str) -> Iterator[str]:
    """The paths that an href may mean. SLUB's are not escaped, so it is no URL, and the literal name comes first."""
    path = _FILE_SCHEME.sub("", href)
    for spelling in dict.fromkeys((path, unquote(path), path.strip().replace("\\", "/"))):
        plain = _HERE.sub("", spelling)
        inside = [folder + plain for folder in PAYLOAD_FOLDERS]
        yield from [*inside, plain] if path != href and not plain.startswith(PAYLOAD_FOLDERS) else [plain, *inside]
