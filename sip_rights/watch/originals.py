"""Moving an original out of the inbox. It is never overwritten, and never deleted before a verified copy is on disk."""

import errno
import os
import shutil
import stat
from contextlib import suppress
from itertools import count
from pathlib import Path

from sip_rights import durable
from sip_rights.trees import same_content, stamp, walk


def free_place(folder: Path, name: str) -> Path:
    """NAME, or for later deliveries NAME.delivery-2/NAME and so on: an original keeps its name."""
    if not os.path.lexists(folder / name):
        return folder / name
    return next(it for number in count(2) if not os.path.lexists(it := folder / f"{name}.delivery-{number}")) / name


def move(source: Path, settled: str, target: Path, work: Path) -> None:
    """Can be run again after a crash at any point. A source that has changed is a new delivery, and stays."""
    key = durable.key_of(source.name)
    leaving, copy = source.with_name(f".sip-rights-leaving-{key}"), work / f"original-{key}"
    durable.remove(copy)
    if stamp(source) == settled:
        durable.make_folder(target.parent)
        if not os.path.lexists(target) and not _renamed(source, target):
            try:
                _copy(source, copy)
                if not same_content(source, copy):
                    raise OSError(errno.EIO, os.strerror(errno.EIO), str(copy))
                durable.rename(copy, target)
            finally:
                durable.remove(copy)
        elif source.exists() and stamp(source) == settled and not same_content(source, target):
            raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST), str(target))
        if stamp(source) == settled:
            # Out of sight in one step, so that a half-deleted folder is never taken for a delivery.
            durable.sync(target.parent)
            durable.remove(leaving)
            _rename(source, leaving)
    durable.remove(leaving)
    if source.parent.name.startswith(f"{source.name}.delivery-"):
        with suppress(OSError):
            source.parent.rmdir()


def _rename(source: Path, target: Path) -> None:
    """A folder can change its parent only if it is writable, and copies from a DVD are not."""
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


def _renamed(source: Path, target: Path) -> bool:
    try:
        _rename(source, target)
    except OSError as error:
        if error.errno == errno.EXDEV:
            return False
        raise
    return True


def _copy(source: Path, target: Path) -> None:
    """With links and pipes as they are: a rejected original is kept exactly as it came."""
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
