"""Measures how quickly the desk answers in a folder of 50,000 packages."""

import statistics
import subprocess
import time
from pathlib import Path

import httpx
from msgspec.structs import replace

from sip_rights.report.model import ReportedMissing
from tests import builders as b
from tests.desk.holdings import DISPUTED, FREE, by

PACKAGES = 50_000
_PAGES = {
    "work list": ("/", "50,000 packages in all"),
    "search with one hit": ("/packages?q=package-49999", "1 package<"),
    "search that hits all": ("/packages?q=m%C3%BChlen+tal&page=1000", "Page 1,000 of 1,000"),
    "ranking of persons": ("/jobs/undefined?kind=death-year&page=100", "Page 100 of"),
}


def fill(folder: Path, count: int = PACKAGES) -> Path:
    """Fill a folder with reports as real holdings have them: of twenty, thirteen are `undefined` and one in review."""
    kinds = {"disputed": DISPUTED, "free": FREE, "undefined": by("Zeisig, Otto")}
    disputed, free, undefined = (b.process(b.sip(folder / name, xml)) for name, xml in kinds.items())
    b.process(folder / "free", folder / "large")
    for serial in range(1, count):
        report = disputed if serial % 20 == 0 else free if serial % 20 < 7 else undefined
        if report is undefined:
            person = ReportedMissing("death-year", f"Name {serial // 3}", (f"(DE-588){serial // 3}",))
            report = replace(report, missing=(person, ReportedMissing("catalogue-record")))
        report = replace(report, package=f"package-{serial}")
        b.write(folder / "large" / "reports" / f"{report.package}.json", report.to_json())
    return folder / "large"


def desk(folder: Path) -> str:
    with subprocess.Popen([b.COMMAND, "serve", fill(folder), "--lang", "en"], stdout=subprocess.PIPE) as serving:
        try:
            address = serving.stdout.readline().decode().strip()
            client = httpx.Client(base_url=address.partition("?")[0], trust_env=False, timeout=60)
            client.get(address)
            took = [f"{name} {_seconds(client, *page):.2f} s" for name, page in _PAGES.items()]
        finally:
            serving.terminate()
    return f"the desk with {PACKAGES:,} packages, target 0.5 s, median of nine: {', '.join(took)}"


def _seconds(client: httpx.Client, path: str, expected: str) -> float:
    times = []
    for _ in range(9):
        start = time.perf_counter()
        page = client.get(path).text
        times.append(time.perf_counter() - start)
        assert expected in page, path
    return statistics.median(times)


MEASURES = (desk,)
