"""The hooks that a change has made due. Each is noted together with its change, so that no crash loses it."""

import fcntl
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

import msgspec

from sip_rights.base.files import durable
from sip_rights.base.findings import Outcome
from sip_rights.register.escaping import escaped, unescaped
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report

HookEvent: TypeAlias = Outcome | Literal["updated"]


class _Note(msgspec.Struct, frozen=True, kw_only=True):
    version: Literal[1] = 1
    name: str
    entry: int
    event: str


@dataclass(frozen=True)
class DueHook:
    name: str
    event: HookEvent
    report: Report


def note(folder: OutputFolder, transaction: Transaction, name: str, entry: int, event: HookEvent) -> None:
    data = msgspec.json.encode(_Note(name=escaped(name), entry=entry, event=event))
    transaction.put(_path(folder, f"{durable.key_of(name)}-{entry:06}-{event}"), data)


def _path(folder: OutputFolder, key: str) -> Path:
    return folder.work / "due" / key


def keys(folder: OutputFolder, name: str | None = None) -> list[str]:
    """Those of one name are in the order in which they should run."""
    start = durable.key_of(name) if name is not None else ""
    found = os.listdir(_path(folder, "")) if _path(folder, "").is_dir() else []
    return sorted(each for each in found if each.startswith(start) and not each.startswith("."))


def among(folder: OutputFolder, names: Iterable[str]) -> set[str]:
    """Those for which a hook is due."""
    starts = {each.partition("-")[0] for each in keys(folder)}
    return {name for name in names if durable.key_of(name) in starts} if starts else set()


def read(folder: OutputFolder, key: str) -> DueHook | None:
    """None if it is done, or a later entry has overtaken it. The caller holds `folder.lock("hook", key)`."""
    try:
        found = msgspec.json.decode(_path(folder, key).read_bytes(), type=_Note)
    except (FileNotFoundError, msgspec.DecodeError):
        return None
    history = History(folder, unescaped(found.name))
    entry = history.entry(found.entry)
    report = entry.report
    if found.event == "updated":
        is_replaced = any(each.report.update for each in history.entries()[found.entry :])
        return None if is_replaced else DueHook(history.name, "updated", report)
    holds = any(each.digest == entry.digest and each.report.outcome == found.event for each in history.current)
    return DueHook(history.name, Outcome(found.event), report) if holds else None


def drop(folder: OutputFolder, key: str) -> None:
    _path(folder, key).unlink(missing_ok=True)


@contextmanager
def watching(folder: OutputFolder) -> Iterator[None]:
    """While a watcher is in here, a command that knows no hook leaves the notes to it."""
    with (folder.work / "watched").open("a+b") as file:
        fcntl.flock(file, fcntl.LOCK_SH)
        yield


def is_watched(folder: OutputFolder) -> bool:
    with suppress(FileNotFoundError), (folder.work / "watched").open("r+b") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False
