"""The base classes of all containers (folder, zip, tar or single file), with the checks on the names, number and size
of the files in them.
"""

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
"""How many bytes at the start of a file are looked at to tell its kind."""
_LEAVES_PACKAGE = re.compile(r"^[/\\]|^[A-Za-z]:[/\\]|(?:^|[/\\])\.\.(?:$|[/\\])|\0")
"""Matches an absolute path, a drive letter, a `..` component or a null character."""


class Container(ABC):
    """A folder, zip, tar or single file that holds a package. Its files, the members, are listed when it is opened."""

    kind: ClassVar[str]

    def __init__(self, path: Path, limits: Limits) -> None:
        self.path = path
        self.limits = limits
        self.members: list[Member] = []
        self.folders: set[str] = set()
        self.findings: list[Finding] = []
        self.unpacked_size = 0
        self.may_be_cut_off = False
        """Whether a tar lacks its end blocks. If so, only the package's own manifests can show that no file is lost."""
        self._names: set[str] = set()
        self._count = 0

    @abstractmethod
    def chunks(self, member: Member) -> Chunks:
        """Yield the content of one of the container's files in chunks. Raises DamagedContainer."""

    @abstractmethod
    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        """Verify the checksums of all files in the container, and copy the container to `target` in the same pass.

        In the copy, the files in `changes` are replaced or added. The copy is synced to disk. If `target` is None,
        nothing is written. `verifier` collects the faults.
        """

    def close(self) -> None:  # noqa: B027 - a folder holds nothing open
        pass

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def stored_size(self) -> int:
        """The size of the zip, tar or folder on disk in bytes, compressed or not."""
        return self.path.stat().st_size

    def read(self, member: Member) -> bytes:
        """Return the whole content of a metadata file. Raises Stop if the file is damaged or too large."""
        return self.read_if(member, lambda _: True) or b""

    def read_if(self, member: Member, wanted: Callable[[bytes], bool]) -> bytes | None:
        """Return the whole content of one of the package's files if `wanted` accepts its first bytes, and None
        otherwise.

        Raises Stop if the file is damaged, or is wanted but exceeds the size limit for metadata files.
        """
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

    def add_entry(self, spellings: Iterable[str], size: int, *, folder: bool = False, number: int = 0) -> Member:
        """Add a file or folder to the container's list of contents, and return a `Member` for it.

        The first of the `spellings` becomes the member's name, and the others become aliases. A name that leads out of
        the package, or clashes with another name, is reported in `findings`. The member is then returned, but not
        listed.

        Raises Stop if the package exceeds the limit on the number of files and folders, or on their total size.
        """
        self._count += 1
        self.check_count(self._count)
        self.unpacked_size += size
        self.check_size(self.unpacked_size)
        stated = tuple(spellings)
        name, *aliases = dict.fromkeys(map(_normalised, stated))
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
        """Report a file's name in `findings` if its bytes are not valid UTF-8.

        This is for folders and tars, whose names reach the long-term archive as raw bytes.
        """
        try:
            raw_name.decode()
        except UnicodeDecodeError:
            self.findings.append(Finding("name-encoding", Place(raw_name.decode("utf-8", "surrogateescape"))))

    def check_count(self, count: int) -> None:
        """Raise Stop if this number of files and folders exceeds the configured limit for one package."""
        if count > self.limits.members:
            raise Stop(Finding("limit-members", Place(self.path.name), limit=self.limits.members))

    def check_size(self, size: int) -> None:
        """Raise Stop if this number of unpacked bytes exceeds the configured limit for one package."""
        if size > self.limits.unpacked_bytes:
            raise Stop(Finding("limit-size", Place(self.path.name), limit=byte_size(self.limits.unpacked_bytes)))

    def _note_folders(self, name: str) -> None:
        """Add a folder and its parents to the container's set of `folders`. Report each as a duplicate if a file has
        the same name.
        """
        while name and name not in self.folders:
            if name in self._names:
                self.findings.append(Finding("name-duplicate", Place(name)))
            self.folders.add(name)
            name = name.rpartition("/")[0]


class ArchiveFile(Container):
    """A container that is one zip or tar file. The file stays open until the container is closed."""

    def __init__(self, path: Path, limits: Limits) -> None:
        super().__init__(path, limits)
        self._file = path.open("rb")
        try:
            self._list()
        except BaseException:
            self.close()
            raise
        self._names.clear()  # The names are needed only to find duplicates.

    @abstractmethod
    def _list(self) -> None:
        """List the contents of the zip or tar: read its directory or headers, and pass each file and folder to
        `add_entry`. Raises DamagedContainer.
        """

    def close(self) -> None:
        self._file.close()


def leaves_package(name: str) -> bool:
    """Tell whether a file of this name would be unpacked outside the package, on Unix or on Windows."""
    return bool(_LEAVES_PACKAGE.search(name))


def _normalised(name: str) -> str:
    """Return a path without its empty and `.` components, so that `./a//b/` becomes `a/b`."""
    return "/".join(part for part in name.split("/") if part not in ("", "."))
