"""A set of XML IDs that takes a tenth of the memory of Python's set. A large METS has hundreds of thousands of IDs."""

from collections.abc import Iterable

_BUCKETS = 2**14
_SEPARATOR = "\0"
"""Separates the IDs in a bucket. No XML can hold this character."""


class IdSet:
    """A hash set of strings, in which all IDs that share a bucket are joined into one string."""

    def __init__(self) -> None:
        self._buckets: dict[int, str] = {}

    def update(self, ids: Iterable[str]) -> None:
        for each in ids:
            bucket = hash(each) % _BUCKETS
            self._buckets[bucket] = f"{self._buckets.get(bucket, _SEPARATOR)}{each}{_SEPARATOR}"

    def __contains__(self, value: object) -> bool:
        return f"{_SEPARATOR}{value}{_SEPARATOR}" in self._buckets.get(hash(value) % _BUCKETS, "")

    def __bool__(self) -> bool:
        return bool(self._buckets)
