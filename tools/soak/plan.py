"""The sequence of deliveries and faults in a soak run. It follows from the seed; only the timing is the machine's."""

import random
from dataclasses import dataclass
from enum import StrEnum


class Fault(StrEnum):
    KILL_WATCHER = "kill a watcher"
    KILL_WORKER = "kill a worker"
    RESTART_REDIS = "restart Redis"
    UNMOUNT = "unmount the output folder"
    FILL_DISK = "fill the file system"
    SLOW_UPLOAD = "stall an upload"
    SECOND_DELIVERY = "deliver a name again"
    RULING = "enter a ruling"


@dataclass(frozen=True)
class Step:
    fault: Fault
    pause: float
    """Seconds between the step's ordinary delivery and its fault, so that faults meet every stage of the work."""
    lasts: int
    """For how many steps a fault holds, if it is one that holds."""
    seed: int
    """For the step's other choices: which process, which name, which content."""


def plan(seed: int, faults: int) -> list[Step]:
    chance = random.Random(seed)
    return [
        Step(chance.choice(list(Fault)), chance.uniform(0.05, 0.6), chance.randint(1, 3), chance.getrandbits(32))
        for _ in range(faults)
    ]
