"""Ensures that a package is handed out more freely than before only for a reason that can be named.

That catalogue data or a rights table has gone missing is no reason.
"""

from datetime import date

from msgspec.structs import replace

from sip_rights.assessment.assess import Assessment, assess
from sip_rights.assessment.memory import decisions
from sip_rights.assessment.memory.model import DecisionBasis, DecisionState, Memory, StaffDecision
from sip_rights.assessment.memory.records import fingerprint
from sip_rights.assessment.memory.rows import review_row_key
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
    """Assess the rights of a delivered package, and send it to review if they have become less strict for no reason.

    The result is compared with the last assessment in the history. The reasons that count, such as an expired copyright
    or a staff decision, are listed in docs/register.md, and those that apply are returned in `reasons`. Once a delivery
    is in review for lack of a reason, or because of its successor, only a staff decision on its copyright status
    releases it.
    """
    with_offers = replace(memory, offers=_offered_facts(history))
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
    """Return a package's result with one more finding in its assessment, which keeps the package in review."""
    return replace(pending, assessment=replace(pending.assessment, findings=(*pending.assessment.findings, finding)))


def _before_the_hold(history: History, last: HistoryEntry) -> int:
    """Return the number of the history entry that last assessed the delivery of `last` without putting it on hold.

    A hold is a review that the history causes, such as for becoming public domain for no reason. If every assessment
    has one, the number of `last` is returned.
    """
    assessments = (each for each in reversed(history.entries()) if each.is_assessment and each.digest == last.digest)
    return next((each.number for each in assessments if not each.hold), last.number)


def _offered_facts(history: History) -> dict[str, DecisionBasis]:
    """Return the facts that staff were shown with each reason for review in review.csv since the package was last
    ready.

    The key is made from the reason's text. What staff enter in a row of review.csv holds only for the facts that the
    row was written for. If one reason was shown for several sets of facts, the first set counts.
    """
    offers: dict[str, DecisionBasis] = {}
    for entry in history.entries():
        if entry.report.outcome is Outcome.REVIEW and entry.memory.seen:
            for reason in review_reasons(entry.report).values():
                offers.setdefault(review_row_key(reason), entry.memory.seen)
        elif entry.report.outcome is Outcome.READY:
            offers = {}
    return offers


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
    """Return a fingerprint of each catalogue record and authority record that is remembered of a package."""
    return {fingerprint(entry) for answer in memory.records.values() for entry in answer.entries}


def _is_staff_action(decision: StaffDecision, before: Memory) -> bool:
    """Tell whether staff have made or undone this decision since the remembered state `before`.

    That is a valid reason to release a work, whereas deleting a row of the rights table is none. The exception is a row
    that is only related to the package, such as one that may be meant for another: deleting it settles that the row was
    not meant for this package.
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
