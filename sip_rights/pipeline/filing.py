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
from sip_rights.pipeline.reporting import Result, report, with_provenance
from sip_rights.record import convert, serialise
from sip_rights.record.model import RightsRecord, Status
from sip_rights.register import due_hooks, files, report_files, updates, works
from sip_rights.register.folder import Slot
from sip_rights.register.history.entries import Archived, Entry, Kept, rules_of
from sip_rights.register.history.fingerprint import Fingerprint
from sip_rights.register.history.store import History
from sip_rights.register.transaction import Plan
from sip_rights.register.updates import _RECORD, record_in
from sip_rights.report.model import Occasion, Report
from sip_rights.sources.current import Sources
from sip_rights.sources.table.rows import Said


@dataclass(frozen=True)
class Judgement:
    """A result, with what the register keeps beside it."""

    result: Result
    kept: Kept | None = None
    recalled: Memory = field(default_factory=Memory)
    """With what its assessment began."""
    written: Fingerprint | None = None
    """That of the package which waits in the slot, if one does."""
    is_as_found: bool = False
    """The package that was read has needed no change."""

    @property
    def memory(self) -> Memory:
        return self.result.assessment.memory or self.recalled


@dataclass(frozen=True)
class Cause:
    occasion: Occasion
    by: str = ""
    decided: Said = field(default_factory=dict)
    has_own_hook: bool = False
    """Whoever has brought a delivery runs the hook for its outcome, so none is noted."""


class Package(Enum):
    """What happens in packages/."""

    STAYS = auto()
    IS_PUT = auto()
    IS_WITHDRAWN = auto()


