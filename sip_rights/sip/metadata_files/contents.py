"""Reading a package's metadata files, each of them once."""

from collections.abc import Callable

from sip_rights.container.base import Container
from sip_rights.container.members import Member


class MetadataFiles:
    """What has been read stays in `contents`, so that the package can be judged again without its container."""

    def __init__(self, container: Container) -> None:
        self._container = container
        self.contents: dict[str, bytes] = {}

    def read(self, member: Member) -> bytes:
        return self.read_if(member, lambda _: True) or b""

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        """A file, whole, if its first bytes show that it is wanted. Raises Stop."""
        if member.name not in self.contents and (data := self._container.read_if(member, wanted)) is not None:
            self.contents[member.name] = data
        return self.contents.get(member.name)
