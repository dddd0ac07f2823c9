"""Decoding file names whose encoding is not stated."""

CODE_PAGES = ("cp437", "cp850", "cp1252", "cp852")
"""The code pages that are tried for a name that is not UTF-8, the likeliest first."""


def spellings(raw: bytes) -> list[str]:
    """Decode a file name of unknown encoding, and return its possible readings, the likeliest first.

    A name in UTF-8 has only one. Any other name is decoded as CP437, and gets a second reading that preserves its bytes
    as surrogate escapes, so that other code pages can be tried later.
    """
    try:
        return [raw.decode()]
    except UnicodeDecodeError:
        return [raw.decode(CODE_PAGES[0]), raw.decode("utf-8", "surrogateescape")]


def in_code_page(spelling: str, code_page: str) -> str:
    """Turn a file name back into its bytes (UTF-8 with surrogate escapes), and decode those in the given code page."""
    return spelling.encode("utf-8", "surrogateescape").decode(code_page, "replace")
