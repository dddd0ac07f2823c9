"""Jobs for workers on other machines, through RQ on Redis.

The truth is on disk, so Redis may lose a job or run it twice. Whoever handed a job in watches over it: a worker
renews a lease while it works, and a job that is neither waiting nor leased is handed in again.
"""

import os
import time
from contextlib import suppress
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
from sip_rights.sources import Sources
from sip_rights.work.job import Job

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
        scheme = f"{parts.scheme}://" if parts.scheme else ""
        return scheme + parts.netloc.rpartition("@")[2] + parts.path
    return "?"


def lease_key(job_id: str) -> str:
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
                "sip_rights.work.worker.run_job", arguments,
                timeout=-1, result_ttl=_KEPT_SECONDS, failure_ttl=_KEPT_SECONDS,
                description=ascii(job.path.name),
            )  # fmt: skip
            self._open[queued.id] = job, time.monotonic()
        except redis.RedisError as error:
            self._failed.append((job, self._unavailable(job, error)))

    def _unavailable(self, job: Job, error: Exception) -> Report:
        finding = Finding("queue-unavailable", Place(address_of(self._url)), cause=excerpt(str(error)))
        return job.run(self._sources, failure=finding)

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
        leases: Any = self._redis.mget([lease_key(each) for each in ids])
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
