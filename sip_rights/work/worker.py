"""A worker on any machine: it takes jobs from the queue, and holds a lease on each while it runs."""

import threading
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

import redis
import rq
from rq.serializers import JSONSerializer

from sip_rights.findings import Finding, SetupError
from sip_rights.language import Place, Text
from sip_rights.log import log
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.sources import Sources
from sip_rights.work.job import Job
from sip_rights.work.pool import Pool
from sip_rights.work.queue import QUEUE, address_of, connect, lease_key


class JobExecutor(ExitStack):
    """A worker's sources and its child process, kept from job to job so that an export is read once."""

    _key: object = None

    def run(self, values: dict[str, Any], edition: str, job: Job) -> Report | None:
        """The report, or None if the package has killed the child process that ran it."""
        try:
            if self._key != (values, edition):
                self._set_up(values, edition)
        except SetupError as error:
            with Sources(Settings.from_values(values | {"catalogue": [], "table": None, "sru": None}, QUEUE)) as bare:
                return job.run(bare, failure=Finding("worker-unready", Place(job.path.name), cause=error.causes))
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


_executor = JobExecutor()


def run_job(values: dict[str, Any], edition: str, path: str, settled: str | None) -> str | None:
    """What RQ calls."""
    queued, job = rq.get_current_job(), Job(Path(path), settled=settled)
    if queued is None:
        raise RuntimeError("not called by a worker")
    log.info("job started", package=job.path.name)
    with _Renewing(queued.connection, lease_key(queued.id), values["watch"]["lease"]):
        report = _executor.run(values, edition, job)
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
    with _executor:
        worker.work(burst=burst, logging_level="WARNING")
    connection.ping()
