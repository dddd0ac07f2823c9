"""Processes a package on a worker of the Redis queue: in a child process, and with the catalogue data and rights tables
as they are when the job starts.
"""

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
    """The job of processing one package, as a worker of the Redis queue runs it.

    The worker does not repeat it after a crash. The sender counts crashes, and may try again on another machine.
    """

    def after_crash(self, sources: Sources, times: int) -> DeliveryResult | None:
        raise WorkerDied


class JobExecutor(ExitStack):
    """Processes packages, one at a time, for a worker of the Redis queue.

    It keeps its child process, catalogue data and rights tables between jobs, so that a catalogue export is read only
    once.
    """

    _values: dict[str, Any] | None = None
    """The settings of the last job, as plain values."""

    def run(
        self, values: dict[str, Any], edition: str, job: QueuedJob, folders: list[int | None] | None = None
    ) -> DeliveryResult | None:
        """Process a queued package in a child process, and return the result, or None if the child has died.

        The other arguments come from the machine that sent the job. `values` are its settings. `edition` is a checksum
        of its catalogue data and rights tables, and `folders` are the inode numbers of their folders.

        If this machine cannot read those files, or has different files at the same paths, the package is not processed.
        The result then reports that failure.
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
        """Load the catalogue data and rights tables for a job, and return True unless the last job's could be reused.

        The last job's data is reused if neither the files nor the settings have changed. If the settings have changed,
        the child process is replaced too.
        """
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
