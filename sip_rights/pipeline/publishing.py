"""The last step for a delivered package: publishing it, withdrawing its published copy, or only saving its report."""

import os
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from sip_rights.base.files import durable
from sip_rights.base.files.trees import same_content
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.pipeline.filing import Filing, PackageMove, Trigger
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.register import updates
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.store import History
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources


class DeliveryResult(Struct, frozen=True):
    """Holds the report on a delivered package, and the flags by which the caller decides what to do next."""

    report: Report
    sources_changed: bool = False
    """True if nothing was saved because catalogue data or staff decisions changed meanwhile. Try the delivery again."""
    published_is_outdated: bool = False
    """True if the package in packages/ has an outdated rights record, and this run was not allowed to replace it."""
    hook_failed: bool = False


def publish(
    pending: PendingEntry, origin: Path, history: History, lock: PackageLock | None, sources: Sources
) -> DeliveryResult:
    """Save the report and history entry of a delivered package, and put the package into packages/ if it is ready.

    `origin` is the path at which the package was delivered. If the same delivery was put into packages/ earlier and now
    needs a review, that copy is withdrawn.

    A copy in packages/ is replaced or withdrawn only with the setting `overwrite`, and never if `origin` is that copy.
    Otherwise the copy stays, and a finding in the returned report says so. A copy with identical content needs no
    replacing.

    Without a `lock` nothing is written. Raises EnvironmentFault and OSError.
    """
    filing = Filing(history, lock, sources, Trigger("delivered", has_own_hook=True))
    place, shown_as = history.folder.packages / history.name, Place(f"packages/{history.name}")
    # The history's last word on this very delivery, if it is the one that was published.
    published = history.published
    if not (published and pending.delivery_ref and published.digest == pending.delivery_ref.digest):
        published = None
    is_taken = os.path.lexists(place) and lock is not None
    may_replace = sources.settings.overwrite and not origin.resolve().is_relative_to(place.resolve())
    outdated = Finding("package-outdated", shown_as)

    if pending.outcome is Outcome.REVIEW and published:
        if is_taken and not may_replace:
            return DeliveryResult(filing.file_attempt(pending.with_findings(outdated)), published_is_outdated=True)
        return DeliveryResult(filing.file_published(pending, PackageMove.WITHDRAW))
    if pending.outcome is not Outcome.READY:
        waits = pending.outcome is Outcome.REVIEW and pending.delivery_ref is not None
        return DeliveryResult(filing.file_attempt(pending, waits=waits))
    if lock and is_taken and same_content(lock.package, place):
        durable.sync(place.parent)  # Whoever put the package there may have died before syncing it.
        report = filing.file_published(pending, PackageMove.NONE)
    elif is_taken and not may_replace:
        refused = pending.with_findings(Finding("name-taken", shown_as))
        ours, theirs = pending.record, published.archived if published else None
        if ours and theirs and not updates.state_the_same_rights(ours, theirs):
            return DeliveryResult(filing.file_attempt(refused.with_findings(outdated)), published_is_outdated=True)
        return DeliveryResult(filing.file_attempt(refused))
    else:
        report = filing.file_published(pending, PackageMove.PUT)
    if pending.is_unchanged_copy:
        # The stored report tells how the record was built. The caller has brought a package that already had it.
        report = replace(report, action="kept", changes=())
    return DeliveryResult(report)
