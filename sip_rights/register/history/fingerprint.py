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
    """Identifies a package by hashes of its list of files and of its metadata.

    That tells it from any other package, given that its payload matches the checksums in its metadata.
    """

    listing: str
    """SHA-256 of the names and sizes of all files."""
    files: dict[str, str]
    """SHA-256 of each metadata file."""

    @classmethod
    def of(cls, members: Iterable[Member], files: Mapping[str, bytes]) -> "Fingerprint":
        """Compute a package's fingerprint from the names and sizes of its files, and the content of its metadata.

        `members` lists the package's files, and `files` has each metadata file's content by name. A name in `files`
        counts with the size of that content, whether or not `members` lists the name.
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
        """The SHA-256 of the whole fingerprint, which identifies one delivery in a package's history."""
        return hashlib.sha256(msgspec.json.encode(self)).hexdigest()

    def matches(self, other: "Fingerprint") -> bool:
        """Tell whether two fingerprints belong to the same package: the same names and sizes of files, and the same
        metadata.

        Only the metadata files that both have are compared, because another version of sip-rights may take more or
        fewer files for metadata. They must share at least one.
        """
        shared = self.files.keys() & other.files.keys()
        files_agree = bool(shared) and all(self.files[name] == other.files[name] for name in shared)
        return self.listing == other.listing and files_agree
