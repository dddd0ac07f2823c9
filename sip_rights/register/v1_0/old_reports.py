"""What a report of version 1.0.0 tells of its sources. It is all that is left of them when a folder is adopted.

That version's sentences and spellings are fixed for ever, so they can be taken apart here.
"""

import re
from collections.abc import Iterator
from typing import Any, Literal

from msgspec.structs import replace

from sip_rights.assessment.memory import stored_evidence
from sip_rights.assessment.memory.model import (
    DecisionBasis,
    Memory,
    RecordExcerpt,
    StaffDecision,
    StoredEvidence,
    StoredOrigin,
)
from sip_rights.assessment.memory.recall import work_of
from sip_rights.base.language import Place
from sip_rights.base.xml.parsing import XmlFile
from sip_rights.facts.catalogue_record import CatalogueRecord, RawField
from sip_rights.facts.description import Description
from sip_rights.facts.model import Contributor, Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import UNKNOWN, Number
from sip_rights.record.model import Restriction, RestrictionKind, RightsRecord, Status
from sip_rights.register.history.entries import DeliveryOptions
from sip_rights.register.history.reported_evidence import noted_from
from sip_rights.report.model import Report, ReportedEvidence
from sip_rights.rules.evidence import Claim
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sources.table.lookup import Reach

_COLUMN = (
    "status|license|orphaned|out_of_print|contract|contract_date|file_number|restriction|restriction_note"
    "|decided_by|note"
)
_RIGHTS_FIELDS: dict[str, Literal["pica", "marc"]] = {
    **dict.fromkeys(("017M", "017R", "037A", "047I", "047R", "047T", "047V", "047X", "7130"), "pica"),
    **dict.fromkeys(("500", "506", "540", "542", "856"), "marc"),
}
_DISPUTES = ("title-mismatch", "title-unchecked", "number-ambiguous", "catalogue-record-broken")
_KIND_GAPS = {
    "a whole serial has": WorkKind.SERIAL,
    "an issue of a serial": WorkKind.ISSUE,
    "a multi-volume work": WorkKind.MULTIVOLUME,
    "the last year of publication is missing": WorkKind.MULTIVOLUME,
    "a manuscript or an object": WorkKind.UNPUBLISHED,
    "sound and film": WorkKind.RECORDING,
}
_TERM_ENDS = re.compile(r"(?:protected to the end of|the term ends with) (\d{4})")
_NEXT_GAP = re.compile(r"; (?=the |age |an? |sound |policy\.)|\.$")
_OTHERS = "et al."


def options_of(report: Report) -> DeliveryOptions:
    """A record that was there is evidence only where it was built anew: for a row of the table, or by --rebuild."""
    was_source = any(each.location == "rightsRecord" and each.value in tuple(Status) for each in report.evidence)
    return DeliveryOptions(
        rebuild=was_source and not any(map(_is_a_row, report.evidence)),
        repair=any(each.code == "record-repaired" for each in report.findings),
        add_rights_holder=any(">cph<" in each.after and not each.before for each in report.changes),
    )


def policy_of(report: Report) -> dict[str, Any]:
    """As far as it shows: the settings that have held this package back."""
    errors, origin = {each.code for each in report.findings if each.level == "error"}, _gaps_in_words(report)
    policy: dict[str, Any] = {"undefined": "review"} if "status-undefined" in errors else {}
    if errors & {"mets-invalid", "mets-reference-dangling"}:
        policy["mets_faults"] = "error"
    return policy | {rule: False for rule in ("life_dates", "age") if f"policy.{rule} is switched off" in origin}


def delivery_of(report: Report, name: str) -> Delivery:
    """In place of one whose metadata has gone. A record that we built is not among what was delivered."""
    place, records = Place(name), list[FoundRecord]()
    if report.rights and report.action in ("kept", "repaired"):
        records.append(FoundRecord.of(XmlFile.of(name, report.rights.xml.encode()).parse(depth=50), name))
    cited = {each.record: Relation(each.about) for each in report.evidence if each.record}
    numbers = tuple(Number(value, UNKNOWN, place, relation, asked_for=True) for value, relation in cited.items())
    return Delivery(
        name=name,
        place=place,
        description=Description(numbers=numbers),
        title=report.title,
        external_id=report.external_id,
        workflow=report.workflow,
        records=tuple(records),
        default_schema=report.rights.schema if report.rights else "0.9",
    )


