"""The task of processing or checking one delivered package."""

from pathlib import Path

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.log import log
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.pipeline.intake import process_delivery
from sip_rights.pipeline.publishing import DeliveryResult
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources
from sip_rights.work.scheduling import Task


class Job(Task[DeliveryResult], frozen=True):
    """The task of verifying the package at `path`, giving it a rights record, and writing it to the output folder.

    With `as_it_stands` the package is only checked.
    """

    path: Path
    as_it_stands: bool = False
    expected_stamp: str | None = None
    """A hash of the package's file names, sizes and times when the watcher took it from the inbox."""
    out_identity: str | None = None
    """The ID stored in the output folder, as the job's sender sees it. A worker must not write to any other folder."""

    @property
    def package_name(self) -> str:
        return self.path.name

    def run(
        self, sources: Sources, progress: Progress | None = None, *, failure: Finding | None = None
    ) -> DeliveryResult:
        """Verify and assess the package, save the result unless it is a check or a dry run, and return the result.

        With a `failure` of the environment, such as a dead worker, the package is not read, and only that failure is
        reported.
        """
        return process_delivery(
            self.path,
            sources,
            None if self.as_it_stands else output_of(sources.settings, self.out_identity),
            as_it_stands=self.as_it_stands,
            expected_stamp=self.expected_stamp,
            progress=progress,
            failure=failure,
        )

    def needs_new_sources(self, result: DeliveryResult) -> bool:
        return result.sources_changed

    def without_sources(self, sources: Sources, error: SetupError) -> DeliveryResult:
        return self.run(sources, failure=Finding("worker-unready", Place(self.path.name), cause=error.causes))

    def after_crash(self, sources: Sources, times: int) -> DeliveryResult | None:
        """Log that a worker process has died on this package, and decide whether to try the package again.

        Return None to ask for another try. Once the number of crashes (`times`) reaches the setting `watch.crashes`,
        give up and return a result that reports the crashes.
        """
        log.error("worker died", package=self.path.name, times=times)
        if times < sources.settings.watch.crashes:
            return None
        return self.run(sources, failure=Finding("worker-died", Place(self.path.name), tries=times))


def output_of(settings: Settings, identity: str | None = None) -> OutputFolder | None:
    """Return the output folder to write to, or None for a dry run or if the settings name no folder."""
    if settings.out is None or settings.dry_run:
        return None
    return OutputFolder(Path(settings.out), required=settings.require_out, identity=identity)
