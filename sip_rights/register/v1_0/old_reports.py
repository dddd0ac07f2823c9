"""Recovers from a report of version 1.0.0 what the metadata, the catalogue and the rights table said.

When an output folder of that version is converted, nothing else may be left of them. That version's sentences and
spellings are fixed for ever, so they can be taken apart here.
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
from sip_rights.facts.model import Relation, WorkForm, WorkKind
from sip_rights.facts.numbers import UNKNOWN, Number
from sip_rights.facts.raw import Contributor
from sip_rights.record.model import Restriction, RestrictionKind, RightsRecord, Status
from sip_rights.register.history.entries import DeliveryOptions
from sip_rights.register.history.reported_evidence import to_stored_evidence
from sip_rights.report.model import Report, ReportedEvidence
from sip_rights.rules.evidence import Claim
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sources.table.lookup import Reach

_COLUMN = (
    "status|license|orphaned|out_of_print|contract|contract_date|file_number|restriction|restriction_note"
    "|decided_by|note"
)
"""A pattern for the columns of the rights table, as version 1.0.0 names them when it quotes a row."""
_RIGHTS_FIELDS: dict[str, Literal["pica", "marc"]] = {
    **dict.fromkeys(("017M", "017R", "037A", "047I", "047R", "047T", "047V", "047X", "7130"), "pica"),
    **dict.fromkeys(("500", "506", "540", "542", "856"), "marc"),
}
"""The tags of the catalogue fields that a report quotes whole, each with its format."""
_DISPUTES = ("title-mismatch", "title-unchecked", "number-ambiguous", "catalogue-record-broken")
"""The codes of the findings that put a catalogue record in doubt."""
_KIND_PHRASES = {
    "a whole serial has": WorkKind.SERIAL,
    "an issue of a serial": WorkKind.ISSUE,
    "a multi-volume work": WorkKind.MULTIVOLUME,
    "the last year of publication is missing": WorkKind.MULTIVOLUME,
    "a manuscript or an object": WorkKind.UNPUBLISHED,
    "sound and film": WorkKind.RECORDING,
}
"""The phrases by which the finding `status-undefined` tells the kind of work."""
_TERM_ENDS = re.compile(r"(?:protected to the end of|the term ends with) (\d{4})")
_NEXT_REASON = re.compile(r"; (?=the |age |an? |sound |policy\.)|\.$")
_OTHERS = "et al."
_RECORD_WAS_DELIVERED = ("kept", "repaired")
"""The actions which show that a report's rights record came from the producer, and was not built by sip-rights."""


def options_of(report: Report) -> DeliveryOptions:
    """Infer from a report of version 1.0.0 whether --rebuild, --repair and --add-rights-holder were used.

    A report lists the producer's rights record as evidence only if a new record was built. So such evidence shows
    --rebuild, unless the report also quotes a row of the rights table, which causes a new record too.
    """
    was_source = any(each.location == "rightsRecord" and each.value in tuple(Status) for each in report.evidence)
    return DeliveryOptions(
        rebuild=was_source and not any(map(_is_a_row, report.evidence)),
        repair=any(each.code == "record-repaired" for each in report.findings),
        add_rights_holder=any(">cph<" in each.after and not each.before for each in report.changes),
    )


def policy_of(report: Report) -> dict[str, Any]:
    """Return the policy settings that can be inferred from the findings in a report of version 1.0.0.

    For example, an error `status-undefined` gives `{"undefined": "review"}`. Only settings that held the package back
    show in a report, so all other settings are missing from the result.
    """
    errors, words = {each.code for each in report.findings if each.level == "error"}, _why_undefined(report)
    policy: dict[str, Any] = {"undefined": "review"} if "status-undefined" in errors else {}
    if errors & {"mets-invalid", "mets-reference-dangling"}:
        policy["mets_faults"] = "error"
    return policy | {rule: False for rule in ("life_dates", "age") if f"policy.{rule} is switched off" in words}


def delivery_of(report: Report, name: str) -> Delivery:
    """Build a substitute `Delivery` from a report of version 1.0.0, for a package whose metadata is lost.

    The result has the title, externalId, workflow and catalogue numbers that the report gives. The rights record is
    included only if the producer sent it, because a record that sip-rights built is no evidence.
    """
    place, records = Place(name), list[FoundRecord]()
    if report.rights and report.action in _RECORD_WAS_DELIVERED:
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
    """Tell whether a report of version 1.0.0 can be the report on the package `delivery`.

    Their titles and externalIds must not differ. Also, where the report quotes the package's metadata as a reason not
    to release the work, `delivery` must contain the quoted value. Quotes from a rights record are not compared.
    """
    stated = {stored_evidence.value_fingerprint(each.value) for each in delivery.description.facts}
    against = [each for each in _package_evidence(report) if Claim(each.claim).protects]
    if any(
        stored_evidence.value_fingerprint(each.value) not in stated
        for each in against
        if each.location != "rightsRecord"
    ):
        return False
    return not work_of(delivery).is_other_than(work_of(delivery_of(replace(report, evidence=()), delivery.name)))


