"""The findings on a work's rights: what staff should know about its rights record, and what they must review."""

import dataclasses
from collections.abc import Iterable, Sequence

from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place, Text, excerpt
from sip_rights.base.settings import Policy
from sip_rights.facts.model import Citation, ExistingRecord, Relation
from sip_rights.facts.people import Person
from sip_rights.facts.understood import Passage, RightsStatement
from sip_rights.record import licenses
from sip_rights.record.model import Release, RightsRecord, Status
from sip_rights.rules import serial_cutoffs
from sip_rights.rules.determination import Determination
from sip_rights.rules.evidence import Claim, Evidence

_MAX_CITED = 3
"""The number of facts that one message cites at most. The report's evidence lists them all."""


def on_building(determination: Determination, policy: Policy, place: Place) -> list[Finding]:
    """Return the errors, warnings and notes on a rights record that is newly built from the facts about a work.

    If the facts give no copyright status, the findings say why a person must decide.
    """
    record = determination.record
    findings = _findings_of_evidence(determination, record)
    freeing = determination.claiming(Claim.STATED_FREE, Claim.COMPUTED_FREE)
    if record is None and determination.staff:
        rows = tuple(entry.place for entry in determination.staff)
        return [*findings, Finding("decisions-differ", rows[0], rows=rows)]
    if record is None and (against := serial_cutoffs.objections(determination.evidence)):
        cutoff = serial_cutoffs.in_effect(determination.evidence)[0]
        return [*findings, Finding("wall-disputed", cutoff.fact.place, against=_cited(against))]
    if record is None:
        against = determination.protecting
        return [*findings, Finding("contradiction", place, free=_cited(freeing), protected=_cited(against))]
    if determination.staff:
        findings += _on_staff_decision(determination, record.status)
    elif record.status is Status.UNDEFINED:
        findings.append(_on_undefined(_what_is_missing(determination), policy, place))
    elif record.status is Status.COPYRIGHTED and freeing:
        stated = _cited(determination.claiming(Claim.STATED_PROTECTED))
        findings.append(Finding("protected-though-old", place, stated=stated, computed=_cited(freeing)))
    if len(record.licenses) > 1:
        findings.append(Finding("licenses-differ", place, licenses=tuple(each.label for each in record.licenses)))
    return findings + _on_release(record, determination, policy, place, staff_decided=bool(determination.staff))


def on_keeping(existing: RightsRecord, determination: Determination, policy: Policy, place: Place) -> list[Finding]:
    """Compare the rights record that a package already has with the other facts about the work, and return findings.

    The package goes to staff for review if the record would release more than the facts allow. If the record is only
    more cautious, that is a warning.
    """
    findings = _findings_of_evidence(determination, existing)
    from_facts = determination.record_as(Status.COPYRIGHTED)
    lacking = {each.kind for each in from_facts.restrictions} - {each.kind for each in existing.restrictions}
    for piece in determination.evidence:
        for kind in sorted(lacking & {each.kind for each in piece.restrictions}):
            source = _cited([piece])
            findings.append(Finding("record-lacks-restriction", place, kind=Text(f"kind-{kind}"), source=source))
    licensed, orphaned = existing.licenses + from_facts.licenses, existing.orphaned or from_facts.orphaned
    with_facts = dataclasses.replace(existing, licenses=licensed, orphaned=orphaned)
    if existing.status is Status.PUBLIC_DOMAIN and determination.protecting:
        findings.append(Finding("record-too-free", place, against=_cited(determination.protecting)))
    elif existing.release.freer_than(with_facts.release):
        stricter = [each for each in determination.evidence if each.licenses or each.orphaned]
        findings.append(Finding("record-too-free", place, against=_cited(stricter)))
    elif (built := determination.record) and built.release.freer_than(existing.release):
        findings.append(Finding("record-more-cautious", place, release=Text(f"release-{built.release}")))
    elif determination.status in (None, Status.PUBLIC_DOMAIN) and existing.status is not Status.PUBLIC_DOMAIN:
        findings.append(Finding("record-more-cautious", place, release=Text("status-publicdomain")))
    if existing.status is Status.UNDEFINED:
        findings.append(_on_undefined((Text("gap-record-undefined"),), policy, place))
    return findings + _on_release(existing, determination, policy, place, staff_decided=False)


