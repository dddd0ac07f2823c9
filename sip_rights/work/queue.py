"""Sends jobs, each for one package, to workers on other machines, through RQ on Redis.

All that counts is stored in the output folder, so it does no harm if Redis loses a job or runs it twice. The sender of
a job keeps track of it: while a worker runs the job it renews a lease (a Redis key that expires), and a job that is
neither waiting nor leased is enqueued again.
"""

import os
import time
import uuid
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import redis
import rq
from msgspec import Struct
from redis.backoff import NoBackoff
from redis.retry import Retry
from rq.job import JobStatus
from rq.serializers import JSONSerializer

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.log import log
from sip_rights.base.settings import Settings
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job

QUEUE = "sip-rights-2"
"""The queue's name. Its number is the version of a job's arguments, so an older worker never takes a newer job."""
OLDER_QUEUES = ("sip-rights-1",)
"""The queues of earlier releases, whose jobs a worker still runs."""
WORKERS = "sip-rights:workers"
"""The key of a sorted set of the workers' names. A score is the server's time at which that worker counts as dead."""
_MOST_OPEN_JOBS = 256
_RESULT_TTL_SECONDS = 24 * 3600


def connect(url: str, timeout: float = 30) -> redis.Redis:
    """Return a client for the Redis server at `url`. Raises SetupError if the URL is malformed.

    The client retries only once, and without a pause, because its usual growing pauses would outlast an outage.
    """
    try:
        connection: redis.Redis = redis.Redis.from_url(
            url, socket_connect_timeout=min(timeout, 5), socket_timeout=timeout, retry=Retry(NoBackoff(), 1)
        )
    except ValueError as error:
        raise SetupError(Text("queue-address", url=address_of(url))) from error
    return connection


def address_of(url: str) -> str:
    """Return a Redis URL without its user, password and query, so that it can be shown."""
    with suppress(ValueError):
        parts = urlsplit(url)
        scheme = f"{parts.scheme}://" if parts.scheme else ""
        return scheme + parts.netloc.rpartition("@")[2] + parts.path
    return "?"


def lease_key(queue: str, job_id: str) -> str:
    """Return the Redis key that a worker keeps alive while it runs the given job."""
    return f"{queue}:lease:{job_id}"


def server_time(connection: redis.Redis) -> float:
    """Return the time in seconds by the Redis server's clock, which all machines share."""
    clock: Any = connection.time()
    return float(clock[0] + clock[1] / 1e6)


def live_workers(url: str) -> int:
    """Return the number of the queue's workers that are alive, or 0 if Redis does not answer."""
    with suppress(redis.RedisError), connect(url, timeout=2) as connection:
        alive: Any = connection.zcount(WORKERS, server_time(connection), "+inf")
        return int(alive)
    return 0


def source_folders(settings: Settings) -> list[int | None]:
    """Return the inode number of the folder of each rights table and catalogue file, or None where it cannot be read.

    Machines that mount the same network share get the same numbers.
    """

    def inode(folder: Path) -> int | None:
        with suppress(OSError):
            return folder.stat().st_ino
        return None

    return [inode(Path(path).absolute().parent) for path in (*settings.tables, *settings.catalogue)]


def _decode_result(stored: str) -> DeliveryResult:
    """Build a DeliveryResult from the JSON report that a worker has stored in Redis.

    In version 2 of the queue's format a worker stores only the report. So the flags `sources_changed` and
    `published_is_outdated` are derived from the codes of the report's findings.
    """
    report = Report.from_json(stored)
    codes = {each.code for each in report.findings}
    return DeliveryResult(report, "sources-changed" in codes, "package-outdated" in codes)


class _OpenJob(Struct):
    """A job that has been enqueued and has no result yet."""

    job: Job
    last_seen: float
    """When the job was last seen in the queue or held by a worker, by the monotonic clock."""
    losses: int
    """How often the job has so far failed or vanished from Redis without a result."""


