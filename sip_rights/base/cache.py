"""The user's cache folder, and the parsed copies of the program's own TOML files that are kept there.

Parsing the texts and compiling the templates would take a quarter of a short run. Everything in this folder can be made
again, so a folder that is missing, damaged or not writable only costs time.
"""

import hashlib
import os
import tomllib
from contextlib import suppress
from pathlib import Path
from typing import Any

import msgspec


def cache_folder() -> Path:
    """Return the folder for this program's caches, which by default is `~/.cache/sip-rights`."""
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "sip-rights")


def startup_cache() -> Path | None:
    """Return the cache folder for parsed TOML files and compiled templates, and create it if it is missing.

    Returns None if the user has no home folder, or the folder cannot be created.
    """
    folder = cache_folder() / "startup"
    with suppress(OSError):
        if folder.is_absolute():  # A user without a home folder would get one named "~" in the working directory.
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            return folder
    return None


def read_toml(path: Path) -> dict[str, Any]:
    """Return the content of one of the program's own TOML files, from a cached JSON copy if there is a valid one.

    Otherwise the file is parsed, and a copy is saved. The copy begins with a checksum over the TOML file and the copy's
    own content. So a copy is used only if it was made from this very file and has not been damaged since, which matters
    because the list of known rights statements decides which works are public domain.
    """
    source, folder = path.read_bytes(), startup_cache()
    if folder is None:
        return tomllib.loads(source.decode())
    copy = folder / f"{path.stem}-{_checksum(os.fsencode(path))[:16].decode()}"
    with suppress(OSError):
        checksum, _, content = copy.read_bytes().partition(b"\n")
        if checksum == _checksum(source + content):
            return msgspec.json.decode(content, type=dict[str, Any])
    parsed = tomllib.loads(source.decode())
    content = msgspec.json.encode(parsed)
    with suppress(OSError):
        copy.write_bytes(_checksum(source + content) + b"\n" + content)
    return parsed


def _checksum(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()