def memory_of(report: Report, delivery: Delivery, *, has_metadata: bool) -> Memory:
    """Build a package's `Memory`, the knowledge that later assessments start from, out of a report of version 1.0.0.

    It holds staff decisions, legal restrictions, evidence and excerpts of catalogue records. `has_metadata` says that
    the package's metadata still exists and will be read again. Evidence from that metadata and the wording of
    restrictions are then left out.
    """
    english = report.in_language("en")
    record = report.record or RightsRecord(Status.UNDEFINED)
    worded = [(each, Restriction(each.kind)) for each in record.restrictions]
    shown = [stored_evidence.value_fingerprint(each.value) for each in report.evidence]
    if report.rights and report.action in _RECORD_WAS_DELIVERED:
        shown.append(stored_evidence.value_fingerprint(record.status.value))
    shown += [stored_evidence.restriction_fingerprint(each) for pair in worded for each in pair]
    shown += [each.code for each in report.findings]
    seen = DecisionBasis(work_of(delivery), tuple(sorted({*shown, "dispute-remembered"})))
    decisions = tuple(_decision_from(each, seen) for each in report.evidence if _is_a_row(each))

    stored = [_remembered(each) for each in english.evidence if each.record and not _is_read_again(each)]
    if not has_metadata:
        stored += [_remembered(each) for each in _package_evidence(english)]
        stored += _permissions(english, record, decisions)
    # Metadata that is read again gives a restriction's wording itself, so only the restriction's kind is remembered.
    of_staff = {(each.values.get("restriction"), each.values.get("restriction_note", "")) for each in decisions}
    restrictions = [bare if has_metadata else full for full, bare in worded if (full.kind, full.text) not in of_staff]
    return Memory(
        decisions=decisions,
        restrictions=tuple(
            _evidence_for(report, RightsRecord(Status.UNDEFINED, restrictions=(it,))) for it in restrictions
        ),
        evidence=tuple(each for each in stored if each.claim != Claim.NONE or each.rights.has_permissions),
        excerpts=tuple(_excerpts(report)),
        dispute=tuple(dict.fromkeys(it.code for it in report.findings if it.code in _DISPUTES and it.level == "error")),
        origin=_stored_origin(english, delivery, has_metadata=has_metadata),
        seen=seen,
    )


def _is_a_row(item: ReportedEvidence) -> bool:
    """Tell whether a piece of evidence in a report of version 1.0.0 quotes a row of the staff's rights table."""
    return item.location == f"{item.source}:{item.line}" and bool(re.match(f"(?:{_COLUMN}): ", item.value))


def _decision_from(item: ReportedEvidence, seen: DecisionBasis) -> StaffDecision:
    """Parse a rights table row that a report quotes ("status: …; note: …") into a staff decision.

    `seen` is what staff are taken to have known when they decided. It is stored in the decision only if the row is
    about the packaged work itself. Raises ValueError if the first quoted value is not valid for its column.
    """
    parts = re.split(f"(?:^|; )({_COLUMN}): ", item.value)[1:]
    cells: dict[str, str] = {}
    for column, value in zip(parts[::2], parts[1::2], strict=True):
        if column in cells or not _may_hold(column, value):  # This is more text of the previous cell, and no new cell.
            if not cells:
                raise ValueError(f"{column}: {value}")
            last = next(reversed(cells))
            cells[last] += f"; {column}: {value}"
        else:
            cells[column] = value
    relation = Relation(item.about)
    is_own = relation is Relation.ITEM
    return StaffDecision(
        values=cells if "contract_date" in cells else {key: value for key, value in cells.items() if key != "contract"},
        place=Place(item.source, item.line),
        via="table",
        round=1,
        reach=Reach.PACKAGE if is_own else Reach.RELATED,
        relation=relation,
        in_table=True,
        basis=seen if is_own else None,
    )


def _may_hold(column: str, value: str) -> bool:
    """Tell whether a value is valid for a column of the rights table, as version 1.0.0 quoted it in reports.

    Only `status`, `restriction` and `orphaned` have fixed values. Any text is valid for the other columns.
    """
    allowed = {"status": tuple(Status), "restriction": tuple(RestrictionKind), "orphaned": ("True",)}
    return column not in allowed or value in allowed[column]


def _package_evidence(report: Report) -> list[ReportedEvidence]:
    """Return a report's evidence that came from the package's own metadata, and not from a catalogue or a table."""
    rows = {(each.source, each.line) for each in report.evidence if _is_a_row(each)}
    return [each for each in report.evidence if not each.record and (each.source, each.line) not in rows]


