"""Recognises a package again without reading its payload."""

import hashlib
import heapq
from collections.abc import Iterable, Mapping
from operator import attrgetter

import msgspec
from msgspec import Struct

from sip_rights.container.members import Member
from sip_rights.register.escaping import escaped


class Fingerprint(Struct, frozen=True):
    """Tells a package from any other, given that its payload matches the checksums in its metadata."""

    listing: str
    """SHA-256 of the names and sizes of all files."""
    files: dict[str, str]
    """SHA-256 of each metadata file."""

    @classmethod
    def of(cls, members: Iterable[Member], files: Mapping[str, bytes]) -> "Fingerprint":
        """Compute the fingerprint of a package from its members and its metadata `files`.

        A metadata file takes the place of the member of its name, or is added if there is no such member.
        """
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
        """The SHA-256 of the whole fingerprint, by which the history knows a delivery."""
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()

    def matches(self, other: "Fingerprint") -> bool:
        """Tell whether two fingerprints belong to the same package.

        Only the metadata files that both have are compared, because another version of sip-rights may take more or
        fewer files for metadata. They must share at least one.
        """
        shared = self.files.keys() & other.files.keys()
        files_agree = bool(shared) and all(self.files[name] == other.files[name] for name in shared)
        return self.listing == other.listing and files_agree
