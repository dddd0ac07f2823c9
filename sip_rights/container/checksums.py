"""The checksums that a package states, and the algorithms with which they are computed."""

import hashlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from isal import isal_zlib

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
_SPELLINGS = {each.replace("_", ""): each for each in ALGORITHMS} | {"blake2b512": "blake2b", "blake2s256": "blake2s"}
_SEPARATORS = str.maketrans("", "", "-_/ ")


class Hash(Protocol):
    def update(self, data: bytes, /) -> None: ...

    def hexdigest(self) -> str: ...


class _Running:
    """A 32-bit check value, which hashlib does not offer."""

    def __init__(self, step: Callable[[bytes, int], int], value: int) -> None:
        self._step, self._value = step, value

    def update(self, data: bytes, /) -> None:
        self._value = self._step(data, self._value)

    def hexdigest(self) -> str:
        return f"{self._value:08x}"


_BEYOND_HASHLIB_NEW: dict[str, Callable[[], Hash]] = {
    "blake2b_160": partial(hashlib.blake2b, digest_size=20),
    "blake2b_256": partial(hashlib.blake2b, digest_size=32),
    "blake2b_384": partial(hashlib.blake2b, digest_size=48),
    "crc32": partial(_Running, isal_zlib.crc32, 0),
    "adler32": partial(_Running, isal_zlib.adler32, 1),
}


def algorithm_named(name: str) -> str | None:
    return _SPELLINGS.get(name.strip().lower().translate(_SEPARATORS))


def new_hash(algorithm: str) -> Hash:
    if algorithm in _BEYOND_HASHLIB_NEW:
        return _BEYOND_HASHLIB_NEW[algorithm]()
    return hashlib.new(algorithm, usedforsecurity=False)


def digest(algorithm: str, data: bytes) -> str:
    state = new_hash(algorithm)
    state.update(data)
    return state.hexdigest()


@dataclass(frozen=True, slots=True)
class Part:
    """Some bytes of a member, such as one record of a WARC file."""

    start: int
    stops: tuple[int, ...]
    """The first byte that is left out. METS does not say whether END is that or the one before, so there may be two."""


@dataclass(frozen=True, slots=True)
class Checksum:
    algorithm: str
    value: str
    """As it is stated, in lower case."""
    file: str
    line: int | None
    part: Part | None = None

    def matches(self, hexdigest: str) -> bool:
        if self.algorithm in ("crc32", "adler32"):  # Tools print these as numbers: decimal, or without leading zeros.
            return self.value.removeprefix("0x").zfill(8) == hexdigest or self.value == str(int(hexdigest, 16))
        return self.value == hexdigest


class Checksums(Mapping[Member, Sequence[Checksum]]):
    """Those of each member. They are kept as one string a member, which takes half the memory of the objects."""

    def __init__(self) -> None:
        self._lists: list[tuple[str, str]] = []
        """Each pair of an algorithm and the file that states it."""
        self._packed: dict[Member, str] = {}
        self._of_parts: dict[Member, list[Checksum]] = {}

    def add(self, member: Member, checksum: Checksum) -> None:
        packed = self._packed.setdefault(member, "")
        if checksum.part:
            self._of_parts.setdefault(member, []).append(checksum)
            return
        if (stated := (checksum.algorithm, checksum.file)) not in self._lists:
            self._lists.append(stated)
        self._packed[member] = f"{packed}{self._lists.index(stated)} {checksum.line or 0} {checksum.value}\0"

    def __getitem__(self, member: Member) -> Sequence[Checksum]:
        found = []
        for each in self._packed[member].split("\0")[:-1]:
            stated, line, value = each.split(" ", 2)
            algorithm, file = self._lists[int(stated)]
            found.append(Checksum(algorithm, value, file, int(line) or None))
        return found + self._of_parts.get(member, [])

    def __contains__(self, member: object) -> bool:
        return member in self._packed

    def __iter__(self) -> Iterator[Member]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
