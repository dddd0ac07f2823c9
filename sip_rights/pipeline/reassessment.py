"""The steps for a package that the register knows: it is decided again from what was kept, with no payload."""

import os
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import msgspec

from sip_rights.assessment.memory.model import Memory
from sip_rights.assessment.memory.recall import work_of
from sip_rights.base.errors import EnvironmentFault, Stop, findings_for
from sip_rights.base.files.trees import stamp
from sip_rights.base.findings import Effect, Finding, Outcome
from sip_rights.base.language import Place
from sip_rights.container.detect import open_container
from sip_rights.pipeline import release_check
from sip_rights.pipeline.filing import Filing, Judgement, PackageMove, Trigger
from sip_rights.pipeline.reporting import Result, unfiled
from sip_rights.pipeline.steps import Pipeline
from sip_rights.register import files, updates
from sip_rights.register.folder import PackageLock
from sip_rights.register.history.entries import ArchivedRecord, DeliveryOptions, DeliveryRef, HistoryEntry
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import History
from sip_rights.register.v1_0 import old_reports
from sip_rights.report.model import Report
from sip_rights.sip.copying import FixityResult, revise
from sip_rights.sip.delivery import Delivery
from sip_rights.sip.reading import is_metadata, read
from sip_rights.sip.revision import Difference, RevisedFiles
from sip_rights.sources.current import Sources


