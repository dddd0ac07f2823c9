"""Reading the tag files of a bag (RFC 8493), and changing single lines without touching the others."""

import codecs
import re
from collections.abc import Iterator

from msgspec import Struct, field
from msgspec.structs import replace

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import decode_reversibly, marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+")
_MANIFEST_LINE = re.compile(r"([0-9A-Fa-f]+)([ \t]+)(.+)")
_ODD_START = re.compile(r"^\*?(?:\./)*")
_ESCAPES = {"%0d": "\r", "%0a": "\n", "%25": "%"}
_VERSIONS = {"1.0": (1, 0)} | {f"0.{minor}": (0, minor) for minor in range(93, 98)}


class Declaration(Struct, frozen=True):
    """What bagit.txt declares: the BagIt version, and the encoding of the other tag files."""

    version: tuple[int, int] = (1, 0)
    encoding: str = "utf-8"
    findings: tuple[Finding, ...] = ()


def read_declaration(file: str, data: bytes) -> Declaration:
    """Parse the content of bagit.txt, and return the BagIt version, the encoding of the tag files, and any faults.

    A faulty value is replaced by the usual one (1.0, UTF-8), so that the bag's other faults are found too.
    """
    causes: list[tuple[int, Text]] = []
    if marked_encoding(data)[0]:
        causes.append((1, Text("declaration-bom")))
    lines = [each.rstrip() for each in _LINE.findall(data.decode("utf-8-sig", "replace"))]
    values = {key.strip(): (key, value.strip()) for key, _, value in (each.partition(":") for each in lines if each)}
    stated = values.get("BagIt-Version", ("", ""))[1]
    version = _VERSIONS.get(stated, (1, 0))
    if stated not in _VERSIONS:
        causes.append((1, Text("declaration-version", value=excerpt(stated))))
    encoding = values.get("Tag-File-Character-Encoding", ("", ""))[1]
    try:
        encoding = codecs.lookup(encoding).name
        "data/".encode(encoding)
    except (LookupError, ValueError):
        causes.append((2, Text("declaration-encoding", value=excerpt(encoding))))
        encoding = "utf-8"
    if version >= (1, 0) and any(key != name for name, (key, _) in values.items()):
        causes.append((1, Text("declaration-space")))
    findings = tuple(Finding("bag-declaration-invalid", Place(file, line), cause=cause) for line, cause in causes)
    return Declaration(version, encoding, findings)


class ManifestLine(Struct, frozen=True):
    number: int
    checksum: str
    path: str
    """The path as the manifest writes it, with any escapes."""

    def paths(self, version: tuple[int, int]) -> list[str]:
        """Return the file paths that a line of a bag's manifest may mean, with and without its percent escapes decoded,
        the likeliest for this BagIt version first. A leading `*` or `./` is dropped.

        A manifest escapes only CR, LF and the percent sign, and many tools forget the percent sign.
        """
        plain = _ODD_START.sub("", self.path, count=1)
        if "%" not in plain:
            return [plain]
        decoded = re.sub("(?i)%0d|%0a|%25", lambda found: _ESCAPES[found[0].lower()], plain)
        line_ends = re.sub("(?i)%0d|%0a", lambda found: _ESCAPES[found[0].lower()], plain)
        return [decoded, line_ends, plain] if version >= (1, 0) else [plain, line_ends, decoded]


class TagFile(Struct):
    """A bag's tag file, such as a manifest, as lines of text that can be changed and encoded again with all other bytes
    preserved.
    """

    name: str
    encoding: str
    mark: bytes = b""
    """The file's byte-order mark, if it has one."""
    lines: list[str] = field(default_factory=list)
    """The lines, each with its own line end."""

    @classmethod
    def read(cls, name: str, data: bytes, encoding: str) -> "TagFile":
        """Decode a tag file in the bag's declared encoding. Raises Stop if its bytes do not fit that encoding."""
        marked, length = marked_encoding(data)
        if marked and marked.startswith(encoding):
            encoding = marked
        else:
            length, encoding = 0, {"utf-16": "utf-16-be", "utf-32": "utf-32-be"}.get(encoding, encoding)
        try:
            return cls(name, encoding, data[:length], _LINE.findall(decode_reversibly(data[length:], encoding)))
        except ValueError as error:
            line = data.count(b"\n", 0, error.start) + 1 if isinstance(error, UnicodeDecodeError) else None
            raise Stop(Finding("bag-tag-encoding", Place(name, line), encoding=encoding)) from error

    def copy(self) -> "TagFile":
        return replace(self, lines=list(self.lines))

    def to_bytes(self) -> bytes:
        return self.mark + "".join(self.lines).encode(self.encoding)

    def manifest(self, findings: list[Finding]) -> Iterator[ManifestLine]:
        """Parse the file as a bag's manifest, and yield the number, checksum and path of each line. Blank lines are
        skipped, and each malformed line is reported in `findings`.
        """
        for number, line in enumerate(self.lines, start=1):
            if found := self.manifest_line(number):
                yield found
            elif line.strip():
                findings.append(Finding("bag-line-invalid", Place(self.name, number), text=excerpt(line)))

    def manifest_line(self, number: int) -> ManifestLine | None:
        """Parse the manifest line with this number, counted from 1. Return None if it is not a checksum and a path."""
        found = _MANIFEST_LINE.fullmatch(self.lines[number - 1].rstrip("\r\n"))
        return found and ManifestLine(number, found[1].lower(), found[3])

    def info(self, findings: list[Finding]) -> dict[str, tuple[int, str]]:
        """Parse the file as bag-info.txt, and return a dict from each label, in lower case, to its line number and
        value.

        Of a repeated label the first occurrence counts. Each malformed line is reported in `findings`.
        """
        entries: list[tuple[str, int, str]] = []
        for number, line in enumerate(self.lines, start=1):
            label, colon, value = line.partition(":")
            if line[:1] in " \t" and entries:
                entries[-1] = (*entries[-1][:2], f"{entries[-1][2]} {line.strip()}".strip())
            elif colon:
                entries.append((label.strip().lower(), number, value.strip()))
            elif line.strip():
                findings.append(Finding("bag-line-invalid", Place(self.name, number), text=excerpt(line)))
        return {label: (number, value) for label, number, value in reversed(entries)}

    def set_value(self, label: str, value: str) -> None:
        """Set the value on every `Label: value` line with this label, in any letter case, or append such a line if
        there is none.
        """
        stated = re.compile(rf"^({re.escape(label)}[ \t]*:[ \t]*)[^\r\n]*", re.I)
        if any(map(stated.match, self.lines)):
            self.lines = [stated.sub(lambda found: found[1] + value, line) for line in self.lines]
        else:
            self.append(f"{label}: {value}")

    def set_checksum(self, number: int, checksum: str) -> None:
        """Replace the checksum on the manifest line with this number, counted from 1."""
        self.lines[number - 1] = re.sub("^[0-9A-Fa-f]+", checksum, self.lines[number - 1])

    def add_checksum(self, checksum: str, path: str) -> None:
        """Append a manifest line, with the same separator as the file's first line."""
        like = _MANIFEST_LINE.match(self.lines[0]) if self.lines else None
        self.append(f"{checksum}{like[2] if like else '  '}{path}")

    def append(self, line: str) -> None:
        """Append a line, with the same line end as the file's first line."""
        ending = next((each[len(each.rstrip("\r\n")) :] for each in self.lines[:1]), "") or "\n"
        if self.lines and not self.lines[-1].endswith(("\n", "\r")):
            self.lines[-1] += ending
        self.lines.append(line + ending)
