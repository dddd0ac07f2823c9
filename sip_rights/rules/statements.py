"""The rule for a rights statement: what it names, and what is left of its words, in its period and territory."""

from msgspec.structs import replace

from sip_rights.base.findings import Finding
from sip_rights.base.language import excerpt
from sip_rights.facts.understood import Meaning, RightsStatement
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence
from sip_rights.rules.known_statements import answered, evidence_of, is_answered, unreadable
from sip_rights.rules.out_of_print import with_end_of_contract
from sip_rights.rules.validity import validity


def read_statement(fact: RightsStatement, context: Context) -> list[Evidence]:
    """Return what a rights statement, such as a licence, shows about the rights in a work.

    A permission counts only if it is known to hold in Germany on the day of the assessment. A restriction counts unless
    it is known not to hold there and then. Words that are not understood raise a doubt.
    """
    doubts = _doubts(fact, context)
    is_whole = not any(each.claim is Claim.DOUBT for each in doubts)
    evidence = [Evidence(fact, Rule.SIDE_MATTER.applied())] if fact.about_side_matter else []
    evidence += [with_end_of_contract(_read_meaning(fact, it, is_whole=is_whole), context.year) for it in fact.meanings]
    evidence += doubts
    if fact.unknown_addresses and any(each.claim.frees for each in evidence):
        warning = Finding("statement-partly-read", fact.place, text=excerpt(" ".join(fact.unknown_addresses)))
        evidence.append(Evidence(fact, Rule.UNREAD_PART.applied(), findings=(warning,)))
    holds = validity(fact.period, context.as_of, fact.territories)
    if not holds.surely:
        evidence = [_not_in_force(each) for each in evidence]
    if not holds.maybe:
        evidence = [replace(each, restrictions=()) for each in evidence]
    details = tuple(("territories", each) for each in fact.territories.written)
    details += (("periods", fact.period.written),) if fact.period.written else ()
    return [replace(each, details=each.details + details) for each in evidence]


def _read_meaning(fact: RightsStatement, meaning: Meaning, *, is_whole: bool) -> Evidence:
    """Return the evidence from one of the things that a rights statement names.

    What the statement only mentions grants nothing. A contract for an out-of-print work is written only if the
    statement has been understood whole (`is_whole`), because the rest may say that the contract was refused.
    """
    piece = evidence_of(fact, meaning)
    if piece.claim.protects and not meaning.grants and any(each.license and each.asserted for each in fact.meanings):
        piece = replace(piece, reserves=True)  # One statement cannot be a licence and "In Copyright" at once.
    return piece if meaning.asserted and (is_whole or not meaning.out_of_print) else _not_in_force(piece)


def _doubts(fact: RightsStatement, context: Context) -> list[Evidence]:
    """Return one piece of evidence on the words of a rights statement that are not understood, or [] if there are none.

    The words count against a licence, unless they are a bare copyright notice, which every licence presupposes. If they
    seem to restrict the work, or stand beside a contract for an out-of-print work, any release needs a person.

    Words beside a statement that only restricts the work raise no doubt while that restriction withholds it.
    """
    is_restricted = any(each.restriction for each in fact.meanings) and validity(fact.period, context.as_of).maybe
    if is_restricted and not any(each.grants for each in fact.meanings):
        return []
    unanswered = [each for each in fact.remainders if not is_answered(each, context)]
    if not unanswered:
        return [answered(fact)] if fact.remainders else []
    holds_back = any(each.restricts for each in unanswered) or any(each.out_of_print for each in fact.meanings)
    reserves = not all(each.is_notice for each in unanswered)
    return [replace(unreadable(fact, fact.value), reserves=reserves, holds_back=holds_back)]


def _not_in_force(piece: Evidence) -> Evidence:
    """Cancel the permissions and any public-domain claim in a piece of evidence, because they are not known to apply.

    The returned copy has a finding that says so. A cancelled licence still shows that the work is protected, so the
    claim of protection stays. Evidence without a licence, a public-domain claim or an out-of-print status is returned
    unchanged.
    """
    if not (piece.frees_or_licenses or piece.out_of_print):
        return piece
    return replace(
        piece,
        licenses=(),
        named_licenses=piece.licenses,
        rule=Rule.NOT_IN_FORCE.applied(rule=piece.rule.text),
        claim=Claim.NONE if piece.claim.frees else piece.claim,
        contracts=(),
        out_of_print=None,
        findings=(Finding("permission-not-in-force", piece.fact.place, text=excerpt(piece.fact.value)),),
    )
