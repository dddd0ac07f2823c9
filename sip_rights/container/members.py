"""The files in a container, and the changes that a copy makes to them."""

from collections.abc import Generator
from typing import TypeAlias

from msgspec import Struct, field

Chunks: TypeAlias = Generator[bytes, None, None]
"""The bytes of a file, a chunk at a time."""


class Member(Struct, frozen=True, eq=False):
    """A file in a container."""

    name: str
    size: int
    aliases: tuple[str, ...] = ()
    """Other spellings of the name.

    The last of all spellings preserves the name's bytes, so that the manifest can decide which encoding is meant.
    """
    number: int = 0
    """The index under which a zip stores what else it knows of the file. Other containers leave it at 0."""


class Addition(Struct, frozen=True):
    """A file to add to the copy of a container."""

    beside: Member
    """The member whose folder `path` starts from.

    The new file takes this member's time and mode, so that the copy does not depend on the clock.
    """
    path: str
    data: bytes


class Changes(Struct):
    """The members to replace and the files to add when a container is copied."""

    replaced: dict[Member, bytes] = field(default_factory=dict)
    added: list[Addition] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.replaced or self.added)