class QueueRunner:
    """Runs jobs on the workers of a Redis queue, and enqueues again those that get lost."""

    def __init__(self, sources: Sources, url: str) -> None:
        self._sources, self._url, self._options = sources, url, sources.settings.watch
        self._redis = connect(url)
        self._queue = rq.Queue(QUEUE, connection=self._redis, serializer=JSONSerializer)
        self._open: dict[str, _OpenJob] = {}
        self._ended: list[tuple[Job, DeliveryResult | None]] = []
        self._idle_since = time.monotonic()
        self._tolerate_errors_until = 0.0
        """Until this time a Redis error is ignored: a server that has just answered is probably restarting."""

    @property
    def has_room(self) -> bool:
        return len(self._open) + len(self._ended) < _MOST_OPEN_JOBS

    def submit(self, task: Job) -> None:
        try:
            self._enqueue(task, losses=0)
        except redis.RedisError as error:
            self._on_redis_error(error)

    def _enqueue(self, job: Job, losses: int) -> None:
        """Put a job into the queue under a new id, with the settings that a worker needs. Raises RedisError."""
        settings, job_id = self._sources.settings, uuid.uuid4().hex
        # Hooks run here and not on the workers, so no command ever travels through Redis.
        values = settings.replace(lang=settings.language, queue=None, hooks={}).anchored(Path.cwd()).to_values()
        self._open[job_id] = _OpenJob(job, time.monotonic(), losses)
        self._queue.enqueue_call(
            "sip_rights.work.worker.run_job",
            (values, self._sources.edition, os.fspath(job.path), job.expected_stamp),
            {"out_identity": job.out_identity, "folders": source_folders(settings)},
            job_id=job_id,
            timeout=-1,
            result_ttl=_RESULT_TTL_SECONDS,
            failure_ttl=_RESULT_TTL_SECONDS,
            description=ascii(job.path.name),
        )
        self._tolerate_errors_until = time.monotonic() + self._options.lease

    def _on_redis_error(self, error: redis.RedisError) -> None:
        """Handle a Redis error by giving up all unfinished jobs, unless the outage has only just begun.

        Each job then ends with a report that the queue is unavailable and the package is to be tried again later. If
        Redis answered within the last `watch.lease` seconds, it is probably only restarting, and the jobs are kept.
        """
        now = time.monotonic()
        for open_job in self._open.values():
            open_job.last_seen = now
        if now >= self._tolerate_errors_until:
            finding = Finding("queue-unavailable", Place(address_of(self._url)), cause=excerpt(str(error)))
            self._ended += [(each.job, each.job.run(self._sources, failure=finding)) for each in self._open.values()]
            self._open.clear()

    def collect(self, timeout: float) -> list[tuple[Job, DeliveryResult | None]]:
        """Return each job that has ended, with its result, after a short sleep if there is none.

        The result is None if the package has killed the process that ran it.
        """
        try:
            if self._open:
                self._poll()
        except redis.RedisError as error:
            self._on_redis_error(error)
        ended, self._ended = self._ended, []
        if not ended:
            time.sleep(min(timeout, 0.2))
        return ended

    def _poll(self) -> None:
        """Ask Redis for the state of each unfinished job, collect the results of ended ones, and enqueue lost ones
        again.

        A warning is logged if no worker has been active for 30 seconds.
        """
        ids, now = list(self._open), time.monotonic()
        waiting = set(self._queue.get_job_ids())
        leases: Any = self._redis.mget([lease_key(QUEUE, each) for each in ids])
        self._tolerate_errors_until = now + self._options.lease
        for job_id, leased in zip(ids, leases, strict=True):
            if leased or job_id in waiting:
                self._open[job_id].last_seen = now
            else:
                self._follow_up(job_id, now)
        if self._ended or any(leases):
            self._idle_since = now
        elif now - self._idle_since > 30:
            self._idle_since = now
            log.warning("jobs are waiting; is a worker running?", queue=address_of(self._url), waiting=len(ids))

    def _follow_up(self, job_id: str, now: float) -> None:
        """Find out what has become of a job that is neither waiting in the queue nor held by a worker, and act on that.

        If the job has finished, its result is collected. If it was seen only seconds ago, a worker may be just taking
        it, and nothing is done. Otherwise the job has failed or is lost, and is enqueued again. After `watch.crashes`
        losses, the job ends with a report that its package is to be tried again later.
        """
        open_job, queued = self._open[job_id], self._queue.fetch_job(job_id)
        status = queued.get_status(refresh=False) if queued else None
        has_ended = status in (JobStatus.FINISHED, JobStatus.FAILED)
        if not has_ended and now - open_job.last_seen <= min(self._options.lease, 5):
            return
        result = queued.return_value() if queued else None
        if queued:
            queued.delete()
        del self._open[job_id]
        job, losses = open_job.job, open_job.losses + 1
        if result or status == JobStatus.FINISHED:
            # The package runs in the worker's child process. A finished job without a report has killed that child.
            self._ended.append((job, _decode_result(result) if result else None))
        elif losses < self._options.crashes:
            log.warning("job lost, and handed in again", package=job.path.name)
            self._enqueue(job, losses)
        else:
            lost = Finding("job-lost", Place(job.path.name), tries=losses)
            self._ended.append((job, job.run(self._sources, failure=lost)))

    def close(self) -> None:
        """Remove this runner's waiting jobs from the Redis queue, and stop tracking all its unfinished jobs."""
        with suppress(redis.RedisError):
            for job_id in self._open:
                self._queue.remove(job_id)
        self._open.clear()
