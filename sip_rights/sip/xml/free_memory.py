"""Giving freed memory back to the system."""

import sys

_WORTH_IT = 2**22


def give_back(*, after: int) -> None:
    """After work on a file of this size. glibc keeps what is freed, and puts a large block beside it anyway."""
    if sys.platform == "linux" and after >= _WORTH_IT:
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
