"""How far a fact counts for the packaged work if it is about the scanned print, a part, or a larger containing work."""

from msgspec.structs import replace

from sip_rights.facts.model import Clearance, Relation
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import Claim, Evidence


def passed_on(piece: Evidence) -> Evidence:
    """Remove from a piece of evidence about a related work whatever does not apply to the packaged work.

    A related work is the print that was scanned, a part, or a larger work (such as a newspaper) that contains the
    packaged work. Evidence about the packaged work itself is returned unchanged.

    Protection and restrictions are always kept. A claim of public domain is removed, unless it is the German National
    Library's copyright check of the print. Contracts and "out of print" are kept only for the print, and "orphan work"
    for the print or a part. Licences are kept only for a part, and `Determination` uses them only where they cannot
    make the whole work freer.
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
