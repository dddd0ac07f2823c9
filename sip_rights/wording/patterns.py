"""Regular expressions that are compiled on first use. Most packages need few of them, and compiling slows the start."""

import re
from collections.abc import Callable
from functools import cache


def lazy(pattern: str, flags: int = 0) -> Callable[[], re.Pattern[str]]:
    """Return a function that compiles a regular expression at its first call, and returns the compiled pattern."""
    return cache(lambda: re.compile(pattern, flags))
