"""The rule for a rights record that a package already has, and for when its status gives way to other evidence."""

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import Text, excerpt
from sip_rights.facts.model import Clearance, ExistingRecord
from sip_rights.facts.people import Person
from sip_rights.record.model import Remark, Restriction, Status
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.known_statements import licensed

_CLAIMS = {
    Status.PUBLIC_DOMAIN: Claim.STATED_FREE,
    Status.COPYRIGHTED: Claim.STATED_PROTECTED,
    Status.UNDEFINED: Claim.NONE,
}


def read_recorded(fact: ExistingRecord) -> list[Evidence]:
    """Turn a package's existing rights record into evidence: its copyright status, permissions and restrictions.

    An invalid rights record grants nothing and raises a doubt. Its restrictions and any orphan-work status still count.
    """
    if not fact.valid:
        return [_read_invalid(fact)]
    record = fact.record
    rule = Rule.RECORD.applied(status=record.status.value)
    evidence = [
        Evidence(fact, rule, _CLAIMS[record.status], contracts=record.contracts, restrictions=record.restrictions)
    ]
    # The permissions are facts in their own right: they still count when the status is superseded.
    permissions = replace(fact, superseded=False)
    evidence += [licensed(permissions, each) for each in record.licenses]
    if record.orphaned or record.out_of_print:
        rule = Rule.ORPHANED.applied() if record.orphaned else Rule.OUT_OF_PRINT.applied()
        remarks = Evidence(permissions, rule, Claim.STATED_PROTECTED)
        evidence.append(replace(remarks, orphaned=record.orphaned, out_of_print=record.out_of_print))
    return evidence


def _read_invalid(fact: ExistingRecord) -> Evidence:
    """Turn an invalid rights record into evidence that raises a doubt, grants nothing, and bars an automatic release.

    The restrictions and the orphan-work status that the record seems to have still count.
    """
    return Evidence(
        fact,
        Rule.RECORD_INVALID.applied(),
        Claim.DOUBT,
        orphaned=Remark() if fact.record.orphaned else None,
        restrictions=tuple(Restriction(each.kind, each.text) for each in fact.record.restrictions),
        holds_back=True,
        findings=(Finding("source-record-invalid", fact.place),),
    )


def without_superseded(evidence: list[Evidence]) -> list[Evidence]:
    """Let new evidence override the copyright status in a package's old rights record, and return all the evidence.

    This rule is for `--rebuild`, which marks the old record as `superseded`. An old `publicdomain` stops counting if
    there is any other evidence on the status. An old `copyrighted` stops counting only if life dates or the German
    National Library's copyright check show that the term has ended.
    """
    claiming = [each for each in evidence if not _is_superseded(each) and each.claim is not Claim.NONE]
    if not claiming:
        return evidence
    end_of_term = min(filter(_ends_protection, claiming), key=repr, default=None)
    return [_with_claim_withdrawn(each, end_of_term) if _is_superseded(each) else each for each in evidence]


def _is_superseded(piece: Evidence) -> bool:
    return isinstance(piece.fact, ExistingRecord) and piece.fact.superseded


def _ends_protection(piece: Evidence) -> bool:
    """Tell whether evidence shows a work to be in the public domain by life dates or by the national library's check.

    The work's age alone is not enough.
    """
    return piece.claim is Claim.COMPUTED_FREE and isinstance(piece.fact, Person | Clearance)


def _with_claim_withdrawn(old: Evidence, end_of_term: Evidence | None) -> Evidence:
    """Cancel the copyright status in a piece of evidence from an old rights record, if that is allowed.

    The status `publicdomain` is always cancelled. `copyrighted` is cancelled only if there is an `end_of_term`, which
    is evidence that the copyright has expired. The result then has a finding that cites that evidence. A doubt is never
    cancelled.

    Evidence that is not cancelled is returned unchanged.
    """
    superseded = replace(old, claim=Claim.NONE, rule=Rule.SUPERSEDED.applied(rule=old.rule.text))
    if not old.claim.protects:
        return superseded
    if end_of_term is None or old.claim is Claim.DOUBT:
        return old
    ground = Text("cited", value=excerpt(end_of_term.fact.value, 80), place=end_of_term.fact.place)
    return replace(superseded, findings=(Finding("protection-ended", old.fact.place, ground=ground),))