def is_about(report: Report, delivery: Delivery) -> bool:
    """Could this original be the one that the report was made for? All that it held against a release must be in it."""
    stated = {stored_evidence.of_value(each.value) for each in delivery.description.facts}
    against = [each for each in _of_the_package(report) if Claim(each.claim).protects]
    if any(stored_evidence.of_value(each.value) not in stated for each in against if each.location != "rightsRecord"):
        return False
    return not work_of(delivery).is_other_than(work_of(delivery_of(replace(report, evidence=()), delivery.name)))


def memory_of(report: Report, delivery: Delivery, *, has_metadata: bool) -> Memory:
    english = report.in_language("en")
    record = report.record or RightsRecord(Status.UNDEFINED)
    worded = [(each, Restriction(each.kind)) for each in record.restrictions]
    shown = [stored_evidence.of_value(each.value) for each in report.evidence]
    if report.rights and report.action in ("kept", "repaired"):
        shown.append(stored_evidence.of_value(record.status.value))
    shown += [stored_evidence.of_restriction(each) for pair in worded for each in pair]
    seen = DecisionBasis(
        work_of(delivery), tuple(sorted({*shown, *(it.code for it in report.findings), "dispute-remembered"}))
    )
    decisions = tuple(_act(each, seen) for each in report.evidence if _is_a_row(each))

    stored = [_noted(each) for each in english.evidence if each.record and not _is_read_again(each)]
    if not has_metadata:
        stored += [_noted(each) for each in _of_the_package(english)]
        stored += _permissions(english, record, decisions)
    # Where the metadata is read again it gives the wording, and a restriction without words only guards the kind.
    of_staff = {(each.values.get("restriction"), each.values.get("restriction_note", "")) for each in decisions}
    restrictions = [bare if has_metadata else full for full, bare in worded if (full.kind, full.text) not in of_staff]
    return Memory(
        decisions=decisions,
        restrictions=tuple(_note_of(report, RightsRecord(Status.UNDEFINED, restrictions=(it,))) for it in restrictions),
        evidence=tuple(each for each in stored if each.claim != Claim.NONE or each.rights.has_permissions),
        excerpts=tuple(_excerpts(report)),
        dispute=tuple(dict.fromkeys(it.code for it in report.findings if it.code in _DISPUTES and it.level == "error")),
        origin=_gaps(english, delivery, has_metadata=has_metadata),
        seen=seen,
    )


def _is_a_row(item: ReportedEvidence) -> bool:
    return item.location == f"{item.source}:{item.line}" and bool(re.match(f"(?:{_COLUMN}): ", item.value))


def _act(item: ReportedEvidence, seen: DecisionBasis) -> StaffDecision:
    parts = re.split(f"(?:^|; )({_COLUMN}): ", item.value)[1:]
    said: dict[str, str] = {}
    for column, value in zip(parts[::2], parts[1::2], strict=True):
        if column in said or not _may_hold(column, value):  # These are the words of a note, and no cell.
            if not said:
                raise ValueError(f"{column}: {value}")
            last = next(reversed(said))
            said[last] += f"; {column}: {value}"
        else:
            said[column] = value
    relation = Relation(item.about)
    is_own = relation is Relation.ITEM
    return StaffDecision(
        values=said if "contract_date" in said else {key: value for key, value in said.items() if key != "contract"},
        place=Place(item.source, item.line),
        via="table",
        round=1,
        reach=Reach.PACKAGE if is_own else Reach.RELATED,
        relation=relation,
        in_table=True,
        basis=seen if is_own else None,
    )


def _may_hold(column: str, value: str) -> bool:
    allowed = {"status": tuple(Status), "restriction": tuple(RestrictionKind), "orphaned": ("True",)}
    return column not in allowed or value in allowed[column]


def _of_the_package(report: Report) -> list[ReportedEvidence]:
    rows = {(each.source, each.line) for each in report.evidence if _is_a_row(each)}
    return [each for each in report.evidence if not each.record and (each.source, each.line) not in rows]


def _is_read_again(item: ReportedEvidence) -> bool:
    """A rights field is quoted whole, so today's rules can read it. The faults of a clearance are not all quoted."""
    is_faulty_clearance = item.location == "047R" and item.claim == Claim.DOUBT
    return item.location in _RIGHTS_FIELDS and not is_faulty_clearance


