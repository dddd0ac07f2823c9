"""Containers that are a folder or a single file."""

import os
import posixpath
import stat
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.files.trees import walk
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Limits
from sip_rights.container.assembly import Range, transfer
from sip_rights.container.base import Container
from sip_rights.container.cloning import clone
from sip_rights.container.fixity import Verifier
from sip_rights.container.members import Changes, Chunks, Member
from sip_rights.container.streams import new_file, read_range, write_at


class Folder(Container):
    """A package that is a folder on disk."""

    kind = "folder"

    def __init__(self, path: Path, limits: Limits) -> None:
        super().__init__(path, limits)
        self._list()
        self._names.clear()  # The names are needed only to find duplicates.

    def _list(self) -> None:
        """List every file and folder below the package's folder. Anything else, such as a link or a pipe, is reported
        in `findings`, and so is a file name that is not UTF-8.
        """
        for name, status in walk(self.path):
            if stat.S_ISDIR(status.st_mode):
                self.add_entry([name], 0, folder=True)
            elif stat.S_ISREG(status.st_mode):
                spellings = [name, os.fsencode(name).decode("utf-8", "surrogateescape")]  # Equal in a UTF-8 locale.
                self.add_entry(spellings, status.st_size)
                self.note_encoding(os.fsencode(name))
            else:
                self.findings.append(Finding("member-not-a-file", Place(name)))

    @property
    def stored_size(self) -> int:
        return self.unpacked_size

    def _path_of(self, root: Path, member: Member) -> str:
        """Return the path on disk of one of the package's files, below `root`: the package's folder or a copy of it."""
        return f"{root}/{member.name}"

    def _open(self, member: Member) -> int:
        """Open a file of the package for reading and return its descriptor, without following a link or waiting for a
        pipe.
        """
        return os.open(self._path_of(self.path, member), os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK)

    def chunks(self, member: Member) -> Chunks:
        descriptor = self._open(member)
        try:
            yield from read_range(descriptor, 0, member.size)
        finally:
            os.close(descriptor)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        if target is None:
            verifier.run(lambda member: verifier.verify(member, self.chunks(member)), self.members)
            return
        added = {posixpath.join(posixpath.dirname(each.beside.name), each.path): each for each in changes.added}
        folders = {"", *self.folders, *(str(parent) for name in added for parent in Path(name).parents[:-1])}
        for name in sorted(folders):
            (target / name).mkdir()
        verifier.run(lambda member: self._copy_member(member, target, changes, verifier), self.members, writing=True)
        for name, addition in added.items():
            with new_file(target / name, os.stat(self.path / addition.beside.name)) as output:
                write_at(output, addition.data, 0)
        for name in sorted(folders, reverse=True):
            like = os.stat(self.path / name if name in self.folders else self.path)
            # Its owner must be able to write to a folder, or it could be neither renamed into place nor cleared.
            os.chmod(target / name, like.st_mode & 0o777 | 0o700)
            os.utime(target / name, ns=(like.st_mtime_ns, like.st_mtime_ns))
            durable.sync(target / name)

    def _copy_member(self, member: Member, target: Path, changes: Changes, verifier: Verifier) -> None:
        """Copy one file of the package into the new package at `target`, and verify the file's checksums.

        The copy is a copy-on-write clone if possible. If `changes` has new content for the file, the new content is
        written, and the old content is only verified.
        """
        source = self._open(member)
        try:
            with new_file(self._path_of(target, member), os.fstat(source)) as output:
                if member in changes.replaced:
                    write_at(output, changes.replaced[member], 0)
                    verifier.verify(member, read_range(source, 0, member.size))
                else:
                    cloned = clone(source, output, member.size)
                    transfer(source, Range(0, member.size, member), output, 0, verifier, cloned=cloned)
        finally:
            os.close(source)


class LoneFile(Folder):
    """A METS file or a rights record on its own, treated as a container whose only member is that file."""

    kind = "file"

    def _list(self) -> None:
        self.unpacked_size = self.path.stat().st_size
        self.members.append(Member(self.path.name, self.unpacked_size))

    def _path_of(self, root: Path, member: Member) -> str:
        return str(root)

    def _open(self, member: Member) -> int:
        return os.open(self.path, os.O_RDONLY)

    def copy(self, target: Path | None, changes: Changes, verifier: Verifier) -> None:
        if target is not None:
            self._copy_member(self.members[0], target, changes, verifier)
