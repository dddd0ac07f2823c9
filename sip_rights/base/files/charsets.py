"""Detects the character encoding of a text file, and decodes the file."""

import codecs
import re

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)

# What the umlauts of DOS and of the old Macintosh turn into when they are read as Windows-1252.
_OTHER_CODE_PAGE = re.compile(r"\ufffd|[A-Za-z][„”Ž™ŠŸ][a-z]")
_ENCODED_TWICE = re.compile("Ã[¤¶¼Ÿ„–œ©]|Â§")
"""What umlauts, `ß`, `é` and `§` turn into when UTF-8 is read as Windows-1252."""


def marked_encoding(head: bytes) -> tuple[str | None, int]:
    """Return the encoding that a file's first bytes show, and the length of the file's byte-order mark.

    UTF-16 is also recognised without a mark, by its zero bytes. The encoding is None if the bytes show none.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding, len(mark)
    if re.match(b"(?:[^\0]\0){2}", head):
        return "utf-16-le", 0
    if re.match(b"(?:\0[^\0]){2}", head):
        return "utf-16-be", 0
    return None, 0


def decode_reversibly(data: bytes, encoding: str) -> str:
    """Decode a file that may be edited and written back later.

    Raises ValueError if encoding the text again would not give the same bytes, as can happen in UTF-7.
    """
    text = data.decode(encoding)
    if encoding != "utf-8" and text.encode(encoding) != data:
        raise ValueError(encoding)
    return text


def decode_unmarked(data: bytes) -> str:
    """Decode a file without a byte-order mark as UTF-8 or, failing that, as Windows-1252 or a mix of the two.

    Raises UnicodeDecodeError if the result shows that the file is in some other encoding.
    """
    try:
        return data.decode()
    except UnicodeDecodeError:
        text = data.decode("cp1252", "replace")
    if garbled := _OTHER_CODE_PAGE.search(text):
        raise UnicodeDecodeError("cp1252", data, garbled.start(), garbled.end(), "another code page")
    return _decode_mixed(data) if _ENCODED_TWICE.search(text) else data.decode("cp1252")


def _decode_mixed(data: bytes) -> str:
    """Decode UTF-8 into which somebody has pasted text in Windows-1252."""
    text = data.decode("utf-8", "surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252"), text)


def is_garbled(text: str) -> bool:
    """Tell whether a text shows signs of having been opened in the wrong encoding and saved again."""
    return bool(_ENCODED_TWICE.search(text)) or "\ufffd" in text
