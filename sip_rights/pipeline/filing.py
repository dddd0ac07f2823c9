"""Saves the result for a package in the output folder, in one transaction.

That is the history entry, the report, the package itself, and any update (a changed rights record for the archive).
"""

import os
import re
from datetime import UTC, datetime
from enum import Enum, auto
from pathlib import Path

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment
from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import Memory
from sip_rights.base.findings import Outcome
from sip_rights.base.language import Place, printable
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.reporting import build_report, provenance_of
from sip_rights.record import convert, serialise
from sip_rights.record.model import RightsRecord, Status
from sip_rights.register import due_hooks, files, report_files, updates, works
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.entries import ArchivedRecord, HistoryEntry, rules_of
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Transaction
from sip_rights.report.model import Occasion, Report
from sip_rights.sources.current import Sources
from sip_rights.sources.table.rows import RowValues


class Trigger(Struct, frozen=True):
    """Says why a history entry is made (such as a delivery), who has caused it, and what staff have decided with it."""

    occasion: Occasion
    by: str = ""
    decided: RowValues = field(default_factory=dict)
    has_own_hook: bool = False
    """True if the caller itself runs the hook (the operator's command) for the outcome, so that none is queued."""


class PackageMove(Enum):
    """Says what saving a result does in packages/: nothing, put the new package in, or withdraw the old one."""

    NONE = auto()
    PUT = auto()
    WITHDRAW = auto()


