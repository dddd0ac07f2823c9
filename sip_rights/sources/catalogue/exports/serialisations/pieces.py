"""Cutting a stream into lines or records, in time that grows no faster than the stream."""

import re
from collections.abc import Iterable, Iterator

_RETURNS = 8
"""Each transfer in text mode may add a carriage return to the end of a line."""
LINE_END = rb"\r{0,%d}+\n|\r" % _RETURNS


def split(chunks: Iterable[bytes], separator: bytes) -> Iterator[tuple[bytes, bool]]:
    """The pieces between matches of a pattern, each with whether a separator ended it."""
    pattern, begun, held = re.compile(separator), list[bytes](), b""
    for chunk in chunks:
        data = held + chunk
        end = max(len(data.rstrip(b"\r")), len(data) - _RETURNS)  # Their line feed may open the next chunk.
        *pieces, rest = pattern.split(data[:end])
        held = data[end:]
        if pieces:
            pieces[0], begun = b"".join([*begun, pieces[0]]), []
        begun.append(rest)
        for piece in pieces:
            yield piece, True
    if last := b"".join([*begun, held]):
        yield last, False
