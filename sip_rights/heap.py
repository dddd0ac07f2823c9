"""Giving freed memory back to the system."""

import sys


def give_back() -> None:
    """glibc keeps what was freed in the middle of its heap, and puts a large block beside it all the same."""
    if sys.platform == "linux":
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
