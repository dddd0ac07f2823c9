"""How far a fact counts for the packaged work if it is about the scanned print, a part, or a larger containing work."""

from collections.abc import Sequence

from msgspec.structs import replace

from sip_rights.facts.model import ITS_CONTENT, Clearance, Contributor, Fact, Naming, Relation, WorkForm, WorkKind
from sip_rights.rules.codes import Rule
from sip_rights.rules.evidence import OWN_TERMS, Claim, Evidence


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


def counts_for_the_item(fact: Fact, forms: Sequence[WorkForm]) -> bool:
    """Tell whether the creator named in `fact` counts for the copyright term of the packaged work.

    Creators of the work itself, of the print that was scanned and of a part count. Creators of a larger work that
    contains the packaged work count if the larger work is a multi-volume work or of unknown kind, according to `forms`.
    A person who is only mentioned in passing, without a field of their own, does not count.
    """
    if isinstance(fact, Contributor) and fact.naming is not Naming.ENTRY:
        return False
    if fact.relation is not Relation.HOST:
        return fact.relation in ITS_CONTENT
    kinds = host_kinds(fact, forms)
    return WorkKind.MULTIVOLUME in kinds or not kinds


def host_kinds(fact: Fact, forms: Sequence[WorkForm]) -> set[WorkKind]:
    """Return what kind of larger work, such as a serial, contains the packaged work.

    Only those `forms` count that come from the same file and catalogue record as `fact`. They may name several kinds,
    or none. Kinds with a copyright term of their own, such as recordings, are left out.
    """
    kinds = {form.kind for form in forms if form.relation is Relation.HOST and in_one_description(form, fact)}
    return kinds - set(OWN_TERMS)  # These say nothing about volumes: a recording may well have several.


def in_one_description(one: Fact, other: Fact) -> bool:
    """Tell whether two facts come from the same file and, within it, from the same catalogue record."""
    return (one.place.file, one.place.record) == (other.place.file, other.place.record)
