"""Telling how a text file was saved."""

import codecs
import re

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)

# What the umlauts of DOS and of the old Macintosh turn into when they are read as Windows-1252.
_OTHER_CODE_PAGE = re.compile(r"\ufffd|[A-Za-z][„”Ž™ŠŸ][a-z]")
_ENCODED_TWICE = re.compile("Ã[¤¶¼Ÿ„–œ©]|Â§")


def marked_encoding(head: bytes) -> tuple[str | None, int]:
    """The encoding that a file's first bytes give away, if any, and the length of its byte-order mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, len(mark)
    if re.match(b"(?:[^\0]\0){2}", head):
        return "utf-16-le", 0
    if re.match(b"(?:\0[^\0]){2}", head):
        return "utf-16-be", 0
    return None, 0


def decode_reversibly(data: bytes, encoding: str) -> str:
    """For a file that may be edited. Raises ValueError if its text would not give its bytes back, as in UTF-7."""
    text = data.decode(encoding)
    if encoding != "utf-8" and text.encode(encoding) != data:
        raise ValueError(encoding)
    return text


def decode_unmarked(data: bytes) -> str:
    """UTF-8, or else Windows-1252. Raises UnicodeDecodeError where the result shows that it is neither."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if odd := _OTHER_CODE_PAGE.search(text):
        raise UnicodeDecodeError("cp1252", data, odd.start(), odd.end(), "another code page")
    return data.decode("cp1252") if not _ENCODED_TWICE.search(text) else _decode_mixed(data)


def _decode_mixed(data: bytes) -> str:
    """UTF-8 into which somebody has pasted Windows-1252."""
    return re.sub(
        "[\udc80-\udcff]",
        lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"),
        data.decode("utf-8", "surrogateescape"),
    )


def is_garbled(text: str) -> bool:
    """Does a text show that it was once opened in the wrong encoding and saved again?"""
    return bool(_ENCODED_TWICE.search(text)) or "\ufffd" in text
