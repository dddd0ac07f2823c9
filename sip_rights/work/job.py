"""A job, and what every way of running jobs offers."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from sip_rights import pipeline
from sip_rights.container.compare import stamp
from sip_rights.container.fixity import Progress
from sip_rights.findings import Finding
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

    def run(self, sources: Sources, progress: Progress | None = None) -> Report:
        output = None if self.as_it_stands else output_of(sources.settings)
        return pipeline.run(
            self.path, sources, output, as_it_stands=self.as_it_stands, settled=self.settled, progress=progress
        )

    def give_up(self, sources: Sources, finding: Finding) -> Report:
        """The report for a job that could not be run. It is filed only if the job is not out of date."""
        report = Dossier(self.path.name, sources.context().as_of, [finding]).report(sources.settings.language)
        if not self.as_it_stands and (output := output_of(sources.settings)):
            with suppress(OSError), output.slot(self.path, wait=False) as slot:
                if (current := stamp(self.path)) and self.settled in (None, current):
                    slot.file(report)
        return report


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
