"""A job, and what every way of running jobs offers."""

from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from sip_rights.base.errors import EnvironmentFault, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.base.settings import Settings
from sip_rights.pipeline.filing import Judgement, Trigger
from sip_rights.pipeline.inheritance import memory_for
from sip_rights.pipeline.publishing import publish
from sip_rights.pipeline.reassessment import Reassessment
from sip_rights.pipeline.reporting import Result, unfiled
from sip_rights.pipeline.steps import Pipeline
from sip_rights.register.folder import OutputFolder, PackageLock
from sip_rights.register.history.store import History
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources


@dataclass(frozen=True)
class Job:
    path: Path
    as_it_stands: bool = False
    settled: str | None = None
    """The stamp that the package had when the watcher took it."""
    out_identity: str | None = None
    """That of the output folder as the sender sees it."""

    def run(self, sources: Sources, progress: Progress | None = None, *, failure: Finding | None = None) -> Report:
        """Never raises for the package's sake. With a `failure` of the surroundings, only that is reported."""
        name, settings, day = self.path.name, sources.settings, sources.today()
        output = None if self.as_it_stands else output_of(settings, self.out_identity)

        def proviso() -> None:
            if not failure:
                sources.confirm(name)

        try:
            with output.lock_package(name, wait=not failure, proviso=proviso) if output else nullcontext() as lock:
                current = stamp(self.path)
                if current is None or self.settled not in (None, current):
                    # A job that is out of date must not replace the report of one that was in time.
                    return unfiled(Result.failed(name, day, Finding("package-changed", Place(name))), sources)
                if lock:
                    proviso()
                return self._filed(Pipeline(sources, day, self._history(settings, output), lock, progress), failure)
        except Exception as error:
            # A verdict that is not on disk does not count, or its original would be put away without a report.
            named = [failure] if failure and not isinstance(error, EnvironmentFault) else []
            return unfiled(Result.failed(name, day, *named, *findings_for(error, name)), sources)

    def _history(self, settings: Settings, output: OutputFolder | None) -> History | None:
        """A dry run reads it too."""
        if self.as_it_stands or settings.out is None:
            return None
        return history_of(output or OutputFolder(Path(settings.out)), self.path.name, settings)

    def _filed(self, pipeline: Pipeline, failure: Finding | None) -> Report:
        sources, history, lock = pipeline.sources, pipeline.history, pipeline.lock
        if failure:
            judgement = pipeline.failed(self.path.name, failure)
        else:
            judgement = pipeline.run(self.path, as_it_stands=self.as_it_stands)
        if history is None:
            return unfiled(judgement.result, sources)
        if lock and judgement.result.outcome is Outcome.READY and _has_more_to_inherit(judgement, history):
            raise EnvironmentFault(Finding("sources-changed", Place(self.path.name)))
        filed = publish(judgement, self.path, history, lock, sources)
        if lock and sources.settings.overwrite and filed.outcome is Outcome.REVIEW and history.unpublished:
            _reconsider_the_published(history, lock, pipeline)
        return filed


def _has_more_to_inherit(judgement: Judgement, history: History) -> bool:
    """A package of the same work may have gained protection while this one was being copied."""
    digest = judgement.delivery_ref.digest if judgement.delivery_ref else ""
    return memory_for(history, digest, judgement.result.delivery) != judgement.recalled


def _reconsider_the_published(history: History, lock: PackageLock, pipeline: Pipeline) -> None:
    """The package that was to be replaced must not be ingested while its successor is in doubt."""
    if published := history.published:
        sources = pipeline.sources.with_settings(rebuild=False, repair=False, add_rights_holder=False)
        revisit = Reassessment(history, lock, sources, pipeline.day, Trigger("refreshed", has_own_hook=True))
        revisit.again(published, history.memory_of(history.newest_on(published)))


def output_of(settings: Settings, identity: str | None = None) -> OutputFolder | None:
    if settings.out is None or settings.dry_run:
        return None
    return OutputFolder(Path(settings.out), required=settings.require_out, identity=identity)


class Runner(Protocol):
    @property
    def has_room(self) -> bool: ...

    def submit(self, job: Job) -> None: ...

    def collect(self, timeout: float) -> list[tuple[Job, Report | None]]:
        """The jobs that have ended, after a wait of at most `timeout` seconds. No report means a dead worker."""

    def close(self) -> None:
        """Abandon the jobs that have not ended."""
