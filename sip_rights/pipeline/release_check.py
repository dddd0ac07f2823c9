"""A package becomes freer only for a reason that can be named. A source that is missing is none."""

from dataclasses import replace
from datetime import date

import msgspec

from sip_rights.assessment.assess import Assessment, assess
from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.assessment.memory.records import fingerprint
from sip_rights.assessment.memory.rows import offer_of
from sip_rights.base.findings import Finding, Outcome, outcome_of
from sip_rights.base.version import VERSION
from sip_rights.pipeline.pending_entry import PendingEntry
from sip_rights.record.model import Status
from sip_rights.register.history.entries import DeliveryRef, HistoryEntry, Hold, rules_of
from sip_rights.register.history.store import History
from sip_rights.report.model import ReasonCode, Report
from sip_rights.report.review_reason import review_reasons
from sip_rights.sip.delivery import Delivery
from sip_rights.sources.current import Sources
from sip_rights.sources.table.lookup import Reach


def assess_with_history(
    delivery: Delivery, reference: DeliveryRef, memory: Memory, history: History, sources: Sources, day: date
) -> PendingEntry:
    """Assess a delivery, and send it to review if it would be freer than at its last assessment for no reason."""
    with_offers = msgspec.structs.replace(memory, offers=_offers(history))
    pending = PendingEntry(delivery, assess(delivery, sources, day, with_offers), reference, memory)
    last = history.last_assessment(reference.digest)
    if last is None or not _is_freer(delivery, pending.assessment, than=last.report):
        return pending
    before, after = history.memory_of(last), pending.memory
    if reference.digest == last.digest and last.hold:
        if any("status" in decisions.holding(each) and _has_acted(each, before) for each in after.decisions):
            return replace(pending, reasons=("staff",))
        if last.hold is Hold.LATER_DELIVERY_DISPUTED:
            return _held(pending, Finding("later-delivery-disputed", delivery.place))
        return _held(pending, Finding("no-reason-to-free", delivery.place, entry=_before_the_hold(history, last)))
    reasons: list[ReasonCode] = []
    if last.report.as_of < day:
        as_it_was = assess(delivery, sources, last.report.as_of, with_offers)
        if not _is_freer(delivery, as_it_was, than=last.report):
            reasons.append("term")
    if _records_in(after) - _records_in(before):
        reasons.append("records")
    if any(_has_acted(each, before) for each in after.decisions):
        reasons.append("staff")
    if reference.digest != last.digest:
        reasons.append("delivery")
    if _states_another_policy(reference, last, sources):
        reasons.append("policy")
    if not reasons and last.report.provenance and last.report.provenance.tool_version != VERSION:
        reasons.append("rules")
    if reasons:
        return replace(pending, reasons=tuple(reasons))
    return _held(pending, Finding("no-reason-to-free", delivery.place, entry=last.number))


def _held(pending: PendingEntry, finding: Finding) -> PendingEntry:
    return replace(pending, assessment=replace(pending.assessment, findings=(*pending.assessment.findings, finding)))


def _before_the_hold(history: History, last: HistoryEntry) -> int:
    verdicts = (each for each in reversed(history.entries()) if each.is_assessment and each.digest == last.digest)
    return next((it.number for it in verdicts if not it.hold), last.number)


def _offers(history: History) -> dict[str, DecisionBasis]:
    """Where one reason was shown for several sets of facts, the first of them counts."""
    offers: dict[str, DecisionBasis] = {}
    for entry in history.entries():
        if entry.report.outcome is Outcome.REVIEW and entry.memory.seen:
            for reason in review_reasons(entry.report).values():
                offers.setdefault(offer_of(reason), entry.memory.seen)
        elif entry.report.outcome is Outcome.READY:
            offers = {}
    return offers


def _is_freer(delivery: Delivery, assessment: Assessment, *, than: Report) -> bool:
    """Its review ends, its status becomes `publicdomain`, or its release moves up."""
    if assessment.chosen is None or outcome_of((*delivery.findings, *assessment.findings)) is not Outcome.READY:
        return False
    record = assessment.chosen.record
    if than.outcome is not Outcome.READY:
        return True
    if record.status is Status.PUBLIC_DOMAIN and than.status is not Status.PUBLIC_DOMAIN:
        return True
    return record.release.freer_than(than.release)


def _records_in(memory: Memory) -> set[str]:
    return {fingerprint(entry) for answer in memory.records.values() for entry in answer.entries}


def _has_acted(decision: StaffDecision, before: Memory) -> bool:
    """Deleting a row is no decision to free. It does settle whether a row was meant for this package."""
    earlier = next((each for each in before.decisions if decisions.is_same(each, decision)), None)
    if earlier is None:
        return True
    if earlier.state is decision.state:
        return False
    return decision.state is DecisionState.UNDONE or decision.reach is Reach.RELATED


def _states_another_policy(delivery_ref: DeliveryRef, last: HistoryEntry, sources: Sources) -> bool:
    """A flag that is given is a statement. One that is left out may be a slip."""
    now, then = delivery_ref.options, last.delivery.options if last.delivery else delivery_ref.options
    if (now.rebuild and not then.rebuild) or (now.repair and not then.repair):
        return True
    ours = rules_of(sources.settings)
    return any(ours.get(section) != last.rules.get(section) for section in ("policy", "formats"))
