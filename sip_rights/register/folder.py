"""The output folder and its locks. A package is whole or absent, whenever a process dies and whoever else is at work.

Each change to a package is prepared in a folder of its own below .sip-rights/staging/, called its stage.
"""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sip_rights.base.errors import EnvironmentFault, SetupError
from sip_rights.base.files import durable
from sip_rights.base.files.system_files import is_system_file
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, byte_size
from sip_rights.base.settings import Limits
from sip_rights.register import identity, transaction
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Report

LATER = "later"
"""The folder below reports/ for reports on unpublished deliveries that have the name of a published package."""
NEW = "new"
"""The name under which a new package is written in its staging folder."""


def list_folder(path: Path) -> list[str]:
    """Return the names in a folder, without system files such as Thumbs.db. A missing folder has none."""
    return [each for each in os.listdir(path) if not is_system_file(each)] if path.is_dir() else []


class OutputFolder:
    """Knows the paths in an output folder, checks that it is the right folder, and hands out its locks."""

    def __init__(self, path: Path, *, required: bool = False, identity: str | None = None) -> None:
        """Set up the paths of the output folder at `path`, without touching the disk.

        The two options are checked later, by `confirm`. With `required`, the folder must already have an ID in its
        identity.json. `identity` is the ID that this file must hold.
        """
        self.path, self._required = path, required
        self.identity = identity
        """The ID that identity.json must hold. Unless it is given, it is None until the first `confirm`."""
        self.packages, self.reports = path / "packages", path / "reports"
        self.history, self.withdrawn, self.updates = path / "history", path / "withdrawn", path / "updates"
        self.work = path / ".sip-rights"
        self.staging, self.locks = self.work / "staging", self.work / "locks"
        self.due_hooks, self.stale_marker = self.work / "due", self.work / "overview-is-stale"

    def prepare(self) -> None:
        """Check the output folder's ID, and create the subfolders that every run needs.

        A new output folder is created if that is allowed. Raises EnvironmentFault for a wrong or missing ID, and
        SetupError if the path is not a folder.
        """
        self.confirm()
        for folder in (self.packages, self.reports, self.staging, self.locks):
            self.make_folder(folder)

    def confirm(self) -> str:
        """Check that the expected output folder is at the path, and return the ID in the folder's identity.json.

        A new folder is created and given an ID, unless the folder is `required` or a certain ID is expected. Raises
        EnvironmentFault if the ID is wrong or missing, and SetupError if the path is not a folder.
        """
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
        """Create a folder inside the output folder, unless it exists.

        Always use this instead of `mkdir`, because it never creates a folder in an empty mount point.
        """
        if not path.is_dir():
            identity.make_folder(self.path, self.confirm(), path.relative_to(self.path))

    def note_decision(self) -> None:
        """Tell a running `watch` command that staff have decided something, by writing a new random token to a file.

        A failure is ignored, because the decision itself is on disk.
        """
        with suppress(OSError):
            (self.work / "decided").write_text(os.urandom(16).hex())

    def decision_token(self) -> str:
        """Return the random text that is rewritten in the output folder after each staff decision.

        A changed text tells the caller that there is a new decision. The text is "" before the first decision. Raises
        OSError if the file cannot be read.
        """
        with suppress(FileNotFoundError):
            return (self.work / "decided").read_text()
        return ""

    def lock(self, *name: str) -> durable.Lock:
        """Return the output folder's file lock of this name, which has yet to be acquired."""
        return durable.Lock(self.locks / durable.key_of(*name))

    @contextmanager
    def lock_package(
        self, name: str, *, wait: bool = True, guard: Callable[[], None] = lambda: None
    ) -> Iterator["PackageLock"]:
        """Lock a package name for a `with` block, and yield the `PackageLock` through which its files are changed.

        If another run holds the lock, the call waits, and the block then sees that run's result. With `wait=False` the
        call raises BlockingIOError instead.

        Before and after the block, any interrupted transaction on the package is finished, and the package's staging
        folder is deleted. `guard` is called just before a change becomes visible, and may raise EnvironmentFault to
        prevent the change.
        """
        self.prepare()
        lock = PackageLock(self, name, guard)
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

    def clear_abandoned(self) -> None:
        """Clean up after dead processes: finish their transactions, and delete their staging folders and lock files.

        A running process still holds its locks, so its files are left alone.
        """
        for name in {*os.listdir(self.staging), *os.listdir(self.locks)}:
            if (lock := durable.Lock(self.locks / name)).acquire(wait=False):
                try:
                    self._clear(self.staging / name)
                finally:
                    lock.release()

    def _clear(self, stage: Path) -> None:
        """Delete a package's staging folder, after finishing any transaction that was interrupted there.

        Any other files in the folder are drafts that were never committed. If a transaction was finished, the overview
        page is marked as out of date.
        """
        if not stage.exists():
            return
        if transaction.is_under_way(stage):
            transaction.resume(self.path, stage)
            self.stale_marker.touch()
        self._finish_v1_0_replacement(stage)
        durable.remove(stage)

    def _finish_v1_0_replacement(self, stage: Path) -> None:
        """Finish the replacement of a package in packages/ that sip-rights 1.0.0 left half done in a staging folder.

        That version wrote no list of renames. It moved the previous package into `old` once the new package in `new`
        was complete. So if both folders exist, the new package and its report are moved into place.
        """
        for name in os.listdir(stage / "old") if (stage / "old").exists() and (stage / "new").exists() else ():
            for ending in (".html", ".json"):
                if (stage / f"report{ending}").exists():
                    durable.rename(stage / f"report{ending}", self.reports / f"{name}{ending}")
            durable.rename(stage / "new", self.packages / name)
            self.stale_marker.touch()

    def report_stem(self, name: str, *, later: bool) -> Path:
        """Return the path of a package's report, without the ending .json or .html.

        The path is in reports/, or with `later` in reports/later/. That subfolder is for newer deliveries that have not
        replaced the package of the same name in packages/.
        """
        return self.reports / LATER / name if later else self.reports / name

    def page_of(self, name: str, report: Report) -> Path:
        """Return the path of a report's HTML page, in reports/ or in reports/later/."""
        return Path(f"{self.report_stem(name, later=report.page.startswith(f'reports/{LATER}/'))}.html")


