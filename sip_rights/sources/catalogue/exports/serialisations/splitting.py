"""Helpers for reading catalogue exports: cutting a stream into lines or records, and keeping what cannot be parsed."""

import re
from collections.abc import Iterable, Iterator

from sip_rights.facts.catalogue_record import UNPARSED, RawField

_MOST_RETURNS = 8
"""The most carriage returns that count as part of one line end. Each transfer in text mode may add one."""
LINE_END = rb"\r{0,%d}+\n|\r" % _MOST_RETURNS


def split(chunks: Iterable[bytes], separator: bytes) -> Iterator[tuple[bytes, bool]]:
    """Yield the parts of a stream between the matches of a pattern, each with whether a separator ended it.

    The time taken grows no faster than the stream, however long a part is.
    """
    pattern, unfinished, held_back = re.compile(separator), list[bytes](), b""
    for chunk in chunks:
        data = held_back + chunk
        end = max(len(data.rstrip(b"\r")), len(data) - _MOST_RETURNS)  # A line feed may follow in the next chunk.
        *parts, rest = pattern.split(data[:end])
        held_back = data[end:]
        if parts:
            parts[0], unfinished = b"".join([*unfinished, parts[0]]), []
        unfinished.append(rest)
        for part in parts:
            yield part, True
    if last := b"".join([*unfinished, held_back]):
        yield last, False


def unparsed_field(data: bytes) -> RawField:
    """Return a placeholder field in which a broken catalogue record keeps, as text, bytes that could not be parsed."""
    return UNPARSED, [("_", data.decode(errors="replace"))]
