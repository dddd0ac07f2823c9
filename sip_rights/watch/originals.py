"""Moves or copies an "original", a package as the producer delivered it, out of the inbox.

Nothing here overwrites or deletes an original.
"""

import errno
import os
import shutil
import stat
from contextlib import suppress
from pathlib import Path

from sip_rights.base.files import durable
from sip_rights.base.files.trees import same_content, walk
from sip_rights.register.folder import OutputFolder


def transfer(source: Path, target: Path, output: OutputFolder) -> None:
    """Rename a delivered package to the unused path `target` or, across file systems, put a verified copy there and
    leave `source` in place.

    A folder `<name>.delivery-*` that the rename leaves empty is removed. Raises OSError.
    """
    output.make_folder(target.parent)
    try:
        rename(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
    else:
        if source.parent.name.startswith(f"{source.name}.delivery-"):
            with suppress(OSError):
                source.parent.rmdir()
        return
    if not os.access(source.parent, os.W_OK, effective_ids=True):
        # Make no copy of an original that cannot be removed. Fixing the permissions may change its stamp, and it would
        # then be stored a second time as a new delivery.
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES), str(source.parent))
    draft = draft_of(source.name, output)
    try:
        _copy(source, draft)
        if not same_content(source, draft):
            raise OSError(errno.EIO, os.strerror(errno.EIO), str(draft))
        durable.rename(draft, target)
    finally:
        durable.remove(draft)


def draft_of(name: str, output: OutputFolder) -> Path:
    """Return the temporary path in the output folder where a delivered package's copy lies until it is verified."""
    return output.work / f"original-{durable.key_of(name)}"


def rename(source: Path, target: Path) -> None:
    """Rename a file or folder and sync the change to disk, even if the folder is read-only.

    A folder can change its parent only if it is writable, and copies from a DVD are not. Such a folder is made writable
    for the rename.
    """
    try:
        durable.rename(source, target)
    except PermissionError:
        mode = stat.S_IMODE(source.stat().st_mode)
        if not source.is_dir() or mode & stat.S_IWUSR or not os.access(source.parent, os.W_OK):
            raise
        source.chmod(mode | stat.S_IWUSR)
        try:
            durable.rename(source, target)
        finally:
            (source if source.exists() else target).chmod(mode)


def _copy(source: Path, target: Path) -> None:
    """Copy a file or folder tree and sync it to disk, with its links and pipes, so that even a rejected package is
    stored as it came.

    Times and permissions are kept, except that the owner can always read the files and change the folders.
    """
    entries = [("", source.lstat()), *(walk(source) if source.is_dir() else ())]
    for name, status in entries:
        if stat.S_ISDIR(status.st_mode):
            (target / name).mkdir()
        elif stat.S_ISREG(status.st_mode) or stat.S_ISLNK(status.st_mode):
            shutil.copyfile(source / name, target / name, follow_symlinks=False)
        else:
            os.mknod(target / name, status.st_mode, status.st_rdev)
    for name, status in reversed(entries):
        if stat.S_ISDIR(status.st_mode) or stat.S_ISREG(status.st_mode):
            os.utime(target / name, ns=(status.st_atime_ns, status.st_mtime_ns))
            os.chmod(target / name, status.st_mode & 0o777 | (0o700 if stat.S_ISDIR(status.st_mode) else 0o400))
            durable.sync(target / name)
