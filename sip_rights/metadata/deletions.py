"""Deleted catalogue records. One frees nothing, and all that it held against a release goes on counting."""

from dataclasses import replace

from sip_rights.facts import model
from sip_rights.facts.catalogue_record import CatalogueRecord
from sip_rights.facts.description import Description
from sip_rights.facts.model import ITS_CONTENT, Fact, Relation

_TELLING = frozenset(("LDR", "DEL", "008", "009"))
_MAY_RELEASE = (
    model.Statement,
    model.ExistingRecord,
    model.Clearance,
    model.HeldRight,
    model.Licensing,
    model.Link,
    model.OutOfPrint,
)


def is_deleted(entry: CatalogueRecord) -> bool:
    """By its envelope, by leader/05, by Alma's field DEL, or by PICA's change code."""
    return entry.deleted or any(_says_deleted(tag, subfields) for tag, subfields in entry.fields if tag[:3] in _TELLING)


def _says_deleted(tag: str, subfields: list[tuple[str, str]]) -> bool:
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


def notice(number: str, changed: str, harvested_as: str) -> CatalogueRecord:
    """What stands for a record of which a harvest says nothing but that it is gone."""
    fields = [("LDR", [("_", "00000dam a2200000 c 4500")]), ("001", [("_", number)]), ("005", [("_", changed)])]
    return CatalogueRecord("marc", fields, deleted=True, harvested_as=harvested_as)


def freeing_nothing(record: Description) -> Description:
    links = tuple(replace(each, through_deleted=True) for each in record.numbers)
    return replace(record, numbers=links, facts=tuple(each for fact in record.facts for each in _only_against(fact)))


def _only_against(fact: Fact) -> list[Fact]:
    """Years and names count like those of a part: they can keep the item from being free, and never make it so."""
    if fact.relation is Relation.UNCERTAIN or isinstance(fact, model.WorkForm | model.Identity):
        return [fact]
    relation = Relation.PART if fact.relation in ITS_CONTENT else fact.relation
    if isinstance(fact, model.Contributor) and (fact.dates or fact.numbers):
        # Its dates may protect, and settle nobody.
        undated = replace(fact, relation=relation, dates="", gnd="", catalogue_numbers=())
        return [replace(fact, relation=Relation.UNCERTAIN), undated]
    return [replace(fact, relation=Relation.UNCERTAIN if isinstance(fact, _MAY_RELEASE) else relation)]
