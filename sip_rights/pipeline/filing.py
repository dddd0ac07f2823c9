"""Putting a result into the register: its entry, its views, the package and the update, all in one change."""

import os
import re
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import Enum, auto
from pathlib import Path

import msgspec
from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment
from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import Memory
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Place, printable
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.reporting import build_report, with_provenance
from sip_rights.record import convert, serialise
from sip_rights.record.model import RightsRecord, Status
from sip_rights.register import due_hooks, files, report_files, updates, works
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.entries import ArchivedRecord, HistoryEntry, rules_of
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.register.updates import _RECORD, record_in
from sip_rights.report.model import Occasion, Report
from sip_rights.sources.current import Sources
from sip_rights.sources.table.rows import RowValues


@dataclass(frozen=True)
class Trigger:
    occasion: Occasion
    by: str = ""
    decided: RowValues = field(default_factory=dict)
    has_own_hook: bool = False
    """Whoever has brought a delivery runs the hook for its outcome, so none is noted."""


class PackageMove(Enum):
    """What happens in packages/."""

    NONE = auto()
    PUT = auto()
    WITHDRAW = auto()


class Filing:
    """Without a slot nothing is written, and the history changes only in memory: that is a preview."""

    def __init__(self, history: History, lock: PackageLock | None, sources: Sources, trigger: Trigger) -> None:
        self._history, self._lock, self._sources, self._trigger = history, lock, sources, trigger
        self._folder, self._name = history.folder, history.name
        self._is_delivery = trigger.occasion == "delivered"

    def as_attempt(self, pending: PendingEntry, *, waits: bool = False, like: Report | None = None) -> Report:
        """Record a delivery that is not published. With `like`, that report stands for it again."""
        history = self._history
        later = history.published is not None or os.path.lexists(self._folder.packages / self._name)
        entry = self._draft(pending, like, later=later, published=False, waits=waits)
        last = history.unpublished or next(iter(history.entries()[-1:]), None)
        is_new = last is None or _substance(last) != _substance(entry)
        shown = self._enter(entry if is_new or last is None else _as_repeat(entry, last), is_new=is_new)
        if self._lock and self._needs_writing(is_new=is_new, later=later):
            transaction = self._lock.begin()
            self._write(transaction, shown, later=later, is_new=is_new)
            if self._is_delivery and shown.outcome is Outcome.REVIEW:  # The producer has nothing more to do.
                transaction.discard(report_files.letter_file(self._folder, self._name))
            if is_new and last and last.report.outcome is not shown.outcome:
                self._note_hook(transaction, shown.outcome)
            self._lock.commit(transaction)
        return shown

    def as_published(self, pending: PendingEntry, package: PackageMove) -> Report:
        """Record the state of the package that is, or has been, published."""
        before, unpublished = self._history.published, self._history.unpublished
        entry = self._draft(pending, None, later=False, published=True, waits=False)
        continues = before is not None and before.digest == entry.digest
        entry = replace(
            entry,
            written=pending.written or (before.written if before and continues else None),
            archived=_to_be_archived(pending, before),
        )
        supersedes = self._is_delivery and unpublished is not None and unpublished.waits
        is_new = before is None or supersedes or _substance(before) != _substance(entry)
        updated = before is not None and is_new and self._needs_update(entry, before)
        if updated:
            entry = replace(entry, report=replace(entry.report, update=printable(f"updates/{self._name}")))
        shown = self._enter(entry if is_new or before is None else _as_repeat(entry, before), is_new=is_new)
        if self._lock and (package is not PackageMove.NONE or self._needs_writing(is_new=is_new, later=False)):
            transaction, place = self._lock.begin(), self._folder.packages / self._name
            # The old package goes first and the new one comes last, so that none is ever in place without its report.
            self._make_way(transaction, place, package)
            self._write(transaction, shown, later=False, is_new=is_new)
            self._drop_outdated_views(transaction)
            if before and updated:
                self._stage_update(self._lock, transaction, pending, before)
            if package is PackageMove.PUT:
                transaction.move(self._lock.package, place)
            if _calls_for_a_hook(shown, before if continues else unpublished, package):
                self._note_hook(transaction, shown.outcome)
            self._lock.commit(transaction)
        return shown

    def _make_way(self, transaction: Transaction, place: Path, package: PackageMove) -> None:
        if package is PackageMove.WITHDRAW and os.path.lexists(place):
            transaction.move(place, files.free_place(self._folder.withdrawn, self._name))
        elif package is PackageMove.PUT:
            transaction.discard(place)

    def _drop_outdated_views(self, transaction: Transaction) -> None:
        """The report and the letter on an attempt that no longer counts."""
        if self._is_delivery or self._history.unpublished is None:
            report_files.drop_later(self._folder, transaction, self._name)
        if self._is_delivery:
            transaction.discard(report_files.letter_file(self._folder, self._name))

    def _stage_update(
        self, lock: PackageLock, transaction: Transaction, pending: PendingEntry, before: HistoryEntry
    ) -> None:
        entry = self._history.entries()[-1]
        updates.stage(lock, transaction, self._history, pending.delivery, entry, before)
        due_hooks.note(self._folder, transaction, self._name, entry.number, "updated")

    def _draft(
        self, pending: PendingEntry, like: Report | None, *, later: bool, published: bool, waits: bool
    ) -> HistoryEntry:
        history, trigger, memory = self._history, self._trigger, pending.memory
        number, now = len(history.entries()) + 1, datetime.now(UTC)
        now = now.replace(microsecond=now.microsecond // 1000 * 1000)
        plain = like or build_report(pending, self._sources.settings.language)
        made = with_provenance(plain, self._sources, pending.delivery_ref)
        provenance = made.provenance and replace(made.provenance, made_at=now, entry=number, occasion=trigger.occasion)
        page = report_files.page_path(self._folder, self._name, later=later)
        decided = trigger.decided or _newly_decided(memory, pending.initial_memory)
        return HistoryEntry(
            number=number,
            made_at=now,
            occasion=trigger.occasion,
            by=trigger.by or decided.get("decided_by", ""),
            decided=decided,
            delivery=pending.delivery_ref,
            published=published,
            waits=waits,
            rules=rules_of(self._sources.settings),
            memory=replace(
                memory, records={}, decisions=tuple(replace(it, made_at=it.made_at or now) for it in memory.decisions)
            ),
            records=history.offer_records(memory.records),
            report=replace(made, provenance=provenance, page=page, history=(), update=""),
        )

    def _enter(self, entry: HistoryEntry, *, is_new: bool) -> Report:
        if is_new:
            self._history.add(entry)
        steps = tuple(each.step for each in self._history.entries())
        if self._lock is None and is_new and entry.report.provenance:
            unrecorded = replace(entry.report.provenance, made_at=None, entry=None)
            return replace(entry.report, provenance=unrecorded, page="", history=steps[:-1])
        return replace(entry.report, history=steps)

    def _needs_writing(self, *, is_new: bool, later: bool) -> bool:
        is_there = report_files.report_file(self._folder, self._name, later=later).exists()
        return is_new or self._is_delivery or self._history.has_unsaved or not is_there

    def _write(self, transaction: Transaction, shown: Report, *, later: bool, is_new: bool) -> None:
        self._history.save(transaction)
        if is_new:
            works.add_name(self._history, self._history.entries()[-1], transaction)
        if is_new or not report_files.is_shown(self._folder, self._name, shown, later=later):
            report_files.show(self._folder, transaction, self._name, shown, later=later)

    def _note_hook(self, transaction: Transaction, outcome: Outcome) -> None:
        if not self._trigger.has_own_hook:
            due_hooks.note(self._folder, transaction, self._name, len(self._history.entries()), outcome)

    def _needs_update(self, entry: HistoryEntry, before: HistoryEntry) -> bool:
        """A later delivery is ingested with its own record. It needs an update only to overtake a freer state."""
        if entry.archived is None or before.archived is None:
            return False
        if entry.digest == before.digest:
            return not updates.says_the_same(entry.archived, before.archived)
        if before.report.outcome is not Outcome.READY or os.path.lexists(self._folder.updates / self._name):
            return True
        return before.report.release.freer_than(entry.report.release)


def _calls_for_a_hook(shown: Report, last: HistoryEntry | None, package: PackageMove) -> bool:
    """The outcome is new. `ready` runs only if there is a package to take."""
    if last is None or last.report.outcome is shown.outcome:
        return False
    return shown.outcome is not Outcome.READY or package is PackageMove.PUT


def _to_be_archived(pending: PendingEntry, before: HistoryEntry | None) -> ArchivedRecord | None:
    """Return the record that the archive should now hold for a published package."""
    if pending.record and pending.rights_are_clear:
        return pending.record
    return _held_back(pending.assessment, before.archived) if before and before.archived else None


def _newly_decided(memory: Memory, recalled: Memory) -> RowValues:
    """By rows of a table."""
    new = [each for each in memory.decisions if not any(decisions.is_same(each, known) for known in recalled.decisions)]
    return {column: value for each in new for column, value in each.values.items()}


def _as_repeat(fresh: HistoryEntry, last: HistoryEntry) -> HistoryEntry:
    """This run's report, in its language and for its day, under the entry that has said the same before."""
    stored = last.report
    return replace(last, report=replace(fresh.report, provenance=stored.provenance, update=stored.update))


def _substance(entry: HistoryEntry) -> object:
    """What makes an entry news. Not the day, the language, or the line on which a row stands."""
    said, memory = entry.report, entry.memory
    findings = {(each.code, re.sub(r":\d+\b", "", each.location)) for each in said.findings}
    if said.outcome is Outcome.DEFERRED:
        findings = {(each.code, "") for each in said.findings if each.level == "error"}
    evidence = {(each.source, each.record, each.value, each.claim, each.about) for each in said.evidence}
    unplaced = tuple(replace(each, place=Place(each.place.file), made_at=None) for each in memory.decisions)
    kept = entry.delivery
    if kept and not entry.waits:  # Only a delivery that waits must be found again, and may have to replace another.
        kept = replace(kept, origin="", options=replace(kept.options, overwrite=False))
    state = (entry.published, entry.waits, kept, entry.records, replace(memory, decisions=unplaced))
    return said.outcome, said.action, said.rights, said.title, findings, evidence, msgspec.json.encode(state)


def _held_back(assessment: Assessment, before: ArchivedRecord) -> ArchivedRecord:
    """For a package that is now in doubt: `undefined`, with its restrictions."""
    if determination := assessment.determination:
        kept = assessment.chosen.record.restrictions if assessment.chosen else ()
        restrictions = tuple(dict.fromkeys((*kept, *determination.record_as(Status.UNDEFINED).restrictions)))
    else:
        restrictions = record_in(before).restrictions
    record, _ = convert.fit(RightsRecord(Status.UNDEFINED, restrictions=restrictions), before.schema, Place(_RECORD))
    return ArchivedRecord(before.schema, serialise.write(record, before.schema))
