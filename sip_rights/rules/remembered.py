"""The rule for what an earlier assessment found in data that has since gone: it counts on until its term ends."""

from sip_rights.facts.model import RememberedFact
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence


def read_remembered(fact: RememberedFact, context: Context) -> Evidence:
    """Turn what an earlier assessment found, in data that has since gone, into evidence for this assessment's year.

    A copyright term that has ended meanwhile no longer protects the work. It does not make the work public domain
    either, since the rest of that data cannot be checked. Evidence for the public domain counts as protection in a year
    before the end of its term.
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
