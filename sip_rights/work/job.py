"""A job, and what every way of running jobs offers."""

from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from sip_rights import pipeline
from sip_rights.container.compare import Changed, stamp
from sip_rights.container.fixity import Progress
from sip_rights.findings import Finding, Outcome
from sip_rights.output.folder import OutputFolder
from sip_rights.report.dossier import Dossier
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.sources import Sources


@dataclass(frozen=True)
class Job:
    path: Path
    as_it_stands: bool = False
    settled: str | None = None
    """The stamp that the package had when the watcher took it."""

    def run(self, sources: Sources, progress: Progress | None = None, *, failure: Finding | None = None) -> Report:
        """Never raises for the package's sake. With a `failure` of the surroundings, only that is reported."""
        dossier = Dossier(self.path.name, sources.today(), [failure] if failure else [], self.as_it_stands)
        lang, output = sources.settings.language, None if self.as_it_stands else output_of(sources.settings)
        with dossier.noting_trouble(), output.slot(self.path, wait=not failure) if output else nullcontext() as slot:
            current = stamp(self.path)
            if current is None or self.settled not in (None, current):
                raise Changed  # A job that is out of date must not replace the report of one that was in time.
            if not failure:
                with dossier.noting_trouble():
                    pipeline.run(self.path, current, dossier, sources, slot, progress)
            if slot and dossier.outcome is not Outcome.READY:
                slot.file(dossier.report(lang))
        return dossier.report(lang)


def output_of(settings: Settings) -> OutputFolder | None:
    if settings.out is None or settings.dry_run:
        return None
    return OutputFolder(Path(settings.out), overwrite=settings.overwrite)


class Runner(Protocol):
    @property
    def has_room(self) -> bool: ...

    def submit(self, job: Job) -> None: ...

    def collect(self, timeout: float) -> list[tuple[Job, Report | None]]:
        """The jobs that have ended, after a wait of at most `timeout` seconds. No report means a dead worker."""

    def close(self) -> None:
        """Abandon the jobs that have not ended."""
