"""File names whose encoding is not stated."""

CODE_PAGES = ("cp437", "cp850", "cp1252", "cp852")


def spellings(raw: bytes) -> list[str]:
    """The likeliest reading. If the name is not UTF-8, also one that keeps its bytes, for the other readings."""
    try:
        return [raw.decode()]
    except UnicodeDecodeError:
        return [raw.decode(CODE_PAGES[0]), raw.decode("utf-8", "surrogateescape")]


def in_code_page(spelling: str, code_page: str) -> str:
    """What the bytes of a name mean there."""
    return spelling.encode("utf-8", "surrogateescape").decode(code_page, "replace")