@dataclass(frozen=True)
class Reassessment:
    """Without a slot it is a preview. Its methods raise EnvironmentFault and OSError, and have then changed nothing."""

    history: History
    lock: PackageLock | None
    sources: Sources
    day: date
    cause: Trigger

    def again(self, entry: HistoryEntry, memory: Memory) -> Report:
        """Decide the delivery of one of the history's current entries, beginning with this memory."""
        filing = Filing(self.history, self.lock, self.sources, self.cause)
        if entry.delivery is None or not (entry.published or entry.waits):
            # It was at fault, so a decision can only wait for the next delivery.
            unread = Judgement(Result.failed(self.history.name, self.day), entry.delivery, memory)
            return filing.as_attempt(unread, like=entry.report) if self.cause.decided else entry.report
        judgement = self._judged(entry, entry.delivery, memory)
        if judgement.result.outcome is Outcome.DEFERRED:
            if self.cause.decided:
                return filing.as_attempt(judgement, waits=not entry.published)
            return unfiled(judgement.result, self.sources)
        if entry.published:
            return filing.as_published(*self._for_the_published(entry, judgement))
        judgement = self._for_the_pending(entry, judgement)
        if judgement.result.outcome is Outcome.READY:
            return filing.as_published(judgement, PackageMove.IS_PUT)
        return filing.as_attempt(judgement, waits=True)

    def _judged(self, entry: HistoryEntry, delivery_ref: DeliveryRef, memory: Memory) -> Judgement:
        settings = self.sources.settings
        stated = msgspec.structs.replace(DeliveryOptions.of(settings), overwrite=False)
        delivery_ref = msgspec.structs.replace(delivery_ref, options=delivery_ref.options | stated)
        # A record stays in the schema that it was published in, unless another is asked for.
        schema = settings.schema or (entry.archived.schema if entry.archived else None)
        sources = self.sources.with_settings(**msgspec.structs.asdict(delivery_ref.options), schema=schema)
        delivery = self._delivery(delivery_ref, sources)
        result = release_check.judge(delivery, delivery_ref, memory, self.history, sources, self.day)
        known = entry.report.fixity
        result = replace(result, fixity=FixityResult(known.files, known.bytes, known.algorithms))
        if entry.published and self._is_disputed_by_a_later(entry, delivery):
            result = result.noting(Finding("later-delivery-disputed", delivery.place))
        if result.outcome is Outcome.READY:
            result = replace(result, revised=_revised(result, entry))
        return Judgement(result, delivery_ref, memory)

    def _delivery(self, delivery_ref: DeliveryRef, sources: Sources) -> Delivery:
        name, settings = self.history.name, sources.settings
        if delivery_ref.fingerprint is None:
            first = next(each for each in self.history.entries() if each.digest == delivery_ref.digest)
            return old_reports.delivery_of(first.report, name)
        # It has been within the limits once, whichever settings are at hand now.
        limits = msgspec.structs.replace(settings.limits, xml_depth=1000, metadata_bytes=2**62)
        return read(
            self.history.metadata_container(delivery_ref, limits), msgspec.structs.replace(settings, limits=limits)
        )

    def _is_disputed_by_a_later(self, entry: HistoryEntry, delivery: Delivery) -> bool:
        """A delivery of the same work that was to replace this package is in review."""
        later = self.history.unpublished
        if later is None or later.delivery is None or not (later.waits and later.delivery.options.overwrite):
            return False
        is_reached = self._is_in_place or entry.report.outcome is not Outcome.READY
        is_other = later.memory.seen is not None and later.memory.seen.work.is_other_than(work_of(delivery))
        return later.report.outcome is Outcome.REVIEW and is_reached and not is_other

    @property
    def _is_in_place(self) -> bool:
        return os.path.lexists(self.history.folder.packages / self.history.name)

    def _for_the_published(self, entry: HistoryEntry, judgement: Judgement) -> tuple[Judgement, PackageMove]:
        result = judgement.result
        if result.outcome is not Outcome.READY:
            return judgement, PackageMove.IS_WITHDRAWN
        was_ready = entry.report.outcome is Outcome.READY
        if was_ready and (_has_the_same_record(result, entry) or not self._is_in_place):
            return judgement, PackageMove.STAYS
        rewritten, troubles = self._rewritten(entry, judgement)
        if rewritten:
            return rewritten, PackageMove.IS_PUT
        if self._is_in_place or any(each.effect is Effect.DEFERRED for each in troubles):
            # What is in place says something else, so it must not be ingested. The update carries the new record.
            stuck = Finding("package-not-rewritten", Place(f"packages/{self.history.name}"))
            return replace(judgement, result=result.noting(stuck, *_as_causes(troubles))), PackageMove.IS_WITHDRAWN
        return judgement, PackageMove.STAYS

    def _for_the_pending(self, entry: HistoryEntry, judgement: Judgement) -> Judgement:
        result, name = judgement.result, self.history.name
        if result.outcome is not Outcome.READY:
            return judgement
        may_replace = self.sources.settings.overwrite or (
            judgement.delivery_ref and judgement.delivery_ref.options.overwrite
        )
        if self._is_in_place and not may_replace:
            return replace(judgement, result=result.noting(Finding("name-taken", Place(f"packages/{name}"))))
        rewritten, troubles = self._rewritten(entry, judgement)
        gone = Finding("delivery-gone", Place(name))
        return rewritten or replace(judgement, result=result.noting(gone, *_as_causes(troubles)))

    def _rewritten(self, entry: HistoryEntry, judgement: Judgement) -> tuple[Judgement | None, list[Finding]]:
        """From the first copy that is there and unchanged. Else none, with what was wrong with the copies."""
        troubles: list[Finding] = []
        if judgement.result.delivery.editor is None:
            return None, troubles
        for path in files.candidates(self.history.folder, self.history.name, entry):
            try:
                copied = self._copied(path, entry, judgement)
            except EnvironmentFault:
                raise
            except OSError as error:
                troubles += findings_for(error, path.name)
                continue
            if copied and copied.result.outcome is Outcome.READY:
                return copied, []
            troubles += [each for each in copied.result.findings if each.effect.blocks] if copied else []
        return None, troubles

    def _copied(self, path: Path, entry: HistoryEntry, judgement: Judgement) -> Judgement | None:
        """None if it is another package. A preview reads no payload."""
        settings, before = self.sources.settings, stamp(path)
        with suppress(Stop), open_container(path, settings.limits, is_metadata) as container:
            found = read(container, settings)
            fingerprint = Fingerprint.of(container.members, found.files)
            known = self.history.delivery_that_is(fingerprint) or self.history.delivery_that_became(fingerprint)
            if known is None or known.digest != entry.digest or _has_a_stray_record(found, judgement.result):
                return None
            if self.lock is None:
                return judgement
            copied = Pipeline(self.sources, self.day, self.history, self.lock).copied(container, found, judgement)
            return copied if stamp(path) == before else None
        return None


def _has_a_stray_record(found: Delivery, result: Result) -> bool:
    """We once added a file that would now stand elsewhere."""
    return bool(found.files.keys() - result.delivery.files.keys() - result.revised.files.keys()) and bool(found.records)


def _has_the_same_record(result: Result, entry: HistoryEntry) -> bool:
    chosen, archived = result.assessment.chosen, entry.archived
    if chosen is None or archived is None:
        return False
    return updates.says_the_same(ArchivedRecord(chosen.schema, chosen.xml), archived)


def _revised(result: Result, entry: HistoryEntry) -> RevisedFiles:
    """The same record needs no edit to be worked out and proven again."""
    chosen = result.assessment.chosen
    if chosen is None or result.delivery.editor is None:
        return RevisedFiles()
    if entry.report.outcome is Outcome.READY and _has_the_same_record(result, entry) and not chosen.revision.holders:
        return RevisedFiles(
            differences=tuple(Difference(it.file, it.line, it.before, it.after) for it in entry.report.changes)
        )
    return revise(result.delivery, chosen.revision)


def _as_causes(troubles: list[Finding]) -> list[Finding]:
    """What is wrong with a copy is no fault of the delivery, and must not reject it."""
    return [each.with_effect(Effect.WARNING) for each in troubles]
