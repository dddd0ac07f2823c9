"""The step that chooses a package's rights record: the one it has, that one repaired, or one built from the facts.

This step needs no payload, and opens no file of the package.
"""

from datetime import date
from typing import Literal, TypeAlias

from msgspec import Struct, field
from msgspec.structs import replace

from sip_rights.assessment import harmless_rows
from sip_rights.assessment.holders import new_holders
from sip_rights.assessment.memory import stored_evidence
from sip_rights.assessment.memory.model import Memory
from sip_rights.assessment.memory.recall import recall_memory
from sip_rights.assessment.memory.records import CatalogueWithMemory
from sip_rights.base.errors import findings_for
from sip_rights.base.findings import Effect, Finding
from sip_rights.base.language import Place
from sip_rights.facts.model import ExistingRecord, StaffEntry
from sip_rights.facts.raw import Fact
from sip_rights.record import convert, serialise, validation
from sip_rights.record.model import RightsRecord, Schema, Status
from sip_rights.rules import review
from sip_rights.rules.determination import Determination, determine
from sip_rights.rules.evidence import Evidence
from sip_rights.rules.recorded import read_recorded
from sip_rights.sip.delivery import Delivery, FoundRecord
from sip_rights.sip.revision import Revision
from sip_rights.sources.catalogue.matching import CatalogueMatches, match
from sip_rights.sources.current import Sources
from sip_rights.sources.table.lookup import Reach

Action: TypeAlias = Literal["built", "kept", "repaired", "replaced"]
"""What was done to arrive at a package's rights record."""


class ChosenRecord(Struct, frozen=True):
    """The rights record that a package has or gets, and the changes to the package that this requires."""

    record: RightsRecord
    schema: Schema
    xml: str
    action: Action
    revision: Revision
    losses: tuple[Finding, ...] = ()
    """Findings on what the rights record should say, but its XML schema cannot express."""


class Assessment(Struct, frozen=True):
    """The result of assessing the rights in one delivered package on one day."""

    day: date
    findings: tuple[Finding, ...] = ()
    determination: Determination | None = None
    chosen: ChosenRecord | None = None
    """The package's rights record, or None if a person must decide or the package could not be assessed."""
    title: str = ""
    """The package's title, or the catalogue's if the package has none."""
    matches: CatalogueMatches = field(default_factory=CatalogueMatches)
    memory: Memory | None = None
    """What the next assessment must remember, or None if the rules were not applied."""


def assess(delivery: Delivery, sources: Sources, day: date, memory: Memory | None = None) -> Assessment:
    """Choose a delivered package's rights record as of `day`, from its metadata, catalogue data and the rights table.

    `memory` is what is remembered from the package's earlier assessments. No record is chosen if the package is
    unreadable, if its own rights record is unusable, or if a person must decide. An exception in applying the rules
    becomes a finding.
    """
    if not delivery.readable:
        return Assessment(day)
    found, findings = _usable_record(delivery, sources.settings.repair)
    if found is None and (delivery.records or delivery.record_unreadable):
        return Assessment(day, findings)
    try:
        assessment = _apply_rules(delivery, found, sources, day, memory or Memory())
    except Exception as error:
        assessment = Assessment(day, findings_for(error, delivery.name))
    return replace(assessment, findings=findings + assessment.findings)


def _apply_rules(
    delivery: Delivery, found: FoundRecord | None, sources: Sources, day: date, memory: Memory
) -> Assessment:
    """Apply the copyright rules to all facts about a delivered package, and return the assessment.

    The facts come from the package's metadata, the catalogue data, the rights tables and earlier assessments.

    `found` is the package's own valid rights record, if any. Normally that record is kept, and only compared with the
    facts. If staff have entered something for the package, or `--rebuild` is given, a new record is built, and the old
    record counts as one more fact.
    """
    settings, context = sources.settings, sources.context(day)
    records = CatalogueWithMemory(sources.catalogue, memory.records)
    matches = match(delivery.description, records, settings.formats)
    title = delivery.title or next(iter(matches.titles), "")
    described = [*delivery.description.facts, *matches.facts]
    delivered = [*described, _as_source(found, superseded=False)] if found else described
    rows = sources.table.rows_for(
        delivery.name, title, delivery.external_id, delivery.workflow, matches.numbers, delivered
    )
    current = recall_memory(memory, delivery, records, matches, rows)
    for_package, for_workflow = current.staff_facts(Reach.PACKAGE), current.staff_facts(Reach.WORKFLOW)
    remembered = stored_evidence.facts_of(current.memory, settings.formats)
    facts = [*described, *remembered, *for_package, *current.staff_facts(Reach.RELATED)]
    facts += current.staff_facts(Reach.WORDING)
    doubts = [*matches.findings, *rows.findings, *current.doubts(delivery.place)]
    place = found.place if found else delivery.place

    record: RightsRecord | None
    of_record: list[Evidence] = []
    if found and not (for_package or settings.rebuild):
        of_record = read_recorded(_as_source(found, superseded=False))
        work = sources.understand([*facts, *_restrictions_of(for_workflow)])
        checked = current.apply_to(determine(work, context), of_record, doubts, context)
        determination, record = checked.determination, found.record
        findings = review.on_keeping(record, determination, settings.policy, place)
    else:
        old = [_as_source(found, superseded=settings.rebuild)] if found else []
        work = sources.understand([*facts, *for_workflow, *old])
        checked = current.apply_to(determine(work, context), of_record, doubts, context)
        determination, record = checked.determination, checked.determination.record
        findings = review.on_building(determination, settings.policy, place)
    findings += checked.findings(record)
    findings += harmless_rows.findings_on(current.in_force, delivered, [*determination.evidence, *of_record])

    if record and record.status is Status.UNDEFINED and delivery.replaces_archived_metadata:
        doubts.append(Finding("update-undefined", place))
    if determination.staff:  # Once staff have decided, a doubt about the facts no longer holds the package up.
        doubts = [each.with_effect(Effect.WARNING) if each.effect is Effect.REVIEW else each for each in doubts]
    findings += doubts
    if record is None:
        return Assessment(day, tuple(findings), determination, None, title, matches, checked.memory)

    schema = settings.schema or (found.schema if found else delivery.default_schema)
    chosen = _choose_record(record, schema, found, delivery, place)
    holders = new_holders(matches.facts, delivery.description.facts, context) if settings.add_rights_holder else ()
    chosen = replace(chosen, revision=replace(chosen.revision, holders=holders))
    findings += chosen.losses
    findings += [Finding("holder-form", it.place, name=it.name) for it in holders if it.personal is None]
    findings += validation.warnings(chosen.record, place)
    return Assessment(day, tuple(findings), determination, chosen, title, matches, checked.memory)


