"""Publishing a package so that it is whole or absent, whenever the process dies and whoever else is at work."""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sip_rights.base.errors import EnvironmentFault, SetupError
from sip_rights.base.files import durable
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, byte_size
from sip_rights.base.settings import Limits
from sip_rights.register import identity, transaction
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report

LATER = "later"
"""Below reports/: the reports of deliveries whose name belongs to a package that has been published."""
NEW = "new"


class OutputFolder:
    def __init__(self, path: Path, *, required: bool = False, identity: str | None = None) -> None:
        """A `required` folder must have an identity already. With an `identity`, no other folder will do."""
        self.path, self._required = path, required
        self.identity = identity
        """Once it is prepared, that of the folder to which this object keeps."""
        self.packages, self.reports = path / "packages", path / "reports"
        self.history, self.withdrawn, self.updates = path / "history", path / "withdrawn", path / "updates"
        self.work = path / ".sip-rights"
        self.staging, self.locks = self.work / "staging", self.work / "locks"
        self.stale_marker = self.work / "overview-is-stale"

    def prepare(self) -> None:
        """Raises EnvironmentFault if it is not the folder that is meant."""
        self.confirm()
        for folder in (self.packages, self.reports, self.staging, self.locks):
            self.make_folder(folder)

    def confirm(self) -> str:
        """The identity, which a new folder gets here. Raises EnvironmentFault if it is not the folder that is meant."""
        if self.identity:
            identity.confirm(self.path, self.identity)
        elif self.path.exists() and not self.path.is_dir():
            raise SetupError(Text("not-a-folder", path=str(self.path)))
        elif known := identity.read(self.path):
            self.identity = known
        elif self._required:
            raise EnvironmentFault(Finding("output-unknown", Place(str(self.path))))
        else:
            self.identity = identity.give(self.path)
        return self.identity

    def make_folder(self, path: Path) -> None:
        """The only way to create a folder in here: it never creates one in an empty mount point."""
        if not path.is_dir():
            identity.make_folder(self.path, self.confirm(), path.relative_to(self.path))

    def note_decision(self) -> None:
        """Tell a watcher. The decision is on disk by now, and holds even if this fails."""
        with suppress(OSError):
            (self.work / "decided").write_text(os.urandom(16).hex())

    def decisions(self) -> str:
        """Differs once somebody has decided something. Raises OSError."""
        with suppress(FileNotFoundError):
            return (self.work / "decided").read_text()
        return ""

    def lock(self, *name: str) -> durable.Lock:
        return durable.Lock(self.locks / durable.key_of(*name))

    @contextmanager
    def lock_package(
        self, name: str, *, wait: bool = True, proviso: Callable[[], None] = lambda: None
    ) -> Iterator["PackageLock"]:
        """The sole right to a name. A second run waits here, and then finds the first one's result.

        The `proviso` is called at the last moment before anything becomes visible, and may raise EnvironmentFault.
        """
        self.prepare()
        lock = PackageLock(self, name, proviso)
        file_lock = durable.Lock(self.locks / lock.stage.name)
        if not file_lock.acquire(wait=wait):
            raise BlockingIOError(errno.EBUSY, os.strerror(errno.EBUSY))
        try:
            self._clear(lock.stage)
            yield lock
        finally:
            with suppress(OSError):  # The next sweep tries again.
                self._clear(lock.stage)
            file_lock.release()

    def sweep(self) -> None:
        """Clear what dead processes have left. What a living one holds is locked, and stays."""
        for name in {*os.listdir(self.staging), *os.listdir(self.locks)}:
            if (lock := durable.Lock(self.locks / name)).acquire(wait=False):
                try:
                    self._clear(self.staging / name)
                finally:
                    lock.release()

    def _clear(self, stage: Path) -> None:
        """A change that has begun is carried through. Whatever else a stage holds was never meant to be seen."""
        if not stage.exists():
            return
        if transaction.is_under_way(stage):
            transaction.resume(self.path, stage)
            self.stale_marker.touch()
        self._finish_released(stage)
        durable.remove(stage)

    def _finish_released(self, stage: Path) -> None:
        """Version 1.0.0 wrote no plan: it moved a package into `old` once the successor was complete."""
        for name in os.listdir(stage / "old") if (stage / "old").exists() and (stage / "new").exists() else ():
            for ending in (".html", ".json"):
                if (stage / f"report{ending}").exists():
                    durable.rename(stage / f"report{ending}", self.reports / f"{name}{ending}")
            durable.rename(stage / "new", self.packages / name)
            self.stale_marker.touch()

    def report_stem(self, name: str, *, later: bool) -> Path:
        """The path of a report and its page, without the ending."""
        return self.reports / LATER / name if later else self.reports / name

    def page_of(self, name: str, report: Report) -> Path:
        return Path(f"{self.report_stem(name, later=report.page.startswith(f'reports/{LATER}/'))}.html")


class PackageLock:
    """A name, held for as long as it takes to prepare and make its changes."""

    def __init__(self, folder: OutputFolder, name: str, proviso: Callable[[], None]) -> None:
        self._folder, self._proviso = folder, proviso
        self.stage = folder.staging / durable.key_of("package", name)

    def place_for(self, what: str) -> Path:
        """An empty place in the stage. Raises OSError while an earlier change is unfinished."""
        self._open_stage()
        durable.remove(self.stage / what)
        return self.stage / what

    def _open_stage(self) -> None:
        transaction.resume(self._folder.path, self.stage)
        self.stage.mkdir(exist_ok=True)

    @property
    def package(self) -> Path:
        """Where the new package is, once it has been written to `place_for(NEW)`."""
        return self.stage / NEW

    def lack_of_room(self, size: int, limits: Limits) -> Finding | None:
        needed, free = size + limits.free_bytes, shutil.disk_usage(self._folder.staging).free
        if free >= needed:
            return None
        return Finding("disk-full", Place(str(self._folder.path)), needed=byte_size(needed), free=byte_size(free))

    def begin(self) -> Transaction:
        self._open_stage()
        return Transaction(self._folder.path, self.stage)

    def commit(self, change: Transaction) -> None:
        """Raises EnvironmentFault if the folder or the proviso does not hold any longer, and OSError."""
        self._folder.confirm()
        self._proviso()
        if change:
            self._folder.stale_marker.touch()
            change.commit(self._folder.make_folder)
            self._folder.stale_marker.touch()  # again, for an overview that was made in between
            durable.remove(self.stage)
