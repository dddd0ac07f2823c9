"""The checksums that a package states, and the algorithms with which they are computed."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from typing import Protocol

from isal import isal_zlib
from msgspec import Struct

from sip_rights.container.members import Member

ALGORITHMS = {
    "md5": "MD5",
    "sha1": "SHA-1",
    "sha224": "SHA-224",
    "sha256": "SHA-256",
    "sha384": "SHA-384",
    "sha512": "SHA-512",
    "sha512_224": "SHA-512/224",
    "sha512_256": "SHA-512/256",
    "sha3_224": "SHA3-224",
    "sha3_256": "SHA3-256",
    "sha3_384": "SHA3-384",
    "sha3_512": "SHA3-512",
    "blake2b": "BLAKE2b",
    "blake2b_160": "BLAKE2b-160",
    "blake2b_256": "BLAKE2b-256",
    "blake2b_384": "BLAKE2b-384",
    "blake2s": "BLAKE2s",
    "crc32": "CRC32",
    "adler32": "Adler-32",
}
"""The supported algorithms: the name that the code uses, and the name that reports show."""
_SPELLINGS = {each.replace("_", ""): each for each in ALGORITHMS} | {"blake2b512": "blake2b", "blake2s256": "blake2s"}
_SEPARATORS = str.maketrans("", "", "-_/ ")


class Hash(Protocol):
    """The part of hashlib's interface that is needed to compute a checksum."""

    def update(self, data: bytes, /) -> None: ...

    def hexdigest(self) -> str: ...


class _CheckValue(Struct):
    """Computes CRC32 or Adler-32, which hashlib does not offer, behind hashlib's interface."""

    step: Callable[[bytes, int], int]
    value: int

    def update(self, data: bytes, /) -> None:
        self.value = self.step(data, self.value)

    def hexdigest(self) -> str:
        return f"{self.value:08x}"


_OTHER_CONSTRUCTORS: dict[str, Callable[[], Hash]] = {
    "blake2b_160": partial(hashlib.blake2b, digest_size=20),
    "blake2b_256": partial(hashlib.blake2b, digest_size=32),
    "blake2b_384": partial(hashlib.blake2b, digest_size=48),
    "crc32": partial(_CheckValue, isal_zlib.crc32, 0),
    "adler32": partial(_CheckValue, isal_zlib.adler32, 1),
}
"""Constructors for the algorithms that `hashlib.new` does not know by name."""


def algorithm_named(name: str) -> str | None:
    """Return the key in `ALGORITHMS` for a checksum algorithm's name as a package spells it: `sha256` for "SHA-256".
    Return None if the algorithm is unknown.
    """
    return _SPELLINGS.get(name.strip().lower().translate(_SEPARATORS))


def new_hash(algorithm: str) -> Hash:
    if algorithm in _OTHER_CONSTRUCTORS:
        return _OTHER_CONSTRUCTORS[algorithm]()
    return hashlib.new(algorithm, usedforsecurity=False)


def digest(algorithm: str, data: bytes) -> str:
    """Return the checksum of the data in hexadecimal digits."""
    state = new_hash(algorithm)
    state.update(data)
    return state.hexdigest()


class Part(Struct, frozen=True):
    """A byte range of a file that has a checksum of its own, such as one record of a WARC file."""

    start: int
    stops: tuple[int, ...]
    """The offset of the first byte after the part.

    There may be two candidates, because METS does not say whether END is that byte or the one before it.
    """


class Checksum(Struct, frozen=True):
    """A checksum that a package states for one of its files, or for a byte range of it, with the METS or manifest
    (`file`) and the line that state it.
    """

    algorithm: str
    value: str
    """The checksum as the package states it, in lower case."""
    file: str
    line: int | None
    part: Part | None = None

    def matches(self, hexdigest: str) -> bool:
        """Tell whether a computed checksum equals this one, which the package states.

        A CRC32 or Adler-32 also matches if it is stated in decimal, with `0x`, or without leading zeros.
        """
        if self.algorithm in ("crc32", "adler32"):  # Tools print these as numbers: decimal, or without leading zeros.
            return self.value.removeprefix("0x").zfill(8) == hexdigest or self.value == str(int(hexdigest, 16))
        return self.value == hexdigest


class Checksums(Mapping[Member, Sequence[Checksum]]):
    """Maps each file of a package to the checksums that the package states for it.

    The checksums of a file are packed into one string, which takes half the memory of the objects.
    """

    def __init__(self) -> None:
        self._origins: list[tuple[str, str]] = []
        """Each pair of an algorithm and the file that states it. The packed strings refer to a pair by its index."""
        self._packed: dict[Member, str] = {}
        self._of_parts: dict[Member, list[Checksum]] = {}

    def add(self, member: Member, checksum: Checksum) -> None:
        packed = self._packed.setdefault(member, "")
        if checksum.part:
            self._of_parts.setdefault(member, []).append(checksum)
            return
        if (origin := (checksum.algorithm, checksum.file)) not in self._origins:
            self._origins.append(origin)
        self._packed[member] = f"{packed}{self._origins.index(origin)} {checksum.line or 0} {checksum.value}\0"

    def __getitem__(self, member: Member) -> Sequence[Checksum]:
        found = []
        for each in self._packed[member].split("\0")[:-1]:
            index, line, value = each.split(" ", 2)
            algorithm, file = self._origins[int(index)]
            found.append(Checksum(algorithm, value, file, int(line) or None))
        return found + self._of_parts.get(member, [])

    def __contains__(self, member: object) -> bool:
        return member in self._packed

    def __iter__(self) -> Iterator[Member]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
