"""What a person should know about a decision: for a record built from it, or for one that was already there."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Policy
from sip_rights.facts.model import Contributor, ExistingRecord, Fact, Relation, Signal, Statement
from sip_rights.record import licenses
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules import serial_cutoffs
from sip_rights.rules.determination import Determination
from sip_rights.rules.evidence import Claim, Evidence

_NAMED = 3
"""So many facts are named in a message. The report's evidence has them all."""


def on_building(determination: Determination, policy: Policy, place: Place) -> list[Finding]:
    record = determination.record
    findings = _of_readings(determination, record)
    freeing = determination.claiming(Claim.STATED_FREE, Claim.COMPUTED_FREE)
    if record is None and determination.staff:
        rows = tuple(entry.place for entry in determination.staff)
        return [*findings, Finding("decisions-differ", rows[0], rows=rows)]
    if record is None and (against := serial_cutoffs.against(determination.evidence)):
        cutoff = serial_cutoffs.deciding(determination.evidence)[0]
        return [*findings, Finding("wall-disputed", cutoff.fact.place, against=_cited(against))]
    if record is None:
        against = determination.protecting
        return [*findings, Finding("contradiction", place, free=_cited(freeing), protected=_cited(against))]
    if determination.staff:
        findings += _on_staff_decision(determination, record.status)
    elif record.status is Status.UNDEFINED:
        findings.append(_on_undefined(what_is_missing(determination), policy, place))
    elif record.status is Status.COPYRIGHTED and freeing:
        stated = _cited(determination.claiming(Claim.STATED_PROTECTED))
        findings.append(Finding("protected-though-old", place, stated=stated, computed=_cited(freeing)))
    if len(record.licenses) > 1:
        findings.append(Finding("licenses-differ", place, licenses=tuple(each.label for each in record.licenses)))
    return findings + _on_release(record, determination, policy, place, settled=bool(determination.staff))


def on_keeping(kept: RightsRecord, determination: Determination, policy: Policy, place: Place) -> list[Finding]:
    """A record that is in place stays, unless it would release more than the other facts allow."""
    findings = _of_readings(determination, kept)
    facts = determination.record_as(Status.COPYRIGHTED)
    lacking = {each.kind for each in facts.restrictions} - {each.kind for each in kept.restrictions}
    for piece in determination.evidence:
        for kind in sorted(lacking & {each.kind for each in piece.restrictions}):
            findings.append(
                Finding("record-lacks-restriction", place, kind=Text(f"kind-{kind}"), source=_cited([piece]))
            )
    with_facts = replace(kept, licenses=kept.licenses + facts.licenses, orphaned=kept.orphaned or facts.orphaned)
    if kept.status is Status.PUBLIC_DOMAIN and determination.protecting:
        findings.append(Finding("record-too-free", place, against=_cited(determination.protecting)))
    elif kept.release.freer_than(with_facts.release):
        stricter = [each for each in determination.evidence if each.licenses or each.orphaned]
        findings.append(Finding("record-too-free", place, against=_cited(stricter)))
    elif (built := determination.record) and built.release.freer_than(kept.release):
        findings.append(Finding("record-more-cautious", place, release=Text(f"release-{built.release}")))
    elif determination.status in (None, Status.PUBLIC_DOMAIN) and kept.status is not Status.PUBLIC_DOMAIN:
        findings.append(Finding("record-more-cautious", place, release=Text("status-publicdomain")))
    if kept.status is Status.UNDEFINED:
        findings.append(_on_undefined((Text("gap-record-undefined"),), policy, place))
    return findings + _on_release(kept, determination, policy, place, settled=False)


def overruled(determination: Determination) -> list[Evidence]:
    """The claims that a staff decision goes against."""
    if not determination.staff or determination.status is None:
        return []
    agreeing = {
        Status.PUBLIC_DOMAIN: (Claim.STATED_FREE, Claim.COMPUTED_FREE),
        Status.COPYRIGHTED: (Claim.STATED_PROTECTED, Claim.COMPUTED_PROTECTED, Claim.DOUBT),
        Status.UNDEFINED: (Claim.DOUBT,),
    }[determination.status]
    return [each for each in determination.evidence if each.claim not in (*agreeing, Claim.NONE)]


def what_is_missing(determination: Determination) -> tuple[Text, ...]:
    if doubts := determination.claiming(Claim.DOUBT):
        return (Text("gap-doubt", doubts=_cited(doubts)),)
    return (Text("gap-statement"), *determination.term.reasons)


def _on_undefined(missing: tuple[Text, ...], policy: Policy, place: Place) -> Finding:
    effect = Effect.REVIEW if policy.undefined == "review" else None
    return Finding("status-undefined", place, effect, missing=missing)


