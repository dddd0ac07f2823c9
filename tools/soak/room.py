"""The machines of a soak run: a small share, Redis, two watchers and two workers. They need a mount namespace."""

import errno
import json
import os
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

from tests.builders import COMMAND, cli, wait_until, write
from tests.work.redis_server import RedisServer

SETTLE = 0.2
_SETTINGS = """
out = "out"
require_out = true
table = "rulings.csv"
overwrite = true
lang = "en"
jobs = 2
settle = {settle}
[watch]
poll = 0.1
retry = 0.2
longest_retry = 1
lease = 2
crashes = 20
[hooks]
ready = {hook}
"""


class Service:
    """A process that is started again when it has ended, as systemd would do."""

    def __init__(self, folder: Path, name: str, *arguments: object) -> None:
        self.name, self.log = name, folder / f"{name}.log"
        self.metrics = folder / f"{name}.prom"
        self._command = [COMMAND, *map(str, arguments), "--config", str(folder / "settings.toml")]
        self._is_worker = arguments[0] == "worker"
        if not self._is_worker:
            self._command += ["--metrics", str(self.metrics)]
        self._start()

    def _start(self) -> None:
        self.metrics.unlink(missing_ok=True)
        with self.log.open("ab") as log:
            self._logged = log.tell()
            self._process = subprocess.Popen(self._command, stdout=log, stderr=log, start_new_session=True)

    def is_up(self) -> bool:
        return b"worker started" in self.log.read_bytes()[self._logged :] if self._is_worker else self.metrics.exists()

    def supervise(self) -> None:
        """Start the service again if it has ended, and fail if it has ended by itself.

        Only a worker that finds no Redis at its start may do that.
        """
        if (code := self._process.poll()) is not None:
            assert (self._is_worker, code, self.is_up()) == (True, 75, False), f"{self.name} has ended with {code}"
            self._start()

    def kill(self, whom: str) -> None:
        """Kill the service's `children`, its `main` process or its whole `group`."""
        pid = self._process.pid
        if whom == "children":
            for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
                with suppress(ProcessLookupError):
                    os.kill(int(child), signal.SIGKILL)
            return
        (os.killpg if whom == "group" else os.kill)(pid, signal.SIGKILL)
        self._process.wait()
        self._start()

    def stop(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.wait()


class Room:
    def __init__(self, folder: Path) -> None:
        self.folder, self.mount_point, self._disk = folder, folder / "out", folder / "disk"
        self.share = self._disk / "share"
        """The output folder by a path that never goes."""
        self.inbox, self.table, self.hooked = folder / "inbox", folder / "rulings.csv", folder / "hooked"
        for each in (self.mount_point, self._disk, self.inbox):
            each.mkdir(parents=True)
        subprocess.run(["mount", "-t", "tmpfs", "-o", "size=256m", "soak", self._disk], check=True)
        self.share.mkdir()
        self._mounted, self._redis_runs = False, True
        self.mount()
        hook = json.dumps(["sh", "-c", 'echo "$SIP_RIGHTS_NAME" >> "$0"', str(self.hooked)])
        write(folder / "settings.toml", _SETTINGS.format(settle=SETTLE, hook=hook))
        write(self.table, "package;status;restriction\n")
        assert cli("summary", self.mount_point).returncode == 0
        self._redis = RedisServer(folder)
        queue = ("--queue", self._redis.url)
        self.watchers = [
            Service(folder, "local-watcher", "watch", self.inbox),
            Service(folder, "queue-watcher", "watch", self.inbox, *queue),
        ]
        self.workers = [Service(folder, f"worker-{number}", "worker", *queue) for number in (1, 2)]
        self.services = [*self.watchers, *self.workers]

    def wait_for(self, service: Service) -> None:
        """Wait until a service has begun to work, since killing it earlier would prove little.

        A worker cannot begin without Redis.
        """
        wait_until(lambda: service.supervise() or service.is_up() or not self._redis_runs, 120)

    def unmount(self) -> None:
        if self._mounted:
            subprocess.run(["umount", "--lazy", self.mount_point], check=True)
        self._mounted = False

    def mount(self) -> None:
        if not self._mounted:
            assert not os.listdir(self.mount_point), f"the empty mount point holds {os.listdir(self.mount_point)}"
            subprocess.run(["mount", "--bind", self.share, self.mount_point], check=True)
        self._mounted = True

    def fill(self, spare: int) -> None:
        """Fill the share up to `spare` bytes, so that a write may fail at any point of a package."""
        with (self._disk / "ballast").open("ab", buffering=0) as ballast:
            try:
                while True:
                    ballast.write(bytes(2**22))
            except OSError as error:
                if error.errno != errno.ENOSPC:
                    raise
            ballast.truncate(max(0, ballast.tell() - spare))

    def make_room(self) -> None:
        (self._disk / "ballast").unlink(missing_ok=True)

    def stop_redis(self) -> None:
        if self._redis_runs:
            self._redis.kill()
        self._redis_runs = False

    def start_redis(self) -> None:
        if not self._redis_runs:
            self._redis.start()
        self._redis_runs = True

    def close(self, *, keep: bool) -> None:
        for service in self.services:
            service.stop()
        self.stop_redis()
        self.make_room()
        if keep:
            subprocess.run(["cp", "-a", self.share, self.folder / "out-as-it-was"], check=True)
        self.unmount()
        subprocess.run(["umount", "--lazy", self._disk], check=True)
