"""What an entry of a METS states about its bytes: size, checksum, and its range inside another file."""

from dataclasses import dataclass

from sip_rights.base.findings import Finding
from sip_rights.base.xml.parsing import Element, line_of
from sip_rights.container.checksums import Checksum, Part, algorithm_named, digest
from sip_rights.container.fixity import mismatch
from sip_rights.container.members import Member
from sip_rights.metadata.namespaces import M

_BY_LENGTH = {32: "md5", 40: "sha1", 64: "sha256", 96: "sha384", 128: "sha512"}


def number(entry: Element, attribute: str) -> int | None:
    digits = entry.get(attribute, "").strip().removeprefix("+")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 20 else None


def checksum(entry: Element, file: str, part: Part | None = None) -> Checksum | None:
    """None if there is none, or its algorithm is unknown."""
    value, kind = entry.get("CHECKSUM", "").strip().lower(), entry.get("CHECKSUMTYPE", "")
    algorithm = algorithm_named(kind) if kind else _BY_LENGTH.get(len(value))
    return Checksum(algorithm, value, file, line_of(entry), part) if value and algorithm else None


def mismatches(name: str, expected: Checksum, content: bytes) -> list[Finding]:
    return [] if expected.matches(digest(expected.algorithm, content)) else [mismatch(name, expected)]


@dataclass(frozen=True)
class OuterFile:
    """Where a file lies that has others nested in it."""

    member: Member | None
    start: int | None
    """Its first byte in the member. None where the bytes of nested files cannot be had without unpacking it."""
    is_packed: bool = False

    @classmethod
    def of(cls, member: Member | None, file: Element, start: int = 0) -> "OuterFile":
        is_packed = next(file.iterchildren(f"{M}transformFile"), None) is not None
        return cls(member, None if is_packed else start, is_packed)

    def part(self, nested: Element) -> Part | None:
        """The bytes that are the nested file, if it names them and is stored as it is."""
        begin, end, size = (number(nested, each) for each in ("BEGIN", "END", "SIZE"))
        if self.start is None or self.member is None or begin is None or nested.get("BETYPE", "BYTE") != "BYTE":
            return None
        start = self.start + begin
        if end is None:
            return Part(start, (max(start, self.member.size) if size is None else start + size,))
        lengths = [each for each in (end - begin, end - begin + 1) if each >= 0 and size in (None, each)]
        return Part(start, tuple(start + each for each in lengths)) if lengths else None
