"""From the names that a manifest gives to the members of the container."""

import unicodedata
from collections.abc import Iterable
from functools import cached_property

from sip_rights.container.base import Container, name_readings
from sip_rights.container.members import Member
from sip_rights.system_files import is_system_file

_MARKS = ("sip.xml", "bagit.txt")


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


class Names:
    """Members by their path inside the package. A lookup never touches the disk, so it cannot leave the package."""

    def __init__(self, container: Container) -> None:
        self.root = package_root(container)
        self._states_no_encoding = container.kind == "zip"
        self.members = {it.name[len(self.root) :]: it for it in container.members if it.name.startswith(self.root)}
        self.folders = {name[len(self.root) :] for name in container.folders if name.startswith(self.root)}
        self.outside = [member for member in container.members if not member.name.startswith(self.root)]

    @cached_property
    def _other_readings(self) -> dict[str, Member]:
        depth, readings = self.root.count("/"), {}
        for member in self.members.values():
            if not member.name.isascii():
                for name in (member.name, *member.aliases):
                    readings[unicodedata.normalize("NFC", name.split("/", depth)[-1])] = member
        return readings

    def find(self, candidates: Iterable[str]) -> Member | None:
        """The first candidate that is there: as it is written, in the other Unicode form, or in another code page."""
        for name in candidates:
            member = self.members.get(name)
            if member is None and not name.isascii():
                member = self._other_readings.get(unicodedata.normalize("NFC", name))
            if member is not None:
                return member
        return None

    def is_garbled(self, listed: str, member: Member) -> bool:
        """Is it listed as its UTF-8 name would read in another code page? Only in a zip may that be what it means."""
        if self._states_no_encoding or listed.isascii():
            return False
        name = self.path_of(member).encode("utf-8", "replace")
        return not name.isascii() and listed in name_readings(name)[1:]

    @cached_property
    def _in_lower_case(self) -> dict[str, str]:
        return {path.casefold(): path for path in self.members}

    def differing_in_case(self, path: str) -> str | None:
        return self._in_lower_case.get(path.casefold())

    def path_of(self, member: Member) -> str:
        return member.name.removeprefix(self.root)
