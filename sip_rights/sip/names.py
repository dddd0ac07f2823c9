"""From the names that a manifest gives to the members of the container."""

import unicodedata
from collections.abc import Iterable
from functools import cached_property

from sip_rights.container.base import Container
from sip_rights.container.members import Member
from sip_rights.system_files import is_system_file

_MARKS = ("sip.xml", "bagit.txt")


def package_root(container: Container) -> str:
    """The folders that wrap the package, with a final slash. People zip with and without the top folder."""
    names = [member.name for member in container.members if not is_system_file(member.name)]
    root = ""
    while container.kind != "folder" and names:
        inner = [name[len(root) :].partition("/") for name in names]
        if any((top in _MARKS or top.startswith("manifest-")) and not slash for top, slash, _ in inner):
            break
        # A letter or a README may lie beside the one folder that is the package.
        tops = {top for top, _, rest in inner if rest in _MARKS} or {top if slash else "" for top, slash, _ in inner}
        if len(tops) != 1 or "" in tops:
            break
        root += f"{tops.pop()}/"
        names = [name for name in names if name.startswith(root)]
    return root


class Names:
    """Members by their path inside the package. A lookup never touches the disk, so it cannot leave the package."""

    def __init__(self, container: Container) -> None:
        self.root = package_root(container)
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

    @cached_property
    def _in_lower_case(self) -> dict[str, str]:
        return {path.casefold(): path for path in self.members}

    def differing_in_case(self, path: str) -> str | None:
        return self._in_lower_case.get(path.casefold())

    def path_of(self, member: Member) -> str:
        return member.name.removeprefix(self.root)
