"""The queue of hooks (the operator's configured commands) that have yet to run, with one small file for each.

The file is written in the same transaction as the change that calls for the hook, so no crash loses it.
"""

import fcntl
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import Literal, TypeAlias

import msgspec
from msgspec import Struct

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report

HookEvent: TypeAlias = Outcome | Literal["updated"]


class _Note(Struct, frozen=True, kw_only=True):
    """The file of a queued hook: the package's escaped name, the number of its history entry, and the event."""

    version: Literal[1] = 1
    name: str
    entry: int
    event: str


class DueHook(Struct, frozen=True):
    """Holds what is needed to run the operator's command for an event: the package name, the event and the report."""

    name: str
    event: HookEvent
    report: Report


def note(folder: OutputFolder, transaction: Transaction, name: str, entry: int, event: HookEvent) -> None:
    """Add to the transaction a file that queues the hook (the operator's command) for `event` on the package `name`.

    `entry` is the number of the history entry that calls for the hook.
    """
    data = msgspec.json.encode(_Note(name=escaped(name), entry=entry, event=event))
    transaction.put(folder.due_hooks / f"{durable.key_of(name)}-{entry:06}-{event}", data)


def keys(folder: OutputFolder, name: str | None = None) -> list[str]:
    """Return the names of the files in the queue of hooks (the operator's commands that have yet to run).

    With `name`, only that package's files are returned. The files of each package are sorted in the order in which
    their hooks must run.
    """
    prefix = durable.key_of(name) if name is not None else ""
    found = os.listdir(folder.due_hooks) if folder.due_hooks.is_dir() else []
    return sorted(each for each in found if each.startswith(prefix) and not each.startswith("."))


def names_with_due_hooks(folder: OutputFolder, names: Iterable[str]) -> set[str]:
    """Return those of the package names for which a hook (the operator's command) has yet to run."""
    prefixes = {each.partition("-")[0] for each in keys(folder)}
    return {name for name in names if durable.key_of(name) in prefixes} if prefixes else set()


def read(folder: OutputFolder, key: str) -> DueHook | None:
    """Read a queued hook (an operator's command that has yet to run), and return its package name, event and report.

    `key` is the name of the hook's file in the queue. Returns None if the file is gone or damaged. Also returns None if
    the hook is obsolete, because the package has had another outcome, delivery or update since.

    The caller must hold `folder.lock("hook", key)`.
    """
    try:
        found = msgspec.json.decode((folder.due_hooks / key).read_bytes(), type=_Note)
    except (FileNotFoundError, msgspec.DecodeError):
        return None
    history = History(folder, unescaped(found.name))
    entry = history.entry(found.entry)
    if found.event == "updated":
        is_replaced = any(each.report.update for each in history.entries()[found.entry :])
        return None if is_replaced else DueHook(history.name, "updated", entry.report)
    holds = any(each.digest == entry.digest and each.report.outcome == found.event for each in history.current)
    return DueHook(history.name, Outcome(found.event), entry.report) if holds else None


def drop(folder: OutputFolder, key: str) -> None:
    """Remove from the queue a hook (the operator's command) that has run, or no longer has to."""
    (folder.due_hooks / key).unlink(missing_ok=True)


@contextmanager
def watching(folder: OutputFolder) -> Iterator[None]:
    """Mark the output folder as served by the `watch` command while the `with` block runs.

    Other runs of sip-rights see the mark. If they have no command configured for a queued hook, they leave the hook in
    the queue for `watch`.
    """
    with (folder.work / "watched").open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_SH)
        yield


def is_watched(folder: OutputFolder) -> bool:
    """Tell whether a `watch` process serves this output folder, and so will run the operator's queued commands."""
    with suppress(FileNotFoundError), (folder.work / "watched").open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False
