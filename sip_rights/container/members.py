"""The files in a container, and the changes that a copy makes to them."""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import TypeAlias

Chunks: TypeAlias = Generator[bytes, None, None]


@dataclass(frozen=True, eq=False, slots=True)
class Member:
    """A file in a container."""

    name: str
    size: int
    aliases: tuple[str, ...] = ()
    """Other spellings of its name. The last of all keeps the name's bytes; the manifest settles what they mean."""
    number: int = 0
    """For a container that needs it: under which number it keeps what else it knows of the file."""


@dataclass(frozen=True)
class Addition:
    beside: Member
    """The new file starts from this one's folder, and takes its time and mode, so that no clock time gets in."""
    path: str
    data: bytes


@dataclass
class Changes:
    replaced: dict[Member, bytes] = field(default_factory=dict)
    added: list[Addition] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.replaced or self.added)

    @property
    def size(self) -> int:
        return sum(map(len, self.replaced.values())) + sum(len(each.data) for each in self.added)
