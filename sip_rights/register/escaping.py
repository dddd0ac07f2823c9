"""Escapes file names for the output folder's text files. A name need not be valid text, and must come back exactly."""

import os
from urllib.parse import quote, unquote


def escaped(name: str) -> str:
    """Return a file name as valid text. The percent sign, and any byte that is no character, is escaped as in a URL."""
    if name.isascii() and "%" not in name:
        return name
    return "".join(quote(os.fsencode(each)) if each == "%" or "\ud800" <= each <= "\udfff" else each for each in name)


def unescaped(text: str) -> str:
    """Restore a file name from its percent-escaped form, including any undecodable bytes."""
    return unquote(text, errors="surrogateescape")