class Filing:
    """Without a slot nothing is written, and the history changes only in memory: that is a preview."""

    def __init__(self, history: History, slot: Slot | None, sources: Sources, cause: Cause) -> None:
        self._history, self._slot, self._sources, self._cause = history, slot, sources, cause
        self._folder, self._name = history.folder, history.name
        self._is_delivery = cause.occasion == "delivered"

    def as_attempt(self, judgement: Judgement, *, waits: bool = False, like: Report | None = None) -> Report:
        """Record a delivery that is not published. With `like`, that report stands for it again."""
        history = self._history
        later = history.published is not None or os.path.lexists(self._folder.packages / self._name)
        entry = self._draft(judgement, like, later=later, published=False, waits=waits)
        last = history.pending or next(iter(history.entries()[-1:]), None)
        is_new = last is None or _substance(last) != _substance(entry)
        shown = self._enter(entry if is_new or last is None else _as_repeat(entry, last), is_new=is_new)
        if self._slot and self._needs_writing(is_new=is_new, later=later):
            plan = self._slot.plan()
            self._write(plan, shown, later=later, is_new=is_new)
            if self._is_delivery and shown.outcome is Outcome.REVIEW:  # The producer has nothing more to do.
                plan.discard(report_files.letter_file(self._folder, self._name))
            if is_new and last and last.report.outcome is not shown.outcome:
                self._note_hook(plan, shown.outcome)
            self._slot.commit(plan)
        return shown

    def as_published(self, judgement: Judgement, package: Package) -> Report:
        """Record the state of the package that is, or has been, published."""
        before, pending = self._history.published, self._history.pending
        entry = self._draft(judgement, None, later=False, published=True, waits=False)
        continues = before is not None and before.digest == entry.digest
        entry = replace(
            entry,
            written=judgement.written or (before.written if before and continues else None),
            archived=_to_be_archived(judgement.result, before),
        )
        supersedes = self._is_delivery and pending is not None and pending.waits
        is_new = before is None or supersedes or _substance(before) != _substance(entry)
        updated = before is not None and is_new and self._needs_update(entry, before)
        if updated:
            entry = replace(entry, report=replace(entry.report, update=printable(f"updates/{self._name}")))
        shown = self._enter(entry if is_new or before is None else _as_repeat(entry, before), is_new=is_new)
        if self._slot and (package is not Package.STAYS or self._needs_writing(is_new=is_new, later=False)):
            plan, place = self._slot.plan(), self._folder.packages / self._name
            # The old package goes first and the new one comes last, so that none is ever in place without its report.
            self._make_way(plan, place, package)
            self._write(plan, shown, later=False, is_new=is_new)
            self._drop_outdated_views(plan)
            if before and updated:
                self._stage_update(self._slot, plan, judgement, before)
            if package is Package.IS_PUT:
                plan.move(self._slot.package, place)
            if _calls_for_a_hook(shown, before if continues else pending, package):
                self._note_hook(plan, shown.outcome)
            self._slot.commit(plan)
        return shown

    def _make_way(self, plan: Plan, place: Path, package: Package) -> None:
        if package is Package.IS_WITHDRAWN and os.path.lexists(place):
            plan.move(place, files.free_place(self._folder.withdrawn, self._name))
        elif package is Package.IS_PUT:
            plan.discard(place)

    def _drop_outdated_views(self, plan: Plan) -> None:
        """The report and the letter on an attempt that no longer counts."""
        if self._is_delivery or self._history.pending is None:
            report_files.drop_later(self._folder, plan, self._name)
        if self._is_delivery:
            plan.discard(report_files.letter_file(self._folder, self._name))

    def _stage_update(self, slot: Slot, plan: Plan, judgement: Judgement, before: Entry) -> None:
        entry = self._history.entries()[-1]
        updates.stage(slot, plan, self._history, judgement.result.delivery, entry, before)
        due_hooks.note(self._folder, plan, self._name, entry.number, "updated")

    def _draft(self, judgement: Judgement, like: Report | None, *, later: bool, published: bool, waits: bool) -> Entry:
        history, cause, memory = self._history, self._cause, judgement.memory
        number, now = len(history.entries()) + 1, datetime.now(UTC)
        now = now.replace(microsecond=now.microsecond // 1000 * 1000)
        plain = like or report(judgement.result, self._sources.settings.language)
        made = with_provenance(plain, self._sources, judgement.kept)
        provenance = made.provenance and replace(made.provenance, made_at=now, entry=number, occasion=cause.occasion)
        page = report_files.page_path(self._folder, self._name, later=later)
        decided = cause.decided or _newly_decided(memory, judgement.recalled)
        return Entry(
            number=number,
            made_at=now,
            occasion=cause.occasion,
            by=cause.by or decided.get("decided_by", ""),
            decided=decided,
            delivery=judgement.kept,
            published=published,
            waits=waits,
            rules=rules_of(self._sources.settings),
            memory=replace(
                memory, records={}, acts=tuple(replace(it, made_at=it.made_at or now) for it in memory.acts)
            ),
            records=history.offer_records(memory.records),
            report=replace(made, provenance=provenance, page=page, history=(), update=""),
        )

    def _enter(self, entry: Entry, *, is_new: bool) -> Report:
        if is_new:
            self._history.add(entry)
        steps = tuple(each.step for each in self._history.entries())
        if self._slot is None and is_new and entry.report.provenance:
            unrecorded = replace(entry.report.provenance, made_at=None, entry=None)
            return replace(entry.report, provenance=unrecorded, page="", history=steps[:-1])
        return replace(entry.report, history=steps)

    def _needs_writing(self, *, is_new: bool, later: bool) -> bool:
        is_there = report_files.report_file(self._folder, self._name, later=later).exists()
        return is_new or self._is_delivery or self._history.has_unsaved or not is_there

    def _write(self, plan: Plan, shown: Report, *, later: bool, is_new: bool) -> None:
        self._history.save(plan)
        if is_new:
            works.set_up(self._history, self._history.entries()[-1], plan)
        if is_new or not report_files.is_shown(self._folder, self._name, shown, later=later):
            report_files.show(self._folder, plan, self._name, shown, later=later)

    def _note_hook(self, plan: Plan, outcome: Outcome) -> None:
        if not self._cause.has_own_hook:
            due_hooks.note(self._folder, plan, self._name, len(self._history.entries()), outcome)

    def _needs_update(self, entry: Entry, before: Entry) -> bool:
        """A later delivery is ingested with its own record. It needs an update only to overtake a freer state."""
        if entry.archived is None or before.archived is None:
            return False
        if entry.digest == before.digest:
            return not updates.says_the_same(entry.archived, before.archived)
        if before.report.outcome is not Outcome.READY or os.path.lexists(self._folder.updates / self._name):
            return True
        return before.report.release.freer_than(entry.report.release)


def _calls_for_a_hook(shown: Report, last: Entry | None, package: Package) -> bool:
    """The outcome is new. `ready` runs only if there is a package to take."""
    if last is None or last.report.outcome is shown.outcome:
        return False
    return shown.outcome is not Outcome.READY or package is Package.IS_PUT


def _to_be_archived(result: Result, before: Entry | None) -> Archived | None:
    verdict = result.assessment.verdict
    if verdict and result.rights_are_settled:
        return Archived(verdict.schema, verdict.xml)
    return held_back(result.assessment, before.archived) if before and before.archived else None


def _newly_decided(memory: Memory, recalled: Memory) -> Said:
    """By rows of a table."""
    new = [each for each in memory.acts if not any(decisions.is_same(each, known) for known in recalled.acts)]
    return {column: value for each in new for column, value in each.said.items()}


def _as_repeat(fresh: Entry, last: Entry) -> Entry:
    """This run's report, in its language and for its day, under the entry that has said the same before."""
    stored = last.report
    return replace(last, report=replace(fresh.report, provenance=stored.provenance, update=stored.update))


def _substance(entry: Entry) -> object:
    """What makes an entry news. Not the day, the language, or the line on which a row stands."""
    said, memory = entry.report, entry.memory
    findings = {(each.code, re.sub(r":\d+\b", "", each.location)) for each in said.findings}
    if said.outcome is Outcome.DEFERRED:
        findings = {(each.code, "") for each in said.findings if each.level == "error"}
    evidence = {(each.source, each.record, each.value, each.claim, each.about) for each in said.evidence}
    unplaced = tuple(replace(each, place=Place(each.place.file), made_at=None) for each in memory.acts)
    kept = entry.delivery
    if kept and not entry.waits:  # Only a delivery that waits must be found again, and may have to replace another.
        kept = replace(kept, origin="", options=replace(kept.options, overwrite=False))
    state = (entry.published, entry.waits, kept, entry.records, replace(memory, acts=unplaced))
    return said.outcome, said.action, said.rights, said.title, findings, evidence, msgspec.json.encode(state)


def held_back(assessment: Assessment, before: Archived) -> Archived:
    """For a package that is now in doubt: `undefined`, with its restrictions."""
    if decision := assessment.decision:
        kept = assessment.verdict.record.restrictions if assessment.verdict else ()
        restrictions = tuple(dict.fromkeys((*kept, *decision.record_as(Status.UNDEFINED).restrictions)))
    else:
        restrictions = record_in(before).restrictions
    record, _ = convert.fit(RightsRecord(Status.UNDEFINED, restrictions=restrictions), before.schema, Place(_RECORD))
    return Archived(before.schema, serialise.write(record, before.schema))
