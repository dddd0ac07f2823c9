"""Stores what a watcher must not forget when it is killed: delivered packages to move out of the inbox, hooks to run,
and packages in review.

Each such "note" is a small JSON file, and each kind of note has a folder, so that listing them costs only as much as
there is work left. The names of the notes' fields are a stored format.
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
    """The fields that all notes have. Names and paths are bytes, because a file name need not be valid text."""

    version: Literal[1] = 1
    name: bytes


class Handover(_Note, kw_only=True):
    """A note that a package's result is saved, and that the producer's delivered copy has yet to move to originals/."""

    outcome: Outcome
    source: bytes
    settled: str
    """The hash of file names, sizes and times that the package had when it was processed."""
    target: bytes
    """Where the delivered package goes, relative to the output folder."""
    marker: bytes | None
    """The path of the file that marks the package's upload as complete, if it has one."""
    report: str | None
    """The report as JSON, if a hook has yet to be queued for it."""
    digest: str = ""
    """The checksum that identifies this delivery in the package's history."""


class HookNote(_Note, kw_only=True):
    """A note that the hook (the operator's configured command) for a package's outcome has yet to succeed.

    The package's report is stored as JSON.
    """

    report: str


class ReviewNote(_Note, kw_only=True):
    """A note of where the delivered copy of a package in review lies, so that it can be moved once it is published."""

    path: bytes
    """The delivered copy's path, relative to the output folder."""
    digest: str = ""
    """The checksum that identifies this delivery in the package's history. It is empty in notes of version 1.0.0."""


class RefreshNote(_Note, kw_only=True):
    """A note that all stored packages, except those in `unfinished`, have been assessed with certain data and rules."""

    basis: str
    """A hash of the catalogue data and rights tables, the day, the rules and the program's version."""
    decisions: str
    """The value of `OutputFolder.decision_token()`, which changes with each staff decision, that was taken into
    account.
    """
    unfinished: list[bytes]


class Leftover(_Note, kw_only=True):
    """A note that a delivered package was copied to another file system, and is hidden in the inbox until deleted."""

    source: bytes
    copy: bytes
    """The copy's path, relative to the output folder."""
    until: float
    """The time before which the hidden package is not deleted, unless it is certain that nobody writes to it."""
    compared: str | None = None
    """The hash of file names, sizes and times that the hidden package had when it was found to equal its copy."""
    superseded: bool = False
    """True once a later delivery of the same name has been processed."""


class DeferralNote(_Note, kw_only=True):
    """A note of the failures of one delivered package for which the operator's `deferred` hook has already run."""

    source: bytes
    causes: list[str]


_N = TypeVar("_N", bound=_Note)


class Notes(Generic[_N]):
    """A folder in which a watcher saves one kind of note about its work, as a JSON file for each key.

    Whoever writes or deletes a note must hold that note's lock.
    """

    def __init__(self, output: OutputFolder, name: str, kind: type[_N]) -> None:
        self._output, self._folder, self._kind = output, output.work / name, kind

    def write(self, key: str, note: _N) -> None:
        self._output.make_folder(self._folder)
        with durable.replacing(self._folder / f"{key}.json", self._folder / f"{key}.draft") as file:
            file.write(msgspec.json.encode(note))

    def read(self, key: str) -> _N | None:
        """Load the watcher's note with this key from its JSON file, or return None if the file is missing or damaged.

        A damaged file is logged. Raises OSError if the file cannot be read or the output folder has gone.
        """
        try:
            return msgspec.json.decode((self._folder / f"{key}.json").read_bytes(), type=self._kind)
        except FileNotFoundError:
            self._output.confirm()  # Raises if the whole share has gone, since the note may then still exist.
            return None
        except msgspec.DecodeError as error:
            log.error("unreadable note ignored", file=str(self._folder / f"{key}.json"), cause=str(error))
            return None

    def drop(self, key: str) -> None:
        (self._folder / f"{key}.json").unlink(missing_ok=True)

    def __iter__(self) -> Iterator[str]:
        names = sorted(os.listdir(self._folder)) if self._folder.is_dir() else []
        return (name.removesuffix(".json") for name in names if name.endswith(".json"))
