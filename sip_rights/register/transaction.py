"""A change to the output folder is a list of renames. Once the list is on disk, whoever finds it carries it through."""

import os
from collections.abc import Callable
from os.path import lexists
from pathlib import Path
from typing import Literal

import msgspec

from sip_rights.base.files import durable

_FILE = "plan.json"


class _Steps(msgspec.Struct, kw_only=True):
    """Paths count from the output folder. They are bytes, because a file name need not be text."""

    version: Literal[1] = 1
    moves: list[tuple[bytes, bytes]] = []
    lines: list[tuple[bytes, bytes, bytes]] = []
    """To add at the end of a file: its path, what a new file begins with, and the line."""


class Transaction:
    """Files are prepared in the `stage`, on the same file system, and nothing shows before `commit`."""

    def __init__(self, root: Path, stage: Path) -> None:
        self._root, self._stage, self._steps = root, stage, _Steps()
        self._unsynced: list[Path] = []

    def __bool__(self) -> bool:
        return bool(self._steps.moves)

    def move(self, source: Path, target: Path) -> None:
        self._steps.moves.append((self._relative(source), self._relative(target)))

    def put(self, target: Path, data: bytes) -> None:
        self._write(draft := self._place_in_stage(), data)
        self.move(draft, target)

    def _write(self, path: Path, data: bytes) -> None:
        """All are synced together at the end."""
        path.write_bytes(data)
        self._unsynced.append(path)

    def discard(self, path: Path) -> None:
        if lexists(path):
            self.move(path, self._place_in_stage())

    def append(self, target: Path, line: bytes, *, head: bytes) -> None:
        self._steps.lines.append((self._relative(target), head, line))

    def _place_in_stage(self) -> Path:
        return self._stage / str(len(self._steps.moves))

    def _relative(self, path: Path) -> bytes:
        return os.fsencode(path.relative_to(self._root))

    def commit(self, make_folder: Callable[[Path], None]) -> None:
        """Raises OSError. If the plan is on disk by then, it is carried through later."""
        self._write(self._stage / "plan.draft", msgspec.json.encode(self._steps))
        for _, target in self._steps.moves:  # What can fail for lack of space or permission fails before the plan.
            make_folder((self._root / os.fsdecode(target)).parent)
        durable.sync_all([*self._unsynced, self._stage.parent])
        durable.rename(self._stage / "plan.draft", self._stage / _FILE)
        _carry_out(self._steps, self._root, self._stage, resumed=False)


def is_under_way(stage: Path) -> bool:
    return (stage / _FILE).exists()


def resume(root: Path, stage: Path) -> None:
    """Finish the plan that a stage holds, if it holds one."""
    if is_under_way(stage):
        _carry_out(msgspec.json.decode((stage / _FILE).read_bytes(), type=_Steps), root, stage, resumed=True)


def _carry_out(steps: _Steps, root: Path, stage: Path, *, resumed: bool) -> None:
    moves = [(root / os.fsdecode(source), root / os.fsdecode(target)) for source, target in steps.moves]
    # A file that has left the stage shows that all before it is done, whatever has happened to their places since.
    left = [count for count, (source, _) in enumerate(moves, 1) if source.parent == stage and not lexists(source)]
    for source, target in moves[max(left, default=0) :]:
        if source.parent == stage:
            os.replace(source, target)
        elif lexists(source) and not lexists(target):
            durable.rename(source, target)  # On disk before a successor can take its place.
    durable.sync_all(dict.fromkeys(target.parent for _, target in moves))
    for file, head, line in steps.lines:
        _append(root / os.fsdecode(file), head, line, stage, resumed=resumed)
    (stage / _FILE).unlink()


def _append(path: Path, head: bytes, line: bytes, stage: Path, *, resumed: bool) -> None:
    with durable.Lock(stage.parent.parent / f"{path.name}.lock"), path.open("a+b") as file:
        if not (size := file.seek(0, os.SEEK_END)):
            line = head + line
        else:
            file.seek(0 if resumed else size - 1)
            known = file.read()
            if resumed and line in known:
                return
            line = line if known.endswith(b"\n") else b"\r\n" + line
        file.write(line)
        file.flush()
        os.fsync(file.fileno())
        durable.sync(path.parent)
