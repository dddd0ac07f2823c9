"""Decoding MARC records. The leader may be wrong about the encoding, so the bytes decide where they can."""

import re
from collections.abc import Callable

from sip_rights.base.files.charsets import decode_unmarked

_ESCAPE = re.compile(rb"\x1b[(),$\-bgps]")
# MARC-8 puts an accent before its letter, and has no use for the bytes of Latin-1's ü and ß, or of Windows' quotes.
_TYPICAL = re.compile(rb"\xe8[aouAOU]|[\xe1\xe2\xe5][aeiouAE]|[a-z]\xc7")
_IMPOSSIBLE = re.compile(rb"[\x80-\x87\x91-\x97\xc9-\xdf\xfc\xfd\xff]")
_UNLIKELY = re.compile(rb"\xe4[^nNaAoO]|\xf6[a-z]|[\xe0-\xfe][ \x1e\x1f,.]")
_REFERENCE = re.compile(r"&#x((?![dD][89a-fA-F])[0-9a-fA-F]{4}|[12][0-9a-fA-F]{4});")


def decoder_for(data: bytes, *, declared_marc8: bool) -> Callable[[bytes], str]:
    """Choose from a MARC record's bytes the function that decodes them: as UTF-8, MARC-8, or a Windows code page.

    `declared_marc8` is what the leader says. The returned function may raise UnicodeDecodeError.
    """
    if data.isascii():
        return from_marc8 if _ESCAPE.search(data) or (declared_marc8 and b"&#x" in data) else bytes.decode
    try:
        data.decode()
    except UnicodeDecodeError:
        likely = _ESCAPE.search(data) or _TYPICAL.search(data) or (declared_marc8 and not _UNLIKELY.search(data))
        return from_marc8 if likely and not _IMPOSSIBLE.search(data) else decode_unmarked
    return bytes.decode


def from_marc8(data: bytes) -> str:
    """Decode MARC-8, including references such as `&#x20AC;` for the characters that it lacks."""
    import pymarc

    # pymarc complains on standard error about a multibyte character that is cut off, unless blanks fill it up.
    text: str = pymarc.marc8_to_unicode(data + b"  " if b"\x1b" in data else data, hide_utf8_warnings=True)
    return _REFERENCE.sub(lambda found: chr(int(found[1], 16)), text.rstrip(" ") if b"\x1b" in data else text)