def _is_read_again(item: ReportedEvidence) -> bool:
    """Tell whether a piece of evidence in a report of version 1.0.0 can be judged afresh by today's rules.

    That is possible for catalogue fields on rights, such as MARC 540, because the report quotes them in full. The
    exception is a faulty copyright clearance (PICA 047R), because the report does not quote all of its faults.
    """
    is_faulty_clearance = item.location == "047R" and item.claim == Claim.DOUBT
    return item.location in _RIGHTS_FIELDS and not is_faulty_clearance


def _remembered(item: ReportedEvidence) -> StoredEvidence:
    """Convert a piece of evidence in an English report of version 1.0.0 to `StoredEvidence` for later assessments.

    If the evidence says that copyright lasts to the end of a year, the following year is stored as `free_from`.

    Evidence for the public domain is stored as being about the packaged work itself, even if it came from a part or a
    larger work. Version 1.0.0 has already allowed for that origin, and the evidence must not be weakened a second time.
    """
    stored, ends = to_stored_evidence(item), _TERM_ENDS.search(item.rule)
    if Claim(item.claim).frees:
        return replace(stored, relation=Relation.ITEM)
    return replace(stored, free_from=int(ends[1]) + 1) if ends and item.claim == Claim.COMPUTED_PROTECTED else stored


def _evidence_for(report: Report, rights: RightsRecord) -> StoredEvidence:
    """Return a `StoredEvidence` that carries the restrictions or permissions in `rights` on to later assessments.

    The report's JSON file is named as the source of the evidence.
    """
    place = Place(f"reports/{report.package}.json", field="rights")
    return StoredEvidence(place=place, value=report.title, rights=rights)


def _permissions(report: Report, record: RightsRecord, decisions: tuple[StaffDecision, ...]) -> list[StoredEvidence]:
    """Recover the permissions, such as licences, that a package's lost metadata gave, from a report of version 1.0.0.

    The result is a list with one piece of evidence. It holds those permissions in the rights record `record` that the
    report traces to the package's own metadata. Contracts that staff entered are left out. The list is empty if the
    producer sent the rights record.
    """
    if report.action in _RECORD_WAS_DELIVERED:
        return []
    own = " ".join(each.rule for each in _package_evidence(report))
    of_staff = {each.values.get("contract") for each in decisions}
    rights = RightsRecord(
        Status.UNDEFINED,
        contracts=tuple(it for it in record.contracts if it.text not in of_staff) if own else (),
        licenses=tuple(each for each in record.licenses if each.label in own or (own and each.family == "other")),
        orphaned=record.orphaned if "orphan" in own.lower() else None,
        out_of_print=record.out_of_print if "out-of-print" in own.lower() else None,
    )
    return [_evidence_for(report, rights)]


def _excerpts(report: Report) -> Iterator[RecordExcerpt]:
    """Rebuild catalogue records from the rights fields that a report of version 1.0.0 quotes, and yield them.

    A rebuilt record has only its number, the quoted fields and the date of any copyright clearance.
    """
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


def _why_undefined(report: Report) -> str:
    """Return the English message of the report's finding `status-undefined`, or "" if there is no such finding."""
    return " ".join(each.message for each in report.in_language("en").findings if each.code == "status-undefined")


def _stored_origin(report: Report, delivery: Delivery, *, has_metadata: bool) -> StoredOrigin | None:
    """Recover from a report of version 1.0.0 the facts on which the length of a work's copyright depends.

    These are the year of publication, the years of death, the creators without a year of death, and the kinds of work
    (such as a serial). The report does not list them as evidence, but forgetting them could release a protected work.

    Returns None if the report found that the copyright had expired. Also returns None if the package's metadata still
    exists (`has_metadata`) and has no catalogue number.
    """
    was_freed = any(each.claim == Claim.COMPUTED_FREE and each.location != "047R" for each in report.evidence)
    if was_freed or (has_metadata and not delivery.description.numbers):
        return None
    words, facts = _why_undefined(report), delivery.description.facts
    if named := re.search(r"a death year is missing for (.*)", words):
        known = [each.name for each in facts if isinstance(each, Contributor)]
        undated = tuple(stored_evidence.names_other_than(_NEXT_REASON.split(named[1])[0], known))
    else:
        is_complete = bool(report.rights and report.rights.public_domain_from)
        is_unexplained = not words or "leaves a doubt" in words
        undated = (_OTHERS,) if is_unexplained and not is_complete else ()
    kinds = {kind for phrase, kind in _KIND_PHRASES.items() if phrase in words}
    kinds -= {each.kind for each in facts if isinstance(each, WorkForm)}
    published = next((each.year for each in report.timeline if each.kind == "published"), None)
    own = {each.name for each in facts if isinstance(each, Contributor) and each.dates}
    deaths = tuple((each.name, each.year) for each in report.timeline if each.kind == "died" and each.name not in own)
    return StoredOrigin(published, undated, deaths, tuple(sorted(kinds)), of_the_package=not has_metadata)
