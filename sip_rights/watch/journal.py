"""What a watcher must not forget when it is killed: originals to move, hooks to run, packages in review.

Each is a folder of small files, so that looking at them costs only as much as there is work left.
"""

import os
from collections.abc import Iterator
from typing import Generic, Literal, TypeVar

import msgspec
from msgspec import Struct

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.base.log import log
from sip_rights.register.folder import OutputFolder


class _Note(Struct, kw_only=True):
    """Names and paths are bytes, because a file name need not be text."""

    version: Literal[1] = 1
    name: bytes


class Handover(_Note, kw_only=True):
    """The result is on disk; the original has yet to leave."""

    outcome: Outcome
    source: bytes
    settled: str
    target: bytes
    """Below the output folder."""
    marker: bytes | None
    report: str | None
    """For the hook, if one is due."""
    digest: str = ""


class HookNote(_Note, kw_only=True):
    report: str


class ReviewNote(_Note, kw_only=True):
    path: bytes
    """Below the output folder."""
    digest: str = ""
    """By which the register knows the delivery. The first release noted none."""


class RefreshNote(_Note, kw_only=True):
    """Every package has been decided on this basis, except the unfinished."""

    basis: str
    decisions: str
    unfinished: list[bytes]


class Leftover(_Note, kw_only=True):
    """An original that has been copied to another file system, and is hidden in the inbox."""

    source: bytes
    copy: bytes
    """Below the output folder."""
    until: float
    """The time before which it stays, unless it is certain that nobody writes to it."""
    compared: str | None = None
    """The stamp with which it was found to equal its copy."""
    superseded: bool = False


class DeferralNote(_Note, kw_only=True):
    """The causes for which a delivery's `deferred` hook has run."""

    source: bytes
    causes: list[str]


_N = TypeVar("_N", bound=_Note)


class Notes(Generic[_N]):
    """Whoever writes or drops a note holds the lock for its key."""

    def __init__(self, output: OutputFolder, name: str, kind: type[_N]) -> None:
        self._output, self._folder, self._kind = output, output.work / name, kind

    def write(self, key: str, note: _N) -> None:
        self._output.make_folder(self._folder)
        with durable.replacing(self._folder / f"{key}.json", self._folder / f"{key}.draft") as file:
            file.write(msgspec.json.encode(note))

    def read(self, key: str) -> _N | None:
        try:
            return msgspec.json.decode((self._folder / f"{key}.json").read_bytes(), type=self._kind)
        except FileNotFoundError:
            self._output.confirm()  # A note that has gone with its share is still due.
            return None
        except msgspec.DecodeError as error:
            log.error("unreadable note ignored", file=str(self._folder / f"{key}.json"), cause=str(error))
            return None

    def drop(self, key: str) -> None:
        (self._folder / f"{key}.json").unlink(missing_ok=True)

    def __iter__(self) -> Iterator[str]:
        names = sorted(os.listdir(self._folder)) if self._folder.is_dir() else []
        return (name.removesuffix(".json") for name in names if name.endswith(".json"))
