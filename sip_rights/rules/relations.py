"""How much of a fact reaches the item when the fact is about its original, a part or its host."""

from dataclasses import replace

from sip_rights.base.language import Text
from sip_rights.facts.model import Clearance, Relation
from sip_rights.rules.evidence import Claim, Reading


def passed_on(reading: Reading) -> Reading:
    """Protection and restrictions always pass. Nothing that frees does, except the original's clearance.

    A part's licences stay in its reading: the decision writes them only where they cannot make the whole freer.
    """
    relation = reading.fact.relation
    if relation is Relation.ITEM or (relation is Relation.ORIGINAL and isinstance(reading.fact, Clearance)):
        return reading
    passed = replace(reading, claim=Claim.NONE, free_from=None) if reading.claim.frees else reading
    if relation is not Relation.PART:
        passed = replace(passed, licenses=())
    if relation is not Relation.ORIGINAL:
        passed = replace(passed, contracts=(), out_of_print=None)
    if relation in (Relation.HOST, Relation.UNCERTAIN):
        passed = replace(passed, orphaned=None)
    return reading if passed == reading else replace(passed, rule=Text("rule-not-passed", rule=reading.rule))
