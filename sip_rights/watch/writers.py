"""Whether some program still has a file of a delivery open for writing."""

import fcntl
import os
import re
import signal
import stat
import sys
from enum import Enum
from pathlib import Path

from sip_rights.base.files.trees import walk

_LOCAL = {"btrfs", "ext2", "ext3", "ext4", "f2fs", "overlay", "tmpfs", "xfs", "zfs"}
"""File systems whose every writer is known to this kernel."""


class Writers(Enum):
    NONE = "none"
    SOME = "some"
    UNKNOWN = "unknown"
    """It lies on another machine's share, or is another user's and we lack CAP_LEASE."""


def writers_of(path: Path) -> Writers:
    """Raises OSError."""
    if _file_system(path) not in _LOCAL:
        return Writers.UNKNOWN
    entries = walk(path) if path.is_dir() else [("", path.lstat())]
    answers = {_ask(path / name) for name, status in entries if stat.S_ISREG(status.st_mode)}
    if Writers.SOME in answers:
        return Writers.SOME
    return Writers.UNKNOWN if Writers.UNKNOWN in answers else Writers.NONE


def _ask(file: Path) -> Writers:
    """Linux grants a read lease only on a file that nobody has open for writing. Closing the file ends the lease."""
    if sys.platform != "linux":
        return Writers.UNKNOWN
    try:
        with open(os.open(file, os.O_RDONLY | os.O_NONBLOCK | os.O_NOFOLLOW), "rb", buffering=0) as opened:
            # A writer who comes just now has us signalled, and the usual SIGIO would end this process.
            fcntl.fcntl(opened, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(opened, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return Writers.SOME
    except OSError:
        return Writers.UNKNOWN
    return Writers.NONE


def _file_system(path: Path) -> str:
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
