"""How a queue's worker runs a job: in a child process, with the sources as they are when it starts."""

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


class QueuedJob(Job):
    """A job as a queue's worker runs it. Crashes are counted by the sender, who may try again on another machine."""

    def after_crash(self, sources: Sources, times: int) -> DeliveryResult | None:
        raise WorkerDied


class JobExecutor(ExitStack):
    """A worker's sources and its child process, kept from job to job so that an export is read once."""

    _values: dict[str, Any] | None = None

    def run(
        self, values: dict[str, Any], edition: str, job: QueuedJob, folders: list[int | None] | None = None
    ) -> DeliveryResult | None:
        """Run a job and return its result, or None if the package has killed the child process that ran it.

        `edition` and `folders` tell what the sender had read, and where.
        """
        settings = Settings.from_values(values, QUEUE)
        quiet = settings.settle if job.expected_stamp else QUIET_SECONDS
        try:
            if self._read(values, settings) and self._sources.edition != edition:
                self._sources.catch_up(quiet)
            if self._sources.edition != edition and folders not in (None, source_folders(settings)):
                # These are other files, and not the sender's in a later state.
                raise SetupError(Text("sources-differ"))
        except SetupError as error:
            with Sources(settings.replace(catalogue=[], table=None, sru=None)) as bare:
                return job.without_sources(bare, error)
        with suppress(WorkerDied):
            return next(run_tasks([job], self._pool, self._sources, quiet))
        return None

    def _read(self, values: dict[str, Any], settings: Settings) -> bool:
        """False if what was read for the last job still holds."""
        if values != self._values:
            self.close()
            self._values = None
            self._sources = self.enter_context(Sources(settings))
            self._pool = self.enter_context(closing(Pool[QueuedJob, DeliveryResult](self._sources, 1)))
            self._values = values
        elif self._sources.still_hold():
            return False
        else:
            with suppress(SetupError):  # It may be half saved. The job will find it outdated, and wait.
                self._sources.reload()
        return True
