"""Patterns that are compiled when first used. Most packages need few of them, and a short run pays for each."""

import re
from collections.abc import Callable
from functools import cache, cached_property


def lazy(pattern: str, flags: int = 0) -> Callable[[], re.Pattern[str]]:
    return cache(lambda: re.compile(pattern, flags))


class Words:
    """Alternative wordings. They are compiled when first needed, which for most packages is never."""

    def __init__(self, *patterns: str) -> None:
        self.pattern = "|".join(patterns)

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    def occur_in(self, words: str) -> bool:
        return bool(words and self.compiled.search(words))
