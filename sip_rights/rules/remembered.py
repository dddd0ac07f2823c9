"""Evidence whose source has gone goes on counting as it did, until its term ends."""

from sip_rights.base.language import Text
from sip_rights.facts.model import Remembered
from sip_rights.rules.evidence import Claim, Context, Reading


def read_remembered(fact: Remembered, context: Context) -> list[Reading]:
    """A term that has ended protects no longer. It frees nothing, since the rest of the source cannot be checked."""
    claim, rule, terms = Claim(fact.claim), Text("rule-remembered"), fact.terms
    if claim.protects and fact.free_from and context.year >= fact.free_from:
        claim, rule = Claim.NONE, Text("rule-remembered-ended", end=fact.free_from - 1)
    elif claim.frees and fact.free_from and context.year < fact.free_from:
        claim = Claim.COMPUTED_PROTECTED
    reading = Reading(
        fact,
        rule,
        claim,
        free_from=fact.free_from,
        licenses=terms.licenses,
        contracts=terms.contracts,
        orphaned=terms.orphaned,
        out_of_print=terms.out_of_print,
        restrictions=terms.restrictions,
    )
    return [reading]
