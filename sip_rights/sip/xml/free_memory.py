"""Returning freed memory to the operating system."""

import sys

_LARGE_FILE = 2**22
"""Work on a file of fewer bytes frees too little memory to matter."""


def return_to_system(*, after: int) -> None:
    """Ask glibc to give freed memory back to the operating system, after work on a large file.

    `after` is that file's size in bytes. Nothing happens for a small file, or without glibc. Left alone, glibc holds on
    to freed memory, and yet takes new memory for the next large block.
    """
    if sys.platform == "linux" and after >= _LARGE_FILE:
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
