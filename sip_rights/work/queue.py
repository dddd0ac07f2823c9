"""Jobs for workers on other machines, through RQ on Redis.

The truth is on disk, so Redis may lose a job or run it twice. Whoever handed a job in watches over it: a worker
renews a lease while it works, and a job that is neither waiting nor leased is handed in again.
"""

import os
import time
import uuid
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import redis
import rq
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
"""The number is the version of a job's arguments, so that an older worker never takes what it cannot check."""
OLDER_QUEUES = ("sip-rights-1",)
WORKERS = "sip-rights:workers"
"""Each worker's name, scored with the second of the server's clock at which it counts as dead."""
_OUTSTANDING = 256
_KEPT_SECONDS = 24 * 3600


def connect(url: str, timeout: float = 30) -> redis.Redis:
    """The client does not retry by itself: its growing pauses would outlast the outage."""
    try:
        connection: redis.Redis = redis.Redis.from_url(
            url, socket_connect_timeout=min(timeout, 5), socket_timeout=timeout, retry=Retry(NoBackoff(), 1)
        )
    except ValueError as error:
        raise SetupError(Text("queue-address", url=address_of(url))) from error
    return connection


def address_of(url: str) -> str:
    """Without its password."""
    with suppress(ValueError):
        parts = urlsplit(url)
        scheme = f"{parts.scheme}://" if parts.scheme else ""
        return scheme + parts.netloc.rpartition("@")[2] + parts.path
    return "?"


def lease_key(queue: str, job_id: str) -> str:
    return f"{queue}:lease:{job_id}"


def server_time(connection: redis.Redis) -> float:
    clock: Any = connection.time()
    return float(clock[0] + clock[1] / 1e6)


def live_workers(url: str) -> int:
    with suppress(redis.RedisError), connect(url, timeout=2) as connection:
        alive: Any = connection.zcount(WORKERS, server_time(connection), "+inf")
        return int(alive)
    return 0


def source_folders(settings: Settings) -> list[int | None]:
    """The inode numbers of the folders that hold the sources. Machines that mount one share agree on them."""

    def inode(folder: Path) -> int | None:
        with suppress(OSError):
            return folder.stat().st_ino
        return None

    return [inode(Path(path).absolute().parent) for path in (*settings.tables, *settings.catalogue)]


def _decode_result(stored: str) -> DeliveryResult:
    """Turn what a worker has left in Redis back into a result.

    In version 2 of the queue's format a result is the report alone, so the two flags are stored as its finding codes.
    """
    report = Report.from_json(stored)
    codes = {each.code for each in report.findings}
    return DeliveryResult(report, "sources-changed" in codes, "package-outdated" in codes)


@dataclass
class _Handed:
    job: Job
    seen: float
    """When it was last seen waiting or leased."""
    losses: int


class QueueRunner:
    def __init__(self, sources: Sources, url: str) -> None:
        self._sources, self._url, self._options = sources, url, sources.settings.watch
        self._redis = connect(url)
        self._queue = rq.Queue(QUEUE, connection=self._redis, serializer=JSONSerializer)
        self._open: dict[str, _Handed] = {}
        self._ended: list[tuple[Job, DeliveryResult | None]] = []
        self._quiet_since = time.monotonic()
        self._patient_until = 0.0
        """A server that was there a moment ago is probably being restarted."""

    @property
    def has_room(self) -> bool:
        return len(self._open) + len(self._ended) < _OUTSTANDING

    def submit(self, task: Job) -> None:
        try:
            self._hand_in(task, losses=0)
        except redis.RedisError as error:
            self._on_redis_error(error)

    def _hand_in(self, job: Job, losses: int) -> None:
        settings, job_id = self._sources.settings, uuid.uuid4().hex
        # Hooks run here and not on the workers, so no command ever travels through Redis.
        values = settings.replace(lang=settings.language, queue=None, hooks={}).anchored(Path.cwd()).to_values()
        self._open[job_id] = _Handed(job, time.monotonic(), losses)
        self._queue.enqueue_call(
            "sip_rights.work.worker.run_job",
            (values, self._sources.edition, os.fspath(job.path), job.expected_stamp),
            {"out_identity": job.out_identity, "folders": source_folders(settings)},
            job_id=job_id,
            timeout=-1,
            result_ttl=_KEPT_SECONDS,
            failure_ttl=_KEPT_SECONDS,
            description=ascii(job.path.name),
        )
        self._patient_until = time.monotonic() + self._options.lease

    def _on_redis_error(self, error: redis.RedisError) -> None:
        """A restart is sat out. After that, every open job is deferred."""
        now = time.monotonic()
        for handed in self._open.values():
            handed.seen = now
        if now >= self._patient_until:
            finding = Finding("queue-unavailable", Place(address_of(self._url)), cause=excerpt(str(error)))
            self._ended += [(each.job, each.job.run(self._sources, failure=finding)) for each in self._open.values()]
            self._open.clear()

    def collect(self, timeout: float) -> list[tuple[Job, DeliveryResult | None]]:
        try:
            if self._open:
                self._look()
        except redis.RedisError as error:
            self._on_redis_error(error)
        ended, self._ended = self._ended, []
        if not ended:
            time.sleep(min(timeout, 0.2))
        return ended

    def _look(self) -> None:
        ids, now = list(self._open), time.monotonic()
        waiting = set(self._queue.get_job_ids())
        leases: Any = self._redis.mget([lease_key(QUEUE, each) for each in ids])
        self._patient_until = now + self._options.lease
        for job_id, leased in zip(ids, leases, strict=True):
            if leased or job_id in waiting:
                self._open[job_id].seen = now
            else:
                self._follow_up(job_id, now)
        if self._ended or any(leases):
            self._quiet_since = now
        elif now - self._quiet_since > 30:
            self._quiet_since = now
            log.warning("jobs are waiting; is a worker running?", queue=address_of(self._url), waiting=len(ids))

    def _follow_up(self, job_id: str, now: float) -> None:
        """A job that is neither waiting nor leased has ended, is just being taken, or is lost."""
        handed, queued = self._open[job_id], self._queue.fetch_job(job_id)
        status = queued.get_status(refresh=False) if queued else None
        if status not in (JobStatus.FINISHED, JobStatus.FAILED) and now - handed.seen <= min(self._options.lease, 5):
            return
        result = queued.return_value() if queued else None
        if queued:
            queued.delete()
        del self._open[job_id]
        job, losses = handed.job, handed.losses + 1
        if result or status == JobStatus.FINISHED:
            # A package runs in the worker's child, so only a worker that answers with no report can blame it.
            self._ended.append((job, _decode_result(result) if result else None))
        elif losses < self._options.crashes:
            log.warning("job lost, and handed in again", package=job.path.name)
            self._hand_in(job, losses)
        else:
            lost = Finding("job-lost", Place(job.path.name), tries=losses)
            self._ended.append((job, job.run(self._sources, failure=lost)))

    def close(self) -> None:
        with suppress(redis.RedisError):
            for job_id in self._open:
                self._queue.remove(job_id)
        self._open.clear()
