"""The simulated producer and staff of a soak run, who record what they have done for the audit."""

import os
import random
import shutil
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from tests.builders import PDM, file_entry, folder, mets, person, tree, use, write, zipped
from tools.soak.room import Room


@dataclass(frozen=True)
class Delivery:
    scan: bytes
    """Its payload, which no other delivery has."""
    content: dict[str, bytes]
    damaged: bool


def is_disputed(name: str) -> bool:
    """Tell whether a work's metadata contradicts itself, so that it is in review until staff decide its status.

    All other works are free until staff restrict them.
    """
    return name.startswith("disputed")


class Producer:
    def __init__(self, room: Room) -> None:
        self._inbox, self._workshop = room.inbox, room.folder / "workshop"
        self._workshop.mkdir()
        self.deliveries: dict[str, list[Delivery]] = defaultdict(list)
        self._waiting: list[tuple[Path, str]] = []

    def new_name(self, chance: random.Random, ending: str | None = None) -> str:
        kind = "disputed" if chance.random() < 0.2 else "free"
        return f"{kind}-{len(self.deliveries)}{ending or chance.choice(['', '.zip'])}"

    def _make(self, name: str, chance: random.Random) -> Path:
        scan, damaged = chance.randbytes(chance.randint(1_000, 200_000)), chance.random() < 0.1
        listed = file_entry("file://data/scan.tif", b"another" if damaged else scan)
        description = use(PDM) + (person("1900-1990") if is_disputed(name) else "")
        files = {"sip.xml": mets(description, files=[listed], external_id=f"id-{name}"), "data/scan.tif": scan}
        path = self._workshop / f"{name}-{len(self.deliveries[name])}"
        made = zipped(path, files, 0) if name.endswith(".zip") else folder(path, files)
        self.deliveries[name].append(Delivery(scan, tree(made), damaged))
        return made

    def deliver(self, name: str, chance: random.Random) -> None:
        self._waiting.append((self._make(name, chance), name))
        self.hand_over()

    def hand_over(self) -> bool:
        """Move waiting deliveries into the inbox, and tell whether none is left waiting.

        A name is delivered again only once its earlier delivery has left the inbox.
        """
        blocked = set()
        for made, name in list(self._waiting):
            if name in blocked or os.path.lexists(self._inbox / name):
                blocked.add(name)
            else:
                made.rename(self._inbox / name)
                self._waiting.remove((made, name))
        return not self._waiting

    def begin_upload(self, chance: random.Random) -> tuple[IO[bytes], bytes]:
        """Write the start of a delivery into the inbox, and return the open file and the bytes still to be written."""
        name = self.new_name(chance, ".zip")
        data = self._make(name, chance).read_bytes()
        upload, cut = (self._inbox / name).open("wb", buffering=0), chance.randrange(len(data))
        upload.write(data[:cut])
        return upload, data[cut:]

    def recent_name(self, chance: random.Random) -> str:
        """Pick the name of a recent delivery, which will mostly be still under way."""
        names = list(self.deliveries)
        return chance.choice(names[-3:] if chance.random() < 0.7 else names)


class Staff:
    """Enters rulings into the table. The rulings only ever protect, so each must stay in force."""

    def __init__(self, room: Room) -> None:
        self._table = room.table
        self.rulings: dict[str, float] = {}
        """When each name was restricted."""

    def rule(self, name: str) -> None:
        draft = shutil.copy(self._table, self._table.with_suffix(".draft"))
        if name not in self.rulings:
            write(draft, f"{draft.read_text()}{name};{'copyrighted' if is_disputed(name) else ''};personalRight\n")
        draft.replace(self._table)
        self.rulings.setdefault(name, time.time())
