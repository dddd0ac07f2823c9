"""The task of processing or checking one delivery."""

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
    """Takes the delivery at `path` through the pipeline. With `as_it_stands` it is only checked."""

    path: Path
    as_it_stands: bool = False
    expected_stamp: str | None = None
    """The stamp that the delivery had when the watcher took it from the inbox."""
    out_identity: str | None = None
    """The identity of the output folder as the job's sender sees it. A worker must not write to any other folder."""

    @property
    def package_name(self) -> str:
        return self.path.name

    def run(
        self, sources: Sources, progress: Progress | None = None, *, failure: Finding | None = None
    ) -> DeliveryResult:
        """Process the delivery. With a `failure` of the environment, leave it unread and only report that failure."""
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
        """Ask for another try, until the delivery has killed as many workers as the setting `watch.crashes` allows."""
        log.error("worker died", package=self.path.name, times=times)
        if times < sources.settings.watch.crashes:
            return None
        return self.run(sources, failure=Finding("worker-died", Place(self.path.name), tries=times))


def output_of(settings: Settings, identity: str | None = None) -> OutputFolder | None:
    """Return the output folder to write to, or None if the run writes nothing."""
    if settings.out is None or settings.dry_run:
        return None
    return OutputFolder(Path(settings.out), required=settings.require_out, identity=identity)
