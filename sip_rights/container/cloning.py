"""Cloning a file, which shares its blocks instead of copying them. XFS, Btrfs, bcachefs and ZFS can do that.

Unlike a hard link, a clone is a file of its own. A later write to either file never shows in the other.
"""

import fcntl
import os
import sys
from collections.abc import Iterable

from sip_rights.container.members import Chunks
from sip_rights.container.streams import write_at

_FICLONE = getattr(fcntl, "FICLONE", 0x40049409)
"""Linux's request to clone a file. Python has a name for it from 3.12 on."""


def clone(source: int, output: int, size: int) -> bool:
    """Try to make the empty file `output` a copy-on-write clone of `source`, which has `size` bytes.

    Return whether that worked, which it can only on Linux. If it did not, the output is left empty.
    """
    if sys.platform != "linux":
        return False
    try:
        fcntl.ioctl(output, _FICLONE, source)
    except OSError:
        pass  # If the cause prevents an ordinary copy too, that copy will report it.
    else:
        if os.fstat(output).st_size == size:
            return True
    if os.fstat(output).st_size:
        os.ftruncate(output, 0)
    return False


def compared_with_clone(descriptor: int, offset: int, chunks: Iterable[bytes]) -> Chunks:
    """Pass on chunks of an original file, and repair its clone wherever the clone differs from them.

    `descriptor` is the open clone, and `offset` is the position in the clone at which the first chunk belongs.
    """
    for chunk in chunks:
        if os.pread(descriptor, len(chunk), offset) != chunk:
            write_at(descriptor, chunk, offset)
        offset += len(chunk)
        yield chunk