def _restrictions_of(for_workflow: list[Fact]) -> list[Fact]:
    """Return only the restrictions among the facts that staff have entered for a whole production workflow.

    A table row for a workflow adds no permission to a rights record that came with a package. But the record must
    contain the row's restrictions.
    """
    restricting = [each for each in for_workflow if isinstance(each, StaffEntry) and each.restriction]
    return [StaffEntry(place=each.place, value=each.value, restriction=each.restriction) for each in restricting]


def _usable_record(delivery: Delivery, repair: bool) -> tuple[FoundRecord | None, tuple[Finding, ...]]:
    """Return the package's own valid rights record or None, and the findings about its rights records.

    The result is None unless the package has exactly one record. An invalid record may hide a restriction, so it is
    never skipped in favour of another. With `repair`, a record that can be repaired is returned in its repaired form.
    """
    if not delivery.records:
        return None, ()
    found, *others = delivery.records
    errors = tuple(error for each in delivery.records for error in each.errors)
    if others:
        return None, (Finding("record-repeated", others[0].place, first=found.place), *errors)
    if found.repaired and repair:
        return replace(found.repaired, place=found.place), (Finding("record-repaired", found.place),)
    if found.repaired:
        return None, (Finding("repair-would-help", found.place), *errors)
    return (None, errors) if errors else (found, ())


def _as_source(found: FoundRecord, *, superseded: bool) -> ExistingRecord:
    """Turn the rights record that came with a package into an `ExistingRecord` fact for the copyright rules.

    With `superseded`, the record's copyright status may give way to other evidence.
    """
    place = replace(found.place, field="rightsRecord")
    return ExistingRecord(place=place, value=found.record.status.value, record=found.record, superseded=superseded)


def _choose_record(
    record: RightsRecord, schema: Schema, found: FoundRecord | None, delivery: Delivery, place: Place
) -> ChosenRecord:
    """Decide whether a package keeps its existing rights record `found`, or gets `record`.

    The existing record is kept if it is in `schema` and says the same as `record`. Otherwise `record` is converted to
    `schema`. The result has the chosen record's XML, the changes to make to the package, and findings on what the
    schema cannot express.
    """
    fitted, losses = convert.fit(record, schema, place)
    if found and schema == found.schema and (record is found.record or fitted.says_the_same_as(found.record)):
        repaired = found is not delivery.records[0]
        revision = Revision(schema, found.xml, verbatim=True) if repaired else Revision(schema)
        action: Action = "repaired" if repaired or delivery.wrapper_missing else "kept"
        return ChosenRecord(found.record, schema, found.xml, action, revision)
    xml = serialise.write(fitted, schema)
    return ChosenRecord(fitted, schema, xml, "replaced" if found else "built", Revision(schema, xml), tuple(losses))


def errors_for_check(delivery: Delivery, chosen: ChosenRecord | None) -> tuple[Finding, ...]:
    """Return the errors that the command `check` reports for a missing, invalid or outdated rights record.

    So `check` fails a package if the command `process` would have to write its record. A mere conversion to another
    schema is no fault.
    """
    if not delivery.readable or (delivery.record_unreadable and not delivery.records):
        return ()
    if not delivery.records:
        return (Finding("record-missing", delivery.place),)
    found = delivery.records[0]
    if chosen and chosen.action == "replaced" and chosen.schema == found.schema and not found.errors:
        return (Finding("record-outdated", found.place),)
    return found.errors
