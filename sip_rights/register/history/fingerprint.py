"""Knowing a package again without reading its payload."""

import hashlib
import heapq
from collections.abc import Iterable, Mapping
from operator import attrgetter

import msgspec

from sip_rights.container.members import Member
from sip_rights.register.escaping import escaped


class Fingerprint(msgspec.Struct, frozen=True):
    """Tells a package from any other, given that its payload matches the checksums in its metadata."""

    listing: str
    """SHA-256 of the names and sizes of all files."""
    files: dict[str, str]
    """SHA-256 of each metadata file."""

    @classmethod
    def of(cls, members: Iterable[Member], files: Mapping[str, bytes]) -> "Fingerprint":
        """`files` may replace members, and add to them."""
        listed, added = sorted(members, key=attrgetter("name")), set(files)
        added.difference_update(each.name for each in listed)
        sizes = ((each.name, len(files[each.name]) if each.name in files else each.size) for each in listed)
        listing = hashlib.sha256()
        for name, size in heapq.merge(sizes, sorted((name, len(files[name])) for name in added)):
            listing.update(f"{size} {escaped(name)}\0".encode())
        digests = {escaped(name): hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}
        return cls(listing.hexdigest(), digests)

    @property
    def digest(self) -> str:
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()

    def is_of_the_same(self, other: "Fingerprint") -> bool:
        """Another version may take more or fewer files for metadata."""
        shared = self.files.keys() & other.files.keys()
        return (
            self.listing == other.listing and bool(shared) and all(self.files[it] == other.files[it] for it in shared)
        )
