"""Opening the folder, zip, tar or single file that holds a package. Its format is told from its first bytes or, failing
that, from its name.
"""

import re
import stat
from collections.abc import Callable
from pathlib import Path

from sip_rights.base.errors import DamagedContainer, Stop
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.settings import Limits
from sip_rights.container.base import Container
from sip_rights.container.folder import Folder, LoneFile
from sip_rights.container.tar.archive import Tar, is_header
from sip_rights.container.tar.gzipped import TarGz
from sip_rights.container.zip.archive import Zip

_OTHER_ARCHIVES = re.compile(rb"7z\xbc\xaf|Rar!|BZh|\xfd7zXZ|\x28\xb5\x2f\xfd")
"""The signatures of formats that are not supported: 7z, RAR, bzip2, xz and Zstandard."""


def open_container(path: Path, limits: Limits, is_metadata: Callable[[str], bool]) -> Container:
    """Open the folder, zip, tar or single file at `path`, and list the files in it.

    `is_metadata` tells by their names which files of a gzipped tar are worth caching. Raises Stop with every reason why
    the package must not be read any further, such as damage or an unsafe file name.
    """
    try:
        container = _open(path, limits, is_metadata)
    except DamagedContainer as damage:
        raise Stop(Finding("container-damaged", Place(path.name), cause=damage.cause)) from damage
    if any(finding.effect.blocks for finding in container.findings):
        container.close()
        raise Stop(*container.findings)
    return container


def _open(path: Path, limits: Limits, is_metadata: Callable[[str], bool]) -> Container:
    """Open `path` as a folder, tar, gzipped tar, zip or single file, judging by its first bytes and then by its
    extension.

    Raises Stop for an unsupported archive format such as 7z, or for a special file such as a pipe.
    """
    mode = path.stat().st_mode
    if stat.S_ISDIR(mode):
        return Folder(path, limits)
    if not stat.S_ISREG(mode):
        raise Stop(Finding("member-not-a-file", Place(path.name)))
    with path.open("rb") as file:
        head = file.read(512)
    if head[257:262] == b"ustar" or is_header(head):  # A volume label, and a tar of Unix V7, lack that mark.
        return Tar(path, limits)
    if head.startswith(b"\x1f\x8b"):
        return TarGz(path, limits, is_metadata)
    if _OTHER_ARCHIVES.match(head):
        raise Stop(Finding("package-unknown", Place(path.name)))
    if head.startswith((b"PK\3\4", b"PK\5\6", b"PK\7\x08")) or path.suffix.lower() == ".zip":
        return Zip(path, limits)
    return Tar(path, limits) if path.suffix.lower() == ".tar" else LoneFile(path, limits)
