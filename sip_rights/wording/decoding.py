"""Undoes the escapes and markup that can hide a word from a search."""

import html
import re
from contextlib import suppress
from urllib.parse import unquote

_MAY_BE_ENCODED = re.compile(r"[&<\\%Ã\xad\u200b-\u200d\u2060\ufeff]")
_INVISIBLE = dict.fromkeys(map(ord, "\xad\u200b\u200c\u200d\u2060\ufeff"))
_ESCAPE = r"\\(?:u([0-9a-fA-F]{4})|([/nrt]))"
"""An escape of JSON, for JSON that stands inside another format."""
_INLINE_TAG = r"(?i)</?(?:b|i|u|em|strong|span|font|small|sub|sup|mark|wbr)(?: ([^<>=]{0,30}=[^<>]{0,500}))?/?>"
_OTHER_TAG = (
    r"(?i)</?(?:a|p|br|hr|div|ul|ol|li|h[1-6]|img|table|tr|td|th|html|body)(?: ([^<>=]{0,30}=[^<>]{0,2000}))? ?/?>"
)
_TELLING_ATTRIBUTE = r"""(?i)\b(?:href|alt|title) ?= ?("[^"]*"|'[^']*'|\S+)"""
_DEEPEST = 3
"""How often a text may have been escaped again, as in `&amp;amp;uuml;`."""


def decoded(text: str) -> str:
    """Return a text as a reader would see it, with single blanks.

    HTML's entities and tags, JSON's escapes, percent-encoded addresses, invisible characters and UTF-8 that was once
    read as Windows-1252 are undone. The target of a link is kept. Other angle brackets, as in `<dt.>`, stay.
    """
    text = " ".join(text.split())
    for _ in range(_DEEPEST):
        if not _MAY_BE_ENCODED.search(text) or text == (plainer := _decoded_once(text)):
            break
        text = plainer
    return text


def _decoded_once(text: str) -> str:
    if "Ã" in text:
        with suppress(UnicodeError):
            text = text.encode("cp1252").decode()
    if "%2f" in text.lower():
        text = unquote(text)
    if "\\u" in text or "\\/" in text:  # A lone `\n` may as well be part of a Windows path.
        text = re.sub(_ESCAPE, _unescaped, text).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    if "<" in text:
        text = re.sub(
            _OTHER_TAG, lambda tag: _what_a_tag_tells(tag) or " ", re.sub(_INLINE_TAG, _what_a_tag_tells, text)
        )
    if "&" in text:  # Without its semicolon, `&copy=1` is part of an address.
        text = re.sub(r"&#?\w{1,10};", lambda found: html.unescape(found[0]), text)
    return " ".join(text.translate(_INVISIBLE).split())


def _unescaped(escape: re.Match[str]) -> str:
    return chr(int(escape[1], 16)) if escape[1] else "/" if escape[2] == "/" else " "


def _what_a_tag_tells(tag: re.Match[str]) -> str:
    """Return the link's target and the captions in an HTML tag, set apart by blanks, or "" if it has none."""
    values = (each.strip("\"'") for each in re.findall(_TELLING_ATTRIBUTE, tag[1] or ""))
    return "".join(f" {each} " for each in values)
