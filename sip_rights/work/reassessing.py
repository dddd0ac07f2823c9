"""Assesses the rights of one stored package again for `refresh` or `decide`, and runs the hooks for what changes."""

from msgspec.structs import replace

from sip_rights.base.log import log
from sip_rights.base.progress import Progress
from sip_rights.pipeline.reassessment import PackageChange, ReassessmentRequest, reassess
from sip_rights.pipeline.reporting import with_findings
from sip_rights.register.folder import OutputFolder
from sip_rights.sources.current import Sources
from sip_rights.work.run import Run
from sip_rights.work.scheduling import InProcess, Task, run_tasks


def reassess_in_run(run: Run, name: str, request: ReassessmentRequest) -> list[PackageChange]:
    """Assess the rights of a stored package again, and return its reports from before and after.

    A staff decision in `request` is applied first. The results are saved if the run has an output folder. Then the
    package's queued hooks (the operator's configured commands) are run. Failures of hooks and the run's warnings are
    added to the returned new reports.
    """
    runner = InProcess[_Reassessment, list[PackageChange]](run.sources)
    (changes,) = run_tasks([_Reassessment(name, run.output, request)], runner, run.sources)
    failures = run.run_due_hooks(name)
    for each in changes:
        if each.is_news and run.output:
            after = each.after
            log.info("package changed", package=after.package, outcome=after.outcome.value, updated=each.updated)
    added = (*run.warnings, *failures)
    return [replace(it, after=with_findings(it.after, *added), hook_failed=bool(failures)) for it in changes]


class _Reassessment(Task[list[PackageChange]], frozen=True):
    """The task of assessing the rights of one stored package again.

    `run_tasks` repeats it if the catalogue data or a rights table changes meanwhile.
    """

    name: str
    output: OutputFolder | None
    request: ReassessmentRequest

    def run(self, sources: Sources, progress: Progress | None = None) -> list[PackageChange]:
        return reassess(self.name, sources, self.output, self.request)

    def needs_new_sources(self, result: list[PackageChange]) -> bool:
        return any(each.sources_changed for each in result)
