"""A job whose worker has died, or whose sources have changed, is run again, but not for ever."""

from collections import Counter

from sip_rights.base.errors import SetupError
from sip_rights.base.findings import Finding
from sip_rights.base.language import Place
from sip_rights.base.log import log
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources
from sip_rights.work.job import Job

QUIET = 1.0
"""Seconds for which a source that has just been saved is left alone, where no `settle` applies."""
REREADINGS = 5


def is_outdated(report: Report) -> bool:
    return any(finding.code == "sources-changed" for finding in report.findings)


class Reruns:
    def __init__(self) -> None:
        self._deaths: Counter[Job] = Counter()
        self._rereadings: Counter[Job] = Counter()

    def settle(self, job: Job, report: Report | None, sources: Sources, quiet: float = QUIET) -> Report | None:
        """The report with which a job ends, or None if it is to be run again. No report means a dead worker."""
        if report is None:
            report = self._after_death(job, sources)
        elif is_outdated(report) and self._rereadings[job] < REREADINGS:
            report = self._after_change(job, sources, quiet)
        if report:
            del self._deaths[job], self._rereadings[job]
        return report

    def _after_death(self, job: Job, sources: Sources) -> Report | None:
        self._deaths[job] += 1
        log.error("worker died", package=job.path.name, times=self._deaths[job])
        if self._deaths[job] < sources.settings.watch.crashes:
            return None
        return job.run(sources, failure=Finding("worker-died", Place(job.path.name), tries=self._deaths[job]))

    def _after_change(self, job: Job, sources: Sources, quiet: float) -> Report | None:
        self._rereadings[job] += 1
        try:
            if not sources.still_hold():
                sources.catch_up(quiet)
        except SetupError as error:
            return job.run(sources, failure=Finding("worker-unready", Place(job.path.name), cause=error.causes))
        return None
