"""The rule for access statuses, embargoes and denied permissions. They say who may see a work, not who owns it."""

from msgspec.structs import replace

from sip_rights.facts.understood import AccessStatement, Remainder
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Context, Evidence
from sip_rights.rules.known_statements import answered, evidence_of, is_answered, unreadable
from sip_rights.rules.validity import validity


def read_access(fact: AccessStatement, context: Context) -> list[Evidence]:
    """Return evidence on whether access to a work is restricted, from a field on who may see it.

    A restriction whose period has ended no longer counts. Open access counts only within its period, and access is
    restricted outside it.

    The field may also give evidence on copyright. A known rights statement counts if it speaks against the public
    domain, but never in favour. Words that are not understood raise a doubt if they reserve rights, or if the field
    would otherwise leave access open.
    """
    known = [evidence_of(fact, each) for each in fact.meanings]
    unanswered = [each for each in fact.remainders if not is_answered(each, context)]
    holds, closed = validity(fact.period, context.as_of), _is_closed(fact, unanswered)
    restricted = holds.maybe if closed else not holds.surely
    status = Evidence(
        fact,
        Rule.EMBARGO_ENDED.applied() if closed and not holds.maybe else Rule.ACCESS.applied(),
        restrictions=tuple({it.kind: it for each in reversed(known) for it in each.restrictions}.values()),
        access_restricted=restricted,
        details=(("access_status", fact.quotation),),
    )
    claims = [_without_permissions(each) for each in known if each.claim.protects]
    is_withheld = closed or bool(status.restrictions)
    doubts = [
        replace(unreadable(fact, it.text), holds_back=True) for it in unanswered if it.reserves or not is_withheld
    ]
    return [status, *claims, *doubts, *([answered(fact)] if len(unanswered) < len(fact.remainders) else [])]


def _is_closed(fact: AccessStatement, unanswered: list[Remainder]) -> bool:
    """Tell whether a field on access withholds the work. `unanswered` are its words that nobody has understood.

    Such words count as withholding if they stand alone or sound restricting, unless the field itself grants access.
    """
    if fact.denied or any(each.access == "restricted" for each in fact.meanings):
        return True
    return not fact.granted and any(each.restricts or not fact.meanings for each in unanswered)


def _without_permissions(piece: Evidence) -> Evidence:
    """Return a copy of the evidence from an access field, without licences, contracts and out-of-print status.

    A field on access grants no permissions. Its licences are still listed in `named_licenses`, so that a freer licence
    elsewhere cannot release the work. The restrictions are removed too, because the evidence for the access status
    already has them.
    """
    return replace(piece, licenses=(), named_licenses=piece.licenses, contracts=(), out_of_print=None, restrictions=())
