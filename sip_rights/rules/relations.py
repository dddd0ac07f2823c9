"""How much of a fact reaches the item when the fact is about its original, a part or its host."""

from dataclasses import replace

from sip_rights.facts.model import Clearance, Relation
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence


def passed_on(piece: Evidence) -> Evidence:
    """Protection and restrictions always pass. Nothing that frees does, except the original's clearance.

    A part's licences stay in its reading: the decision writes them only where they cannot make the whole freer.
    """
    relation = piece.fact.relation
    if relation is Relation.ITEM or (relation is Relation.ORIGINAL and isinstance(piece.fact, Clearance)):
        return piece
    passed = replace(piece, claim=Claim.NONE, free_from=None) if piece.claim.frees else piece
    if relation is not Relation.PART:
        passed = replace(passed, licenses=())
    if relation is not Relation.ORIGINAL:
        passed = replace(passed, contracts=(), out_of_print=None)
    if relation in (Relation.HOST, Relation.UNCERTAIN):
        passed = replace(passed, orphaned=None)
    return piece if passed == piece else replace(passed, rule=Rule.NOT_PASSED.applied(rule=piece.rule.text))
