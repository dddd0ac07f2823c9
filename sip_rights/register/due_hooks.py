"""Keeps a note for each hook that has yet to run. The note is written with its change, so no crash loses it."""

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
    """The stored form of a due hook: the package's escaped name, the number of its history entry, and the event."""

    version: Literal[1] = 1
    name: str
    entry: int
    event: str


class DueHook(Struct, frozen=True):
    """Holds what is needed to run a hook: the package's name, the event, and the report to hand over."""

    name: str
    event: HookEvent
    report: Report


def note(folder: OutputFolder, transaction: Transaction, name: str, entry: int, event: HookEvent) -> None:
    """Add to the transaction a note that the hook for `event` is due, because of the history entry number `entry`."""
    data = msgspec.json.encode(_Note(name=escaped(name), entry=entry, event=event))
    transaction.put(folder.due_hooks / f"{durable.key_of(name)}-{entry:06}-{event}", data)


def keys(folder: OutputFolder, name: str | None = None) -> list[str]:
    """Return the keys of the due hooks of one package, or of all. A package's keys are in the order to run them in."""
    prefix = durable.key_of(name) if name is not None else ""
    found = os.listdir(folder.due_hooks) if folder.due_hooks.is_dir() else []
    return sorted(each for each in found if each.startswith(prefix) and not each.startswith("."))


def names_with_due_hooks(folder: OutputFolder, names: Iterable[str]) -> set[str]:
    """Return those of the package names for which a hook is due."""
    prefixes = {each.partition("-")[0] for each in keys(folder)}
    return {name for name in names if durable.key_of(name) in prefixes} if prefixes else set()


def read(folder: OutputFolder, key: str) -> DueHook | None:
    """Return the due hook with this key, or None if its note is gone or damaged, or a later entry has overtaken it.

    The caller holds `folder.lock("hook", key)`.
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
    """Remove the note of a hook that has run, or no longer has to."""
    (folder.due_hooks / key).unlink(missing_ok=True)


@contextmanager
def watching(folder: OutputFolder) -> Iterator[None]:
    """Mark the folder as watched while the block runs. A command that has no hook then leaves the notes alone."""
    with (folder.work / "watched").open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_SH)
        yield


def is_watched(folder: OutputFolder) -> bool:
    """Tell whether a watcher is at work on this folder, and so will run the due hooks."""
    with suppress(FileNotFoundError), (folder.work / "watched").open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False
