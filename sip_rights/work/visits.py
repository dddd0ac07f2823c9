"""The visit of one name that the register knows: under its lock, each delivery that counts is decided again."""

from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from sip_rights.base.errors import SetupError, findings_for
from sip_rights.base.findings import Outcome
from sip_rights.base.log import log
from sip_rights.pipeline import deciding
from sip_rights.pipeline.deciding import Amendment
from sip_rights.pipeline.filing import Trigger
from sip_rights.pipeline.reassessment import Reassessment
from sip_rights.pipeline.reporting import Result, unfiled, with_finding
from sip_rights.register.folder import OutputFolder
from sip_rights.register.history.store import History
from sip_rights.register.v1_0.adoption import history_of
from sip_rights.report.model import Occasion, Report
from sip_rights.sources.current import Sources
from sip_rights.work.retries import QUIET, REREADINGS, is_outdated
from sip_rights.work.run import Run


@dataclass(frozen=True)
class PackageChange:
    """A package before and after it was decided again."""

    name: str
    before: Report | None
    """None if its history cannot be read."""
    after: Report
    updated: bool = False
    """It has got an update."""

    @property
    def is_repeat(self) -> bool:
        """It says what an entry that is stored has said before."""
        before, after = self.before and self.before.provenance, self.after.provenance
        return before is not None and before == after and before.occasion != "adopted"

    @property
    def is_news(self) -> bool:
        """Its outcome or its record differs, or somebody must hear of a hook."""
        before, after = self.before, self.after
        if before is None or self.updated or before.outcome is not after.outcome:
            return True
        if after.outcome is Outcome.DEFERRED and after.findings[0].code != before.findings[0].code:
            return True
        return any(each.code == "hook-failed" for each in after.findings)


class ChangedMeanwhile(SetupError):
    """Somebody else has changed a package since the caller looked at it."""


@dataclass(frozen=True)
class Errand:
    """What is to be done to a name."""

    occasion: Occasion = "refreshed"
    amend: Callable[[History], Amendment] = deciding.unchanged
    by: str = ""
    skips_unpublished: bool = False
    """A later delivery is about to supersede the one that has not been published."""


def visit(name: str, sources: Sources, output: OutputFolder | None, errand: Errand) -> list[PackageChange]:
    """Decide the current deliveries of a name again; without `output` as a preview. What goes wrong is `deferred`.

    It runs no hook, but leaves a note of each that is due.
    """
    for _ in range(REREADINGS):
        changes = visit_once(name, sources, output, errand)
        if not any(is_outdated(each.after) for each in changes):
            break
        sources.catch_up(QUIET)
    return changes


def visit_once(name: str, sources: Sources, output: OutputFolder | None, errand: Errand) -> list[PackageChange]:
    """As `visit`, but sources that have changed are left to the caller."""
    settings, day, changes, before = sources.settings, sources.today(), list[PackageChange](), None

    try:
        with output.lock_package(name, proviso=partial(sources.confirm, name)) if output else nullcontext() as lock:
            history = history_of(output or OutputFolder(Path(settings.out or "")), name, settings)
            amendment = errand.amend(history)
            cause = Trigger(errand.occasion, errand.by, amendment.values) if amendment.values else Trigger("refreshed")
            for entry in (each for each in history.current if each.published or not errand.skips_unpublished):
                if entry in history.current:  # Publishing the later delivery ends the earlier one's turn.
                    before, count = entry.report, len(history.entries())
                    after = Reassessment(history, lock, sources, day, cause).again(
                        entry, amendment.memories[entry.digest]
                    )
                    updated = bool(after.update) and len(history.entries()) > count
                    # A later delivery that was at fault only takes note of a decision on the published package.
                    if entry.published or entry.waits or history.published is None:
                        changes.append(PackageChange(name, before, after, updated))
            if output and amendment.values:
                output.note_decision()
    except ChangedMeanwhile:
        raise
    except Exception as error:
        changes.append(
            PackageChange(name, before, unfiled(Result.failed(name, day, *findings_for(error, name)), sources))
        )
    return changes


def after_hooks(run: Run, name: str, changes: list[PackageChange]) -> Iterator[PackageChange]:
    failures = run.run_due_hooks(name)
    for change in changes:
        after = change.after
        for finding in (*run.warnings, *failures):
            after = with_finding(after, finding)
        if change.is_news and run.output:
            log.info("package changed", package=after.package, outcome=after.outcome.value, updated=change.updated)
        yield replace(change, after=after)
