"""Measures memory and disk use: with very many files, with Deflate64, and on a file system that can clone."""

import os
import random
import shutil
import statistics
import subprocess
import tempfile
from pathlib import Path

from benchmarks import data
from benchmarks.contests import PROCESS, built
from benchmarks.measure import timed
from tests.packing import CannotMount, mounted_xfs

_IN_MEMORY = "/dev/shm" if Path("/dev/shm").is_dir() else None


def many_files(folder: Path) -> str:
    """Measure the peak memory for packages of 100,000 files.

    They lie in a file system in memory where there is one, since syncing them takes minutes and tells nothing here.
    """
    rows = ["| 100,000 files, target 200 MB | peak memory | time |", "|---|---|---|"]
    for kind, make in {"METS SIP": data.paged_sip, "bag": data.bag_of_small_files}.items():
        with tempfile.TemporaryDirectory(dir=_IN_MEMORY or folder) as name:
            package = make(Path(name, "SIP"), 100_000)
            metadata = sum(each.stat().st_size for each in package.iterdir() if each.is_file())
            for container, path in {"folder": package, "zip": data.zipped(package, 1)}.items():
                seconds, peak = timed(f"{PROCESS} {path.name}", Path(name))
                built(1, 100_000, unpacked=False)(Path(name, "out"))
                label = f"{kind} with {metadata / 10**6:.0f} MB of metadata, in a {container}"
                rows.append(f"| {label} | {peak:.0f} MB | {seconds:.1f} s |")
    return "\n".join(rows)


def deflate64(folder: Path) -> str:
    peaks = []
    for mebibytes in (8, 64):
        scan = random.Random(0).randbytes(mebibytes * 2**20).translate(bytes(value % 128 for value in range(256)))
        place = data.sip(folder / str(mebibytes) / "SIP", [("data/film", scan)]).parent
        pack = ["7z", "a", "-tzip", "-mm=Deflate64", "-mx=1", "SIP.zip", "SIP"]
        subprocess.run(pack, cwd=place, check=True, stdout=subprocess.DEVNULL)
        assert (place / "SIP.zip").stat().st_size < len(scan), "7-Zip has stored it"
        peaks.append(f"{timed(f'{PROCESS} SIP.zip', place)[1]:.0f} MB for {mebibytes} MiB")
        built(1, 1, unpacked=False)(place / "out")
    return f"One Deflate64 member (target: flat) takes {' and '.join(peaks)}."


def cloning(folder: Path) -> str:
    """Time the same run on two new XFS file systems, of which only one can clone.

    The tar has its METS last, so that its scans keep their offsets.
    """
    rows = [
        "| 1 GiB on XFS, target 0.6 | cloned over copied (range) | cloned | copied | new on disk |",
        "|---" * 5 + "|",
    ]
    try:
        with (
            mounted_xfs(folder / "cloning", 2**32) as able,
            mounted_xfs(folder / "copying", 2**32, clones=False) as unable,
        ):
            for place in (able, unable):
                data.sip(place / "SIP", data.scans(64))
                subprocess.run(["tar", "-cf", "SIP.tar", "SIP/data", "SIP/sip.xml"], cwd=place, check=True)
            rows += [_cloned_and_copied(name, able, unable) for name in ("SIP", "SIP.tar")]
    except CannotMount as reason:
        return f"Cloning is not measured, since it needs root and xfsprogs: {reason}."
    return "\n".join(rows)


def _cloned_and_copied(name: str, able: Path, unable: Path) -> str:
    before = _used(able)
    pairs = [(timed(f"{PROCESS} {name}", able)[0], timed(f"{PROCESS} {name}", unable)[0]) for _ in range(3)]
    built(1, 64, unpacked=False)(able / "out")
    grown = _used(able) - before
    for place in (able, unable):
        shutil.rmtree(place / "out")
    ratios = [cloned / copied for cloned, copied in pairs]
    cloned, copied = map(statistics.median, zip(*pairs, strict=True))
    ratio = f"{statistics.median(ratios):.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
    kind = "tar" if name.endswith(".tar") else "folder"
    return f"| {kind} | {ratio} | {cloned:.2f} s | {copied:.2f} s | {grown / 10**6:.1f} MB |"


def _used(path: Path) -> int:
    os.sync()
    return shutil.disk_usage(path).used


MEASURES = (many_files, deflate64, cloning)
