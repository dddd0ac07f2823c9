"""Publishing a package so that it is whole or absent, whenever the process dies and whoever else is at work."""

import errno
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec

from sip_rights import durable
from sip_rights.findings import Finding, SetupError, Stop
from sip_rights.language import Place, Text, byte_size
from sip_rights.register import identity
from sip_rights.report.model import Report
from sip_rights.settings import Limits
from sip_rights.trees import same_content
from sip_rights.trouble import Hindrance

LATER = "later"
"""Below reports/: the reports of deliveries whose name belongs to a package that is already in place."""


class OutputFolder:
    def __init__(
        self, path: Path, *, overwrite: bool = False, required: bool = False, identity: str | None = None
    ) -> None:
        """A `required` folder must have an identity already. With an `identity`, no other folder will do."""
        self.path, self.overwrite, self._required = path, overwrite, required
        self.identity = identity
        """Once it is prepared, that of the folder to which this object keeps."""
        self.packages, self.reports = path / "packages", path / "reports"
        self.work = path / ".sip-rights"
        self.staging, self.locks = self.work / "staging", self.work / "locks"
        self.stale_marker = self.work / "overview-is-stale"

    def prepare(self) -> None:
        """Raises Hindrance if it is not the folder that is meant."""
        self.confirm()
        for folder in (self.packages, self.reports, self.staging, self.locks):
            self.make_folder(folder)

    def confirm(self) -> str:
        """The identity, which a new folder gets here. Raises Hindrance if it is not the folder that is meant."""
        if self.identity:
            identity.confirm(self.path, self.identity)
        elif self.path.exists() and not self.path.is_dir():
            raise SetupError(Text("not-a-folder", path=str(self.path)))
        elif known := identity.read(self.path):
            self.identity = known
        elif self._required:
            raise Hindrance(Finding("output-unknown", Place(str(self.path))))
        else:
            self.identity = identity.give(self.path)
        return self.identity

    def make_folder(self, path: Path) -> None:
        """The only way to create a folder in here: it never creates one in an empty mount point."""
        if not path.is_dir():
            identity.make_folder(self.path, self.confirm(), path.relative_to(self.path))

    def lock(self, *name: str) -> durable.Lock:
        return durable.Lock(self.locks / durable.key_of(*name))

    @contextmanager
    def slot(self, source: Path, *, wait: bool = True, proviso: Callable[[], None] = lambda: None) -> Iterator["Slot"]:
        """The sole right to a name. A second run waits here, and then finds the first one's result.

        The `proviso` is called at the last moment before anything becomes visible, and may raise Hindrance.
        """
        self.prepare()
        slot = Slot(self, source, proviso)
        lock = durable.Lock(self.locks / slot.stage.name)
        if not lock.acquire(wait=wait):
            raise BlockingIOError(errno.EBUSY, os.strerror(errno.EBUSY))
        try:
            self._clear(slot.stage)
            slot.stage.mkdir()
            yield slot
        finally:
            with suppress(OSError):  # The next sweep tries again.
                self._clear(slot.stage)
            lock.release()

    def sweep(self) -> None:
        """Clear what dead processes have left. What a living one holds is locked, and stays."""
        for name in {*os.listdir(self.staging), *os.listdir(self.locks)}:
            if (lock := durable.Lock(self.locks / name)).acquire(wait=False):
                try:
                    self._clear(self.staging / name)
                finally:
                    lock.release()

    def _clear(self, stage: Path) -> None:
        """An old package is moved aside only once its successor is complete, so such a change is carried through."""
        if not stage.exists():
            return
        for old in _set_aside(stage) if (stage / "new").exists() else ():
            self.install(stage, old)
        durable.remove(stage)

    def install(self, stage: Path, name: str) -> None:
        """The report first: no package is ever in place without it."""
        self.install_report(stage, self.reports / name)
        durable.rename(stage / "new", self.packages / name)
        self.drop_later_report(name)

    def install_report(self, stage: Path, stem: Path) -> None:
        self.stale_marker.touch()
        for ending in (".html", ".json"):
            if (stage / f"report{ending}").exists():
                os.replace(stage / f"report{ending}", f"{stem}{ending}")
        durable.sync(stem.parent)
        self.stale_marker.touch()  # again, for an overview that was made in between

    def drop_later_report(self, name: str) -> None:
        if (self.reports / LATER / f"{name}.json").exists():
            for ending in (".html", ".json"):
                (self.reports / LATER / f"{name}{ending}").unlink(missing_ok=True)
            self.stale_marker.touch()

    def report_path(self, name: str, *, ready: bool) -> Path:
        """Without its ending."""
        return (
            self.reports / name if ready or not os.path.lexists(self.packages / name) else self.reports / LATER / name
        )


class Slot:
    def __init__(self, folder: OutputFolder, source: Path, proviso: Callable[[], None]) -> None:
        self._folder, self._source, self._name, self._proviso = folder, source, source.name, proviso
        self.stage = folder.staging / durable.key_of("package", source.name)

    @property
    def package(self) -> Path:
        """Where to write the package."""
        return self.stage / "new"

    def lack_of_room(self, size: int, limits: Limits) -> Finding | None:
        needed, free = size + limits.free_bytes, shutil.disk_usage(self.stage).free
        if free >= needed:
            return None
        return Finding("disk-full", Place(str(self._folder.path)), needed=byte_size(needed), free=byte_size(free))

    def publish(self, report: Report) -> None:
        """Put the staged package in place. Raises Stop if a different one has its name."""
        folder, target = self._folder, self._folder.packages / self._name
        if not os.path.lexists(target):
            self._stage(report)
            folder.install(self.stage, self._name)
        elif same_content(self.stage / "new", target):
            # The report that tells how the record was built is worth more than one that says it was kept.
            if report.action != "kept" or not (folder.reports / f"{self._name}.json").exists():
                self._stage(report)
                folder.install_report(self.stage, folder.reports / self._name)
            self._proviso()
            durable.sync(folder.packages)  # Whoever put it there may have died before this.
            folder.drop_later_report(self._name)
        elif folder.overwrite and not self._source.resolve().is_relative_to(target.resolve()):
            self._stage(report)
            (self.stage / "old").mkdir()
            for each in (self.stage, folder.staging):
                durable.sync(each)
            durable.rename(target, self.stage / "old" / self._name)
            folder.install(self.stage, self._name)
        else:
            raise Stop(Finding("name-taken", Place(f"packages/{self._name}")))

    def file(self, report: Report) -> None:
        """Keep the report of a package that is not written."""
        if _set_aside(self.stage):
            return  # The stage holds a replacement that has begun, and will be carried through.
        durable.remove(self.stage / "new")
        stem = self._folder.report_path(self._name, ready=False)
        self._folder.make_folder(stem.parent)
        self._stage(report)
        self._folder.install_report(self.stage, stem)

    def _stage(self, report: Report) -> None:
        from sip_rights.report.pages import package_page  # jinja2 is slow to import

        durable.write(self.stage / "report.html", package_page(report).encode())
        durable.write(self.stage / "report.json", msgspec.json.format(msgspec.json.encode(report), indent=2) + b"\n")
        self._folder.confirm()
        self._proviso()


def _set_aside(stage: Path) -> list[str]:
    return os.listdir(stage / "old") if (stage / "old").exists() else []
