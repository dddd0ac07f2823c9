"""Sharing a file's blocks instead of copying them, where the file system can: XFS, Btrfs, bcachefs, ZFS.

Unlike a hard link, a clone is a file of its own. A later write to the one never shows in the other.
"""

import fcntl
import os
import sys
from collections.abc import Iterable

from sip_rights.container.members import Chunks
from sip_rights.container.streams import write_at

_FICLONE = getattr(fcntl, "FICLONE", 0x40049409)
"""Python names it from 3.12 on."""


def clone(source: int, output: int, size: int) -> bool:
    """Make the empty `output` a clone of `source`, which has `size` bytes. Where that fails, it stays empty."""
    if sys.platform != "linux":
        return False
    try:
        fcntl.ioctl(output, _FICLONE, source)
    except OSError:
        pass  # Whatever the reason is: if it hinders a copy too, the copy will name it.
    else:
        if os.fstat(output).st_size == size:
            return True
    if os.fstat(output).st_size:
        os.ftruncate(output, 0)
    return False


def matched_in(descriptor: int, offset: int, chunks: Iterable[bytes]) -> Chunks:
    """Compare chunks with a clone as they pass, and write those that it does not hold."""
    for chunk in chunks:
        if os.pread(descriptor, len(chunk), offset) != chunk:
            write_at(descriptor, chunk, offset)
        offset += len(chunk)
        yield chunk
