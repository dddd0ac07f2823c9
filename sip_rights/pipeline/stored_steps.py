"""Assesses a package again from the metadata in its history. The payload is read only to write the package anew."""

import os
from contextlib import suppress
from datetime import date
from pathlib import Path

import msgspec
from msgspec import Struct
from msgspec.structs import replace

from sip_rights.assessment.memory.model import Memory
from sip_rights.assessment.memory.recall import work_of
from sip_rights.base.errors import EnvironmentFault, Stop, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Effect, Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.container.detect import open_container
from sip_rights.pipeline.filing import Filing, PackageMove, Trigger
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.pipeline.release_check import assess_with_history
from sip_rights.pipeline.reporting import unfiled_report
from sip_rights.pipeline.steps import Steps
from sip_rights.register import files, updates
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.entries import DeliveryOptions, DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import History
from sip_rights.register.v1_0 import old_reports
from sip_rights.report.model import Report
from sip_rights.sip.copying import FixityResult, revise
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sip.revision import Difference, RevisedFiles
from sip_rights.sources.current import Sources


class StoredSteps(Struct):
    """Assesses the rights of one stored package again and saves the result. Without a lock it writes nothing."""

    history: History
    lock: PackageLock | None
    sources: Sources
    day: date
    trigger: Trigger
    rewriting_failed: bool = False
    """Set by `run` if the published package was withdrawn because its new rights record could not be written into it.
    """

    def run(self, entry: HistoryEntry, memory: Memory) -> Report:
        """Assess the rights of a stored package again, save the result, and return the report.

        `entry` is the package's history entry, and `memory` holds what earlier assessments remembered, such as staff
        decisions. The package is put into packages/, rewritten or withdrawn, as the result requires. Nothing is written
        unless `self.lock` is set.

        A rejected or failed delivery is not assessed again. For such a delivery, and for a deferred result, something
        is saved only if staff have just made a decision.

        Raises EnvironmentFault and OSError. Nothing has changed then, unless the transaction was committed, which a
        later run finishes.
        """
        filing = Filing(self.history, self.lock, self.sources, self.trigger)
        if entry.delivery is None or entry.is_at_fault:
            # This delivery was at fault, so a staff decision is only recorded, for the next delivery of its name.
            if not self.trigger.decided:
                return entry.report
            unread = PendingEntry.failed(self.history.name, self.day)
            unread = replace(unread, delivery_ref=entry.delivery, initial_memory=memory)
            return filing.file_attempt(unread, reuse=entry.report)
        pending = self._assess(entry, entry.delivery, memory)
        if pending.outcome is Outcome.DEFERRED:
            if self.trigger.decided:
                return filing.file_attempt(pending, waits=not entry.published)
            return unfiled_report(pending, self.sources)
        if entry.published:
            return filing.file_published(*self._prepare_published(entry, pending))
        if pending.outcome is Outcome.READY:
            pending = self._prepare_unpublished(entry, pending)
        if pending.outcome is Outcome.READY:
            return filing.file_published(pending, PackageMove.PUT)
        return filing.file_attempt(pending, waits=True)

    def _assess(self, entry: HistoryEntry, reference: DeliveryRef, memory: Memory) -> PendingEntry:
        """Assess a package's rights from the metadata stored in its history, and return the result.

        If the package is ready, the result includes the revised metadata files. The options of the original delivery,
        such as --rebuild, apply in addition to this run's. A package that was put into packages/ goes to review if a
        later delivery that was to replace it is in review.
        """
        settings = self.sources.settings
        stated = replace(DeliveryOptions.of(settings), overwrite=False)
        reference = replace(reference, options=reference.options | stated)
        # A record stays in the schema that it was published in, unless another is asked for.
        schema = settings.schema or (entry.archived.schema if entry.archived else None)
        sources = self.sources.with_settings(**msgspec.structs.asdict(reference.options), schema=schema)
        delivery = self._read(reference, sources)
        pending = assess_with_history(delivery, reference, memory, self.history, sources, self.day)
        known = entry.report.fixity
        pending = replace(pending, fixity=FixityResult(known.files, known.bytes, known.algorithms))
        if entry.published and self._successor_is_in_review(entry, delivery):
            pending = pending.with_findings(Finding("later-delivery-disputed", delivery.place))
        return replace(pending, revised=_revise(pending, entry)) if pending.outcome is Outcome.READY else pending

    def _read(self, reference: DeliveryRef, sources: Sources) -> Delivery:
        """Return a delivered package as parsed from the metadata stored in its history.

        Version 1.0.0 of sip-rights stored only a report, so a delivery from that version is rebuilt from its report.
        """
        name, settings = self.history.name, sources.settings
        if reference.fingerprint is None:
            first = next(each for each in self.history.entries() if each.digest == reference.digest)
            return old_reports.delivery_of(first.report, name)
        # The delivery was within the limits when it came, so stricter limits of today must not reject it.
        limits = replace(settings.limits, xml_depth=1000, metadata_bytes=2**62)
        container = self.history.metadata_container(reference, limits)
        return read(container, replace(settings, limits=limits))

    def _successor_is_in_review(self, entry: HistoryEntry, delivery: Delivery) -> bool:
        """Tell whether a later delivery of the same work is in review, and was meant to overwrite the package of
        `entry`.

        The answer is False if the archive has already taken the earlier package, which means that the package was ready
        and is no longer in packages/.
        """
        later = self.history.unpublished
        if later is None or later.delivery is None or not (later.waits and later.delivery.options.overwrite):
            return False
        is_not_ingested = self._is_in_place or entry.report.outcome is not Outcome.READY
        is_other_work = later.memory.seen is not None and later.memory.seen.work.is_other_than(work_of(delivery))
        return later.report.outcome is Outcome.REVIEW and is_not_ingested and not is_other_work

    @property
    def _is_in_place(self) -> bool:
        """True if packages/ holds a package of this name, which means that the archive has not taken it yet."""
        return os.path.lexists(self.history.folder.packages / self.history.name)

    def _prepare_published(self, entry: HistoryEntry, pending: PendingEntry) -> tuple[PendingEntry, PackageMove]:
        """Decide whether a reassessed package that was handed to the archive stays, is replaced or is withdrawn.

        Returns the result of the assessment and the decision. A package that is no longer ready is withdrawn. A package
        that was ready before is left alone if its rights are the same, or if the archive has already taken it.

        Any other package is written anew to the staging folder. If writing fails for a temporary reason, or while the
        old package is still in packages/, the package is withdrawn and `rewriting_failed` is set.
        """
        if pending.outcome is not Outcome.READY:
            return pending, PackageMove.WITHDRAW
        was_ready = entry.report.outcome is Outcome.READY
        if was_ready and (_has_the_same_record(pending, entry) or not self._is_in_place):
            return pending, PackageMove.NONE
        rewritten, errors = self._rewrite(entry, pending)
        if rewritten:
            return rewritten, PackageMove.PUT
        if self._is_in_place or any(each.effect is Effect.DEFERRED for each in errors):
            # The package in place has the old record, so it must not be ingested. The update carries the new record.
            self.rewriting_failed = True
            not_rewritten = Finding("package-not-rewritten", Place(f"packages/{self.history.name}"))
            return pending.with_findings(not_rewritten, *_as_warnings(errors)), PackageMove.WITHDRAW
        return pending, PackageMove.NONE

    def _prepare_unpublished(self, entry: HistoryEntry, pending: PendingEntry) -> PendingEntry:
        """Write a package to the staging folder now that its rights are cleared, and return the updated result.

        An error is added to the result instead if no intact copy of the delivered files is left, or if packages/ holds
        a package of that name and overwriting is not allowed.
        """
        name, reference = self.history.name, pending.delivery_ref
        may_replace = self.sources.settings.overwrite or (reference and reference.options.overwrite)
        if self._is_in_place and not may_replace:
            return pending.with_findings(Finding("name-taken", Place(f"packages/{name}")))
        rewritten, errors = self._rewrite(entry, pending)
        return rewritten or pending.with_findings(Finding("delivery-gone", Place(name)), *_as_warnings(errors))

    def _rewrite(self, entry: HistoryEntry, pending: PendingEntry) -> tuple[PendingEntry | None, list[Finding]]:
        """Write a stored package to the staging folder with its new rights record.

        The places that may still hold the package's files are tried in turn, until one has an intact copy. Returns the
        updated result and [] on success. Otherwise returns None and the errors of the copies that were tried.
        """
        errors: list[Finding] = []
        if pending.delivery.editor is None:
            return None, errors
        for path in files.candidates(self.history.folder, self.history.name, entry):
            try:
                copied = self._copy_from(path, entry, pending)
            except EnvironmentFault:
                raise
            except OSError as error:
                errors += findings_for(error, path.name)
                continue
            if copied and copied.outcome is Outcome.READY:
                return copied, []
            errors += [each for each in copied.findings if each.effect.blocks] if copied else []
        return None, errors

    def _copy_from(self, path: Path, entry: HistoryEntry, pending: PendingEntry) -> PendingEntry | None:
        """Verify the package at `path`, and copy it to the staging folder with its new rights record.

        Returns `pending` with the result of the verification added. If `self.lock` is not set, nothing is verified or
        copied, and `pending` is returned unchanged.

        Returns None if the package cannot be used: it is unreadable, changes while it is read, does not stem from the
        delivery of `entry`, or has an old rights record file that would remain beside the new record.
        """
        settings, before = self.sources.settings, stamp(path)
        with suppress(Stop), open_container(path, settings.limits, is_metadata) as container:
            found = read(container, settings)
            fingerprint = Fingerprint.of(container.members, found.files)
            known = self.history.find_delivery(fingerprint) or self.history.find_original(fingerprint)
            if known is None or known.digest != entry.digest or _has_a_stray_record(found, pending):
                return None
            if self.lock is None:
                return pending
            copied = Steps(self.sources, self.day, self.history, self.lock).copy(container, found, pending)
            return copied if stamp(path) == before else None
        return None


