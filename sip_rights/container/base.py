"""What every container offers, and the checks that every list of members must pass."""

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import closing
from pathlib import Path
from typing import ClassVar, Self

from sip_rights.base.errors import DamagedContainer, Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, byte_size
from sip_rights.base.settings import Limits
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member

HEAD = 2**14
_LEAVES = re.compile(r"^[/\\]|^[A-Za-z]:[/\\]|(?:^|[/\\])\.\.(?:$|[/\\])|\0")


class Container(ABC):
    kind: ClassVar[str]

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path
        self.limits = limits
        self.members: list[Member] = []
        self.folders: set[str] = set()
        self.findings: list[Finding] = []
        self.unpacked_size = 0
        self.may_be_cut_off = False
        """Whether the container lacks its end mark, so that only its content can show that no file is lost."""
        self._names: set[str] = set()
        self._count = 0

    @abstractmethod
    def chunks(self, member: Member) -> Chunks:
        """A member's content. Raises DamagedContainer."""

    @abstractmethod
    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        """Read each member once, for the verifier and for a synced copy at `target`, if there is one."""

    def close(self) -> None:  # noqa: B027 - a folder holds nothing open
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def stored_size(self) -> int:
        return self.path.stat().st_size

    def read(self, member: Member) -> bytes:
        """A metadata file, whole."""
        return self.read_if(member, lambda _: True) or b""

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        """A file, whole, if its first bytes show that it is wanted."""
        try:
            with closing(self.chunks(member)) as chunks:
                head = b""
                while len(head) < HEAD and (chunk := next(chunks, None)) is not None:
                    head += chunk
                if not wanted(head[:HEAD]):
                    return None
                if member.size > self.limits.metadata_bytes:
                    sizes = {"size": byte_size(member.size), "limit": byte_size(self.limits.metadata_bytes)}
                    raise Stop(Finding("limit-metadata", Place(member.name), **sizes))
                whole = io.BytesIO(bytes(member.size))  # Filled in place: joining chunks takes twice the memory.
                whole.write(head)
                whole.writelines(chunks)
                whole.truncate()
                return whole.getvalue()
        except DamagedContainer as damage:
            raise Stop(Finding("member-damaged", Place(member.name), cause=damage.cause)) from damage

    def admit(self, readings: Iterable[str], size: int, *, folder: bool = False, number: int = 0) -> Member:
        """Take an entry into the list. What is wrong with it becomes a finding; past a limit the listing stops."""
        self.check_count(self._count + 1)
        self._count += 1
        self.unpacked_size += size
        self.check_size(self.unpacked_size)
        stated = tuple(readings)
        name, *aliases = dict.fromkeys(map(_without_dots, stated))
        member = Member(name, size, tuple(aliases), number)
        if any(map(leaves_package, stated)) or not (name or folder):
            self.findings.append(Finding("name-escapes", Place(stated[0] or self.path.name)))
        elif name in self._names or (name in self.folders and not folder):
            self.findings.append(Finding("name-duplicate", Place(name)))
        else:
            self._note_folders(name if folder else name.rpartition("/")[0])
            if not folder:
                self._names.add(name)
                self.members.append(member)
        return member

    def note_encoding(self, raw_name: bytes) -> None:
        """For a folder or a tar, whose names reach the archive as the bytes that they are."""
        try:
            raw_name.decode()
        except UnicodeDecodeError:
            self.findings.append(Finding("name-encoding", Place(raw_name.decode("utf-8", "surrogateescape"))))

    def check_count(self, count: int) -> None:
        if count > self.limits.members:
            raise Stop(Finding("limit-members", Place(self.path.name), limit=self.limits.members))

    def check_size(self, size: int) -> None:
        if size > self.limits.unpacked_bytes:
            raise Stop(Finding("limit-size", Place(self.path.name), limit=byte_size(self.limits.unpacked_bytes)))

    def _note_folders(self, name: str) -> None:
        while name and name not in self.folders:
            if name in self._names:
                self.findings.append(Finding("name-duplicate", Place(name)))
            self.folders.add(name)
            name = name.rpartition("/")[0]


class ArchiveFile(Container):
    """A container that is one file, which stays open from its listing to its copy."""

    def __init__(self, path: Path, limits: Limits) -> None:
        super().__init__(path, limits)
        self._file = path.open("rb")
        try:
            self._list()
        except BaseException:
            self.close()
            raise
        self._names.clear()  # They only served to find duplicates.

    @abstractmethod
    def _list(self) -> None:
        """Admit every entry. Raises DamagedContainer."""

    def close(self) -> None:
        self._file.close()


def leaves_package(name: str) -> bool:
    """Would unpacking put this outside the package, on Unix or on Windows?"""
    return bool(_LEAVES.search(name))


def _without_dots(name: str) -> str:
    return "/".join(part for part in name.split("/") if part not in ("", "."))
