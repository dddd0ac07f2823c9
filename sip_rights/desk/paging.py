"""Splitting a long list into pages."""

import re

from flask import request
from msgspec import Struct

SIZE = 50
MAX_LISTED = 200
"""The greatest number of packages that are named in a list without pages, as in a preview."""


class Paging(Struct, frozen=True):
    """The position in a list of `total` items, of which the reader has asked for page number `wanted`."""

    total: int
    wanted: int

    @classmethod
    def from_request(cls, total: int) -> "Paging":
        """Return the position in a list of `total` items that the request's query parameter `page` asks for."""
        return cls(total, number_or_zero(request.args.get("page", "")))

    @property
    def last(self) -> int:
        """The number of the last page. An empty list has one page."""
        return max(1, -(-self.total // SIZE))

    @property
    def number(self) -> int:
        """The number of the list's page to show, from 1.

        Asking for a page past the end gives the last one, since a list shrinks as staff work.
        """
        return min(max(1, self.wanted), self.last)

    @property
    def offset(self) -> int:
        return (self.number - 1) * SIZE


def number_or_zero(text: str) -> int:
    """Return the number that a text of up to nine digits spells, or 0 for any other text."""
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else 0