def overruled(determination: Determination) -> list[Evidence]:
    """Return the evidence that goes against the copyright status decided by staff, or [] if they decided none."""
    if not determination.staff or determination.status is None:
        return []
    agreeing = {
        Status.PUBLIC_DOMAIN: (Claim.STATED_FREE, Claim.COMPUTED_FREE),
        Status.COPYRIGHTED: (Claim.STATED_PROTECTED, Claim.COMPUTED_PROTECTED, Claim.DOUBT),
        Status.UNDEFINED: (Claim.DOUBT,),
    }[determination.status]
    return [each for each in determination.evidence if each.claim not in (*agreeing, Claim.NONE)]


def _what_is_missing(determination: Determination) -> tuple[Text, ...]:
    """Return sentences on why the copyright status is `undefined`: the doubts, or else the missing information."""
    if doubts := determination.claiming(Claim.DOUBT):
        return (Text("gap-doubt", doubts=_cited(doubts)),)
    return (Text("gap-statement"), *determination.term.reasons)


def _on_undefined(missing: tuple[Text, ...], policy: Policy, place: Place) -> Finding:
    """Return the finding that the copyright status is undefined. The policy says whether staff must then review it."""
    effect = Effect.REVIEW if policy.undefined == "review" else None
    return Finding("status-undefined", place, effect, missing=missing)


def _on_staff_decision(determination: Determination, status: Status) -> list[Finding]:
    """Return the findings that say who has decided the copyright status, and what evidence the decision overrules."""
    entry = determination.staff[0]
    who = tuple(dict.fromkeys(each.decided_by for each in determination.staff if each.decided_by)) or Text("staff")
    findings = [Finding("staff-decision", entry.place, status=Text(f"status-{status}"), who=who)]
    if against := overruled(determination):
        findings.append(Finding("staff-overruled", entry.place, overruled=_cited(against)))
    return findings


def _findings_of_evidence(determination: Determination, record: RightsRecord | None) -> list[Finding]:
    """Collect the findings, such as warnings, from all evidence on a work's rights.

    The warning about an unparsed passage of metadata is left out if the passage only names a licence that `record`
    already has.
    """
    evidence = [each for each in determination.evidence if not (record and _repeats_a_license(record, each))]
    return [finding for each in evidence for finding in each.findings]


def _on_release(
    record: RightsRecord, determination: Determination, policy: Policy, place: Place, *, staff_decided: bool
) -> list[Finding]:
    """Return findings on the reasons not to hand out a work that its rights record allows to be handed out.

    The reasons are restricted access, a possible restriction that no rule can judge, and reserved rights or doubts
    beside a licence. If staff have decided the copyright status, each finding is at most a warning. The list is empty
    if the record does not allow handing the work out anyway.
    """
    if record.release is Release.ASK:
        return []
    effect = Effect.WARNING if staff_decided else Effect.REVIEW
    for_access = effect if policy.restricted_access == "review" else Effect.WARNING
    restricted = [each.fact for each in determination.evidence if each.access_restricted]
    findings = [Finding("access-restricted", it.place, for_access, status=excerpt(it.value)) for it in restricted]

    holding_back = _holding_back(record, determination.evidence)
    if holding_back and not staff_decided and record.status is not Status.PUBLIC_DOMAIN:
        findings.append(Finding("release-in-doubt", place, doubts=_cited(holding_back)))
    if not record.licenses:
        return findings
    if reserving := [each for each in _against_a_license(determination.evidence) if each not in holding_back]:
        findings.append(Finding("license-beside-reservation", place, effect, reservations=_cited(reserving)))
    doubts = [each for each in determination.evidence if _is_a_doubt(each) and not _repeats_a_license(record, each)]
    if other_doubts := [each for each in doubts if each not in holding_back and each not in reserving]:
        findings.append(Finding("license-beside-doubt", place, doubts=_cited(other_doubts)))
    return findings


