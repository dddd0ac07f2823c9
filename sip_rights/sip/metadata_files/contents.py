"""Reading a package's metadata files, each of them once."""

from collections.abc import Callable

from sip_rights.container.base import Container
from sip_rights.container.members import Member


class MetadataFiles:
    """Reads files from a package's folder, zip or tar, and caches them in `contents`.

    With these contents the package's rights can be assessed again later, without the package itself.
    """

    def __init__(self, container: Container) -> None:
        self._container = container
        self.contents: dict[str, bytes] = {}

    def read(self, member: Member) -> bytes:
        return self.read_if(member, lambda _: True) or b""

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        """Read a whole file of the package if `wanted` accepts its first bytes, and otherwise return None.

        The content is cached. A cached file is returned without calling `wanted`. Raises Stop if the file is damaged,
        or is wanted but too large.
        """
        if member.name not in self.contents and (data := self._container.read_if(member, wanted)) is not None:
            self.contents[member.name] = data
        return self.contents.get(member.name)
