"""Assesses the rights of a stored package again, for `refresh`, `decide` and the previews in the web interface."""

from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path

from msgspec import Struct

from sip_rights.base.errors import SetupError, SourcesChanged, findings_for
from sip_rights.base.findings import Outcome
from sip_rights.pipeline import deciding
from sip_rights.pipeline.deciding import Amendment
from sip_rights.pipeline.filing import Trigger
from sip_rights.pipeline.reporting import failure_report
from sip_rights.pipeline.stored_steps import StoredSteps
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Occasion, Report
from sip_rights.sources.current import Sources


class ReassessmentRequest(Struct, frozen=True):
    """Says why a package is assessed again, and which staff decision is added or undone first. By default none is."""

    occasion: Occasion = "refreshed"
    amend: Callable[[History], Amendment] = deciding.no_amendment
    by: str = ""
    skips_unpublished: bool = False
    """True to leave a delivery alone that was never published, because a later one is about to supersede it."""


class PackageChange(Struct, frozen=True):
    """Holds the reports on a delivered package from before and after it was assessed again. They may say the same."""

    name: str
    before: Report | None
    """None if the history could not be read."""
    after: Report
    updated: bool = False
    """True if a new rights record for the archive was written to updates/."""
    rewriting_failed: bool = False
    """True if the published package was withdrawn because the new rights record could not be written into it."""
    sources_changed: bool = False
    """True if nothing was saved because catalogue data or a rights table changed meanwhile. Assess the package again.
    """
    hook_failed: bool = False

    @property
    def is_repeat(self) -> bool:
        """Tell whether assessing the package again gave nothing new, so that both reports are of the same history
        entry.

        The answer is False if that entry was taken over from a report of sip-rights 1.0.0.
        """
        before, after = self.before and self.before.provenance, self.after.provenance
        return before is not None and before == after and before.occasion != "adopted"

    @property
    def is_news(self) -> bool:
        """Tell whether the result of assessing a package again is worth showing to the user.

        That is the case if the outcome has changed, the archive gets a new rights record, the history was unreadable,
        or a hook (the operator's command) failed. A package that stays `deferred` is shown only if the reason has
        changed.
        """
        before, after = self.before, self.after
        if before is None or self.updated or self.hook_failed or before.outcome is not after.outcome:
            return True
        return after.outcome is Outcome.DEFERRED and after.findings[0].code != before.findings[0].code


class ChangedMeanwhile(SetupError):
    """Raised when somebody else has changed a package since the caller looked at it."""


def reassess(
    name: str, sources: Sources, output: OutputFolder | None, request: ReassessmentRequest
) -> list[PackageChange]:
    """Assess the rights of a stored package again, after applying the staff decision in `request`, if there is one.

    Returns the reports from before and after for up to two deliveries: the one in packages/, and the latest one that
    has not been put there. A rejected or failed delivery is left out if another is in packages/.

    The results are saved only if `output` is given. Hooks (the operator's commands) are queued, but not run.

    ChangedMeanwhile is raised. Any other error is returned as a report, usually with the outcome `deferred` (to be
    tried again later).
    """
    settings, day, changes, before = sources.settings, sources.today(), list[PackageChange](), None
    try:
        with output.lock_package(name, guard=partial(sources.confirm, name)) if output else nullcontext() as lock:
            history = history_of(output or OutputFolder(Path(settings.out or "")), name, settings)
            amendment = request.amend(history)
            decided = amendment.values
            trigger = Trigger(request.occasion, request.by, decided) if decided else Trigger("refreshed")
            for entry in (each for each in history.current if each.published or not request.skips_unpublished):
                if entry in history.current:  # Once the later delivery is published, the earlier one no longer counts.
                    before, count = entry.report, len(history.entries())
                    steps = StoredSteps(history, lock, sources, day, trigger)
                    after = steps.run(entry, amendment.memories[entry.digest])
                    updated = bool(after.update) and len(history.entries()) > count
                    # A later delivery that was at fault only takes note of a decision on the published package.
                    if not entry.is_at_fault or history.published is None:
                        changes.append(PackageChange(name, before, after, updated, steps.rewriting_failed))
            if output and decided:
                output.note_decision()
    except ChangedMeanwhile:
        raise
    except Exception as error:
        failure = failure_report(name, sources, *findings_for(error, name))
        changes.append(PackageChange(name, before, failure, sources_changed=isinstance(error, SourcesChanged)))
    return changes
