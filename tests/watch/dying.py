"""The command, killed just before its Nth step on disk: python -m tests.watch.dying N ARGUMENTS...

A step is whatever changes a name or forces data to disk, in the command or in a worker that it has forked.
"""

import multiprocessing
import os
import signal
import sys

from sip_rights.__main__ import main

left = multiprocessing.Value("i", int(sys.argv.pop(1)))


def counted(step):
    def run(*arguments, **options):
        with left.get_lock():
            left.value -= 1
            if left.value <= 0:
                os.killpg(0, signal.SIGKILL)
        return step(*arguments, **options)

    return run


os.setsid()
for name in ("replace", "fsync", "unlink", "rmdir"):
    setattr(os, name, counted(getattr(os, name)))
main()
