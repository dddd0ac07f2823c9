"""File names in the register's text files. A name need not be text, and must come back byte for byte."""

import os
from urllib.parse import quote, unquote


def escaped(name: str) -> str:
    """A file name as text: a byte that is no character is written as in a URL, and so is the percent sign."""
    if name.isascii() and "%" not in name:
        return name
    return "".join(quote(os.fsencode(it)) if it == "%" or "\ud800" <= it <= "\udfff" else it for it in name)


def unescaped(text: str) -> str:
    return unquote(text, errors="surrogateescape")
