"""What desktops and office programs leave among people's files."""

import re

_SYSTEM_FILE = re.compile(r"(?:^|/)(?:__MACOSX(?:/.*)?|\.DS_Store|Thumbs\.db|desktop\.ini|\._[^/]*)$", re.I)


def is_system_file(path: str) -> bool:
    """Left by Finder or Explorer."""
    return bool(_SYSTEM_FILE.search(path))


def is_hidden(name: str) -> bool:
    """Nothing that a person has put into a folder: a system file, a dot file, or an office program's lock."""
    return name.startswith((".", "~$")) or is_system_file(name)
