"""A set of XML IDs in a tenth of the memory that Python's own would take. A large METS has hundreds of thousands."""

from collections.abc import Iterable

_BUCKETS = 2**14
_APART = "\0"
"""No XML can hold this character."""


class IdSet:
    """The IDs that share a bucket are one string."""

    def __init__(self) -> None:
        self._buckets: dict[int, str] = {}

    def update(self, ids: Iterable[str]) -> None:
        for each in ids:
            bucket = hash(each) % _BUCKETS
            self._buckets[bucket] = f"{self._buckets.get(bucket, _APART)}{each}{_APART}"

    def __contains__(self, value: object) -> bool:
        return f"{_APART}{value}{_APART}" in self._buckets.get(hash(value) % _BUCKETS, "")

    def __bool__(self) -> bool:
        return bool(self._buckets)
