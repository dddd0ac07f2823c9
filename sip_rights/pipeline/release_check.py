"""Ensures that a package is handed out more freely than before only for a reason that can be named.

That catalogue data or a rights table has gone missing is no reason.
"""

from datetime import date

from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment, assess
from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, ShownEvidence, StaffDecision
from sip_rights.assessment.memory.records import fingerprint
from sip_rights.assessment.memory.rows import review_row_key
from sip_rights.base.findings import Finding, Outcome, outcome_of
from sip_rights.base.version import VERSION
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.record.model import Status
from sip_rights.register.history.entries import DeliveryRef, HistoryEntry, Hold, rules_of
from sip_rights.register.history.reported_evidence import to_stored_evidence
from sip_rights.register.history.store import History
from sip_rights.report.model import ReasonCode, Report
from sip_rights.report.review_reason import review_reasons
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.current import Sources
from sip_rights.sources.table.lookup import Reach


def assess_with_history(
    delivery: Delivery, reference: DeliveryRef, memory: Memory, history: History, sources: Sources, day: date
) -> PendingEntry:
    """Assess a delivered package's rights, and send it to review if it has become freer to use without a valid reason.

    The new result is compared with the last assessment in the history. Valid reasons, such as an expired copyright or a
    staff decision, are listed in docs/register.md. Those that apply are returned in `reasons`.

    A delivery that this check has sent to review stays there until staff decide its copyright status. So does a package
    that is in review because the delivery meant to replace it is in doubt.
    """
    with_offers = replace(memory, offers=_offered_facts(history), shown=_shown_by_other_versions(history, reference))
    pending = PendingEntry(delivery, assess(delivery, sources, day, with_offers), reference, memory)
    last = history.last_assessment(reference.digest)
    if last is None or not _is_freer(delivery, pending.assessment, than=last.report):
        return pending
    before, after = history.memory_of(last), pending.memory
    if reference.digest == last.digest and last.hold:
        if any("status" in decisions.holding(each) and _is_staff_action(each, before) for each in after.decisions):
            return replace(pending, reasons=("staff",))
        if last.hold is Hold.LATER_DELIVERY_DISPUTED:
            return _hold(pending, Finding("later-delivery-disputed", delivery.place))
        return _hold(pending, Finding("no-reason-to-free", delivery.place, entry=_before_the_hold(history, last)))
    reasons: list[ReasonCode] = []
    if last.report.as_of < day:
        on_last_day = assess(delivery, sources, last.report.as_of, with_offers)
        if not _is_freer(delivery, on_last_day, than=last.report):
            reasons.append("term")
    if _record_fingerprints(after) - _record_fingerprints(before):
        reasons.append("records")
    if any(_is_staff_action(each, before) for each in after.decisions):
        reasons.append("staff")
    if reference.digest != last.digest:
        reasons.append("delivery")
    if _policy_has_changed(reference, last, sources):
        reasons.append("policy")
    if not reasons and last.report.provenance and last.report.provenance.tool_version != VERSION:
        reasons.append("rules")
    if reasons:
        return replace(pending, reasons=tuple(reasons))
    return _hold(pending, Finding("no-reason-to-free", delivery.place, entry=last.number))


def _hold(pending: PendingEntry, finding: Finding) -> PendingEntry:
    """Return a copy of a package's unsaved result with `finding` added, which keeps the package in review."""
    return replace(pending, assessment=replace(pending.assessment, findings=(*pending.assessment.findings, finding)))


def _before_the_hold(history: History, last: HistoryEntry) -> int:
    """Return the number of the history entry in which a delivery was last assessed without being put on hold.

    The delivery is that of the entry `last`. A package is on hold when its history keeps it in review, for example
    because it became public domain for no known reason. If the delivery was on hold in every assessment, the number of
    `last` is returned.
    """
    assessments = (each for each in reversed(history.entries()) if each.is_assessment and each.digest == last.digest)
    return next((each.number for each in assessments if not each.hold), last.number)


def _offered_facts(history: History) -> dict[str, DecisionBasis]:
    """Map each reason for review that review.csv has shown for a package to the facts that were known at the time.

    A decision that staff enter in a row of review.csv holds only for those facts. The keys are made from the reasons'
    texts.

    Only reviews since the package was last ready count. If a reason was shown more than once, the facts of the first
    time are used.
    """
    offers: dict[str, DecisionBasis] = {}
    for entry in history.entries():
        if entry.report.outcome is Outcome.REVIEW and entry.memory.seen:
            for reason in review_reasons(entry.report).values():
                offers.setdefault(review_row_key(reason), entry.memory.seen)
        elif entry.report.outcome is Outcome.READY:
            offers = {}
    return offers


def _shown_by_other_versions(history: History, reference: DeliveryRef) -> tuple[ShownEvidence, ...]:
    """Return the evidence in the reports that other versions of sip-rights have made on a package.

    Those versions may have quoted the same facts differently, and staff's decisions hold for the facts.
    """
    shown = (
        ShownEvidence(to_stored_evidence(each).place, each.value, entry.digest == reference.digest)
        for entry in history.entries()
        if entry.report.provenance is None or entry.report.provenance.tool_version != VERSION
        for each in entry.report.evidence
    )
    return tuple(dict.fromkeys(shown))


def _is_freer(delivery: Delivery, assessment: Assessment, *, than: Report) -> bool:
    """Tell whether a new assessment lets a package be used more freely than an earlier report did.

    It does if the package is ready now, and either was not ready before, or has become `publicdomain`, or its release
    has moved up in the order `ask`, `limited`, `free`.
    """
    if assessment.chosen is None or outcome_of((*delivery.findings, *assessment.findings)) is not Outcome.READY:
        return False
    record = assessment.chosen.record
    if than.outcome is not Outcome.READY:
        return True
    if record.status is Status.PUBLIC_DOMAIN and than.status is not Status.PUBLIC_DOMAIN:
        return True
    return record.release.freer_than(than.release)


def _record_fingerprints(memory: Memory) -> set[str]:
    """Return a hash of each catalogue record and authority record that is saved in a package's memory."""
    return {fingerprint(entry) for answer in memory.records.values() for entry in answer.entries}


def _is_staff_action(decision: StaffDecision, before: Memory) -> bool:
    """Tell whether staff have made or undone a decision since an earlier assessment, whose memory is `before`.

    Either action is a valid reason to release a work. Deleting a row of the rights table is not, with one exception: a
    row that is only related to the package, such as a row that may be meant for another package. Deleting such a row
    settles that it was not meant for this package.
    """
    earlier = next((each for each in before.decisions if decisions.is_same(each, decision)), None)
    if earlier is None:
        return True
    if earlier.state is decision.state:
        return False
    return decision.state is DecisionState.UNDONE or decision.reach is Reach.RELATED


def _policy_has_changed(delivery_ref: DeliveryRef, last: HistoryEntry, sources: Sources) -> bool:
    """Tell whether the settings `policy` or `formats` have changed since the history entry `last`.

    A newly given --rebuild or --repair counts as a change too. A flag that is newly left out does not, because leaving
    it out may be a slip.
    """
    now, then = delivery_ref.options, last.delivery.options if last.delivery else delivery_ref.options
    if (now.rebuild and not then.rebuild) or (now.repair and not then.repair):
        return True
    ours = rules_of(sources.settings)
    return any(ours.get(section) != last.rules.get(section) for section in ("policy", "formats"))
