"""The rule for what an earlier assessment found in data that has since gone: it counts on until its term ends."""

from sip_rights.facts.model import RememberedFact
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Context, Evidence


def read_remembered(fact: RememberedFact, context: Context) -> Evidence:
    """Turn a fact remembered from an earlier assessment into `Evidence` for the year that is now being assessed.

    The data behind the fact is no longer available. If the fact showed protection and the term has since ended, the
    evidence asserts no status. It does not make the work public domain, because the rest of the data cannot be checked.

    If the fact showed the public domain, but the term is still running in the assessed year, the evidence shows
    protection.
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
