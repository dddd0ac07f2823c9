"""A job, and what every way of running jobs offers."""

from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from sip_rights import pipeline
from sip_rights.container.fixity import Progress
from sip_rights.findings import Finding, Outcome
from sip_rights.language import Lang, Place
from sip_rights.register.folder import OutputFolder, Slot
from sip_rights.report.building import Result, report
from sip_rights.report.model import Report
from sip_rights.settings import Settings
from sip_rights.sources import Sources
from sip_rights.trees import stamp
from sip_rights.trouble import Hindrance, findings_for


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
        name, day, lang = self.path.name, sources.today(), sources.settings.language
        output = None if self.as_it_stands else output_of(sources.settings, self.out_identity)
        result = Result.failed(name, day, *([failure] if failure else []))

        def proviso() -> None:
            if not failure and not sources.still_hold():
                raise Hindrance(Finding("sources-changed", Place(name)))

        try:
            with output.slot(self.path, wait=not failure, proviso=proviso) if output else nullcontext() as slot:
                current = stamp(self.path)
                if current is None or self.settled not in (None, current):
                    # A job that is out of date must not replace the report of one that was in time.
                    return report(Result.failed(name, day, Finding("package-changed", Place(name))), lang)
                if slot:
                    proviso()
                if not failure:
                    result = pipeline.run(self.path, sources, day, slot, progress, as_it_stands=self.as_it_stands)
                if slot and result.outcome is Outcome.READY:
                    result = _published(result, slot, lang)
                if slot and result.outcome is not Outcome.READY:
                    slot.file(report(result, lang))
        except Exception as error:
            # A verdict that is not on disk does not count, or its original would be put away without a report.
            unfounded = isinstance(error, Hindrance) or result.outcome is Outcome.REJECTED
            result = (Result.failed(name, day) if unfounded else result).noting(*findings_for(error, name))
        return report(result, lang)


def _published(result: Result, slot: Slot, lang: Lang) -> Result:
    try:
        slot.publish(report(result, lang))
    except Hindrance:
        raise
    except Exception as error:
        return result.noting(*findings_for(error, result.delivery.name))
    return result


def output_of(settings: Settings, identity: str | None = None) -> OutputFolder | None:
    if settings.out is None or settings.dry_run:
        return None
    return OutputFolder(
        Path(settings.out), overwrite=settings.overwrite, required=settings.require_out, identity=identity
    )


class Runner(Protocol):
    @property
    def has_room(self) -> bool: ...

    def submit(self, job: Job) -> None: ...

    def collect(self, timeout: float) -> list[tuple[Job, Report | None]]:
        """The jobs that have ended, after a wait of at most `timeout` seconds. No report means a dead worker."""

    def close(self) -> None:
        """Abandon the jobs that have not ended."""
