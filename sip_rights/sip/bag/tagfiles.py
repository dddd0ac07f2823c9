"""The tag files of a bag (RFC 8493): read line by line, and changed a line at a time."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from sip_rights.base.errors import Stop
from sip_rights.base.files.charsets import decode_reversibly, marked_encoding
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+")
_MANIFEST_LINE = re.compile(r"([0-9A-Fa-f]+)([ \t]+)(.+)")
_ODD_START = re.compile(r"^\*?(?:\./)*")
_ESCAPES = {"%0d": "\r", "%0a": "\n", "%25": "%"}


@dataclass(frozen=True)
class Declaration:
    version: tuple[int, int] = (1, 0)
    encoding: str = "utf-8"
    findings: tuple[Finding, ...] = ()


def read_declaration(file: str, data: bytes) -> Declaration:
    """bagit.txt. What is faulty in it is taken to be the usual, so that the bag's other faults are found too."""
    causes: list[tuple[int, Text]] = []
    if marked_encoding(data)[0]:
        causes.append((1, Text("declaration-bom")))
    lines = [each.rstrip() for each in _LINE.findall(data.decode("utf-8-sig", "replace"))]
    values = {key.strip(): (key, value.strip()) for key, _, value in (each.partition(":") for each in lines if each)}
    stated = values.get("BagIt-Version", ("", ""))[1]
    found = re.fullmatch(r"(0)\.(9[3-7])|(1)\.(0)", stated)
    version = (int(found[1] or found[3]), int(found[2] or found[4])) if found else (1, 0)
    if not found:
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


@dataclass(frozen=True, slots=True)
class ManifestLine:
    number: int
    checksum: str
    path: str
    """As it is written."""

    def paths(self, version: tuple[int, int]) -> list[str]:
        """Only CR, LF and % are escaped, and many tools forget the last."""
        plain = _ODD_START.sub("", self.path, count=1)
        if "%" not in plain:
            return [plain]
        decoded = re.sub("(?i)%0d|%0a|%25", lambda found: _ESCAPES[found[0].lower()], plain)
        line_ends = re.sub("(?i)%0d|%0a", lambda found: _ESCAPES[found[0].lower()], plain)
        return [decoded, line_ends, plain] if version >= (1, 0) else [plain, line_ends, decoded]


@dataclass
class TagFile:
    name: str
    encoding: str
    mark: bytes = b""
    lines: list[str] = field(default_factory=list)
    """Each with its own line end."""

    @classmethod
    def read(cls, name: str, data: bytes, encoding: str) -> "TagFile":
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
        for number, line in enumerate(self.lines, start=1):
            if found := self.manifest_line(number):
                yield found
            elif line.strip():
                findings.append(Finding("bag-line-invalid", Place(self.name, number), text=excerpt(line)))

    def manifest_line(self, number: int) -> ManifestLine | None:
        found = _MANIFEST_LINE.fullmatch(self.lines[number - 1].rstrip("\r\n"))
        return found and ManifestLine(number, found[1].lower(), found[3])

    def info(self, findings: list[Finding]) -> dict[str, tuple[int, str]]:
        """Each label in lower case, with the line and the value of its first occurrence."""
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
        stated = re.compile(rf"^({re.escape(label)}[ \t]*:[ \t]*)[^\r\n]*", re.I)
        if any(map(stated.match, self.lines)):
            self.lines = [stated.sub(lambda found: found[1] + value, line) for line in self.lines]
        else:
            self.append(f"{label}: {value}")

    def set_checksum(self, number: int, checksum: str) -> None:
        self.lines[number - 1] = re.sub("^[0-9A-Fa-f]+", checksum, self.lines[number - 1])

    def add_checksum(self, checksum: str, path: str) -> None:
        like = _MANIFEST_LINE.match(self.lines[0]) if self.lines else None
        self.append(f"{checksum}{like[2] if like else '  '}{path}")

    def append(self, line: str) -> None:
        ending = next((each[len(each.rstrip("\r\n")) :] for each in self.lines[:1]), "") or "\n"
        if self.lines and not self.lines[-1].endswith(("\n", "\r")):
            self.lines[-1] += ending
        self.lines.append(line + ending)
