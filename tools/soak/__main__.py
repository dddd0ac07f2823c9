"""Runs the soak: `python -m tools.soak [--seed N] [--faults N]`. `make soak` gives it the mount namespace it needs."""

import argparse
import random
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from tools.soak.audit import Audit
from tools.soak.people import Producer, Staff
from tools.soak.plan import Fault, Step, plan
from tools.soak.room import Room

_FAULTS_A_ROUND = 50
"""After so many, the faults stop until all work is done, and everything is audited."""
_FAULTS_A_ROOM = 200
"""Each ruling has every package of the folder decided again, so a new folder keeps the pace up."""
_PATIENCE = 60


class Soak:
    def __init__(self, room: Room) -> None:
        self._room, self.producer, self._staff = room, Producer(room), Staff(room)
        self.audit = Audit(room, self.producer, self._staff)
        self._mends: list[tuple[int, Callable[[], object]]] = []
        """What ends each fault that holds, and in how many steps."""

    def round(self, steps: list[Step]) -> None:
        for step in steps:
            chance = random.Random(step.seed)
            self.producer.deliver(self.producer.new_name(chance), chance)
            self._wait(step.pause)
            self._mend(1)
            if mend := self._strike(step.fault, chance):
                self._mends.append((step.lasts, mend))
        self._mend(sys.maxsize)
        deadline = time.monotonic() + _PATIENCE
        while shortfalls := self._shortfalls():
            assert time.monotonic() < deadline, "; ".join(shortfalls)
            self._wait(0.5)
        self.audit.check_logs()

    def _shortfalls(self) -> list[str]:
        try:
            return self.audit.shortfalls() if self.producer.hand_over() else ["a delivery cannot be handed over"]
        except FileNotFoundError as error:  # It is being moved.
            return [str(error)]

    def _wait(self, seconds: float) -> None:
        until = time.monotonic() + seconds
        while time.monotonic() < until:
            self.audit.look()
            self.producer.hand_over()
            for service in self._room.services:
                service.supervise()
            time.sleep(0.03)

    def _mend(self, steps: int) -> None:
        for left, mend in self._mends:
            if left <= steps:
                mend()
        self._mends = [(left - steps, mend) for left, mend in self._mends if left > steps]

    def _strike(self, fault: Fault, chance: random.Random) -> Callable[[], object] | None:
        room = self._room
        match fault:
            case Fault.KILL_WATCHER | Fault.KILL_WORKER:
                service = chance.choice(room.watchers if fault is Fault.KILL_WATCHER else room.workers)
                room.wait_for(service)
                service.kill(chance.choice(["children", "main", "group"]))
            case Fault.RESTART_REDIS:
                room.stop_redis()
                return room.start_redis
            case Fault.UNMOUNT:
                room.unmount()
                return room.mount
            case Fault.FILL_DISK:
                room.fill(spare=chance.choice([0, chance.randrange(300_000)]))
                return room.make_room
            case Fault.SLOW_UPLOAD:
                upload, rest = self.producer.begin_upload(chance)
                return lambda: (upload.write(rest), upload.close())
            case Fault.SECOND_DELIVERY:
                self.producer.deliver(self.producer.recent_name(chance), chance)
            case Fault.RULING:
                self._staff.rule(self.producer.recent_name(chance))
        return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=random.randrange(10**6))
    parser.add_argument("--faults", type=int, default=2000)
    arguments = parser.parse_args()
    steps, clean, start = plan(arguments.seed, arguments.faults), 0, time.monotonic()
    deliveries, publications, overtaken = 0, 0, []
    print(f"seed {arguments.seed}", flush=True)
    while clean < len(steps):
        room = Room(Path(tempfile.mkdtemp(prefix="sip-rights-soak-")))
        soak, passed = Soak(room), False
        try:
            for first in range(clean, min(clean + _FAULTS_A_ROOM, len(steps)), _FAULTS_A_ROUND):
                soak.round(steps[first : first + _FAULTS_A_ROUND])
                clean = min(first + _FAULTS_A_ROUND, len(steps))
                print(f"{clean} faults clean after {time.monotonic() - start:.0f} s", flush=True)
            passed = True
        except AssertionError as error:
            print(f"FAILED after {clean} clean faults: {error}\nThe logs and folders are in {room.folder}")
            return 1
        finally:
            room.close(keep=not passed)
        shutil.rmtree(room.folder)
        deliveries += sum(map(len, soak.producer.deliveries.values()))
        publications, overtaken = publications + soak.audit.publications, overtaken + soak.audit.overtaken
    for fault, count in sorted(Counter(step.fault for step in steps).items()):
        print(f"{count:5} times: {fault}")
    print(f"{deliveries} deliveries, {publications} publications audited")
    print(f"{len(overtaken)} were overtaken by a ruling, by at most {max(overtaken, default=0):.3f} s, and replaced")
    return 0


if __name__ == "__main__":
    sys.exit(main())
