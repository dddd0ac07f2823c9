"""Changes the output folder by a list of renames. Once the list is on disk, whoever finds it carries it through."""

import os
from collections.abc import Callable
from os.path import lexists
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from sip_rights.base.files import durable

_FILE = "plan.json"


class _Operations(Struct, kw_only=True):
    """The content of plan.json: the renames and the appended lines that make up a transaction.

    Paths are relative to the output folder. They are bytes, because a file name need not be text.
    """

    version: Literal[1] = 1
    moves: list[tuple[bytes, bytes]] = []
    lines: list[tuple[bytes, bytes, bytes]] = []
    """For each line to append: the file's path, the header that a new file begins with, and the line."""


class Transaction:
    """Collects changes to the output folder `root`, of which none is visible before `commit`.

    New files are prepared in the folder `stage`, which is on the same file system.
    """

    def __init__(self, root: Path, stage: Path) -> None:
        self._root, self._stage, self._operations = root, stage, _Operations()
        self._unsynced: list[Path] = []

    def __bool__(self) -> bool:
        return bool(self._operations.moves)

    def move(self, source: Path, target: Path) -> None:
        """Schedule a file or folder to be renamed when the transaction is committed.

        A source directly in the staging folder replaces any file at `target`. For any other source, the rename is
        skipped if the source is gone or `target` exists.
        """
        self._operations.moves.append((self._relative(source), self._relative(target)))

    def put(self, target: Path, data: bytes) -> None:
        """Schedule `data` to be written to the file `target` when the transaction is committed, replacing any old file.

        The data is written to the staging folder now, so that the commit only has to rename it.
        """
        self._write(draft := self._place_in_stage(), data)
        self.move(draft, target)

    def _write(self, path: Path, data: bytes) -> None:
        """Write a file in the staging folder without syncing it to disk. `commit` syncs all such files together."""
        path.write_bytes(data)
        self._unsynced.append(path)

    def discard(self, path: Path) -> None:
        """Add the removal of a file or folder to the transaction, if it exists.

        It will be moved into the staging folder, and deleted with that folder.
        """
        if lexists(path):
            self.move(path, self._place_in_stage())

    def append(self, target: Path, line: bytes, *, head: bytes) -> None:
        """Schedule a line to be appended to the file `target` when the transaction is committed.

        If the file is new or empty, the header `head` is written first.
        """
        self._operations.lines.append((self._relative(target), head, line))

    def _place_in_stage(self) -> Path:
        """Return an unused path in the staging folder, for a new file or for a file that is to be discarded.

        The path changes only when a rename is added to the transaction.
        """
        return self._stage / str(len(self._operations.moves))

    def _relative(self, path: Path) -> bytes:
        return os.fsencode(path.relative_to(self._root))

    def commit(self, make_folder: Callable[[Path], None]) -> None:
        """Apply all of the transaction's changes to the output folder.

        The planned renames and appended lines are first saved in plan.json, and then carried out. `make_folder` is
        called to create each target's folder.

        Raises OSError. If plan.json was saved before the error, a later run finishes the transaction.
        """
        self._write(self._stage / "plan.draft", msgspec.json.encode(self._operations))
        for _, target in self._operations.moves:  # A lack of space or permission must show before the list is on disk.
            make_folder((self._root / os.fsdecode(target)).parent)
        durable.sync_all([*self._unsynced, self._stage.parent])
        durable.rename(self._stage / "plan.draft", self._stage / _FILE)
        _carry_out(self._operations, self._root, self._stage, resumed=False)


def is_under_way(stage: Path) -> bool:
    """Tell whether a staging folder holds a transaction that was committed and has not been finished."""
    return (stage / _FILE).exists()


def resume(root: Path, stage: Path) -> None:
    """Carry out the rest of an interrupted transaction whose list of renames is in the folder `stage`, if any."""
    if is_under_way(stage):
        _carry_out(msgspec.json.decode((stage / _FILE).read_bytes(), type=_Operations), root, stage, resumed=True)


def _carry_out(operations: _Operations, root: Path, stage: Path, *, resumed: bool) -> None:
    """Make a transaction's renames that are not done yet, append its lines to their files, and delete its plan.json."""
    moves = [(root / os.fsdecode(source), root / os.fsdecode(target)) for source, target in operations.moves]
    # A file that has left the stage shows that all earlier moves are done, whatever has happened to their files since.
    left = [count for count, (source, _) in enumerate(moves, 1) if source.parent == stage and not lexists(source)]
    for source, target in moves[max(left, default=0) :]:
        if source.parent == stage:
            os.replace(source, target)
        elif lexists(source) and not lexists(target):
            durable.rename(source, target)  # This move must be on disk before a successor takes the source's place.
    durable.sync_all(dict.fromkeys(target.parent for _, target in moves))
    for file, head, line in operations.lines:
        _append(root / os.fsdecode(file), head, line, stage, resumed=resumed)
    (stage / _FILE).unlink()


def _append(path: Path, head: bytes, line: bytes, stage: Path, *, resumed: bool) -> None:
    """Append a line to a file that several processes share, under a lock, and sync the file to disk.

    An empty file gets the header `head` first. If the file does not end with a line break, a line break is added first.
    `resumed` says that an interrupted transaction is being finished: the line is then skipped if the file already has
    it.
    """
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