def _noted(item: ReportedEvidence) -> StoredEvidence:
    """The claim is what had reached the item, so one that frees must not be narrowed a second time."""
    stored, ends = noted_from(item), _TERM_ENDS.search(item.rule)
    if Claim(item.claim).frees:
        return replace(stored, relation=Relation.ITEM)
    return replace(stored, free_from=int(ends[1]) + 1) if ends and item.claim == Claim.COMPUTED_PROTECTED else stored


def _note_of(report: Report, rights: RightsRecord) -> StoredEvidence:
    return StoredEvidence(
        place=Place(f"reports/{report.package}.json", field="rights"), value=report.title, rights=rights
    )


def _permissions(report: Report, record: RightsRecord, decisions: tuple[StaffDecision, ...]) -> list[StoredEvidence]:
    """Those of a record that we built which only the package's own metadata can have given."""
    if report.action in ("kept", "repaired"):
        return []
    own = " ".join(each.rule for each in _of_the_package(report))
    of_staff = {each.values.get("contract") for each in decisions}
    rights = RightsRecord(
        Status.UNDEFINED,
        contracts=tuple(it for it in record.contracts if it.text not in of_staff) if own else (),
        licenses=tuple(each for each in record.licenses if each.label in own or (own and each.family == "other")),
        orphaned=record.orphaned if "orphan" in own.lower() else None,
        out_of_print=record.out_of_print if "out-of-print" in own.lower() else None,
    )
    return [_note_of(report, rights)]


def _excerpts(report: Report) -> Iterator[RecordExcerpt]:
    quoted: dict[tuple[str, str, Literal["pica", "marc"], str], dict[tuple[str, str], None]] = {}
    for each in (it for it in report.evidence if it.record and it.location in _RIGHTS_FIELDS):
        if each.value.startswith("$"):  # A holder is quoted by name, and says nothing about the status.
            key = (each.source, each.record, _RIGHTS_FIELDS[each.location], each.about)
            quoted.setdefault(key, {})[each.location, each.value] = None
    for (source, number, kind, about), values in quoted.items():
        fields: list[RawField] = [("003@", [("0", number)]) if kind == "pica" else ("001", [("_", number)])]
        fields += [(tag, re.findall(r"\$(\w)(.*?)(?=\$\w|$)", value)) for tag, value in values]
        if any(tag == "047R" for tag, _ in values):
            fields += [("047T", [("D", day)]) for day in report.details.clearance_dates[:1]]
        yield RecordExcerpt(number, CatalogueRecord(kind, fields, source), Relation(about))


def _gaps_in_words(report: Report) -> str:
    return " ".join(each.message for each in report.in_language("en").findings if each.code == "status-undefined")


def _gaps(report: Report, delivery: Delivery, *, has_metadata: bool) -> StoredOrigin | None:
    """A year, a form or an undated creator is no evidence, and yet the work must not be freed for lack of it."""
    was_freed = any(each.claim == Claim.COMPUTED_FREE and each.location != "047R" for each in report.evidence)
    if was_freed or (has_metadata and not delivery.description.numbers):
        return None
    words, facts = _gaps_in_words(report), delivery.description.facts
    if named := re.search(r"a death year is missing for (.*)", words):
        known = [each.name for each in facts if isinstance(each, Contributor)]
        undated = tuple(stored_evidence.names_beyond(_NEXT_GAP.split(named[1])[0], known))
    else:
        is_complete = bool(report.rights and report.rights.public_domain_from)
        was_not_said = not words or "leaves a doubt" in words
        undated = (_OTHERS,) if was_not_said and not is_complete else ()
    kinds = {kind for gap, kind in _KIND_GAPS.items() if gap in words}
    kinds -= {each.kind for each in facts if isinstance(each, WorkForm)}
    published = next((each.year for each in report.timeline if each.kind == "published"), None)
    own = {each.name for each in facts if isinstance(each, Contributor) and each.dates}
    deaths = tuple((it.name, it.year) for it in report.timeline if it.kind == "died" and it.name not in own)
    return StoredOrigin(published, undated, deaths, tuple(sorted(kinds)), of_the_package=not has_metadata)
