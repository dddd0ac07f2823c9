"""The files in a package's folder, zip or tar, and the changes that a copy makes to them."""

from collections.abc import Generator
from typing import TypeAlias

from msgspec import Struct, field

Chunks: TypeAlias = Generator[bytes, None, None]
"""The bytes of a file, a chunk at a time."""


class Member(Struct, frozen=True, eq=False):
    """A file in a container, which is the folder, zip or tar that holds a package."""

    name: str
    size: int
    aliases: tuple[str, ...] = ()
    """Other spellings of the name.

    The last of all spellings preserves the name's bytes, so that the manifest can decide which encoding is meant.
    """
    number: int = 0
    """The file's index in a zip's central directory, by which its headers are found. Other containers leave it at 0."""


class Addition(Struct, frozen=True):
    """A new file to add when a package's folder, zip or tar is copied."""

    beside: Member
    """An existing file of the package. `path` is relative to that file's folder.

    The new file takes the existing one's time and mode, so that the copy does not depend on the clock.
    """
    path: str
    data: bytes


class Changes(Struct):
    """The files to replace and the files to add when a package's folder, zip or tar is copied."""

    replaced: dict[Member, bytes] = field(default_factory=dict)
    added: list[Addition] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.replaced or self.added)