class PackageLock:
    """Gives whoever holds the lock on a package name a staging folder to prepare changes in, and commits them."""

    def __init__(self, folder: OutputFolder, name: str, guard: Callable[[], None]) -> None:
        self._folder, self._guard = folder, guard
        self.stage = folder.staging / durable.key_of("package", name)
        self.package = self.stage / NEW
        """Where the new package is, once it has been written to `empty_path(NEW)`."""

    def empty_path(self, name: str) -> Path:
        """Return a free path called `name` in the package's staging folder, deleting any file or folder of that name.

        Any interrupted transaction in the staging folder is finished first. Raises OSError if a file operation fails.
        """
        self._open_stage()
        durable.remove(self.stage / name)
        return self.stage / name

    def _open_stage(self) -> None:
        """Finish any interrupted transaction in the package's staging folder, and create that folder if missing."""
        transaction.resume(self._folder.path, self.stage)
        self.stage.mkdir(exist_ok=True)

    def check_space(self, size: int, limits: Limits) -> Finding | None:
        """Return a `disk-full` finding if writing `size` bytes would leave less free than the limits demand."""
        needed, free = size + limits.free_bytes, shutil.disk_usage(self._folder.staging).free
        if free >= needed:
            return None
        return Finding("disk-full", Place(str(self._folder.path)), needed=byte_size(needed), free=byte_size(free))

    def begin(self) -> Transaction:
        self._open_stage()
        return Transaction(self._folder.path, self.stage)

    def commit(self, change: Transaction) -> None:
        """Apply a transaction's prepared file changes to the output folder.

        The overview page (index.html) is marked as out of date, and the staging folder is deleted. An empty transaction
        changes nothing.

        Raises EnvironmentFault, before any change, if the output folder has gone or the lock's `guard` function
        refuses. Raises OSError if a file operation fails.
        """
        self._folder.confirm()
        self._guard()
        if change:
            self._folder.stale_marker.touch()
            change.commit(self._folder.make_folder)
            self._folder.stale_marker.touch()  # Again, in case the overview was rebuilt during the commit.
            durable.remove(self.stage)