def _is_a_doubt(piece: Evidence) -> bool:
    """Tell whether a piece of evidence casts doubt on a work's licence.

    All evidence with `Claim.DOUBT` does. So do dates which show that a part of the work is still protected, because the
    licensor may not hold the rights in that part.
    """
    is_protected_part = piece.fact.relation is Relation.PART and piece.claim is Claim.COMPUTED_PROTECTED
    return piece.claim is Claim.DOUBT or is_protected_part


def _quotation(fact: Citation) -> str:
    """Return a short quotation of a piece of metadata for a message, in words rather than subfields where possible."""
    if isinstance(fact, Person):
        return excerpt(f"{fact.name} {fact.written_dates}", 80)
    if isinstance(fact, RightsStatement):
        return excerpt(fact.quotation or fact.value.removeprefix("$a"), 80)
    return excerpt(fact.value.removeprefix("$a"), 80)


def _cited(evidence: Iterable[Evidence]) -> tuple[Text, ...]:
    """Return citations of the evidence for a message: the wording and location of the first few, and a count of the
    rest.
    """
    cited = list(dict.fromkeys(Text("cited", value=_quotation(it.fact), place=it.fact.place) for it in evidence))
    shown, left_out = tuple(cited[:_MAX_CITED]), cited[_MAX_CITED:]
    return (*shown, Text("and-more", count=len(left_out))) if left_out else shown


def _holding_back(record: RightsRecord, evidence: Sequence[Evidence]) -> list[Evidence]:
    """Return the evidence that a person must look at before the work may be handed out.

    Such evidence hints at a restriction that no rule can judge, or mentions a licence that `record` lacks.
    """
    return [each for each in evidence if each.holds_back or not _has_licenses_of(record, each)]


def _repeats_a_license(record: RightsRecord, piece: Evidence) -> bool:
    """Tell whether a piece of evidence merely repeats a licence that the rights record already has.

    This applies only to passages found by searching the metadata that no parser understood. A passage that may also
    restrict the work is no mere repetition.
    """
    is_only_a_license = isinstance(piece.fact, Passage) and not piece.holds_back
    return is_only_a_license and bool(record.licenses) and _has_licenses_of(record, piece)


def _has_licenses_of(record: RightsRecord, piece: Evidence) -> bool:
    """Tell whether the rights record has every licence that a piece of evidence mentions (`named_licenses`).

    One of the two may give the version in less detail: `CC BY` matches `CC BY 4.0`, but `CC BY 3.0` does not.
    """
    return all(
        any(licenses.refines(own, named) or licenses.refines(named, own) for own in record.licenses)
        for named in piece.named_licenses
    )


def _against_a_license(evidence: Sequence[Evidence]) -> list[Evidence]:
    """Return the evidence that speaks against licensing the whole work.

    Such evidence reserves rights, as "Rechte vorbehalten" does, or states that a part is protected and has no licence.
    A statement about a part is left out if the same statement is made about the whole work.
    """
    of_the_item = {each.rule for each in evidence if each.fact.relation is Relation.ITEM}
    return [each for each in evidence if each.reserves or (_is_unlicensed_part(each) and each.rule not in of_the_item)]


def _is_unlicensed_part(piece: Evidence) -> bool:
    """Tell whether evidence states that a part of the work (such as a picture) is protected and has no licence."""
    fact = piece.fact
    licensed = piece.licenses or (isinstance(fact, ExistingRecord) and fact.record.licenses)
    return fact.relation is Relation.PART and piece.claim is Claim.STATED_PROTECTED and not licensed
