"""Runs a worker of the Redis queue, on any machine.

The worker takes jobs from the queue. While it runs one it renews a lease, an expiring Redis key that shows the sender
that the job is not lost.
"""

import signal
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import redis
import rq
from rq.exceptions import DequeueTimeout
from rq.serializers import JSONSerializer

from sip_rights.base.log import log
from sip_rights.work.executor import JobExecutor, QueuedJob
from sip_rights.work.queue import OLDER_QUEUES, QUEUE, WORKERS, address_of, connect, lease_key, server_time

_WAIT_SECONDS = 1
"""How long a worker waits for a job before it checks whether it should stop. It waits half as long to reconnect."""
_executor = JobExecutor()


def run_job(
    values: dict[str, Any],
    edition: str,
    path: str,
    settled: str | None,
    out_identity: str | None = None,
    folders: list[int | None] | None = None,
) -> str | None:
    """Process the package of one job from the Redis queue, and return its report as JSON, or None if the package has
    killed the child process.

    Meanwhile an expiring Redis key is renewed, to show that the job is alive. RQ calls this function by its path, with
    the arguments that `QueueRunner` has enqueued. `settled` is the hash of file names, sizes and times that the package
    is expected to have. A job from the queue `sip-rights-1` has only the first four arguments.
    """
    queued, job = rq.get_current_job(), QueuedJob(Path(path), expected_stamp=settled, out_identity=out_identity)
    if queued is None:
        raise RuntimeError("not called by a worker")
    log.info("job started", package=job.path.name)
    connection, key, seconds = queued.connection, lease_key(queued.origin, queued.id), values["watch"]["lease"]
    with _leased(seconds, lambda: connection.set(key, 1, px=int(seconds * 1000)), lambda: connection.delete(key)):
        result = _executor.run(values, edition, job, folders)
    log.info("job ended", package=job.path.name, outcome=result.report.outcome.value if result else None)
    return result.report.to_json() if result else None


@contextmanager
def _leased(seconds: float, renew: Callable[[], object], end: Callable[[], object]) -> Iterator[None]:
    """Call `renew` every quarter of `seconds` while the block runs, and `end` afterwards, ignoring Redis errors.

    This keeps a Redis entry from expiring. A thread makes the calls, so that they go on while a large catalogue export
    is being read.
    """
    done = threading.Event()

    def keep_renewing() -> None:
        while not done.is_set():
            with suppress(redis.RedisError):
                renew()
            done.wait(seconds / 4)

    thread = threading.Thread(target=keep_renewing, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
        with suppress(redis.RedisError):
            end()


class _RestrictedJob(rq.job.Job):
    """An RQ job that always calls `run_job`, and no callback. RQ's own would run any function that Redis names."""

    @property
    def func(self) -> Any:
        return run_job

    success_callback = failure_callback = stopped_callback = None


class QueueWorker:
    """Takes jobs from the queue and runs them, and survives a restart of Redis.

    RQ's own loop is not used, because it ends if the server goes away during a job, and otherwise waits ever longer for
    the server's return.
    """

    def __init__(self, url: str) -> None:
        self._address, self._redis = address_of(url), connect(url)
        self._name = uuid.uuid4().hex
        self._stopping = self._disconnected = False

    def run(self, *, burst: bool, lease: float) -> None:
        """Run jobs from the Redis queue until SIGTERM or Ctrl-C, or with `burst` until none is waiting.

        The worker counts as dead after `lease` seconds of silence. Raises redis.RedisError if the server is not there
        at the start, or with `burst` at any time.
        """
        self._redis.ping()
        for each in (signal.SIGTERM, signal.SIGINT):
            signal.signal(each, self._stop)
        log.info("worker started", queue=self._address)
        with _executor, _leased(lease, lambda: self._announce(lease), lambda: self._redis.zrem(WORKERS, self._name)):
            while not self._stopping:
                try:
                    self._serve(burst)
                    return
                except redis.RedisError as error:
                    if burst:
                        raise
                    if not self._disconnected:
                        log.warning("waiting for Redis", queue=self._address, cause=str(error))
                    self._disconnected = True
                    time.sleep(_WAIT_SECONDS / 2)

    def _stop(self, *_: object) -> None:
        """Handle a signal to stop. The first signal lets the running job end, and the second abandons it."""
        if self._stopping:
            sys.exit()
        self._stopping = True

    def _announce(self, lease: float) -> None:
        """Mark this worker in Redis as alive for another `lease` seconds, and remove the workers whose time has run
        out.
        """
        now = server_time(self._redis)
        self._redis.zadd(WORKERS, {self._name: now + lease})
        self._redis.zremrangebyscore(WORKERS, 0, now)

    def _serve(self, burst: bool) -> None:
        """Register with RQ, and run jobs until told to stop, or with `burst` until none is waiting.

        Each call registers under a new name, since a restarted server may or may not remember the last one.
        """
        options: dict[str, Any] = {"connection": self._redis, "serializer": JSONSerializer, "job_class": _RestrictedJob}
        self._redis.ping()
        # RQ leaves some of its methods untyped.
        worker: Any = rq.SimpleWorker([*OLDER_QUEUES, QUEUE], log_job_description=False, **options)
        worker.log.setLevel("WARNING")
        worker.register_birth()
        if self._disconnected:
            log.info("Redis is back", queue=self._address)
        self._disconnected = False
        try:
            while not self._stopping:
                worker.heartbeat()
                if worker.should_run_maintenance_tasks:
                    worker.run_maintenance_tasks()
                with suppress(DequeueTimeout):
                    taken = rq.Queue.dequeue_any(worker.queues, None if burst else _WAIT_SECONDS, **options)
                    if taken is None:
                        return
                    worker.execute_job(*taken)
        finally:
            with suppress(redis.RedisError):
                worker.register_death()
