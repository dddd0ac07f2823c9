"""Jobs for workers on other machines, through RQ on Redis.

The truth is on disk, so Redis may lose a job or run it twice. Whoever handed a job in watches over it: a worker
renews a lease while it works, and a job that is neither waiting nor leased is handed in again.
"""

import os
import threading
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import redis
import rq
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq.job import JobStatus
from rq.serializers import JSONSerializer

from sip_rights.findings import Finding, SetupError
from sip_rights.language import Place, Text, excerpt
from sip_rights.log import log
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.sources import Sources
from sip_rights.work.job import Job
from sip_rights.work.pool import Pool

QUEUE = "sip-rights-1"
"""The number is the version of a job's arguments."""
_OUTSTANDING = 256
_KEPT_SECONDS = 24 * 3600


def connect(url: str, **options: Any) -> redis.Redis:
    try:
        connection: redis.Redis = redis.Redis.from_url(url, socket_connect_timeout=5, **options)
    except ValueError as error:
        raise SetupError(Text("queue-address", url=address_of(url))) from error
    return connection


def address_of(url: str) -> str:
    """Without its password."""
    with suppress(ValueError):
        parts = urlsplit(url)
        return f"{parts.scheme}://" * bool(parts.scheme) + parts.netloc.rpartition("@")[2] + parts.path
    return "?"


def _lease(job_id: str) -> str:
    return f"{QUEUE}:lease:{job_id}"


class QueueRunner:
    def __init__(self, sources: Sources, url: str) -> None:
        self._sources, self._url = sources, url
        self._redis = connect(url, socket_timeout=30, retry=Retry(NoBackoff(), 1))
        self._queue = rq.Queue(QUEUE, connection=self._redis, serializer=JSONSerializer)
        self._open: dict[str, tuple[Job, float]] = {}
        """Each job with the last time at which it was seen waiting or leased."""
        self._failed: list[tuple[Job, Report | None]] = []
        self._quiet_since = time.monotonic()

    @property
    def has_room(self) -> bool:
        return len(self._open) + len(self._failed) < _OUTSTANDING

    def submit(self, job: Job) -> None:
        settings = self._sources.settings
        # Hooks run here and not on the workers, so no command ever travels through Redis.
        values = settings.replace(lang=settings.language, queue=None, hooks={}).anchored(Path.cwd()).to_values()
        arguments = (values, self._sources.edition, os.fspath(job.path), job.settled)
        try:
            queued = self._queue.enqueue_call(
                run_job, arguments, timeout=-1, result_ttl=_KEPT_SECONDS, failure_ttl=_KEPT_SECONDS,
                description=ascii(job.path.name),
            )  # fmt: skip
            self._open[queued.id] = job, time.monotonic()
        except redis.RedisError as error:
            self._failed.append((job, self._unavailable(job, error)))

    def _unavailable(self, job: Job, error: Exception) -> Report:
        finding = Finding("queue-unavailable", Place(address_of(self._url)), cause=excerpt(str(error)))
        return job.give_up(self._sources, finding)

    def collect(self, timeout: float) -> list[tuple[Job, Report | None]]:
        ended, self._failed = self._failed, []
        try:
            if self._open:
                self._look(ended)
        except redis.RedisError as error:
            ended += [(job, self._unavailable(job, error)) for job, _ in self._open.values()]
            self._open.clear()
        if not ended:
            time.sleep(min(timeout, 0.2))
        return ended

    def _look(self, ended: list[tuple[Job, Report | None]]) -> None:
        ids, now = list(self._open), time.monotonic()
        waiting = set(self._queue.get_job_ids())
        leases: Any = self._redis.mget([_lease(each) for each in ids])
        for job_id, leased in zip(ids, leases, strict=True):
            job, seen = self._open[job_id]
            if leased or job_id in waiting:
                self._open[job_id] = job, now
                continue
            queued = self._queue.fetch_job(job_id)
            over = queued and queued.get_status(refresh=False) in (JobStatus.FINISHED, JobStatus.FAILED)
            if over or now - seen > min(self._sources.settings.watch.lease, 5):
                result = queued.return_value() if queued else None
                if queued:
                    queued.delete()
                del self._open[job_id]
                ended.append((job, Report.from_json(result) if result else None))
        if ended or any(leases):
            self._quiet_since = now
        elif now - self._quiet_since > 30:
            self._quiet_since = now
            log.warning("jobs are waiting; is a worker running?", queue=address_of(self._url), waiting=len(ids))

    def close(self) -> None:
        with suppress(redis.RedisError):
            for job_id in self._open:
                self._queue.remove(job_id)
        self._open.clear()


