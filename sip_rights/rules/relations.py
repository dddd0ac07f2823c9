"""How much of a fact reaches the item when the fact is about its original, a part or its host."""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.facts.model import ITS_CONTENT, Clearance, Contributor, Fact, Naming, Relation, WorkForm, WorkKind
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence
from sip_rights.rules.term.edition import OWN_TERMS


def passed_on(piece: Evidence) -> Evidence:
    """Return as much of a piece of evidence as reaches the item, given what its fact is about.

    Protection and restrictions always reach the item. No claim that frees does, except the print original's clearance.
    A part keeps its licences here, and `Determination` writes them only where they cannot make the whole freer.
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


def counts_for_the_item(fact: Fact, forms: Sequence[WorkForm]) -> bool:
    """Tell whether a fact about who made something shows a creator of the item.

    The creators of the print original and of a part count. So do those of the host, unless the host is known to be no
    multi-volume work. Somebody who is only mentioned, without an entry, does not count.
    """
    if isinstance(fact, Contributor) and fact.naming is not Naming.ENTRY:
        return False
    if fact.relation is not Relation.HOST:
        return fact.relation in ITS_CONTENT
    kinds = host_kinds(fact, forms)
    return WorkKind.MULTIVOLUME in kinds or not kinds


def host_kinds(fact: Fact, forms: Sequence[WorkForm]) -> set[WorkKind]:
    """Return the kinds of work that are given for the host in the description from which a fact comes."""
    kinds = {form.kind for form in forms if form.relation is Relation.HOST and in_one_description(form, fact)}
    return kinds - set(OWN_TERMS)  # These say nothing about volumes: a recording may well have several.


def in_one_description(one: Fact, other: Fact) -> bool:
    """Tell whether two facts come from the same file and, within it, from the same catalogue record."""
    return (one.place.file, one.place.record) == (other.place.file, other.place.record)
