"""One page of a long list."""

import re
from dataclasses import dataclass

from flask import request

SIZE = 50


@dataclass(frozen=True)
class Paging:
    total: int
    wanted: int

    @classmethod
    def asked_for(cls, total: int) -> "Paging":
        return cls(total, whole_number(request.args.get("page", "")))

    @property
    def last(self) -> int:
        return max(1, -(-self.total // SIZE))

    @property
    def number(self) -> int:
        """A list shrinks while staff work through it, so a page past its end is the last."""
        return min(max(1, self.wanted), self.last)

    @property
    def offset(self) -> int:
        return (self.number - 1) * SIZE


def whole_number(text: str) -> int:
    """0 for anything else."""
    return int(text) if re.fullmatch(r"[0-9]{1,9}", text) else 0
