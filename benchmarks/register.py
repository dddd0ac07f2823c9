"""Measures what a refresh costs, compared with processing the packages and as the folder grows."""

import subprocess
from pathlib import Path

from benchmarks import data
from benchmarks.measure import Contest
from tests import builders as b

LATER = "--as-of 2026-06-01"
"""Another day than that of the first run, as it is for every real refresh."""


def _processed(folder: Path, name: str, count: int) -> None:
    for serial in range(count):
        data.small_zip(folder / f"in-{name}" / f"{serial}.zip", serial)
    command = [b.COMMAND, "process", folder / f"in-{name}", "--out", folder / name, "--as-of", "2026-01-01"]
    subprocess.run(command, check=True, capture_output=True)


def _unchanged(register: Path, count: int):
    def verify(_: Path) -> None:
        assert len(list(register.glob("history/*/0*.json"))) == count
        assert not (register / "updates").exists()

    return verify


def refresh(folder: Path) -> Contest:
    _processed(folder, "done", 1000)
    ours, theirs = f"sip-rights refresh done {LATER}", "sip-rights process in-done --out out"
    return Contest(ours, theirs, _unchanged(folder / "done", 1000))


def refresh_ten_times(folder: Path) -> Contest:
    _processed(folder, "small", 300)
    _processed(folder, "large", 3000)
    ours, theirs = f"sip-rights refresh large {LATER}", f"sip-rights refresh small {LATER}"
    return Contest(ours, theirs, _unchanged(folder / "large", 3000))


CONTESTS = {refresh: ("0.5", 3), refresh_ten_times: ("12, in 150 MB", 1)}
