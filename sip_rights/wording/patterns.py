"""Regular expressions that are compiled on first use. Most packages need few of them, and compiling slows the start."""

import re
from collections.abc import Callable
from functools import cache, cached_property


def lazy(pattern: str, flags: int = 0) -> Callable[[], re.Pattern[str]]:
    """Return a function that compiles a regular expression at its first call, and returns the compiled pattern."""
    return cache(lambda: re.compile(pattern, flags))


class Words:
    """Alternative wordings as one regular expression, which is compiled on first use. Most packages never need it."""

    def __init__(self, *patterns: str) -> None:
        self.pattern = "|".join(patterns)

    @cached_property
    def compiled(self) -> re.Pattern[str]:
        return re.compile(self.pattern)

    def occur_in(self, words: str) -> bool:
        """Tell whether any of these regular expressions matches in a text. For an empty text, nothing is compiled."""
        return bool(words and self.compiled.search(words))
