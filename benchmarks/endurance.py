"""Measures whether a watcher grows with the work that it has done, and whether the overview stays quick."""

import os
import shutil
import statistics
import subprocess
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks import data
from benchmarks.measure import timed
from tests import builders as b


def _resident(pid: int) -> list[float]:
    """Return the resident memory of a process and of each of its children, in megabytes."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    pages = (int(Path(f"/proc/{each}/statm").read_text().split()[1]) for each in (pid, *children))
    return [count * os.sysconf("SC_PAGE_SIZE") / 10**6 for count in pages]


def watcher(folder: Path) -> str:
    inbox, done = folder / "inbox", folder / "done"
    inbox.mkdir()
    idle = f"sip-rights watch inbox --once --out {done}"
    timed(idle, folder)
    idle_before = statistics.median(timed(idle, folder)[0] for _ in range(9))
    sizes = []
    with subprocess.Popen(
        [b.COMMAND, "watch", inbox, "--out", done, "--settle", "0"], stderr=subprocess.DEVNULL
    ) as running:
        try:
            for thousand in range(10):
                for serial in range(1000):
                    data.small_zip(inbox / ".arriving", serial).rename(inbox / f"{thousand}-{serial}.zip")
                b.wait_until(lambda: not os.listdir(inbox), 600)
                sizes.append(_resident(running.pid))
        finally:
            running.terminate()
    assert len(os.listdir(done / "packages")) == 10_000
    idle_after = statistics.median(timed(idle, folder)[0] for _ in range(9))
    return (
        f"watcher after each 1,000 packages: {', '.join(f'{each[0]:.0f}' for each in sizes)} MB\n"
        f"its largest worker: {', '.join(f'{max(each[1:], default=0):.0f}' for each in sizes)} MB\n"
        f"an idle pass after 10,000 packages over one before: {idle_after / idle_before:.2f}"
    )


def overview(folder: Path) -> str:
    b.process(data.small_zip(folder / "first.zip", 0), folder / "big")
    report = (folder / "big" / "reports" / "first.zip.json").read_text()
    for serial in range(50_000):
        b.write(folder / "big" / "reports" / f"{serial}.zip.json", report.replace("first", f"package-{serial}"))
    first, peak = timed("sip-rights process first.zip --out big", folder)
    later, _ = timed("sip-rights process first.zip --out big", folder)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        steps = {
            "open": lambda: page.goto((folder / "big" / "index.html").as_uri()),
            "sort": lambda: page.click("#packages th button"),
            "search": lambda: page.fill("#search", "package-49999"),
        }
        took = []
        for name, step in steps.items():
            start = time.perf_counter()
            step()
            took.append(f"{name} {time.perf_counter() - start:.2f} s")
        assert page.locator("#packages tbody tr").count() == 1
    return (
        f"50,000 reports: read all {first:.1f} s in {peak:.0f} MB; one more package {later:.1f} s\n"
        f"index.html in Chromium: {', '.join(took)}"
    )


MEASURES = LONG = (watcher, overview)
