"""Timing whole processes in turn."""

import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

# The peak of the largest process in the tree, reported by a small parent so that ours does not count.
_PEAK = (
    "import resource, subprocess, sys, time; start = time.perf_counter();"
    "done = subprocess.run(['bash', '-euo', 'pipefail', '-c', sys.argv[1]], stdout=subprocess.DEVNULL);"
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss);"
    "sys.exit(done.returncode)"
)


@dataclass(frozen=True)
class Contest:
    ours: str
    theirs: str
    verify: Callable[[Path], None]
    """Looks at what our side has written."""


def timed(script: str, folder: Path) -> tuple[float, float]:
    """Run a script with an empty `out` and nothing left to write to disk, and return its seconds and peak megabytes."""
    shutil.rmtree(folder / "out", ignore_errors=True)
    (folder / "out").mkdir()
    subprocess.run(["sync"], check=True)
    time.sleep(0.1)
    done = subprocess.run([sys.executable, "-c", _PEAK, script], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        raise SystemExit(f"failed: {script}\n{done.stderr[-2000:]}")
    seconds, kilobytes = done.stdout.split()
    return float(seconds), int(kilobytes) * 1024 / 10**6


def compare(contest: Contest, folder: Path, rounds: int) -> str:
    """Time both sides in turn, and return the median ratio, its range, both median times and our peak memory.

    A first round warms the caches and is not counted.
    """
    timed(contest.ours, folder)
    contest.verify(folder / "out")
    pairs = [(timed(contest.theirs, folder), timed(contest.ours, folder)) for _ in range(rounds)]
    ratios = [ours[0] / theirs[0] for theirs, ours in pairs]
    theirs, ours = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
    spread, peak = f"{min(ratios):.2f} to {max(ratios):.2f}", max(pair[1][1] for pair in pairs)
    return f"{statistics.median(ratios):.2f} ({spread}) | {ours:.2f} s | {theirs:.2f} s | {peak:.0f} MB"
