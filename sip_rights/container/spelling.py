"""Decoding file names whose encoding is not stated."""

CODE_PAGES = ("cp437", "cp850", "cp1252", "cp852")
"""The code pages that are tried for a name that is not UTF-8, the likeliest first."""


def spellings(raw: bytes) -> list[str]:
    """Return the spellings of a file name, the likeliest first.

    A name in UTF-8 has only one. Any other name is decoded as CP437, and gets a second spelling that preserves its
    bytes, so that other code pages can be tried later.
    """
    try:
        return [raw.decode()]
    except UnicodeDecodeError:
        return [raw.decode(CODE_PAGES[0]), raw.decode("utf-8", "surrogateescape")]


def in_code_page(spelling: str, code_page: str) -> str:
    """Return the name that results if the bytes of a spelling are decoded in the given code page."""
    return spelling.encode("utf-8", "surrogateescape").decode(code_page, "replace")
