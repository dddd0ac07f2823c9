"""Writes that survive a power cut, and locks that end with the process that holds them."""

import fcntl
import hashlib
import os
import shutil
import stat
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Self


def sync(path: Path | str) -> None:
    """Force a file's content, or a folder's list of names, to disk."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def sync_all(paths: Iterable[Path]) -> None:
    """Force several files or folders to disk at the same time, each in a thread. Raises the first OSError.

    A disk or a file server answers several such requests in about the time of one.
    """
    errors: list[OSError] = []

    def sync_one(path: Path) -> None:
        try:
            sync(path)
        except OSError as error:
            errors.append(error)

    threads = []
    try:
        for path in paths:
            (thread := threading.Thread(target=sync_one, args=(path,))).start()
            threads.append(thread)
    finally:
        for thread in threads:
            thread.join()
    if errors:
        raise errors[0]


def make_folder(path: Path) -> None:
    """Create a folder and its parents, so that they are still there after a power cut."""
    if not path.is_dir():
        make_folder(path.parent)
        path.mkdir(exist_ok=True)
        sync(path.parent)


def write(path: Path, data: bytes) -> None:
    """Write a file and force its content to disk. The folder that lists the file is not synced."""
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def rename(source: Path, target: Path) -> None:
    """Rename a file or folder, replacing any file at `target`, and force the change to disk.

    Both parent folders are synced, so that after a power cut only the new name exists.
    """
    os.replace(source, target)
    sync(target.parent)
    if source.parent != target.parent:
        sync(source.parent)


@contextmanager
def replacing(path: Path, draft: Path) -> Iterator[IO[bytes]]:
    """Open `draft` for writing, and rename it to `path` once it is complete and on disk.

    If the block raises an exception, the draft is deleted and `path` stays as it was.
    """
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        rename(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def remove(path: Path) -> None:
    """Delete a file or a tree if it is there, read-only folders included. Links are not followed."""
    if path.is_symlink() or not path.is_dir():
        path.unlink(missing_ok=True)
        return
    try:
        shutil.rmtree(path)
    except PermissionError:
        for folder, _, _ in os.walk(path):
            os.chmod(folder, stat.S_IRWXU)
        shutil.rmtree(path)


def key_of(*parts: object) -> str:
    """Return a short hash of any values, which is safe to use as a file name."""
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


class Lock:
    """An exclusive lock on a file. The kernel drops it when its holder dies, so none is ever stale."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._descriptor: int | None = None

    def acquire(self, *, wait: bool = True) -> bool:
        """Take the lock and return True. With `wait=False`, return False at once if somebody else holds the lock."""
        while True:
            descriptor = os.open(self._path, os.O_RDWR | os.O_CREAT, 0o666)
            self._descriptor = descriptor
            _open_locks.add(self)
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
                # The last holder deletes the file on release. A lock on a deleted file excludes nobody, so try again.
                with suppress(FileNotFoundError):
                    if os.path.samestat(os.fstat(descriptor), os.stat(self._path)):
                        return True
            except BlockingIOError:
                self._close()
                return False
            except BaseException:
                self._close()
                raise
            self._close()

    def release(self) -> None:
        """Delete the lock file and give up the lock. Nothing happens if the lock is not held."""
        if self._descriptor is not None:
            with suppress(OSError):
                self._path.unlink()
            self._close()

    def _close(self) -> None:
        _open_locks.discard(self)
        descriptor, self._descriptor = self._descriptor, None
        if descriptor is not None:
            os.close(descriptor)

    def __enter__(self) -> Self:
        self.acquire()
        return self

    def __exit__(self, *_: object) -> None:
        self.release()


_open_locks: set[Lock] = set()


def _close_inherited_locks() -> None:
    """Close the lock files that a forked child has inherited from its parent.

    The child would otherwise keep the locks alive after the parent's death.
    """
    for lock in list(_open_locks):
        lock._close()


os.register_at_fork(after_in_child=_close_inherited_locks)


def temporary_folder() -> Path:
    """Return the system's folder for temporary files.

    Python caches its choice, so the folder is chosen again if a clean-up job has removed it in the meantime.
    """
    if not os.path.isdir(tempfile.gettempdir()):
        tempfile.tempdir = None
    return Path(tempfile.gettempdir())


@contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Path]:
    """Create a temporary folder, yield its path, and remove the folder afterwards.

    Such folders that killed processes have left in the same parent folder are removed first.
    """
    parent = parent or temporary_folder()
    for marker in parent.glob(".sip-rights-scratch-*/in-use"):
        with suppress(OSError):
            if (lock := Lock(marker.with_name("lock"))).acquire(wait=False):
                shutil.rmtree(marker.parent, ignore_errors=True)
                lock.release()
    folder = Path(tempfile.mkdtemp(prefix=".sip-rights-scratch-", dir=parent))
    with Lock(folder / "lock"):
        try:
            (folder / "in-use").touch()
            yield folder
        finally:
            shutil.rmtree(folder, ignore_errors=True)
