"""Finds out whether some program still has a file of a delivered package open for writing."""

import fcntl
import os
import re
import signal
import stat
import sys
from enum import Enum
from pathlib import Path

from sip_rights.base.files.trees import walk

_LOCAL_FILE_SYSTEMS = {"btrfs", "ext2", "ext3", "ext4", "f2fs", "overlay", "tmpfs", "xfs", "zfs"}
"""The types of file system on which this machine's kernel knows every writer."""


class Writers(Enum):
    """Whether any program has a file open for writing."""

    NONE = "none"
    SOME = "some"
    UNKNOWN = "unknown"
    """The file lies on another machine's share, or belongs to another user and this process lacks CAP_LEASE."""


def writers_of(path: Path) -> Writers:
    """Return whether any program has this file, or a file below this folder, open for writing.

    The answer is UNKNOWN where the kernel cannot tell, as on a network share. Raises OSError.
    """
    if _file_system(path) not in _LOCAL_FILE_SYSTEMS:
        return Writers.UNKNOWN
    entries = walk(path) if path.is_dir() else [("", path.lstat())]
    answers = {_writers_of_file(path / name) for name, status in entries if stat.S_ISREG(status.st_mode)}
    if Writers.SOME in answers:
        return Writers.SOME
    return Writers.UNKNOWN if Writers.UNKNOWN in answers else Writers.NONE


def _writers_of_file(file: Path) -> Writers:
    """Find out whether any program has the file open for writing: SOME, NONE or UNKNOWN.

    The test is to ask for a read lease, which Linux grants only on a file that nobody has open for writing. Closing the
    file ends the lease. The answer is UNKNOWN on other systems, or if the request fails for another reason.
    """
    if sys.platform != "linux":
        return Writers.UNKNOWN
    try:
        with open(os.open(file, os.O_RDONLY | os.O_NONBLOCK | os.O_NOFOLLOW), "rb", buffering=0) as opened:
            # If a writer opens the file meanwhile, the kernel signals this process, which the usual SIGIO would end.
            fcntl.fcntl(opened, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(opened, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return Writers.SOME
    except OSError:
        return Writers.UNKNOWN
    return Writers.NONE


def _file_system(path: Path) -> str:
    """Return the type of the file system that holds a path, such as "ext4", or "" if it is unknown."""
    try:
        lines = Path("/proc/self/mounts").read_bytes().splitlines()
    except OSError:
        return ""
    kinds = {}
    for line in lines:
        _, point, kind, *_ = line.split(b" ")
        unescaped = re.sub(rb"\\([0-7]{3})", lambda found: bytes([int(found[1], 8)]), point)
        kinds[os.fsdecode(unescaped)] = os.fsdecode(kind)
    real = path.resolve()
    return next((kinds[str(each)] for each in (real, *real.parents) if str(each) in kinds), "")
