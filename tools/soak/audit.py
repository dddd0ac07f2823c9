"""Checks the four promises in a soak run, from the files alone and without the product's own code."""

import json
import os
import zipfile
from collections import Counter
from pathlib import Path

from tests.builders import tree
from tools.soak.people import Delivery, Producer, Staff, is_disputed
from tools.soak.room import Room

GRACE = 0.5
"""Seconds. No lock binds the staff's editor, so a ruling may fall between a job's last look and its rename."""


class Audit:
    def __init__(self, room: Room, producer: Producer, staff: Staff) -> None:
        self._room, self._producer, self._staff = room, producer, staff
        self._packages = room.share / "packages"
        self._seen: dict[str, tuple[int, int]] = {}
        self._published: dict[str, tuple[Delivery, bool]] = {}
        """For each name, the delivery that was last seen in place, and whether it was restricted."""
        self.publications = 0
        self.overtaken: list[float] = []
        """By how many seconds a ruling was older than a package that lacked it."""

    def look(self) -> None:
        """Check the published packages for all that must hold at every moment."""
        for name in os.listdir(self._packages):
            path = self._packages / name
            before = _identity(path)
            if before is None or before == self._seen.get(name):
                continue
            try:
                files = _files(path)
            except (OSError, zipfile.BadZipFile):
                files = {}
            if _identity(path) == before:  # It was not replaced while we read it.
                self._seen[name] = before
                self._check(name, files, published_at=before[1] / 1e9)

    def _check(self, name: str, files: dict[str, bytes], published_at: float) -> None:
        self.publications += 1
        assert files.keys() == {"sip.xml", "data/scan.tif"}, f"{name} is partial: {list(files)}"
        assert files["sip.xml"].endswith(b"</mets:mets>\n"), f"the METS of {name} is partial"
        deliveries = self._producer.deliveries.get(name, [])
        delivery = next((each for each in deliveries if each.scan == files["data/scan.tif"]), None)
        assert delivery and not delivery.damaged, f"{name} is no sound delivery of that name"
        restricted = b"personalRight" in files["sip.xml"]
        earlier, was_restricted = self._published.get(name, (delivery, False))
        assert deliveries.index(earlier) <= deliveries.index(delivery), f"{name} went back to a replaced delivery"
        assert restricted or not was_restricted, f"{name} has lost its restriction"
        assert restricted or not is_disputed(name), f"{name} was published with no decision"
        if not restricted and (late := published_at - self._staff.rulings.get(name, float("inf"))) > 0:
            assert late < GRACE, f"{name} was published free {late:.2f} seconds after its ruling"
            self.overtaken.append(late)
        self._published[name] = delivery, restricted

    def shortfalls(self) -> list[str]:
        """Return what is still wrong or undone. Once the faults have stopped and the work is done, nothing may be."""
        self.look()
        found = [f"{name} is still in the inbox" for name in os.listdir(self._room.inbox)]
        found += [f"{name} is still staged" for name in os.listdir(self._room.share / ".sip-rights" / "staging")]
        return found or [*self._of_originals(), *self._of_packages()]

    def _of_originals(self) -> list[str]:
        kept = Counter()
        for path in self._room.share.glob("originals/*/*"):
            for original in path.iterdir() if ".delivery-" in path.name else [path]:
                kept[original.name, hash(tuple(tree(original).items()))] += 1
        delivered = Counter(
            (name, hash(tuple(each.content.items())))
            for name, deliveries in self._producer.deliveries.items()
            for each in deliveries
        )
        lost = [f"an original of {name} is lost or changed" for name, _ in delivered - kept]
        return lost + [f"an original of {name} is doubled or partial" for name, _ in kept - delivered]

    def _of_packages(self) -> list[str]:
        found, hooked = [], self._room.hooked.read_text().split() if self._room.hooked.exists() else []
        for name, deliveries in self._producer.deliveries.items():
            sound, ruled = [each for each in deliveries if not each.damaged], name in self._staff.rulings
            if not (self._room.share / "reports" / f"{name}.json").exists():
                found.append(f"{name} has no report")
            elif not sound or (is_disputed(name) and not ruled):
                continue
            elif not (self._packages / name).exists() or self._published.get(name) != (sound[-1], ruled):
                found.append(f"{name} is not in place as last delivered and ruled")
            elif not self._report_agrees(name, ruled):
                found.append(f"the report of {name} is not that of its package")
            elif name not in hooked:
                found.append(f"the hook of {name} has not run")
        return found

    def _report_agrees(self, name: str, ruled: bool) -> bool:
        report = json.loads((self._room.share / "reports" / f"{name}.json").read_text())
        return report["outcome"] == "ready" and bool(report["rights"]["restrictions"]) == ruled

    def check_logs(self) -> None:
        for service in self._room.services:
            for line in service.log.read_text().splitlines():
                assert "Traceback" not in line and "internal error" not in line, f"{service.name} says: {line}"


def _identity(path: Path) -> tuple[int, int] | None:
    """Return a package's inode and change time, or None if it has gone. The rename that published it set that time."""
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_ctime_ns


def _files(path: Path) -> dict[str, bytes]:
    if path.is_dir():
        return tree(path)
    with zipfile.ZipFile(path) as archive:
        assert len(set(archive.namelist())) == len(archive.namelist()), f"{path.name} has a member twice"
        return {name: archive.read(name) for name in archive.namelist()}
