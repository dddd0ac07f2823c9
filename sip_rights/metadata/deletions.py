"""Handles deleted catalogue records. What such a record says can count against releasing a work, but never for it."""

from msgspec.structs import replace

from sip_rights.facts import model, raw
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import ITS_CONTENT, Relation
from sip_rights.facts.raw import Fact

_STATUS_TAGS = frozenset(("LDR", "DEL", "008", "009"))
"""The first three characters of the tags that can mark a record as deleted."""
_MAY_RELEASE = (
    raw.Statement,
    model.ExistingRecord,
    model.Clearance,
    raw.HeldRight,
    model.Licensing,
    model.Link,
    raw.OutOfPrint,
)
"""The kinds of fact that can lead to a work being released."""


def is_deleted(record: CatalogueRecord) -> bool:
    """Tell whether a catalogue record is deleted, according to its own fields or to its header in a harvest."""
    return record.deleted or any(_says_deleted(tag, values) for tag, values in record.fields if tag[:3] in _STATUS_TAGS)


def _says_deleted(tag: str, subfields: list[tuple[str, str]]) -> bool:
    """Tell whether a MARC or PICA field marks its catalogue record as deleted.

    In MARC that is the record status (position 05 of the leader) or the field DEL that Alma adds. In PICA it is the
    change code in 008@ or 009@.
    """
    match tag.partition("/")[0]:
        case "LDR":
            return any(leader[5:6].lower() == "d" for _, leader in subfields)
        case "DEL":
            return not any(value.strip().lower() in ("n", "no", "false") for _, value in subfields)
        case "008@":
            return ("a", "d") in subfields or ("a", "zd") in subfields
        case "009@":
            return ("b", "d") in subfields
    return False


def deleted_record(number: str, changed: str, harvested_as: str) -> CatalogueRecord:
    """Return a minimal deleted MARC record, for a harvest that reports a deletion without sending the record."""
    fields = [("LDR", [("_", "00000dam a2200000 c 4500")]), ("001", [("_", number)]), ("005", [("_", changed)])]
    return CatalogueRecord("marc", fields, deleted=True, harvested_as=harvested_as)


def without_release(record: Description) -> Description:
    """Weaken the parsed metadata of a deleted catalogue record, so that it can never release a work.

    The facts in the returned copy can still count against a release. The same holds for the catalogue records to which
    the deleted record links.
    """
    links = tuple(replace(each, through_deleted=True) for each in record.numbers)
    return replace(record, numbers=links, facts=tuple(each for fact in record.facts for each in _protective_only(fact)))


def _protective_only(fact: Fact) -> list[Fact]:
    """Weaken a fact from a deleted catalogue record, so that the fact can never release a work.

    A fact that could release the work, such as a licence, is marked as uncertain. The work's years and names count for
    only a part of the work, so they cannot make it public domain. Kinds of work and identifying titles stay unchanged.

    The list has two facts for a person with life dates or authority numbers: the whole fact marked as uncertain, and a
    copy without dates and numbers.
    """
    if fact.relation is Relation.UNCERTAIN or isinstance(fact, model.WorkForm | model.Identity):
        return [fact]
    relation = Relation.PART if fact.relation in ITS_CONTENT else fact.relation
    if isinstance(fact, raw.Contributor) and (fact.dates or fact.numbers):
        # The person's dates may keep the work protected, but for releasing it the person counts as undated.
        undated = replace(fact, relation=relation, dates="", gnd="", catalogue_numbers=())
        return [replace(fact, relation=Relation.UNCERTAIN), undated]
    return [replace(fact, relation=Relation.UNCERTAIN if isinstance(fact, _MAY_RELEASE) else relation)]
