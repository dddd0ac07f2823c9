"""Recognises the files that desktops and office programs leave among people's own files."""

import re

_SYSTEM_FILE = re.compile(r"(?:^|/)(?:__MACOSX(?:/.*)?|\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$", re.I)


def is_system_file(path: str) -> bool:
    """Tell whether a path is one that Finder or Explorer creates, such as `.DS_Store` or `Thumbs.db`."""
    return bool(_SYSTEM_FILE.search(path))


def is_hidden(name: str) -> bool:
    """Tell whether a name is that of a system file, a dot file or an office program's lock file.

    No person has put such a file into its folder on purpose.
    """
    return name.startswith((".", "~$")) or is_system_file(name)
