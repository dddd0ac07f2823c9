"""Runs the command, and kills it just before its Nth step on disk: python -m tests.watch.dying N ARGUMENTS...

A step is whatever changes a name or forces data to disk, in the command or in a worker that it has forked.
"""

import multiprocessing
import os
import signal
import sys

from sip_rights.__main__ import main

steps_left = multiprocessing.Value("i", int(sys.argv.pop(1)))


def counted(step):
    """Wrap a function so that each call counts as a step, and the Nth step kills the whole process group."""

    def run(*arguments, **options):
        with steps_left.get_lock():
            steps_left.value -= 1
            if steps_left.value <= 0:
                os.killpg(0, signal.SIGKILL)
        return step(*arguments, **options)

    return run


os.setsid()
for name in ("replace", "fsync", "unlink", "rmdir"):
    setattr(os, name, counted(getattr(os, name)))
main()