class Bench(ExitStack):
    """A worker's sources and its child process, kept from job to job so that an export is read once."""

    _key: object = None

    def run(self, values: dict[str, Any], edition: str, job: Job) -> Report | None:
        """The report, or None if the package has killed the child process that ran it."""
        try:
            if self._key != (values, edition):
                self._set_up(values, edition)
        except SetupError as error:
            with Sources(Settings.from_values(values | {"catalogue": [], "table": None, "sru": None}, QUEUE)) as bare:
                return job.give_up(bare, Finding("worker-unready", Place(job.path.name), cause=error.causes))
        self._pool.submit(job)
        while not (ended := self._pool.collect(1)):
            pass
        return ended[0][1]

    def _set_up(self, values: dict[str, Any], edition: str) -> None:
        self.close()
        self._key = None
        sources = self.enter_context(Sources(Settings.from_values(values, QUEUE)))
        if sources.edition != edition:
            raise SetupError(Text("sources-differ"))
        self._pool = self.enter_context(closing(Pool(sources, 1)))
        self._key = values, edition


_bench = Bench()


def run_job(values: dict[str, Any], edition: str, path: str, settled: str | None) -> str | None:
    """What RQ calls."""
    queued, job = rq.get_current_job(), Job(Path(path), settled=settled)
    if queued is None:
        raise RuntimeError("not called by a worker")
    log.info("job started", package=job.path.name)
    with _Renewing(queued.connection, _lease(queued.id), values["watch"]["lease"]):
        report = _bench.run(values, edition, job)
    log.info("job ended", package=job.path.name, outcome=report.outcome.value if report else None)
    return report.to_json() if report else None


class _Renewing:
    """Holds a lease from a thread, so that it also holds while a large export is being read."""

    def __init__(self, connection: redis.Redis, key: str, seconds: float) -> None:
        self._redis, self._key, self._seconds = connection, key, seconds
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._renew, daemon=True)

    def _renew(self) -> None:
        while not self._done.is_set():
            with suppress(redis.RedisError):
                self._redis.set(self._key, 1, px=int(self._seconds * 1000))
            self._done.wait(self._seconds / 4)

    def __enter__(self) -> None:
        self._thread.start()

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        with suppress(redis.RedisError):
            self._redis.delete(self._key)


class _OnlyOurJob(rq.job.Job):
    """RQ would run any function that an entry in Redis names."""

    @property
    def func(self) -> Any:
        return run_job

    success_callback = failure_callback = stopped_callback = None


class _Worker(rq.SimpleWorker):
    """Without RQ's remote commands, whose listener can block the shutdown once Redis has been restarted."""

    def subscribe(self) -> None:
        pass

    def unsubscribe(self) -> None:
        pass


def work(url: str, *, burst: bool) -> None:
    """Take jobs until SIGTERM or Ctrl-C, or with `burst` until none is waiting. Raises redis.RedisError."""
    connection = connect(url)
    connection.ping()
    worker = _Worker(
        [QUEUE], connection=connection, serializer=JSONSerializer, job_class=_OnlyOurJob, log_job_description=False
    )
    log.info("worker started", queue=address_of(url))
    with _bench:
        worker.work(burst=burst, logging_level="WARNING")
    connection.ping()
