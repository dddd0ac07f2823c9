"""A package that kills its worker is tried again, but not for ever."""

from collections import Counter

from sip_rights.findings import Finding
from sip_rights.language import Place
from sip_rights.log import log
from sip_rights.report.model import Report
from sip_rights.sources import Sources
from sip_rights.work.job import Job


class Crashes:
    def __init__(self) -> None:
        self._counts: Counter[Job] = Counter()

    def settle(self, job: Job, report: Report | None, sources: Sources) -> Report | None:
        """The report with which a job ends, or None if its worker has died and it is to be tried again."""
        if report is None:
            self._counts[job] += 1
            log.error("worker died", package=job.path.name, times=self._counts[job])
            if self._counts[job] < sources.settings.watch.crashes:
                return None
            report = job.run(sources, failure=Finding("worker-died", Place(job.path.name), tries=self._counts[job]))
        del self._counts[job]
        return report
