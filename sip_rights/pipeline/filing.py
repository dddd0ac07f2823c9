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
        """Save and return the report for a delivery that is not put into packages/, such as a rejected one.

        A history entry is saved too, unless the result repeats the last one. If the outcome differs from an earlier
        result's, the hook (the operator's command) for the new outcome is queued. When a new delivery goes to review,
        any earlier letter to the producer is deleted.

        `waits` marks a sound delivery that is to be put into packages/ once its rights are clear. A report given as
        `reuse` is saved instead of a newly built one.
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
        """Save and return the report for a package that is handed to the archive now, or was earlier.

        A history entry is saved too, unless the result repeats the last one. `package` says whether to put the new
        package into packages/, to withdraw the old package, or to do neither.

        If the archive needs a changed rights record, the record is written to updates/ and the `updated` hook (the
        operator's command) is queued. A changed outcome queues its hook too, but `ready` does so only if a package is
        put into packages/.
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
        """Add a step to the transaction that takes the old package at `place` out of packages/.

        With WITHDRAW the old package is moved to withdrawn/. With PUT it is deleted to make room for the new package.
        With NONE no step is added.
        """
        if package is PackageMove.WITHDRAW and os.path.lexists(place):
            transaction.move(place, files.free_place(self._folder.withdrawn, self._name))
        elif package is PackageMove.PUT:
            transaction.discard(place)

    def _drop_outdated_reports(self, transaction: Transaction) -> None:
        """Add steps to the transaction that delete an outdated report in reports/later/ and letter to the producer.

        Both files are about a delivery that was not put into packages/. Both are deleted when a new delivery is saved.
        The report is also deleted when the history no longer has such a delivery.
        """
        if self._is_delivery or self._history.unpublished is None:
            report_files.drop_later(self._folder, transaction, self._name)
        if self._is_delivery:
            transaction.discard(report_files.letter_file(self._folder, self._name))

    def _draft(self, pending: PendingEntry, reuse: Report | None = None, *, later: bool = False) -> HistoryEntry:
        """Build the package's next history entry, with its report, from the result of an assessment.

        The caller still has to set the entry's `published` and `waits`, and to add it to the history. The entry's
        catalogue records are already passed to the history here, to be saved with the entry. `later` means that the
        report belongs in reports/later/. A report given as `reuse` is used instead of a newly built one.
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
        """Append the entry to the history in memory if `is_new`, and return the entry's report.

        The returned report lists the steps of the package's history. In a preview a new entry is never saved, so its
        report gets no entry number, time or HTML page, and does not list the new step.
        """
        if is_new:
            self._history.add(entry)
        steps = tuple(each.step for each in self._history.entries())
        if self._lock is None and is_new and entry.report.provenance:
            unrecorded = replace(entry.report.provenance, made_at=None, entry=None)
            return replace(entry.report, provenance=unrecorded, page="", history=steps[:-1])
        return replace(entry.report, history=steps)

    def _needs_writing(self, *, is_new: bool, later: bool) -> bool:
        """Tell whether a package's history and report have to be written to the output folder.

        Writing is needed if a history entry is new or unsaved, if the package has just been delivered, or if the report
        file is missing.
        """
        is_there = report_files.report_file(self._folder, self._name, later=later).exists()
        return is_new or self._is_delivery or self._history.has_unsaved or not is_there

    def _write(self, transaction: Transaction, report: Report, *, later: bool, is_new: bool) -> None:
        """Add steps to the transaction that save a package's new history entries and its report.

        An unchanged report is not written again. If a new entry holds a reason not to release the work, the package is
        also listed in works/, so that other packages of the same work inherit that reason.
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
        """Tell whether the archive must be sent a changed rights record for a package that it already has.

        `before` is the old history entry and `entry` the new one. If both are about the same delivery, an update is
        needed when their rights records differ.

        A new delivery brings its own rights record into the archive. An update is then needed only if the earlier
        package could be handed out more freely or was not ready, or if an older update is still in updates/.

        The answer is False if either entry has no rights record for the archive.
        """
        if entry.archived is None or before.archived is None:
            return False
        if entry.digest == before.digest:
            return not updates.state_the_same_rights(entry.archived, before.archived)
        if before.report.outcome is not Outcome.READY or os.path.lexists(self._folder.updates / self._name):
            return True
        return before.report.release.freer_than(entry.report.release)


def _calls_for_a_hook(report: Report, last: HistoryEntry | None, package: PackageMove) -> bool:
    """Tell whether a package's outcome has changed in a way that must run a hook (the operator's command).

    The report is compared with the history entry `last`. If `last` is None, the answer is False. A change to `ready`
    counts only if a package is being put into packages/.
    """
    if last is None or last.report.outcome is report.outcome:
        return False
    return report.outcome is not Outcome.READY or package is PackageMove.PUT


def _to_be_archived(pending: PendingEntry, before: HistoryEntry | None) -> ArchivedRecord | None:
    """Return the rights record that the archive should now hold for a package that is or was handed to it.

    If the rights are clear, that is the record which the assessment has chosen. Otherwise the archive's earlier record
    gives way to one with the status `undefined`. The result is None if there is no earlier record either.
    """
    if pending.record and pending.rights_are_clear:
        return pending.record
    return _undefined_record(pending.assessment, before.archived) if before and before.archived else None


def _newly_decided(memory: Memory, before: Memory) -> RowValues:
    """Return what staff have newly decided, as one dict from the rights table's column names to values.

    A decision is new if it is in `memory` but not in `before`. Such decisions come from table rows that the assessment
    has just read. If two decisions fill the same column, the later value wins. But a harmless wording that is not the
    only new decision is listed with its own author and note, so that it is never put down to somebody else.
    """
    new = [each for each in memory.decisions if not any(decisions.is_same(each, known) for known in before.decisions)]
    wordings = [each.values for each in new if "harmless" in each.values] if len(new) > 1 else []
    merged = {column: value for each in new if each.values not in wordings for column, value in each.values.items()}
    signed = "; ".join(f"{each['harmless']} ({each['decided_by']}: {each['note']})" for each in wordings)
    return merged | {"harmless": signed} if signed else merged


def _as_repeat(fresh: HistoryEntry, last: HistoryEntry) -> HistoryEntry:
    """Return a copy of the history entry `last` with an up-to-date report, for an assessment that found nothing new.

    The report comes from `fresh`, so it has this run's language and date. Only its `provenance` and `update` are kept
    from the report of `last`.
    """
    stored = last.report
    return replace(last, report=replace(fresh.report, provenance=stored.provenance, update=stored.update))


def _essentials(entry: HistoryEntry) -> object:
    """Return a value that is equal for two history entries if the second only repeats the result of the first.

    The value leaves out what may change without meaning anything, such as the date, the language, and the line numbers
    of findings and table rows. For a package that is to be tried again later (`deferred`), the findings are reduced to
    their error codes.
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
    """Build a rights record with the status `undefined`, for an archived package whose rights are now in doubt.

    The new record uses the same schema as the archive's record `before`. It lists the legal restrictions that the
    assessment has found. If the assessment stopped before determining the rights, the restrictions of `before` are
    kept.
    """
    if determination := assessment.determination:
        of_record = assessment.chosen.record.restrictions if assessment.chosen else ()
        restrictions = tuple(dict.fromkeys((*of_record, *determination.record_as(Status.UNDEFINED).restrictions)))
    else:
        restrictions = updates.record_in(before).restrictions
    undefined = RightsRecord(Status.UNDEFINED, restrictions=restrictions)
    record, _ = convert.fit(undefined, before.schema, Place(updates.RECORD_FILE))
    return ArchivedRecord(before.schema, serialise.write(record, before.schema))
