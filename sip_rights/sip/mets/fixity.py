"""What a METS element such as `file` or `mdRef` states about a file: size, checksum, and byte range in another file."""

from msgspec import Struct

from sip_rights.base.xml.parsing import Element, line_of
from sip_rights.container.checksums import Checksum, Part, algorithm_named
from sip_rights.container.members import Member
from sip_rights.metadata.namespaces import M

_BY_LENGTH = {32: "md5", 40: "sha1", 64: "sha256", 96: "sha384", 128: "sha512"}
"""The algorithm of a checksum without CHECKSUMTYPE, by its number of hexadecimal digits."""


def number(entry: Element, attribute: str) -> int | None:
    """Return an attribute's value as a non-negative integer, or None if it is absent or no such number."""
    digits = entry.get(attribute, "").strip().removeprefix("+")
    return int(digits) if digits.isascii() and digits.isdigit() and len(digits) <= 20 else None


def checksum(entry: Element, file: str, part: Part | None = None) -> Checksum | None:
    """Return the checksum that a METS element states, or None if there is none or the algorithm is unknown.

    Without CHECKSUMTYPE, the checksum's length tells the algorithm. `file` is the name of the METS file. `part` is the
    byte range that the checksum covers, or None for a whole file.
    """
    value, kind = entry.get("CHECKSUM", "").strip().lower(), entry.get("CHECKSUMTYPE", "")
    algorithm = algorithm_named(kind) if kind else _BY_LENGTH.get(len(value))
    return Checksum(algorithm, value, file, line_of(entry), part) if value and algorithm else None


class OuterFile(Struct, frozen=True):
    """Where the bytes of a METS file element lie in the package, for checking the file elements nested in it."""

    member: Member | None
    start: int | None
    """The offset of the file's first byte in `member`. None if nested files cannot be reached by their offsets."""
    is_packed: bool = False
    """Whether the file has a transformFile element, and so would have to be unpacked or decrypted first."""

    @classmethod
    def of(cls, member: Member | None, file: Element, start: int = 0) -> "OuterFile":
        """Return an `OuterFile` for a METS `file` element whose bytes begin at `start` in the package's file `member`.

        An element with a transformFile child is marked as packed and gets no start, because offsets into a packed file
        cannot be followed.
        """
        is_packed = next(file.iterchildren(f"{M}transformFile"), None) is not None
        return cls(member, None if is_packed else start, is_packed)

    def part(self, nested: Element) -> Part | None:
        """Return the byte range of a METS `file` element that is nested in this outer file.

        The range comes from the attributes BEGIN, END and SIZE, and is given as offsets in `member`. Return None if the
        attributes give no consistent byte range, or if the outer file is absent or would have to be unpacked first.
        """
        begin, end, size = (number(nested, each) for each in ("BEGIN", "END", "SIZE"))
        if self.start is None or self.member is None or begin is None or nested.get("BETYPE", "BYTE") != "BYTE":
            return None
        start = self.start + begin
        if end is None:
            return Part(start, (max(start, self.member.size) if size is None else start + size,))
        lengths = [each for each in (end - begin, end - begin + 1) if each >= 0 and size in (None, each)]
        return Part(start, tuple(start + each for each in lengths)) if lengths else None