class Filing:
    """Adds the result of assessing a package to its history, and writes the report and all else that goes with it.

    Without a lock it is a preview: nothing is written, and only the `History` object changes.
    """

    def __init__(self, history: History, lock: PackageLock | None, sources: Sources, trigger: Trigger) -> None:
        self._history, self._lock, self._sources, self._trigger = history, lock, sources, trigger
        self._folder, self._name = history.folder, history.name
        self._is_delivery = trigger.occasion == "delivered"

    def file_attempt(self, pending: PendingEntry, *, waits: bool = False, reuse: Report | None = None) -> Report:
        """Save the history entry and the report for a delivered package that is not being published. Return the report.

        A result that repeats the last adds no history entry. If the outcome has changed, its hook (the operator's
        command) is queued. A delivery that goes to review removes any earlier letter to the producer.

        `waits` marks a sound delivery that is to be published once its rights are clear. With `reuse`, that report is
        saved instead of a new one.
        """
        history = self._history
        later = history.published is not None or os.path.lexists(self._folder.packages / self._name)
        entry = replace(self._draft(pending, reuse, later=later), waits=waits)
        last = history.unpublished or next(iter(history.entries()[-1:]), None)
        is_new = last is None or _essentials(last) != _essentials(entry)
        report = self._add_to_history(entry if is_new or last is None else _as_repeat(entry, last), is_new=is_new)
        if self._lock and self._needs_writing(is_new=is_new, later=later):
            transaction = self._lock.begin()
            self._write(transaction, report, later=later, is_new=is_new)
            if self._is_delivery and report.outcome is Outcome.REVIEW:  # The producer has nothing more to do.
                transaction.discard(report_files.letter_file(self._folder, self._name))
            if is_new and last and last.report.outcome is not report.outcome:
                self._note_hook(transaction, report.outcome)
            self._lock.commit(transaction)
        return report

    def file_published(self, pending: PendingEntry, package: PackageMove) -> Report:
        """Save the history entry and the report for a package that is, or once was, published. Return the report.

        `package` says whether a new package is put into packages/, or the old one is withdrawn. If the archive needs
        another rights record, that is written to updates/. The hooks (the operator's commands) for an update and for a
        changed outcome are queued. A result that repeats the last adds no history entry.
        """
        before, unpublished = self._history.published, self._history.unpublished
        entry = self._draft(pending)
        is_same_delivery = before is not None and before.digest == entry.digest
        written = pending.written or (before.written if before and is_same_delivery else None)
        entry = replace(entry, published=True, written=written, archived=_to_be_archived(pending, before))
        supersedes = self._is_delivery and unpublished is not None and unpublished.waits
        is_new = before is None or supersedes or _essentials(before) != _essentials(entry)
        updated = before is not None and is_new and self._needs_update(entry, before)
        if updated:
            entry = replace(entry, report=replace(entry.report, update=printable(f"updates/{self._name}")))
        report = self._add_to_history(entry if is_new or before is None else _as_repeat(entry, before), is_new=is_new)
        if self._lock and (package is not PackageMove.NONE or self._needs_writing(is_new=is_new, later=False)):
            transaction, place = self._lock.begin(), self._folder.packages / self._name
            # The old package goes first and the new one comes last, so that none is ever in place without its report.
            self._clear_place(transaction, place, package)
            self._write(transaction, report, later=False, is_new=is_new)
            self._drop_outdated_reports(transaction)
            if before and updated:
                updates.stage(self._lock, transaction, self._history, pending.delivery, before)
                due_hooks.note(self._folder, transaction, self._name, entry.number, "updated")
            if package is PackageMove.PUT:
                transaction.move(self._lock.package, place)
            if _calls_for_a_hook(report, before if is_same_delivery else unpublished, package):
                self._note_hook(transaction, report.outcome)
            self._lock.commit(transaction)
        return report

    def _clear_place(self, transaction: Transaction, place: Path, package: PackageMove) -> None:
        """Add to the transaction the removal of the published package at `place`, if `package` calls for that.

        A withdrawn package is moved to withdrawn/, and one that is replaced is deleted.
        """
        if package is PackageMove.WITHDRAW and os.path.lexists(place):
            transaction.move(place, files.free_place(self._folder.withdrawn, self._name))
        elif package is PackageMove.PUT:
            transaction.discard(place)

    def _drop_outdated_reports(self, transaction: Transaction) -> None:
        """Add to the transaction the removal of the files about an unpublished delivery that no longer counts.

        Its report in reports/later/ goes if a new delivery is being saved, or if no unpublished one is left. The letter
        to the producer goes only with a new delivery.
        """
        if self._is_delivery or self._history.unpublished is None:
            report_files.drop_later(self._folder, transaction, self._name)
        if self._is_delivery:
            transaction.discard(report_files.letter_file(self._folder, self._name))

    def _draft(self, pending: PendingEntry, reuse: Report | None = None, *, later: bool = False) -> HistoryEntry:
        """Build the package's next history entry, with its report, from the result of an assessment.

        The entry is not yet marked as published or waiting. Its catalogue records are handed to the history, to be
        stored with it. `later` says that the report belongs in reports/later/. With `reuse`, that report is taken
        instead of a new one.
        """
        history, trigger, memory = self._history, self._trigger, pending.memory
        number, now = len(history.entries()) + 1, datetime.now(UTC)
        now = now.replace(microsecond=now.microsecond // 1000 * 1000)
        report = reuse or build_report(pending, self._sources.settings.language)
        provenance = provenance_of(self._sources, pending.delivery_ref)
        provenance = replace(provenance, made_at=now, entry=number, occasion=trigger.occasion)
        page = report_files.page_path(self._folder, self._name, later=later)
        decided = trigger.decided or _newly_decided(memory, pending.initial_memory)
        dated = tuple(replace(each, made_at=each.made_at or now) for each in memory.decisions)
        return HistoryEntry(
            number=number,
            made_at=now,
            occasion=trigger.occasion,
            by=trigger.by or decided.get("decided_by", ""),
            decided=decided,
            delivery=pending.delivery_ref,
            published=False,
            rules=rules_of(self._sources.settings),
            memory=replace(memory, records={}, decisions=dated),
            records=history.prepare_records(memory.records),
            report=replace(report, provenance=provenance, page=page, history=(), update=""),
        )

    def _add_to_history(self, entry: HistoryEntry, *, is_new: bool) -> Report:
        """Append a history entry, if it is new, without saving it. Return its report with a summary of the history.

        In a preview, the report of a new entry gets no entry number, time or HTML page, because that entry is never
        stored.
        """
        if is_new:
            self._history.add(entry)
        steps = tuple(each.step for each in self._history.entries())
        if self._lock is None and is_new and entry.report.provenance:
            unrecorded = replace(entry.report.provenance, made_at=None, entry=None)
            return replace(entry.report, provenance=unrecorded, page="", history=steps[:-1])
        return replace(entry.report, history=steps)

    def _needs_writing(self, *, is_new: bool, later: bool) -> bool:
        """Tell whether the result for a package has to be written to the output folder.

        It has to if a history entry is new or unsaved, the package has just been delivered, or its report file is
        missing.
        """
        is_there = report_files.report_file(self._folder, self._name, later=later).exists()
        return is_new or self._is_delivery or self._history.has_unsaved or not is_there

    def _write(self, transaction: Transaction, report: Report, *, later: bool, is_new: bool) -> None:
        """Add to the transaction the writing of a package's unsaved history, and of its report if that has changed.

        If a new history entry has anything against a release, the package is also listed in works/, where other
        packages of the same work will find it.
        """
        self._history.save(transaction)
        if is_new:
            works.add_name(self._history, self._history.entries()[-1], transaction)
        if is_new or not report_files.is_written(self._folder, self._name, report, later=later):
            report_files.write(self._folder, transaction, self._name, report, later=later)

    def _note_hook(self, transaction: Transaction, outcome: Outcome) -> None:
        """Queue the hook (the operator's command) for this outcome, unless the caller runs that hook itself."""
        if not self._trigger.has_own_hook:
            due_hooks.note(self._folder, transaction, self._name, len(self._history.entries()), outcome)

    def _needs_update(self, entry: HistoryEntry, before: HistoryEntry) -> bool:
        """Tell whether the archive must be sent a new rights record, to get from history entry `before` to `entry`.

        The same delivery needs such an update if its rights record has changed. A later delivery is ingested with its
        own, so it needs one only if the earlier package could be handed out more freely or was not ready, or if an
        older update is still in updates/. False if either entry has no rights record for the archive.
        """
        if entry.archived is None or before.archived is None:
            return False
        if entry.digest == before.digest:
            return not updates.state_the_same_rights(entry.archived, before.archived)
        if before.report.outcome is not Outcome.READY or os.path.lexists(self._folder.updates / self._name):
            return True
        return before.report.release.freer_than(entry.report.release)


def _calls_for_a_hook(report: Report, last: HistoryEntry | None, package: PackageMove) -> bool:
    """Tell whether a hook (the operator's command) must run because the outcome differs from history entry `last`.

    Without `last`, none must. The hook for `ready` runs only if a package is being put into packages/.
    """
    if last is None or last.report.outcome is report.outcome:
        return False
    return report.outcome is not Outcome.READY or package is PackageMove.PUT


def _to_be_archived(pending: PendingEntry, before: HistoryEntry | None) -> ArchivedRecord | None:
    """Return the rights record that the archive should now hold for a published package.

    That is the newly chosen one if the rights are clear. Otherwise it is one with the status `undefined`, or None if
    the archive has never been given a rights record.
    """
    if pending.record and pending.rights_are_clear:
        return pending.record
    return _undefined_record(pending.assessment, before.archived) if before and before.archived else None


def _newly_decided(memory: Memory, before: Memory) -> RowValues:
    """Return the values, by column, of the staff decisions that are in `memory` but not in `before`, merged.

    Such decisions come from rows of the rights table that the assessment has read.
    """
    new = [each for each in memory.decisions if not any(decisions.is_same(each, known) for known in before.decisions)]
    return {column: value for each in new for column, value in each.values.items()}


def _as_repeat(fresh: HistoryEntry, last: HistoryEntry) -> HistoryEntry:
    """Return the stored history entry `last` with the report of `fresh`, for a result that adds nothing to the history.

    The caller thus gets a report in this run's language and for its day, with the `provenance` and `update` of the
    stored one.
    """
    stored = last.report
    return replace(last, report=replace(fresh.report, provenance=stored.provenance, update=stored.update))


def _essentials(entry: HistoryEntry) -> object:
    """Return the parts of a history entry that are compared to tell a new result from a repeated one.

    The day, the language, and the line numbers of findings and table rows are left out. Of the findings of a package
    that is to be tried again later (`deferred`), only the codes of the errors count.
    """
    report, memory = entry.report, entry.memory
    findings = {(each.code, re.sub(r":\d+\b", "", each.location)) for each in report.findings}
    if report.outcome is Outcome.DEFERRED:
        findings = {(each.code, "") for each in report.findings if each.level == "error"}
    evidence = {(each.source, each.record, each.value, each.claim, each.about) for each in report.evidence}
    unplaced = tuple(replace(each, place=Place(each.place.file), made_at=None) for each in memory.decisions)
    delivery = entry.delivery
    if delivery and not entry.waits:  # Only a delivery that waits must be found again, and may have to replace another.
        delivery = replace(delivery, origin="", options=replace(delivery.options, overwrite=False))
    state = (entry.published, entry.waits, delivery, entry.records, replace(memory, decisions=unplaced))
    return report.outcome, report.action, report.rights, report.title, findings, evidence, msgspec.json.encode(state)


def _undefined_record(assessment: Assessment, before: ArchivedRecord) -> ArchivedRecord:
    """Build the rights record with the status `undefined` for a published package whose rights are now in doubt.

    It has the schema of the rights record `before`, and the legal restrictions that the assessment has found. If the
    assessment did not get that far, it keeps those of `before`.
    """
    if determination := assessment.determination:
        of_record = assessment.chosen.record.restrictions if assessment.chosen else ()
        restrictions = tuple(dict.fromkeys((*of_record, *determination.record_as(Status.UNDEFINED).restrictions)))
    else:
        restrictions = updates.record_in(before).restrictions
    undefined = RightsRecord(Status.UNDEFINED, restrictions=restrictions)
    record, _ = convert.fit(undefined, before.schema, Place(updates.RECORD_FILE))
    return ArchivedRecord(before.schema, serialise.write(record, before.schema))
