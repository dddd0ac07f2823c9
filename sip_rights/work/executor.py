"""Runs a job on a queue's worker: in a child process, with the sources as they are when the job starts."""

from contextlib import ExitStack, closing, suppress
from typing import Any

from sip_rights.base.errors import SetupError
from sip_rights.base.language import Text
from sip_rights.base.settings import Settings
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job
from sip_rights.work.pool import Pool
from sip_rights.work.queue import QUEUE, source_folders
from sip_rights.work.scheduling import QUIET_SECONDS, WorkerDied, run_tasks


class QueuedJob(Job, frozen=True):
    """A job as a queue's worker runs it. Crashes are counted by the sender, who may try again on another machine."""

    def after_crash(self, sources: Sources, times: int) -> DeliveryResult | None:
        raise WorkerDied


class JobExecutor(ExitStack):
    """Runs jobs for a queue's worker. It keeps its sources and child process, so that an export is read only once."""

    _values: dict[str, Any] | None = None
    """The settings of the last job, as plain values."""

    def run(
        self, values: dict[str, Any], edition: str, job: QueuedJob, folders: list[int | None] | None = None
    ) -> DeliveryResult | None:
        """Run a job and return its result, or None if the package has killed the child process that ran it.

        `values` are the sender's settings. `edition` identifies the content of the sources that the sender had read,
        and `folders` are the inode numbers of the folders that held them.
        """
        settings = Settings.from_values(values, QUEUE)
        quiet = settings.settle if job.expected_stamp else QUIET_SECONDS
        try:
            if self._load_sources(values, settings) and self._sources.edition != edition:
                self._sources.catch_up(quiet)
            if self._sources.edition != edition and folders not in (None, source_folders(settings)):
                # This machine sees other files under these paths, and not a later state of the sender's.
                raise SetupError(Text("sources-differ"))
        except SetupError as error:
            with Sources(settings.replace(catalogue=[], table=None, sru=None)) as no_sources:
                return job.without_sources(no_sources, error)
        with suppress(WorkerDied):
            return next(run_tasks([job], self._pool, self._sources, quiet))
        return None

    def _load_sources(self, values: dict[str, Any], settings: Settings) -> bool:
        """Read the sources if they or the settings have changed since the last job, and tell whether they had."""
        if values != self._values:
            self.close()
            self._values = None
            self._sources = self.enter_context(Sources(settings))
            self._pool = self.enter_context(closing(Pool[QueuedJob, DeliveryResult](self._sources, 1)))
            self._values = values
        elif self._sources.are_current():
            return False
        else:
            with suppress(SetupError):  # A file may be half saved. The job will notice the change, and wait.
                self._sources.reload()
        return True
