"""What becomes of a delivery that has been judged."""

import os
from dataclasses import replace
from pathlib import Path

import msgspec

from sip_rights.base.files import durable
from sip_rights.base.files.trees import same_content
from sip_rights.base.findings import Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.pipeline.filing import Filing, Judgement, PackageMove, Trigger
from sip_rights.register import updates
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.entries import ArchivedRecord
from sip_rights.register.history.store import History
from sip_rights.report.model import Report
from sip_rights.sources.current import Sources


def publish(judgement: Judgement, source: Path, history: History, lock: PackageLock | None, sources: Sources) -> Report:
    """Without `overwrite` nothing in packages/ is replaced. Raises Hindrance and OSError."""
    filing, result = Filing(history, lock, sources, Trigger("delivered", has_own_hook=True)), judgement.result
    place, published = history.folder.packages / history.name, history.published
    is_published = (
        published is not None
        and judgement.delivery_ref is not None
        and published.digest == judgement.delivery_ref.digest
    )
    in_the_way = os.path.lexists(place) and lock is not None
    may_replace = sources.settings.overwrite and not source.resolve().is_relative_to(place.resolve())
    shown_as = Place(f"packages/{history.name}")

    if result.outcome is Outcome.REVIEW and is_published:
        if in_the_way and not may_replace:
            return filing.as_attempt(_noting(judgement, Finding("package-outdated", shown_as)))
        return filing.as_published(judgement, PackageMove.IS_WITHDRAWN)
    if result.outcome is not Outcome.READY:
        return filing.as_attempt(
            judgement, waits=result.outcome is Outcome.REVIEW and judgement.delivery_ref is not None
        )

    if lock and in_the_way and same_content(lock.package, place):
        durable.sync(place.parent)  # Whoever put it there may have died before this.
        report = filing.as_published(judgement, PackageMove.STAYS)
    elif in_the_way and not may_replace:
        taken = [Finding("name-taken", shown_as)]
        if is_published and _has_another_record(judgement, history):
            taken.append(Finding("package-outdated", shown_as))
        return filing.as_attempt(_noting(judgement, *taken))
    else:
        report = filing.as_published(judgement, PackageMove.IS_PUT)
    # The stored report tells how the record was built. The caller has brought a package that already had it.
    return msgspec.structs.replace(report, action="kept", changes=()) if judgement.is_as_found else report


def _noting(judgement: Judgement, *findings: Finding) -> Judgement:
    return replace(judgement, result=judgement.result.noting(*findings))


def _has_another_record(judgement: Judgement, history: History) -> bool:
    chosen, archived = judgement.result.assessment.chosen, history.published and history.published.archived
    return bool(chosen and archived and not updates.says_the_same(ArchivedRecord(chosen.schema, chosen.xml), archived))