def _has_a_stray_record(found: Delivery, pending: PendingEntry) -> bool:
    """Tell whether the stored package `found` seems to hold a rights record file left by an earlier run.

    That is assumed if the package has a rights record, and also a metadata file that is in neither the producer's
    delivery nor the newly revised files.
    """
    return bool(found.records and found.files.keys() - pending.delivery.files.keys() - pending.revised.files.keys())


def _has_the_same_record(pending: PendingEntry, entry: HistoryEntry) -> bool:
    return bool(pending.record and entry.archived and updates.state_the_same_rights(pending.record, entry.archived))


def _revise(pending: PendingEntry, entry: HistoryEntry) -> RevisedFiles:
    """Work out a package's metadata files with the chosen rights record in them, and how they differ from the old ones.

    The result is empty if no record was chosen or the package cannot be edited. If the package was already ready with
    the same rights and no rights holder is to be added, the result has no files, only the last report's differences.
    """
    chosen = pending.assessment.chosen
    if chosen is None or pending.delivery.editor is None:
        return RevisedFiles()
    if entry.report.outcome is Outcome.READY and _has_the_same_record(pending, entry) and not chosen.revision.holders:
        changes = entry.report.changes
        return RevisedFiles(differences=tuple(Difference(it.file, it.line, it.before, it.after) for it in changes))
    return revise(pending.delivery, chosen.revision)


def _as_warnings(errors: list[Finding]) -> list[Finding]:
    """Turn the errors found in a stored copy of a package into warnings.

    They are no fault of the producer's delivery, and must not reject it.
    """
    return [each.with_effect(Effect.WARNING) for each in errors]
