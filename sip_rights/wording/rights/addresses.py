"""Finds the addresses in a text, which may name a licence or another rights statement."""

import re

_ADDRESS = re.compile(
    r"""(?:https?://|info:|\b(?:[\w-]{1,63}\.){1,8}(?:org|de|eu)/)(?:(?!https?://)[^\s<>"'“”„|])*[^\s<>"'“”„|.,;:)\]}]""",
    re.I,
)


def addresses_in(text: str) -> list[str]:
    """Return the URLs and `info:` URIs in a text."""
    return _ADDRESS.findall(text)


def without_addresses(text: str, replacement: str = " ") -> str:
    """Return a text with a blank, or another replacement, in place of each URL and `info:` URI."""
    return _ADDRESS.sub(replacement, text)
