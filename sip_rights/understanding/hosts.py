"""Which facts about a "host", the larger work that contains the packaged work, also describe the package's content."""

from collections.abc import Sequence

from sip_rights.facts.model import ITS_CONTENT, OWN_TERMS, Citation, Relation, WorkForm, WorkKind


def is_in_the_package(fact: Citation, forms: Sequence[WorkForm]) -> bool:
    """Tell whether the contributor or contribution that `fact` names has a share in what the package holds.

    That is so for the work itself, the print that was scanned and a part. For a larger work that contains the packaged
    work, it is so if `forms` show that work to be a multi-volume work or do not give its kind.
    """
    if fact.relation is not Relation.HOST:
        return fact.relation in ITS_CONTENT
    kinds = host_kinds(fact, forms)
    return WorkKind.MULTIVOLUME in kinds or not kinds


def host_kinds(fact: Citation, forms: Sequence[WorkForm]) -> set[WorkKind]:
    """Return what kind of larger work, such as a serial, contains the packaged work.

    Only those `forms` count that come from the same file and catalogue record as `fact`. They may name several kinds,
    or none. Kinds with a copyright term of their own, such as recordings, are left out.
    """
    kinds = {form.kind for form in forms if form.relation is Relation.HOST and in_one_description(form, fact)}
    return kinds - set(OWN_TERMS)  # These say nothing about volumes: a recording may well have several.


def in_one_description(one: Citation, other: Citation) -> bool:
    """Tell whether two facts come from the same file and, within it, from the same catalogue record."""
    return (one.place.file, one.place.record) == (other.place.file, other.place.record)
