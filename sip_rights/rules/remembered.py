"""The rule for evidence whose source has gone: it goes on counting as it did, until its term ends."""

from sip_rights.facts.model import RememberedFact
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence


def read_remembered(fact: RememberedFact, context: Context) -> Evidence:
    """Return the evidence that an earlier assessment found, with its claim adjusted to the year of this assessment.

    A term that has ended protects no longer, but frees nothing either, since the rest of the source cannot be checked.
    A claim that frees counts as protection in a year before the end of its term.
    """
    claim, rule, rights = Claim(fact.claim), Rule.REMEMBERED.applied(), fact.rights
    if claim.protects and fact.free_from and context.year >= fact.free_from:
        claim, rule = Claim.NONE, Rule.REMEMBERED_ENDED.applied(end=fact.free_from - 1)
    elif claim.frees and fact.free_from and context.year < fact.free_from:
        claim = Claim.COMPUTED_PROTECTED
    return Evidence(
        fact,
        rule,
        claim,
        free_from=fact.free_from,
        licenses=rights.licenses,
        contracts=rights.contracts,
        orphaned=rights.orphaned,
        out_of_print=rights.out_of_print,
        restrictions=rights.restrictions,
    )