def _on_staff_decision(determination: Determination, status: Status) -> list[Finding]:
    entry = determination.staff[0]
    who = tuple(dict.fromkeys(each.decided_by for each in determination.staff if each.decided_by)) or Text("staff")
    findings = [Finding("staff-decision", entry.place, status=Text(f"status-{status}"), who=who)]
    if against := overruled(determination):
        findings.append(Finding("staff-overruled", entry.place, overruled=_cited(against)))
    return findings


def _of_readings(determination: Determination, record: RightsRecord | None) -> list[Finding]:
    evidence = [each for each in determination.evidence if not (record and _repeats_a_license(record, each))]
    return [finding for each in evidence for finding in each.findings]


def _on_release(
    record: RightsRecord, determination: Determination, policy: Policy, place: Place, *, settled: bool
) -> list[Finding]:
    """What keeps back a work that its record would release. Once staff have decided, it is only a warning."""
    if record.release is Release.ASK:
        return []
    effect = Effect.WARNING if settled else Effect.REVIEW
    for_access = effect if policy.restricted_access == "review" else Effect.WARNING
    restricted = [each.fact for each in determination.evidence if each.access_restricted]
    findings = [Finding("access-restricted", it.place, for_access, status=excerpt(it.value)) for it in restricted]

    unaccounted = _unaccounted(record, determination.evidence)
    if unaccounted and not settled and record.status is not Status.PUBLIC_DOMAIN:
        findings.append(Finding("release-in-doubt", place, doubts=_cited(unaccounted)))
    if not record.licenses:
        return findings
    if reserving := [each for each in _against_a_license(determination.evidence) if each not in unaccounted]:
        findings.append(Finding("license-beside-reservation", place, effect, reservations=_cited(reserving)))
    doubts = [each for each in determination.evidence if _is_a_doubt(each) and not _repeats_a_license(record, each)]
    if lesser := [each for each in doubts if each not in unaccounted and each not in reserving]:
        findings.append(Finding("license-beside-doubt", place, doubts=_cited(lesser)))
    return findings


def _is_a_doubt(piece: Evidence) -> bool:
    """A part whose term still runs is one too: whoever gave the licence may not hold the rights in it."""
    is_protected_part = piece.fact.relation is Relation.PART and piece.claim is Claim.COMPUTED_PROTECTED
    return piece.claim is Claim.DOUBT or is_protected_part


def _gist(fact: Fact) -> str:
    """For a message, words and not subfields."""
    if isinstance(fact, Contributor):
        return excerpt(f"{fact.name} {fact.dates}", 80)
    if isinstance(fact, Statement):
        return excerpt(fact.status or fact.code or fact.text or fact.value.removeprefix("$a"), 80)
    return excerpt(fact.value.removeprefix("$a"), 80)


def _cited(evidence: Iterable[Evidence]) -> tuple[Text, ...]:
    cited = list(dict.fromkeys(Text("cited", value=_gist(it.fact), place=it.fact.place) for it in evidence))
    return (*cited[:_NAMED], Text("and-more", count=len(cited) - _NAMED)) if len(cited) > _NAMED else tuple(cited)


def _unaccounted(record: RightsRecord, evidence: Sequence[Evidence]) -> list[Evidence]:
    """Evidence that no rule could weigh, and licences that are named but are not the record's."""
    return [each for each in evidence if each.holds_back or not _has_licenses_of(record, each)]


def _repeats_a_license(record: RightsRecord, piece: Evidence) -> bool:
    """The sweep has found nothing but a licence that the record has anyway."""
    is_only_a_license = isinstance(piece.fact, Signal) and not piece.holds_back
    return is_only_a_license and bool(record.licenses) and _has_licenses_of(record, piece)


def _has_licenses_of(record: RightsRecord, piece: Evidence) -> bool:
    return all(
        any(licenses.refines(own, named) or licenses.refines(named, own) for own in record.licenses)
        for named in piece.named_licenses
    )


def _against_a_license(evidence: Sequence[Evidence]) -> list[Evidence]:
    """What a licence of the whole contradicts, or may not cover."""
    of_the_item = {each.rule for each in evidence if each.fact.relation is Relation.ITEM}
    return [each for each in evidence if each.reserves or (_is_unlicensed_part(each) and each.rule not in of_the_item)]


def _is_unlicensed_part(piece: Evidence) -> bool:
    fact = piece.fact
    licensed = piece.licenses or (isinstance(fact, ExistingRecord) and fact.record.licenses)
    return fact.relation is Relation.PART and piece.claim is Claim.STATED_PROTECTED and not licensed
