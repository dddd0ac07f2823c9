"""Processes a newly delivered package: locks its name, verifies it, assesses its rights, and saves the result."""

from contextlib import nullcontext
from pathlib import Path

from sip_rights.base.errors import EnvironmentFault, SourcesChanged, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.base.progress import Progress
from sip_rights.pipeline.filing import Trigger
from sip_rights.pipeline.inheritance import memory_for
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.publishing import DeliveryResult, publish
from sip_rights.pipeline.reporting import failure_report, unfiled_report
from sip_rights.pipeline.steps import Steps
from sip_rights.pipeline.stored_steps import StoredSteps
from sip_rights.register.folder import OutputFolder, PackageLock
from sip_rights.register.history.store import History
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.sources.current import Sources


def process_delivery(
    path: Path,
    sources: Sources,
    output: OutputFolder | None,
    *,
    as_it_stands: bool = False,
    expected_stamp: str | None = None,
    progress: Progress | None = None,
    failure: Finding | None = None,
) -> DeliveryResult:
    """Verify the delivered package at `path`, assess its rights, and put it into packages/ if it is ready.

    The result holds the report, which is also saved in `output`. Without `output` nothing is written. Errors are not
    raised, but described in the report.

    `as_it_stands` is for the command `check`: the history is ignored, and it is an error if a rights record would have
    to be written.

    `expected_stamp` is an earlier hash of the files' names, sizes and times. If the files have changed since, nothing
    is saved, and the package is to be tried again later.

    With a `failure`, such as a dead worker process, the package is not read, and only that failure is saved.
    """
    name, settings, day = path.name, sources.settings, sources.today()

    def confirm_sources() -> None:
        if not failure:
            sources.confirm(name)

    try:
        with output.lock_package(name, wait=not failure, guard=confirm_sources) if output else nullcontext() as lock:
            current = stamp(path)
            if current is None or expected_stamp not in (None, current):
                # This is not filed, because a job that is out of date must not replace the report of a later one.
                return DeliveryResult(failure_report(name, sources, Finding("package-changed", Place(name))))
            if lock:
                confirm_sources()
            history = None
            if settings.out is not None and not as_it_stands:  # A dry run reads the history too.
                history = history_of(output or OutputFolder(Path(settings.out)), name, settings)
            steps = Steps(sources, day, history, lock, progress)
            pending = steps.failed(name, failure) if failure else steps.run(path, as_it_stands=as_it_stands)
            if history is None:
                return DeliveryResult(unfiled_report(pending, sources))
            return _publish(pending, path, history, lock, sources)
    except Exception as error:
        # A result that could not be filed does not count, or the original would be put away without a report.
        named = [failure] if failure and not isinstance(error, EnvironmentFault) else []
        report = failure_report(name, sources, *named, *findings_for(error, name))
        return DeliveryResult(report, sources_changed=isinstance(error, SourcesChanged))


def _publish(
    pending: PendingEntry, path: Path, history: History, lock: PackageLock | None, sources: Sources
) -> DeliveryResult:
    """Save the result for a delivered package, and put the package into packages/ if it is ready.

    Before a ready package is saved, other packages of the same work are checked. If they show a new obstacle to a
    release, SourcesChanged is raised and nothing is saved.

    If the delivery was to replace a package in packages/ but goes to review, that older package is assessed again, and
    may be withdrawn.

    Without a `lock`, both of these steps are skipped. Also raises EnvironmentFault and OSError.
    """
    if lock is None:
        return publish(pending, path, history, lock, sources)
    # Another package of the same work may have gained protection while this one was being copied.
    digest = pending.delivery_ref.digest if pending.delivery_ref else ""
    if pending.outcome is Outcome.READY and memory_for(history, digest, pending.delivery) != pending.initial_memory:
        raise SourcesChanged(path.name)
    result = publish(pending, path, history, lock, sources)
    # The package that was to be replaced must not be ingested while its successor is in review.
    is_disputed = sources.settings.overwrite and result.report.outcome is Outcome.REVIEW and history.unpublished
    if is_disputed and (published := history.published):
        plain = sources.with_settings(rebuild=False, repair=False, add_rights_holder=False)
        steps = StoredSteps(history, lock, plain, pending.assessment.day, Trigger("refreshed", has_own_hook=True))
        steps.run(published, history.memory_of(history.newest_on(published)))
    return result
