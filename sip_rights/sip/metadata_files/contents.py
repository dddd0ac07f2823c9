"""Reading a package's metadata files, each of them once."""

from collections.abc import Callable

from sip_rights.container.base import Container
from sip_rights.container.members import Member


class MetadataFiles:
    """Reads members of a container, and caches them in `contents`.

    With these contents the package can be assessed again later, without its container.
    """

    def __init__(self, container: Container) -> None:
        self._container = container
        self.contents: dict[str, bytes] = {}

    def read(self, member: Member) -> bytes:
        return self.read_if(member, lambda _: True) or b""

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        """Return a member's whole content if it is cached or `wanted` accepts its first bytes, else None.

        Raises Stop.
        """
        if member.name not in self.contents and (data := self._container.read_if(member, wanted)) is not None:
            self.contents[member.name] = data
        return self.contents.get(member.name)
